"""Turn colour to grey by each formula that programs use, in that program's own arithmetic."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import cv2
import numpy as np
from PIL import Image

from histlab.checking.pictures.programs.chain import chained
from histlab.maths.pixels import Pixels, as_grey

Weights = tuple[float, float, float]
Conversion = Callable[[Pixels], Pixels]

USUAL = (0.299, 0.587, 0.114)
MATLAB = (0.2989, 0.587, 0.114)
_RGB2GRAY = (0.298936021293775, 0.587043074451121, 0.114020904255103)
SCIKIT_IMAGE = (0.2125, 0.7154, 0.0721)
_RARER = [(0.2126, 0.7152, 0.0722), (0.3, 0.59, 0.11), (0.21, 0.72, 0.07)]
_LIBPNG = (9797, 19234, 3737)  # In 32,768ths.
_MEAN = "the mean of R, G and B"

_by_cvtcolor = partial(cv2.cvtColor, code=cv2.COLOR_RGB2GRAY)
_to_bgr = partial(cv2.cvtColor, code=cv2.COLOR_RGB2BGR)
_to_ycrcb = partial(cv2.cvtColor, code=cv2.COLOR_RGB2YCrCb)

DECODERS = "grey is the decoder's own, as from cv2.imread(path, 0)"
SWAPPED_FOR_GREY = "R and B swapped when turning colour to grey (OpenCV keeps them in BGR order)"


@dataclass(frozen=True)
class GreyFormula:
    """This converts RGB to whole grey levels, or to floats up to `float_max`."""

    words: str
    convert: Conversion
    float_max: int | None = None


@dataclass(frozen=True)
class IntegerFormula:
    """This is (weights · RGB + added) // scale. With no remainder, floats may give 1 less."""

    words: str
    weights: tuple[int, ...]
    added: int
    scale: int

    def level_and_remainder(self, rgb: Pixels) -> tuple[Pixels, Pixels]:
        total = _whole_sum(rgb, self.weights) + np.uint32(self.added)
        level = total // np.uint32(self.scale)
        return level.astype(np.uint8), total - level * np.uint32(self.scale)


def fair_formulas(is_bytes: bool) -> Iterator[GreyFormula]:
    """Yield the fair formulas other than ours, the commonest first."""
    yield GreyFormula("grey is from OpenCV's cvtColor", _by_cvtcolor)
    if not is_bytes:
        return
    yield GreyFormula("grey is from Pillow's convert('L')", _by_pillow)
    yield GreyFormula(f"{DECODERS} on a PNG", _in_integers(_LIBPNG))
    yield from in_every_form("from scikit-image's rgb2gray", _by_scikit_image, 1)
    yield from in_every_form(_MEAN, lambda rgb: _whole_sum(rgb, (1, 1, 1)) / 3, 255)
    for weights in (USUAL, MATLAB, SCIKIT_IMAGE, *_RARER):
        yield from in_every_form(_written(weights), partial(_term_by_term, weights), 255)
    # The same sums in another order or type, which differ only in a float's last digit.
    for weights in (USUAL, MATLAB):
        name = _written(weights)
        for add_up in (_dot, _matrix_product):
            yield from in_every_form(name, partial(add_up, weights), 255)
            yield from _in_levels(name, chained(_to_bgr, partial(add_up, weights[::-1])), 255)
        yield from _in_levels(name, chained(np.float32, partial(_term_by_term, weights)), 255)
        yield from in_every_form(name, partial(_of_shares, weights, np.float64), 1)
        yield from in_every_form(name, partial(_of_shares, weights, np.float32), 1)
    yield GreyFormula("grey is the Y of OpenCV's YCrCb", lambda rgb: cv2.split(_to_ycrcb(rgb))[0])
    yield GreyFormula("grey is the Y of Pillow's YCbCr", partial(_by_pillow, mode="YCbCr"))
    yield from _in_levels("from MATLAB's rgb2gray", partial(_term_by_term, _RGB2GRAY), 255)
    yield GreyFormula(f"grey is {_written(USUAL)}, rounded down", _in_integers((299, 587, 114)))
    yield from _in_levels(_MEAN, lambda rgb: _term_by_term((1, 1, 1), rgb / 3), 255)


