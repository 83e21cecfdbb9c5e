"""A lesson's blocks and steps as the parts that `web/board.js` draws."""

import html
from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

import numpy as np

from histlab.charts.figure import figure_spec
from histlab.teaching.blocks import Beside, Block, Chart, Formula, Pictures, Step, Text, sharing
from histlab.teaching.drawing import coloured, matrices_html, table_pieces
from histlab.teaching.markup import to_html
from histlab.teaching.questions import QUESTIONS
from histlab.ui.student import student
from histlab.ui.viewer import described

# A part has a `kind`, and a `key` by which it keeps its place, zoom and focus.
Part = dict[str, Any]

MAIN_WIDTH = 1000
PHONE_WIDTH = 360
_WORDS_SHARE = 0.42
_TEXTS = {
    "plain": "<p>{}</p>",
    "heading": "<h2>{}</h2>",
    "note": '<div class="hl-message note" role="status">{}</div>',
    "caption": '<p class="hl-caption">{}</p>',
}


class Parts:
    """Makes parts, and gathers by name the `planes` of levels that their pictures show."""

    def __init__(self) -> None:
        self.planes: dict[str, np.ndarray] = {}
        self._narrow = student().narrow

    def of(
        self,
        blocks: Sequence[Block],
        key: str,
        share: float = 1,
        new: Collection[str] = (),
        hidden: Collection[str] = (),
    ) -> list[Part]:
        """`share` is the part of the page's width in hand; `new` and `hidden` name columns."""
        parts = []
        for place, block in enumerate(blocks):
            # Counting within a kind keeps a picture's zoom when a note appears above it.
            alike = sum(type(other) is type(block) for other in blocks[:place])
            name = f"{key}-{type(block).__name__.lower()}{alike}"
            if isinstance(block, Text):
                parts.append(_words(name, _TEXTS[block.kind].format(_prose(block.prose))))
            elif isinstance(block, Formula):
                parts.append(_words(name, _formula(block.latex)))
            elif isinstance(block, Chart):
                parts.append(self._chart(block, name, share))
            elif isinstance(block, Pictures):
                parts.append(self._pictures(block, name))
            elif isinstance(block, Beside):
                left = self.of(block.left, name + "l", share * block.share, new, hidden)
                right = self.of(block.right, name + "r", share * (1 - block.share), new, hidden)
                parts.append(_beside(name, block.share, left, right))
            else:
                start, rows, end = table_pieces(block, new, hidden)
                parts.append(
                    {"kind": "table", "key": name, "start": start, "rows": rows, "end": end}
                )
        return parts

    def one_step(self, steps: Sequence[Step], now: int, presenting: bool) -> list[Part]:
        """The step `now`, counted from 0. Before it, at −1, may come the result alone."""
        if now < 0:
            return [_stepper("The result, and then its steps")]
        step = steps[now]
        later = {name for each in steps[now + 1 :] for name in each.adds} if presenting else set()
        return [
            _stepper(f"Step {now + 1} of {len(steps)}: {step.title}"),
            self._step("step", _told(step), step.shows, step.adds, later - set(step.adds)),
        ]

    def all_steps(self, steps: Sequence[Step]) -> list[Part]:
        """Steps that fill in one table stand together beside it."""
        parts = [_stepper(f"All {len(steps)} steps")]
        for shows, numbered in sharing(steps):
            told = []
            for n, step in numbered:
                told += [f"<p><b>{n}. {_prose(step.title)}</b></p>", *_told(step)]
            parts.append(self._step(f"all{numbered[0][0]}", told, shows))
        return parts

    def _step(
        self, key: str, told: list[str], shows: Block | None, *columns: Collection[str]
    ) -> Part:
        """Words with nothing beside them take the whole width."""
        words = _words(f"{key}-words", *told)
        if shows is None:
            return words
        numbers = self.of([shows], key, 1 - _WORDS_SHARE, *columns)
        return _beside(key, _WORDS_SHARE, [words], numbers)

    def _chart(self, chart: Chart, key: str, share: float) -> Part:
        columns, height = min(chart.columns, len(chart.plots)), chart.row_height
        if self._narrow:
            figure = figure_spec(chart.plots, 1, min(height, 210), PHONE_WIDTH)
        else:
            figure = figure_spec(chart.plots, columns, height, round(MAIN_WIDTH * share))
        return {"kind": "chart", "key": key, "figure": figure, "alt": chart.alt}

    def _pictures(self, pictures: Pictures, key: str) -> Part:
        if pictures.as_numbers:
            return {"kind": "sheet", "key": key, "markup": matrices_html(pictures)}
        return {"kind": "viewer", "key": key} | described(pictures, key, self.planes)


@cache
def questions(lesson: str) -> Part:
    asked = (
        f"<details><summary>{_prose(question)}</summary><p>{_prose(answer)}</p></details>"
        for question, answer in QUESTIONS[lesson]
    )
    return _words("questions", "<h2>Try this</h2>", *asked)


def _words(key: str, *paragraphs: str) -> Part:
    return {"kind": "words", "key": key, "paragraphs": paragraphs}


def _stepper(heading: str) -> Part:
    return _words("stepper", f"<h2>{_prose(heading)}</h2>") | {"kind": "stepper"}


def _beside(key: str, share: float, left: list[Part], right: list[Part]) -> Part:
    return {"kind": "beside", "key": key, "share": share, "sides": [left, right]}


def _told(step: Step) -> list[str]:
    formulas = (_formula(latex) for latex in (step.formula, step.worked) if latex)
    return [*formulas, f"<p>{_prose(step.why)}</p>"]


def _formula(latex: str) -> str:
    """Inline maths at display size, which wraps on a phone where display maths would scroll."""
    return "<p>" + _maths(rf"\displaystyle {latex}") + "</p>"


def _prose(prose: str) -> str:
    return to_html(prose, _maths)


def _maths(latex: str) -> str:
    return f"<hl-maths>{html.escape(coloured(latex), quote=False)}</hl-maths>"
