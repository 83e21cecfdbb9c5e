"""Open the app with `python start.py`, or run the tests with `python start.py test`.

Either one first makes `.venv` and installs what is missing from it. Further arguments go to pytest,
or to the `histlab` command: `mark`, `--course FOLDER` and Streamlit's flags. The tests marked
`slow` run only with `test --all`. A test that needs something absent, such as a browser, skips.
"""

# Python 3.6 must get as far as the message in `main`: hence the quoted types, and no `:=`.

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

OLDEST = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = sys.platform == "win32"
PYTHON = VENV / "Scripts" / "python.exe" if WINDOWS else VENV / "bin" / "python"
# What the last complete install was asked for, and what it left behind.
RECEIPT = VENV / "histlab-receipt.json"
SIZES = {
    "requirements.txt": "downloads about 0.2 GB and takes 1.2 GB of disk",
    "requirements-dev.txt": "downloads about 0.4 GB and takes 1.9 GB of disk",
}
# How pips old and new report a download that failed.
FAILED_DOWNLOAD = [
    "ConnectionPool",
    "Connection broken",
    "connection-failed",
    "connection-timeout",
    "incomplete-download",
    "ssl-verification-failed",
]
# How it reports a missing wheel: one that we ask for, or one that a library of ours needs.
NO_WHEEL = ["No matching distribution", "ResolutionImpossible"]

DESCRIBE = """
import json
from sysconfig import get_path, get_platform, get_python_version
print(json.dumps([get_path("purelib"), get_platform(), get_python_version()]))
"""


class Environment(NamedTuple):
    """Describes the Python in `.venv`, which need not be the one that runs this file."""

    libraries: Path
    platform: str
    version: str


def find_environment() -> "Environment | None":
    """Describe `.venv`, or return None if it or the Python that it was made from has gone."""
    try:
        answer = subprocess.check_output([PYTHON, "-I", "-c", DESCRIBE], stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        return None
    libraries, platform, version = json.loads(answer)
    return Environment(Path(libraries), platform, version)


def prepare_environment() -> Environment:
    environment = find_environment()
    # Without pip, an earlier attempt was cut short.
    if environment and any(name.startswith("pip-") for name in installed(environment)):
        return environment
    print("Making .venv for histlab's libraries ...", flush=True)
    afresh = [] if environment else ["--clear"]
    failed = subprocess.call([sys.executable, "-m", "venv", *afresh, str(VENV)])
    environment = find_environment()
    if failed or not environment:
        hint = " Debian and Ubuntu need python3-venv." if sys.platform == "linux" else ""
        sys.exit("Could not make .venv, for the reason above." + hint)
    return environment


def installed(environment: Environment) -> "set[str]":
    """Return each fully installed library's name and version. pip writes INSTALLER last."""
    return {path.parent.name for path in environment.libraries.glob("*.dist-info/INSTALLER")}


def forget_half_installed(environment: Environment) -> None:
    """Delete the `.dist-info` of each unfinished install, which pip would take for whole."""
    whole = installed(environment)
    for folder in list(environment.libraries.glob("*.dist-info")):
        if folder.name not in whole:
            shutil.rmtree(folder, ignore_errors=True)


def read_requirements(path: Path) -> "set[str]":
    """Return the lines of a requirements file and of those that it includes, without comments."""
    lines = set()
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        line = re.sub(r"(^|\s)#.*", "", line).strip()
        if line.startswith("-r "):
            lines |= read_requirements(path.parent / line[3:].strip())
        elif line:
            lines.add(line)
    return lines


def nothing_is_missing(wanted: "set[str]", environment: Environment) -> bool:
    """Return whether pip has met these requirements, and no library has changed since."""
    try:
        receipt = json.loads(RECEIPT.read_bytes())
    except (OSError, ValueError):
        return False
    return wanted <= set(receipt["wanted"]) and set(receipt["installed"]) <= installed(environment)


def run_pip(requirements: Path) -> "tuple[int, str]":
    """Run pip, and return its exit code and complaints. Its progress goes to the terminal."""
    command = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    # Wheels only: a newer release that has none would start a compiler.
    command += ["--only-binary", ":all:", "-r", str(requirements)]
    complaints = ""
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, errors="replace") as pip:
        for line in pip.stderr or []:
            print(line, end="", file=sys.stderr, flush=True)
            complaints += line
    return pip.returncode, complaints


