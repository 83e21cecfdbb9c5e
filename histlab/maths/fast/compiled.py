"""Decide when the Numba kernels are loaded, so that nobody waits for them needlessly."""

import importlib
import logging
import threading
from types import ModuleType

# Where nobody has called `warm_up`, as in a notebook, a job this slow loads the kernels itself.
_LOAD_SECONDS = 0.1
# While they are loading, only a job slower than compiling them waits.
_COMPILE_SECONDS = 8.0

_loading = threading.Lock()
_tried = threading.Event()
_kernels: ModuleType | None = None


def warm_up() -> None:
    """Start loading the kernels in the background, and return at once. Safe to call again.

    Until they are ready, NumPy gives the same results more slowly.
    """
    if not _tried.is_set() and _loading.acquire(blocking=False):
        threading.Thread(target=_load_and_release, name="histlab-warm-up").start()


def kernels(seconds_without: float = 0) -> ModuleType | None:
    """Return the kernels, or None if a job of `seconds_without` them should go ahead in NumPy.

    It is always None where Numba is not installed.
    """
    worth_loading = not _tried.is_set() and seconds_without > _LOAD_SECONDS
    if worth_loading and _loading.acquire(blocking=seconds_without > _COMPILE_SECONDS):
        _load_and_release()
    return _kernels


def _load_and_release() -> None:
    global _kernels
    try:
        if not _tried.is_set():
            _kernels = importlib.import_module("histlab.maths.fast.kernels")
    except Exception as error:  # NumPy can still do everything.
        # Some platforms have no Numba, so only a broken one deserves a warning.
        absent = isinstance(error, ModuleNotFoundError) and error.name == "numba"
        # A sound one can also fail to import once Python has begun to exit.
        exiting = not threading.main_thread().is_alive()
        level = logging.INFO if absent or exiting else logging.WARNING
        logging.getLogger(__name__).log(level, "Running without compiled kernels: %s", error)
    finally:
        _tried.set()
        _loading.release()
