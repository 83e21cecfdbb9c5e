"""Read equal ranges of grey, such as 0-63 and 64-127, as the levels 0, 1 and so on."""

import re
from fractions import Fraction
from typing import NamedTuple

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


class _Range(NamedTuple):
    low: Fraction
    width: Fraction
    written: re.Match[str]

    def __str__(self) -> str:
        return f"“{excerpt(self.written[0])}”"


def number_ranges(text: str, notes: list[str]) -> tuple[str, int]:
    """Return the text with each range replaced by its level, and how many ranges there are.

    >>> number_ranges("0-127: 5, 128-255: 9", [])
    ('0: 5, 1: 9', 2)
    """
    for form in _FORMS:
        written = list(form.finditer(text))
        ranges = [_range(found) for found in written if len(written) <= _MOST_RANGES]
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
        if fault := _fault_in(chain, ranges):
            raise InputError(f"{fault}. Give equal ranges from 0, with 0 for one that is empty.")
        notes.append(
            f"The {len(chain):,} equal ranges, {chain[0]} to {chain[-1]}, "
            f"were read as the levels 0 to {len(chain) - 1:,}."
        )
        levels = {span.written.start(): str(level) for level, span in enumerate(chain)}
        return form.sub(lambda it: levels.get(it.start(), it[0]), text), len(chain)  # noqa: B023
    return text, 0


def _range(written: re.Match[str]) -> _Range:
    low, high = (Fraction(end.replace(",", ".")) for end in written.groups())
    return _Range(low, high - low, written)


def _longest_chain(ranges: list[_Range]) -> list[_Range]:
    """Return the longest run of ranges that each start where the last one ended."""
    chains: list[list[_Range]] = [[]]
    for span in ranges:
        last = chains[-1]
        if span.width <= 0:
            chains.append([])
        elif last and (step := span.low - last[-1].low) != 1 and 0 <= step - last[-1].width <= 1:
            last.append(span)
        else:
            chains.append([span])
    return max(chains, key=len)


def _fault_in(chain: list[_Range], ranges: list[_Range]) -> str:
    """Return why the chain cannot stand for levels, or nothing if it can."""
    first, last, step = chain[0], chain[-1], chain[1].low - chain[0].low
    for span in ranges:
        is_inside = first.low - span.width < span.low < last.low + last.width
        if span.width == first.width and not is_inside:
            return f"The range {span} does not follow on from the others"
    for k, span in enumerate(chain):
        # Ranges that share their ends, such as 0-64 and 64-128, may stop at 255.
        stops_short = span is last and span.width + 1 == first.width == step > 2
        if span.low != first.low + k * step or (span.width != first.width and not stops_short):
            return f"The ranges {first} and {span} are not equally wide"
    return "" if first.low in (0, 1) else f"The ranges start with {first}"
