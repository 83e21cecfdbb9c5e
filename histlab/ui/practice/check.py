"""Check my answer: the problem on one side, the answer and the verdict on the other."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from histlab.checking.pictures.programs.files import Original
from histlab.checking.review import Review, review
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.io.images import read_image
from histlab.io.samples import SAMPLES, sample, sample_file
from histlab.io.typed.rows import read_rows
from histlab.lesson.blocks import Lesson, Text
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture
from histlab.render.parts import words
from histlab.ui import messages
from histlab.ui.controls import UNLABELLED, choice, text
from histlab.ui.frame import Page
from histlab.ui.live import dock
from histlab.ui.picker import pick_input
from histlab.ui.session import session
from histlab.ui.targets import pick_target
from histlab.ui.uploads import upload_with_bytes
from histlab.ui.working import progress_bar

_GIVEN = {"typed": "Type my answer", "upload": "Upload my result"}
_SAMPLE = "Until you give your own answer, here is a sample:"


def check_my_answer(page: Page) -> None:
    name, source, read_task = pick_task(page)
    asking, telling = page.main.columns([2, 3])
    with asking.container(gap="xsmall"):
        answer = _pick_answer(Task(name, source, None, 3))
    with telling:
        verdict = dock("verdict")

    def lesson() -> Lesson:
        try:
            found = _reviewed(read_task(), answer)
        except InputError as error:
            verdict.show(words(messages.error_html(error)))
            return Lesson([])
        heading = _SAMPLE if answer is None else ""
        verdict.show(words(messages.verdict_html(found.standing, found.message, heading)))
        return Lesson(found.blocks, appendix=lambda: [Text(found.message, "note")])

    page.show(lesson, source)


def pick_task(page: Page) -> tuple[str, Source, Callable[[], Task]]:
    """The task's name and input, and a way to read all of it from the board's controls."""
    name = choice("The task", "check.task", {name: kind.title for name, kind in TASK_KINDS.items()})
    source = pick_input(TASK_KINDS[name].example, needs=TASK_KINDS[name].needs, whole=True)
    target = pick_target(source.levels) if name == "match" else None
    course = page.convention_for_parts() if TASK_KINDS[name].needs else page.convention()
    live = dock("window")

    def read_task() -> Task:
        side = live.slider("Window size", "check.window", 3, 61, 3, 2) if name == "local" else 3
        return Task(name, source, target() if target else None, side, course)

    return name, source, read_task


def key_of(task: Task) -> Hashable:
    """A target is made anew on every run, so it is known by its numbers."""
    target = task.target and tuple(task.target.p.numerators.tolist())
    return task.name, task.source, target, task.window, task.course


def with_reference(task: Task) -> Task:
    return replace(task, reference=_reference(task.target))


def _pick_answer(task: Task) -> str | Original | None:
    default = "upload" if TASK_KINDS[task.name].needs == "color" else "typed"
    given = choice("My answer is", "check.given", _GIVEN, default, buttons=True, **UNLABELLED)
    if given == "typed":
        tip = "The new level of 0, of 1, and so on; or the" if task.has_table else "The"
        tip += " whole matrix afterwards, one row per line"
        typed = text("My answer", "check.answer", lines=3, placeholder=tip, **UNLABELLED)
        return typed if typed.strip() else None
    uploaded = upload_with_bytes(
        "answer",
        "The picture or numbers that my program saved",
        _named,
        lambda numbers: {"check.answer": numbers, "check.given": "typed"},
    )
    if uploaded:
        messages.facts(*uploaded.picture.notes)
    return uploaded


def _named(name: str, picture: Picture, file: bytes) -> Original:
    return Original.of(replace(picture, notes=(name, *picture.notes)), file)


def _reference(target: Histogram | None) -> Original | None:
    """The picture that the target was counted from, which a program makes grey in its own way."""
    me = session()
    if target is None or me.used.get("target") != "picture":
        return None
    name = me.used.get("reference")
    if name in SAMPLES:
        return Original(sample(name), sample_file(name))
    file = me.desk.files.get("reference")
    return Original.of(read_image(file.data), file.data) if file else None


def _reviewed(task: Task, answer: str | Original | None) -> Review:
    def make() -> Review:
        if answer is None:
            return review(task, task.sample_answer())
        with progress_bar() as progress:
            if isinstance(answer, str):
                return review(with_reference(task), read_rows(answer), progress)
            return review(with_reference(task), answer, progress)

    return session().desk.keep("review", (key_of(task), answer), make)
