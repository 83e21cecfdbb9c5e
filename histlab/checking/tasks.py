"""Define the tasks whose answers can be checked, each with a sample answer."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from histlab.checking.pictures.case import our_result
from histlab.checking.pictures.findings import Finding
from histlab.checking.pictures.problems import Problem
from histlab.checking.pictures.programs.files import Original
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention, solve
from histlab.lesson.source import Source
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.local import local_equalize
from histlab.maths.matching import match
from histlab.maths.otsu import otsu
from histlab.maths.pixels import Picture, dtype_for
from histlab.maths.windows import Window


@dataclass(frozen=True)
class TaskKind:
    """A kind of task opens on the input `example`. Any input must have what it `needs`."""

    title: str
    example: str
    needs: str = ""


TASK_KINDS = {
    "equalize": TaskKind("Equalization", "textbook"),
    "match": TaskKind("Matching", "textbook"),
    "exact": TaskKind("Exact equalization", "4x4", "pixels"),
    "local": TaskKind("Local equalization", "4x4", "pixels"),
    "hsv": TaskKind("Colour: V of HSV", "coffee", "color"),
    "rgb": TaskKind("Colour: R, G and B", "coffee", "color"),
    "luminance": TaskKind("Colour: luminance (Y or L*)", "coffee", "color"),
    "stretch": TaskKind("Contrast stretching", "narrow", "pixels"),
    "otsu": TaskKind("Otsu's threshold", "6x6", "pixels"),
    "clahe": TaskKind("CLAHE", "camera", "pixels"),
}


@dataclass(frozen=True)
class Task:
    """A task is one of `TASK_KINDS`, set on an input. `reference` is the `target`'s picture."""

    name: str
    source: Source
    target: Histogram | None = None
    window: Window = 3
    course: Convention = TEXTBOOK_CONVENTION
    reference: Original | None = None

    @property
    def has_table(self) -> bool:
        """Return whether a look-up table can answer this task."""
        return not TASK_KINDS[self.name].needs

    @property
    def pixel_count(self) -> int:
        return 0 if self.source.grey is None else self.source.grey.size

    def check(
        self, answer: Original, progress: Progress | None = None, is_typed: bool = False
    ) -> Finding:
        return self._problem.check(answer, progress, is_typed)

    @cached_property
    def grey_variants(self) -> list[tuple[str, Histogram, Histogram | None]]:
        """Return the other greys of a large colour photo, which only a program can count."""
        is_photo = self.source.has_color and not self.source.is_small
        return list(self._problem.grey_variants()) if is_photo else []

    @cached_property
    def _problem(self) -> Problem:
        original = _original(self.source, TASK_KINDS[self.name].needs == "color")
        return Problem(self.name, original, self.target, self.reference, self.window, self.course)

    def sample_answer(self) -> list[list[Fraction]] | Picture:
        """Return an answer that a student might hand in, with a mistake or another convention."""
        source, h, L = self.source, self.source.histogram, self.source.levels
        if self.target is not None:
            m = match(h, self.target)
            return [list(map(Fraction, m.G.lut[m.T.lut].tolist()))]
        if self.has_table:
            return [list(map(Fraction, (h.c * L).round().tolist()))]
        if self.name == "otsu":
            return Picture(((source.pixels >= otsu(h).threshold) * (L - 1)).astype(dtype_for(L)), L)
        if self.name in ("exact", "stretch", "clahe"):
            return Picture(solve(h, None).apply(source.pixels), L)
        if self.name == "local":
            return Picture(
                local_equalize(source.pixels, self.window, L, "zero", rule=self.course.rule), L
            )
        return Picture(self.result(self.course).pixels[..., ::-1], L)

    def result(self, course: Convention) -> Picture:
        """Return the picture that this task gives under a convention."""
        source, L = self.source, self.source.levels
        is_color = TASK_KINDS[self.name].needs == "color"
        pixels = source.color_panel().every(1) if is_color else source.pixels
        return Picture(our_result(self.name, pixels, L, course, self.window, [self.target] * 3), L)


def _original(source: Source, needs_color: bool) -> Original:
    """Return the input, with its file unless the input was reduced to fewer levels."""
    color, L = source.color, source.levels
    if color is None:
        return Original.of(Picture(source.pixels, L, source.notes), source.file)
    if color.levels == L:
        return Original.of(color, source.file)
    cut = source.color_panel().every(1) if needs_color else source.pixels
    return Original(Picture(cut, L))
