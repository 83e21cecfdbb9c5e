import numpy as np
import pytest
from scipy import stats

from histlab import Histogram, InputError
from histlab.maths.formula_targets import FormulaTarget


@pytest.mark.parametrize("levels", [8, 256, 65536])
def test_each_is_its_density_sampled_and_normalised(levels):
    z, unit = np.arange(levels), levels / 8
    two = 0.3 * stats.norm.pdf(z, unit, unit / 2) + 0.9 * stats.norm.pdf(z, 6 * unit, 2 * unit)
    for formula, parameters, density in (
        ("bell", (3 * unit, unit), stats.norm.pdf(z, 3 * unit, unit)),
        ("two_bells", (unit, unit / 2, 0.3, 6 * unit, 2 * unit, 0.9), two),
        ("erlang", (3, unit), stats.erlang.pdf(z, 3, scale=unit)),
        ("erlang", (1, unit), stats.expon.pdf(z, scale=unit)),
        ("rayleigh", (2 * unit,), stats.rayleigh.pdf(z, scale=2 * unit)),
    ):
        target = FormulaTarget(formula, levels, parameters)
        assert target.p.floats() == pytest.approx(density / density.sum(), abs=1e-11)
        assert (target.cdf[-1], target.counts) == (1, None)


def test_no_weight_at_all_is_refused():
    with pytest.raises(InputError, match="0 at every level"):
        FormulaTarget("two_bells", 8, (1, 1, 0, 5, 1, 0))


@pytest.mark.parametrize("counts", [[5, 0, 0], [1] * 256, [790, 1023, 0, 656], [10**400, 1]])
def test_entropy(counts):
    shares = [n / sum(counts) for n in counts]
    assert Histogram(counts).entropy == pytest.approx(stats.entropy(shares, base=2))
