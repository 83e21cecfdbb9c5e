"""Time marking a class beside only decoding its files: `python -m benchmarks.marking`.

Each side is a process of its own, measured by its CPU time and its peak memory. Linux only.
"""

import csv
import os
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from benchmarks.kernels import photo

HEIGHT, WIDTH, CLASSES = 750, 1000, (60, 300)
_DECODE = """
import sys, zipfile
from io import BytesIO
from histlab.io.images import is_picture, read_image

def decode(file):
    with zipfile.ZipFile(file) as archive:
        for name in archive.namelist():
            data = archive.read(name)
            if name.endswith(".zip"):
                decode(BytesIO(data))
            elif is_picture(data):
                read_image(data)

decode(sys.argv[1])
"""

Program = Callable[[Any], Any]
PHOTO = cv2.merge([photo(HEIGHT, WIDTH, 1, gamma) for gamma in (1.2, 1, 0.8)])


def by_cdf(half: float = 0.5, power: float = 1) -> Program:
    def program(plane: Any) -> Any:
        cdf = np.bincount(plane.ravel(), minlength=256).cumsum() / plane.size
        return (255 * cdf**power + half).astype(np.uint8)[plane]

    return program


def saved(bgr: Any, kind: str = "png") -> bytes:
    return cv2.imencode(f".{kind}", bgr)[1].tobytes()


def rgb(program: Program) -> Any:
    return cv2.merge([program(plane) for plane in cv2.split(PHOTO)])


def hsv(program: Program, channel: int = 2) -> Any:
    planes = list(cv2.split(cv2.cvtColor(PHOTO, cv2.COLOR_BGR2HSV)))
    planes[channel] = program(planes[channel])
    return cv2.cvtColor(cv2.merge(planes), cv2.COLOR_HSV2BGR)


@cache
def results(kind: str) -> tuple[bytes, bytes]:
    programs: dict[str, Program] = {"floor": by_cdf(half=0), "opencv": cv2.equalizeHist}
    program = programs.get(kind, by_cdf())
    pair = [rgb(program), hsv(program, 1 if kind == "saturation" else 2)]
    if kind == "swapped":
        pair[0] = pair[0][..., ::-1]
    first, second = (saved(it, "jpg" if kind == "jpeg" else "png") for it in pair)
    return first, second


# Of twenty students, three get one task wrong. One of those makes a mistake that nobody shares.
KINDS = 9 * ["right"] + 4 * ["opencv"] + 3 * ["floor"] + ["jpeg", "saturation", "swapped", "unique"]


def packed(files: dict[str, bytes]) -> bytes:
    data = BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def class_files(students: int) -> Iterator[tuple[str, bytes]]:
    """Yield each student's files: two results, the input, a figure, code and a report."""
    figure = cv2.copyMakeBorder(
        cv2.resize(PHOTO, (480, 360)), 60, 60, 80, 80, cv2.BORDER_CONSTANT, value=(255, 255, 255)
    )
    others = {"input.png": saved(PHOTO), "figure.png": saved(figure)}
    others |= {"lab.py": b"import cv2\n" * 100, "report.pdf": b"%PDF" + bytes(200_000)}
    for k in range(students):
        kind = KINDS[k % len(KINDS)]
        first, second = results(kind)
        if kind == "unique":
            second = saved(hsv(by_cdf(power=0.5 + k / 1000)))
        suffix = "jpg" if kind == "jpeg" else "png"
        # The names say nothing, and a comment after each picture makes every file differ.
        files = {
            f"{k % 2}.{suffix}": first + b"%d" % k,
            f"{1 - k % 2}.{suffix}": second + b"%d" % k,
        }
        files |= others
        for name, data in ({"lab.zip": packed(files)} if k % 3 == 0 else files).items():
            yield f"Student {k}_{1000 + k}_assignsubmission_file/{name}", data


def measured(*arguments: object) -> tuple[float, float]:
    """Run Python, and return its CPU seconds and its peak megabytes."""
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, command)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def row(folder: Path, students: int) -> str:
    given, path, output = (folder / name for name in ("in.png", "class.zip", f"{students}.csv"))
    given.write_bytes(saved(PHOTO))
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in class_files(students):
            archive.writestr(name, data)
    flags = "--task", "rgb,hsv", "--by", "student", "--output", output
    marking, peak = measured("-m", "histlab", "mark", given, path, *flags)
    decoding, _ = measured("-c", _DECODE, path)
    with output.open(encoding="utf-8-sig", newline="") as file:
        scores = Counter(line["score"] for line in csv.DictReader(file))
    cells = [f"{students}", f"{scores['100']} / {scores['50']}", f"{marking:.1f} s"]
    cells += [f"{decoding:.1f} s", f"{marking / decoding:.1f}×", f"{peak:.0f} MB"]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    print("| Students | Full / half marks | Marking | Decoding | Ratio | Peak |")
    print("|--:|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for students in CLASSES:
            print(row(Path(folder), students), flush=True)


if __name__ == "__main__":
    main()
