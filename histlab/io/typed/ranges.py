"""Read equal ranges of grey, such as 0-63 and 64-127, as the levels 0, 1 and so on."""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from histlab.io.names import excerpt
from histlab.maths.errors import InputError

_END = r"(\d{1,5}+(?:\.\d{1,4}+)?+)"
_WITH_COMMA = r"([01](?:,\d{1,4}+)?+)"
_START = r"(?<![\d./_-])"
_STOP = r"(?![\d/]|-\d)"
# Each way to write a range. (0, 5) is a level and its count, and not one of them. In the last,
# a short word of any language stands for "to".
_FORMS = [
    re.compile(rf"(?<![\d,.]){_WITH_COMMA} ?- ?{_WITH_COMMA}(?![\d,.])"),
    re.compile(rf"(?!\(\d++, ?\d++\))[\[(] ?{_END} ?(?:[,;-]|\.\.) ?{_END} ?[\])\[]"),
    re.compile(rf"{_START}{_END} ?(?:-{{1,2}}|\.{{2,3}}|[…~÷]) ?{_END}{_STOP}"),
    re.compile(rf"{_START}{_END} ?(?:<=?|≤) ?[a-z] ?(?:<=?|≤) ?{_END}{_STOP}"),
    re.compile(rf"{_START}{_END}(?: [^\W\d_]{{1,4}} |[到至]|から){_END}{_STOP}"),
]
_NUMBER = re.compile(r"[01],\d++(?=-|\s)|\d++(?:\.\d++)?")
_MOST_RANGES = 4096


@dataclass(frozen=True)
class _Range:
    low: Fraction
    high: Fraction
    written: re.Match[str]

    @classmethod
    def of(cls, written: re.Match[str]) -> "_Range":
        low, high = (Fraction(end.replace(",", ".")) for end in written.groups())
        return cls(low, high, written)

    def __str__(self) -> str:
        return f"“{excerpt(self.written[0])}”"

    @property
    def width(self) -> Fraction:
        return self.high - self.low


def number_ranges(text: str, notes: list[str]) -> tuple[str, int]:
    """Return the text with each range replaced by its level, and how many ranges there are.

    >>> number_ranges("0-127: 5, 128-255: 9", [])
    ('0: 5, 1: 9', 2)
    """
    for form in _FORMS:
        written = list(form.finditer(text))
        if not 2 <= len(written) <= _MOST_RANGES:
            continue
        ranges = [_Range.of(found) for found in written]
        chain = max(_longest_chain(ranges), _longest_chain(ranges[::-1]), key=len)
        if len(chain) < 2:
            continue
        # With no values beside them, 0 - 5 and 6 - 9 are levels with their counts.
        others = len(_NUMBER.findall(text)) - 2 * len(ranges)
        if others < max(len(chain), len(ranges) - 1):
            if "-" in chain[0].written[0] and len({span.width for span in chain}) == 1:
                raise InputError(
                    f"{chain[0]} and {chain[1]} could be ranges that lack a value, or levels with "
                    "their values. Give each range a value, or write level: value."
                )
            continue
        # "Part 1 of 2" and "slide 3 of 40" only happen to follow on.
        if len(chain) == 2 and chain[0].low != 0 and chain[0].width != chain[1].width:
            continue
        _check(chain, ranges)
        notes.append(
            f"The {len(chain):,} equal ranges, {chain[0]} to {chain[-1]}, "
            f"were read as the levels 0 to {len(chain) - 1:,}."
        )
        return _numbered(text, chain), len(chain)
    return text, 0


def _longest_chain(ranges: list[_Range]) -> list[_Range]:
    """Return the longest run of ranges that each start where the last one ended."""
    chains: list[list[_Range]] = [[]]
    for span in ranges:
        last = chains[-1]
        if span.width <= 0:
            chains.append([])
        elif last and 0 <= span.low - last[-1].high <= 1 and span.low - last[-1].low != 1:
            last.append(span)
        else:
            chains.append([span])
    return max(chains, key=len)


def _check(chain: list[_Range], ranges: list[_Range]) -> None:
    first, last = chain[0], chain[-1]
    for span in ranges:
        is_outside = span.high <= first.low or span.low >= last.high
        if is_outside and span.width == first.width:
            raise InputError(
                f"The range {span} does not follow on from the others. "
                "Give every range in order, with 0 for one that is empty."
            )
    step = chain[1].low - first.low
    unequal = [a for a, b in pairwise(chain) if b.low - a.low != step or a.width != first.width]
    # Ranges that share their ends, such as 0-64 and 64-128, may stop at 255.
    stops_short = first.width == step > 2 and last.width == step - 1
    if last.width != first.width and not stops_short:
        unequal.append(last)
    if unequal:
        other = chain[1] if unequal[0] is first else unequal[0]
        raise InputError(
            f"The ranges {first} and {other} are not equally wide, so they cannot stand for "
            "levels. Give equal ranges, or a count for each level."
        )
    if first.low not in (0, 1):
        raise InputError(
            f"The ranges start with {first}, so their levels are not clear. "
            "Give every range from 0, with 0 for one that is empty."
        )


def _numbered(text: str, chain: list[_Range]) -> str:
    pieces, done = [], 0
    for level, span in sorted(enumerate(chain), key=lambda item: item[1].written.start()):
        pieces += [text[done : span.written.start()], str(level)]
        done = span.written.end()
    return "".join([*pieces, text[done:]])
