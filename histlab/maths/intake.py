"""Convert arrays, lists and Pillow images to checked arrays of levels.

Every exported function that takes pixels starts here, so that all read them alike.
"""

import sys
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.errors import InputError
from histlab.maths.pixels import (
    FLATTENED_NOTE,
    MAX_LEVELS,
    Mask,
    Picture,
    Pixels,
    as_array,
    as_grey,
    as_levels,
    as_pixels,
    dtype_for,
    onto_white,
    strips,
    within_levels,
)

if TYPE_CHECKING:
    from PIL.Image import Image

    PictureLike = ArrayLike | Picture | Image
else:  # Pillow is not imported here, so that `import histlab` loads no decoder.
    PictureLike = ArrayLike | Picture

# Filters leave floats this far outside 0 … 1.
FLOAT_SLACK = 1e-6


class _Default(int):
    """Marks a default, so that it can be told from the same number given on purpose."""


# 256, except for one of our own pictures, which knows its L.
DEFAULT_LEVELS: int = _Default(256)


@dataclass(frozen=True, eq=False)
class CheckedPicture:
    """Holds checked pixels, H × W or H × W × 3. `mask` is a masked array's, of the same shape."""

    pixels: Pixels
    levels: int
    mask: Mask | None = None
    notes: tuple[str, ...] = ()

    @property
    def counted(self) -> Pixels:
        """Return the pixels that are not masked. One masked channel masks its whole pixel."""
        if self.mask is None:
            return self.pixels
        masked = self.mask if self.mask.ndim == 2 else self.mask.any(axis=2)
        if masked.all():
            raise InputError("Every pixel is masked or NaN, so there is nothing to count.")
        return self.pixels[~masked][:, np.newaxis]

    def only(self, chosen: ArrayLike) -> "CheckedPicture":
        """Return a copy with all pixels masked but those that are true in the H × W `chosen`."""
        chosen, size = np.atleast_2d(as_array(chosen)), self.pixels.shape[:2]
        if chosen.shape != size or chosen.dtype.kind not in "biuf":
            raise InputError(
                f"The mask needs true or false for each of the picture's {size[0]:,} × {size[1]:,} "
                f"pixels, but it is {chosen.dtype} of shape {chosen.shape}."
            )
        if not chosen.any():
            raise InputError("The mask chooses no pixel, so there is nothing to count.")
        mask = _in_every_channel(chosen == 0, self.pixels)
        return replace(self, mask=mask if self.mask is None else mask | self.mask)

    def masked_alike(self, result: Pixels) -> Pixels:
        """Return a result of the same shape, with the mask put back."""
        if self.mask is None:
            return result
        return np.ma.MaskedArray(np.where(self.mask, 0, result), self.mask.copy(), fill_value=0)

    def whole_grey(self) -> Pixels:
        """Return the grey levels, for a method that needs every pixel's neighbours."""
        if self.mask is not None and self.mask.any():
            raise InputError(
                "This method looks at each pixel's neighbours, so it cannot leave masked pixels "
                "out, nor NaN. Give them a level first, or crop the picture."
            )
        return as_grey(self.pixels, self.levels)


def is_picture_like(value: Any) -> bool:
    """Return whether it has rows and columns. One column is counts, as `cv2.calcHist` gives them.

    >>> is_picture_like([[1, 2]]), is_picture_like([1, 2]), is_picture_like(np.ones((8, 1)))
    (True, False, False)
    """
    if isinstance(value, Picture) or _is_pillow(value):
        return True
    if isinstance(value, list | tuple):
        return bool(value) and np.iterable(value[0]) and not isinstance(value[0], str | bytes)
    return getattr(value, "ndim", 0) >= 2 and value.shape[1:] != (1,)


def take_in(
    value: PictureLike, levels: int | None, *, one_is_white: bool = False
) -> CheckedPicture:
    """Read a picture with L = `levels`, or with the L that its type implies.

    Floats from 0 to 1 are scaled to L − 1. If all are exactly 0 or 1 they may as well be levels,
    and are taken so unless `one_is_white`.

    >>> take_in([[0, 0.5, 1]], None).pixels.tolist()
    [[0, 128, 255]]
    """
    if isinstance(value, str | bytes) or hasattr(value, "__fspath__"):
        raise InputError("This needs pixels. To get them from a file, use read_image.")
    notes: tuple[str, ...] = ()
    if isinstance(value, Picture):
        levels = value.levels if levels is None or levels is DEFAULT_LEVELS else levels
        notes = tuple(value.notes)
        value = _with_missing_masked(value)
    elif _is_pillow(value):
        return _from_pillow(value, levels, one_is_white)

    array, mask = _without_mask(value)
    if array.dtype.kind == "f" and array.ndim >= 2 and np.isnan(array.min()):
        is_nan = np.isnan(array)
        notes += (_nan_note(is_nan),)
        array, mask = np.where(is_nan, 0, array), is_nan if mask is None else mask | is_nan
    L = _implied_levels(array) if levels is None else as_levels(levels)
    if _is_unit_range(array, one_is_white):
        array = _scaled(array, L)
        notes += (f"Floats from 0 to 1 were scaled to 0 … {L - 1:,} and rounded.",)
    if array.shape[2:] == (1,):
        array, mask = array[..., 0], None if mask is None else mask[..., 0]
    elif array.shape[2:] == (4,):
        array, flattening = _opaque(within_levels(array, L), L)
        mask = None if mask is None else mask[..., :3] | mask[..., 3:]
        notes += flattening
    elif array.ndim in (2, 3) and (levels is None or levels is DEFAULT_LEVELS):
        array = within_levels(array, L, " If the picture has more levels, say so with levels=.")
    return CheckedPicture(as_pixels(array, L), L, mask, notes)


