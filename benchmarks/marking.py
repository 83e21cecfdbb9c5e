"""Time marking a class beside only decoding its files: `python -m benchmarks.marking`."""

import tempfile
import time
import tracemalloc
import zipfile
from collections import Counter
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from PIL import Image, ImageOps

from benchmarks.kernels import photo
from histlab.classroom.marking.marks import VERDICTS, Mark, mark, marks_csv
from histlab.classroom.marking.task_files import TaskFile, read_task
from histlab.io.images import read_image
from histlab.io.submissions.zips import read_zip

SIDE, STUDENTS, REPEATS = 1000, 100, 3
_CHANCE = np.random.default_rng(1)

Program = Callable[[Any], Any]


def by_cdf(finish: Program) -> Program:
    def program(grey: Any) -> Any:
        cdf = np.bincount(grey.ravel(), minlength=256).cumsum() / grey.size
        return finish(cdf).astype(np.int64).astype(np.uint8)[grey]

    return program


# Twenty students: how many of them wrote each program, and the kind of file that it saves.
PROGRAMS: list[tuple[int, Program, str]] = [
    (9, by_cdf(lambda cdf: np.floor(255 * cdf + 0.5)), "png"),
    (1, by_cdf(lambda cdf: np.floor(255 * cdf + 0.5)), "jpg"),
    (3, by_cdf(lambda cdf: 255 * cdf), "png"),
    (2, cv2.equalizeHist, "png"),
    (1, lambda grey: np.asarray(ImageOps.equalize(Image.fromarray(grey))), "png"),
    (1, by_cdf(lambda cdf: np.floor(256 * cdf + 0.5)), "png"),
    (1, lambda grey: grey, "png"),
    (1, lambda grey: cv2.createCLAHE(2).apply(grey), "png"),
    # A mistake that no two students share.
    (1, by_cdf(lambda cdf: 255 * cdf ** _CHANCE.uniform(0.5, 0.9)), "png"),
]


def write_class(source: Path, path: Path, students: int) -> None:
    """Half of the programs take the decoder's grey, and half take cvtColor's."""
    color: Any = cv2.imread(str(source))
    greys = [cv2.imread(str(source), cv2.IMREAD_GRAYSCALE), cv2.cvtColor(color, cv2.COLOR_BGR2GRAY)]
    twenty = [(program, kind) for count, program, kind in PROGRAMS for _ in range(count)]
    with zipfile.ZipFile(path, "w") as archive:
        for k, (program, kind) in enumerate(islice(cycle(twenty), students)):
            result = program(greys[(k + k // len(twenty)) % 2])
            file = cv2.imencode(f".{kind}", result)[1].tobytes()
            archive.writestr(f"Student {k}/result.{kind}", file)


def mark_all(source: Path, path: Path) -> list[Mark]:
    task = read_task("equalize", TaskFile(source))
    with read_zip(path) as files:
        marks = [mark(task, file) for file in files]
    marks_csv(marks)
    return marks


def decode_all(files: list[bytes]) -> None:
    for file in files:
        read_image(file)


def seconds(job: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    job(*arguments)
    return time.perf_counter() - start


def peak_megabytes(source: Path, path: Path) -> float:
    tracemalloc.start()
    mark_all(source, path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def row(name: str, source: Path) -> str:
    path, larger = source.with_name("class.zip"), source.with_name("larger.zip")
    write_class(source, path, STUDENTS)
    write_class(source, larger, 3 * STUDENTS)
    with read_zip(path) as submissions:
        files = [each.read() for each in submissions]
    counts = Counter(each.verdict for each in mark_all(source, path))
    pairs = [(seconds(mark_all, source, path), seconds(decode_all, files)) for _ in range(REPEATS)]
    marking, decoding = map(min, zip(*pairs, strict=True))
    cells = [name, " / ".join(str(counts[verdict]) for verdict in VERDICTS[:3])]
    cells += [f"{marking:.2f} s", f"{decoding:.2f} s", f"{marking / decoding:.1f}×"]
    cells += [f"{peak_megabytes(source, each):.0f} MB" for each in (path, larger)]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    """Print a Markdown table. Each time is the best of a few, and starts with nothing kept."""
    print(
        "| Input | Right / convention / wrong | Marking | Decoding | Ratio "
        f"| Peak, {STUDENTS} files | Peak, {3 * STUDENTS} files |\n|---|---|--:|--:|--:|--:|--:|"
    )
    color = cv2.merge([photo(SIDE, SIDE, 1, gamma) for gamma in (1.2, 1, 0.8)])
    inputs = {"Grey PNG": ("a.png", photo(SIDE, SIDE, 1)), "Colour JPEG": ("a.jpg", color)}
    for name, (file_name, pixels) in inputs.items():
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, file_name)
            cv2.imwrite(str(source), pixels)
            print(row(name, source), flush=True)


if __name__ == "__main__":
    main()
