"""The Code panel's program for matching."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.conventions import imports_for, matching_functions
from histlab.lesson.snippets.inputs import ROUNDED, applied, counted, weights
from histlab.lesson.source import Source
from histlab.maths.matching import Matching


def matching(source: Source, m: Matching) -> Snippet:
    course = Convention(m.rule, m.decimals, inverse=m.inverse, rounded=m.rounded)
    return (
        counted(source, imports_for(course))
        + weights("target", m.target)
        + ROUNDED
        + matching_functions(course)
        + "\nlut = matched(n, target)\n"
        + applied(source)
    )
