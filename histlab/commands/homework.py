"""Run `histlab homework`, which writes the students' file and the key, and read the key back."""

import secrets
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from histlab.classroom.homework.assignment import Homework, read_key
from histlab.classroom.homework.student_file import student_file
from histlab.classroom.seeds import new_seed
from histlab.commands.mark_options import add_convention, convention_of
from histlab.commands.output import check_output, write_output
from histlab.commands.terminal import say
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, USUAL_TOPICS
from histlab.io import limits
from histlab.lesson.conventions import Convention
from histlab.maths.errors import InputError


def parse_homework(arguments: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        "histlab homework",
        "histlab homework [options]",
        "Write one web page that gives each student their own problems, and a key to mark it with.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    tip = f"any of {', '.join(TOPICS)} (default: {','.join(USUAL_TOPICS)})"
    add("--topics", metavar="A,B", type=_topics, default=USUAL_TOPICS, help=tip)
    add("--difficulty", choices=DIFFICULTIES, default="medium", help="default: medium")
    add("--title", metavar="TEXT", default="", help="default: Homework")
    add("--seed", metavar="TEXT", help="to make the same homework again (default: random)")
    add("--output", metavar="HTML", type=Path, default="homework.html", help="default: %(default)s")
    add("--key", metavar="JSON", type=Path, help="default: beside the page, as NAME-key.json")
    add("--overwrite", "--force", action="store_true", help="replace the files if they exist")
    add_convention(parser)
    return parser.parse_args(arguments)


def make_homework(options: Namespace, course: Convention) -> None:
    seed = new_seed(secrets.token_hex()) if options.seed is None else options.seed
    convention = convention_of(options, course)
    homework = Homework(options.title, seed, options.topics, options.difficulty, convention)
    key = homework.key().encode()
    read_key(key)  # No homework goes out unless its key can be read.
    page_path: Path = options.output
    key_path: Path = options.key or page_path.parent / f"{page_path.stem}-key.json"
    if page_path.resolve() == key_path.resolve():
        raise InputError("--output and --key must name two different files.")
    for path in (page_path, key_path):
        check_output(path, options.overwrite)
    describe_homework(homework)
    say(f"Making {homework.pool_size:,} problems on each topic …")
    page = student_file(homework).encode()
    write_output(key_path, key, options.overwrite)
    write_output(page_path, page, options.overwrite)
    say(f"Put {page_path} on your course site.")
    say(f"Keep {key_path} to yourself. Mark with: histlab mark KEY SUBMISSIONS")


def key_given(options: Namespace) -> Homework | None:
    """Return the homework whose key is the INPUT of `histlab mark`, or None for any other INPUT."""
    try:
        # A pipe can be read only once, and its own reader says what is wrong with any other file.
        data = limits.load(options.input, limits.text_bytes()) if options.input.is_file() else b""
    except (InputError, OSError):
        return None
    homework = read_key(data)
    has_convention = any(field.name in options for field in fields(Convention))
    if homework and (has_convention or options.target or options.task != ["equalize"]):
        raise InputError("The key holds the problems and the convention. Give no flags for those.")
    return homework


def describe_homework(homework: Homework) -> None:
    say(f"{homework.heading}, code {homework.code}")
    say(f"Problems: {', '.join(TOPICS[it] for it in homework.topics)} ({homework.difficulty})")
    say(f"Convention: {homework.course.summary}")


def _topics(text: str) -> list[str]:
    """Return the topics in teaching order, as the Instructor page has them."""
    names = set(text.lower().replace(",", " ").split())
    if not names or not names <= TOPICS.keys():
        raise ArgumentTypeError(f"give one or more of {', '.join(TOPICS)}, not {text!r}")
    return [name for name in TOPICS if name in names]
