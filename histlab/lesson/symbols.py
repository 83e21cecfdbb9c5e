"""What each symbol and abbreviation means, so that a lesson can say so where it first appears."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from histlab.lesson.blocks import Chart, Lesson, Text
from histlab.lesson.slides import flattened

# A lesson's own `symbols` add to these, or give one another meaning.
SYMBOLS = {
    "L": "the number of levels",
    "MN": "all pixels: the picture's height $M$ × its width $N$",
    "r": "an old level",
    "s": "a new level",
    "z": "a matched level",
    "r_k": "level number $k$",
    "s_k": "the new level",
    "z_q": "a level of the target",
    "n_k": "the number of pixels at one level",
    "n": "the number of output levels",
    "p_r": "the share of pixels at a level",
    "p_s": "the share of pixels at a new level",
    "p_z": "the target's share at a level",
    "p_k": "the share of pixels at $r_k$",
    "c_k": "the running share",
    "c_z": "the target's running share",
    r"c_{\min}": "the first running share above 0",
    "w_k": "½, but 0 at the first and last level",
    "j_k": "the output level's number, from 0",
    "a": "the lowest output level",
    "b": "the highest output level",
    "T": "the curve from old to new levels",
    "G": "the curve that would equalize the target",
    "G^{-1}": "the curve $G$ read backwards",
    "I": "the last old level that a target level takes",
    "f": "the target's height, by its formula",
    r"\mu": "where the target's peak is, or its scale",
    r"\sigma": "the standard deviation, or spread",
    r"\sum": "“add up”",
    r"\int": "the area under the curve",
    r"\lfloor": "“round down”",
    r"\lceil": "“round up”",
    r"\bmod": "the remainder of a division",
    "PDF": "probability density function, the list of all shares",
    "CDF": "cumulative distribution function",
}
_WRITTEN = {r"\lfloor": r"\lfloor\ \rfloor", r"\lceil": r"\lceil\ \rceil"}

_WORDS = re.compile(r"\\(?:text|operatorname|begin|end)\{[^{}]*\}")
# The counter of a sum needs no words, and nor does the d of an integral.
_COUNTERS = re.compile(r"(?<=\\sum)_(?:\{[^{}]*\}|\w)(?:\^\{[^{}]*\})?|(?<![A-Za-z\\])d(?=[a-z])")
_SYMBOL = re.compile(r"(MN|G\^\{-1\}|\\[A-Za-z]+|[A-Za-z])(_\{[^{}]*\}|_\w)?")
_NAMED = (r"\mu", r"\sigma", r"\gamma", r"\sum", r"\int", r"\lfloor", r"\lceil", r"\bmod")
_ABBREVIATION = re.compile(r"\b[A-Z]{3,}\b")


def with_symbols(lesson: Lesson) -> Lesson:
    """Return the lesson, in which each step lists the symbols that no earlier step has used.

    A lesson with no steps lists those of its charts, under them.
    """
    meanings, seen = SYMBOLS | dict(lesson.symbols), set[str]()

    def explained(latex: str, prose: str) -> str:
        found = dict.fromkeys([*symbols_in(latex, meanings), *_ABBREVIATION.findall(prose)])
        new = [symbol for symbol in found if meanings.get(symbol) and symbol not in seen]
        seen.update(new)
        return " ".join(f"{_written(symbol)} means {meanings[symbol]}." for symbol in new)

    if not lesson.steps:
        charts = [block for block in flattened(lesson.result) if isinstance(block, Chart)]
        titles = " ".join(plot.title for chart in charts for plot in chart.plots)
        words = explained("T" if re.search(r"\bT\b", titles) else "", titles)
        return replace(lesson, after=[Text(words, "caption"), *lesson.after]) if words else lesson
    steps = [
        replace(step, symbols=explained(step.formula or step.worked, f"{step.title} {step.why}"))
        for step in lesson.steps
    ]
    return replace(lesson, steps=steps)


def symbols_in(latex: str, meanings: Mapping[str, str]) -> Iterator[str]:
    r"""Yield each symbol of a formula, by the name that it has in `meanings` if it is there.

    >>> list(symbols_in(r"c_{k-1} + p_r(r_3) \cdot x", SYMBOLS))
    ['c_k', 'p_r', 'r_k', 'x']
    """
    for letter, subscript in _SYMBOL.findall(_COUNTERS.sub("", _WORDS.sub(" ", latex))):
        if not letter.startswith("\\") or letter in _NAMED:
            rows = [f"{letter}_k", f"{letter}_q"] if subscript else []
            yield next((it for it in (letter + subscript, *rows) if it in meanings), letter)


def _written(symbol: str) -> str:
    return symbol if _ABBREVIATION.fullmatch(symbol) else f"${_WRITTEN.get(symbol, symbol)}$"
