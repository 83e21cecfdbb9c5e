"""start.py with a real venv and pip, but with stand-ins for histlab and pytest, kept offline."""

import ast
import json
import os
import re
import shutil
import socket
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from start import Environment, advice, main
from tests.support import ROOT

QUICK = ["-m", "not slow"]
REQUIREMENTS = "streamlit>=2\n"
STAND_IN = """
import json, os, sys
print(json.dumps({"prefix": sys.prefix, "folder": os.getcwd(), "command": [NAME, *sys.argv[1:]]}))
sys.exit(7)
"""
HISTLAB = "import streamlit"  # Its stand-in shows that it is installed, and with what arguments.


def write_wheel(folder, name, version):
    info = f"{name}-{version}.dist-info"
    metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}.py", STAND_IN.replace("NAME", repr(name)))
        wheel.writestr(f"{info}/METADATA", metadata)
        wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{info}/RECORD", "")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("start").resolve() / "my labs"
    folder.mkdir()
    shutil.copy(ROOT / "start.py", folder)
    (folder / "histlab").mkdir()
    (folder / "histlab" / "__main__.py").write_text(HISTLAB)
    (folder / "requirements.txt").write_text(REQUIREMENTS)
    (folder / "requirements-dev.txt").write_text("-r requirements.txt\npytest\n")
    (folder.parent / "wheels").mkdir()
    for name, version in [("streamlit", 1), ("streamlit", 2), ("pytest", 1)]:
        write_wheel(folder.parent / "wheels", name, version)
    return folder


def start(project, *arguments, **settings):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    pip = {"PIP_NO_INDEX": "1", "PIP_CONFIG_FILE": os.devnull}
    pip["PIP_FIND_LINKS"] = (project.parent / "wheels").as_uri()
    command = [sys.executable, project / "start.py", *arguments]
    return subprocess.run(
        command, cwd=project.parent, env=inherited | pip | settings, capture_output=True, text=True
    )


def what_ran(finished):
    assert finished.returncode == 7, finished.stderr
    return json.loads(finished.stdout.splitlines()[-1])


def record_of_streamlit(project):
    return next(project.glob(".venv/**/streamlit-*.dist-info"))


@pytest.mark.parametrize(
    "arguments",
    [["--server.sslCertFile", "my cert.pem", "--course=lab 1"], ["mark", "a.png", "lab 1.zip"]],
)
@pytest.mark.slow
def test_runs_histlab_in_its_own_environment_from_the_callers_folder(project, arguments):
    ran = what_ran(start(project, *arguments))
    assert ran["command"][1:] == arguments
    assert (Path(ran["prefix"]), Path(ran["folder"])) == (project / ".venv", project.parent)


@pytest.mark.slow
def test_imports_no_code_from_the_callers_folder(project, request):
    what_ran(start(project))
    students = project.parent / "streamlit.py"
    request.addfinalizer(students.unlink)
    students.write_text("raise SystemExit(1)")
    assert what_ran(start(project, "mark"))["command"] == ["streamlit", "mark"]


@pytest.mark.slow
def test_runs_the_tests_from_the_project_folder(project):
    ran = what_ran(start(project, "test", "-k", "a and b"))
    assert (ran["command"], Path(ran["folder"])) == (["pytest", *QUICK, "-k", "a and b"], project)


