"""The Code panel's program for local equalization and specification."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.inputs import SAVE, opening, sliding, weights
from histlab.lesson.snippets.program import functions, program
from histlab.lesson.source import Source
from histlab.lesson.window_settings import LocalMethod, WindowSettings


def local(source: Source, window: WindowSettings, method: LocalMethod) -> Snippet:
    course, target, code = method.course, method.target, opening(source) + sliding(window)
    if target is None:
        code += "result = local_equalize(image, size, L)\n" + SAVE
        return program(code, functions(Convention(course.rule), window=window))
    code += weights("target_counts", target)
    code += "result = local_match(image, size, target_counts)\n" + SAVE
    return program(code, functions(course, [target], window))