def take_in_values(
    value: PictureLike, levels: int | None, *, one_is_white: bool = False
) -> CheckedPicture:
    """Read pixels as `take_in` does, but accept one level or a row of levels too."""
    if dimensions(value) < 2 and as_array(value).dtype.kind in "biuf":
        value = np.atleast_2d(np.asanyarray(value))
    return take_in(value, levels, one_is_white=one_is_white)


def dimensions(value: PictureLike) -> int:
    """Return 0 for a level, 1 for a row of levels, and 2 for any picture."""
    return 2 if is_picture_like(value) else min(as_array(value).ndim, 2)


def any_grey(pixels: PictureLike) -> Pixels:
    """Return the grey levels, for the methods that do not depend on L."""
    try:
        return take_in(pixels, None).whole_grey()
    except InputError:  # Its values may only be too large for the L that its type implies.
        return take_in(pixels, MAX_LEVELS).whole_grey()


def _with_missing_masked(picture: Picture) -> Pixels:
    if picture.missing is None:
        return picture.pixels
    return np.ma.MaskedArray(picture.pixels, _in_every_channel(picture.missing, picture.pixels))


def _in_every_channel(mask: Mask, pixels: Pixels) -> Mask:
    return mask if pixels.ndim == 2 else np.dstack([mask] * pixels.shape[2])


def _without_mask(value: Any) -> tuple[Pixels, Mask | None]:
    """Return the values and the mask. Masked places often hold NaN or −9999, and become 0."""
    if np.ma.isMaskedArray(value):
        return as_array(value.filled(0)), np.ma.getmaskarray(value)
    return as_array(value), None


def _nan_note(is_nan: Mask) -> str:
    count = np.count_nonzero(is_nan.reshape(*is_nan.shape[:2], -1).any(axis=2))
    pixels, were = ("pixels are", "were") if count > 1 else ("pixel is", "was")
    return f"{count:,} {pixels} NaN, and {were} left out."


def _implied_levels(array: Pixels) -> int:
    return MAX_LEVELS if array.dtype.kind == "u" and array.itemsize == 2 else 256


def _is_unit_range(array: Pixels, one_is_white: bool) -> bool:
    if array.dtype.kind != "f" or array.ndim < 2:
        return False
    if not (float(array.min()) >= -FLOAT_SLACK and float(array.max()) <= 1 + FLOAT_SLACK):
        return False
    return one_is_white or bool((array != np.floor(array)).any())


def _scaled(shares: Pixels, levels: int) -> Pixels:
    """Return round((L − 1)·share), half up.

    The half is compared in the picture's own type, so that 0.7 goes up from 178.5 as written,
    though its float is a little less.
    """
    top = levels - 1
    scaled = np.empty(shares.shape, dtype_for(levels))
    for rows in strips(shares):
        lower = np.floor(shares[rows].astype(np.float64) * top)
        half = ((lower + 0.5) / top).astype(shares.dtype)
        scaled[rows] = np.clip(lower + (shares[rows] >= half), 0, top)
    return scaled


def _opaque(with_alpha: Pixels, levels: int) -> tuple[Pixels, tuple[str, ...]]:
    color, alpha = with_alpha[..., :-1], with_alpha[..., -1:]
    if alpha.min() == levels - 1:
        return color, ()
    return onto_white(color, alpha, levels - 1), (FLATTENED_NOTE,)


def _is_pillow(value: object) -> TypeGuard["Image"]:
    return isinstance(value, getattr(sys.modules.get("PIL.Image"), "Image", ()))


def has_alpha(image: "Image") -> bool:
    """Return whether it has transparency. Many programs fill a BMP's unused alpha with zeros."""
    if image.format in ("BMP", "DIB") and image.mode == "RGBA":
        return image.getchannel("A").getbbox() is not None
    return image.has_transparency_data


def _from_pillow(image: "Image", levels: int | None, one_is_white: bool) -> CheckedPicture:
    """Read the colours that a Pillow image shows, however its mode stores them."""
    if image.mode == "1":
        return take_in(np.asarray(image, np.float32), levels, one_is_white=True)
    if image.mode.startswith(("I", "F")):
        array = np.asarray(image)
        # Pillow opens some 16-bit files as 32-bit integers.
        if image.mode == "I" and levels is None and array.max(initial=0) > 255:
            levels = MAX_LEVELS
        return take_in(array, levels, one_is_white=one_is_white)

    mode = "L" if image.mode in ("L", "LA", "La") else "RGB"
    if not has_alpha(image):
        return take_in(np.asarray(image.convert(mode)), levels)
    array, notes = _opaque(as_array(image.convert(mode + "A")), 256)
    given = take_in(array, levels)
    return CheckedPicture(given.pixels, given.levels, notes=notes)
