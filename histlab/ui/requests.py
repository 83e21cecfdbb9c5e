"""Answering the board's requests. `web/types.d.ts` gives their form, but none is trusted."""

import json
import logging
from collections.abc import Mapping
from concurrent.futures import wait
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar
from urllib.parse import parse_qsl

import numpy as np

from histlab.io import limits, links
from histlab.io.names import excerpt
from histlab.lesson import messages
from histlab.lesson.course import Course
from histlab.lesson.heavy import in_turn, progress_in_words
from histlab.lesson.page import File, Inputs, Page
from histlab.lesson.pickers.uploads import file_ids
from histlab.lesson.settings import ANSWER, PRIVATE
from histlab.lesson.view import Topic, run_view
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.render.downloads import NOTES, find_download, panels
from histlab.render.packing import packed
from histlab.render.parts import Screen
from histlab.render.reply import places_of, reply_for
from histlab.topics.catalog import SLOTS, TOPICS
from histlab.ui.jobs import DownloadJob
from histlab.ui.store import STORE, Workspace

T = TypeVar("T")

_SHORTEST_KEY = 32
# A file goes in pieces, so that no message is too large, or too slow to wait for.
_CHUNK_BYTES = 2 * limits.MB
_WAIT_SECONDS = 0.2
_MOST_DOWNLOADS = 4  # A tab's further downloads wait for one of these to finish.
_REFUSED = "Some settings in this link are not valid, so they have their defaults."
_NO_PICKER = "It is not used here: open a lesson such as Histograms or Equalization to see it."


@dataclass
class Inbox:
    """What a tab sent last: a request, a file under its id, and what became of that file."""

    request: object = None
    file: File | None = None
    outcome: dict[str, Any] | None = None

    def receive(self, request: object) -> None:
        # Each request is complete, so one that was overtaken has nothing to add.
        is_newer = field(request, "number", int) >= field(self.request, "number", int)
        if is_newer and len(field(request, "key", str)) >= _SHORTEST_KEY:
            self.request = request


def field(message: object, name: str, kind: type[T]) -> T:
    """Return a field of a message if it is of this kind, and otherwise that kind's empty value."""
    value = message.get(name) if isinstance(message, dict) else None
    return value if isinstance(value, kind) else kind()


def answer(inbox: Inbox, course: Course, progress: Progress | None = None) -> bytes:
    """Return the reply to the latest request, with the planes that the tab lacks.

    1. Start the downloads, each from the settings at its click.
    2. Work out what a link or an upload changes in the settings.
    3. Let go of the files that the tab no longer names.
    4. Run the view, and draw it.
    """
    request = inbox.request
    workspace, settings = STORE.workspace(field(request, "key", str)), _settings_in(request)
    downloads = field(request, "downloads", list)
    _start_downloads(downloads, workspace, course)

    updates, alerts = _open_link(field(request, "link", str), settings)
    upload = _take_upload(field(request, "upload", dict), inbox, workspace, settings)
    updates |= field(upload, "changes", dict)
    workspace.keep_files(file_ids(settings) | file_ids(updates))
    settings |= updates

    topic, inputs = _view_inputs(request, settings, workspace, course)
    page = workspace.cache.call(run_view, topic, inputs, cache=workspace.cache, progress=progress)
    if field(request, "link", str) and page.settings.refused:
        alerts.append(messages.note(_REFUSED))
    details, places = field(request, "details", dict), dict(places_of(page))
    places["alerts"] = [*alerts, *places["alerts"]]
    if topic.name:
        shows_code = field(details, "Code", bool)
        places["toolbar"] = [*places["toolbar"], *panels(topic, page, settings, shows_code)]
    screen = Screen(field(request, "sharp", bool), field(request, "katex", bool), details)
    reply, planes = reply_for(topic, page, places, settings, screen)
    reply |= {
        "number": field(request, "number", int),
        # A link can hold NaN, which a browser's JSON cannot.
        "updates": json.loads(json.dumps(updates | page.settings.updates), parse_constant=str),
        "upload": upload and _with_note(upload, page),
        "download": _next_chunk(downloads, workspace, planes),
        "preparing": {
            download_id: progress_in_words(job.watch.done)
            for download_id, job in workspace.downloads.items()
            if job.watch.done and not job.future.done()
        },
        "planes": list(planes),
    }
    held = set(map(str, field(request, "planes", list)))
    return packed(reply, {name: plane for name, plane in planes.items() if name not in held})


def _settings_in(message: object) -> dict[str, Any]:
    return dict(field(message, "settings", dict))


