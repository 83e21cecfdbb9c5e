"""The worked table of Otsu's method, for the lesson and for notebooks."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from histlab.maths.otsu import Otsu
from histlab.teaching.tables import Column, places_for

PLACES = 4


@dataclass(frozen=True)
class _Means(Column):
    """A class's means. It has none in the rows where it is `empty`."""

    empty: range = range(0)

    def cells(self, rows: NDArray[Any]) -> list[str]:
        pairs = zip(rows.tolist(), super().cells(rows), strict=True)
        return ["none" if row in self.empty else cell for row, cell in pairs]

    def exact_cells(self) -> list[str | int | float]:
        return ["" if row in self.empty else cell for row, cell in enumerate(super().exact_cells())]


def otsu_columns(m: Otsu) -> list[Column]:
    exact, places = m.columns, places_for(m.levels)
    return [
        Column("r_k", "k", exact["r_k"], variable="r"),
        *([Column("n_k", "n_k", exact["n_k"])] if "n_k" in exact else []),
        Column("p_r(r_k)", "p_r(r_k)", exact["p_r(r_k)"], places),
        Column("P(k)", "P(k)", exact["P(k)"], places),
        Column("m(k)", "m(k)", exact["m(k)"], PLACES),
        *(
            _Means(name, name, exact[name], PLACES, empty=rows)
            for name, rows in m.undefined.items()
        ),
        Column("variance", "σ_B²(k)", exact["variance"], PLACES),
        Column("s_k", "s_k", exact["s_k"], variable="s"),
    ]
