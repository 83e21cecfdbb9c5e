"""Remove numbers that only restate another, as in "1/3 = 0,33" or "790 (19%)"."""

import re
from fractions import Fraction

from histlab.io.names import excerpt
from histlab.io.typed.grid import is_numbering
from histlab.maths.errors import InputError

_WHOLE = r"\d{1,12}+"
_DECIMAL = rf"{_WHOLE}(?:[.,]{_WHOLE})?+(?: ?%)?+"
_EQUALITY = re.compile(
    rf"(?<![\w./])({_WHOLE}/{_WHOLE}|[01])"
    rf"(?: ?[=≈≅≃] ?({_DECIMAL})(?![\d/])| ?\(({_DECIMAL})\))"
)
_COUNT = rf"(?<![\d./_a-zA-Z])(?<!\d,)({_WHOLE})"
_IN_BRACKETS = re.compile(rf"{_COUNT}(?: [^\W\d]{{1,12}})? ?\((?:[a-z] ?= ?)?({_DECIMAL})\)")
_VALUE_IN_BRACKETS = re.compile(rf"{_COUNT} ?\(({_WHOLE}/{_WHOLE}|{_DECIMAL})\)")
_MOST_RESTATED = 4096


def without_restated(text: str, notes: list[str]) -> str:
    """Remove each number that only restates the one before it, if every such pair agrees.

    >>> without_restated("0 = 0,00; 1/3 = 0,33", []), without_restated("1 (25%) 3 (75%)", [])
    ('0; 1/3', '1 3')
    """
    if "/" in text and _are_equal(equalities := list(_EQUALITY.finditer(text))):
        shown = next(found for found in equalities if "/" in found[1])
        notes.append(f"“{excerpt(shown[0])}” and its like were read as one number, the fraction.")
        text = _EQUALITY.sub(r"\1", text)
    if _are_shares(pairs := list(_IN_BRACKETS.finditer(text))):
        notes.append(f"The counts were read, not their shares, as in “{excerpt(pairs[0][0])}”.")
        text = _IN_BRACKETS.sub(r"\1", text)
    pairs = list(_VALUE_IN_BRACKETS.finditer(text))
    if is_numbering([found[1] for found in pairs]):  # As in "0 (5) 1 (9)"
        notes.append(f"“{excerpt(pairs[0][0])}” was read as a level and its value.")
        return _VALUE_IN_BRACKETS.sub(r"\1: \2", text)
    if len(pairs) > 2:
        raise InputError(
            f"“{excerpt(pairs[0][0])}” could be a level and its value, or a count and a share that "
            "does not agree with it. Write it as level: value, or remove what is in brackets."
        )
    return text


def rounds_to(exact: Fraction, written: str, value: Fraction) -> bool:
    """Return whether `value`, as written, is `exact` to within one unit in its last place.

    >>> [rounds_to(Fraction(2, 3), shown, Fraction(shown)) for shown in ("0.66", "0.7", "0.6", "1")]
    [True, True, True, False]
    """
    decimals = re.search(r"[.,](\d++)", written)
    places = (len(decimals[1]) if decimals else 0) + 2 * ("%" in written)
    if places == 0:  # A fraction or a whole number, of which only 0 is usual after rounding.
        return exact == value or (value == 0 and exact < Fraction(1, 100))
    return abs(exact - value) < Fraction(1, 10**places)


def _agrees(exact: Fraction, written: str) -> bool:
    value = Fraction(written.rstrip(" %").replace(",", "."))
    return rounds_to(exact, written, value / 100 if "%" in written else value)


def _are_equal(equalities: list[re.Match[str]]) -> bool:
    if len(equalities) > _MOST_RESTATED or not any("/" in found[1] for found in equalities):
        return False
    try:
        return all(_agrees(Fraction(found[1]), found[2] or found[3]) for found in equalities)
    except ZeroDivisionError:
        return False


def _are_shares(pairs: list[re.Match[str]]) -> bool:
    total = sum(int(found[1]) for found in pairs)
    if not 2 <= len(pairs) <= _MOST_RESTATED or total == 0:
        return False
    return all(_agrees(Fraction(int(found[1]), total), found[2]) for found in pairs)
