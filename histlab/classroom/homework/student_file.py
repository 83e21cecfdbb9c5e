"""The one HTML file that a class gets. It holds every problem, and no answer and no seed."""

import html
import json
from collections.abc import Iterable
from itertools import islice, product
from pathlib import Path
from typing import Any

from histlab.classroom.homework.assignment import Homework
from histlab.exercises.cells import cell_names
from histlab.exercises.exercise import NO_ANSWER, Exercise
from histlab.exercises.layout import given_layout, stage_layout
from histlab.exercises.topics import TOPICS
from histlab.io.homework import ANSWERS, VERSIONS
from histlab.lesson.markup import to_html
from histlab.maths.fast.threads import Progress, reporting
from histlab.render.offline import import_map, saved_style

_HERE = Path(__file__).parent


def student_file(homework: Homework, progress: Progress | None = None) -> str:
    """Return the page. `Homework` in `ui/web/homework.js` gives the form of its data."""
    every = [*product(homework.topics, range(homework.pool_size))]
    problems = (homework.problem(topic, number) for topic, number in reporting(every, progress))
    data = {
        "stamp": [ANSWERS, VERSIONS[ANSWERS], homework.code],
        "noAnswer": NO_ANSWER,
        "pools": [_pool(topic, islice(problems, homework.pool_size)) for topic in homework.topics],
    }
    page = (_HERE / "page.html").read_text("utf-8")
    return page.format(
        title=html.escape(homework.heading),
        code=homework.code,
        style=saved_style() + (_HERE / "page.css").read_text("utf-8"),
        data=json.dumps(data, separators=(",", ":")).replace("</", r"<\/"),
        modules=import_map("homework.js"),
    )


def _pool(topic: str, exercises: Iterable[Exercise]) -> dict[str, Any]:
    """Return a topic's problems. Each has its own numbers, and one of a few shared layouts."""
    layouts: list[dict[str, Any]] = []
    problems = []
    for problem in exercises:
        given = given_layout(problem)
        cells = [column.pop("cells") for column in given]
        if (layout := _layout(topic, problem) | {"given": given}) not in layouts:
            layouts.append(layout)
        matrix = problem.matrix.pixels.tolist() if problem.matrix else []
        problems.append([layouts.index(layout), cells, matrix])
    return {"topic": topic, "title": TOPICS[topic], "layouts": layouts, "problems": problems}


def _layout(topic: str, problem: Exercise) -> dict[str, Any]:
    """Return the statement and the empty parts. Hints stay out, since some give a number away."""
    stages = [
        {
            **stage_layout(part),
            "key": f"{topic}.{part.name}",
            "names": cell_names(problem, part),
            "formula": to_html(f"**{part.title}:** ${part.formula}$"),
        }
        for part in problem.parts
    ]
    levels = problem.matrix.levels if problem.matrix else 0
    return {"statement": to_html(problem.statement), "stages": stages, "levels": levels}
