"""Homework: the students' file and the key to download, and one student's problems to look at."""

from functools import partial

from histlab.classroom.homework.assignment import Homework, plain_id
from histlab.classroom.homework.student_file import student_file
from histlab.classroom.worksheets.printing import problem_html
from histlab.exercises.topics import TOPICS
from histlab.lesson.blocks import Text, sheet
from histlab.lesson.controls import download_button
from histlab.lesson.page import Download, Page
from histlab.lesson.pickers.convention import convention
from histlab.lesson.settings import PRIVATE
from histlab.topics.instructor.worksheets import pick_seed, pick_topics
from histlab.topics.practice.exercises import pick_difficulty

_STEPS = (
    "**1.** Download both files. They have the same code, **{code}**.  \n"
    "**2.** Put the homework file on your course site. Keep the key to yourself.  \n"
    "**3.** Each student types their ID, fills in the tables, and hands in an answer file.  \n"
    "**4.** In **Mark a class**, choose Homework. Upload the key and a zip of the answer files."
)
_NOTE = (
    "The homework file takes about five seconds for each topic. "
    "This app can solve any problem that a student types in, so use homework for practice credit."
)


def homework_view(page: Page) -> None:
    title = page.text("Title", "homework.title", "Histogram processing")
    seed, difficulty = pick_seed(page, "homework.seed"), pick_difficulty(page)
    homework = Homework(title, seed, pick_topics(page, "homework"), difficulty, convention(page))
    name, main = f"homework-{homework.code}", page.main
    make = partial(student_file, homework)
    page.downloads["Homework file"] = Download(f"{name}.html", make, is_heavy=True)
    page.downloads["Key"] = Download(f"{name}-key.json", homework.key)
    main.show(Text(_STEPS.format(code=homework.code)))
    main.group("row").show(*map(download_button, page.downloads))
    main.caption(_NOTE)

    preview = main.group("row", key="preview")
    student_id = preview.text("Preview for student ID", PRIVATE + "homework.id", "12345")
    is_key = preview.switch("Show the answers", "homework.key")
    if plain_id(student_id):
        problems = "".join(
            f"<h3>{TOPICS[topic]}</h3>{problem_html(homework.problem(topic, number), is_key)}"
            for topic, number in homework.numbers_for(student_id).items()
        )
        main.show(sheet(f'<article class="hl-paper{" key" * is_key}">{problems}</article>'))
