"""The lines of a program that bring its input in, and that save its result."""

import textwrap
from collections.abc import Callable

from histlab.io.png import encode_png
from histlab.lesson.blocks import Snippet
from histlab.lesson.snippets.windows import size_of
from histlab.lesson.source import Source
from histlab.lesson.target_formulas import TARGET_FORMULAS, named_values
from histlab.lesson.window_settings import WindowSettings
from histlab.maths.formula_targets import TOP_WEIGHT, FormulaTarget
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels

SAVE = 'cv2.imwrite("result.png", result.astype(np.uint8 if L <= 256 else np.uint16))\n'
_MOST_TYPED = 256


def opening(source: Source) -> Snippet:
    """Return code that sets `L`, and `image` if there are pixels."""
    start = Snippet(f"L = {source.levels}  # the number of levels\n")
    if source.grey is None:
        return start
    if source.grey.size > _MOST_TYPED:
        return start + from_file(lambda: source.pixels, source.levels) + _selecting(source)
    rows = "".join(f"    {row},\n" for row in source.grey.tolist())
    return start + f"image = np.array([\n{rows}])\n" + _selecting(source)


def _selecting(source: Source) -> Snippet:
    """Return code that sets the masks `counted` and `changed`, if there is a selection."""
    selection, missing = source.selection, source.missing
    if selection is None:
        return Snippet("")
    code = Snippet("changed = np.ones(image.shape, bool)\n")
    if selection.left_out is not None:
        code = Snippet(f"changed = image != {selection.left_out}  # this level is left out\n")
    if missing is not None:
        line = 'changed &= cv2.imread("missing.png", cv2.IMREAD_GRAYSCALE) == 0  # not NaN\n'
        code += Snippet(line, {"missing.png": lambda: encode_png(missing, 2)})
    if selection.region is None:
        return code + "counted = changed\n"
    top, left, bottom, right = selection.region
    code += "region = np.zeros(image.shape, bool)\n"
    code += f"region[{top}:{bottom + 1}, {left}:{right + 1}] = True\n"
    code += "counted = changed & region\n"
    return code if selection.applied_to_all else code + "changed = counted\n"


def from_file(pixels: Callable[[], Pixels], levels: int) -> Snippet:
    line = 'image = cv2.imread("input.png", cv2.IMREAD_UNCHANGED).astype(np.int64)\n'
    white = 255 if levels <= 256 else 65_535
    if levels - 1 != white:
        line += f"image = np.rint(image * (L - 1) / {white}).astype(np.int64)  # back to L levels\n"
    return Snippet(line, {"input.png": lambda: encode_png(pixels(), levels)})


def counted(source: Source) -> Snippet:
    """Return the `opening`, and code that sets `counts`."""
    if source.grey is None:
        return opening(source) + weights("counts", source.histogram)
    pixels = "image[counted]" if source.selection else "image"
    return opening(source) + f"counts = histogram({pixels}, L)\n"


def weights(name: str, h: Histogram) -> Snippet:
    """Return code that sets `name` to whole numbers in proportion to the histogram."""
    if isinstance(h, FormulaTarget):
        return _sampled(name, h)
    numbers = h.p.numerators.tolist()
    # Python's own integers cannot overflow.
    kind = ", dtype=object" if h.p.denominator > 2**30 else ""
    if h.levels > _MOST_TYPED:
        line = f'{name} = np.array([int(line) for line in open("{name}.txt")]{kind})\n'
        return Snippet(line, {f"{name}.txt": lambda: "\n".join(map(str, numbers)).encode()})
    remark = "  # in proportion to the probabilities" if h.counts is None else ""
    line = textwrap.fill(f"{name} = np.array({numbers}{kind})", 88, subsequent_indent="    ")
    return Snippet(f"{line}{remark}\n")


def _sampled(name: str, target: FormulaTarget) -> Snippet:
    values = named_values(target)
    return Snippet(
        f"{', '.join(values)} = {', '.join(values.values())}\n"
        f"z = np.arange(L, dtype=float)\nf = {TARGET_FORMULAS[target.formula].code}\n"
        "# Whole weights, in Python's own integers, so that all that follows is exact.\n"
        f"{name} = np.rint(f / f.max() * {TOP_WEIGHT:.0e}).astype(np.int64).astype(object)\n"
    )


def sliding(window: WindowSettings) -> str:
    return f"size = {size_of(window)}  # of the window. A large picture takes a while.\n"


def applied(source: Source, to_all: str = "table[image]") -> str:
    """Return code that prints `table`, applies it and saves the result."""
    if source.grey is None:
        return "print(table)\n"
    mapped = "np.where(changed, table[image], image)" if source.selection else to_all
    return f"print(table)\nresult = {mapped}\n{SAVE}"
