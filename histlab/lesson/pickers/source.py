"""The input picker that every lesson shares. The input follows the student from page to page."""

from dataclasses import replace
from functools import cache

from histlab.io.course.inputs import CourseFile
from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.raw import is_raw, read_raw
from histlab.io.samples import SAMPLES, sample_file
from histlab.lesson import messages
from histlab.lesson.examples import EXAMPLES, example
from histlab.lesson.page import File, Page
from histlab.lesson.pickers import counting
from histlab.lesson.pickers.course_files import absent_file, pick_course_file
from histlab.lesson.pickers.raw import pick_raw
from histlab.lesson.pickers.results import has_result, pick_result
from histlab.lesson.pickers.typed import as_readable, as_typed, pick_typed
from histlab.lesson.pickers.uploads import Slot, pick_file
from histlab.lesson.source import Source
from histlab.maths.errors import InputError

_KINDS = {"example": "Example", "upload": "Upload", "typed": "Type"}
_COURSE_FILE = "course.file"
# Their views' settings are made for them, and may show no effect on a course's first file.
_TAILORED = ("shapes", "filament")
_AS_GREY = "Colour is read as grey here: round(0.299 R + 0.587 G + 0.114 B)."
# It replaces an input with no colour. Released links to such an input open on it.
_COLOR_STAND_IN = "coffee"
_MOST_SORTED = 25_000_000


def pick_input(page: Page, default_example: str, needs: str = "", *, whole: bool = False) -> Source:
    """Add the input picker, and return the input.

    Where a view `needs` "pixels" or "color" that the input lacks, the example is used. A view that
    needs only the histogram may count part of the picture, unless it wants it `whole`.
    """
    suitable = [file for file in page.course.files.values() if _suits(file, needs)]
    kind = _pick_kind(page, opens_on_course=bool(suitable) and default_example not in _TAILORED)
    if kind == "course":
        source = _from_course(page, suitable)
    elif kind == "result":
        source = (made := pick_result(page)) and _pick_levels(page, made, "result")
    elif kind == "typed":
        source = pick_typed(page)
    elif kind == "upload":
        source = _uploaded(page)
    else:
        titles = {name: title for name, (title, _) in EXAMPLES.items()}
        name = page.choice("Example", "example", titles, default_example)
        source = _pick_levels(page, example_source(name), name)

    if source and (lack := _lack(source, needs)):
        page.source_note = f"{lack} A worked example is shown instead; your input is kept."
        page.show(messages.note(page.source_note))
        source = None
    page.shows_upload = (kind == "upload" or page.shows_upload) and source is not None
    shown = source or example_source(_COLOR_STAND_IN if needs == "color" else default_example)
    named = [shown.name] if kind in ("upload", "result") or source is None else []
    as_grey = [_AS_GREY] if shown.has_color and needs != "color" else []
    facts = page.group("column", key="facts")
    if needs or whole:
        choosing = counting.not_selected(page, shown)
    else:
        shown = counting.pick_counted(page, shown)
        choosing = counting.in_words(shown.selection)
    facts.show(messages.facts(shown.summary, *named, *shown.notes, *as_grey, *choosing))
    page.source = shown
    return shown


def pick_working_size(page: Page, source: Source, *, exact: bool = False) -> Source:
    """Return a large photo at a size that follows a slider, unless the student asks for all of it.

    The `exact` methods are about the whole picture's histogram, so they start at full size.
    """
    key = "exact.full_size" if exact else "full_size"
    default = exact and source.pixels.size <= _MOST_SORTED
    if not source.is_large or page.switch("Work at full size", key, default):
        return source
    page.source = reduced = page.cache.call(Source.reduced, source)
    page.described["Working size"] = reduced.size
    page.caption(f"Results and downloads are at {reduced.size}, from evenly spaced pixels.")
    return reduced


@cache
def example_source(name: str) -> Source:
    file = sample_file(name) if name in SAMPLES else None
    return Source.of(EXAMPLES[name][0], example(name), file)


def course_source(file: CourseFile) -> Source:
    if isinstance(file.content, bytes):
        return Source.read(file.name, file.content)
    return Source.of(file.name, file.read())


def typed_source(kind: str, typed: str, levels: int | None) -> Source:
    data = read_matrix(typed, levels) if kind == "matrix" else read_histogram(typed, levels)
    return Source.of(f"Typed {kind}", data)


def uploaded_source(file: File) -> Source:
    if is_raw(file.name, file.data):
        return Source.of(file.name, read_raw(file.data))
    return Source.read(file.name, file.data)


INPUT = Slot("upload", "input", uploaded_source, {"source": "upload"}, as_typed)
# A stray text file that is dropped on the page must not replace the input.
DROPPED_INPUT = replace(INPUT, as_settings=as_readable)


def _pick_kind(page: Page, opens_on_course: bool) -> str:
    settings, kinds, default = page.settings.values, _KINDS, None
    if settings.get("source") == "sample":  # Links name the sample photos apart from the examples.
        name = str(settings.get("sample") or "camera")
        own_levels = {f"L.{name}": settings.get("L.sample")}
        page.settings.update({"source": "example", "example": name, **own_levels})
    is_absent = settings.get("source") == "course" and absent_file(page, _COURSE_FILE)
    if page.course.files or is_absent:
        kinds = {"course": "Course"} | _KINDS
        # A link may name a worked example without naming the kind of input.
        default = "course" if opens_on_course and "example" not in settings else "example"
    if has_result(page):
        kinds = kinds | {"result": "Result"}
    return page.choice("Input", "source", kinds, default, buttons=True, unlabelled=True)


def _from_course(page: Page, suitable: list[CourseFile]) -> Source | None:
    files = list(page.course.files.values())
    try:
        file = pick_course_file(page, "From your course", _COURSE_FILE, files, suitable)
    except InputError as error:
        page.alerts.append(f"{error} A worked example is shown instead.")
        return None
    return _pick_levels(page, page.cache.call(course_source, file), "course")


def _suits(file: CourseFile, needs: str) -> bool:
    if needs == "color":
        return file.has_color
    return not needs or file.kind != "histogram"


def _lack(source: Source, needs: str) -> str:
    if needs == "color" and not source.has_color:
        return "This input has no colour: with R = G = B there is no hue, and all methods agree."
    if needs and source.grey is None:
        return "This view needs pixel positions, and a histogram has none."
    return ""


def _pick_levels(page: Page, source: Source, kind: str) -> Source:
    tip, L = "Choose fewer, such as 8, to follow a photo by hand.", source.levels
    levels = page.more.number("Levels L", f"L.{kind}", 2, L, None, empty=f"{L:,}", help=tip)
    return source if levels in (None, L) else page.cache.call(Source.cut, source, levels)


def _uploaded(page: Page) -> Source | None:
    file = pick_file(page, INPUT, "A picture, or a file of numbers", camera=True)
    if file is None:
        page.caption("Nothing is uploaded yet, and links never hold an upload. Until then:")
        return None
    if page.cache.call(is_raw, file.name, file.data):
        return _pick_levels(page, pick_raw(page, file), "upload")
    return _pick_levels(page, page.cache.call(uploaded_source, file), "upload")
