"""Check my answer: the problem on one side, the answer and the verdict on the other."""

from dataclasses import replace

import streamlit as st

from histlab.io.images import is_picture, read_image
from histlab.io.numbers import read_rows
from histlab.io.text import as_text
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture
from histlab.teaching.blocks import Lesson, Text
from histlab.teaching.practice.answers.review import Review, review
from histlab.teaching.practice.answers.tasks import KINDS, Task
from histlab.ui import messages
from histlab.ui.controls import choice, put, slider, text
from histlab.ui.frame import Page
from histlab.ui.outline import draw
from histlab.ui.picker import pick_input
from histlab.ui.practice.verdicts import show_verdict
from histlab.ui.student import student
from histlab.ui.targets import pick_target
from histlab.ui.uploads import upload

_GIVEN = {"typed": "Type my answer", "upload": "Upload my result"}
_SAMPLE = "Until you give your own answer, here is a sample:"


def pick_task() -> Task:
    name = choice("The task", "check.task", {name: kind.title for name, kind in KINDS.items()})
    source = pick_input(KINDS[name].example, needs=KINDS[name].needs)
    target = pick_target(source.levels) if name == "match" else None
    window = slider("Window size", "check.window", 3, 31, 3, 2) if name == "local" else 3
    return Task(name, source, target, window)


def show_check(page: Page, task: Task) -> None:
    with page.main:
        asking, telling = draw(st.columns, [2, 3])
    with draw(asking.container, gap="xsmall"):
        answer = _pick_answer(task)
    with telling:
        try:
            found = _reviewed(task, answer)
        except InputError as error:
            messages.error(error)
            page.show(Lesson([]), task.source)
            return
        show_verdict(found.standing, found.message, _SAMPLE if answer is None else "")
    page.show(Lesson(found.blocks, appendix=lambda: [Text(found.message, "note")]), task.source)


def _pick_answer(task: Task) -> str | Picture | None:
    look = {"label_visibility": "collapsed", "width": "stretch"}
    default = "upload" if KINDS[task.name].needs == "colour" else "typed"
    if choice("My answer is", "check.given", _GIVEN, default, buttons=True, **look) == "typed":
        tip = "The new level of 0, of 1, and so on; or the" if task.has_table else "The"
        tip += " whole matrix afterwards, a row to a line"
        typed = text("My answer", "check.answer", lines=3, placeholder=tip, **look)
        return typed if typed.strip() else None
    picture = upload("answer", "The picture or numbers that my program saved", _read_file)
    if numbers := student().held.pop("answer numbers", None):
        put("check.answer", numbers)
        put("check.given", "typed")
        st.rerun()
    if picture:
        messages.facts(*picture.notes)
    return picture


def _read_file(name: str, data: bytes) -> Picture | None:
    if is_picture(data):
        picture = read_image(data)
        return replace(picture, notes=(name, *picture.notes))
    student().held["answer numbers"] = as_text(data)
    return None


def _reviewed(task: Task, answer: str | Picture | None) -> Review:
    def make() -> Review:
        if answer is None:
            return review(task, task.sample_answer())
        return review(task, read_rows(answer) if isinstance(answer, str) else answer)

    # A target is made anew on every run, so it is known by its numbers.
    target = task.target and tuple(task.target.p.numerators.tolist())
    return student().keep("review", (task.name, task.source, target, task.window, answer), make)
