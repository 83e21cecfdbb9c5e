"""Check an answer against each decoding of the input that a program may have used."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np
from PIL import Image

from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.case import SPACES, Case
from histlab.checking.pictures.clahe import check_clahe
from histlab.checking.pictures.color import check_color
from histlab.checking.pictures.exact import check_exact
from histlab.checking.pictures.findings import ACCEPTED, STANDINGS, Finding, distance
from histlab.checking.pictures.grey import check_grey
from histlab.checking.pictures.judging import judged
from histlab.checking.pictures.loss import loss_of
from histlab.checking.pictures.programs import files, patches
from histlab.checking.pictures.programs.files import UPRIGHT, Original, as_stored, upright
from histlab.checking.pictures.programs.grey_pipelines import GreyPipelines
from histlab.checking.pictures.programs.greys import distinct_whole
from histlab.checking.pictures.programs.search import ProgressMeter, Search
from histlab.checking.pictures.programs.window_pipelines import WindowPipelines
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture, Pixels, requantize
from histlab.maths.windows import Window

WITHOUT_CONVENTIONS = ("stretch", "otsu", "clahe")
_COLOR_TASKS = ("hsv", "rgb", "luminance")
# These tasks have steps of their own. The others need only their pipelines.
_CHECKS = {"equalize": check_grey, "match": check_grey, "exact": check_exact, "clahe": check_clahe}
_MOST_TINT = 6
_MATPLOTLIB = b"Matplotlib version"
_FIGURE = (
    "It looks like a figure, with margins around the picture, as Matplotlib's savefig writes. Save "
    'the result itself, with cv2.imwrite, or with plt.imsave(name, result, cmap="gray").'
)
_KEEP_THE_EDGE = " If your program cuts the edge off, keep it instead, as it was or as zeros."


@dataclass(frozen=True)
class Problem:
    """A problem is a task on one input. It caches its work, so later answers are quicker."""

    task: str
    original: Original
    target: Histogram | None = None
    reference: Original | None = None
    window: Window = 3
    course: Convention = TEXTBOOK_CONVENTION
    _by_orientation: dict[int, list[InputCache]] = field(default_factory=dict, init=False)

    def check(
        self, answer: Original, progress: Progress | None = None, is_typed: bool = False
    ) -> Finding:
        """Return the first finding that accepts the answer, else the best of the likeliest case."""
        found = []
        for case in self._cases(answer, ProgressMeter(progress), is_typed):
            found.append((case.decoded.orientation, _checked(case)))
            if found[-1][1].standing in ACCEPTED:
                break
        orientation, finding = min(found, key=lambda it: STANDINGS.index(it[1].standing))
        if progress:
            progress(1.0)
        yours, ours = (upright(it, orientation) for it in (finding.answer, finding.expected))
        return replace(finding, answer=yours, expected=ours)

    def grey_variants(self) -> Iterator[tuple[str, Histogram, Histogram | None]]:
        """Yield the description, histogram and target of each other grey of a colour input."""
        cache = self._caches(UPRIGHT)[0]
        if cache.greys.is_from_color:
            for grey in islice(distinct_whole(cache.greys.fair(), cache.probe), 1, None):
                _, target = next(cache.target_histograms(grey))
                yield grey.words, grey.histogram, target

    def _caches(self, orientation: int) -> list[InputCache]:
        if orientation not in self._by_orientation:
            self._by_orientation[orientation] = [
                InputCache(decoded, self.target, self.reference)
                for decoded in files.decodings(self.original, orientation)
            ]
        return self._by_orientation[orientation]

    def _cases(self, answer: Original, meter: ProgressMeter, is_typed: bool) -> Iterator[Case]:
        pixels = as_stored(answer.picture.pixels, answer.orientation)
        caches = self._caches_of_same_size(pixels, answer)
        pixels = self._in_channels(pixels, answer)
        loss, may_be_jpeg = loss_of(answer.file, pixels), answer.file is None and not is_typed
        course = TEXTBOOK_CONVENTION if self.task in WITHOUT_CONVENTIONS else self.course
        for cache in caches:
            for given in _in_levels(Picture(pixels, answer.picture.levels), cache.decoded.levels):
                search = Search(given, cache, loss, may_be_jpeg, meter)
                yield Case(self.task, cache, search, course, is_typed, self.window)

    def _in_channels(self, pixels: Pixels, answer: Original) -> Pixels:
        """Return a grey answer as one plane, and refuse one whose colours do not suit the task."""
        has_color = self.original.picture.pixels.ndim == 3
        if self.task in _COLOR_TASKS and not has_color:
            raise InputError("This task needs a colour picture, but the input is grey.")
        if self.task in _COLOR_TASKS and pixels.ndim == 2:
            raise InputError("The answer is grey, but this task gives a colour picture.")
        if self.task in _COLOR_TASKS or pixels.ndim == 2:
            return pixels
        # Programs often save grey as three planes, and a lossy file may tint them a little.
        tint = max(int(distance(pixels[..., k], pixels[..., 1]).max()) for k in (0, 2))
        if tint <= _MOST_TINT * answer.is_lossy:
            return np.ascontiguousarray(pixels[..., 1])
        if has_white_margin(pixels) and not has_white_margin(self.original.picture.pixels):
            raise InputError(_FIGURE)
        is_by_matplotlib = _MATPLOTLIB in (answer.file or b"")
        is_color_map = is_by_matplotlib and Image.fromarray(pixels).getcolors(256)
        if has_color and self.task in SPACES and not is_color_map:
            return pixels
        can_choose = has_color and not is_color_map
        raise InputError(
            f"The answer is in colour: {'choose a colour task, or ' * can_choose}save it in grey. "
            'Matplotlib\'s imsave colours a grey picture unless it is given cmap="gray".'
        )

    def _caches_of_same_size(self, answer: Pixels, file: Original) -> list[InputCache]:
        """Return the decodings that have the answer's size, the most similar to it first."""
        every = self._caches(file.orientation)
        fitting = [
            cache
            for cache in every
            if cache.decoded.pixels.shape[:2] == answer.shape[:2]
            and (self.target is None or self.target.levels == cache.decoded.levels)
        ]
        if not fitting:
            given, wanted = answer.shape, every[0].decoded.pixels.shape
            advice = "Give the result itself, not a figure or a screenshot."
            advice += _KEEP_THE_EDGE * (self.task == "local")
            advice = _FIGURE if has_white_margin(answer) else advice
            raise InputError(
                f"The answer has {given[0]:,} × {given[1]:,} pixels (rows × columns) but the input "
                f"has {wanted[0]:,} × {wanted[1]:,}. {advice}"
            )
        if len(fitting) > 1:
            fitting.sort(key=lambda cache: -_correlation(cache.decoded.pixels, answer))
        return fitting


