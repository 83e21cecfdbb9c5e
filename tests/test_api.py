"""Whatever histlab exports is promised for good, so any change to this list must be deliberate."""

import inspect
import subprocess
import sys

import pytest

import histlab
from tests.support import ROOT

CALLS = {
    "Histogram": "values",
    "Histogram.from_pixels": "pixels, levels=256",
    "equalize": "h, rule='round', decimals=None, output_levels=None",
    "match": "h, target, inverse='nearest', rounded=True, decimals=None",
    "negative": "levels",
    "log": "levels",
    "inverse_log": "levels",
    "power": "levels, gamma=2.2",
    "stretch": "h, to=None, clip=0",
    "piecewise": "levels, points",
    "threshold": "levels, t",
    "slice_levels": "levels, low, high, keep=True",
    "bit_plane": "levels, bit",
    "otsu": "h",
    "match_exact": "pixels, target",
    "local_equalize": "pixels, window=3, levels=256, border='shrink'",
    "local_match": "pixels, target, window=3, border='shrink', inverse='nearest', rounded=True",
    "clahe": "pixels, tiles=8, clip=2, levels=256",
    "local_statistics": "pixels, window=3, border='shrink'",
    "enhance_by_statistics": (
        "pixels, window=3, gain=4, mean_range=(0, 0.4), std_range=(0.02, 0.4), levels=256"
    ),
    "equalize_color": "pixels, space='hsv', levels=256",
    "read_image": "source",
    "read_matrix": "source, levels=None",
    "read_histogram": "source, levels=None",
    "check_answer": "h, answer, target=None",
    "check_picture": "source, answer, task='equalize', target=None, window=3",
}
NAMES = {name.split(".")[0] for name in CALLS} | {"Mapping", "InputError"}


def test_exports_exactly_the_promised_names():
    assert sorted(histlab.__all__) == sorted(NAMES)
    public = {name for name in dir(histlab) if not name.startswith("_")}
    assert {name for name in public if not inspect.ismodule(getattr(histlab, name))} == NAMES


@pytest.mark.parametrize("name", CALLS)
def test_arguments_and_defaults(name):
    function = histlab
    for part in name.split("."):
        function = getattr(function, part)
    arguments = [
        str(each.replace(annotation=each.empty))
        for each in inspect.signature(function).parameters.values()
        # An optional extra that can only be given by name breaks no promised call.
        if not (each.kind is each.KEYWORD_ONLY and each.default is not each.empty)
    ]
    assert ", ".join(arguments) == CALLS[name]


def test_results_and_errors_have_the_promised_types():
    h = histlab.Histogram([1, 2])
    assert isinstance(histlab.equalize(h), histlab.Mapping)
    assert isinstance(histlab.match(h, h), histlab.Mapping)
    assert issubclass(histlab.InputError, ValueError)


def printed_by(code):
    return subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)


def test_importing_it_loads_only_the_maths():
    code = "import sys, histlab; dir(histlab); histlab.equalize([1, 3]); print(*sys.modules)"
    modules = printed_by(code).split()
    ours = {name.split(".")[1] for name in modules if name.startswith("histlab.")}
    assert ours == {"maths"}
    libraries = {"PIL", "pillow_heif", "pydicom", "tifffile", "imagecodecs", "plotly"}
    assert not libraries & set(modules)


def test_the_pages_do_without_sympy_until_a_formula_is_read():
    assert (
        printed_by("import sys, histlab.topics.catalog; print('sympy' in sys.modules)") == "False\n"
    )


def test_a_star_import_gives_every_name_and_does_not_import_streamlit():
    code = "from histlab import *; print(*dir()); import sys; print(*sys.modules)"
    names, modules = map(str.split, printed_by(code).splitlines())
    assert {name for name in names if not name.startswith("__")} == NAMES
    assert "histlab" in modules
    assert "streamlit" not in modules


def test_a_misspelt_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="module 'histlab' has no attribute 'read_picture'"):
        histlab.read_picture  # noqa: B018


@pytest.mark.parametrize(
    ("drawing", "shown"),
    [
        ("Histogram([1, 3])._repr_html_()", "<td>0.7500</td>"),
        ("check_answer([1, 3], [0, 1])._repr_html_()", "✓ Right"),
        pytest.param("negative(4).plot().data[0].y", "(3, 2, 1, 0)", marks=pytest.mark.slow),
    ],
)
def test_a_result_draws_itself_in_a_fresh_interpreter(drawing, shown):
    assert ascii(shown)[1:-1] in printed_by(f"import histlab; print(ascii(histlab.{drawing}))")
