"""How a result shows itself in a notebook.

Nothing in `maths` draws, so `render/notebook.py` registers a drawing for each kind of result.
"""

from functools import partial, singledispatch
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray


@singledispatch
def html_of(result: object) -> str:
    raise NotImplementedError(f"No HTML is registered for {type(result).__name__}.")


@singledispatch
def figure_of(result: object) -> Any:
    raise NotImplementedError(f"No figure is registered for {type(result).__name__}.")


def load_drawings_from(module: str) -> None:
    """Import `module`, which registers the drawings, only when a result is first drawn."""

    def load_then_draw(draw: Any, fallback: Any, result: object) -> Any:
        import_module(module)
        draw.register(object, fallback)
        return draw(result)

    for draw in (html_of, figure_of):
        draw.register(object, partial(load_then_draw, draw, draw.dispatch(object)))


def abridged(values: NDArray[Any]) -> str:
    """Return the numbers on one line, leaving out the middle of a long row.

    >>> abridged(np.array([0.25, 1 / 3])), abridged(np.arange(256))
    ('[0.25, 0.3333]', '[0, 1, 2, 3, 4, ..., 251, 252, 253, 254, 255]')
    """
    written = "{:.4g}".format if values.dtype == np.float64 else str
    if len(values) <= 16:
        return f"[{', '.join(map(written, values))}]"
    return f"[{', '.join(map(written, values[:5]))}, ..., {', '.join(map(written, values[-5:]))}]"
