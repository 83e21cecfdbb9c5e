"""An exercise's table with a student's work in it, as the part that `ui/web/answers.js` draws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from histlab.exercises import marking
from histlab.exercises.cells import cell_names, read_cell
from histlab.exercises.exercise import NO_ANSWER, Exercise, Stage
from histlab.exercises.layout import given_layout, stage_layout
from histlab.lesson.blocks import Part, Text

# What a part's button offers, by how much help has been given.
OFFERS = ("Hint", "Answer", "Hide")
_VERDICTS = {marking.TICK: "right", marking.CARRIED: "carried", marking.CROSS: "wrong", "": ""}


@dataclass(frozen=True)
class Work:
    """The text in each of a part's cells and the help taken, with the settings that hold them."""

    texts: Sequence[str]
    texts_key: str
    helped: int
    help_key: str


def answer_table(exercise: Exercise, work: Mapping[str, Work]) -> Part:
    """Return the marked table. `work` is by the name of its part."""
    cells = {name: list(map(read_cell, each.texts)) for name, each in work.items()}
    entries = {name: [cell.number for cell in column] for name, column in cells.items()}
    marks = marking.mark(exercise, entries)

    def stage(part: Stage) -> dict[str, Any]:
        marked = zip(cell_names(exercise, part), cells[part.name], marks[part.name], strict=True)
        return {
            "key": work[part.name].texts_key,
            **stage_layout(part),
            "cells": [
                {
                    "name": name,
                    "text": cell.text,
                    "verdict": "unread" if cell.error else _VERDICTS[sign],
                    "error": cell.error,
                }
                for name, cell, sign in marked
            ],
            "help": _help(work[part.name]),
        }

    stages = list(map(stage, exercise.parts))
    return {
        "kind": "answers",
        # Another exercise or convention has other cells, which the board must build afresh.
        "key": " ".join(f"{each['key']} {each['title']} {each['header']}" for each in stages),
        "given": given_layout(exercise),
        "stages": stages,
        "parts": [_hint(part, work[part.name]) for part in exercise.parts],
        "noAnswer": NO_ANSWER,
        "legend": marking.LEGEND,
        "isFinished": marking.is_finished(exercise, marks),
    }


def _help(work: Work) -> dict[str, Any]:
    return {
        "key": work.help_key,
        "offer": OFFERS[work.helped],
        "next": (work.helped + 1) % len(OFFERS),
        "isShown": work.helped > 0,
    }


def _hint(part: Stage, work: Work) -> Text:
    answer = f"  \n**Answer:** {', '.join(part.answers)}" if work.helped > 1 else ""
    hint = f"**{part.title}:** ${part.formula}$  \n{part.hint}{answer}"
    return Text(hint if work.helped else "", "note")
