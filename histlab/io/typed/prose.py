"""Rewrite a histogram that is told in words, in any language, as a table.

No sentence is understood. What marks one is its form: words lead up to a list, or the same words
come again and again around a few numbers. Which column holds the levels is left to `layouts`.
"""

import re
from collections import Counter

from histlab.io.names import excerpt
from histlab.io.typed.grid import STATED_LEVELS, TOTAL, is_numbering
from histlab.io.typed.headings import role
from histlab.maths.errors import InputError

# A size such as 64×64 and a depth such as 3-bit are no values.
_NUMBER = (
    r"((?:(?<![\w)])-)?(?<![\d×])(?:%s\d++|\.\d++)(?:[.,'/]\d++|[eE][-+]?\d++)*+%%?+(?!×|-bit))"
)
_SPACED_THOUSANDS = r"[1-9]\d{0,2}(?:[ \xa0\u2009\u202f]\d{3}(?!\d))++|"
_NUMBERS = [re.compile(_NUMBER % start) for start in (_SPACED_THOUSANDS, "")]
# Scripts that are written without spaces have a word in each character.
_WORD = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff]|[^\W\d_\u3040-\u9fff]++")
_WORD_OR_SIGN = re.compile(rf"{_WORD.pattern}|[-=:→]")
_AND = r"and|und|et|en|e|y|i|a|og|och|ja|és|și|ve|dan|và|и|та|і|και|و|ו|और|및|和|与|及|と"
_IN_A_LIST = re.compile(rf"[,;]?\s*+|,? ?(?:{_AND}) ?")
_GOES_ON = re.compile(rf" ?(?:[,;…]|\.\.|(?:{_AND})\b)")
_SENTENCE_END = re.compile(r"\n|[.!?](?= |$)")
_CLAUSE_END = re.compile(r"[\n,;]|[.!?](?= |$)")
_TYPO = re.compile(r"[A-Za-z](?![^\W\d])|[²³¹⁰-⁹]")  # As at the end of 1O, 5k or 2³
_TOTAL_CLAUSE = re.compile(
    rf"(?:^|(?<=[\n,;.])) ?(?=[\w∑])(?={TOTAL.pattern})[^\d\n]{{1,40}}+(\S*\d)", re.I
)
_LONGEST = 100_000  # Characters. Nobody tells a longer histogram in sentences.


def as_table(text: str, notes: list[str]) -> str | None:
    """Return the table that the sentences stand for, or None if the text is not in sentences.

    >>> as_table("level 0 has 5 pixels, level 1 has 9", []).split("\\n")
    ['level\\tentry', '0\\t5', '1\\t9']
    """
    if len(text) > _LONGEST:
        return None
    titles = [stated[0] for stated in STATED_LEVELS.finditer(text)]
    totals = [f"Total {total}" for total in _TOTAL_CLAUSE.findall(text)]
    bare = _TOTAL_CLAUSE.sub("", STATED_LEVELS.sub("", text))
    bare = re.sub(r"(?<=\d) ?[x×] ?(?=\d)", "×", bare)
    for number in _NUMBERS:
        pieces = number.split(bare)
        gaps, numbers = pieces[::2], pieces[1::2]
        if lines := _from_lists(gaps, numbers, notes) or _from_repeats(gaps, numbers, notes):
            return "\n".join([*titles, *lines, *totals[:1]])
    return None


def _from_lists(gaps: list[str], numbers: list[str], notes: list[str]) -> list[str]:
    """Return the lines of a table for "levels 0 to 2 have 5, 9 and 4" and its like, or none."""
    starts = [k for k, gap in enumerate(gaps[:-1]) if not k or not _IN_A_LIST.fullmatch(gap)]
    runs = [numbers[a:b] for a, b in zip(starts, [*starts[1:], None], strict=False)]
    if not runs or len(runs[-1]) < 3 or _TYPO.match(gaps[-1]):
        return []
    values, leads = runs[-1], [gaps[k] for k in starts]
    # Numbers with only spaces between are a table's, unless a word calls them levels.
    is_listed = all(gap.strip() and "\n" not in gap for gap in gaps[starts[-1] + 1 : -1])
    if not _WORD.search(leads[-1] + gaps[-1]) or not (is_listed or "level" in map(role, leads)):
        return []
    ends = [int(run[0]) for run in runs[:-1] if len(run) == 1 and re.fullmatch(r"\d{1,5}", run[0])]
    levels, is_turned = [str(level) for level in range(len(values))], False
    if len(runs) == 2 and len(runs[0]) == len(values):
        levels = runs[0]
        is_turned = not is_numbering(levels) and (is_numbering(values) or role(leads[1]) == "level")
    elif len(runs) == 3 and len(ends) == 2 and ends[1] - ends[0] + 1 == len(values):
        levels = [str(level) for level in range(ends[0], ends[1] + 1)]
    elif len(runs) > 1 or not is_listed or (role(leads[0]) == "level" and is_numbering(values)):
        return []  # Any other number might say which levels the list is for.
    elif gaps[0].rstrip(" ").endswith((",", ";")) or _GOES_ON.match(gaps[-1]):
        return []  # A word beside the list may be one of its values, as in "5, 9 and four".
    notes.append(f"The sentence was read as a list of {len(values):,} values.")
    rows = [list(row) for row in zip(levels, values, strict=True)]
    return _lines(" ".join([*leads, gaps[-1]]), [not is_turned, is_turned], rows)


