"""Read the arguments of `check_picture`, the picture checker's public function."""

from dataclasses import replace

import numpy as np
from PIL import Image

from histlab.checking.pictures.problems import Problem
from histlab.checking.pictures.programs.color_pipelines import SWAPPED
from histlab.checking.pictures.programs.files import FileOrPicture, Original, is_file
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.tables.check import Verdict
from histlab.checking.tasks import TASK_KINDS
from histlab.io import limits
from histlab.io.histograms import read_histogram
from histlab.io.images import is_picture
from histlab.maths.errors import InputError, one_of
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram, HistogramLike, as_histogram
from histlab.maths.intake import is_picture_like
from histlab.maths.pixels import MAX_LEVELS, Picture, dtype_for
from histlab.maths.windows import Window, as_window

_MAY_BE_BGR = (
    "But arrays are read here in RGB order. If you gave one straight from OpenCV, your program "
    "may be right: give the file's path, or array[..., ::-1], and check again."
)


def check_picture(
    source: FileOrPicture,
    answer: FileOrPicture,
    task: str = "equalize",
    target: HistogramLike | FileOrPicture | None = None,
    window: Window = 3,
    *,
    levels: int | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """Check the picture that a program made from `source`.

    The steps of common programs (making grey, doing the task, saving) are repeated here in each
    combination, until one gives the answer. A mistake is named only if it gives the whole answer.
    Where a JPEG or another lossy file is involved, an answer may also be accepted by closeness.

    Parameters
    ----------
    source, answer
        Each is a path, a file's bytes or a picture in RGB order. Give the source's file if you
        have it, since `cv2.imread(path, 0)` makes a grey that the colours alone do not give.
    task
        "equalize", "match", "exact", "local", "clahe", "stretch" or "otsu"; or, in colour, "hsv",
        "rgb" or "luminance". "match", "stretch" and "clahe" take a colour answer too.
    target
        What "match" needs, and "exact" may have: a histogram, a picture, or a file of either.
    window
        For "local": n, or (rows, columns).
    levels
        The source's L.
    progress
        Called on the calling thread with a share that rises to 1. It may raise to cancel.

    Returns
    -------
    A verdict. It is `accepted` if a right program gives the answer, and `correct` if that program
    follows the default convention, however it makes grey or saves. Its `message` names the steps.
    `sure` is False if the answer is too near to call wrong, and too far to accept.

    Examples
    --------
    >>> check_picture([[0, 1], [1, 2]], [[2, 5], [5, 7]], levels=8).correct
    True
    >>> check_picture([[0, 1], [1, 2]], [[1, 5], [5, 7]], levels=8).conventions[0]
    {'rule': 'floor'}
    """
    one_of("task", task, TASK_KINDS)
    if task == "match" and target is None:
        raise InputError('The task "match" needs a target: a histogram, a picture or a file.')
    if task not in ("match", "exact") and target is not None:
        raise InputError(f'The task "{task}" takes no target. To match, give task="match".')
    size = as_window(window)

    try:
        wanted, reference = (None, None) if target is None else _read_target(target, levels)
    except InputError as error:
        raise InputError(f"The target: {error}") from None
    try:
        original = _read_source(source, levels, wanted)
    except InputError as error:
        raise InputError(f"The source: {error}") from None
    try:
        given = _read_answer(answer, original.picture.levels)
    except InputError as error:
        raise InputError(f"The answer: {error}") from None

    L = original.picture.levels
    if wanted is not None and wanted.levels != L:
        raise InputError(
            f"The source has {L:,} levels but the target has {wanted.levels:,}. They must agree."
        )
    verdict = Problem(task, original, wanted, reference, size).check(given, progress).verdict
    has_color_array = any(isinstance(it, np.ndarray) and it.ndim == 3 for it in (source, answer))
    if has_color_array and (SWAPPED in verdict.message or SWAPPED_FOR_GREY in verdict.message):
        return replace(verdict, message=f"{verdict.message} {_MAY_BE_BGR}")
    return verdict


def _read_target(
    target: HistogramLike | FileOrPicture, levels: int | None
) -> tuple[Histogram, Original | None]:
    if is_file(target):
        target = limits.load(target, limits.picture_bytes())
        if not is_picture(target):
            return read_histogram(target, levels), None
    elif not is_picture_like(target) or np.ma.isMaskedArray(target):
        return as_histogram(target, levels), None  # type: ignore[arg-type]
    reference = Original.read(target, levels)  # type: ignore[arg-type]
    return as_histogram(reference.picture), reference


def _read_source(source: FileOrPicture, levels: int | None, target: Histogram | None) -> Original:
    """Read the input. An array does not know its L, so it takes the target's."""
    knows_levels = is_file(source) or isinstance(source, Picture)
    if levels is None and target is not None and not knows_levels:
        levels = target.levels
    return Original.read(source, levels)


def _read_answer(answer: FileOrPicture, levels: int) -> Original:
    """Read the answer. It may pass L − 1, as mistakes and other output ranges do."""
    if is_file(answer) or isinstance(answer, Picture):
        return Original.read(answer, None)
    if isinstance(answer, Image.Image) and answer.mode not in ("F", "I"):
        return Original.read(answer, None)
    values = _numbers_in(answer)
    if values is None or values.dtype == np.uint8:
        return Original.read(answer, None)
    if values.dtype.kind == "f" and not values.max() > 1 + 1e-6:
        return Original.read(values, levels)
    if values.dtype.kind == "f":  # np.interp and match_histograms return such floats.
        values = np.floor(values + 0.5)
    if values.shape[2:] == (4,):
        return Original.read(values, None)
    original = Original.read(values, MAX_LEVELS)
    pixels = original.picture.pixels
    held = 256 if pixels.max() < 256 else MAX_LEVELS
    return replace(original, picture=Picture(pixels.astype(dtype_for(held)), held))


def _numbers_in(answer: FileOrPicture) -> np.ndarray | None:
    """Return the answer as an array of numbers, or None if it is not one."""
    try:
        values = np.asanyarray(answer)
    except ValueError:
        return None
    return values if values.size and values.dtype.kind in "iuf" else None
