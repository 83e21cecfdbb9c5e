"""Numbers and prose as the reader sees them.

Prose is a small part of Markdown: **bold**, `code`, $LaTeX$ and line breaks. Text that a user
supplied goes through an escape for the format it lands in, and so never becomes markup.
"""

import html
import math
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

_SPANS = re.compile(r"(\$[^$]+\$|`[^`]+`)")
_TOKENS = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_NUMBER = re.compile(r"(?<![\w.^#\\])\d+(?:\.\d+)?(?![\w.])")
_MARK = "98765"
_MARKS = re.compile(_MARK + r"\d{4}")
_LATEX_ESCAPES = {
    **{char: "\\" + char for char in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def decimal(value: Fraction | int, places: int = 2, *, to_round: bool = False) -> str:
    """Return the value to so many places, rounded half up.

    A value that the reader is about `to_round` gets more places where it would otherwise look
    like a whole number or a half without being one.

    >>> decimal(Fraction(5, 8)), decimal(Fraction(44996, 10000), to_round=True)
    ('0.63', '4.4996')
    """
    # In integers, since a table has hundreds of these.
    top, bottom = abs(int(value.numerator)), int(value.denominator)
    while True:
        digits = (2 * top * 10**places + bottom) // (2 * bottom)
        looks_whole_or_half = 2 * digits % 10**places == 0
        is_exact = top * 10**places % bottom == 0
        if not to_round or not looks_whole_or_half or is_exact:
            break
        places += 1
    whole, part = divmod(digits, 10**places)
    sign = "-" if value < 0 and digits else ""
    return f"{sign}{whole}.{part:0{places}}" if places else f"{sign}{whole}"


def sigma(variance: Fraction, places: int = 2) -> str:
    """Return the square root, rounded half up.

    >>> sigma(Fraction(35, 4))
    '2.96'
    """
    # Twice the root, rounded down, decides the rounding with no floats.
    doubled = math.isqrt(math.floor(4 * variance * 100**places))
    return decimal(Fraction((doubled + 1) // 2, 10**places), places)


def superscript(power: int) -> str:
    return str(power).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


@lru_cache(1024)
def to_mathml(latex: str, *, block: bool = False) -> str:
    """Return the formula as MathML, which browsers draw with no script.

    Converting is slow, and an offline lesson has each formula hundreds of times with other numbers.
    So it converts the formula with marks in place of its numbers, and then puts the numbers back.
    """
    numbers: dict[str, str] = {}

    def marked(number: re.Match[str]) -> str:
        numbers[mark := f"{_MARK}{len(numbers):04}"] = number[0]
        return mark

    mathml = _converted(_NUMBER.sub(marked, latex), block)
    if sorted(_MARKS.findall(mathml)) != list(numbers):  # One was not read as a single number.
        return _converted(latex, block)
    return _MARKS.sub(lambda mark: numbers[mark[0]], mathml)


@lru_cache(1024)
def _converted(latex: str, block: bool) -> str:
    from latex2mathml.converter import convert  # Only reports and worksheets need it.

    return convert(latex, display="block" if block else "inline")


def unbreakable_runs(latex: str) -> list[str]:
    r"""Split a formula where a line may end, since browsers do not wrap MathML.

    >>> unbreakable_runs(r"s = \left(a = b\right) \approx x_{k=1}, \quad y")
    ['s ', '= \\left(a = b\\right) ', '\\approx x_{k=1}, \\quad', ' y']
    """
    runs, depth = [""], 0
    for token in _TOKENS.findall(latex):
        if depth == 0 and token in ("=", r"\approx", r"\text") and runs[-1].strip():
            runs.append("")
        runs[-1] += token
        depth += (token in ("{", r"\left", r"\begin")) - (token in ("}", r"\right", r"\end"))
        if depth == 0 and token == r"\quad":
            runs.append("")
    return [run for run in runs if run.strip()]


def to_html(prose: str, maths: Callable[[str], str] = to_mathml) -> str:
    """Return our own prose as HTML, with each formula as `maths` writes it.

    >>> to_html("**Note:** `a < b`")
    '<b>Note:</b> <code>a &lt; b</code>'
    """

    def plain(text: str) -> str:
        # Bold may reach across a formula, so its ends are only marked until all is joined.
        return html.escape(text, quote=False).replace("**", "\0").replace("  \n", "<br>")

    def span(text: str) -> str:
        inside = text[1:-1]
        return maths(inside) if text.startswith("$") else f"<code>{html.escape(inside)}</code>"

    # The split gives plain text and spans by turns.
    parts = _SPANS.split(prose)
    parts[::2] = [plain(text) for text in parts[::2]]
    parts[1::2] = [span(text) for text in parts[1::2]]
    return re.sub("\0([^\0]*)\0", r"<b>\1</b>", "".join(parts))


def escape_latex(text: str) -> str:
    return "".join(_LATEX_ESCAPES.get(char, char) for char in text)


def as_typed(value: Fraction) -> str:
    """Return a student's number, without the zeros that they did not type.

    >>> as_typed(Fraction(10)), as_typed(Fraction(1, 4)), as_typed(Fraction(1, 3))
    ('10', '0.25', '0.3333')
    """
    return decimal(value, 4).rstrip("0").rstrip(".")
