"""Worksheets: a class's sheets and their key to download, and one of them to look at."""

from functools import partial
from itertools import islice

from histlab.classroom.seeds import new_seed
from histlab.classroom.worksheets.printing import as_html, sheet_html
from histlab.classroom.worksheets.sheets import MOST_STUDENTS, Worksheets
from histlab.classroom.worksheets.typesetting import as_latex, is_settable
from histlab.exercises.topics import TOPICS, USUAL_TOPICS
from histlab.lesson import messages
from histlab.lesson.blocks import sheet
from histlab.lesson.controls import download_button
from histlab.lesson.page import Download, Page
from histlab.lesson.pickers.convention import convention
from histlab.topics.practice.exercises import pick_difficulty

_FORMATS = (("to print", as_html, "html"), ("in LaTeX", as_latex, "tex"))


def worksheets_view(page: Page) -> None:
    worksheets, main = _pick_worksheets(page), page.main
    for purpose, write, extension in _FORMATS:
        for name, is_key in (("Sheets", False), ("Key", True)):
            page.downloads[f"{name} {purpose}"] = Download(
                f"worksheet-{name.lower()}.{extension}", partial(write, worksheets, is_key)
            )
    main.group("row").show(*map(download_button, page.downloads))
    main.caption(
        "Open a downloaded file in your browser and print it. Each sheet starts a new page. "
        f"These sheets and their key all have the code **{worksheets.code}**."
    )
    if not is_settable(worksheets.heading + worksheets.seed):
        lack = "LaTeX's base fonts lack some of your letters, so its files show “?” for them."
        main.show(messages.note(lack))
    preview = main.group("row", key="preview")
    shown = preview.number("Preview sheet", "sheets.preview", 1, worksheets.students, 1)
    is_key = preview.switch("Show its key", "sheets.key")
    one = next(islice(worksheets.sheets(), shown - 1, None))
    main.show(sheet(sheet_html(worksheets, one, is_key)))


def _pick_worksheets(page: Page) -> Worksheets:
    title = page.text("Title", "sheets.title", "Histogram processing")
    # Released links open this view on the Practice page, where no seed means 1.
    seed = pick_seed(page, "sheets.seed", "1" if page.name == "Practice" else "")
    students = page.number("Class size", "sheets.students", 1, MOST_STUDENTS, 30)
    difficulty = pick_difficulty(page)
    topics = pick_topics(page, "sheets")
    return Worksheets(title, seed, students, topics, difficulty, convention(page))


def pick_seed(page: Page, key: str, default: str = "") -> str:
    """Add the seed's field. With no `default`, the first seed is random."""
    tip = "Any word or number. The same seed always gives the same problems, and their key."
    seed = page.text("Seed", key, default or new_seed(page.inputs.random, key), help=tip)
    if not default:  # Once it is a setting, a reload or another server cannot change it.
        page.settings.update({key: seed})
    page.button("New seed", {key: new_seed(page.inputs.random, key, seed)})
    page.caption("Keep the seed and this page's link secret. Anyone with them can make the key.")
    return seed


def pick_topics(page: Page, prefix: str) -> list[str]:
    return [
        name
        for name, label in TOPICS.items()
        if page.switch(label, f"{prefix}.{name}", name in USUAL_TOPICS)
    ]
