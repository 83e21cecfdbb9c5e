"""Exact sums of powers over every pixel, far past what 64 bits hold."""

from itertools import pairwise

import numpy as np

from histlab.maths.fast.threads import each
from histlab.maths.pixels import Pixels

_RUN = 2**15


def power_sums(grey: Pixels, n: int) -> list[int]:
    """Return ΣΣ f(x, y)ᵏ for k = 0 … n.

    >>> power_sums(np.array([[1, 2, 3]], np.uint8), 2)
    [3, 6, 14]
    """
    flat, top = grey.ravel(), int(grey.max())
    # Long numbers get shorter runs, so that the digits in hand stay within a few megabytes.
    size = _RUN if n <= 32 else _RUN // 16
    runs = [flat[start : start + size] for start in range(0, flat.size, size)]
    parts = each(lambda run: _sum_run(run, top, n), runs)
    return [sum(column) for column in zip(*parts, strict=True)]


def _sum_run(run: Pixels, top: int, n: int) -> list[int]:
    """Sum the powers of a run of pixels, by long multiplication in digits of 48 bits.

    That leaves 16 bits of room, to multiply a digit by a pixel or to add up a run of digits.
    """
    r = run.astype(np.uint64)
    digits, totals = [np.ones_like(r)], [len(r)]
    for k in range(1, n + 1):
        for digit in digits:
            digit *= r
        if top**k >> 48 * len(digits):
            digits.append(np.zeros_like(r))
        for lower, upper in pairwise(digits):
            upper += lower >> 48
            lower &= 2**48 - 1
        totals.append(sum(int(digit.sum()) << 48 * place for place, digit in enumerate(digits)))
    return totals
