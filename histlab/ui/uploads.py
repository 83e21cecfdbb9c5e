"""Files from a student. Each goes on their desk, and is decoded again whenever it is needed."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import streamlit as st
from streamlit.typing import UploadedFile

from histlab.io import limits
from histlab.io.images import is_picture, read_image, without_patient
from histlab.io.names import excerpt
from histlab.io.typed.text import as_text
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture
from histlab.ui import internals, messages
from histlab.ui.session import session
from histlab.ui.store import STORE, File

T = TypeVar("T")

# Where the session keeps what became of the last dropped file, which includes its name.
DROPPED = "dropped"
_LOST = "The server no longer has your picture, so an example is shown. Please upload it again."


def upload(slot: str, label: str, make: Callable[[str, Picture], T]) -> T | None:
    """What `make(name, picture)` makes of the last good picture given to this slot, on any page."""
    return upload_with_bytes(slot, label, lambda name, picture, _: make(name, picture))


def upload_with_bytes(
    slot: str,
    label: str,
    make: Callable[[str, Picture, bytes], T],
    typed_as: Callable[[str], Mapping[str, object]] | None = None,
    *,
    camera: bool = False,
) -> T | None:
    """`upload`, where `make` is also given the file's bytes.

    With `typed_as`, a file of numbers is taken too, and becomes those settings.
    """
    me, state = session(), st.session_state

    def received(key: str) -> None:
        if not isinstance(given := state.get(key), UploadedFile):
            return
        # A new key empties the widget, so that the same file can come again.
        state[f"{slot} turn"] = turn + 1
        name = "Camera picture" if camera else name_of(given)
        try:
            receive(slot, name, given, make, typed_as)
        except InputError as error:
            state[f"{slot} trouble"] = str(error)

    turn = state.get(f"{slot} turn", 0)
    key = f"{slot}-{camera}-{turn}"
    if camera:
        st.camera_input(label, key=key, on_change=received, args=(key,))
    else:
        # By this key, `web/drop.js` knows a file that is dropped right here.
        with st.container(key=f"uploader-{slot}"):
            uploader(label, key, received)
    if trouble := state.get(f"{slot} trouble"):
        messages.error(trouble)
    if file := me.desk.files.get(slot):
        return _read(slot, file, make)
    if slot in me.given:
        me.alerts.append(_LOST)
    return None


def uploader(label: str, key: str, received: Callable[[str], None]) -> None:
    most = -(-limits.picture_bytes() // limits.MB)
    st.file_uploader(label, key=key, on_change=received, args=(key,), max_upload_size=most)


def name_of(given: UploadedFile) -> str:
    return excerpt(given.name, 60)


def receive(
    slot: str,
    name: str,
    given: UploadedFile,
    make: Callable[[str, Picture, bytes], object],
    typed_as: Callable[[str], Mapping[str, object]] | None,
) -> bool:
    """Put a picture on the desk, or numbers in the settings. Returns whether it was a picture."""
    me, file = session(), File(name, given.getvalue())
    internals.drop_upload(given.file_id)
    me.desk.work.clear()
    st.session_state[f"{slot} trouble"] = ""
    try:
        if typed_as and not is_picture(file.data):
            me.settings |= _typed_settings(file, typed_as)
            return False
        file = File(name, without_patient(file.data))
        limits.check_bytes("The file", len(file.data), limits.store_bytes())
        _read(slot, file, make)
    except InputError as error:
        raise InputError(f"{name} was not used. {error}") from None
    me.desk.files[slot] = file
    me.given.add(slot)
    STORE.tidy()
    return True


def offer_removal() -> None:
    """Lab computers are shared, so this is on every page for as long as the server has a file."""
    me = session()

    def remove() -> None:
        me.desk.files.clear()
        me.desk.work.clear()
        me.given.clear()
        st.session_state.pop(DROPPED, None)

    if count := len(me.desk.files):
        label = "Remove my photo" + "s" * (count > 1)
        st.button(label, key="remove", on_click=remove, type="tertiary")


def _read(slot: str, file: File, make: Callable[[str, Picture, bytes], T]) -> T:
    desk = session().desk
    return desk.keep(slot, file, lambda: make(file.name, read_image(file.data), file.data))


def _typed_settings(
    file: File, typed_as: Callable[[str], Mapping[str, object]]
) -> Mapping[str, object]:
    try:
        return typed_as(as_text(file.data))
    except InputError as error:
        raise InputError(f"It is not a picture in a format that histlab reads. {error}") from None
