"""How each convention is named and written for the reader."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wording:
    """In the templates `<L>` and `<top>` stand for L and L − 1, and `<x>` for the scaled value."""

    label: str
    header: str
    scale: str
    finish: str
    verb: str
    why: str
    met: str

    def scaled(self, count: str) -> str:
        """In symbols, where `count` is the letter for the number of output levels."""
        return filled(self.scale, L=count, top=f"({count}-1)", c="c_k", p="p_k", first=r"c_{\min}")

    def formula(self, count: str) -> str:
        return filled(self.finish, x=self.scaled(count))


_ROUND = r"\operatorname{round}\left(<x>\right)"
_CEIL = r"\max\left(0, \left\lceil <x> \right\rceil - 1\right)"
_HALF_UP = "Levels are whole numbers, so take the nearest. A half goes up: 2.5 becomes 3."
_SLOT = "Cut the range into equal slots, and take the one that this value falls in, from 0."

RULE_WORDING = {
    "round": Wording(
        "Round (textbook)",
        "<top>·c_k",
        r"<top> \cdot <c>",
        _ROUND,
        "Round",
        _HALF_UP,
        "Gonzalez and Woods",
    ),
    "floor": Wording(
        "Truncate (round down)",
        "<top>·c_k",
        r"<top> \cdot <c>",
        r"\left\lfloor <x> \right\rfloor",
        "Truncate",
        "Levels are whole numbers, so drop the fraction: 2.9 becomes 2.",
        "code that casts to an integer",
    ),
    "cdf_min": Wording(
        "Subtract the first CDF value",
        "<top>·(c_k − c_{min})/(1 − c_{min})",
        r"<top> \cdot \frac{<c> - <first>}{1 - <first>}",
        rf"\max\left(0, {_ROUND}\right)",
        "Round",
        _HALF_UP,
        "Wikipedia and OpenCV",
    ),
    "ceil": Wording(
        "Round up, less one",
        "<L>·c_k",
        r"<L> \cdot <c>",
        _CEIL,
        "Round up, less one",
        _SLOT,
        "some course keys",
    ),
    "midpoint": Wording(
        "Middle of each bar",
        "<L>·(c_k − p_k/2)",
        r"<L> \cdot \left(<c> - \frac{<p>}{2}\right)",
        _CEIL,
        "Round up, less one",
        _SLOT,
        "after the rule that MATLAB documents; not checked against MATLAB",
    ),
}

INVERSE_LABELS = {
    "nearest": "The nearest G (textbook)",
    "ceiling": "The first G at or above s",
    "floor": "The last G at or below s",
}

BORDER_LABELS = {
    "shrink": "Nothing: the window shrinks",
    "zero": "Zeros",
    "replicate": "The edge, repeated",
    "reflect": "A mirror image",
}


def filled(template: str, **values: object) -> str:
    """Put values into a template.

    >>> filled("<top>·c_k", top=7)
    '7·c_k'
    """
    for name, value in values.items():
        template = template.replace(f"<{name}>", str(value))
    return template
