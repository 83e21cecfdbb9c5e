"""The wheel, installed away from the checkout."""

import ast
import asyncio
import os
import re
import shutil
import subprocess
import sys
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from streamlit.proto.NewSession_pb2 import Config

from benchmarks.server import running
from benchmarks.wire import Tab
from histlab.io import links
from tests.support import ROOT

LINES = re.findall(r"(?m)^\w[^#\n]*", (ROOT / "requirements.txt").read_text(encoding="utf-8"))
REQUIRED = [Requirement(line) for line in LINES]


def plain(name):
    return re.sub(r"[-_.]+", "-", name).lower()


def files(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in found if "__pycache__" not in path.parts and path.name[0] != "."}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    wheels, target = tmp_path_factory.mktemp("wheels"), tmp_path_factory.mktemp("site")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", wheels]
    subprocess.run(build, cwd=ROOT, check=True)
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps"]
    subprocess.run([*install, "--no-compile", "--target", target, *wheels.iterdir()], check=True)
    return target


def test_the_wheel_holds_the_package_and_the_app(site):
    assert files(ROOT / "histlab") <= files(site / "histlab")
    for folder in ("pages", "assets", ".streamlit"):
        assert files(site / "histlab" / "_app" / folder) == files(ROOT / folder)


def test_the_wheel_asks_for_what_requirements_txt_does(site):
    wheel = next(iter(metadata.distributions(path=[str(site)])))
    assert set(map(Requirement, wheel.requires)) == set(REQUIRED)


@pytest.mark.parametrize(
    ("system", "machine", "python", "allowed"),
    [
        ("linux", "x86_64", "3.14", ["0.62.1", "0.68.1"]),
        ("win32", "AMD64", "3.11", ["0.62.1", "0.68.1"]),
        ("darwin", "arm64", "3.14", ["0.62.1", "0.68.1"]),
        ("darwin", "x86_64", "3.13", ["0.62.1"]),
        ("darwin", "x86_64", "3.14", []),
        ("linux", "x86_64", "3.16", []),
    ],
)
def test_numba_is_asked_for_only_where_it_has_a_wheel(system, machine, python, allowed):
    target = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    asked = [each for each in REQUIRED if each.name == "numba" and each.marker.evaluate(target)]
    versions = [
        version for each in asked for version in ("0.62.1", "0.68.1") if version in each.specifier
    ]
    assert versions == allowed


def test_every_library_that_the_app_imports_is_required():
    imported = set()
    for path in [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("histlab/**/*.py")]:
        if path.match("labs/photos.py"):  # It is only read, as text for a student's notebook.
            continue
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    required = {plain(each.name) for each in REQUIRED}
    supplied = {
        module
        for module, distributions in metadata.packages_distributions().items()
        if set(map(plain, distributions)) & required
    }
    # Numba is not installed everywhere, but its module has the name that is required.
    assert imported - supplied - required - sys.stdlib_module_names == {"histlab"}


@pytest.mark.slow
def test_the_command_serves_the_app_with_its_pages_assets_and_settings(site, tmp_path):
    command = shutil.which("histlab", path=os.pathsep.join(map(str, site.glob("[bS]*"))))
    # A flag with a relative path, which must be read from where the student is.
    (tmp_path / "course.toml").write_text('[theme]\ntextColor = "#123456"\n')
    environment = os.environ | {"PYTHONPATH": str(site)}

    async def visit(port):
        async with Tab(port, "Equalization", links.pack({"source": "sample"})) as lesson:
            assert "512 × 512" in str(lesson.reply["parts"])
        async with Tab(port, "") as home:
            assert "Start here" in str(home.reply["parts"])
        return home.session

    with running([command, "--theme.base=course.toml"], tmp_path, environment) as server:
        session = asyncio.run(visit(server.port))
    assert session.custom_theme.text_color == "#123456"
    assert not session.config.gather_usage_stats
    assert session.config.toolbar_mode == Config.ToolbarMode.VIEWER
