import numpy as np

from histlab import Histogram
from histlab.lesson.cache import BUDGET, Memo, fingerprint


def kept(memo, keys):
    return [key for key in keys if memo(key, lambda: None) is not None]


def test_small_results_are_held_to_the_budget():
    memo = Memo()
    for key in range(30):
        memo(key, lambda: [np.zeros(BUDGET // 10, np.uint8)])
    assert kept(memo, range(30)) == list(range(21, 30))


def test_only_the_last_two_large_results_are_held():
    memo = Memo()
    for key in "abac":
        memo(key, lambda: np.zeros(BUDGET, np.uint8))
    assert kept(memo, "abc") == ["a", "c"]


def test_one_pixel_changes_a_histograms_fingerprint():
    counts = np.ones(65_536, int)
    before = fingerprint(Histogram(counts))
    counts[30_000] += 1
    assert fingerprint(Histogram(counts)) != before
