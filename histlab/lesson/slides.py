"""A lesson on a projector: what stands above its steps, and which step uncovers it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from histlab.lesson.blocks import Beside, Block, Chart, Lesson, Panel, Pictures, Step, Text
from histlab.lesson.charts.figure import Plot

# The share of the row that so many pictures take beside up to three plots.
_SHARES = {1: 0.22, 2: 0.36, 3: 0.45}


def revealing(steps: Sequence[Step], at: Mapping[int, Sequence[Plot | Panel | str]]) -> list[Step]:
    """Return the steps, where the one `at` each index uncovers those plots or pictures."""
    found = list(steps)
    for place, things in at.items():
        names = [thing if isinstance(thing, str) else thing.title for thing in things]
        found[place] = replace(found[place], reveals=[*found[place].reveals, *names])
    return found


def slide_of(lesson: Lesson) -> Sequence[Block]:
    """Return the result in one row, without the words that would give the answer away."""
    if lesson.slide or not lesson.steps:
        return lesson.slide or lesson.result
    blocks = list(flattened(lesson.result))
    pictures = next((block for block in blocks if isinstance(block, Pictures)), None)
    chart = next((block for block in blocks if isinstance(block, Chart)), None)
    row: Sequence[Block] = [block for block in (pictures, chart) if block][:1]
    if pictures and chart and len(pictures.panels) in _SHARES and len(chart.plots) <= 3:
        row = [Beside([pictures], [chart], _SHARES[len(pictures.panels)])]
    return [*row, *(block for block in blocks if isinstance(block, Text) and block.kind == "note")]


def flattened(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Beside):
            yield from flattened([*block.left, *block.right])
        else:
            yield block
