"""The grammar of a typed formula. Text becomes a tree of numbers, names and + − × ÷ ^ only."""

import re
from dataclasses import dataclass
from fractions import Fraction

from histlab.maths.errors import InputError

MAX_LENGTH = 300
MAX_DEPTH = 12
MAX_PIECES = 6

# A number, "x" for the variable, "L", or (operator, left, right).
Tree = Fraction | str | tuple[str, "Tree", "Tree"]

_LETTERS = "rzxswt"
_WORDS = {
    **dict.fromkeys(("for", "if", "when", "where", "on"), "for"),
    **dict.fromkeys(("otherwise", "else", "elsewhere"), "otherwise"),
    **{word: word for word in ("and", "in")},
}
_SIGNS = str.maketrans(
    {"\n": ";", "≤": "<", "≥": ">", "⩽": "<", "⩾": ">", "÷": "/", "∈": " in "}
    | dict.fromkeys("−–", "-")
    | dict.fromkeys("×·⋅", "*")
    | dict.fromkeys("[{", "(")
    | dict.fromkeys("]}", ")")
)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_NAME_IN_FRONT = re.compile(r"\s*[pPf](?:_?\(?[rzxs]\)?)?\s*(?:\(\s*[a-z]\s*\)\s*)?=")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?|[A-Za-z]+|[<>]=?|\S")
_EXAMPLE = "Write pieces like this: 4r for 0 <= r < 1/2; 4 - 4r otherwise."


@dataclass(frozen=True)
class Clause:
    """Holds a formula and the ends of the range where it applies."""

    body: Tree
    low: Tree | None = None
    high: Tree | None = None


def parse(text: str) -> list[Clause]:
    """Parse a formula into its pieces. 2r binds like 2*r, so 1/2r is (1/2)·r."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"The formula is too long. Keep it to {MAX_LENGTH} characters.")
    return _Parser(_tokens(text)).clauses()


def _tokens(text: str) -> list[str]:
    text = text.translate(_SIGNS).replace("**", "^").lstrip("; \t\r")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: f"^({raised[0].translate(_RAISED)})", text)
    if name := _NAME_IN_FRONT.match(text):
        text = text[name.end() :]
    tokens: list[str] = []
    letters: set[str] = set()
    for token in _TOKEN.findall(text):
        word = token.lower()
        if word in _WORDS:
            tokens.append(_WORDS[word])
        elif token.isascii() and token.isalpha():
            if set(word) - {*_LETTERS, "l"} or len(word) > 2:
                raise InputError(
                    f"“{token}” is not known here. A formula is a polynomial: it may hold "
                    "numbers, one variable such as r, the letter L, brackets and + - * / ^."
                )
            letters |= set(word) - {"l"}
            tokens += ["L" if letter == "l" else "x" for letter in word]
        elif _is_number(token) or token[0] in "+-*/^(),;<>":
            # Whether an end itself is included makes no difference to an area.
            tokens.append(token.rstrip("="))
        else:
            shown = f"“{token}”" if token.isprintable() else "An invisible character"
            raise InputError(f"{shown} cannot be used in a formula. Take it out.")
    if len(letters) > 1:
        raise InputError(f"The formula uses {' and '.join(sorted(letters))}. Use one variable.")
    return tokens


def _is_number(token: str) -> bool:
    return re.match(r"\.?[0-9]", token) is not None


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        # Last token first, so that the next is popped off the end. "" marks the end of the text.
        self.rest = ["", *reversed(tokens)]
        self.depth = 0

    @property
    def next(self) -> str:
        return self.rest[-1]

    def take(self, *wanted: str) -> str | None:
        return self.rest.pop() if self.next in wanted else None

    def clauses(self) -> list[Clause]:
        clauses: list[Clause] = []
        while self.next:
            if self.take(";"):
                continue
            if clauses and clauses[-1].low is None and clauses[-1].high is None:
                raise InputError(f"Every piece but the last needs a range. {_EXAMPLE}")
            clauses.append(self.clause())
            if self.next and not self.take(";", ","):
                raise self.unexpected()
        if not clauses:
            raise InputError("Type a formula, such as 2r/(L-1)^2.")
        if len(clauses) > MAX_PIECES:
            raise InputError(f"Use at most {MAX_PIECES} pieces.")
        return clauses

    def clause(self) -> Clause:
        body = self.sum()
        comma = self.take(",")
        if self.take("otherwise") or not (self.take("for") or comma):
            return Clause(body)
        ends = self.range()
        if self.take("and"):
            ends += self.range()
        has_an_end_twice = len(dict(ends)) < len(ends)
        if not ends or has_an_end_twice:
            raise InputError(f"That range cannot be read. {_EXAMPLE}")
        return Clause(body, **dict(ends))

    def range(self) -> list[tuple[str, Tree]]:
        """Return the ends that `a < r < b`, `r >= a` or `r in [a, b]` sets."""
        if self.rest[-2:] == ["in", "x"]:
            del self.rest[-2:]
            return self.interval()
        ends: list[tuple[str, Tree]] = []
        left = self.sum()
        while sign := self.take("<", ">"):
            right = self.sum()
            small, large = (left, right) if sign == "<" else (right, left)
            if small == "x" and large != "x":
                ends.append(("high", large))
            elif large == "x" and small != "x":
                ends.append(("low", small))
            else:
                return []
            left = right
        return ends

    def interval(self) -> list[tuple[str, Tree]]:
        """Return the ends of `(a, b)`, or none if it is not written so."""
        if not self.take("("):
            return []
        low = self.sum()
        if not self.take(","):
            return []
        high = self.sum()
        return [("low", low), ("high", high)] if self.take(")") else []

    def sum(self) -> Tree:
        tree = self.product()
        while sign := self.take("+", "-"):
            tree = (sign, tree, self.product())
        return tree

    def product(self) -> Tree:
        tree = self.signed()
        while (sign := self.take("*", "/")) or self.next in ("x", "L", "("):
            tree = (sign or "*", tree, self.signed())
        return tree

    def signed(self) -> Tree:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError("The formula is nested too deeply. Use fewer brackets.")
        if sign := self.take("+", "-"):
            tree: Tree = (sign, Fraction(0), self.signed())
        else:
            tree = self.atom()
            if self.take("^"):
                tree = ("^", tree, self.signed())
        self.depth -= 1
        return tree

    def atom(self) -> Tree:
        if _is_number(self.next):
            return Fraction(self.rest.pop())
        if name := self.take("x", "L"):
            return name
        if not self.take("("):
            raise self.unexpected()
        tree = self.sum()
        if not self.take(")"):
            raise self.unexpected() if self.next else InputError("A bracket is never closed.")
        return tree

    def unexpected(self) -> InputError:
        if not self.next:
            return InputError("The formula stops short: a number or a letter must come next.")
        if _is_number(self.next):
            return InputError(f"Put a sign such as * or ^ before {self.next}.")
        if self.next in ("for", "otherwise", "and", "in", "<", ">", ",", ";"):
            return InputError(f"“{self.next}” is out of place. {_EXAMPLE}")
        shown = "The variable" if self.next == "x" else f"“{self.next}”"
        return InputError(f"{shown} is out of place. Check the signs and brackets around it.")
