"""A lesson with every histogram on a log scale."""

from collections.abc import Sequence
from dataclasses import replace

from histlab.lesson.blocks import Beside, Block, Chart, Lesson
from histlab.lesson.charts.log_scale import on_log_scale


def with_log_counts(lesson: Lesson) -> Lesson:
    # Steps that show one block must still share it. Holding each keeps its id from being reused.
    done: dict[int, tuple[Block, Block]] = {}

    def redrawn(block: Block) -> Block:
        if id(block) not in done:
            new = block
            if isinstance(block, Chart):
                new = replace(block, plots=on_log_scale(block.plots))
            elif isinstance(block, Beside):
                new = replace(block, left=every(block.left), right=every(block.right))
            done[id(block)] = block, new
        return done[id(block)][1]

    def every(blocks: Sequence[Block]) -> list[Block]:
        return [redrawn(block) for block in blocks]

    return replace(
        lesson,
        result=every(lesson.result),
        steps=[replace(step, shows=step.shows and redrawn(step.shows)) for step in lesson.steps],
        after=every(lesson.after),
        slide=every(lesson.slide),
        appendix=lambda: every(lesson.appendix()),
    )
