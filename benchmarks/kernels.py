"""Time the per-pixel work beside OpenCV, scikit-image and SciPy: `python -m benchmarks.kernels`."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import Any

import cv2
import numpy as np
from scipy import ndimage
from skimage import exposure
from skimage.filters import rank, threshold_otsu

from histlab.maths.clahe import clahe
from histlab.maths.equalization import equalize
from histlab.maths.fast import compiled
from histlab.maths.histogram import Histogram
from histlab.maths.local import local_equalize
from histlab.maths.matching import match
from histlab.maths.otsu import otsu
from histlab.maths.pixels import Pixels
from histlab.maths.statistics import local_statistics
from histlab.maths.stretching import stretch

ROUNDS = 7
Job = Callable[[], Any]
# The work, the peer's name, our job, the peer's job, and the most that their results may differ.
Row = tuple[str, str, Job, Job, float]


def photo(height: int, width: int, seed: int, gamma: float = 1) -> Pixels:
    """Like a photograph: detail at every scale, the coarser the stronger, and sensor noise."""
    random = np.random.default_rng(seed)
    scene = np.zeros((height, width), np.float32)
    for cells in (4, 8, 16, 32, 64, 128, 256, 512):
        coarse = random.standard_normal((cells, cells), np.float32) / math.sqrt(cells)
        scene += cv2.resize(coarse, (width, height), interpolation=cv2.INTER_CUBIC)
    scene = 255 * ((scene - scene.min()) / np.ptp(scene)) ** gamma
    scene += 2 * random.standard_normal(scene.shape, np.float32)
    return np.asarray(np.clip(scene, 0, 255), np.uint8)


def rows() -> Iterator[Row]:
    large, reference, small = photo(3000, 4000, 1), photo(3000, 4000, 2, 1.5), photo(1000, 1000, 3)
    count = Histogram.from_pixels
    # OpenCV's rule is cdf_min, which is within a level of the textbook's here.
    yield (
        "Equalize 12 MP, histogram included",
        "`cv2.equalizeHist`",
        lambda: equalize(count(large)).apply(large),
        lambda: cv2.equalizeHist(large),
        1,
    )
    # scikit-image interpolates between levels, and does not round s or G.
    yield (
        "Match 12 MP to 12 MP",
        "`skimage.exposure.match_histograms`",
        lambda: match(count(large), count(reference), rounded=False).apply(large),
        lambda: exposure.match_histograms(large, reference),
        1,
    )
    # OpenCV rounds halves to the even level.
    yield (
        "CLAHE, 12 MP, 8 × 8 tiles",
        "`cv2.createCLAHE`",
        partial(clahe, large),
        partial(cv2.createCLAHE(2, (8, 8)).apply, large),
        1,
    )
    # scikit-image truncates where we round.
    faded = large // 2 + 60
    yield (
        "Stretch 12 MP, histogram included",
        "`skimage.exposure.rescale_intensity`",
        lambda: stretch(faded).result,
        partial(exposure.rescale_intensity, faded),
        1,
    )
    yield (
        "Otsu 12 MP, histogram included",
        "`skimage.filters.threshold_otsu`, then `>`",
        lambda: otsu(large).result,
        partial(_above, threshold_otsu, large),
        0,
    )
    # scikit-image truncates where we round.
    for side in (3, 15, 31, 101):
        yield (
            f"Local equalization, 1 MP, window {side}",
            "`skimage.filters.rank.equalize`",
            partial(local_equalize, small, side),
            partial(rank.equalize, small, np.ones((side, side), bool)),
            1,
        )
    yield (
        "Local mean and variance, 12 MP, window 15",
        "two `scipy.ndimage.uniform_filter` calls",
        lambda: local_statistics(large, 15, "reflect"),
        partial(_two_filters, large.astype(float), large.astype(float) ** 2),
        1e-6,
    )


def _above(find_threshold: Callable[[Pixels], int], pixels: Pixels) -> Any:
    """The peer's picture is left as booleans, and made white only when results are compared."""
    is_white = pixels > find_threshold(pixels)
    return lambda: 255 * is_white


def _two_filters(values: Pixels, squares: Pixels) -> Any:
    """Only the filters are timed: the rest of the variance is left until results are compared."""
    mean, square = (ndimage.uniform_filter(each, 15, mode="mirror") for each in (values, squares))
    return lambda: (mean, square - mean**2)


def difference(ours: Any, theirs: Any) -> float:
    theirs = theirs() if callable(theirs) else theirs
    return float(np.abs(np.subtract(ours, theirs, dtype=float)).max())


def best_times(*jobs: Job) -> list[float]:
    """Each job's best time in seconds. They take turns, so that other load falls on both."""
    best = [math.inf] * len(jobs)
    for _ in range(ROUNDS):
        for index, job in enumerate(jobs):
            until = time.perf_counter() + 0.1
            while (start := time.perf_counter()) < until:
                job()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def measured(index: int) -> str:
    """One row of the table: first as a notebook runs it, and then with Numba, as a server does."""
    work, peer, ours, theirs, allowed = list(rows())[index]
    cells, apart = [], 0.0
    for is_server in (False, True):
        if is_server:
            compiled.kernels(math.inf)
        apart = max(apart, difference(ours(), theirs()))
        if apart > allowed:
            raise ValueError(f"{work}: the result is {apart:g} away from that of {peer}.")
        our_time, their_time = best_times(ours, theirs)
        loaded_it = " †" if not is_server and compiled.kernels() else ""
        cells.append(f"{1000 * our_time:.1f} ms, {their_time / our_time:.1f}×{loaded_it}")
    notebook, server = cells
    return f"| {work} | {peer} | {1000 * their_time:.1f} ms | {server} | {notebook} | {apart:.2g} |"


def main() -> None:
    """Print a Markdown table of best times, and stop if a result disagrees with its peer's."""
    print("| Work | Beside | Peer | With Numba loaded | In a new notebook | Largest difference |")
    print("|---|---|--:|--:|--:|--:|")
    # Numba stays once it is loaded, so each row gets a new process.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as processes:
        for line in processes.map(measured, range(len(list(rows())))):
            print(line, flush=True)
    print("\n† Slow enough to load Numba by itself, on the first call.")


if __name__ == "__main__":
    main()
