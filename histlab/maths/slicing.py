"""Point transforms that pick levels out: a threshold, a slice and a bit plane."""

import numpy as np

from histlab.maths.errors import InputError, whole_number
from histlab.maths.mapping import Transform
from histlab.maths.pixels import as_levels
from histlab.maths.ratios import Integers, counting_numbers


def threshold(levels: int, t: int) -> "Threshold":
    """Return the transform s = L − 1 where r ≥ t, and 0 elsewhere.

    Parameters
    ----------
    levels
        L.
    t
        The first level that becomes white. OpenCV's `threshold` takes the last black one, t − 1.

    Examples
    --------
    >>> threshold(8, 4)
    <Threshold on 8 levels: [0, 0, 0, 0, 7, 7, 7, 7]>
    """
    L = as_levels(levels)
    t = whole_number("The threshold t", t, 0, L)
    r = counting_numbers(L)
    return Threshold(np.where(r >= t, L - 1, 0), t)


def slice_levels(levels: int, low: int, high: int, keep: bool = True) -> "Slice":
    """Return the transform s = L − 1 where low ≤ r ≤ high.

    Parameters
    ----------
    levels
        L.
    low, high
        The first and the last level that become white.
    keep
        Whether the other levels stay as they are. If not, they become 0.

    Examples
    --------
    >>> slice_levels(8, 2, 5)
    <Slice on 8 levels: [0, 1, 7, 7, 7, 7, 6, 7]>
    """
    L = as_levels(levels)
    low = whole_number("The slice's lowest level", low, 0, L - 1)
    high = whole_number("The slice's highest level", high, low, L - 1)
    if not isinstance(keep, bool | np.bool_):
        raise InputError(f"keep must be True or False, not {keep!r}.")
    r = counting_numbers(L)
    inside = (low <= r) & (r <= high)
    return Slice(np.where(inside, L - 1, r if keep else 0), low, high, bool(keep))


def bit_plane(levels: int, bit: int) -> "BitPlane":
    """Return the transform s = ⌊r / 2^bit⌋ mod 2, which is 0 or 1.

    Parameters
    ----------
    levels
        L.
    bit
        Counted from 0, the least significant. Gonzalez and Woods number the planes from 1.

    Examples
    --------
    >>> bit_plane(8, 1)
    <BitPlane on 8 levels: [0, 0, 1, 1, 0, 0, 1, 1]>
    """
    L = as_levels(levels)
    bit = whole_number(f"With L = {L:,}, the bit", bit, 0, bits_for(L) - 1)
    r = counting_numbers(L)
    return BitPlane(r // 2**bit % 2, bit)


def bits_for(levels: int) -> int:
    """Return how many bits the top level has."""
    return (levels - 1).bit_length()


class Threshold(Transform):
    def __init__(self, lut: Integers, t: int) -> None:
        super().__init__(lut)
        self.t = t


class Slice(Transform):
    def __init__(self, lut: Integers, low: int, high: int, keep: bool) -> None:
        super().__init__(lut)
        self.low, self.high, self.keep = low, high, keep


class BitPlane(Transform):
    def __init__(self, lut: Integers, bit: int) -> None:
        super().__init__(lut)
        self.bit = bit


Slicing = Threshold | Slice | BitPlane
