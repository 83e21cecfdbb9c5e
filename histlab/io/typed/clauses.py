"""Cut prose into clauses of numbers and words, and write what they give as a table."""

import re
from dataclasses import dataclass
from itertools import pairwise

from histlab.io.typed.grid import STATED_LEVELS
from histlab.io.typed.headings import role

# A size such as 64×64 and a depth such as 3-bit are no values.
NUMBER_IN_PROSE = re.compile(
    r"((?:(?<![\w)])-)?(?<![\d×])(?:[1-9]\d{0,2}(?:[ \xa0\u2009\u202f]\d{3}(?!\d))++|\d++|\.\d++)"
    r"(?:[.,'/]\d++|[eE][-+]?\d++)*+%?+(?!×|-bit))"
)
# Scripts that are written without spaces have a word in each character.
WORD_OR_SIGN = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff]|[^\W\d_\u3040-\u9fff]++|[-=:→]")
_SENTENCE_END = re.compile(r"\n|[.!?](?= |$)")
_CLAUSE_END = re.compile(r";|(?<!\d),|,(?!\d)")
TYPO = re.compile(r"[A-Za-z](?![^\W\d])|[²³¹⁰-⁹]")  # As at the end of 1O, 5k or 2³


@dataclass(frozen=True, eq=False)
class ProseClause:
    """Holds a clause's numbers, and the words before, between and after them."""

    sentence: int
    numbers: list[str]
    gaps: list[str]

    def __str__(self) -> str:
        pieces = zip(self.gaps, [*self.numbers, ""], strict=True)
        return "".join(gap + number for gap, number in pieces).strip()

    def words(self, gap: int) -> list[str]:
        return WORD_OR_SIGN.findall(self.gaps[gap].lower())

    def word_before(self, number: int) -> str:
        return next((word for word in reversed(self.words(number)) if word not in "-=:→"), "")

    @property
    def is_pair(self) -> bool:
        return len(self.numbers) == 2 and bool(self.words(1))

    @property
    def is_worded(self) -> bool:
        """Return whether more than an equals sign, a colon or an arrow follows the first number."""
        return any(word not in "=:→" for word in (*self.words(1), *self.words(2)))


def clauses_in(text: str) -> list[ProseClause]:
    clauses = []
    for k, sentence in enumerate(_SENTENCE_END.split(text)):
        parts = _CLAUSE_END.split(sentence)
        # In "level: 0, count: 5" the comma is inside the pair.
        if len(NUMBER_IN_PROSE.findall(sentence)) == 2 and not STATED_LEVELS.search(sentence):
            parts = [sentence]
        for part in filter(str.strip, parts):
            clauses += _in_twos(k, NUMBER_IN_PROSE.split(part))
    return clauses


def _in_twos(sentence: int, pieces: list[str]) -> list[ProseClause]:
    """Pair numbers from the end, as a clause may open with a number that is not in any pair."""
    gaps, numbers = pieces[::2], pieces[1::2]
    odd = len(numbers) % 2
    if len(numbers) <= 2 or not all(WORD_OR_SIGN.search(gap) for gap in gaps[1:-1]):
        return [ProseClause(sentence, numbers, gaps)]
    clauses = [ProseClause(sentence, numbers[:1], [gaps[0], ""])] if odd else []
    for k in range(odd, len(numbers), 2):
        after = gaps[-1] if k + 2 == len(numbers) else ""
        clauses.append(ProseClause(sentence, numbers[k : k + 2], [gaps[k], gaps[k + 1], after]))
    return clauses


def is_level(number: str) -> bool:
    return number.isdigit() and len(number) <= 5


def are_rising(numbers: list[str]) -> bool:
    return all(map(is_level, numbers)) and all(a < b for a, b in pairwise(map(int, numbers)))


def table_text(
    titles: list[str], words: str, rows: list[tuple[str, str]], totals: list[str]
) -> str:
    """Write the rows as a table. The `words` become a title if they say that it is cumulative."""
    words = " ".join(re.sub(r"[\d,;|&]", " ", words).split())
    heading = "probability" if role(words) == "share" else "histogram"
    if role(words) == "cumulative":
        titles = [*titles, words]
    lines = ["\t".join(re.sub(r"\s", "'", number) for number in row) for row in rows]
    return "\n".join([*titles, f"level\t{heading}", *lines, *totals])