@pytest.mark.parametrize(
    ("arguments", "passed_on"),
    [
        ([], QUICK),
        (["--all"], []),
        (["-x", "tests/io"], [*QUICK, "-x", "tests/io"]),
        (["-x", "--all", "tests/io"], ["-x", "tests/io"]),
        (["-m", "slow"], [*QUICK, "-m", "slow"]),  # pytest obeys the last -m.
    ],
)
def test_slow_tests_are_left_out_unless_all_are_asked_for(arguments, passed_on, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setattr("start.install", lambda requirements: None)
    monkeypatch.setattr("start.run", lambda *command: list(command))
    assert main(["test", *arguments]) == ["-m", "pytest", *passed_on]


@pytest.mark.slow
def test_shows_the_size_and_the_progress_of_an_install(project):
    what_ran(start(project))
    shutil.rmtree(record_of_streamlit(project))
    shown = start(project).stdout
    assert "GB of disk" in shown
    assert "Successfully installed streamlit-2" in shown


@pytest.mark.slow
def test_does_not_run_pip_when_nothing_is_missing(project, tmp_path):
    log = tmp_path / "pip.log"
    what_ran(start(project, "test"))
    what_ran(start(project, PIP_LOG=str(log)))
    what_ran(start(project, "test", PIP_LOG=str(log)))
    assert not log.exists()
    (project / ".venv" / "histlab-receipt.json").write_text('{"wanted": ["stream')
    what_ran(start(project, PIP_LOG=str(log)))
    assert "Requirement already satisfied" in log.read_text()


@pytest.mark.slow
def test_replaces_a_library_that_has_become_too_old(project):
    what_ran(start(project))
    python = shutil.which("python", path=next(project.glob(".venv/[bS]*")))
    old = project.parent / "wheels" / "streamlit-1-py3-none-any.whl"
    subprocess.run([python, "-m", "pip", "install", "--no-index", old], check=True)
    what_ran(start(project))
    assert record_of_streamlit(project).name == "streamlit-2.dist-info"


@pytest.mark.slow
def test_finishes_an_install_that_was_cut_short(project):
    what_ran(start(project))
    record = record_of_streamlit(project)
    for path in (record / "INSTALLER", record / "RECORD", record.parent / "streamlit.py"):
        path.unlink()
    assert what_ran(start(project))["command"][0] == "streamlit"


@pytest.mark.slow
def test_notices_a_new_requirement_and_never_builds_it(project, request):
    what_ran(start(project, "test"))
    with zipfile.ZipFile(project.parent / "wheels" / "uncompiled-1.zip", "w") as source:
        source.writestr("uncompiled-1/setup.py", "")
    requirements = project / "requirements.txt"
    request.addfinalizer(lambda: requirements.write_text(REQUIREMENTS))
    requirements.write_text(REQUIREMENTS + "uncompiled\n")
    failed = start(project, "test")
    assert failed.returncode == 1
    assert "No matching distribution found for uncompiled" in failed.stderr
    assert "no wheel" in failed.stderr
    assert "internet" not in failed.stderr


@pytest.mark.slow
def test_blames_the_connection_when_the_index_cannot_be_reached(project):
    what_ran(start(project))
    shutil.rmtree(record_of_streamlit(project))
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        index = f"http://127.0.0.1:{refusing.getsockname()[1]}"
        pip = {
            "PIP_NO_INDEX": "0",
            "PIP_INDEX_URL": index,
            "PIP_FIND_LINKS": "",
            "PIP_RETRIES": "1",
        }
        offline = start(project, **pip, no_proxy="127.0.0.1")
    assert offline.returncode == 1
    assert "Check the internet connection" in offline.stderr
    assert "Traceback" not in offline.stderr
    what_ran(start(project))


RETRY = "WARNING: Retrying (Retry(total={})) after connection broken by '{}': /simple/numpy/\n"
NO_WHEEL = """\
ERROR: Could not find a version that satisfies the requirement pyarrow (from versions: none)
ERROR: No matching distribution found for pyarrow
"""
OS_ERROR = "ERROR: Could not install packages due to an OSError: "
LONG_PATH_HINT = "HINT: ... how to enable this at https://pip.pypa.io/warnings/enable-long-paths"


@pytest.mark.parametrize(
    ("complaints", "platform", "expected"),
    [
        (NO_WHEEL, "win-arm64", "x64 Python"),
        ("ERROR: ResolutionImpossible: for help visit ...", "win-arm64", "x64 Python"),
        (NO_WHEEL, "win32", "no wheel .* Python 3.14 on win32"),
        (RETRY.format(0, "NewConnectionError") + NO_WHEEL, "win-arm64", "internet connection"),
        (RETRY.format(4, "ReadTimeoutError") + NO_WHEEL, "win32", "no wheel"),
        (RETRY.format(0, "CERTIFICATE_VERIFY_FAILED") + NO_WHEEL, "win-amd64", "certificate"),
        (OS_ERROR + "HTTPSConnectionPool: Max retries exceeded", "win-amd64", "internet"),
        ("error: incomplete-download", "win-amd64", "internet connection"),
        (OS_ERROR + "[Errno 2] No such file\n" + LONG_PATH_HINT, "win-amd64", "260 characters"),
        (OS_ERROR + "[WinError 206] The filename is too long", "win-amd64", "260 characters"),
        (OS_ERROR + "[Errno 28] No space left on device", "linux-x86_64", "disk is full"),
        (RETRY.format(0, "HTTPSConnectionPool") + OS_ERROR + "[Errno 13]", "win-arm64", "^$"),
    ],
)
def test_names_the_cause_of_a_failure(complaints, platform, expected):
    assert re.search(expected, advice(complaints, Environment(Path(), platform, "3.14")))


@pytest.mark.slow
def test_mends_an_environment_that_was_left_half_made(project):
    subprocess.check_call(
        [sys.executable, "-m", "venv", "--clear", "--without-pip", project / ".venv"]
    )
    assert what_ran(start(project))["command"][0] == "streamlit"


def test_an_old_python_is_told_what_it_needs(project):
    source = (project / "start.py").read_text(encoding="utf-8")
    ast.parse(source, feature_version=(3, 6))
    code = "import sys, start; sys.version_info = (3, 10); start.main([])"
    finished = subprocess.run([sys.executable, "-c", code], cwd=project, capture_output=True)
    assert b"needs Python 3.11 or later" in finished.stderr
