"""Uploaded files. Each kind has a slot, such as "answer", and a setting names the file in it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from histlab.io.images import is_picture, without_patient
from histlab.io.raw import is_raw
from histlab.io.typed.text import as_text
from histlab.lesson.cache import Cache
from histlab.lesson.controls import Controls
from histlab.lesson.page import File, Page
from histlab.lesson.settings import PRIVATE
from histlab.maths.errors import InputError

FILE_KEY = PRIVATE + "file."
Changes = Mapping[str, object]


@dataclass(frozen=True)
class Slot:
    """One kind of upload, which messages call "your `role`".

    `read` raises `InputError` for a bad file, and a good one `sets` these settings too. With
    `as_settings`, a text file is taken as well, and becomes settings.
    """

    name: str
    role: str
    read: Callable[[File], object]
    sets: Changes
    as_settings: Callable[[str, Mapping[str, Any]], Changes] | None = None

    def accept(
        self, file_id: str, file: File, settings: Mapping[str, Any], cache: Cache
    ) -> tuple[File | None, Changes]:
        """Check a new file, and return what to keep of it and the settings that it changes."""
        has_header = not is_raw(file.name, file.data)
        if self.as_settings and has_header and not is_picture(file.data):
            try:
                return None, self.as_settings(as_text(file.data), settings)
            except InputError as error:
                reason = f"It is not a picture in a format that histlab reads. {error}"
                raise InputError(reason) from None
        if has_header:
            file = File(file.name, without_patient(file.data))
        cache.call(self.read, file)
        return file, {FILE_KEY + self.name: file_id, **self.sets}


def pick_file(
    page: Page, slot: Slot, label: str, place: Controls | None = None, camera: bool = False
) -> File | None:
    """Add an uploader, and return the last good file that its slot was given, on any page."""
    (place or page).show({"kind": "upload", "key": slot.name, "label": label, "camera": camera})
    file_id = page.settings.values.get(FILE_KEY + slot.name)
    file = page.inputs.files.get(str(file_id))
    if file_id and not file:
        page.alerts.append(
            f"The server no longer has your {slot.role}, so an example is shown. "
            "Please upload it again."
        )
    return file


def file_ids(settings: Mapping[str, Any]) -> set[str]:
    """Return the ids of the uploads that these settings name. The server keeps no others."""
    return {str(value) for key, value in settings.items() if key.startswith(FILE_KEY) and value}


def add_remove_button(page: Page) -> None:
    """Add "Remove my photo" while the tab has an upload, since lab computers are shared."""
    if count := len(file_ids(page.settings.values)):
        page.nav.show({"kind": "remove", "label": "Remove my photo" + "s" * (count > 1)})
