"""Check a picture that should be its input after CLAHE, with any usual tiles and clip limit."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice, product

import cv2
import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.case import SPACES, Case
from histlab.checking.pictures.findings import WRONG, Finding
from histlab.checking.pictures.judging import judged
from histlab.checking.pictures.programs import grey_pipelines, methods
from histlab.checking.pictures.programs.adapthist import adapthist
from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.round_trips import IN_BYTES
from histlab.checking.pictures.programs.save_steps import into_bytes, save_steps
from histlab.checking.pictures.programs.search import CLOSE, Comparisons, Pipeline
from histlab.checking.tables.mistakes import BYTE
from histlab.maths.clahe import clahe
from histlab.maths.pixels import Pixels

# The first of each is ours. OpenCV's own default limit is 40, and 0 means no clipping.
_TILES = (8, 4, 16, 2, 5, 10, 32)
_CLIPS = (2, 40, 3, 4, 1, 5, 10, 1.5, 2.5, 8, 20, 0)
# Each grey costs a pass over the picture, so a large one gets only those up to scikit-image's.
_FEWEST_GREYS, _MOST_PIXELS = 8, 2**25
_SCIKIT_CLIPS = (0.01, 0.03, 0.02)
_BY_OPENCV = "the rounding is that of OpenCV's createCLAHE"
_ANOTHER_PROGRAM = (
    "Your picture looks like CLAHE, but not with any program, tiles and clip limit that we know. "
    "To settle it, use 8 × 8 tiles and your library's usual limit, or ask your instructor."
)


def check_clahe(case: Case) -> Finding:
    """Judge the answer. If it is far nearer to CLAHE than to any mistake, we cannot tell."""
    fair, mistaken = partial(_fair, case), partial(_mistaken, case)
    mistakes = case.search.mistakes(mistaken)  # They are far quicker to try.
    if mistakes and not case.is_typed and (case.answer != case.expected).any():
        return findings.rejected(case, mistakes)
    finding = judged(case, fair, mistaken)
    if finding.standing != WRONG or finding.mistakes or case.is_typed or findings.is_blank(case):
        return finding
    is_alike = case.search.nearest(fair)[0] < case.search.nearest(mistaken)[0] / 2
    return findings.unsure(case, _ANOTHER_PROGRAM) if is_alike else finding


def _fair(case: Case, _: Comparisons) -> Iterator[Pipeline]:
    yield Pipeline.giving(case.expected, conventions=[{}])
    rgb, L = case.decoded.pixels, case.decoded.levels
    for tiles, clip in product(_TILES, _CLIPS):
        if tiles != _TILES[0] and clip not in _CLIPS[:4]:
            continue
        case.search.meter.step(0.5)
        words = f"there are {tiles} × {tiles} tiles, and the clip limit is {clip}"
        options = {} if (tiles, clip) == (_TILES[0], _CLIPS[0]) else {"tiles": tiles, "clip": clip}
        method = Method(words, partial(_by_opencv, tiles, clip), options, detail=_BY_OPENCV)
        if case.answer.ndim == 3:
            for trip in (IN_BYTES[space][0] for space in SPACES["clahe"] if L == BYTE):
                made = trip.join(rgb, list(map(method.apply, trip.split(rgb))))
                yield Pipeline.of(partial(Patch.of, pixels=made), method, after=trip.words)
            continue
        ours = Method(words, partial(clahe, tiles=tiles, clip=clip, levels=L), options)
        yield from _on_greys(case, [ours] if case.is_typed else [method, ours])
    for clip in _SCIKIT_CLIPS if case.answer.ndim == 2 and not case.is_typed else ():
        words = f"CLAHE is scikit-image's equalize_adapthist, with a clip limit of {clip}"
        yield from _on_greys(case, [Method(words, partial(adapthist, clip=clip), float_max=1)])


def _on_greys(case: Case, listed: list[Method]) -> Iterator[Pipeline]:
    """Yield each method on each grey, unless the first result shows that others are far nearer."""
    search, L = case.search, case.decoded.levels
    most = 1 if case.is_typed else max(_FEWEST_GREYS, _MOST_PIXELS // case.answer.size)
    greys = islice(case.greys.fair(), most)
    for k, (grey, method) in enumerate(product(greys, listed)):
        is_ours = not (method.detail or method.float_max)
        if (grey.float_max and not method.float_max) or (is_ours and k > _FEWEST_GREYS):
            continue
        plane = search.whole(grey.make)
        made = method.apply(np.rint(plane * (65535 / grey.float_max)) if grey.float_max else plane)
        saves = list(save_steps([made.min()], made.max(), method.float_max, L))
        saves += into_bytes(1, is_whole=False) if method.float_max else []
        result = partial(Patch.of, pixels=made)
        pipelines = [
            Pipeline.of(chained(result, save.apply), method, grey.words, save.words)
            for save in saves[: 1 if case.is_typed else None]
        ]
        yield from pipelines
        if k == 0 and L == BYTE:
            is_near = [search.agrees(it.make, search.detail, CLOSE) for it in pipelines]
            if not any(is_near):
                return


def _mistaken(case: Case, _: Comparisons) -> Iterable[Pipeline]:
    if case.answer.ndim == 3:
        return [Pipeline.giving(case.decoded.pixels, mistake=methods.UNCHANGED)]
    return grey_pipelines.with_one_table(
        case, "using the whole picture's histogram, not each tile's"
    )


def _by_opencv(tiles: int, clip: float, grey: Pixels) -> Pixels:
    return cv2.createCLAHE(clip, (tiles, tiles)).apply(grey)
