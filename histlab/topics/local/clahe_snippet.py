"""The snippet for CLAHE."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.snippets.inputs import SAVE, opening
from histlab.lesson.snippets.program import program
from histlab.lesson.source import Source
from histlab.lesson.window_settings import ClaheSettings
from histlab.maths.tiles import MOST_BINS

_TILES = """M, N = image.shape
grow = 1 if M % tiles or N % tiles else 0  # as in OpenCV
h, w = M // tiles + grow, N // tiles + grow
padded = np.pad(image, [(0, h * tiles - M), (0, w * tiles - N)], mode="reflect")
"""
_WIDE_BINS = """
# 256 bins reach the next power of two, or all of L for an 8-bit picture times 257.
top = L - 1 if L == 65536 and not (image % 257).any() else int(image.max())
bins, width = 256, max(2 ** top.bit_length() // 256, 1)
# Within a bin, T rises in equal steps over the levels in use.
in_use = np.bincount(image.ravel(), minlength=bins * width).reshape(bins, width) > 0
reached, used = in_use.cumsum(1), in_use.sum(1, keepdims=True).clip(1)
"""
_EACH_TILE = """
T = np.zeros((tiles, tiles, {levels}), np.uint16)
for i, j in np.ndindex(tiles, tiles):
    tile = padded[i * h : (i + 1) * h, j * w : (j + 1) * w]
    n = np.bincount(tile.ravel(){binned}, minlength=bins)
"""
_CLIPPING = """    n = np.minimum(n, max(1, int(clip * h * w / bins)))
    each, left_over = divmod(h * w - n.sum(), bins)
    n += each
    if left_over:
        n[:: bins // left_over][:left_over] += 1
"""
_T = "    T[i, j] = np.floor((L - 1) * n.cumsum() / (h * w) + 0.5)  # Halves go up.\n"
_T_IN_WIDE_BINS = """    below = (n.cumsum() - n)[:, None] * used + n[:, None] * reached
    T[i, j] = np.floor((L - 1) * below / (h * w * used) + 0.5).ravel()  # Halves go up.
"""
_OWN_TILE = "\ny, x = np.indices((M, N))\nresult = T[y // h, x // w, image]\n"
_BLEND = """
y, x = np.indices((M, N))
i, a = divmod(2 * y - h, 2 * h)  # a/2h of the way from the centre of tile row i to the next
j, b = divmod(2 * x - w, 2 * w)
total = sum(
    down * across * T[row.clip(0, tiles - 1), column.clip(0, tiles - 1), image]
    for row, down in [(i, 2 * h - a), (i + 1, a)]
    for column, across in [(j, 2 * w - b), (j + 1, b)]
)
result = np.floor(total / (4 * h * w) + 0.5).astype(int)
"""


def clahe(source: Source, settings: ClaheSettings) -> Snippet:
    tiles, clip = settings.tiles, settings.clip
    code = opening(source)
    code += f"\ntiles = {tiles}\n" + (f'clip = Fraction("{clip}")\n' if clip else "") + _TILES
    clipping = _CLIPPING if clip else ""
    if source.levels <= MOST_BINS:
        code += "bins = L\n" + _EACH_TILE.format(levels="L", binned="") + clipping + _T
    else:
        each_tile = _EACH_TILE.format(levels="bins * width", binned=" // width")
        code += _WIDE_BINS + each_tile + clipping + _T_IN_WIDE_BINS
    code += (_BLEND if settings.blend else _OWN_TILE) + SAVE
    if source.levels == 256 and settings.blend:
        call = f"cv2.createCLAHE({clip:g}, ({tiles}, {tiles})).apply(image.astype(np.uint8))"
        code += (
            f"\n# The same in one line, except that halves go to the even level.\nopencv = {call}\n"
        )
    return program(code)
