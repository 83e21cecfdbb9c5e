"""The Code panel's program for colour pictures."""

from collections.abc import Sequence

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.inputs import from_file, weights
from histlab.lesson.snippets.program import functions, program
from histlab.lesson.source import Source
from histlab.maths.histogram import Histogram


def recolored(
    source: Source, spaces: Sequence[str], course: Convention, targets: Sequence[Histogram] = ()
) -> Snippet:
    """Return code that equalizes in each of the `spaces`, or matches to `targets` in one."""
    L = source.levels
    code = Snippet(f"L = {L}\n") + from_file(lambda: source.color_panel().every(1), L)
    code += "image = image[..., ::-1]  # OpenCV reads B, G, R.\n"
    names = [f"target{k}" for k in range(len(targets))]
    for name, target in zip(names, targets, strict=True):
        code += weights(name, target)
    for space in spaces:
        matched = f"match_{space}(image, [{', '.join(names)}])"
        code += f"{space} = {matched if targets else f'equalize_{space}(image)'}\n"
        kind = "uint8" if L <= 256 else "uint16"
        code += f'cv2.imwrite("{space}.png", {space}[..., ::-1].astype(np.{kind}))\n'
    course = course if targets else Convention(course.rule)
    return program(code, functions(course, [source.histogram, *targets], levels=L))
