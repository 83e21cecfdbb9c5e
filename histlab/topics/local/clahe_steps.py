"""CLAHE's steps, with one pixel's numbers in them."""

from fractions import Fraction

import numpy as np

from histlab.lesson.blocks import Highlight, Panel, Pictures, Step
from histlab.lesson.common import equals, frac, listed, pixels_in
from histlab.lesson.tables import Table
from histlab.maths.ratios import round_half_up
from histlab.topics.local.clahe_tables import blend_table
from histlab.topics.local.clahe_tiles import Term, Tile, TiledImage, blend_of


def steps(
    tiled: TiledImage, at: tuple[int, int], table: Table, shades: tuple[float, float]
) -> list[Step]:
    """Return the steps for one pixel. `table` is its tile's, and `shades` the input's."""
    tile, r = tiled.own_tile(at), int(tiled.pixels[at])
    k = r // tiled.bins.width
    made = [_tiling_step(tiled, at, shades), _count_step(tiled, tile, r, table)]
    if tiled.settings.clip:
        made += [_clip_step(tiled, tile, k, table), _excess_step(tiled, tile, k, table)]
    made.append(_cdf_step(tiled, tile, r, table))
    terms = tiled.terms(at)
    if not tiled.settings.blend:
        return [*made, _unblended_step(terms[0], r, table)]
    shown = blend_table(terms, r)
    return [*made, _weights_step(tiled, at, shown), _blend_step(terms, shown)]


def _tiling_step(tiled: TiledImage, at: tuple[int, int], shades: tuple[float, float]) -> Step:
    grid, tile = tiled.grid, tiled.own_tile(at)
    marked = Highlight(at[0] % grid.height, at[1] % grid.width)
    panel = Panel.of(f"Tile {tile.name}", tile.pixels, shades)
    why = (
        f"There are {grid.down} × {grid.across} tiles. Row "
        f"{at[0] + 1}, column {at[1] + 1} holds $r = {tiled.pixels[at]}$ and lies in tile "
        f"{tile.name}."
    )
    if grid.overhangs:
        why += (
            " The tiles do not divide the picture, so, as in OpenCV, each side is divided, "
            "rounded down and made 1 longer. A mirror image of the picture, with the edge not "
            "repeated, fills them at the bottom and on the right."
        )
    return Step(
        "Divide the picture into tiles",
        r"A = h \cdot w",
        rf"A = {grid.height} \cdot {grid.width} = {grid.area} \text{{ in each tile}}",
        why,
        Pictures([panel], tile.pixels.shape, None, marked, 150, clickable=False, steady=True),
    )


def _count_step(tiled: TiledImage, tile: Tile, r: int, table: Table) -> Step:
    bins, k = tiled.bins, r // tiled.bins.width
    numbers = f"n_{{{k}}} = {tile.counts[k]}"
    why = f"Each tile has its own histogram, with $B = {bins.count}$ bins"
    if bins.width > 1:
        numbers = rf"k = \lfloor {r} / {bins.width} \rfloor = {k}, \quad {numbers}"
        why += f" of {bins.width} levels each."
    else:
        why += ": one for each level."
    if bins.count < tiled.levels:
        why += (
            f" They cover the {(bins.count * bins.width - 1).bit_length()} bits in use. "
            f"With {tiled.levels:,} bins, most would be empty and there would be little to clip."
        )
    formula = r"n_k = \text{the tile's pixels in bin } k"
    return Step("Count the tile's levels", formula, numbers, why, table, ["n_k"])


def _clip_step(tiled: TiledImage, tile: Tile, k: int, table: Table) -> Step:
    share = rf"\frac{{{tiled.settings.clip:g} \cdot {tiled.grid.area}}}{{{tiled.bins.count}}}"
    count, kept = tile.counts[k], tile.clipped[k]
    outcome = f"is clipped from {count:,} to {kept:,}" if kept < count else f"keeps its {count:,}"
    return Step(
        "Clip the histogram: cut the tall bars",
        r"\text{limit} = \max\left(1, \left\lfloor \frac{\text{clip} \cdot A}{B} "
        r"\right\rfloor\right)",
        rf"\max\left(1, \left\lfloor {share} \right\rfloor\right) = {tiled.limit}",
        f"No bin keeps more than {pixels_in(tiled.limit)}: bin {k} {outcome}. A tall bin would "
        "make $T$ steep, and a steep $T$ makes noise strong.",
        table,
        ["clipped"],
    )


