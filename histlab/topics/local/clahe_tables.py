"""CLAHE's tables: one tile, one pixel's blend, and a small matrix in full."""

from dataclasses import replace

import numpy as np

from histlab.lesson.common import pixel_columns
from histlab.lesson.tables import Column, Table, whole, whole_column
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Ratios, counting_numbers
from histlab.topics.local.clahe_tiles import Term, Tile, TiledImage, blend_of


def tile_table(tiled: TiledImage, tile: Tile, r: int) -> Table:
    """Return a row for each bin. Where a bin holds many levels, T is that of its last."""
    bins, top = tiled.bins, tiled.levels - 1
    k, sums = counting_numbers(bins.count), tile.final.cumsum()
    if bins.width == 1:
        columns = [whole_column("r_k", k, "r")]
    else:
        columns = [
            Column("bin", "bin k", whole(k)),
            Column("from level", "from r", whole(k * bins.width), variable="r"),
        ]
    columns.append(whole_column("n_k", tile.counts))
    if tiled.settings.clip:
        columns += [
            whole_column("clipped", tile.clipped),
            whole_column("added", tile.returned),
            Column("m_k", "m_k", whole(tile.final), words="new count"),
        ]
    columns.append(whole_column("running sum", sums))
    scaled = Ratios(sums, tiled.grid.area) * top
    if bins.width == 1:
        columns.append(Column("scaled", f"{top}·sum/A", scaled, 2, to_round=True, words="scaled"))
    header = "T(r_k)" if bins.width == 1 else "T at bin end"
    columns.append(Column("T", header, whole(scaled.round()), variable="s", words="new level"))
    return Table(f"Tile {tile.name}.", columns, lit=r // bins.width)


def blend_table(terms: list[Term], r: int) -> Table:
    levels = whole([term.level for term in terms])
    products = Ratios.of(term.weight * term.level for term in terms)
    columns = [
        Column("tile", "tile", [term.tile.name for term in terms]),
        Column("row weight", "row weight", [str(term.row_weight) for term in terms]),
        Column("column weight", "column weight", [str(term.column_weight) for term in terms]),
        Column("weight", "weight", [str(term.weight) for term in terms]),
        Column("its T", f"T({r})", levels, variable="s", words="the tile's new level"),
        Column("product", "weight × T", products, 2),
    ]
    return Table("Each tile's T is made in the same way, from its own pixels.", columns)


def every_tile(tiled: TiledImage) -> Table:
    used = np.unique(tiled.pixels).astype(np.int64)
    tiles = [tiled.tile(i, j) for i, j in np.ndindex(tiled.grid.down, tiled.grid.across)]
    columns = [replace(whole_column(it.name, it.T(used), "s"), words="tile") for it in tiles]
    levels = whole_column("r", used, "r")
    return Table("Every tile's T, at the levels in use.", [levels, *columns])


def every_pixel(tiled: TiledImage, output: Pixels, at: tuple[int, int]) -> Table:
    places = [(y, x) for y, x in np.ndindex(output.shape)]
    tiles = Column("tile", "tile", [tiled.own_tile(place).name for place in places])
    columns = [*pixel_columns(tiled.pixels), tiles]
    if tiled.settings.blend:
        blends = [tiled.terms(place) for place in places]
        sums = [" + ".join(f"{term.weight} × {term.level}" for term in terms) for terms in blends]
        columns += [
            Column("terms", "weight × T(r), summed", sums),
            Column("blend", "blend", Ratios.of(map(blend_of, blends)), 2, to_round=True),
        ]
    columns.append(whole_column("s", output.ravel(), "s"))
    return Table("Every pixel, row by row.", columns, "pixel", places.index(at))
