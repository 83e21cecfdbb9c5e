"""One way to read a text, where there may be several."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, ParamSpec, TypeVar

from histlab.maths.errors import InputError

# What shows that this reading is meant. "rearranged" numbers may well be pixels.
Evidence = Literal["headings", "list", "numbers", "rearranged"]
T = TypeVar("T")
R = TypeVar("R", covariant=True)
P = ParamSpec("P")


@dataclass(frozen=True, eq=False)
class Reading(Generic[R]):
    """Holds what a text gives when it is read in one way, which `words` describe.

    The usual reading has an empty `name`. Links hold the other names, so those never change.
    """

    name: str
    words: str
    result: R | InputError
    evidence: Evidence = "numbers"

    def value(self) -> R:
        """Return the result, or raise it if it is an error."""
        if isinstance(self.result, InputError):
            raise InputError(str(self.result))
        return self.result


def attempt(read: Callable[P, T], *arguments: P.args, **named: P.kwargs) -> T | InputError:
    """Return what the function returns, or the `InputError` that it raises."""
    try:
        return read(*arguments, **named)
    except InputError as error:
        return error
