import threading
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from skimage.filters import rank

from histlab import Histogram, InputError
from histlab.maths.local import local_equalize, local_match
from tests.maths import literal
from tests.maths.literal import BORDERS, half_up, picture
from tests.pairs import pairs
from tests.support import FOUR_BY_FOUR

pytestmark = pytest.mark.usefixtures("engine")


def equalized(pixels, window, levels, border):
    s = literal.each_window(
        pixels, window, border, lambda r, values: literal.equalizer(values, levels)(r)
    )
    return literal.except_kept(s, pixels, window, border)


def test_the_four_by_four_example():
    expected = [[7, 7, 2, 7], [1, 5, 5, 4], [7, 4, 2, 6], [2, 7, 6, 4]]
    assert local_equalize(FOUR_BY_FOUR, 3, 8).tolist() == expected


@pytest.mark.parametrize("border", BORDERS)
@pytest.mark.parametrize("levels", [2, 7, 256, 257, 65536])
def test_equalization_agrees_with_the_definition(levels, border):
    noise = picture((9, 22), levels)
    for pixels in (noise[:1, :1], noise[:1], noise[:, :1], noise[::-1, ::2], np.ones((3, 4), int)):
        for window in (1, 3, (1, 5), (7, 3), (5, 9), (17, 19)):
            result = local_equalize(pixels, window, levels, border)
            assert result.dtype == noise.dtype
            assert result.tolist() == equalized(pixels, window, levels, border)


@pytest.mark.parametrize(
    ("border", "levels", "window"),
    pairs(BORDERS, [256, 65536], [(255, 3), (257, 1), (1, 257), (103, 101), (255, 259)]),
)
def test_windows_whose_counts_outgrow_a_byte_or_two(window, levels, border):
    for pixels in (picture((2, 3), levels), np.zeros((1, 2), int)):
        expected = equalized(pixels, window, levels, border)
        assert local_equalize(pixels, window, levels, border).tolist() == expected


