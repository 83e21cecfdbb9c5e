"""Deliver a quick run to the browser as nothing but the elements that it changed.

The browser renders the whole page again each time it hears that a run has started or ended, which
takes longer than a quick run itself. Such a run adds and removes no element, so the browser need
not hear of it. Streamlit has no setting for this, so `start` replaces the method that hands a
tab's messages over.
"""

import asyncio
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakValueDictionary

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime import runtime
from streamlit.runtime.app_session import AppSession, AppSessionState
from streamlit.runtime.scriptrunner import get_script_run_ctx

from histlab.ui.student import Outline

# Seconds. After this a run is sent as it comes, so that a slow one shows that it is working.
_PATIENCE = 0.1
_FRAMING = {"new_session", "session_status_changed", "script_finished"}
_WHOLE_END = ForwardMsg.FINISHED_SUCCESSFULLY
_QUICK_END = ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY
_CUT_SHORT = ForwardMsg.FINISHED_EARLY_FOR_RERUN
_awaited: WeakValueDictionary[str, Outline] = WeakValueDictionary()


@dataclass
class Outbox:
    """One tab's messages are held until `due`; `shown` is the hash of what is at each place."""

    due: float | None = None
    shown: dict[tuple[int, ...], str] = field(default_factory=dict)

    def needed(self, messages: Sequence[ForwardMsg]) -> list[ForwardMsg]:
        kept = list(self._changes(messages) if _is_quick_run(messages) else messages)
        self.shown |= {_place(message): _hash(message) for message in kept if _draws(message)}
        return kept

    def _changes(self, messages: Sequence[ForwardMsg]) -> Iterator[ForwardMsg]:
        for message in messages:
            if message.WhichOneof("type") in _FRAMING or message.delta.HasField("add_block"):
                continue
            # The board always hears back, since it may be waiting to repeat an event.
            is_board = message.delta.new_element.HasField("bidi_component")
            if is_board or self.shown.get(_place(message)) != _hash(message):
                # The browser empties its cache only at the end of a run that it knows of.
                message.metadata.cacheable = False
                yield message
        yield ForwardMsg(script_finished=_QUICK_END)


def start() -> None:
    AppSession.flush_browser_queue = _flush  # type: ignore[method-assign, assignment]
    # Streamlit pauses 5 ms between hand-overs to gather messages, which holding them already does.
    runtime.MESSAGE_FLUSH_INTERVAL_SECS = 0.001  # type: ignore[attr-defined]


def await_arrival(outline: Outline) -> None:
    """Mark it when its run has been sent, since a new request discards an unsent run."""
    if context := get_script_run_ctx():
        outline.script = context.page_script_hash
        _awaited[context.session_id] = outline


def is_on_screen(outline: Outline) -> bool:
    """Not if it is still unsent, or if this run is asked for another page."""
    context = get_script_run_ctx()
    return bool(outline.is_sent and context and context.page_script_hash == outline.script)


def _flush(session: Any) -> list[ForwardMsg]:
    """Runs on the server's event loop, for every tab, whenever any of them has a message."""
    outbox: Outbox = vars(session).setdefault("histlab_outbox", Outbox())
    loop = asyncio.get_running_loop()
    # Every quick run follows one that its callback cut short, with an idle moment between them.
    is_between = _ends(session._browser_queue._queue)[-1:] == [_CUT_SHORT]
    if session._state != AppSessionState.APP_IS_RUNNING and not is_between:
        outbox.due = None
    elif outbox.due is None:
        outbox.due = loop.time() + _PATIENCE
        loop.call_at(outbox.due + 0.02, session._message_enqueued_callback)
    if session._browser_queue.is_empty() or (outbox.due and loop.time() < outbox.due):
        return []
    messages = session._browser_queue.flush()
    if _WHOLE_END in _ends(messages) and (outline := _awaited.pop(session.id, None)):
        outline.is_sent = True
    return outbox.needed(messages)


def _is_quick_run(messages: Sequence[ForwardMsg]) -> bool:
    """Whether these hold all of one, from an idle page to an idle page, and no whole run."""
    statuses = [m.session_status_changed for m in messages if m.HasField("session_status_changed")]
    running, ends = [status.script_is_running for status in statuses], _ends(messages)
    return (
        running[:1] + running[-1:] == [True, False]
        and ends[-1:] == [_QUICK_END]
        and _WHOLE_END not in ends
        and all(m.delta.fragment_id for m in messages if m.HasField("delta"))
    )


def _ends(messages: Sequence[ForwardMsg]) -> list[int]:
    return [m.script_finished for m in messages if m.HasField("script_finished")]


def _draws(message: ForwardMsg) -> bool:
    return message.HasField("delta") or message.HasField("ref_hash")


def _place(message: ForwardMsg) -> tuple[int, ...]:
    return tuple(message.metadata.delta_path)


def _hash(message: ForwardMsg) -> str:
    return message.ref_hash or message.hash
