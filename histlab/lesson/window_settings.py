"""The settings of the methods that slide a window."""

from dataclasses import dataclass

from histlab.lesson.conventions import Convention
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.matching import Matching
from histlab.maths.windows import is_kept


@dataclass(frozen=True)
class WindowSettings:
    """A window's rows and columns, and what it sees past the border."""

    size: tuple[int, int]
    border: str

    def keeps(self, shape: tuple[int, ...], at: tuple[int, int]) -> bool:
        """Return whether this pixel is left as it is, because its window does not fit."""
        return is_kept(shape, *at, self.size, self.border)


@dataclass(frozen=True)
class LocalMethod:
    """Equalization under the course's convention, or specification if there is a target."""

    course: Convention
    target: Histogram | None = None

    def of(self, h: Histogram) -> Equalization | Matching:
        return self.course.match(h, self.target) if self.target else self.course.equalize(h)

    @property
    def has_whole_s(self) -> bool:
        return self.target is None or self.course.rounds_s


@dataclass(frozen=True)
class ClaheSettings:
    """The tiles a side, and the clip limit, which is 0 for no clipping."""

    tiles: int
    clip: float
    blend: bool = True


@dataclass(frozen=True)
class EnhancementSettings:
    """The textbook's E, k0 and (k1, k2)."""

    gain: float
    k0: float
    stds: tuple[float, float]