def _checked(case: Case) -> Finding:
    if case.answer.ndim == 3 and case.task != "clahe":
        return check_color(case)
    if case.task in _CHECKS:
        return _CHECKS[case.task](case)
    pipelines = WindowPipelines(case) if case.task == "local" else GreyPipelines(case)
    return judged(case, pipelines.fair, pipelines.mistakes)


def has_white_margin(pixels: Pixels) -> bool:
    """Return whether the outermost pixels are all white or nearly so, as a figure's are."""
    darkest = min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min())
    return bool(pixels.dtype == np.uint8 and darkest >= 250)


def _in_levels(picture: Picture, levels: int) -> Iterator[Pixels]:
    """Yield the answer scaled back to L levels, if it was brightened to be seen; then as it is."""
    if picture.levels > levels and picture.pixels.max() > levels:
        cut = requantize(picture.pixels, picture.levels, levels)
        if np.array_equal(requantize(cut, levels, picture.levels), picture.pixels):
            yield cut
    yield picture.pixels


def _correlation(pixels: Pixels, answer: Pixels) -> float:
    """Return the correlation of two pictures' brightness, rounded so that near ties are ties."""
    probe = patches.scattered(answer.shape)
    one, other = (np.atleast_3d(probe.of(each)).mean(axis=2) for each in (pixels, answer))
    one, other = one - one.mean(), other - other.mean()
    spread = np.sqrt((one**2).sum() * (other**2).sum())
    return round(float((one * other).sum() / spread), 1) if spread else 0