def swapped_formulas(levels: int) -> Iterator[GreyFormula]:
    """Yield the commoner formulas with R and B swapped, which is a mistake."""
    formulas = [GreyFormula("", partial(as_grey, levels=levels)), GreyFormula("", _by_cvtcolor)]
    if levels == 256:
        formulas += in_every_form("", _by_scikit_image, 1)
        for weights in (USUAL, MATLAB):
            formulas += in_every_form("", partial(_term_by_term, weights), 255)
    for formula in formulas:
        yield replace(formula, words="", convert=chained(_to_bgr, formula.convert))


def integer_formulas() -> Iterator[IntegerFormula]:
    named: dict[str, tuple[tuple[int, ...], int]] = {_MEAN: ((1, 1, 1), 3)}
    for weights in (USUAL, MATLAB, SCIKIT_IMAGE, *_RARER):
        named[_written(weights)] = tuple(round(it * 10_000) for it in weights), 10_000
    for name, (numerators, scale) in named.items():
        yield IntegerFormula(f"grey is {name}, rounded down", numerators, 0, scale)
        if scale % 2 == 0:
            yield IntegerFormula(f"grey is {name}, rounded", numerators, scale // 2, scale)


def in_every_form(name: str, convert: Conversion, float_max: int) -> Iterator[GreyFormula]:
    """Yield the formulas that round a grey of floats, round it down, and keep it in floats."""
    yield from _in_levels(name, convert, float_max)
    yield GreyFormula(f"grey is {name}, kept in floats", convert, float_max)


def _in_levels(name: str, convert: Conversion, float_max: int) -> Iterator[GreyFormula]:
    scaled = chained(convert, lambda values: values * 255) if float_max == 1 else convert
    yield GreyFormula(f"grey is {name}, rounded", chained(scaled, np.rint, np.uint8))
    yield GreyFormula(f"grey is {name}, rounded down", chained(scaled, np.uint8))


def _written(weights: Weights) -> str:
    return "{} R + {} G + {} B".format(*weights)


def _by_pillow(rgb: Pixels, mode: str = "L") -> Pixels:
    return np.asarray(Image.fromarray(rgb).convert(mode).getchannel(0))


def _by_scikit_image(rgb: Pixels) -> Pixels:
    return _matrix_product(SCIKIT_IMAGE, rgb * (1 / 255))


def _term_by_term(weights: Weights, rgb: Pixels) -> Pixels:
    red, green, blue = weights
    return np.asarray(red * rgb[..., 0] + green * rgb[..., 1] + blue * rgb[..., 2])


def _dot(weights: Weights, rgb: Pixels) -> Pixels:
    return np.asarray(np.dot(rgb, weights))


def _matrix_product(weights: Weights, rgb: Pixels) -> Pixels:
    return np.asarray(rgb @ np.array(weights))


def _of_shares(weights: Weights, kind: type[np.floating], rgb: Pixels) -> Pixels:
    """Return the weighted sum of channels scaled to 0 … 1, as Matplotlib reads a PNG."""
    return _term_by_term(weights, (rgb.astype(kind) / 255).astype(np.float64))


def _in_integers(weights: tuple[int, ...]) -> Conversion:
    return lambda rgb: (_whole_sum(rgb, weights) // sum(weights)).astype(np.uint8)


def _whole_sum(rgb: Pixels, weights: tuple[int, ...]) -> Pixels:
    red, green, blue = (rgb[..., k] * np.uint32(weight) for k, weight in enumerate(weights))
    return np.asarray(red + green + blue)
