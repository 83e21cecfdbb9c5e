"""What every decoder returns, and the steps that turn it into a `Picture`."""

from dataclasses import dataclass

import cv2
import numpy as np

from histlab.maths.pixels import (
    FLATTENED_NOTE,
    Mask,
    Picture,
    Pixels,
    dtype_for,
    onto_white,
    strips,
)

CMYK_NOTE = "CMYK was converted to RGB, without a colour profile."
TURNED_NOTE = "The picture was turned or mirrored, as its orientation tag asks."


@dataclass(frozen=True)
class Raster:
    """Holds the first frame as stored. Its 1 to 4 channels are grey or RGB, then any alpha."""

    samples: Pixels
    levels: int
    orientation: object = 1
    frames: int = 1
    has_profile: bool = False
    premultiplied: bool = False
    missing: Mask | None = None
    notes: tuple[str, ...] = ()


def to_picture(raster: Raster) -> Picture:
    """Flatten, merge equal channels and turn upright, with a note for each step taken."""
    pixels = np.atleast_3d(raster.samples).astype(dtype_for(raster.levels), copy=False)
    notes = list(raster.notes)
    if raster.frames > 1:
        notes.append(f"The file holds {raster.frames:,} frames or pages; the first is used.")
    if pixels.shape[2] in (2, 4):
        pixels, alpha = pixels[..., :-1], pixels[..., -1:]
        if alpha.min() < raster.levels - 1:
            pixels = onto_white(pixels, alpha, raster.levels - 1, raster.premultiplied)
            notes.append(FLATTENED_NOTE)
    missing = raster.missing
    if missing is not None:
        pixels = np.where(missing[..., np.newaxis], 0, pixels)
    if pixels.shape[2] == 3 and _is_grey(pixels):
        pixels = pixels[..., :1]
        notes.append("Red, green and blue are equal everywhere, so the picture is read as grey.")
    pixels = np.require(pixels[..., 0] if pixels.shape[2] == 1 else pixels, requirements=("C", "W"))
    if isinstance(raster.orientation, int) and 2 <= raster.orientation <= 8:
        pixels = _upright(pixels, raster.orientation)
        if missing is not None:
            missing = _upright(missing.astype(np.uint8, order="C"), raster.orientation).view(bool)
        notes.append(TURNED_NOTE)
    if raster.has_profile:
        notes.append("Values are taken as stored; the file's colour profile is not applied.")
    return Picture(pixels, raster.levels, tuple(notes), missing)


def _is_grey(pixels: Pixels) -> bool:
    return all(
        np.array_equal(pixels[rows, :, 0], pixels[rows, :, channel])
        for rows in strips(pixels)
        for channel in (1, 2)
    )


def _upright(pixels: Pixels, orientation: int) -> Pixels:
    """Undo an EXIF orientation. OpenCV transposes several times faster than NumPy copies."""
    if orientation >= 5:
        pixels = cv2.transpose(pixels)
    axis = {2: 1, 3: -1, 4: 0, 6: 1, 7: -1, 8: 0}.get(orientation)
    return pixels if axis is None else cv2.flip(pixels, axis, dst=pixels)
