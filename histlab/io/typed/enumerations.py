"""Rewrite a sentence that gives a histogram as one or two lists as a table."""

import re

from histlab.io.typed.clauses import (
    NUMBER_IN_PROSE,
    TYPO,
    WORD_OR_SIGN,
    are_rising,
    is_level,
    table_text,
)
from histlab.io.typed.grid import STATED_LEVELS, is_numbering
from histlab.io.typed.headings import role

_AND = r"and|und|et|en|e|y|i|a|og|och|ja|és|și|ve|dan|và|и|та|і|και|و|ו|और|및|和|与|及|と"
_LAST_IN_A_LIST = re.compile(rf"(?<=[\d%]),? ?(?:{_AND}) ?(?=\d)")


def table_from_lists(text: str, notes: list[str]) -> str | None:
    """Rewrite a sentence such as "levels 0 to 2 have 5, 9 and 4" as a table, or return None."""
    pieces = NUMBER_IN_PROSE.split(_LAST_IN_A_LIST.sub(", ", text))
    gaps, numbers = pieces[::2], pieces[1::2]
    if any("\n" in gap and not WORD_OR_SIGN.search(gap) for gap in gaps[1:-1]):
        return None
    runs: list[list[str]] = []
    leads: list[str] = []  # The words that lead up to each run
    for gap, number in zip(gaps, numbers, strict=False):
        if runs and gap.strip(" ") in (",", ";"):
            runs[-1].append(number)
        else:
            runs.append([number])
            leads.append(gap)
    if not runs or len(runs[-1]) < 3 or (len(runs) > 1 and "\n" in leads[-1]):
        return None
    *earlier, values = runs
    lead = leads[-1] if len(runs) == 1 else " ".join(leads[-3:])
    levels = [str(k) for k in range(len(values))]
    if earlier and len(earlier[-1]) == len(values):
        levels = earlier.pop()
        if not is_numbering(levels) and (is_numbering(values) or role(leads[-1]) == "level"):
            levels, values = values, levels
        if not are_rising(levels):
            return None
    elif span := _span(earlier[-2:], len(values)):
        levels, earlier = span, earlier[:-2]
    elif (role(lead) == "level" and is_numbering(values)) or _may_go_on(leads[-1], gaps[-1]):
        return None
    if TYPO.match(gaps[-1]):
        return None
    # Any other number might have said which levels the list is for.
    stated = STATED_LEVELS.search(text)
    if earlier not in ([], [[stated[1]]] if stated else []):
        return None
    notes.append(f"The sentence was read as a list of {len(values):,} values.")
    titles = [stated[0]] if stated else []
    return table_text(titles, f"{lead} {gaps[-1]}", list(zip(levels, values, strict=True)), [])


def _may_go_on(before: str, after: str) -> bool:
    """Return whether a word beside a list may be one of its values, as in "5, 9 and four"."""
    if before.rstrip(" ").endswith((",", ";")):
        return True
    return bool(re.match(rf" ?(?:[,;…]|\.\.|(?:{_AND})\b)", after))


def _span(ends: list[list[str]], count: int) -> list[str] | None:
    """Return the levels from one lone number to the next, if there are `count` of them."""
    numbers = [int(run[0]) for run in ends if len(run) == 1 and is_level(run[0])]
    if len(numbers) != 2 or numbers[1] - numbers[0] + 1 != count:
        return None
    return [str(level) for level in range(numbers[0], numbers[1] + 1)]
