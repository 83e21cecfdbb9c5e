"""Join steps into one function."""

from collections.abc import Callable
from functools import reduce
from typing import Any

from histlab.maths.pixels import Pixels


def chained(*steps: Callable[[Any], Any]) -> Callable[[Any], Pixels]:
    """Return a function that passes its argument through these steps, from first to last."""
    return lambda given: reduce(lambda values, step: step(values), steps, given)
