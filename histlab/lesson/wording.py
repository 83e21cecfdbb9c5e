"""How each rule, inverse and border is named and written for the reader."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Scaling:
    """A rule's first half: as a table's header, in LaTeX, and in a sentence.

    `<L>` and `<top>` stand for L and L − 1; `<c>`, `<p>` and `<first>` for c_k, p_k and c_min.
    `<w>` stands for w_k, the part of p_k that MATLAB's rule subtracts.
    """

    header: str
    latex: str
    plain: str


@dataclass(frozen=True)
class Rounding:
    """How the scaled value `<x>` is made whole. `outcome` comes before the level, in a sentence."""

    verb: str
    latex: str
    outcome: str
    why: str


@dataclass(frozen=True)
class RuleWording:
    """A rule's names. `short` fits a header, and `clause` says what the rule does."""

    label: str
    short: str
    clause: str
    scaling: Scaling
    finish: Rounding
    used_by: str

    def scaled(self, count: str) -> str:
        """Return the scaling in symbols. `count` is the letter for the number of levels."""
        symbols = {"c": "c_k", "p": "p_k", "first": r"c_{\min}", "w": "w_k"}
        return filled(self.scaling.latex, L=count, top=f"({count} - 1)", **symbols)

    def formula(self, count: str) -> str:
        return filled(self.finish.latex, x=self.scaled(count))

    @property
    def whole_g(self) -> str:
        """Return the header of G once the rule has made it whole."""
        return {"Round": "rounded G", "Truncate": "truncated G"}.get(self.finish.verb, "whole G")


_BY_TOP = Scaling("<top>·c_k", r"<top> \cdot <c>", "<top> × <c>")
_BY_L = Scaling("<L>·c_k", r"<L> \cdot <c>", "<L> × <c>")
_FROM_MINIMUM = Scaling(
    "<top>·(c_k − c_{min})/(1 − c_{min})",
    r"<top> \cdot \frac{<c> - <first>}{1 - <first>}",
    "<top> × (<c> − <first>)/(1 − <first>)",
)
_FROM_MIDDLE = Scaling(
    "<L>·(c_k − p_k/2)", r"<L> \cdot \left(<c> - \frac{<p>}{2}\right)", "<L> × (<c> − ½ × <p>)"
)
_AS_MATLAB = Scaling(
    "<L>·(c_k − w_k·p_k)", r"<L> \cdot \left(<c> - <w> \cdot <p>\right)", "<L> × (<c> − <w> × <p>)"
)
MATLAB_WEIGHT = "$w_k$ is ½, but 0 at the levels 0 and $L - 1$"

ROUND = r"\operatorname{round}\left(<x>\right)"
FLOOR = r"\left\lfloor <x> \right\rfloor"
_NEAREST = "Levels are whole numbers, so take the nearest. At .5, round up: 2.5 becomes 3."
_CUT = "Levels are whole numbers, so drop the fraction: 2.9 becomes 2."
_SLOT = Rounding(
    "Round up and subtract 1",
    r"\max\left(0, \left\lceil <x> \right\rceil - 1\right)",
    "which, rounded up, minus 1, gives",
    "Rounding up counts the levels from 1, so subtract 1.",
)

