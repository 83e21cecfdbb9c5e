"""The one exception that bad input raises, and the checks that most arguments share."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from numbers import Integral


class InputError(ValueError):
    """Reports bad input, with a message that a student can act on."""


def whole_number(name: str, value: object, low: int, high: int) -> int:
    """Return `value` as an int, or say why it is not one from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        raise InputError(f"{name} must be a whole number from {low:,} to {high:,}, not {value}.")
    return int(value)


def one_of(name: str, value: object, options: Collection[str]) -> str:
    """Return `value` if it is among `options`, or list them."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} must be one of {', '.join(options)}, not {value!r}.")
    return value


@contextmanager
def failing_with(message: str) -> Iterator[None]:
    """Turn any other exception into an `InputError`: parsers raise many types on damaged data."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(message) from error
