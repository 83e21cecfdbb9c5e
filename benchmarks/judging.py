"""Count false accepts, false rejects and unsure verdicts: `python -m benchmarks.judging`.

Each trial draws a crop of a sample photo, a program that calls real libraries, and the files that
the program reads and writes. A wrong program uses another method, or spoils a fair result. Nothing
is timed, so a seed always gives the same figures.
"""

import random
import subprocess
import tempfile
import warnings
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from PIL import Image

import histlab as hl

programs: Any = import_module("tests.checking.programs")
ASSETS = Path(__file__).parent.parent / "assets"
PHOTOS = ["astronaut.png", "chelsea.png", "coffee.png", "hubble_deep_field.jpg"]
GREY_PHOTOS = ["camera.png", "brick.png", "cell.png"]
IN_COLOR = ["hsv", "rgb", "luminance", "match in colour"]
TASKS = [*IN_COLOR, "equalize", "equalize", "match", "stretch", "otsu", "clahe", "local", "exact"]
KINDS = ["fair", "fair", "fair", "another method", "near miss", "small patch"]
VERDICTS = ["accepted", "unsure", "wrong"]
NEAR_MISSES: dict[str, Callable[[Any], Any]] = {
    "1 too bright": lambda f: f.clip(0, 254) + 1,
    "2 too dark": lambda f: f.clip(2) - 2,
    "top level 250": lambda f: np.uint8(f / 255 * 250 + 0.5),
    "gamma 1.03": lambda f: np.uint8(255 * (f / 255) ** 1.03 + 0.5),
    "blurred": lambda f: cv2.GaussianBlur(f, (3, 3), 0),
    "last row black": lambda f: np.concatenate([f[:-1], f[-1:] * 0]),
}


def crop(file: str, chance: random.Random) -> Image.Image:
    """Return a crop of 64 to 288 pixels a side, with less contrast."""
    pixels = np.asarray(Image.open(ASSETS / file))
    height, width = chance.randint(64, 288), chance.randint(64, 288)
    top, left = chance.randrange(len(pixels) - height), chance.randrange(pixels.shape[1] - width)
    part = pixels[top : top + height, left : left + width]
    return Image.fromarray((part * chance.uniform(0.5, 0.9) + chance.uniform(0, 25)).astype("u1"))


def result_of(task: str, path: Path, reference: Path, is_fair: bool, chance: random.Random) -> Any:
    """Run a program for the task, or one that does something else."""

    def one_of(named: dict[Any, Any], first: str | None = None) -> Any:
        return named[chance.choice([it for it in named if first is None or it[0] == first])]

    if task in IN_COLOR and not is_fair:
        return one_of(programs.WRONG_COLOR_PROGRAMS, "rgb" if task == "rgb" else "hsv")(path)
    if task in ("hsv", "rgb"):
        return one_of(programs.COLOR_PROGRAMS, task)(path)
    if task == "luminance":
        return one_of(programs.LUMINANCE_PROGRAMS)(path)
    if task == "match in colour":
        match, planes = one_of(programs.MATCHINGS), map(programs.rgb_of, (path, reference))
        return np.dstack(list(map(match, *map(cv2.split, planes))))
    grey = one_of(programs.GREYS)
    if not is_fair:
        own = {"stretch": ["stretched"], "clahe": ["CLAHE"]}.get(task, [])
        return one_of({k: v for k, v in programs.WRONG_METHODS.items() if k not in own})(grey(path))
    if task == "match":
        return one_of(programs.MATCHINGS)(grey(path), grey(reference))
    methods = {
        "equalize": programs.METHODS,
        "stretch": programs.STRETCHES,
        "otsu": programs.THRESHOLDS,
        "clahe": programs.CLAHES,
        "exact": {"": programs.by_sorting},
        "local": {k: programs.LOCAL_METHODS[k] for k in ("rank.equalize", "zeros", "symmetric")},
    }
    return one_of(methods[task])(grey(path))


def spoiled(pixels: Any, kind: str, chance: random.Random) -> tuple[str, Any]:
    if kind == "near miss":
        name = chance.choice(list(NEAR_MISSES))
        return name, NEAR_MISSES[name](pixels)
    side, patched = chance.choice([4, 8, 16]), pixels.copy()
    top, left = (chance.randrange(length - side) for length in pixels.shape[:2])
    patched[top : top + side, left : left + side] ^= chance.choice([64, 128])
    return f"{side} × {side}", patched


