"""Check a picture that should be its input after CLAHE, with any usual tiles and clip limit."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice, product

import cv2

from histlab.checking.pictures import findings
from histlab.checking.pictures.case import SPACES, Case
from histlab.checking.pictures.findings import WRONG, Finding
from histlab.checking.pictures.judging import judged
from histlab.checking.pictures.programs import grey_pipelines, methods
from histlab.checking.pictures.programs.greys import distinct_whole
from histlab.checking.pictures.programs.patches import Patch, everything
from histlab.checking.pictures.programs.round_trips import IN_BYTES, RoundTrip
from histlab.checking.pictures.programs.save_steps import save_steps
from histlab.checking.pictures.programs.search import Comparisons, Pipeline
from histlab.maths.clahe import clahe
from histlab.maths.pixels import Pixels
from histlab.maths.stretching import stretch

# The first of each is ours. OpenCV's own default limit is 40, and 0 means no clipping.
_TILES = (8, 4, 16, 2, 5, 10, 32)
_CLIPS = (2, 40, 3, 4, 1, 5, 10, 1.5, 2.5, 8, 20, 0)
_BY_OPENCV = "the rounding is that of OpenCV's createCLAHE"
# The greys of whole levels as far as scikit-image's. The rarer ones would cost too much time.
_MOST_GREYS = 7
_ANOTHER_PROGRAM = (
    "Your picture looks like CLAHE, but it is not OpenCV's or histlab's with any usual tiles and "
    "clip limit. scikit-image and MATLAB work a little differently, and may be right too. To "
    "settle it, check the result of cv2.createCLAHE on your grey picture, or ask your instructor."
)


def check_clahe(case: Case) -> Finding:
    """Judge the answer. If it is far nearer to CLAHE than to any mistake, we cannot tell."""
    fair, mistaken = partial(_fair, case), partial(_mistaken, case)
    finding = judged(case, fair, mistaken)
    if finding.standing != WRONG or finding.mistakes or case.is_typed or findings.is_blank(case):
        return finding
    gap, _ = case.search.nearest(lambda it: chain(fair(it), _like_scikit_image(case)))
    is_alike = gap < case.search.nearest(mistaken)[0] / 2
    return findings.unsure(case, _ANOTHER_PROGRAM) if is_alike else finding


def _fair(case: Case, _: Comparisons) -> Iterator[Pipeline]:
    yield Pipeline(partial(Patch.of, pixels=case.expected), conventions=[{}])
    for (words, run), (tiles, clip) in product(_programs(case), product(_TILES, _CLIPS)):
        if (tiles != _TILES[0] and clip not in _CLIPS[:4]) or (words and case.is_typed):
            continue
        case.search.meter.step(0.1)
        method = f"there are {tiles} × {tiles} tiles, and the clip limit is {clip}"
        options = {} if (tiles, clip) == (_TILES[0], _CLIPS[0]) else {"tiles": tiles, "clip": clip}
        made = run(tiles, clip)
        ends = [int(made.min())], int(made.max()), None, case.decoded.levels
        for save in islice(save_steps(*ends), 1 if made.ndim == 3 or case.is_typed else None):
            steps = list(filter(None, [*words, save.words]))
            yield Pipeline(partial(save.on_patch, made), method, [options], steps)


def _programs(case: Case) -> Iterator[tuple[list[str], Callable[[int, float], Pixels]]]:
    """Yield the steps of each program, and a function of the tiles and the limit that runs it."""
    pixels, L = case.decoded.pixels, case.decoded.levels
    if case.answer.ndim == 3:
        for trip in (trip for space in SPACES["clahe"] for trip in IN_BYTES[space][:2]):
            yield [trip.words, _BY_OPENCV], partial(_in_color, trip, pixels)
        return
    greys = distinct_whole(case.cache.greys.fair(), case.search.probe)
    for grey in islice(greys, _MOST_GREYS):
        yield [grey.words, _BY_OPENCV], partial(_by_opencv, grey.make(everything(pixels.shape)))
    yield [], partial(clahe, case.cache.greys.plane, levels=L)


def _like_scikit_image(case: Case) -> Iterator[Pipeline]:
    """Yield rough copies of equalize_adapthist, which stretches the picture before and after."""
    for clip in (2.56, 5.12, 7.68, 12.8) if case.answer.ndim == 2 else ():
        grey = stretch(case.cache.greys.plane, (0, 255), levels=case.decoded.levels).result
        made = stretch(_by_opencv(grey.astype("u1"), _TILES[0], clip)).result
        yield Pipeline(partial(Patch.of, pixels=made))


def _mistaken(case: Case, _: Comparisons) -> Iterable[Pipeline]:
    if case.answer.ndim == 3:
        return [Pipeline(partial(Patch.of, pixels=case.decoded.pixels), mistake=methods.UNCHANGED)]
    return grey_pipelines.with_one_table(
        case, "using the whole picture's histogram, not each tile's"
    )


def _by_opencv(grey: Pixels, tiles: int, clip: float) -> Pixels:
    return cv2.createCLAHE(clip, (tiles, tiles)).apply(grey)


def _in_color(trip: RoundTrip, rgb: Pixels, tiles: int, clip: float) -> Pixels:
    return trip.join(rgb, [_by_opencv(plane, tiles, clip) for plane in trip.split(rgb)])