@pytest.mark.parametrize("window", [(9, 31), (9, 33), (5, 63), (5, 65), (1, 255), (255, 255)])
@pytest.mark.parametrize("width", [1, 64, 96, 97, 129])
def test_widths_either_side_of_a_whole_vector(window, width):
    for pixels in (picture((2, width), 256), np.full((1, width), 255, np.uint8)):
        padded = np.pad(pixels, [(side // 2,) * 2 for side in window], "edge")
        for (y, x), s in np.ndenumerate(local_equalize(pixels, window, 256, "replicate")):
            seen = padded[y : y + window[0], x : x + window[1]]
            below = int(np.count_nonzero(seen <= pixels[y, x]))
            assert s == half_up(literal.Fraction(255 * below, seen.size))


@pytest.mark.parametrize("border", BORDERS)
@pytest.mark.parametrize(("levels", "window"), [(256, 5), (256, (19, 13)), (65536, (3, 7))])
def test_strips_join_up(levels, window, border):
    pixels = picture((300, 2001), levels)
    result, rows = local_equalize(pixels, window, levels, border), pixels.tolist()
    for y in range(300):
        for x in (0, 2, 777, 2000):
            values = np.ravel(literal.window_rows(rows, y, x, window, border)).tolist()
            r, is_kept = rows[y][x], literal.is_kept(rows, y, x, window, border)
            assert result[y, x] == (r if is_kept else literal.equalizer(values, levels)(r))


@pytest.mark.parametrize(("levels", "window"), [(256, (259, 31)), (65536, (103, 105))])
def test_a_large_shrinking_window(levels, window):
    pixels = picture((135, 60), levels)
    up, left = window[0] // 2, window[1] // 2
    for (y, x), s in np.ndenumerate(local_equalize(pixels, window, levels)):
        seen = pixels[max(y - up, 0) : y + up + 1, max(x - left, 0) : x + left + 1]
        below = int(np.count_nonzero(seen <= pixels[y, x]))
        assert s == half_up(literal.Fraction((levels - 1) * below, seen.size))


@pytest.mark.parametrize("window", [(3, 3), (15, 15), (31, 9)])
def test_scikit_image_differs_only_by_truncating(window):
    pixels = picture((70, 90), 256).copy()
    theirs = rank.equalize(pixels, np.ones(window, bool))
    assert set(np.unique(local_equalize(pixels, window).astype(int) - theirs)) == {0, 1}


@pytest.mark.parametrize("rounded", [True, False])
@pytest.mark.parametrize("inverse", ["nearest", "ceiling", "floor"])
@pytest.mark.parametrize(
    "weights",
    [
        [1, 1],
        [0, 0, 0, 15, 20, 30, 20, 15],
        [4, 0, 0, 1, 1, 0, 0],
        [0, 0, 1, 0, 0],
        [1] * 18,
        # Steps too close to 1/3 and 2/3 for a float to tell which side they lie on.
        [10**30 - 1, 1, 1, 10**30 - 2, 2, 10**30 - 1],
        [z % 5 for z in range(260)],
    ],
    ids=len,
)
def test_matching_agrees_with_the_definition(weights, inverse, rounded):
    L = len(weights)
    finish = half_up if rounded else lambda value: value
    G = [finish(g) for g in literal.scaled_cdf(weights)]
    z = cache(lambda share: literal.inverse_of(G, finish((L - 1) * share), inverse))
    pixels = picture((6, 7), L)
    for border in BORDERS:
        for window in (3, (1, 3), (9, 5)):
            shares = literal.each_window(pixels, window, border, literal.share_below)
            result = local_match(pixels, Histogram(weights), window, border, inverse, rounded)
            matched = [[z(share) for share in row] for row in shares]
            assert result.tolist() == literal.except_kept(matched, pixels, window, border)


@pytest.mark.parametrize("rounded", [True, False])
def test_matching_at_sixteen_bits(rounded):
    # Half at level 1,000 and half at 60,000: G is 0, then half of L − 1, then L − 1.
    weights = np.zeros(65536, int)
    weights[[1000, 60000]] = 1
    pixels = picture((5, 6), 65536)
    shares = literal.each_window(pixels, 3, "shrink", literal.share_below)
    result = local_match(pixels, Histogram(weights), inverse="ceiling", rounded=rounded)
    assert result.tolist() == [[1000 if 2 * c <= 1 else 60000 for c in row] for row in shares]


def test_colour_is_read_as_grey():
    pixels = picture((5, 6, 3), 256)
    expected = equalized(literal.grey_picture(pixels), 3, 256, "shrink")
    assert local_equalize(pixels).tolist() == expected


def test_progress_rises_to_one_on_the_calling_thread():
    heard = []
    pixels = np.zeros((3000, 1000), np.uint8)
    local_equalize(pixels, progress=lambda share: heard.append((share, threading.get_ident())))
    shares, threads = zip(*heard, strict=True)
    assert list(shares) == sorted(shares)
    assert shares[-1] == 1
    assert set(threads) == {threading.get_ident()}


def test_progress_can_cancel():
    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        local_match(np.zeros((3000, 1000), np.uint8), Histogram([1, 1]), progress=cancel)


def test_concurrent_calls_do_not_mix():
    # A picture of repeated rows has repeated results, which the definition can give quickly.
    jobs = [(picture((1, 500), 256, seed), window) for seed in range(4) for window in (3, 17)]

    def run(job):
        return local_equalize(np.repeat(job[0], 1100, axis=0), job[1])

    with ThreadPoolExecutor(8) as pool:
        for (row, window), result in zip(jobs, pool.map(run, jobs), strict=True):
            assert (result == equalized(row, (1, window), 256, "shrink")).all()


@pytest.mark.parametrize(
    "call",
    [
        lambda: local_equalize([[8]], levels=8),
        lambda: local_equalize([[0]], levels=1),
        lambda: local_equalize([[0]], window=4),
        lambda: local_equalize([[0]], border="wrap"),
        lambda: local_match([[2]], Histogram([1, 1])),
        lambda: local_match([[0]], Histogram([1, 1]), inverse="up"),
        lambda: local_match([[0]], Histogram([1, 1]), inverse="up", rounded=False),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(InputError):
        call()
