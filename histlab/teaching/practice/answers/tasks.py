"""The tasks whose answers can be checked, each with a sample answer to show how it goes."""

from dataclasses import dataclass
from fractions import Fraction

from histlab.maths.color import equalize_color
from histlab.maths.histogram import Histogram
from histlab.maths.local import local_equalize
from histlab.maths.matching import match
from histlab.maths.pixels import Picture, Pixels
from histlab.teaching.conventions import TEXTBOOK_WAY, Convention, solve
from histlab.teaching.practice.answers.color import check_color
from histlab.teaching.practice.answers.exact import check_exact
from histlab.teaching.practice.answers.findings import Finding
from histlab.teaching.practice.answers.grey import check_grey
from histlab.teaching.practice.answers.local import check_local
from histlab.teaching.source import Source


@dataclass(frozen=True)
class TaskKind:
    """`example` is the input that the task opens on, and `needs` is what any input must have."""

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
}


@dataclass(frozen=True)
class Task:
    """One of `TASK_KINDS`, set on an input."""

    name: str
    source: Source
    target: Histogram | None = None
    window: int = 3
    course: Convention = TEXTBOOK_WAY

    @property
    def has_table(self) -> bool:
        """Whether one look-up table is an answer."""
        return not TASK_KINDS[self.name].needs

    def check(self, answer: Pixels) -> Finding:
        if self.has_table:
            return check_grey(self.source, answer, self.target)
        if self.name == "exact":
            return check_exact(self.source, answer)
        if self.name == "local":
            return check_local(self.source, answer, self.window)
        return check_color(self.source, answer, self.name)

    def sample_answer(self) -> list[list[Fraction]] | Picture:
        """What a student might hand in."""
        source, h, L = self.source, self.source.histogram, self.source.levels
        if self.target is not None:
            m = match(h, self.target)
            return [list(map(Fraction, m.G.lut[m.T.lut].tolist()))]
        if self.has_table:
            return [list(map(Fraction, (h.c * L).round().tolist()))]
        if self.name == "exact":
            return Picture(solve(h, None).apply(source.pixels), L)
        if self.name == "local":
            return Picture(local_equalize(source.pixels, self.window, L, "zero"), L)
        rgb = source.color_panel().every(1)
        return Picture(equalize_color(rgb, self.name, L)[..., ::-1], L)