def _view_inputs(
    message: object, settings: Mapping[str, Any], workspace: Workspace, course: Course
) -> tuple[Topic, Inputs]:
    """Return a request's view and inputs, without the settings that only the board or report reads.

    Those would make a long job start again at each step or typed letter.
    """
    kept = {
        key: value
        for key, value in settings.items()
        if key not in ("present", "all_steps")
        and not key.endswith(".step")
        and not key.startswith((NOTES, ANSWER))
    }
    topic = TOPICS.get(field(message, "page", str), TOPICS[""])
    pick = field(message, "pick", dict)
    return topic, Inputs(kept, dict(workspace.files), course, pick, workspace.random, TOPICS)


def _open_link(query: str, settings: Mapping[str, Any]) -> tuple[dict[str, Any], list[Any]]:
    """Return what a link adds to the settings, and an alert if it cannot be read."""
    try:
        linked = links.unpack(dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True)))
    except InputError as error:
        return {}, [messages.error(error)]
    return {k: v for k, v in linked.items() if k not in settings and not k.startswith(PRIVATE)}, []


def _take_upload(
    upload: Mapping[str, Any], inbox: Inbox, workspace: Workspace, settings: Mapping[str, Any]
) -> dict[str, Any] | None:
    """Give the file that has arrived to its slot, and return the outcome. Asking again is safe."""
    file_id, slot = field(upload, "id", str), SLOTS.get(field(upload, "slot", str))
    if slot is None:
        inbox.outcome = None  # It holds the file's name.
    elif inbox.file and inbox.file.name == file_id:
        name = excerpt(field(upload, "name", str), 60)
        file, inbox.file = File(name, inbox.file.data), None
        workspace.release()
        try:
            limits.check_bytes("The file", len(file.data), limits.store_bytes())
            kept, changes = slot.accept(file_id, file, settings, workspace.cache)
            workspace.files |= {file_id: kept} if kept else {}
            outcome = {
                "kind": "done",
                "text": f"{name} is now your {slot.role}.",
                "changes": changes,
            }
        except InputError as error:
            outcome = {"kind": "error", "text": f"{name} was not used. {error}"}
        inbox.outcome = {"id": file_id, **outcome}
        STORE.tidy()
    elif field(inbox.outcome, "id", str) != file_id:
        return {"id": file_id, "kind": "missing"}
    return inbox.outcome


def _with_note(outcome: dict[str, Any], page: Page) -> dict[str, Any]:
    """Return an upload's outcome, and say why if this view does not show the new input."""
    is_used = page.shows_upload or "source" in page.settings.used
    note = page.source_note if is_used else _NO_PICKER
    if note and "source" in outcome.get("changes", {}):
        return outcome | {"kind": "note", "text": f"{outcome['text']} {note}"}
    return outcome


def _start_downloads(wanted: list[Any], workspace: Workspace, course: Course) -> None:
    """Start each new download, and stop those that the tab no longer asks for."""

    def make(
        topic: Topic, inputs: Inputs, download: object, progress: Progress
    ) -> tuple[str, bytes]:
        if field(download, "received", int):
            raise InputError("The server was away. Please try again.")
        cache, label = workspace.cache, field(download, "label", str)
        page = cache.call(run_view, topic, inputs, cache=cache, progress=progress)
        file = find_download(topic, page, _settings_in(download), label)
        data = in_turn(file.make, progress) if file.is_heavy else file.make()
        return file.file_name, data.encode(errors="replace") if isinstance(data, str) else data

    started, workspace.downloads = dict(workspace.downloads), {}
    for download in wanted[:_MOST_DOWNLOADS]:
        job = started.pop(download_id := field(download, "id", str), None)
        if job is None or job.was_stopped:
            inputs = _view_inputs(download, _settings_in(download), workspace, course)
            job = DownloadJob(partial(make, *inputs, download))
            wait([job.future], _WAIT_SECONDS)
        job.keep_going()
        workspace.downloads[download_id] = job
    for job in started.values():
        job.stop()


def _next_chunk(
    wanted: list[Any], workspace: Workspace, planes: dict[str, np.ndarray]
) -> dict[str, Any] | None:
    """Add the next piece of the first download that is ready to `planes`, and describe it."""
    for download in wanted:
        job = workspace.downloads.get(download_id := field(download, "id", str))
        if job and job.future.done() and not job.was_stopped:
            break
    else:
        return None
    if error := job.future.exception():
        if not isinstance(error, InputError):
            logging.getLogger(__name__).error("A download failed.", exc_info=error)
            error = InputError("A fault in histlab stopped it.")
        return {"id": download_id, "error": str(error)}
    (file_name, data), start = job.future.result(), field(download, "received", int)
    plane = f"{download_id} {start}"
    planes[plane] = np.frombuffer(data, np.uint8)[np.newaxis, start : start + _CHUNK_BYTES]
    return {"id": download_id, "name": file_name, "size": len(data), "start": start, "plane": plane}
