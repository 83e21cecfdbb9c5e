"""Snippets for the colour lab."""

from collections.abc import Sequence

from histlab.maths.histogram import Histogram
from histlab.teaching.blocks import Snippet
from histlab.teaching.export.snippets.inputs import ROUNDED, from_file, weights
from histlab.teaching.export.snippets.levels import inverted
from histlab.teaching.source import Source

_T = """
def T(plane):
    c = np.bincount(plane.ravel(), minlength=L).cumsum()
    return rounded((L - 1) * c, c[-1])[plane]
"""
_SPACES = {
    "rgb": "rgb = np.dstack([{0}, {1}, {2}])\n",
    "hsv": """V = image.max(axis=2, keepdims=True)
black = V == 0  # scales to the grey V′
hsv = rounded((image + black) * {0}, V + black)  # one factor for all three keeps H and S
""",
    "ycrcb": """Y = rounded(image @ [299, 587, 114], 1000)[..., None]
ycrcb = (image + T(Y) - Y).clip(0, L - 1)  # one shift for all three keeps Cr and Cb
""",
    "lab": """to_xyz = np.array([[0.412453, 0.357580, 0.180423], [0.212671, 0.715160, 0.072169],
                   [0.019334, 0.119193, 0.950227]])
to_xyz /= to_xyz.sum(axis=1, keepdims=True)
v, knee = image / (L - 1), 6 / 29
xyz = np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4) @ to_xyz.T
f = np.where(xyz > knee**3, np.cbrt(xyz), xyz / (3 * knee**2) + 4 / 29)
lightness = ((116 * f[..., 1:2] - 16) * (L - 1) / 100 + 0.5).astype(int)
f += (T(lightness) - lightness) * 100 / 116 / (L - 1)  # keeps a* and b*
xyz = np.where(f > knee, f**3, 3 * knee**2 * (f - 4 / 29))
v = (xyz @ np.linalg.inv(to_xyz).T).clip(0, 1)
v = np.where(v <= 0.04045 / 12.92, 12.92 * v, 1.055 * v ** (1 / 2.4) - 0.055)
lab = (v * (L - 1) + 0.5).astype(int)
""",
}
_PLANES = {"rgb": [f"image[..., {k}]" for k in range(3)], "hsv": ["V"]}


def recolored(source: Source, spaces: Sequence[str], targets: Sequence[Histogram] = ()) -> Snippet:
    """Equalize in each of the `spaces`, or match in one to a target for each of its channels."""
    code = Snippet(f"import cv2\nimport numpy as np\n\nL = {source.levels}\n")
    code += from_file(lambda: source.color_panel().every(1), source.levels)
    code += "image = image[..., ::-1]  # OpenCV reads B, G, R\n"
    for k, target in enumerate(targets):
        code += weights(f"target{k}", target)
    code += ROUNDED + _T
    if targets:
        inverse = inverted("z", "nearest").replace("\n", "\n    ")
        code += (
            "\ndef matched(plane, target):\n"
            "    s, G = T(plane), rounded((L - 1) * target.cumsum(), target.sum())\n"
            f"    {inverse}return z\n"
        )
    for space in spaces:
        mapped = [
            f"matched({plane}, target{k})" if targets else f"T({plane})"
            for k, plane in enumerate(_PLANES.get(space, []))
        ]
        kind = "uint8" if source.levels <= 256 else "uint16"
        code += "\n" + _SPACES[space].format(*mapped)
        code += f'cv2.imwrite("{space}.png", {space}[..., ::-1].astype(np.{kind}))\n'
    return code
