"""A calculator for the LaTeX that lessons print. It shares no code with them."""

import math
import operator
import re
from fractions import Fraction
from itertools import pairwise, product

_TOKEN = re.compile(
    r"\\text\{[^{}]*\}|\\operatorname\{\w+\}|\\,d[a-z]|\\[A-Za-z]+|\\.|\d+(?:\.\d+)?(?:\\ldots)?"
    r"|[A-Za-z](?:_\{[^{}]*\}|_\w)?|\S"
)
_BINARY = re.compile(r"\{([01]*)\\underline\{([01])\}([01]*)\}_2")
_DECIMAL = re.compile(r"-?\d+(?:\.(\d+))?(?:\\cdot10\^\{(-?\d+)\})?")
_SPACING = {r"\left", r"\right", r"\big", r"\Big", r"\,", r"\;"}
_BRACKETS = {"(": ")", "{": "}", r"\lfloor": r"\rfloor", r"\lceil": r"\rceil", r"\begin": r"\end"}
_SEPARATORS = {",", ":", r"\quad", r"\to"}
_ORDERS = {"<": operator.lt, ">": operator.gt, r"\le": operator.le, r"\ge": operator.ge}
_RELATIONS = {"=", r"\approx", *_ORDERS}
# A side with one of these, or with a letter whose value is not given, is not a number.
_SYMBOLS = {r"\sum", r"\dots", r"\sigma", r"\mu", r"\gamma", r"\begin"}
_PRODUCTS = {
    r"\cdot": operator.mul,
    r"\div": operator.truediv,
    "/": operator.truediv,
    r"\bmod": operator.mod,
}
_FUNCTIONS = {
    r"\operatorname{round}": lambda x: Fraction(math.floor(x + Fraction(1, 2))),
    r"\min": min,
    r"\max": max,
    r"\log": math.log,
    r"\exp": math.exp,
    r"\sqrt": math.sqrt,
}
_ENCLOSED = {r"\lfloor": math.floor, r"\lceil": math.ceil, "|": abs}


def check(latex, known=None):
    """Assert each relation between two numbers in a line, and return how many there were.

    `known` gives letters a value, or a function.
    """
    known, count = known or {}, 0
    text = _BINARY.sub(lambda bits: str(int("".join(bits.groups()), 2)), latex)
    tokens = [token for token in _TOKEN.findall(text) if token not in _SPACING]
    for _, chain in _split(tokens, lambda it: it in _SEPARATORS or it.startswith(r"\text")):
        sides, relations = [], set()
        for relation, side in _split(chain, _RELATIONS.__contains__):
            relations.add(relation)
            if _is_number(side, known):
                sides.append((relations - {"=", None}, side))
                relations = set()
        for (_, left), (between, right) in pairwise(sides):
            assert len(between) <= 1, f"Cannot compare across {between} in {latex}"
            relation = between.pop() if between else "="
            assert _holds(left, relation, right, known), f"Untrue at {relation}: {latex}"
            count += 1
    return count


def _split(tokens, is_break):
    """Cut outside all brackets, and return each piece with the token before it."""
    pieces, depth = [(None, [])], 0
    for token in tokens:
        if depth == 0 and is_break(token):
            pieces.append((token, []))
        else:
            pieces[-1][1].append(token)
            depth += (token in _BRACKETS) - (token in _BRACKETS.values())
    return pieces


def _is_number(side, known):
    bound = {token[-1] for token in side if token.startswith(r"\,d")}
    letters = {token for token in side if token[0].isalpha()} - bound
    if len(side) == 1 and letters:  # It names the chain, as in z = …
        return False
    has_symbols = any(token in _SYMBOLS or token.startswith(r"\text") for token in side)
    return bool(side) and letters <= set(known) and not has_symbols


def _holds(left, relation, right, known):
    (low, high), (least, most) = _bounds(left, known), _bounds(right, known)
    if relation in _ORDERS:
        return _ORDERS[relation](low, most) and _ORDERS[relation](high, least)
    # Only roots, logarithms and powers of e are floats.
    slack = 1e-12 * abs(high) if float in (type(high), type(most)) else 0
    if relation == r"\approx":
        printed = _DECIMAL.fullmatch("".join(right))
        assert printed, f"No decimals to hold ≈ to in {' '.join(right)}"
        slack += Fraction(10) ** (int(printed[2] or 0) - len(printed[1] or "")) / 2
    return low - slack <= most and least <= high + slack


def _bounds(side, known):
    """The least and greatest value. They differ only where a decimal trails off in dots."""

    def readings(token):
        digits = token.removesuffix(r"\ldots")
        if not token[0].isdigit():
            return [token]
        value, unit = Fraction(digits), Fraction(1, 10 ** len(digits.partition(".")[2]))
        return [value] if digits == token else [value - unit / 2, value + unit]

    values = [_Parser(tokens, known).whole() for tokens in product(*map(readings, side))]
    return min(values), max(values)


class _Parser:
    """Evaluates one side by recursive descent. Its numbers are fractions already."""

    def __init__(self, tokens, known):
        self.rest, self.known = [*tokens, None], known
        self.text = " ".join(map(str, tokens))

    def whole(self):
        value = self.sum()
        self.expect(None)
        return value

    def take(self, *tokens):
        return self.rest.pop(0) if self.rest[0] in tokens else None

    def expect(self, token):
        assert self.rest.pop(0) == token, f"Cannot parse {self.text}"

    def sum(self):
        value = -self.term() if self.take("-") else self.term()
        while sign := self.take("+", "-"):
            value += self.term() if sign == "+" else -self.term()
        return value

    def term(self):
        value = self.power()
        while True:
            if sign := self.take(*_PRODUCTS):
                value = _PRODUCTS[sign](value, self.power())
            elif self.rest[0] in ("(", r"\frac", r"\int", *_FUNCTIONS, *self.known):
                value *= self.power()
            else:
                return value

    def power(self):
        value = self.atom()
        return value ** self.atom() if self.take("^") else value

    def atom(self):
        token = self.rest.pop(0)
        if isinstance(token, Fraction):
            return token
        if token in (r"\frac", r"\tfrac"):
            return self.atom() / self.atom()
        if token == r"\int":
            return self.integral()
        if token in _BRACKETS or token == "|":
            value = self.sum()
            self.expect(_BRACKETS.get(token, "|"))
            return Fraction(_ENCLOSED[token](value)) if token in _ENCLOSED else value
        meaning = (_FUNCTIONS | self.known).get(token)
        assert meaning is not None, f"Cannot parse {token} in {self.text}"
        return meaning(*self.arguments()) if callable(meaning) else meaning

    def arguments(self):
        if not self.take("("):
            return [self.atom()]
        values = [self.sum()]
        while self.take(","):
            values.append(self.sum())
        self.expect(")")
        return values

    def integral(self):
        """By Boole's rule, which is exact up to the fifth degree."""
        self.expect("_")
        a = self.atom()
        self.expect("^")
        b = self.atom()
        end = next(k for k, token in enumerate(self.rest) if str(token).startswith(r"\,d"))
        body, letter, self.rest = self.rest[:end], self.rest[end][-1], self.rest[end + 1 :]
        f = [_Parser(body, self.known | {letter: a + (b - a) * k / 4}).whole() for k in range(5)]
        return (b - a) * sum(map(operator.mul, (7, 32, 12, 32, 7), f)) / 90
