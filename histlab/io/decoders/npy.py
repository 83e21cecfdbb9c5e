"""NumPy's .npy. Its bytes are only ever viewed as numbers, so nothing can be unpickled."""

import math
from io import BytesIO
from typing import NoReturn

import numpy as np
from numpy.lib.format import read_array_header_1_0, read_array_header_2_0, read_magic

from histlab.io.decoders.raster import Raster
from histlab.io.decoders.values import from_floats, from_integers, spread
from histlab.io.limits import check_pixels
from histlab.maths.errors import InputError
from histlab.maths.pixels import Pixels

_CHANNELS = (1, 3, 4)
_NOT_NUMBERS = {
    "O": "Python objects, which are never loaded, as that could run code. Save plain numbers.",
    "c": "complex numbers. Save their size, np.abs(array), or their real part.",
    "V": "records with named fields. Save one field as an array of its own.",
}


def npy(data: bytes) -> Raster:
    samples = np.atleast_3d(_array(data))
    color, missing = samples[..., :3], None
    notes: list[str] = []
    if samples.dtype.kind == "f":
        color, levels, missing = from_floats(color, notes, from_program=True)
    else:
        color, levels = from_integers(color, _bits(color, notes), notes)
    if samples.shape[2] == 4:
        alpha = samples[..., 3]
        color = np.dstack([color, spread(alpha, 0, _opaque(alpha), levels - 1)])
    return Raster(color, levels, missing=missing, notes=tuple(notes))


def npz(data: bytes) -> NoReturn:
    raise InputError(
        "This is an .npz archive of arrays. Save the picture alone, "
        'with np.save("picture.npy", array).'
    )


def _array(data: bytes) -> Pixels:
    file = BytesIO(data)
    major, _ = read_magic(file)
    if major not in (1, 2, 3):
        raise InputError("The .npy file is damaged, or of a version newer than 3.")
    # Version 3 differs from 2 only in how the names of fields are encoded.
    read_header = read_array_header_1_0 if major == 1 else read_array_header_2_0
    shape, fortran_order, dtype = read_header(file)
    if dtype.kind not in "buif":
        what = _NOT_NUMBERS.get(dtype.kind, "text or dates, not numbers.")
        raise InputError(f"The .npy file holds {what}")
    _check_shape(shape)
    count = math.prod(shape)
    if len(data) - file.tell() < count * dtype.itemsize:
        raise InputError("The .npy file ends too early, so it was probably cut short.")
    values = np.frombuffer(data, dtype, count, offset=file.tell())
    if dtype.kind == "b":  # Any byte but 0 is true.
        values = values.view(np.uint8) != 0
    return values.reshape(shape, order="F" if fortran_order else "C")


def _check_shape(shape: tuple[int, ...]) -> None:
    if any(size < 1 for size in shape):
        raise InputError("The picture has no pixels.")
    if math.prod(shape) == 1 and len(shape) < 2:
        raise InputError("The .npy file holds a single number, not a picture.")
    if len(shape) == 1 or (shape[1:] == (1,) and shape[0] > 1):
        raise InputError(
            f"The .npy file holds one row or column of {shape[0]:,} numbers. If they are pixels, "
            "save array.reshape(height, width). If they are a histogram, paste them as one, "
            "or save them with np.savetxt."
        )
    if len(shape) > 3 or (len(shape) == 3 and shape[2] not in _CHANNELS):
        advice = "If it holds several pictures, save one, such as array[0]."
        if len(shape) == 3 and shape[0] in _CHANNELS:
            advice = "If its channels come first, save np.moveaxis(array, 0, -1)."
        sizes = " × ".join(map(str, shape[:5])) + " × …" * (len(shape) > 5)
        raise InputError(
            f"The array is {sizes}, but a picture is H × W, or H × W × 1, 3 or 4. {advice}"
        )
    check_pixels(shape[1], shape[0])


def _bits(samples: Pixels, notes: list[str]) -> int:
    """Return the bit depth. Wide integers from 0 to 255 have 8, as NumPy makes int64 of a list."""
    if samples.dtype.kind == "b":
        return 1
    states_depth = samples.itemsize == 1 or samples.dtype.name == "uint16"
    if not states_depth and 0 <= samples.min() <= samples.max() < 256:
        notes.append(f"The {samples.dtype.name} values all lie from 0 to 255, so L = 256.")
        return 8
    return 8 * samples.itemsize


def _opaque(alpha: Pixels) -> int:
    """Return the alpha value that means fully opaque."""
    highest = alpha.max(where=np.isfinite(alpha), initial=0)
    if alpha.dtype.kind in "bf" and highest <= 1:
        return 1
    if alpha.dtype == np.int8:
        return 127
    return 65_535 if alpha.dtype.name == "uint16" or highest > 255 else 255