def _from_repeats(gaps: list[str], numbers: list[str], notes: list[str]) -> list[str]:
    """Return the lines of a table for "level 0 has 5, level 1 has 9" and its like, or none."""
    size, starts = max(
        ((size, _repeats(gaps, size)) for size in (2, 3)), key=lambda it: it[0] * len(it[1])
    )
    if len(starts) < 2 or any(map(_TYPO.match, gaps[starts[0] + 1 :])):
        return []
    names = [_usual([_last_word(gaps[k + j]) for k in starts]) for j in range(size)]
    if len(starts) > 2 and names[0] not in ("", _last_word(gaps[starts[0]])):
        starts = starts[1:]  # As in "a picture of 4 levels has 20 pixels"
    first, are_levels = starts[0], [role(name) == "level" for name in names]
    name = names[are_levels.index(True)] if any(are_levels) else names[0]
    inner = "".join(gaps[first + 1 : first + size])
    if not name and not _WORD.search(inner) and (size > 2 or "-" not in inner):
        return []
    for k in range(len(numbers)):
        if _is_stray(k, gaps, starts, size, name):
            clause = _CLAUSE_END.split(gaps[k])[-1] + numbers[k] + _CLAUSE_END.split(gaps[k + 1])[0]
            raise InputError(
                f"“{excerpt(clause, 60)}” does not give one level and one value. "
                "Put each level and its value on a line of their own, without words."
            )
    *titles, lead = _CLAUSE_END.split(gaps[first])
    if first:
        opening = "".join(g + n for g, n in zip(gaps, numbers[:first], strict=False))
        notes.append(f"“{excerpt(opening + ''.join(titles[:1]), 60)}” was left out.")
    if _WORD.search(rest := _SENTENCE_END.split(gaps[-1])[0].partition(",")[2]):
        notes.append(f"“{excerpt(rest, 60)}” was left out.")
    if (are_levels[0] and names[0] != names[1]) or not _WORD.search(inner):
        are_levels = [True, False, False][:size]
    pair = excerpt(lead + numbers[first] + gaps[first + 1] + numbers[first + 1], 60)
    notes.append(f"“{pair}” was read as a level and its value, and the rest likewise.")
    words = " ".join([lead, gaps[first + 1], _CLAUSE_END.split(gaps[first + 2])[0]][: 5 - size])
    above = [title for title in titles if role(title) == "cumulative"]
    return [*above, *_lines(words, are_levels, [numbers[k : k + size] for k in starts])]


def _repeats(gaps: list[str], size: int) -> list[int]:
    """Return where each group of `size` numbers starts that has the commonest group's words."""

    def words(k: int) -> tuple[frozenset[str], ...]:
        inner = gaps[k + 1 : k + size]
        if any(map(_SENTENCE_END.search, inner)):
            return ()
        return tuple(frozenset(_WORD_OR_SIGN.findall(gap.lower())) for gap in inner)

    every = {k: found for k in range(len(gaps) - size) if any(found := words(k))}
    # A comma is more often between two groups than inside one.
    whole = {k: it for k, it in every.items() if not _CLAUSE_END.search(gaps[k + 1])}
    pool = whole if len(whole) > 1 else every

    def like(model: int) -> list[int]:
        starts, name = [len(gaps)], _last_word(gaps[model])
        for k in reversed(pool):
            is_alike = all(a & b or a == b for a, b in zip(pool[k], pool[model], strict=True))
            is_namesake = size == 2 and "" != name == _last_word(gaps[k])
            if k + size <= starts[-1] and (is_alike or is_namesake):
                starts.append(k)
        return starts[:0:-1]

    # The first group may be a title's, and the last may differ, as in "and level 3 has".
    return max(map(like, [*pool][::-1][:4] + [*pool][len(pool) // 2 :][:2]), key=len, default=[])


def _is_stray(k: int, gaps: list[str], starts: list[int], size: int, name: str) -> bool:
    """Return whether the k-th number is in no group, and may still be a level or a value."""
    if k < starts[0]:
        is_apart = any(map(_SENTENCE_END.search, gaps[k + 1 : starts[0] + 1]))
        starts_line = not k or "\n" in gaps[k]
        is_bare = starts_line and not _WORD.search(gaps[k] + _SENTENCE_END.split(gaps[k + 1])[0])
        if not name:
            return is_bare or not is_apart
        is_second = k > 0 and not is_apart and not _CLAUSE_END.search(gaps[k])
        return is_bare or is_second or _last_word(gaps[k]).startswith(name)
    between = " ".join(_CLAUSE_END.split(gaps[k])[1:-1]).lower()
    if k > starts[0] and name in _WORD.findall(between):  # As in "level one has nine"
        return True
    return not any(k - j in starts for j in range(size))


def _last_word(gap: str) -> str:
    return "".join(_WORD.findall(_CLAUSE_END.split(gap)[-1].lower())[-1:])


def _usual(words: list[str]) -> str:
    """Return the word that most groups have, if there is one."""
    word, count = Counter(words).most_common(1)[0]
    return word if 2 * count > len(words) else ""


def _lines(words: str, are_levels: list[bool], rows: list[list[str]]) -> list[str]:
    """Write the rows as a table. The `words` become a title if they say that it is cumulative."""
    words = " ".join(re.sub(r"[\d,;|&]", " ", words).split())
    other = "probability" if role(words) == "share" and len(are_levels) == 2 else "entry"
    header = "\t".join("level" if is_level else other for is_level in are_levels)
    lines = ["\t".join(re.sub(r"\s", "'", number) for number in row) for row in rows]
    return [*[words] * (role(words) == "cumulative"), header, *lines]
