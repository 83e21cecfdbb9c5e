"""A whole lesson as parts, which `ui/web/types.d.ts` describes.

It holds every step, and suits any width of screen, so the browser needs no more to show them.
"""

import html
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from histlab.lesson.blocks import (
    Beside,
    Block,
    Chart,
    Formula,
    Lesson,
    Part,
    Pictures,
    Question,
    Step,
    Text,
    sheet,
    words,
)
from histlab.lesson.charts.figure import figure_spec
from histlab.lesson.charts.motion import Motion
from histlab.lesson.markup import to_html, to_mathml, unbreakable_runs
from histlab.lesson.slides import slide_of
from histlab.lesson.tables import Table
from histlab.render.drawing import colored, matrices_html
from histlab.render.planes import Planes

# The board spaces a chart's plots again for the width that it has.
_WIDTH = 1000
_TEXTS = {
    "plain": "<p>{}</p>",
    "heading": "<h2>{}</h2>",
    "note": '<div class="hl-message note" role="status">{}</div>',
    "caption": '<p class="hl-caption">{}</p>',
}


@dataclass(frozen=True)
class Screen:
    """A browser's screen: high density or not, with KaTeX or not, and what it has asked to see.

    An offline lesson's is not `is_live`.
    """

    sharp: bool = False
    katex: bool = False
    details: Mapping[str, object] = field(default_factory=dict)
    is_live: bool = True


class Parts:
    """Makes each block's part once, however often it is shown, and gives its place in `made`."""

    def __init__(self, screen: Screen) -> None:
        self.screen, self.planes = screen, Planes()
        self.made: list[Part] = []
        # Holding each block keeps its id from being used again.
        self._places: dict[int, tuple[int, Block | Part]] = {}

    def of(self, blocks: Sequence[Block | Part]) -> list[int]:
        for block in blocks:
            if id(block) not in self._places:
                part = self._part(block)
                self._places[id(block)] = len(self.made), block
                self.made.append(part)
        return [self._places[id(block)][0] for block in blocks]

    def lesson(self, lesson: Lesson) -> dict[str, Any]:
        """Return the lesson as indices of parts. `slide` is its result on a projector."""
        return {
            "result": self.of(lesson.result),
            "slide": self.of(slide_of(lesson)),
            "steps": [self._step(step) for step in lesson.steps],
            "after": self.of(lesson.after),
            "fillsIn": lesson.fills_in,
        }

    def _part(self, block: Block | Part) -> Part:
        match block:
            case dict():
                return block | {"parts": self.of(block["parts"])} if "parts" in block else block
            case Text():
                return words(_TEXTS[block.kind].format(self._prose(block.prose)))
            case Formula():
                return words(self._formula(block.latex))
            case Chart():
                return _chart(block)
            case Table():
                return _table(block)
            case Pictures():
                return sheet(matrices_html(block)) if block.as_numbers else self._viewer(block)
            case Question():
                return self._question(block)
            case Beside():
                sides = self.of(block.left), self.of(block.right)
                return {"kind": "beside", "share": block.share, "sides": sides}

    def _question(self, question: Question) -> Part:
        choices = [
            {"text": it.text, "isRight": bool(it.is_right), "why": self._prose(it.why)}
            for it in question.choices
        ]
        return {
            "kind": "question",
            "key": question.name,
            "prompt": f"<p><b>{self._prose(question.prompt)}</b></p>",
            "choices": choices,
            "example": self.of(question.example),
            "result": self.of(question.result),
        }

    def _viewer(self, pictures: Pictures) -> Part:
        key = str(sum(part["kind"] == "viewer" for part in self.made))
        tile, is_large = self.screen.details.get(key), self.screen.details.get("large") == key
        viewer = self.planes.viewer(pictures, self.screen.sharp, tile, is_large)
        return {"kind": "viewer", "key": key, "zoomable": pictures.zoomable and key == "0"} | viewer

    def _step(self, step: Step) -> dict[str, Any]:
        formulas = [self._formula(latex) for latex in (step.formula, step.worked) if latex]
        symbols = [_TEXTS["caption"].format(self._prose(step.symbols))] if step.symbols else []
        return {
            "title": self._prose(step.title),
            "paragraphs": [*formulas, *symbols, f"<p>{self._prose(step.why)}</p>"],
            "shows": self.of([step.shows])[0] if step.shows else None,
            "adds": step.adds,
            "reveals": step.reveals,
        }

    def _formula(self, latex: str) -> str:
        """Return inline maths at display size, which can wrap on a phone."""
        runs = [latex] if self.screen.katex else unbreakable_runs(latex)
        maths = "<wbr>".join(self._maths(rf"\displaystyle {run}") for run in runs)
        return f'<p class="hl-formula">{maths}</p>'

    def _prose(self, prose: str) -> str:
        return to_html(prose, self._maths)

    def _maths(self, latex: str) -> str:
        if self.screen.katex:
            return f"<hl-maths>{html.escape(colored(latex), quote=False)}</hl-maths>"
        return to_mathml(latex)


def _chart(chart: Chart) -> Part:
    columns = min(chart.columns, len(chart.plots))
    return {
        "kind": "chart",
        "figure": figure_spec(chart.plots, columns, chart.row_height, _WIDTH),
        "titles": [plot.title for plot in chart.plots],
        "columns": columns,
        "rowHeight": chart.row_height,
        "alt": chart.alt,
        "motion": chart.motion and _motion(chart.motion, chart.row_height),
    }


def _motion(motion: Motion, height: int) -> dict[str, Any]:
    stops = [
        {
            "variable": stop.variable,
            "levels": stop.levels,
            "feet": stop.feet,
            "title": stop.plot.title,
            "figure": figure_spec([stop.plot], 1, height, _WIDTH),
        }
        for stop in motion.stops
    ]
    return {"heights": motion.heights, "width": motion.width, "stops": stops}


def _table(table: Table) -> Part:
    rows = table.page()
    columns = [
        {"name": it.name, "header": header, "words": said}
        | {"variable": it.variable, "cells": it.escaped(rows)}
        for it, said, header in zip(table.columns, table.words(), table.headers(), strict=True)
    ]
    return {
        "kind": "table",
        "caption": table.caption,
        "footnote": table.footnote(),
        "axis": table.axis,
        "lit": None if table.lit is None else int(table.lit),
        "rows": rows.tolist(),
        "columns": columns,
    }
