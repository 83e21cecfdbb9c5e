"""The opening lines of a snippet, which bring its input in."""

import textwrap
from collections.abc import Callable

from histlab.io.png import encode_png
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.teaching.blocks import Snippet
from histlab.teaching.source import Source

ROUNDED = """
def rounded(a, b):  # a/b with halves going up; np.round would send 2.5 to 2
    return (2 * a + b) // (2 * b)
"""
SAVE = 'cv2.imwrite("result.png", result.astype(np.uint8 if L <= 256 else np.uint16))\n'
_MOST_TYPED = 256


def opening(source: Source, imports: str = "") -> Snippet:
    """Defines `L`, and `image` if there are pixels."""
    start = Snippet(f"{imports}import cv2\nimport numpy as np\n\nL = {source.levels}\n")
    if source.grey is None:
        return start
    if source.grey.size > _MOST_TYPED:
        return start + from_file(lambda: source.pixels, source.levels)
    rows = "".join(f"    {row},\n" for row in source.grey.tolist())
    return start + f"image = np.array([\n{rows}])\n"


def from_file(pixels: Callable[[], Pixels], levels: int) -> Snippet:
    line = 'image = cv2.imread("input.png", cv2.IMREAD_UNCHANGED).astype(np.int64)\n'
    white = 255 if levels <= 256 else 65_535
    if levels - 1 != white:
        line += f"image = np.rint(image * (L - 1) / {white}).astype(np.int64)  # back to L levels\n"
    return Snippet(line, {"input.png": lambda: encode_png(pixels(), levels)})


def counted(source: Source, imports: str = "") -> Snippet:
    """Defines `n`, the input's counts, as well."""
    if source.grey is None:
        return opening(source, imports) + weights("n", source.histogram)
    return opening(source, imports) + "n = np.bincount(image.ravel(), minlength=L)\n"


def weights(name: str, h: Histogram) -> Snippet:
    """Whole numbers in proportion to the histogram."""
    numbers = h.p.numerators.tolist()
    # Python's own integers cannot overflow.
    kind = ", dtype=object" if h.p.denominator > 2**30 else ""
    if h.levels > _MOST_TYPED:
        line = f'{name} = np.array([int(line) for line in open("{name}.txt")]{kind})\n'
        return Snippet(line, {f"{name}.txt": lambda: "\n".join(map(str, numbers)).encode()})
    remark = "  # in proportion to the probabilities" if h.counts is None else ""
    line = textwrap.fill(f"{name} = np.array({numbers}{kind})", 88, subsequent_indent="    ")
    return Snippet(f"{line}{remark}\n")


def applied(source: Source) -> str:
    """The closing lines, given `lut`."""
    return "print(lut)\n" + ("" if source.grey is None else f"result = lut[image]\n{SAVE}")
