"""What a lesson is made of. The page and the lab report are two drawings of the same blocks."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import Span
from histlab.lesson.charts.motion import Motion
from histlab.lesson.selection import Region
from histlab.lesson.tables import Table
from histlab.maths.histogram import Histogram

MOST_CELLS = 12


def preview_step(shape: Sequence[int], panels: int = 2, sharp: bool = False) -> int:
    """Return n, where a preview of every nth row and column fills its part of a screen."""
    side = (480 if panels <= 2 else 320) * (1.5 if sharp else 1)
    return max(int(max(shape[:2]) / side), 1)


@dataclass(frozen=True)
class Text:
    """A paragraph of prose. Its `kind` is "plain", "heading", "note" or "caption"."""

    prose: str
    kind: str = "plain"


@dataclass(frozen=True)
class Formula:
    latex: str


@dataclass(frozen=True)
class Chart:
    """A grid of plots. Play shows the `motion` in its place."""

    plots: Sequence[Plot]
    alt: str
    columns: int = 3
    row_height: int = 230
    motion: Motion | None = None


@dataclass(frozen=True)
class Panel:
    """A picture that is read a part at a time, so that only what is in view is computed.

    `shades` are the values drawn as black and white, and `palette` is "grey", "heat" or "hue".
    `made_by` is another picture and a look-up table that turns it into this one, if there are such.
    The first panel's `region` is outlined on all beside it, and can be dragged. A grid is drawn
    over a panel with a `tile_size`, in rows and columns. One whose pixels have `moved` is lit by
    its own levels.
    """

    title: str
    read: Callable[[slice, slice], NDArray[Any]]
    shades: tuple[float, float]
    palette: str = "grey"
    made_by: tuple[Panel, NDArray[Any]] | None = field(default=None, compare=False)
    region: Region | None = None
    tile_size: tuple[int, int] | None = None
    moved: bool = False

    @classmethod
    def of(cls, title: str, values: NDArray[Any], shades: tuple[float, float]) -> Panel:
        return cls(title, lambda rows, columns: values[rows, columns], shades)

    def then(
        self,
        title: str,
        change: Callable[[NDArray[Any]], NDArray[Any]],
        shades: tuple[float, float],
    ) -> Panel:
        """Return this picture after a pointwise change."""
        return Panel(title, lambda rows, columns: change(self.read(rows, columns)), shades)

    def at(self, row: int, column: int) -> NDArray[Any]:
        """Return one pixel, as a 1 × 1 picture."""
        return self.read(slice(row, row + 1), slice(column, column + 1))

    def every(self, step: int) -> NDArray[Any]:
        return self.read(slice(None, None, step), slice(None, None, step))


@dataclass(frozen=True)
class Highlight:
    """A chosen pixel, counted from 0, and the size of the window around it."""

    row: int
    column: int
    height: int = 1
    width: int = 1


@dataclass(frozen=True)
class Pictures:
    """Pictures of one size, side by side. `lit` picks pixels by their level in the first.

    `steady` ones take all of `height` at any size, so the page holds still while they grow. A pair
    that stands `apart` lines up with the first and the last of three plots under it. `large` ones
    are not made smaller to fit the screen. Only a view's first pictures have a zoom bar, and only
    if they are `zoomable`.
    """

    panels: Sequence[Panel]
    shape: tuple[int, ...]
    lit: Span | None = None
    window: Highlight | None = None
    height: int = 280
    clickable: bool = True
    steady: bool = False
    apart: bool = False
    large: bool = False
    zoomable: bool = True

    def step(self, sharp: bool) -> int:
        return preview_step(self.shape, len(self.panels), sharp)

    @property
    def as_numbers(self) -> bool:
        return max(self.shape[:2]) <= MOST_CELLS and self.panels[0].at(0, 0).ndim == 2


@dataclass(frozen=True)
class Beside:
    """Two runs of blocks in columns; the first takes `share` of the width."""

    left: Sequence[Block]
    right: Sequence[Block]
    share: float = 0.5


def stacked(*blocks: Block) -> Beside:
    """Return the blocks as one, each under the one before."""
    return Beside(blocks, (), 1)


@dataclass(frozen=True)
class Choice:
    """An answer that a question offers. `is_right` is worked out, and `why` explains either way."""

    text: str
    is_right: bool | np.bool_
    why: str


@dataclass(frozen=True)
class Question:
    """A question with its own example. Any answer puts the `result` in the example's place."""

    name: str
    prompt: str
    example: Sequence[Block]
    choices: Sequence[Choice]
    result: Sequence[Block] = ()

    def __post_init__(self) -> None:
        if sum(bool(choice.is_right) for choice in self.choices) != 1:
            raise ValueError(f"The question “{self.name}” must have exactly one right choice.")


# One thing for the board to draw, as JSON: a block after `render/parts.py`, or a control.
Part = dict[str, Any]
Block = Text | Formula | Chart | Pictures | Table | Beside | Question | Part


def words(*paragraphs: str) -> Part:
    """Return the part that shows these paragraphs of HTML."""
    return {"kind": "words", "paragraphs": paragraphs}


def sheet(markup: str) -> Part:
    """Return the part that shows this HTML, such as small matrices whose cells can be clicked."""
    return {"kind": "sheet", "markup": markup}


@dataclass(frozen=True)
class Step:
    """A formula, the same with one row's numbers in it, the columns that it adds, and why.

    On a projector, the plots, pictures and traces whose names it `reveals` are covered until then.
    `lesson/symbols.py` fills in `symbols`, which explains those that are new in the formula.
    """

    title: str
    formula: str
    worked: str
    why: str
    shows: Block | None = None
    adds: Sequence[str] = ()
    reveals: Sequence[str] = ()
    symbols: str = ""


@dataclass(frozen=True)
class Snippet:
    """Code that reproduces a result, and a function that makes each file that it reads."""

    text: str
    files: dict[str, Callable[[], bytes]] = field(default_factory=dict)

    def __add__(self, more: Snippet | str) -> Snippet:
        more = Snippet(more) if isinstance(more, str) else more
        return Snippet(self.text + more.text, self.files | more.files)


@dataclass(frozen=True)
class Lesson:
    """What a view shows, with its downloads and its code.

    `downloads` are full-size pictures with their L, and `appendix` is for the report alone.
    `slide` stands for the result on a projector, where its own rows would not do. Where
    the table `fills_in`, a column is empty until its step, on any screen. `symbols` gives the
    meanings of those that are this lesson's own.
    """

    result: Sequence[Block]
    steps: Sequence[Step] = ()
    after: Sequence[Block] = ()
    table: Table | None = None
    downloads: dict[str, tuple[Panel, int]] = field(default_factory=dict)
    code: Callable[[], Snippet] | None = None
    appendix: Callable[[], Sequence[Block]] = tuple
    slide: Sequence[Block] = ()
    fills_in: bool = False
    symbols: Mapping[str, str] = field(default_factory=dict)
    output: Histogram | None = None  # The result of an input that is only a histogram.