def _excess_step(tiled: TiledImage, tile: Tile, k: int, table: Table) -> Step:
    B = tiled.bins.count
    each, left_over = divmod(tile.excess, B)
    why = (
        f"Clipping removed {pixels_in(tile.excess)}, and ${tile.excess} = {B} \\cdot {each} + "
        f"{left_over}$. So every bin gets {each:,}"
    )
    if left_over:
        chosen = listed(np.flatnonzero(tile.returned > each).tolist())
        why += f", and bins {chosen} get 1 more" if left_over > 1 else ", and bin 0 gets 1 more"
    if left_over > 1:
        why += rf": they are $\lfloor {B}/{left_over} \rfloor = {B // left_over}$ apart"
    why += ". A bin may now be over the limit; it is not clipped again."
    return Step(
        "Share out what was cut off",
        r"m_k = \min(n_k, \text{limit}) + \text{its part of what was cut}",
        f"m_{{{k}}} = {tile.clipped[k]} + {tile.returned[k]} = {tile.final[k]}",
        why if tile.excess else "No bin of this tile is over the limit, so nothing is added.",
        table,
        ["added", "m_k"],
    )


def _cdf_step(tiled: TiledImage, tile: Tile, r: int, table: Table) -> Step:
    bins, top, area = tiled.bins, tiled.levels - 1, tiled.grid.area
    k, n = r // bins.width, "m" if tiled.settings.clip else "n"
    before, within = int(tile.before[k]), int(tile.final[k])
    part = Fraction(int(bins.reached[r]), int(bins.used[r]))
    why = "This is ordinary equalization, of this tile alone."
    if bins.width == 1:
        formula, counted = rf"\sum_{{j \le r}} {n}_j", str(before + within)
    else:
        formula = rf"\Big(\sum_{{j < k}} {n}_j + t \cdot {n}_k\Big)"
        counted = rf"\left({before} + {frac(part)} \cdot {within}\right)"
        why += (
            f" Of the levels that the picture uses in bin {k}, {bins.reached[r]} of "
            f"{bins.used[r]} lie at or below {r:,}, so $t = {part}$."
        )
    scaled = top * (before + part * within) / area
    return Step(
        "Equalize the tile",
        rf"T(r) = \operatorname{{round}}\left(\frac{{L-1}}{{A}} {formula}\right)",
        rf"\frac{{{top}}}{{{area}}} \cdot {counted} {equals(scaled, 2, to_round=True)} "
        rf"\to T({r}) = {round_half_up(scaled)}",
        why,
        table,
        ["running sum", "scaled", "T"],
    )


def _unblended_step(own: Term, r: int, table: Table) -> Step:
    return Step(
        "Use the tile's own T",
        "s = T(r)",
        f"s = T({r}) = {own.level}",
        "The next tile has another $T$, so one level can be dark here and light there. "
        "That makes the tile edges visible.",
        table,
        ["T"],
    )


def _weights_step(tiled: TiledImage, at: tuple[int, int], table: Table) -> Step:
    numbers, sentences = [], []
    for symbol, word, x, side, between in (
        ("u", "row", at[0], tiled.grid.height, tiled.rows),
        ("v", "column", at[1], tiled.grid.width, tiled.columns),
    ):
        place = Fraction(x, side) + Fraction(1, 2)
        numbers.append(rf"{symbol} = \frac{{{x}}}{{{side}}} + \frac{{1}}{{2}} = {_mixed(place)}")
        (first, weight), *others = between.weights(x)
        for second, rest in others:
            sentences.append(
                f"Tile {word}s {first + 1} and {second + 1} have weights {weight} and {rest}."
            )
        if not others:
            where = "on a centre" if place == first + 1 else "beyond the outer centres"
            sentences.append(f"${symbol}$ is {where}, so only tile {word} {first + 1} counts.")
    return Step(
        "Find the tiles' weights",
        r"u = \frac{\text{row} - 1}{h} + \frac{1}{2}, \quad "
        r"v = \frac{\text{column} - 1}{w} + \frac{1}{2}",
        r", \quad ".join(numbers),
        "The tiles' centres are at 1, 2, 3 and so on. A tile's weight is 1 minus its distance. "
        + " ".join(sentences),
        table,
        ["row weight", "column weight", "weight"],
    )


def _blend_step(terms: list[Term], table: Table) -> Step:
    blend = blend_of(terms)
    products = " + ".join(rf"{frac(term.weight)} \cdot {term.level}" for term in terms)
    return Step(
        "Blend (mix) their levels",
        r"s = \operatorname{round}\Big(\sum \text{weight} \cdot T(r)\Big)",
        rf"{products} {equals(blend, 2, to_round=True)} \to s = {round_half_up(blend)}",
        "This mix is called bilinear interpolation. The weights change a little from each "
        "pixel to the next, so no tile edges show.",
        table,
        ["its T", "product"],
    )


def _mixed(value: Fraction) -> str:
    """Return a mixed number, whose whole part names a tile and whose rest is a weight."""
    units, rest = divmod(value, 1)
    return f"{units} + {frac(rest)}" if units and rest else frac(value)
