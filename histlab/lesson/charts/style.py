"""The colours and symbols that charts, tables and formulas share."""

import re

# From Okabe and Ito's colour-blind-safe set, at a lightness that shows on white and on black.
COLORS = {
    "r": "#1f7fc4",
    "s": "#d55e00",
    "z": "#009e73",
    "mark": "#c4569b",
    "plain": "#85888f",
    "R": "#e0453a",
    "G": "#2a9d4a",
    "B": "#3d78e0",
}

_SUBSCRIPT = re.compile(r"_(?:\{([^}]*)\}|(\w))")


def subscripts(symbols: str) -> str:
    """Return the symbols with HTML subscripts, which Plotly reads too.

    >>> subscripts("p_r(r_k) − c_{min}")
    'p<sub>r</sub>(r<sub>k</sub>) − c<sub>min</sub>'
    """
    return _SUBSCRIPT.sub(lambda found: f"<sub>{found[1] or found[2]}</sub>", symbols)
