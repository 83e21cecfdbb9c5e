"""Run `histlab lab`: write a programming lab as a notebook or as a Python file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from histlab.classroom.labs.notebook import LABS, lab_file
from histlab.commands.mark_options import add_convention, convention_of
from histlab.commands.output import check_output, write_output
from histlab.commands.terminal import say
from histlab.lesson.conventions import Convention
from histlab.maths.errors import InputError


def parse_lab(arguments: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        "histlab lab",
        "histlab lab TOPIC [options]",
        "Write a notebook in which students write each function, and check it. It needs no "
        "histlab. With a course or a convention's flag, no other convention passes its checks.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("topic", metavar="TOPIC", choices=LABS, help=f"one of {', '.join(LABS)}")
    add("--output", metavar="FILE", type=Path, help=".ipynb or .py (default: TOPIC_lab.ipynb)")
    add("--solved", action="store_true", help="fill the functions in")
    add("--overwrite", "--force", action="store_true", help="replace the file if it exists")
    add_convention(parser)
    return parser.parse_args(arguments)


def make_lab(options: Namespace, course: Convention) -> None:
    path = options.output or Path(f"{options.topic}_lab{'_solved' * options.solved}.ipynb")
    if (suffix := path.suffix.lower()) not in (".ipynb", ".py"):
        raise InputError("The name after --output must end in .ipynb or .py.")
    check_output(path, options.overwrite)
    is_strict = bool(options.course) or any(name in options for name in vars(course))
    convention = convention_of(options, course)
    text = lab_file(options.topic, suffix, convention if is_strict else None, solved=options.solved)
    write_output(path, text.encode(), options.overwrite)
    others = "Another one fails." if is_strict else "Another one passes, with a remark."
    say(f"Wrote {path}. Convention: {convention.summary}. {others}")
