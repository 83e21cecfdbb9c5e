"""The Code panel's program for matching."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.inputs import applied, counted, weights
from histlab.lesson.snippets.program import functions, program
from histlab.lesson.source import Source
from histlab.maths.matching import Matching


def matching(source: Source, m: Matching) -> Snippet:
    course = Convention(m.rule, m.decimals, inverse=m.inverse, rounded=m.rounded)
    code = counted(source) + weights("target_counts", m.target)
    code += "table = matching_table(counts, target_counts)\n"
    code += applied(source, "match(image, target_counts)")
    return program(code, functions(course, [m.source, m.target]))
