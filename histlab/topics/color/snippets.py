"""Snippets for the colour lab."""

from collections.abc import Sequence

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.conventions import imports_for, matching_functions, transformation
from histlab.lesson.snippets.inputs import ROUNDED, from_file, weights
from histlab.lesson.source import Source
from histlab.maths.histogram import Histogram

_EQUALIZED = """
def mapped(plane):
    return T(np.bincount(plane.ravel(), minlength=L))[plane]
"""
_MATCHED = """
def mapped(plane, target):
    return matched(np.bincount(plane.ravel(), minlength=L), target)[plane]
"""
_SPACES = {
    "rgb": "rgb = np.dstack([{0}, {1}, {2}])\n",
    "hsv": """V = image.max(axis=2, keepdims=True)
black = V == 0  # scales to the grey V′
hsv = rounded((image + black) * {0}, V + black)  # one factor for all three keeps H and S
""",
    "ycrcb": """Y = rounded(image @ [299, 587, 114], 1000)[..., None]
ycrcb = (image + mapped(Y) - Y).clip(0, L - 1)  # one shift for all three keeps Cr and Cb
""",
    "lab": """to_xyz = np.array([[0.412453, 0.357580, 0.180423], [0.212671, 0.715160, 0.072169],
                   [0.019334, 0.119193, 0.950227]])
to_xyz /= to_xyz.sum(axis=1, keepdims=True)
v, knee = image / (L - 1), 6 / 29
xyz = np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4) @ to_xyz.T
f = np.where(xyz > knee**3, np.cbrt(xyz), xyz / (3 * knee**2) + 4 / 29)
lightness = ((116 * f[..., 1:2] - 16) * (L - 1) / 100 + 0.5).astype(int)
f += (mapped(lightness) - lightness) * 100 / 116 / (L - 1)  # keeps a* and b*
xyz = np.where(f > knee, f**3, 3 * knee**2 * (f - 4 / 29))
v = (xyz @ np.linalg.inv(to_xyz).T).clip(0, 1)
v = np.where(v <= 0.04045 / 12.92, 12.92 * v, 1.055 * v ** (1 / 2.4) - 0.055)
lab = (v * (L - 1) + 0.5).astype(int)
""",
}
_PLANES = {"rgb": [f"image[..., {k}]" for k in range(3)], "hsv": ["V"]}


def recolored(
    source: Source, spaces: Sequence[str], course: Convention, targets: Sequence[Histogram] = ()
) -> Snippet:
    """Return code that equalizes in each of the `spaces`, or matches to `targets` in one."""
    imports = imports_for(course) if targets else ""
    code = Snippet(f"{imports}import cv2\nimport numpy as np\n\nL = {source.levels}\n")
    code += from_file(lambda: source.color_panel().every(1), source.levels)
    code += "image = image[..., ::-1]  # OpenCV reads B, G, R\n"
    for k, target in enumerate(targets):
        code += weights(f"target{k}", target)
    code += ROUNDED
    if targets:
        code += matching_functions(course) + _MATCHED
    else:
        code += transformation(course, whole=True) + _EQUALIZED
    for space in spaces:
        mapped = [
            f"mapped({plane}, target{k})" if targets else f"mapped({plane})"
            for k, plane in enumerate(_PLANES.get(space, []))
        ]
        kind = "uint8" if source.levels <= 256 else "uint16"
        code += "\n" + _SPACES[space].format(*mapped)
        code += f'cv2.imwrite("{space}.png", {space}[..., ::-1].astype(np.{kind}))\n'
    return code
