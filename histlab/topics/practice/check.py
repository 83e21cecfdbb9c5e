"""Check my answer: the problem on one side, the answer and the verdict on the other."""

import html
from dataclasses import replace
from functools import partial

from histlab.checking.pictures.findings import CONVENTION, RIGHT, UNSURE, WRONG
from histlab.checking.pictures.programs.files import Original
from histlab.checking.review import Review, convention_to_adopt, review
from histlab.checking.tables.check import WHAT_NEXT
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.io.images import read_image
from histlab.io.raw import is_raw, read_raw
from histlab.io.typed.rows import read_rows
from histlab.lesson import messages
from histlab.lesson.blocks import Lesson, Panel, Part, Pictures, Text, words
from histlab.lesson.controls import Controls
from histlab.lesson.conventions import Convention
from histlab.lesson.heavy import in_turn_if_large
from histlab.lesson.page import File, Page
from histlab.lesson.pickers.convention import as_settings, convention, convention_for_parts
from histlab.lesson.pickers.source import pick_input
from histlab.lesson.pickers.target import pick_target
from histlab.lesson.pickers.uploads import Slot, pick_file
from histlab.lesson.tables import Table
from histlab.lesson.worked_tables import matching_table, working_table
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress

_GIVEN = {"typed": "Type my answer", "upload": "Upload my result"}
_WAITING = "Solve the problem below, and give your answer. It is checked as you type."
_SIGNS = {RIGHT: "✓", CONVENTION: "≈", UNSURE: "?", WRONG: "✗"}
_HEADINGS = ("Likely cause:", "One possible cause:", "Possible causes:")


def _read_answer(file: File) -> Original:
    data = None if is_raw(file.name, file.data) else file.data
    picture = read_image(data) if data else read_raw(file.data)
    return Original.of(replace(picture, notes=(file.name, *picture.notes)), data)


ANSWER = Slot(
    "answer",
    "answer",
    _read_answer,
    {},
    lambda numbers, _: {"check.answer": numbers, "check.given": "typed"},
)


def check_view(page: Page) -> Lesson:
    task, columns = pick_task(page), page.main.group("columns", key="check")
    answer = _pick_answer(page, columns.group("column"), task)
    if answer is None:
        return _unanswered(page, columns.group("column"), task)
    try:
        found, other = page.cache.call(_review, task, answer, progress=page.progress)
    except InputError as error:
        columns.show(messages.error(error))
        return Lesson([])
    verdict = columns.group("column")
    verdict.show(verdict_message(found.standing, found.message))
    if other:
        verdict.group("row").button(
            f"My course does it this way: {other.summary}", as_settings(other)
        )
    return Lesson(found.blocks, appendix=lambda: [Text(found.message, "note")])


def _unanswered(page: Page, place: Controls, task: Task) -> Lesson:
    """Return the problem alone. Its solution stays hidden until the student asks for it."""
    source, problem = task.source, f"{task.name} {task.source.identity}"
    is_asked = page.settings.read("check.solved", None, lambda it: it is True, problem)
    place.show(Text(_WAITING))
    label = "Hide the right answer" if is_asked else "Show the right answer"
    place.group("row").button(label, {"check.solved": None if is_asked else True})
    if task.has_table:
        return Lesson([_problem_table(task, bool(is_asked))])
    is_color = TASK_KINDS[task.name].needs == "color"
    panels = [source.color_panel("Input") if is_color else source.panel()]
    if is_asked:
        solved = page.cache.call(Task.result, task, task.course).pixels
        panels.append(Panel.of("A right answer", solved, source.full_range))
    return Lesson([Pictures(panels, source.pixels.shape, clickable=False)])


def _problem_table(task: Task, is_solved: bool) -> Table:
    h, course = task.source.histogram, task.course
    if task.target is None:
        table = working_table(course.equalize(h), 0, course.notation)
    else:
        table = matching_table(course.match(h, task.target), 0, course.notation)
    given = "r_k", "p_r(r_k)" if h.counts is None else "n_k", "z_q", "specified"
    table = table if is_solved else table.only(*given)
    return replace(
        table, caption="The solution." if is_solved else "The problem.", axis="", lit=None
    )


def pick_task(page: Page) -> Task:
    """Add the controls that set a task, and return it."""
    titles = {name: kind.title for name, kind in TASK_KINDS.items()}
    name = page.choice("The task", "check.task", titles)
    kind = TASK_KINDS[name]
    source = pick_input(page, kind.example, needs=kind.needs, whole=True)
    target, picture_file = pick_target(page, source.levels) if name == "match" else (None, None)
    course = convention_for_parts(page) if kind.needs else convention(page)
    # The window is part of the assignment, so it stays when the input changes.
    side = page.slider("Window size", "check.window", 3, 61, 3, 2) if name == "local" else 3
    # A program makes the target's picture grey in its own way, so the checker needs that too.
    reference = page.cache.call(Original.read, picture_file, None) if picture_file else None
    return Task(name, source, target, side, course, reference)


def verdict_message(standing: str, message: str, heading: str = "") -> Part:
    start = f"<b>{html.escape(heading)}</b><br>" if heading else ""
    said = html.escape(message)
    for cause in _HEADINGS:
        said = said.replace(f" {cause}", f"<br><b>{cause}</b>")
    for advice in (WHAT_NEXT, "To settle it,"):
        said = said.replace(f" {advice}", f"<br>{advice}")
    body = f"{start}{_SIGNS[standing]} {said}"
    return words(f'<div class="hl-message verdict {standing}" role="status">{body}</div>')


def _pick_answer(page: Page, place: Controls, task: Task) -> str | Original | None:
    default = (
        "upload" if TASK_KINDS[task.name].needs == "color" or task.name == "clahe" else "typed"
    )
    given = place.choice(
        "My answer is", "check.given", _GIVEN, default, buttons=True, unlabelled=True
    )
    if given == "typed":
        tip = "The new level of 0, of 1, and so on; or the" if task.has_table else "The"
        tip += " whole matrix afterwards, one row per line"
        typed = place.text("My answer", "check.answer", lines=3, empty=tip, unlabelled=True)
        return typed if typed.strip() else None
    file = pick_file(page, ANSWER, "The picture or numbers that my program saved", place)
    if file is None:
        return None
    page.shows_upload = True
    uploaded = page.cache.call(_read_answer, file)
    place.show(messages.facts(*uploaded.picture.notes))
    return uploaded


def _review(
    task: Task, answer: str | Original, progress: Progress | None
) -> tuple[Review, Convention | None]:
    """Return the review, and another convention under which the answer is right."""
    task = replace(task)  # A task keeps the pixels that it searched, and the cache must not.
    given = read_rows(answer) if isinstance(answer, str) else answer
    found = in_turn_if_large(partial(review, task, given), progress, task.pixel_count)
    return found, convention_to_adopt(task, given, found)
