"""Files from a student, read once and then dropped. Only what was read stays, in memory."""

from collections.abc import Callable
from typing import TypeVar, cast

import streamlit as st
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from histlab.io import limits
from histlab.io.names import excerpt
from histlab.maths.errors import InputError
from histlab.ui import messages
from histlab.ui.outline import draw
from histlab.ui.student import student

T = TypeVar("T")


def upload(
    slot: str, label: str, read: Callable[[str, bytes], T], *, camera: bool = False
) -> T | None:
    """What `read(name, bytes)` made of the last good file given to this slot, on any page."""
    held = student().held
    turn = held.get(f"{slot} turn", 0)
    if isinstance(file := st.session_state.get(f"{slot}-{camera}-{turn}"), UploadedFile):
        name = "Camera picture" if camera else excerpt(file.name, 60)
        try:
            held[slot], held[f"{slot} trouble"] = read(name, file.getvalue()), None
        except InputError as error:
            held[f"{slot} trouble"] = f"{name} was not used. {error}"
        _forget(file)
        # A new key empties the widget, so the file's bytes go and the same file can come again.
        held[f"{slot} turn"] = turn = turn + 1
    key = f"{slot}-{camera}-{turn}"
    if camera:
        draw(st.camera_input, label, key=key)
    else:
        most = -(-limits.picture_bytes() // limits.MB)
        draw(st.file_uploader, label, key=key, max_upload_size=most)
    if trouble := held.get(f"{slot} trouble"):
        messages.error(trouble)
    return cast(T | None, held.get(slot))


def _forget(file: UploadedFile) -> None:
    """Streamlit would keep every file that a student has sent until the tab closes."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)
