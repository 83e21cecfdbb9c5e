"""The `histlab` command: start the app, set homework or a lab, or mark a class."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from histlab import __version__
from histlab.classroom.course_folder import read_course
from histlab.commands.homework import make_homework, parse_homework
from histlab.commands.lab import make_lab, parse_lab
from histlab.commands.mark import mark_class
from histlab.commands.mark_options import parse_mark
from histlab.commands.terminal import say
from histlab.lesson.conventions import TEXTBOOK_CONVENTION
from histlab.maths.errors import InputError

_COURSE = "HISTLAB_COURSE"
_COMMANDS = {
    "homework": (parse_homework, make_homework),
    "lab": (parse_lab, make_lab),
    "mark": (parse_mark, mark_class),
}
_USAGE = """histlab [--course FOLDER] [Streamlit's flags]
       histlab homework [options]
       histlab lab TOPIC [options]
       histlab mark INPUT SUBMISSIONS [options]"""
_DESCRIPTION = """Learn and teach image histogram processing.

commands:
  (none)           start the app. Other flags, such as --server.port=8600, go to
                   Streamlit; `streamlit run --help` lists them
  homework         write a homework and its key; see `histlab homework --help`
  lab              write a programming lab's notebook; see `histlab lab --help`
  mark             mark a class's answers; `histlab mark --help` lists its options"""


def main(arguments: Sequence[str] | None = None) -> None:
    try:
        _run(sys.argv[1:] if arguments is None else arguments)
    except InputError as error:
        say(f"histlab: {error}", sys.stderr)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)


def _run(arguments: Sequence[str]) -> None:
    parser = _parser()
    ours, others = parser.parse_known_args(arguments)
    if others and others[0] in _COMMANDS:
        parse, run = _COMMANDS[others[0]]
        options = parse(["--help"] if ours.help else others[1:])
        options.course = ours.course
        course = read_course(ours.course).convention if ours.course else TEXTBOOK_CONVENTION
        run(options, course)
    elif ours.help:
        parser.print_help()
    else:
        if ours.course:
            read_course(ours.course)
            os.environ[_COURSE] = str(ours.course.resolve())
        from histlab.commands.app import start_app  # Marking does without Streamlit.

        start_app(others)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "histlab",
        _USAGE,
        _DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        add_help=False,  # After a command, it asks for that command's help.
        allow_abbrev=False,
    )
    parser.add_argument("-h", "--help", action="store_true", help="show this help")
    parser.add_argument("--version", action="version", version=f"histlab {__version__}")
    parser.add_argument(
        "--course",
        metavar="FOLDER",
        type=_folder,
        default=os.environ.get(_COURSE, "").strip() or None,
        help=f"use this course's folder (default: {_COURSE}, if that is set)",
    )
    return parser


def _folder(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("give the course's folder")
    # A shell leaves the ~ in --course=~/lab as it is.
    return Path(os.path.expanduser(text))  # noqa: PTH111  Path's own raises for an unknown user.


if __name__ == "__main__":
    main()
