"""CLAHE step by step: tiles, clipping, and the blend at one pixel."""

from dataclasses import replace
from functools import partial

from histlab.lesson.blocks import Beside, Block, Chart, Highlight, Lesson, Panel, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.traces import headroom, line, no_hover
from histlab.lesson.common import large_pictures, span_of
from histlab.lesson.heavy import in_turn_if_large
from histlab.lesson.measures import measures_of
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.window_settings import ClaheSettings
from histlab.maths.clahe import clahe
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.topics.local import clahe_snippet, clahe_steps, clahe_tables
from histlab.topics.local.clahe_tiles import TiledImage

# By whether it clips, and whether it blends.
_NAMES = {
    (True, True): "CLAHE",
    (True, False): "Clipped, not blended",
    (False, True): "Blended, not clipped",
    (False, False): "Block-wise equalization",
}
_MOST_TILES_LISTED = 16
_SYMBOLS = {
    "A": "the number of pixels in a tile",
    "h": "a tile's height",
    "w": "its width",
    "k": "the number of a bin, which is one bar of the histogram",
    "n_k": "the pixels in that bin",
    "B": "the number of bins",
    "m_k": "the bin's new count",
    "T": "the tile's curve",
    "t": "the part of the bin up to $r$",
    "u": "how far down the pixel is, in tiles",
    "v": "how far to the right",
}


def clahe_output(
    source: Source, settings: ClaheSettings, progress: Progress | None = None
) -> Pixels:
    def work(report: Progress | None) -> Pixels:
        f, L = source.pixels, source.levels
        return clahe(f, settings.tiles, settings.clip, L, blend=settings.blend, progress=report)

    make = partial(in_turn_if_large, work, progress, source.pixels.size)
    return source.memo(("clahe", settings), make)


def default_pixel(source: Source) -> tuple[int, int]:
    """Return a pixel a little off the middle, where four tiles would weigh the same."""
    height, width = source.pixels.shape
    return height * 8 // 15, width * 5 // 8


def lesson(
    source: Source, settings: ClaheSettings, at: tuple[int, int], progress: Progress | None = None
) -> Lesson:
    L, tiled = source.levels, TiledImage(source, settings)
    output = clahe_output(source, settings, progress)
    original = replace(source.panel(), tile_size=(tiled.grid.height, tiled.grid.width))
    result = Panel.of(_NAMES[bool(settings.clip), settings.blend], output, source.full_range)
    pictures = large_pictures([original, result], output.shape, Highlight(*at))
    table = clahe_tables.tile_table(tiled, tiled.own_tile(at), int(source.pixels[at]))
    steps = clahe_steps.steps(tiled, at, table, original.shades)
    counted, *redistributed = _histograms(tiled, at)
    drawn = [counted, *([counted, *redistributed] if settings.clip else [])]
    for n, plot in enumerate([*drawn, _transformations(tiled, at)], 1):
        chart = Chart([plot], plot.title, 1, 190)
        steps[n] = replace(steps[n], shows=Beside([table], [chart], 0.6))
    steps = revealing(steps, {-1: [result]})
    after: list[Block] = [measures_of(source, ("clahe", settings), output)]
    if pictures.as_numbers:
        table = clahe_tables.every_pixel(tiled, output, at)
        are_few = settings.tiles**2 <= _MOST_TILES_LISTED
        tiles = [clahe_tables.every_tile(tiled)] if are_few else []
        after += [Text("The whole worked answer", "heading"), *tiles, table]
    if L == 256 and settings.blend:
        after.append(
            Text(
                "OpenCV's `createCLAHE` has the same tiles, clipping and weights. It rounds halves "
                "to the even level and we round them up, so some of its pixels differ by 1, and "
                "very rarely by 2.",
                "caption",
            )
        )
    code = partial(clahe_snippet.clahe, source, settings)
    return Lesson([pictures], steps, after, table, {"Result": (result, L)}, code, symbols=_SYMBOLS)


def _histograms(tiled: TiledImage, at: tuple[int, int]) -> list[Plot]:
    tile, bins = tiled.own_tile(at), tiled.bins
    lit = span_of(int(tiled.pixels[at]) // bins.width)
    named = {f"Histogram of tile {tile.name}": tile.counts}
    if tiled.settings.clip:
        named["Clipped and shared out"] = tile.final
    drawn = [plots.histogram(Histogram(n), "r", title, lit=lit) for title, n in named.items()]
    for plot in drawn:
        if bins.width > 1:
            plot.x_label = f"bin k, of {bins.width} levels"
        if tiled.settings.clip:
            limit = line([-0.5, bins.count - 0.5], [tiled.limit] * 2, "s", dash="dash")
            plot.traces.append(no_hover(limit))
            plot.key = [("limit", "s", "dash")]
            plot.y["range"][1] = max(plot.y["range"][1], headroom(tiled.limit))
    return plots.same_scale(*drawn)


def _transformations(tiled: TiledImage, at: tuple[int, int]) -> Plot:
    own = tiled.own_tile(at)
    plot = plots.transformation(own.lut, "The tile's curve T", int(tiled.pixels[at]))
    plot.y = plots.level_axis(0, tiled.levels - 1)
    others = [term.tile for term in tiled.terms(at) if term.tile is not own]
    plot.traces[:0] = [no_hover(plots.staircase(tile.lut, "plain", dash="dot")) for tile in others]
    if others:
        plot.key = [("other tiles", "plain", "dot")]
    return plot