def saved(pixels: Any, how: str, folder: Path, libjpeg: Path, chance: random.Random) -> Path:
    image, path = Image.fromarray(pixels), folder / f"answer.{how.split()[0].lower()}"
    quality = chance.choice([50, 75, 75, 90, 95, 95])
    if how == "JPEG by libjpeg 9":
        image.save(raw := folder / "raw.ppm")
        command: Any = [libjpeg / "cjpeg", "-quality", str(quality), "-outfile", path, raw]
        subprocess.run(command, check=True)
    elif how == "JPEG" and chance.random() < 0.25:
        programs.by_imsave_unscaled(path, pixels)
    elif chance.random() < 0.5:
        image.save(path, quality=quality)
    else:
        flag = cv2.IMWRITE_WEBP_QUALITY if how == "WebP" else cv2.IMWRITE_JPEG_QUALITY
        bgr = pixels if pixels.ndim == 2 else pixels[..., ::-1]
        cv2.imwrite(str(path), bgr, [] if how == "PNG" else [flag, quality])
    return path


def trial(name: str, folder: Path, libjpeg: Path | None) -> tuple[str, str, str, str]:
    """Return the kind of program, its files, the verdict, and the details of one trial."""
    chance = random.Random(name)
    task, kind = chance.choice(TASKS), chance.choice(KINDS)
    others = ["JPEG by libjpeg 9"] * bool(libjpeg)
    read = chance.choice(["PNG", "JPEG", *others])
    written = chance.choice(["PNG", "JPEG", "WebP", *others])
    source = path = folder / f"input.{read.split()[0].lower()}"
    photo = chance.choice(PHOTOS + GREY_PHOTOS * (task not in IN_COLOR))
    crop(photo, chance).save(source, quality=chance.choice([75, 85, 95]))
    crop(chance.choice(PHOTOS), chance).save(reference := folder / "reference.png")
    if libjpeg and read in others:
        path = folder / "decoded.ppm"
        subprocess.run([libjpeg / "djpeg", "-outfile", path, source], check=True)

    result = result_of(task, path, reference, kind != "another method", chance)
    pixels = chance.choice([programs.rounded, programs.in_bytes])(result)
    change, changed = spoiled(pixels, kind, chance) if kind in KINDS[-2:] else ("", pixels)
    if change and np.array_equal(changed, pixels):  # A gamma leaves black and white as they are.
        kind = "fair"
    answer = saved(changed, written, folder, libjpeg or folder, chance)
    target = reference if task.startswith("match") else None
    try:
        found = hl.check_picture(source, answer, task.split()[0], target)
        verdict, said = VERDICTS[0 if found.accepted else 2 if found.sure else 1], found.message
    except hl.InputError as error:
        verdict, said = "wrong", str(error)
    files = f"{written} answer"
    if written == "PNG":
        files += f", {read} input"
    return kind, files, verdict, f"{name} {task} {photo} {read} {change}: {said}"


def _alone(libjpeg: Path | None, name: str) -> tuple[str, str, str, str]:
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        return trial(name, Path(folder), libjpeg)


def main() -> None:
    """Print a Markdown table. Each cell holds the counts of accepted, unsure and wrong."""
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--seed", default="2")
    parser.add_argument("--trials", type=int, default=600)
    parser.add_argument("--libjpeg", type=Path, help="a folder with libjpeg 9's cjpeg and djpeg")
    parser.add_argument("--list", action="store_true", help="list each verdict that is not right")
    options, counts = parser.parse_args(), Counter[tuple[str, str, str]]()
    names = [f"{options.seed}.{k}" for k in range(options.trials)]
    with ProcessPoolExecutor() as pool:
        for kind, files, verdict, said in pool.map(partial(_alone, options.libjpeg), names):
            counts.update([(files, kind, verdict), ("all", kind, verdict)])
            if options.list and verdict != ("accepted" if kind == "fair" else "wrong"):
                print(f"{kind}, {verdict}, {files}: {said}", flush=True)
    kinds = list(dict.fromkeys(KINDS))
    print(f"| Files | {' | '.join(kinds)} |\n|---|{'--:|' * len(kinds)}")
    for files in sorted({key[0] for key in counts}):
        cells = [" / ".join(str(counts[files, kind, it]) for it in VERDICTS) for kind in kinds]
        print(f"| {files} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
