"""A histogram told in words, in any language, rewritten as a table.

No sentence is understood. What marks one is its form: the same words come again and again
around a pair of numbers, or words lead up to a list.
"""

import re
from collections import Counter

from histlab.io.names import excerpt
from histlab.io.typed.clauses import TYPO, ProseClause, are_rising, clauses_in, table_text
from histlab.io.typed.enumerations import table_from_lists
from histlab.io.typed.grid import STATED_LEVELS, TOTAL, is_numbering
from histlab.io.typed.headings import role
from histlab.io.typed.numerals import is_numeral
from histlab.maths.errors import InputError

_WORDS_AFTER_A_NUMBER = re.compile(r"\d[^\w\n]{0,4}+(?![eE][-+]?\d|bit )[^\W\d_]|\d ?- ?\d")
_AS_LINES = "Put each level and its value on a line of their own, without words."
_LONGEST = 100_000  # Characters. Nobody tells a longer histogram in sentences.


def as_table(text: str, notes: list[str]) -> str | None:
    """Return the table that the sentences stand for, or None if the text is not in sentences.

    >>> as_table("taso 0 on 5 pikseliä, taso 1 on 9 ja taso 2 on 4", []).split("\\n")
    ['level\\thistogram', '0\\t5', '1\\t9', '2\\t4']
    """
    if len(text) > _LONGEST or not _WORDS_AFTER_A_NUMBER.search(text):
        return None
    return table_from_lists(text, notes) or _from_pairs(text, notes)


def _from_pairs(text: str, notes: list[str]) -> str | None:
    """Rewrite text such as "level 0 has 5 pixels, level 1 has 9" as a table, or return None."""
    clauses = clauses_in(text)
    pairs = _alike([clause for clause in clauses if clause.is_pair])
    if len(pairs) < 2 or _are_a_table(pairs) or any(map(_is_a_row, clauses)):
        return None
    if any(TYPO.match(gap) for pair in pairs for gap in pair.gaps[1:]):
        return None
    side = _side_of_levels(pairs)
    name = _majority_word([pair.word_before(side) for pair in pairs])
    pairs = [pair for pair in pairs if pair.word_before(side) == name or not name]
    titles, totals = _other_clauses(clauses, pairs, name, notes)
    rows = [(pair.numbers[side], pair.numbers[1 - side]) for pair in pairs]
    notes.append(
        f"“{excerpt(str(pairs[0]), 60)}” was read as the value {excerpt(rows[0][1])} "
        f"at level {excerpt(rows[0][0])}, and the rest likewise."
    )
    return table_text(titles, " ".join(pairs[0].gaps), rows, totals[:1])


def _other_clauses(
    clauses: list[ProseClause], pairs: list[ProseClause], name: str, notes: list[str]
) -> tuple[list[str], list[str]]:
    """Return the titles and totals, and refuse any other clause that may give a level."""
    first, last = clauses.index(pairs[0]), clauses.index(pairs[-1])
    paired = set(pairs)
    titles, totals = [], []
    for k, clause in enumerate(clauses):
        if clause in paired:
            continue
        text = str(clause)
        if stated := STATED_LEVELS.search(text):
            titles.append(stated[0])
        elif clause.numbers and TOTAL.match(text):
            totals.append(f"Total {clause.numbers[0]}")
        elif k < first and not clause.numbers:
            titles.append(text)
        elif k < first and _only_introduces(clause, pairs[0], name):
            notes.append(f"“{excerpt(text, 60)}” was left out.")
        elif clause.numbers or (k < last and name in clause.words(0)):
            raise InputError(
                f"“{excerpt(text, 60)}” does not give one level and one value. {_AS_LINES}"
            )
        elif clause.sentence <= pairs[-1].sentence and clause.words(0):
            notes.append(f"“{excerpt(text, 60)}” was left out.")
    return titles, totals


def _are_a_table(pairs: list[ProseClause]) -> bool:
    """Return whether the pairs are like "h(0) = 5", one a line, and need no rewriting."""
    share_a_line = len({pair.sentence for pair in pairs}) < len(pairs)
    return not share_a_line and 2 * sum(pair.is_worded for pair in pairs) <= len(pairs)


def _is_a_row(clause: ProseClause) -> bool:
    """Return whether the clause has numbers with no words between, as a table's row does."""
    if any("," in number and not is_numeral(number) for number in clause.numbers):
        return True
    if len(clause.numbers) == 1:
        return not clause.words(0) and not clause.words(1)
    return any(not clause.words(gap) for gap in range(1, len(clause.numbers)))


def _majority_word(words: list[str]) -> str:
    """Return the word that most clauses have, if there is one."""
    word, count = Counter(words).most_common(1)[0]
    return word if 2 * count > len(words) else ""


def _alike(pairs: list[ProseClause]) -> list[ProseClause]:
    """Return the pairs that share a word with the middle one, which is seldom a title."""
    if not pairs:
        return []
    model = pairs[len(pairs) // 2]
    alike = []
    for pair in pairs:
        same_name = pair.word_before(0) == model.word_before(0)
        shared = set(pair.words(1)) & set(model.words(1))
        if not same_name:  # A dash alone does not make "Slides 10-12" one of "0 - 5", "1 - 9".
            shared.discard("-")
        if shared or (same_name and model.word_before(0)):
            alike.append(pair)
    return alike


def _side_of_levels(pairs: list[ProseClause]) -> int:
    """Return 0 if the level is the first number of each pair, and 1 if it is the second."""
    names = [_majority_word([pair.word_before(side) for pair in pairs]) for side in (0, 1)]
    if role(names[0]) == "level" and names[0] != names[1]:
        return 0
    # The first pair may only introduce the others, so the numbers are judged without it too.
    for some in (pairs, pairs[1:]) if len(pairs) > 3 else (pairs,):
        firsts, seconds = ([pair.numbers[side] for pair in some] for side in (0, 1))
        lead = _level_score(firsts) - _level_score(seconds)
        if role(names[1]) == "level":
            if lead <= 0 or not is_numbering(firsts):
                return 1
            if firsts[0] == "0" and not _level_score(seconds):  # As in "0 level: 5"
                return 0
        elif not any(pair.word_before(1) for pair in some):
            return 0  # Only a sign joins them, as in "taso 3 = 5".
        elif lead and (len(some) > 2 or is_numbering(firsts) or is_numbering(seconds)):
            return 0 if lead > 0 else 1
    a, b = map(excerpt, pairs[0].numbers)
    raise InputError(f"In “{excerpt(str(pairs[0]))}” the level could be {a} or {b}. {_AS_LINES}")


def _level_score(numbers: list[str]) -> int:
    """Score numbers as levels: a point each for order, a 0, and counting in ones."""
    if not are_rising(numbers):
        numbers = numbers[::-1]
    if not are_rising(numbers):
        return 0
    return 1 + (numbers[0] == "0") + is_numbering(numbers)


def _only_introduces(clause: ProseClause, first: ProseClause, name: str) -> bool:
    """Return whether an opening clause surely gives no level. `name` is the word for one."""
    if not name:
        return clause.sentence < first.sentence and not clause.is_pair
    if any(clause.word_before(k).startswith(name) for k in range(len(clause.numbers))):
        return False
    return clause.sentence < first.sentence or len(clause.numbers) == 1
