"""The controls that choose or type densities."""

from histlab.io.formulas.formula import read_density
from histlab.maths.continuous.density import Density
from histlab.maths.continuous.transformations import ContinuousMapping
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS
from histlab.topics.continuous.steps import DENSITIES, typed_for
from histlab.ui.controls import choice, number, text
from histlab.ui.session import session

_RANGES = {"levels": "0 to L − 1", "unit": "0 to 1"}
_TIP = "A polynomial such as `2r` or `r^2`, or pieces: `4r for 0 <= r < 1/2; 4 - 4r otherwise`."


def pick_densities(matching: bool) -> ContinuousMapping:
    on_unit = choice("Range", "density.range", _RANGES, buttons=True, width="stretch") == "unit"
    levels = None if on_unit else number("Levels L", "density.L", 2, MAX_LEVELS, 10)
    typed = {"r": _formula("Input", "r", "falling" if on_unit else "rising", on_unit)}
    if matching:
        typed["z"] = _formula("Target", "z", "rising" if on_unit else "square", on_unit)

    def read(variable: str) -> Density:
        try:
            return read_density(typed[variable], levels, variable)
        except InputError as error:
            raise InputError(f"{'Input' if variable == 'r' else 'Target'}: {error}") from None

    key = (*typed.items(), levels)
    return session().desk.keep("densities", key, lambda: ContinuousMapping(*map(read, typed)))


def _formula(role: str, variable: str, default: str, on_unit: bool) -> str:
    """Each choice has its own box, so that trying another loses nothing typed."""
    names = {name: label for name, (label, _) in DENSITIES.items()}
    name = choice(f"{role} density", f"density.{variable}", names, default)
    key = f"density.{variable}.{name}" + ".unit" * on_unit
    return text(f"{role} formula", key, typed_for(name, variable, on_unit), help=_TIP)
