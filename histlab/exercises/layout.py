"""An exercise's empty table, as `ui/web/answers.js` draws it. No answer goes into it."""

import html
from typing import Any

import numpy as np

from histlab.exercises.exercise import Exercise, Stage
from histlab.lesson.charts.style import subscripts


def given_layout(exercise: Exercise) -> list[dict[str, Any]]:
    """Return the columns that are already filled in."""
    rows = np.arange(len(exercise.given[0].values))
    return [
        {
            "header": f"<small>{each.in_words}</small>{_header(each.symbol)}",
            "variable": each.variable,
            "cells": each.cells(rows),
        }
        for each in exercise.given
    ]


def stage_layout(part: Stage) -> dict[str, Any]:
    """Return how a part is headed, and whether it needs room for decimals."""
    return {
        "title": part.title,
        "header": _header(_symbol_on_screen(part)),
        "variable": part.variable,
        "isWhole": not part.places,
    }


def _header(symbol: str) -> str:
    return subscripts(html.escape(symbol))


def _symbol_on_screen(part: Stage) -> str:
    """In G(z_q), z_q is the row's own level, so the matched level needs its arrow to differ."""
    if part.name == "z":
        return "r_k → z_q"
    return part.symbol.replace("z", "z_q") if part.variable == "z" else part.symbol
