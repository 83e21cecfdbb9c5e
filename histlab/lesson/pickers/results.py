"""Use a result as the input, and go back.

The setting `results` lists what was done so far: for each step, its page, the settings that its
view read, and the name of its result. The input is made again from those, so a link can hold it.
"""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from histlab.lesson.cache import Cache
from histlab.lesson.page import Inputs, Page
from histlab.lesson.pickers.uploads import FILE_KEY
from histlab.lesson.settings import PRIVATE
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.maths.pixels import Picture, dtype_for

MOST_STEPS = 10
_KEY, _USUAL = "results", "Result"
# The settings that choosing a result replaces, and that going back restores.
_INPUT_KEYS = ("source", "example", "L.result")
_UPLOAD, _REFERENCE = FILE_KEY + "upload", FILE_KEY + "reference"
_NO_UPLOAD = "The uploaded picture is not here, so the same steps were done on an example."

Step = dict[str, Any]


class _Made(NamedTuple):
    source: Source
    shows_upload: bool
    alerts: list[str]


def has_result(page: Page) -> bool:
    settings = page.settings.values
    return settings.get("source") == "result" and _are_steps(settings.get(_KEY))


def pick_result(page: Page) -> Source | None:
    """Add the button that goes back, and return the result that is the input."""
    *earlier, last = steps = page.settings.read(_KEY, list[Step](), _are_steps)
    back = {key: last["settings"].get(key) for key in _INPUT_KEYS}
    page.button("Back to the previous input", back | {_KEY: earlier, _kept(len(earlier)): None})
    ids = {key: it for key, it in page.settings.values.items() if key.startswith(FILE_KEY)}
    inputs = replace(page.inputs, settings=ids, pick={})
    try:
        made = page.cache.call(_make, steps, inputs, progress=page.progress)
    except InputError as error:
        page.alerts.append(f"That result cannot be made, so an example is shown. {error}")
        return None
    page.shows_upload = made.shows_upload
    page.alerts += made.alerts
    return made.source


def add_result_buttons(page: Page) -> None:
    """Add the button that makes this view's result the input, or one for each of several."""
    used, lesson, source = page.settings.used, page.lesson, page.source
    steps = used.get(_KEY, [])
    if lesson is None or source is None or "source" not in used or len(steps) >= MOST_STEPS:
        return
    names = [name for name in lesson.downloads if name != "Grey"]  # That one is the input itself.
    if _USUAL in names or (lesson.output is not None and source.selection is None):
        labels, place = {_USUAL: "Use this result as the input"}, page.group("column")
    elif names:
        labels = {name: name for name in names}
        place = page.group("expander", "Use a result as the input").group("row")
    else:
        return
    # The next step may upload another reference, so this one keeps its own.
    reference = page.settings.values.get(_REFERENCE) if used.get("reference") == "upload" else None
    settings = {key: value for key, value in used.items() if key != _KEY and value is not None}
    for name, label in labels.items():
        step = {"page": page.name, "settings": settings, "result": name}
        changes = {"source": "result", "L.result": None, _kept(len(steps)): reference}
        place.button(label, changes | {_KEY: [*steps, step]}, kind="result")


def _kept(index: int) -> str:
    return f"{_REFERENCE}.{index}"


def _make(steps: list[Step], inputs: Inputs, progress: Progress | None) -> _Made:
    """Run the last step's view, whose own input is made from the steps before it."""
    *earlier, last = steps
    stated = {key: it for key, it in last["settings"].items() if not key.startswith(PRIVATE)}
    files = {**inputs.settings, _REFERENCE: inputs.settings.get(_kept(len(earlier)))}
    if (topic := inputs.topics.get(last["page"])) is None:
        raise InputError("Its page is not known.")
    page = Page(
        topic.name, replace(inputs, settings=stated | files | {_KEY: earlier}), Cache(), progress
    )
    view = topic.views.get(str(stated.get(f"{topic.name}.view")))
    lesson, result = view.function(page) if view else None, last["result"]
    if view is None or lesson is None or page.source is None:
        raise InputError("Its view has no result.")
    name = f"{page.source.name} → {topic.title} ({view.title if result == _USUAL else result})"
    if result in lesson.downloads:
        panel, levels = lesson.downloads[result]
        source = Source.of(name, Picture(panel.every(1).astype(dtype_for(levels)), levels))
    elif lesson.output is not None:
        source = Source.of(name, lesson.output)
    else:
        raise InputError("Its view has no such result.")
    lacks_input = stated.get("source") == "upload" and not files.get(_UPLOAD)
    lacks_reference = stated.get("reference") == "upload" and not files[_REFERENCE]
    alerts = page.alerts + [_NO_UPLOAD] * (lacks_input or lacks_reference)
    return _Made(source, page.shows_upload, alerts)


def _are_steps(stored: Any) -> bool:
    """Return whether this is a list of steps that can be sent to a browser, which has no NaN."""
    try:
        json.dumps(stored, allow_nan=False)
    except ValueError:
        return False
    return isinstance(stored, list) and 0 < len(stored) <= MOST_STEPS and all(map(_is_step, stored))


def _is_step(stored: Any) -> bool:
    kinds = {"page": str, "settings": dict, "result": str}
    return isinstance(stored, Mapping) and all(type(stored.get(k)) is kinds[k] for k in kinds)
