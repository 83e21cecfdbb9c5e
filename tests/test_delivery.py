"""When a run's messages go to the browser, and what is left out of them."""

import asyncio
import socket
from types import SimpleNamespace

import pytest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.app_session import AppSessionState
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue

from histlab.ui.delivery import Outbox, _flush
from histlab.ui.process import send_at_once

WHOLE = ForwardMsg(script_finished=ForwardMsg.FINISHED_SUCCESSFULLY)
QUICK = ForwardMsg(script_finished=ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)
CUT = ForwardMsg(script_finished=ForwardMsg.FINISHED_EARLY_FOR_RERUN)
START = [ForwardMsg(new_session={}), ForwardMsg(session_status_changed={"script_is_running": True})]
IDLE = ForwardMsg(session_status_changed={"script_is_running": False})


def drawn(place, content, kind="html", fragment="lesson"):
    delta = {"new_element": {kind: {}}, "fragment_id": fragment}
    return ForwardMsg(delta=delta, hash=content, metadata={"delta_path": [0, place]})


def quick_run(*elements):
    return [*START, CUT, IDLE, *START, *elements, QUICK, IDLE]


@pytest.fixture
def outbox():
    outbox = Outbox()
    outbox.needed([*START, drawn(0, "a"), drawn(1, "b"), WHOLE, IDLE])
    return outbox


def test_a_quick_run_sends_only_what_differs_from_the_screen(outbox):
    assert outbox.needed(quick_run(drawn(0, "a"), drawn(1, "c"))) == [drawn(1, "c"), QUICK]
    assert outbox.needed(quick_run(drawn(0, "a"), drawn(1, "c"))) == [QUICK]
    assert outbox.needed(quick_run(drawn(0, "a"), drawn(1, "b"))) == [drawn(1, "b"), QUICK]


def test_a_quick_run_is_held_through_the_idle_moment_before_it():
    session = SimpleNamespace(
        _state=AppSessionState.APP_NOT_RUNNING,
        _browser_queue=ForwardMsgQueue(),
        _message_enqueued_callback=lambda: None,
    )

    async def sent_after(*messages):
        for message in messages:
            session._browser_queue.enqueue(message)
        return _flush(session)

    assert asyncio.run(sent_after(*START, CUT, IDLE)) == []
    assert asyncio.run(sent_after(*START, drawn(0, "a"), QUICK, IDLE)) == [drawn(0, "a"), QUICK]


def test_the_board_is_always_answered(outbox):
    board = drawn(1, "b", "bidi_component")
    assert outbox.needed(quick_run(board)) == [board, QUICK]


@pytest.mark.parametrize(
    "messages",
    [
        pytest.param([*START, drawn(0, "a"), WHOLE, IDLE], id="a whole run"),
        pytest.param([*START, drawn(0, "a")], id="the start of a slow run"),
        pytest.param([drawn(0, "a"), QUICK, IDLE], id="the end of a slow run"),
        pytest.param([*START, WHOLE, IDLE, *quick_run(drawn(0, "a"))], id="after a whole run"),
        pytest.param(quick_run(drawn(0, "a", fragment="")), id="after part of a whole run"),
    ],
)
def test_any_other_run_is_sent_as_it_is(outbox, messages):
    assert outbox.needed(messages) == messages


def test_present_and_later_connections_send_at_once():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        with socket.create_connection(address), listener.accept()[0] as present:
            assert not present.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
            send_at_once()
            assert present.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
        with socket.create_connection(address), listener.accept()[0] as later:
            assert later.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)
