"""Stored numbers of any type as levels, for TIFF, DICOM and .npy."""

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.intake import FLOAT_SLACK
from histlab.maths.pixels import MAX_LEVELS, Mask, Pixels, dtype_for, strips

WHITE_AS_ZERO_NOTE = "The file stores white as 0, so its values were reversed to make 0 black."


def from_integers(samples: Pixels, bits: int, notes: list[str]) -> tuple[Pixels, int]:
    """Convert integers of so many bits to unsigned levels, and return those and L.

    >>> from_integers(np.array([[-8, 7]]), 4, [])
    (array([[ 0, 15]], dtype=uint8), 16)
    """
    levels = 2 ** min(bits, 16)
    if samples.dtype.kind in "bu" and bits <= 16:
        return samples.astype(dtype_for(levels), copy=False), levels
    low, high = int(samples.min()), int(samples.max())
    if low >= 0 and high < MAX_LEVELS:
        return samples.astype(dtype_for(levels)), levels
    if bits > 16:
        return _over_own_range(samples, low, high, notes)
    notes.append(f"The values are signed, so {levels // 2:,} was added to each.")
    shifted: Pixels = samples.astype(dtype_for(levels))
    shifted += levels // 2  # Negative values wrapped round in the cast, and here wrap back.
    return shifted, levels


def from_floats(
    samples: Pixels, notes: list[str], *, from_program: bool = False
) -> tuple[Pixels, int, Mask | None]:
    """Convert H × W × channels of floats to levels. Return those, L and a mask of the NaNs.

    Measurements are spread over their own range. A picture `from_program` keeps its look if it is
    in one of the usual forms: from 0 to 1, or whole levels.

    >>> samples = np.array([[[0.2], [np.nan], [1]]])
    >>> pixels, levels, missing = from_floats(samples, [], from_program=True)
    >>> pixels.ravel().tolist(), levels, missing.tolist()
    ([51, 0, 255], 256, [[False, True, False]])
    """
    missing = np.asarray(np.isnan(samples).any(axis=2))
    if missing.all():
        raise InputError("Every pixel is NaN (not a number), so the picture has no values.")
    usable = np.isfinite(samples)
    usable[missing] = False
    if not usable.any():
        raise InputError("The picture has no finite values.")
    low = float(samples.min(where=usable, initial=np.inf))
    high = float(samples.max(where=usable, initial=-np.inf))

    # Values that are all below one 8-bit step are small measurements, not a black picture.
    if from_program and low >= -FLOAT_SLACK and 0.5 / 255 <= high <= 1 + FLOAT_SLACK:
        slack = 255 * max(float(np.finfo(samples.dtype).eps), FLOAT_SLACK)
        levels = 256 if _all_whole(samples, usable, 255, slack) else MAX_LEVELS
        pixels = spread(samples, 0, 1, levels - 1)
        notes.append(f"Floats from 0 to 1 were scaled to 0 … {levels - 1:,} and rounded.")
    elif from_program and low >= 0 and high < MAX_LEVELS and _all_whole(samples, usable):
        levels = 256 if high < 256 else MAX_LEVELS
        pixels = spread(samples, 0, levels - 1, levels - 1)
        notes.append(f"The floats are all whole, so they are the levels, with L = {levels:,}.")
    else:
        pixels, levels = _over_own_range(samples, low, high, notes)

    count = int(np.count_nonzero(missing))
    if count:
        pixel, are = ("pixel has", "is") if count == 1 else ("pixels have", "are")
        notes.append(f"{count:,} {pixel} no value (NaN), and {are} left out.")
    if np.count_nonzero(usable) < (missing.size - count) * samples.shape[2]:
        notes.append("Infinite values became the lowest level for −∞, and the highest for +∞.")
    return pixels, levels, missing if count else None


def spread(samples: Pixels, low: float, high: float, top: int) -> Pixels:
    """Return round(top·(value − low)/(high − low)), clipped. NaN gives 0."""
    result = np.empty(samples.shape, dtype_for(top + 1))
    for rows in strips(samples):
        with np.errstate(all="ignore"):
            # Halved, so that the difference of two huge floats is still finite.
            share = (samples[rows].astype(np.float64) / 2 - low / 2) / (high / 2 - low / 2)
            result[rows] = np.floor(np.nan_to_num(share).clip(0, 1) * top + 0.5)
    return result


def from_palette(indices: Pixels, palette: Pixels) -> tuple[Pixels, int]:
    """Return the colours, and L. A 16-bit palette nearly always holds 8-bit colours."""
    high, low = np.divmod(palette.astype(np.uint16), 256)
    if not high.any():
        palette = low.astype(np.uint8)
    elif ((low == 0) | (low == high)).all():
        palette = high.astype(np.uint8)
    indices = indices.view(np.uint8) if indices.dtype == bool else indices
    return palette[indices], 256**palette.itemsize


def _over_own_range(
    samples: Pixels, low: float, high: float, notes: list[str]
) -> tuple[Pixels, int]:
    notes.append(f"Values from {low:.6g} to {high:.6g} were spread over the levels 0 to 65,535.")
    return spread(samples, low, high, MAX_LEVELS - 1), MAX_LEVELS


def _all_whole(samples: Pixels, usable: Mask, factor: int = 1, slack: float = 0) -> bool:
    """Return whether factor·value is within `slack` of a whole number, for every usable value."""
    for rows in strips(samples):
        scaled = samples[rows][usable[rows]].astype(np.float64) * factor
        if (abs(scaled - np.rint(scaled)) > slack).any():
            return False
    return True
