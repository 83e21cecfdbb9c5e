"""Time a 12 MP check beside the program that it checks: `python -m benchmarks.checking`."""

import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cv2

import histlab as hl
from benchmarks.student import jpeg

Program = Callable[[str], Any]


def grey(path: str) -> Any:
    return cv2.imread(path, cv2.IMREAD_GRAYSCALE)


def in_hsv(path: str, channel: int) -> Any:
    bgr: Any = cv2.imread(path)
    hsv = cv2.cvtColor(bgr, cv2.COLOR_BGR2HSV)
    hsv[..., channel] = cv2.equalizeHist(hsv[..., channel])
    return cv2.cvtColor(hsv, cv2.COLOR_HSV2BGR)


# Each program's name, its task, the program, and the kind of file that it saves.
PROGRAMS: list[tuple[str, str, Program, str]] = [
    ("`equalizeHist`, as PNG", "equalize", lambda path: cv2.equalizeHist(grey(path)), "png"),
    ("`equalizeHist`, as JPEG", "equalize", lambda path: cv2.equalizeHist(grey(path)), "jpg"),
    ("CLAHE, as JPEG", "equalize", lambda path: cv2.createCLAHE(2).apply(grey(path)), "jpg"),
    ("V of HSV, as JPEG", "hsv", lambda path: in_hsv(path, 2), "jpg"),
    ("S for V, as PNG", "hsv", lambda path: in_hsv(path, 1), "png"),
    ("`equalizeHist`, as PNG", "local", lambda path: cv2.equalizeHist(grey(path)), "png"),
]


def main() -> None:
    """Print a Markdown table. Each time is of one call, with reading and writing the files."""
    print("| Program | Task | Accepted | The check | The program |\n|---|---|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "photo.jpg")
        source.write_bytes(jpeg(0))
        for name, task, program, kind in PROGRAMS:
            answer = Path(folder, f"answer.{kind}")
            start = time.perf_counter()
            cv2.imwrite(str(answer), program(str(source)))
            written = time.perf_counter()
            accepted = "yes" if hl.check_picture(source, answer, task).accepted else "no"
            ours, theirs = time.perf_counter() - written, written - start
            print(f"| {name} | `{task}` | {accepted} | {ours:.1f} s | {theirs:.1f} s |")


if __name__ == "__main__":
    main()
