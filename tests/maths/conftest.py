import math
from importlib.util import find_spec

import pytest

from histlab.maths.fast import compiled


@pytest.fixture(params=["numpy", "compiled"])
def engine(request, monkeypatch):
    """Run a test as it would before the kernels are ready, and after."""
    if request.param == "compiled" and not find_spec("numba"):
        pytest.skip("Numba is not installed")
    kernels = compiled.kernels(math.inf) if request.param == "compiled" else None
    assert (kernels is None) == (request.param == "numpy")
    monkeypatch.setattr(compiled, "kernels", lambda seconds=0: kernels)
