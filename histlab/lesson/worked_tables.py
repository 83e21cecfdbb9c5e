"""The worked tables that both a lesson and the answer checker or a notebook show."""

from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from histlab.lesson.common import in_notation, used_rows
from histlab.lesson.tables import Column, Table, places_for
from histlab.lesson.wording import RULE_WORDING, filled
from histlab.maths.equalization import Equalization
from histlab.maths.matching import Matching
from histlab.maths.otsu import Otsu
from histlab.maths.rules import multiplier

_AFTERWARDS = ("n(s_k)", "p_s(s_k)")

_CLASS_MEANS = ("dark mean", "light mean")
_MATCHING_WORDS = {
    "T(r_k)": "scaled",
    "s_k": "equalized",
    "z": "matched",
    "z_q": "level",
    "specified": "target share",
    "I(z_q)": "last r",
    "G(z_q)": "scaled",
    "n(z_q)": "result pixels",
    "p_z(z_q)": "result share",
}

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
        Column("r_k", "k", exact["r_k"], variable="r", words="level"),
        *([Column("n_k", "n_k", exact["n_k"])] if "n_k" in exact else []),
        Column("p_r(r_k)", "p_r(r_k)", exact["p_r(r_k)"], places),
        Column("P(k)", "P(k)", exact["P(k)"], places, words="dark share"),
        Column("m(k)", "m(k)", exact["m(k)"], PLACES, words="running sum"),
        *(
            _Means(name, name, exact[name], PLACES, words=words, empty=rows)
            for (name, rows), words in zip(m.undefined.items(), _CLASS_MEANS, strict=True)
        ),
        Column("variance", "σ_B²(k)", exact["variance"], PLACES, words="variance"),
        Column("s_k", "s_k", exact["s_k"], variable="s"),
    ]


def _input_formats(places: int) -> dict[str, tuple[str, int, str]]:
    """Return the header, decimals and colour of the first columns, by name."""
    return {"r_k": ("r_k", 0, "r"), "n_k": ("n_k", 0, ""), "p_r(r_k)": ("p_r(r_k)", places, "")}


def equalization_table(
    m: Equalization,
    k: int,
    notation: str = "levels",
    caption: str = "Equalization, level by level.",
) -> Table:
    n, places = m.output_levels, places_of(m)
    scaled = "r_k" if m.unchanged else filled(RULE_WORDING[m.rule].scaling.header, L=n, top=n - 1)
    formats = _input_formats(places) | {
        "c_k": ("T(r_k) = c_k", places, "s") if notation == "unit" else ("c_k", places, ""),
        "scaled": (scaled, 2, ""),
        "j_k": ("j_k", 0, ""),
        "s_k": ("s_k", 0, "s"),
        "n(s_k)": ("n(s_k)", 0, ""),
        "p_s(s_k)": ("p_s(s_k)", places, ""),
    }
    columns = []
    for name, values in m.columns.items():
        symbol, decimals, variable = formats[name]
        words = {"c_k": "running share", "scaled": "scaled"}.get(name, "")
        column = Column(name, symbol, values, decimals, variable, name == "scaled", words=words)
        top = (m.levels_after if name == "s_k" else m.levels) - 1
        columns.append(in_notation(column, top, notation))
    return Table(caption, columns, "r", k, used_rows(m.source, m.output))


def working_table(
    m: Equalization, k: int, notation: str = "levels", caption: str = "The steps, level by level."
) -> Table:
    """Return the columns that lead to s_k."""
    full = equalization_table(m, k, notation, caption)
    columns = [column for column in full.columns if column.name not in _AFTERWARDS]
    return replace(full, columns=columns, rows=used_rows(m.source))


def places_of(m: Equalization | Matching) -> int:
    return m.decimals or places_for(m.levels)


def matching_table(
    m: Matching, k: int, notation: str = "levels", caption: str = "Matching, level by level."
) -> Table:
    places, L = places_of(m), m.levels
    scaled = filled(RULE_WORDING[m.rule].scaling.header, L=L, top=L - 1)
    formats = _input_formats(places) | {
        "c_k": ("c_k", places, "s"),
        "T(r_k)": ("r_k" if m.T.unchanged else scaled, 2, ""),
        "s_k": ("s_k", 0 if m.rounded else 4, "s"),
        "z": ("r_k → z_q", 0, "z"),
        "z_q": ("z_q", 0, "z"),
        "specified": ("p_z(z_q)", places, ""),
        "c_z(z_q)": ("c_z(z_q)", places, "s"),
        "I(z_q)": ("I(z_q)", 0, "r"),
        "G(z_q)": ("G(z_q)", 2 if m.rounded else 4, ""),
        "rounded G": (RULE_WORDING[m.rule].whole_g, 0, "s"),
        "n(z_q)": ("n(z_q)", 0, ""),
        "p_z(z_q)": ("p(z_q)", places, ""),
    }
    to_round = ("T(r_k)", "G(z_q)") if m.rounded else ()
    columns = []
    for name, values in m.columns.items():
        symbol, decimals, variable = formats[name]
        column = Column(name, symbol, values, decimals, variable, to_round=name in to_round)
        if is_in_unit(m, notation) and name in ("T(r_k)", "G(z_q)", "s_k") and decimals:
            column = Column(name, name, values / multiplier(m.rule, L), places, variable)
        column = replace(column, words=_MATCHING_WORDS.get(name, ""))
        columns.append(in_notation(column, L - 1, notation))
    return Table(caption, columns, "r", k, used_rows(m.source, m.output, m.target))


def is_in_unit(m: Matching, notation: str) -> bool:
    """Return whether T and G are shown from 0 to 1, as they can be if they are the CDFs."""
    return notation == "unit" and m.rule in ("round", "floor")
