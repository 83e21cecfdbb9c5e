"""Programming labs: each one's starter and solved files, under the convention that is set."""

from functools import partial

from histlab.classroom.labs.notebook import LABS, lab_file
from histlab.lesson.controls import download_button
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.lesson.course import Course
from histlab.lesson.page import Download, Page
from histlab.lesson.pickers.convention import convention

_FORMATS = {"notebook": ".ipynb", "Python file": ".py"}


def labs_view(page: Page) -> None:
    topic = page.choice("Lab", "lab", LABS)
    course = _course_of(page)
    for is_solved, caption in (
        (False, "Give this to your students. Its functions are empty, and each has a check."),
        (True, "This is the same lab, with the functions filled in."),
    ):
        files = lab_files(topic, page, is_solved)
        page.downloads |= files
        page.main.caption(caption)
        page.main.group("row").show(*map(download_button, files))
    page.main.caption(
        "A lab runs in Jupyter, VS Code or Colab, and needs no histlab. "
        + (
            f"Its checks accept only your convention ({course.summary})."
            if course
            else "It gives the textbook's formulas. Another convention passes, with a remark."
        )
    )


def lab_files(topic: str, page: Page, is_solved: bool = False) -> dict[str, Download]:
    """Return a lab in each format, by its button's label."""
    return {
        f"{'Solved' if is_solved else 'Starter'} {name}": Download(
            f"{topic}_lab{'_solved' * is_solved}{suffix}",
            partial(lab_file, topic, suffix, _course_of(page), solved=is_solved),
        )
        for name, suffix in _FORMATS.items()
    }


def _course_of(page: Page) -> Convention | None:
    """Return the convention, if a course folder or the Convention panel has set one."""
    # A new page, since the decimals of the textbook's printed example are not the course's.
    course = convention(Page(page.name, page.inputs, page.cache, None))
    return course if course != TEXTBOOK_CONVENTION or page.course != Course() else None
