"""Load, show and save the photos of the last step, with Pillow and Matplotlib."""

# This file is copied into each notebook. The checks need neither library, so the imports wait.
import base64
from io import BytesIO
from typing import Any

import numpy as np

_PHOTOS: dict[str, str] = {}


def load_photo(name: str, color: bool = False) -> Any:
    """Return a built-in photo, or a picture file, as an array of uint8."""
    from PIL import Image, ImageOps

    file = BytesIO(base64.b64decode(_PHOTOS[name])) if name in _PHOTOS else name
    photo = ImageOps.exif_transpose(Image.open(file))
    if photo.mode.startswith("I"):  # Pillow would turn most of a 16-bit picture white.
        photo = Image.fromarray((np.array(photo) // 256).astype(np.uint8))
    return np.array(photo.convert("RGB" if color else "L"))


def show_photos(**images: Any) -> None:
    """Show each image under its name, with its histogram."""
    import matplotlib.pyplot as plt

    _, axes = plt.subplots(2, len(images), figsize=(4 * len(images), 6), layout="constrained")
    for (name, image), (above, below) in zip(images.items(), axes.T, strict=True):
        pixels = _whole(image)
        levels = int(np.maximum(pixels.max(), 255)) + 1
        above.imshow(pixels, cmap="gray", vmin=0, vmax=levels - 1)
        above.set(title=name, xticks=[], yticks=[])
        planes = np.moveaxis(np.atleast_3d(pixels), 2, 0)
        colors = ["red", "green", "blue"] if pixels.ndim == 3 else ["grey"]
        for plane, color in zip(planes, colors, strict=True):
            below.hist(
                plane.ravel(), 256, range=(0, levels), histtype="stepfilled", color=color, alpha=0.6
            )
        below.set(xlabel="level", ylabel="pixels")
        below.sharey(axes[1, 0])
    plt.show()


def save_photo(name: str, image: Any) -> None:
    """Save an image as a PNG file, which keeps every pixel as it is."""
    from PIL import Image

    Image.fromarray(_whole(image)).save(name)
    print("Saved", name)


def _whole(image: Any) -> Any:
    pixels = np.rint(np.array(image, float))
    return pixels.astype(np.uint8 if pixels.max() < 256 else np.uint16)
