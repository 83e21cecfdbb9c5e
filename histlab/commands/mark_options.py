"""Parse the options of `histlab mark`, and apply them to the course's convention."""

import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from fractions import Fraction
from pathlib import Path

from histlab.checking.tasks import TASK_KINDS
from histlab.io.kinds import HISTOGRAM, MATRIX
from histlab.io.typed.rows import read_number
from histlab.lesson.conventions import NOTATIONS, SMALLEST_TO_LARGEST, TO_LARGEST, Convention
from histlab.lesson.wording import INVERSE_WORDING, RULE_WORDING
from histlab.maths.equalization import MAX_DECIMALS
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS

_OWN = "own"
_PAIR = re.compile(r"([0-9]{1,9}) *[,x:] *([0-9]{1,9})")


def parse_mark(arguments: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        "histlab mark",
        "histlab mark INPUT SUBMISSIONS [options]",
        "Check what a class handed in, and write a CSV with a row for each file or each student. "
        "No student's code is run.",
        allow_abbrev=False,
    )
    _add_files(parser)
    _add_task(parser)
    _add_scores(parser)
    add_convention(parser)
    options = parser.parse_args(arguments)
    # A file that has this name is still read, as it always was.
    options.own_photos = str(options.input) == _OWN and not options.input.is_file()
    scoring = (options.points, options.gradebook, options.convention_credit)
    if len(options.task) > 1 or options.own_photos or any(it is not None for it in scoring):
        if options.by == "file":
            parser.error("several tasks, own photos, points and a gradebook need --by student")
        options.by = "student"
    return options


def convention_of(options: Namespace, course: Convention) -> Convention:
    """Return the course's convention, overridden by each flag that was given."""
    names = [field.name for field in fields(Convention)]
    given = {name: getattr(options, name) for name in names if name in options}
    if "output_levels" in given or "output_range" in given:  # Either one replaces both.
        course = replace(course, output_levels=None, output_range=None)
    return replace(course, **given)


def _add_files(parser: ArgumentParser) -> None:
    add = parser.add_argument
    tip = (
        "the picture, matrix or histogram that was set; a homework's key; "
        f"or {_OWN}, if each student chose a photo"
    )
    add("input", metavar="INPUT", type=Path, help=tip)
    add("submissions", metavar="SUBMISSIONS", type=Path, help="a folder or a zip of answers")
    add("--output", metavar="CSV", type=Path, default="marks.csv", help="default: marks.csv")
    add("--overwrite", "--force", action="store_true", help="replace the CSV if it exists")
    add(
        "--names-encoding",
        metavar="NAME",
        type=_encoding,
        help="for an old zip whose names come out wrong, such as cp852 or gbk",
    )


def _add_task(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the task").add_argument
    tip = f"one of {', '.join(TASK_KINDS)}; or several, such as rgb,hsv (default: equalize)"
    add("--task", metavar="NAME", type=_tasks, default="equalize", help=tip)
    add("--target", metavar="FILE", type=Path, help="for match or exact; any kind that INPUT is")
    add("--window", metavar="N", type=_window, default=3, help="for local: 3 (default), or 3x5")
    add("--levels", metavar="L", type=_number(2, MAX_LEVELS), help="default: from the input")
    tip = "a .raw input's width: 512, or 512x3 if it is in colour"
    add("--width", metavar="W", type=_width, default=(), help=tip)
    for role in ("input", "target"):
        tip = f"what the {role}'s numbers are (default: from their shape)"
        add(f"--{role}-kind", choices=(MATRIX, HISTOGRAM), help=tip)


def _add_scores(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("one mark for each student").add_argument
    tip = "what gets a row (default: file, or student with any flag below)"
    add("--by", choices=("file", "student"), help=tip)
    tip = "full marks (default: the gradebook's maximum, or 100)"
    add("--points", metavar="N", type=_decimal(Fraction(1, 100), 10**6), help=tip)
    tip = "the share of a task's points that another convention earns, such as 0.5 (default: 1)"
    add("--convention-credit", metavar="SHARE", type=_decimal(Fraction(0), 1), help=tip)
    tip = "Moodle's grading worksheet or Canvas's gradebook; the output is that file, filled in"
    add("--gradebook", metavar="CSV", type=Path, help=tip)
    tip = "the name or number of the column to fill in, if Canvas's gradebook has several"
    add("--assignment", metavar="NAME", default="", help=tip)


def add_convention(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "the convention that counts as right",
        "The textbook's, or that of --course FOLDER. These flags override either.",
        argument_default=SUPPRESS,
    )
    add = group.add_argument
    add("--rule", choices=RULE_WORDING, help="how the CDF becomes a level")
    add("--decimals", metavar="D", type=_decimals, help="round each probability first; or none")
    outputs = group.add_mutually_exclusive_group()
    outputs.add_argument(
        "--output-levels",
        "--output_levels",
        metavar="N",
        type=_number(2, MAX_LEVELS),
        default=SUPPRESS,
        help="equalize to so many evenly spread levels",
    )
    outputs.add_argument(
        "--output-range",
        "--output_range",
        metavar="A,B",
        type=_output_range,
        default=SUPPRESS,
        help=f"equalize to the levels from A to B; or full, {TO_LARGEST} or {SMALLEST_TO_LARGEST}",
    )
    add("--inverse", choices=INVERSE_WORDING, help="how matching inverts G")
    add("--rounded", action=BooleanOptionalAction, help="whether matching rounds s and G first")
    add("--notation", choices=NOTATIONS, help="how a table's levels are written")


def _tasks(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in TASK_KINDS:
            raise ArgumentTypeError(
                f"invalid choice: {name!r} (choose from {', '.join(TASK_KINDS)})"
            )
    return list(dict.fromkeys(names))


def _number(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not re.fullmatch("[0-9]{1,9}", text) or not low <= int(text) <= high:
            raise ArgumentTypeError(f"give a whole number from {low} to {high}, not {text!r}")
        return int(text)

    return read


def _decimal(low: Fraction, high: int) -> Callable[[str], Fraction]:
    def read(text: str) -> Fraction:
        with suppress(InputError):
            if low <= (number := read_number(text)) <= high:
                return number
        raise ArgumentTypeError(f"give a number from {float(low):g} to {high:,}, not {text!r}")

    return read


def _decimals(text: str) -> int | None:
    return None if text == "none" else _number(1, MAX_DECIMALS)(text)


def _window(text: str) -> int | tuple[int, int]:
    if pair := _PAIR.fullmatch(text):
        return int(pair[1]), int(pair[2])
    if not re.fullmatch("[0-9]{1,9}", text):
        raise ArgumentTypeError(f"give a size such as 3, or 3x5 for rows and columns, not {text!r}")
    return int(text)


def _width(text: str) -> tuple[int, int]:
    """Return a .raw picture's width and its number of channels."""
    return _number(1, 10**6)(text.removesuffix("x3")), 3 if text.endswith("x3") else 1


def _output_range(text: str) -> tuple[int, int] | str | None:
    if text in ("full", TO_LARGEST, SMALLEST_TO_LARGEST):
        return None if text == "full" else text
    pair = _PAIR.fullmatch(text)
    if not pair or not int(pair[1]) <= int(pair[2]) < MAX_LEVELS:
        raise ArgumentTypeError(f"give the lowest level and the highest, such as 0,7, not {text!r}")
    return int(pair[1]), int(pair[2])


def _encoding(name: str) -> str:
    try:
        b"\xe9".decode(name, "replace")
    except (LookupError, ValueError):
        raise ArgumentTypeError(f"{name!r} is not an encoding that Python knows") from None
    return name
