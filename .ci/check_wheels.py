"""Check on paper that the requirements have wheels for each platform and Python that we claim.

    python .ci/check_wheels.py
    python .ci/check_wheels.py --platform windows-arm --python 3.14 3.15

It needs the network and installs nothing. It exits with 1 if any pair does not resolve.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent


class Platform(NamedTuple):
    system: str
    machine: str
    tags: list[str]


def linux(machine: str) -> Platform:
    """glibc 2.28. Given a macOS tag, pip adds the older ones itself, but not given one of these."""
    tags = [f"manylinux_2_{minor}_{machine}" for minor in range(28, 4, -1)]
    return Platform("Linux", machine, [*tags, f"manylinux2014_{machine}"])


CLAIMED = {
    "windows-x64": Platform("Windows", "AMD64", ["win_amd64"]),
    "macos-intel": Platform("Darwin", "x86_64", ["macosx_13_0_x86_64"]),
    "macos-arm": Platform("Darwin", "arm64", ["macosx_13_0_arm64"]),
    "linux-x64": linux("x86_64"),
    "linux-arm": linux("aarch64"),
}
PLATFORMS = CLAIMED | {"windows-arm": Platform("Windows", "ARM64", ["win_arm64"])}
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
# The libraries whose version depends on the platform, or that some platforms go without.
SHOWN = ["numba", "numpy", "opencv-python-headless", "uvloop"]

# Whatever --platform says, pip evaluates markers for the Python that runs it, and has no option
# for that. Left alone, it would ask for uvloop on Windows, and for Numba on every Mac.
PIP_WITH_MARKERS = """
import json, runpy, sys
from pip._vendor.packaging.markers import Marker

target = json.loads(sys.argv.pop(1))
evaluate = Marker.evaluate

def evaluate_for_target(marker, environment=None, *rest, **named):
    return evaluate(marker, {**(environment or {}), **target}, *rest, **named)

Marker.evaluate = evaluate_for_target
runpy.run_module("pip", run_name="__main__")
"""


def markers(platform: Platform, python: str) -> dict[str, str]:
    windows = platform.system == "Windows"
    return {
        "os_name": "nt" if windows else "posix",
        "sys_platform": "win32" if windows else platform.system.lower(),
        "platform_system": platform.system,
        "platform_machine": platform.machine,
        "python_version": python,
        "python_full_version": f"{python}.0",
        "implementation_version": f"{python}.0",
    }


def resolve(requirements: Path, platform: Platform, python: str) -> dict[str, str]:
    """The version that pip would install of each library. Raises CalledProcessError if none fit."""
    command = [sys.executable, "-c", PIP_WITH_MARKERS, json.dumps(markers(platform, python))]
    command += ["install", "--dry-run", "--ignore-installed", "--only-binary", ":all:"]
    command += ["--python-version", python, *(f"--platform={tag}" for tag in platform.tags)]
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command += ["--target", folder, "--report", str(report), "-r", str(requirements)]
        subprocess.run(command, check=True, capture_output=True, text=True)
        chosen = json.loads(report.read_bytes())["install"]
    return {each["metadata"]["name"].lower(): each["metadata"]["version"] for each in chosen}


def reason(error: subprocess.CalledProcessError) -> str:
    """pip's last word, after its account of any conflict, which it prints among its progress."""
    _, _, conflict = error.stdout.partition("The conflict is caused by:")
    account, _, _ = conflict.partition("To fix this")
    last_word = error.stderr.strip().splitlines()[-1]
    return f"{account.strip()}\n{last_word}".strip()


def main() -> int:
    parser = argparse.ArgumentParser(description="Check that the requirements have wheels.")
    parser.add_argument("--platform", nargs="+", choices=PLATFORMS, default=list(CLAIMED))
    parser.add_argument("--python", nargs="+", default=PYTHONS)
    parser.add_argument("--requirements", type=Path, default=ROOT / "requirements.txt")
    options = parser.parse_args()
    failed = False
    for name in options.platform:
        for python in options.python:
            try:
                versions = resolve(options.requirements, PLATFORMS[name], python)
                outcome = ", ".join(f"{each} {versions.get(each, 'left out')}" for each in SHOWN)
            except subprocess.CalledProcessError as error:
                failed = True
                outcome = f"FAILED\n{reason(error)}"
            print(f"{name}, Python {python}: {outcome}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
