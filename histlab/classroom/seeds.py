"""The seeds of worksheets and homework, and the short code that ties either to its key."""

import unicodedata
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from histlab.exercises.draws import Draws
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.maths.errors import InputError

LONGEST_LINE = 80
# No 0, 1, I, L or O, which are easy to confuse, and no vowels, which could spell a word.
_SIGNS = "23456789BCDFGHJKMNPQRSTVWXYZ"


def normalised_seed(seed: str) -> str:
    """Return the seed with its spaces and accents normalised, so that they change nothing."""
    plain = " ".join(unicodedata.normalize("NFC", seed).split())
    if not 0 < len(plain) <= LONGEST_LINE:
        raise InputError(f"Give a seed: any word or number, up to {LONGEST_LINE} characters.")
    return plain


def new_seed(*random: str) -> str:
    """Return a seed that is as hard to guess as the texts that it is made from."""
    return _signs(Draws("seed", *random), 12).lower()


def short_code(
    kind: str, seed: str, topics: Sequence[str], difficulty: str, course: Convention
) -> str:
    """Return a hash of all that decides the problems and their answers, such as "K7M-2XQ"."""
    options = [f"{name}={value}" for name, value in sorted(changed_options(course).items())]
    signs = _signs(Draws("code", kind, normalised_seed(seed), *topics, difficulty, *options), 6)
    return f"{signs[:3]}-{signs[3:]}"


def changed_options(course: Convention) -> dict[str, Any]:
    """Return the options that are not the textbook's. A later option then changes no old code."""
    usual = asdict(TEXTBOOK_CONVENTION)
    return {name: value for name, value in asdict(course).items() if value != usual[name]}


def _signs(draws: Draws, count: int) -> str:
    return "".join(draws.choice(_SIGNS) for _ in range(count))
