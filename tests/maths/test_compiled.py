"""How the kernels are loaded, which takes a fresh interpreter to see."""

import os
import subprocess
import sys
import threading
from importlib.util import find_spec

import pytest

from histlab.maths.fast import threads
from tests.support import ROOT

START = """
import sys
import numpy as np
import histlab
from histlab.maths import color
from histlab.maths.fast import compiled
from histlab.maths import exact
from histlab.lesson import scenes
from histlab.maths import statistics
from histlab.maths.local import local_equalize
"""

needs_numba = pytest.mark.skipif(not find_spec("numba"), reason="Numba is not installed")


def run(script, **environment):
    done = subprocess.run(
        [sys.executable, "-c", START + script],
        cwd=ROOT,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.slow
def test_small_jobs_never_import_numba():
    run("local_equalize(scenes.hidden_shapes()); assert 'numba' not in sys.modules")


@pytest.mark.slow
@needs_numba
def test_nobody_waits_for_the_warm_up():
    run("""
import importlib, threading
go, real = threading.Event(), importlib.import_module
importlib.import_module = lambda *name: go.wait(60) and real(*name)
compiled.warm_up()
compiled.warm_up()
assert local_equalize(np.zeros((800, 800), np.uint8), 31).min() == 255
assert compiled.kernels() is None
go.set()
assert compiled.kernels(float("inf")).rank_by_comparing.stats.cache_path
""")


@pytest.mark.slow
def test_leaving_during_the_warm_up_is_quiet():
    assert run("compiled.warm_up()").stderr == ""


@pytest.mark.slow
@needs_numba
def test_kernels_compile_with_nowhere_to_cache_them(tmp_path):
    (tmp_path / "file").touch()
    run(
        "assert compiled.kernels(float('inf')).rank_by_comparing.stats.cache_path is None",
        NUMBA_CACHE_LOCATOR_CLASSES="UserProvidedCacheLocator",
        NUMBA_CACHE_DIR=str(tmp_path / "file" / "cache"),
    )


@pytest.mark.slow
def test_without_numba_the_methods_give_the_same_results_and_no_warning():
    # Large enough for each method to ask for the kernels.
    methods = """
import zlib
compiled.kernels(float("inf"))
rgb = np.random.default_rng(0).integers(0, 200, (1024, 1024, 3), np.uint8)
grey = rgb[..., 0].copy()
histogram = histlab.Histogram.from_pixels(grey)
for result in (
    histlab.equalize(histogram).apply(grey),
    histlab.match(histogram, histlab.Histogram(range(256))).apply(grey),
    histlab.local_equalize(grey, 5),
    histlab.enhance_by_statistics(grey, 3, 2, (0, 1), (0, 1)),
    histlab.equalize_color(rgb),
):
    print(zlib.crc32(result.tobytes()))
"""
    without = run(f"sys.modules['numba'] = None{methods}assert compiled.kernels() is None")
    assert without.stdout == run(methods).stdout
    assert without.stderr == ""


@pytest.mark.slow
def test_numpy_carries_on_with_a_warning_when_numba_is_broken(tmp_path):
    (tmp_path / "numba.py").write_text("import a_part_of_numba")
    script = """
assert compiled.kernels(float("inf")) is None
assert local_equalize([[0, 1]], 3, 2).tolist() == [[1, 1]]
"""
    assert "without compiled kernels" in run(script, PYTHONPATH=str(tmp_path)).stderr


def test_a_small_job_does_not_queue_behind_a_large_one():
    started, release = threading.Event(), threading.Event()

    def stuck(part):
        started.set()
        release.wait(60)

    large = threading.Thread(target=threads.each, args=(stuck, range(50)))
    large.start()
    started.wait(60)
    assert threads.each(abs, [-1, -2, -3]) == [1, 2, 3]
    assert large.is_alive()
    release.set()
    large.join()


def test_cancelling_drops_the_remaining_parts(monkeypatch):
    def cancel(share):
        raise KeyboardInterrupt(share)

    monkeypatch.setattr(threads, "THREADS", 1)
    done = []
    with pytest.raises(KeyboardInterrupt, match=r"0\.25"):
        threads.each(done.append, range(4), cancel)
    assert done == [0]


def test_a_failure_on_a_helper_reaches_the_caller(monkeypatch):
    monkeypatch.setattr(threads, "THREADS", 2)
    caller, both = threading.get_ident(), threading.Barrier(2)

    def fail_on_the_helper(part):
        both.wait(60)
        if threading.get_ident() != caller:
            raise MemoryError

    with pytest.raises(MemoryError):
        threads.each(fail_on_the_helper, range(2))
