"""CLAHE's tables: one tile, one pixel's blend, and a small matrix in full."""

import numpy as np

from histlab.lesson.tables import Column, Table, whole
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Ratios, counting_numbers
from histlab.topics.local.clahe_tiles import Term, WorkedClahe, WorkedTile, blend_of


def tile_table(worked: WorkedClahe, tile: WorkedTile, r: int) -> Table:
    """A row for each bin. Where a bin holds many levels, T is that of its last."""
    bins, top = worked.bins, worked.levels - 1
    k, sums = counting_numbers(bins.count), tile.final.cumsum()
    if bins.width == 1:
        columns = [Column("r_k", "r_k", whole(k), variable="r")]
    else:
        columns = [
            Column("bin", "bin k", whole(k)),
            Column("from level", "from r", whole(k * bins.width), variable="r"),
        ]
    columns.append(Column("n_k", "n_k", whole(tile.counts)))
    if worked.settings.clip:
        columns += [
            Column("clipped", "clipped", whole(tile.clipped)),
            Column("added", "added", whole(tile.returned)),
            Column("m_k", "m_k", whole(tile.final)),
        ]
    columns.append(Column("running sum", "running sum", whole(sums)))
    scaled = Ratios(sums, worked.grid.area) * top
    if bins.width == 1:
        columns.append(Column("scaled", f"{top}·sum/A", scaled, 2, to_round=True))
    header = "T(r_k)" if bins.width == 1 else "T at bin end"
    columns.append(Column("T", header, whole(scaled.round()), variable="s"))
    return Table(f"Tile {tile.name}.", columns, lit=r // bins.width)


def blend_table(terms: list[Term], r: int) -> Table:
    products = Ratios.of(term.weight * term.level for term in terms)
    columns = [
        Column("tile", "tile", [term.tile.name for term in terms]),
        Column("row weight", "row weight", [str(term.row_weight) for term in terms]),
        Column("column weight", "column weight", [str(term.column_weight) for term in terms]),
        Column("weight", "weight", [str(term.weight) for term in terms]),
        Column("its T", f"its T({r})", whole([term.level for term in terms]), variable="s"),
        Column("product", "weight × T", products, 2),
    ]
    return Table("Each tile's T is made in the same way, from its own pixels.", columns)


def every_tile(worked: WorkedClahe) -> Table:
    used = np.unique(worked.pixels).astype(np.int64)
    tiles = [worked.tile(i, j) for i, j in np.ndindex(worked.grid.down, worked.grid.across)]
    columns = [Column(tile.name, tile.name, whole(tile.T(used)), variable="s") for tile in tiles]
    levels = Column("r", "r", whole(used), variable="r")
    return Table("Every tile's T, at the levels in use.", [levels, *columns])


def every_pixel(worked: WorkedClahe, output: Pixels, at: tuple[int, int]) -> Table:
    places = [(y, x) for y, x in np.ndindex(output.shape)]
    columns = [
        Column("row", "row", whole([y + 1 for y, _ in places])),
        Column("column", "column", whole([x + 1 for _, x in places])),
        Column("r", "r", whole(worked.pixels.ravel()), variable="r"),
        Column("tile", "tile", [worked.own_tile(place).name for place in places]),
    ]
    if worked.settings.blend:
        blends = [worked.terms(place) for place in places]
        sums = [" + ".join(f"{term.weight} × {term.level}" for term in terms) for terms in blends]
        columns += [
            Column("terms", "weight × T(r), summed", sums),
            Column("blend", "blend", Ratios.of(map(blend_of, blends)), 2, to_round=True),
        ]
    columns.append(Column("s", "s", whole(output.ravel()), variable="s"))
    return Table("Every pixel, row by row.", columns, "pixel", places.index(at))