RULE_WORDING = {
    "round": RuleWording(
        "Round (textbook)",
        "round",
        "(L − 1) × CDF is rounded to the nearest level",
        _BY_TOP,
        Rounding("Round", r"\operatorname{round}(<x>)", "which rounds to", _NEAREST),
        "Gonzalez and Woods",
    ),
    "floor": RuleWording(
        "Truncate (round down)",
        "truncate",
        "(L − 1) × CDF is rounded down",
        _BY_TOP,
        Rounding("Truncate", FLOOR, "which rounds down to", _CUT),
        "code that casts to an integer",
    ),
    "cdf_min": RuleWording(
        "Subtract CDF min, round",
        "subtract CDF min",
        "the CDF's first non-zero value is subtracted before scaling, as in OpenCV",
        _FROM_MINIMUM,
        Rounding("Round", rf"\max\left(0, {ROUND}\right)", "which gives", _NEAREST),
        "Wikipedia and OpenCV",
    ),
    "cdf_min_floor": RuleWording(
        "Subtract CDF min, truncate",
        "subtract CDF min, truncate",
        "the CDF's first non-zero value is subtracted before scaling, and the result rounded down",
        _FROM_MINIMUM,
        Rounding("Truncate", rf"\max\left(0, {FLOOR}\right)", "which, rounded down, gives", _CUT),
        "code that casts to an integer, and VXL",
    ),
    "round_minus_one": RuleWording(
        "round(L·CDF) − 1",
        "round(L·CDF) − 1",
        "L × CDF is rounded, and 1 is subtracted",
        _BY_L,
        Rounding(
            "Round and subtract 1",
            rf"\max\left(0, {ROUND} - 1\right)",
            "which, rounded, minus 1, gives",
            "Take the nearest whole number, with a half going up. That counts the levels from 1, "
            "so subtract 1.",
        ),
        "Vietnamese courses",
    ),
    "ceil": RuleWording(
        "ceil(L·CDF) − 1",
        "ceil(L·CDF) − 1",
        "L × CDF is rounded up, and 1 is subtracted",
        _BY_L,
        _SLOT,
        "some courses",
    ),
    "midpoint": RuleWording(
        "Midpoint: CDF − p/2",
        "midpoint",
        "each level goes to the middle of its step in the CDF",
        _FROM_MIDDLE,
        _SLOT,
        "based on the rule that MATLAB documents",
    ),
    "matlab": RuleWording(
        "MATLAB's histeq",
        "MATLAB",
        "each level but 0 and L − 1 goes to the middle of its step in the CDF, as in MATLAB's "
        "histeq",
        _AS_MATLAB,
        replace(_SLOT, why=f"{_SLOT.why} Here {MATLAB_WEIGHT}."),
        f"MATLAB's `histeq(I)`, with 64 output levels. Here {MATLAB_WEIGHT}",
    ),
}


@dataclass(frozen=True)
class InverseWording:
    """An inverse's names. `clause` says what it does, and `task` tells a student to."""

    label: str
    short: str
    clause: str
    task: str


INVERSE_WORDING = {
    "nearest": InverseWording(
        "The nearest G (textbook)",
        "nearest G",
        "G⁻¹ takes the first z with G(z) closest to s",
        "Each $s$ goes to the $z$ whose $G$ is closest; on a tie, the smallest.",
    ),
    "nearest_up": InverseWording(
        "The nearest G, higher on a tie",
        "higher G on a tie",
        "G⁻¹ takes the G closest to s, and the higher one on a tie",
        "Each $s$ goes to the closest $G$, the higher on a tie, and to the first $z$ that has it.",
    ),
    "ceiling": InverseWording(
        "The first G ≥ s",
        "first G ≥ s",
        "G⁻¹ takes the smallest z with G(z) ≥ s",
        r"Each $s$ goes to the smallest $z$ with $G(z) \ge s$.",
    ),
    "floor": InverseWording(
        "The last G ≤ s",
        "last G ≤ s",
        "G⁻¹ takes the z with the largest G(z) ≤ s",
        r"Each $s$ goes to the first $z$ with the largest $G(z) \le s$, or to 0 if there is none.",
    ),
    "single": InverseWording(
        "Single mapping law (SML)",
        "single law",
        "the single mapping law (SML) sends each r to the wanted z with the closest CDF",
        "Use the single mapping law: each $r$ goes to the $z$ whose CDF is closest to its own, "
        "among those whose $p_z$ is not 0; on a tie, the smallest.",
    ),
    "group": InverseWording(
        "Group mapping law (GML)",
        "group law",
        "the group mapping law (GML) gives each wanted z the levels up to the one with the "
        "closest CDF",
        "Use the group mapping law: each $z$ whose $p_z$ is not 0 takes the levels still free up "
        "to $I(z)$, the first $r$ with the closest CDF. The last such $z$ takes any left over.",
    ),
}

BORDER_LABELS = {
    "shrink": "None: the window shrinks",
    "zero": "Zeros",
    "replicate": "Replicate the edge",
    "reflect": "Mirror, edge not repeated",
    "symmetric": "Mirror, edge repeated",
    "keep": "Keep the edge pixels",
}
BORDER_CLAUSES = {
    "shrink": "only pixels inside the picture count",
    "reflect": "the picture is mirrored at its edges",
    "replicate": "the edge pixels are repeated outwards",
    "zero": "the picture is padded with zeros",
    "symmetric": "the picture is mirrored with its edge pixels repeated",
    "keep": "pixels too near the edge are left as they were",
}


def point_rounding(truncate: bool) -> Rounding:
    """Return how a point transform or a stretch is made whole."""
    return RULE_WORDING["floor" if truncate else "round"].finish


def filled(template: str, **values: object) -> str:
    """Replace each `<name>` in a template by its value.

    >>> filled("<top>·c_k", top=7)
    '7·c_k'
    """
    for name, value in values.items():
        template = template.replace(f"<{name}>", str(value))
    return template