def connection_failed(complaints: str) -> bool:
    """Return whether pip gave up on the network. A retry that then worked is not the cause."""
    warnings, _, error = re.sub(r"(?m)^error:", "ERROR:", complaints).partition("ERROR:")
    # When the last retry fails too, pip carries on as if the index listed nothing.
    if "Retry(total=0" in warnings and any(sign in error for sign in NO_WHEEL):
        return True
    return any(sign in error for sign in FAILED_DOWNLOAD)


def advice(complaints: str, environment: Environment) -> str:
    """Return what to do about pip's complaints, or "" if their cause is not a known one."""
    if re.search(r"enable-long-paths|WinError 206", complaints):
        return (
            "A file's path went over Windows' limit of 260 characters. Move this folder somewhere "
            "short, such as C:\\histlab, delete .venv, and start again."
        )
    if re.search(r"Errno 28\b|WinError 112", complaints):
        return "The disk is full. Make room, and start again."
    if connection_failed(complaints):
        if "CERTIFICATE_VERIFY_FAILED" in complaints:
            return (
                "pip does not trust the server's certificate. A proxy or a Wi-Fi login page may be "
                "in the way. Log in or try another network, and start again."
            )
        return "Check the internet connection, and start again."
    if not any(sign in complaints for sign in NO_WHEEL):
        return ""
    if environment.platform == "win-arm64":
        return (
            "Streamlit needs pyarrow, which has no wheel (ready-built package) for Windows on ARM. "
            "The way to try is the x64 Python, which Windows 11 can also run: install it, "
            "delete .venv, and start again with it."
        )
    return (
        "pip found no wheel (ready-built package) that fits, for Python "
        f"{environment.version} on {environment.platform}. docs/reference/install.md lists the "
        "Pythons and systems that have them all. To change Python, delete .venv and start with the "
        "other one."
    )


def install(requirements: str) -> None:
    """Install the requirements. pip runs, and needs the internet, only if one may be missing."""
    environment = prepare_environment()
    wanted = read_requirements(ROOT / requirements)
    if nothing_is_missing(wanted, environment):
        return
    print(f"Installing what is missing. A first install {SIZES[requirements]}.")
    print("It can take a few minutes, and pip may be quiet while it unpacks.", flush=True)
    RECEIPT.unlink(missing_ok=True)
    forget_half_installed(environment)
    failed, complaints = run_pip(ROOT / requirements)
    if failed:
        problem = "Could not install the libraries. pip's reason is above."
        sys.exit(f"\n{problem}\n{advice(complaints, environment)}".rstrip())
    receipt = {"wanted": sorted(wanted), "installed": sorted(installed(environment))}
    RECEIPT.write_text(json.dumps(receipt, indent=1), encoding="utf-8")


def run(*arguments: str) -> int:
    command = [str(PYTHON), *arguments]
    if not WINDOWS:
        # Take this process's place, so that Ctrl+C and a service manager reach the server itself.
        os.execv(PYTHON, command)
    return subprocess.call(command)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST:
        sys.exit("histlab needs Python 3.11 or later, but this is " + sys.version.split()[0] + ".")
    if arguments[:1] == ["test"]:
        install("requirements-dev.txt")
        os.chdir(ROOT)
        # The marker comes first, so that the caller's own -m replaces it.
        marker = [] if "--all" in arguments else ["-m", "not slow"]
        return run("-m", "pytest", *marker, *[each for each in arguments[1:] if each != "--all"])
    install("requirements.txt")
    # The working folder stays the caller's, so that relative paths keep their meaning. It may hold
    # students' code, and -P keeps Python from importing that.
    paths = [str(ROOT), os.environ.get("PYTHONPATH", "")]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return run("-P", "-m", "histlab", *arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
