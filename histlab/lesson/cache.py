"""Caches for results that are worth keeping between one change of a control and the next."""

import hashlib
import threading
from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar, cast

import numpy as np
from cachetools import LRUCache

from histlab.maths.histogram import Histogram

T = TypeVar("T")

BUDGET = 12 * 2**20
_LARGE = BUDGET // 4
_MOST_LARGE = 2  # A view shows up to two full-size results, such as local equalization and CLAHE.
_OVERHEAD = 128  # Bytes allowed for any object, apart from what it holds.


class Cache:
    """Keeps the latest result of each function, for as long as its arguments stay equal.

    The key is the call itself, so nothing has to be invalidated.
    """

    def __init__(self) -> None:
        self.entries: dict[Callable[..., object], tuple[tuple[object, ...], object]] = {}

    def call(self, function: Callable[..., T], *arguments: object, **helpers: object) -> T:
        """Return `function(*arguments)`. `helpers`, such as a progress bar, must not affect it."""
        if getattr(function, "__closure__", None):
            raise TypeError("A closure's result depends on more than its arguments.")
        entry = self.entries.get(function)
        if entry is None or entry[0] != arguments:
            entry = self.entries[function] = arguments, function(*arguments, **helpers)
        return cast(T, entry[1])


class _Kept(NamedTuple):
    value: object
    nbytes: int


class Memo:
    """Keeps results for one input: small ones up to `BUDGET` bytes, and the last two large ones."""

    def __init__(self) -> None:
        self._small: LRUCache[Hashable, _Kept] = LRUCache(BUDGET, lambda kept: kept.nbytes)
        self._large: dict[Hashable, _Kept] = {}  # The one used last comes last.
        # Downloads, and a run that is being replaced, use it from other threads.
        self._lock = threading.Lock()

    def __call__(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._lock:
            found = self._small.get(key) or self._large.get(key)
        if found is None:
            value = compute()
            found = _Kept(value, size_of(value))
        with self._lock:
            if found.nbytes > _LARGE:
                others = [item for item in self._large.items() if item[0] != key]
                self._large = dict([*others, (key, found)][-_MOST_LARGE:])
            else:
                self._small[key] = found
        return cast(T, found.value)

    @property
    def nbytes(self) -> int:
        return int(self._small.currsize) + sum(kept.nbytes for kept in self._large.values())


def fingerprint(h: Histogram) -> bytes:
    """Return a small key that differs whenever any level's weight does."""
    weights = h.p.numerators
    data = repr(weights.tolist()).encode() if weights.dtype == object else weights.tobytes()
    return hashlib.sha256(data).digest()


def size_of(value: object) -> int:
    """Return roughly the bytes that a value holds, nearly all of which are in arrays."""
    counted: set[int] = set()

    def size(value: object, depth: int) -> int:
        if id(value) in counted:
            return 0
        counted.add(id(value))
        if isinstance(value, np.ndarray | Memo):
            return value.nbytes + _OVERHEAD
        if depth == 0:
            return _OVERHEAD
        if isinstance(value, list | tuple):
            parts = list(value)
        elif isinstance(value, dict):
            parts = list(value.values())
        else:
            parts = list(getattr(value, "__dict__", {}).values())
        return _OVERHEAD + sum(size(part, depth - 1) for part in parts)

    return size(value, 6)
