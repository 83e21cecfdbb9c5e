"""A browser tab without the browser: Streamlit's WebSocket and its upload route."""

import asyncio
import json
import math
import secrets
import struct
import uuid
from collections.abc import Mapping
from contextlib import closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from typing import Any, Self

from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.NewSession_pb2 import NewSession
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect
from websockets.typing import Subprotocol

from benchmarks.server import HOST

PATIENCE = 300  # Seconds, so that a server that hangs cannot hang its benchmark.
_COOKIE = "_streamlit_xsrf"
_POLL_SECONDS = 0.5  # As in `web/connection.js`.
_FIRST_PLACE = (0, 0)  # Only a whole run draws here.


class PageError(Exception):
    """The server refused something, or the page showed an error."""


class Tab:
    """Opens a page on entry. `elements` is the kind and message of all that it shows, by place.

    `settings`, `reply` and `planes` are what the board holds.
    """

    def __init__(self, port: int, page: str, query: str = "") -> None:
        self.port, self.page, self.query = port, page, query
        self.elements: dict[tuple[int, ...], tuple[str, Any]] = {}
        self.settings: dict[str, object] = {}
        self.reply: dict[str, Any] = {"number": 0}
        self.planes: dict[str, bytes] = {}
        self.progress_updates = 0
        self.session = NewSession()
        self._id = self._board = self._fragment = self._script = ""
        self.cookies = SimpleCookie()
        self._key = secrets.token_hex(24)
        self._cached: dict[str, ForwardMsg] = {}

    async def __aenter__(self) -> Self:
        await asyncio.to_thread(self._http, "GET", "/_stcore/health")
        self._socket = await connect(
            f"ws://{HOST}:{self.port}/_stcore/stream",
            subprotocols=[Subprotocol("streamlit")],
            additional_headers=self._cookie_header(),
            proxy=None,
            max_size=None,
            ping_interval=None,
            open_timeout=PATIENCE,
        )
        try:
            await self._run()
            self._board = self.drawn("bidi_component")[-1].id
            await self.change({}, link=self.query)
        except BaseException:
            await self._socket.close()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        await self._socket.close()

    @property
    def text(self) -> str:
        names, shown = ("body", "label"), self.elements.values()
        return "\n".join(str(getattr(each, name, "")) for _, each in shown for name in names)

    def drawn(self, kind: str) -> list[Any]:
        return [element for its_kind, element in self.elements.values() if its_kind == kind]

    async def change(self, changes: Mapping[str, object], **more: object) -> None:
        """Change settings as the board does, and wait for the reply."""
        self.settings |= changes
        number = self.reply["number"] + 1
        request = {"number": number, "key": self._key, "page": self.page, "settings": self.settings}
        request |= {"planes": [*self.planes], "katex": True, **more}
        events = json.dumps([{"event": "request", "value": request}])
        trigger = WidgetState(id=_make_trigger_id(self._board, "events"), json_trigger_value=events)
        await self._run(trigger, fragment=self._fragment)
        if self.reply["number"] != number:
            raise PageError("The board was not answered.")
        self.settings |= self.reply["updates"]

    async def upload(self, name: str, data: bytes) -> None:
        request = BackMsg()
        request.file_urls_request.session_id = self._id
        request.file_urls_request.file_names.append(file_id := uuid.uuid4().hex)
        urls = (await self._request(request, "file_urls_response")).file_urls[0]
        boundary = uuid.uuid4().hex
        head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{file_id}"'
        form = b"".join([f"{head}\r\n\r\n".encode(), data, f"\r\n--{boundary}--\r\n".encode()])
        kind = f"multipart/form-data; boundary={boundary}"
        await asyncio.to_thread(self._http, "PUT", urls.upload_url, form, kind)
        file = {"name": file_id, "size": len(data), "file_id": urls.file_id, "file_urls": urls}
        state: Any = {"uploaded_file_info": [file]}
        uploader = self.drawn("file_uploader")[0].id
        await self._run(WidgetState(id=uploader, file_uploader_state_value=state))
        await self.change({}, upload={"id": file_id, "slot": "upload", "name": name})
        if self.reply["upload"]["kind"] in ("error", "missing"):
            raise PageError(self.reply["upload"])

    async def download(self, label: str) -> bytes:
        wanted = {"id": uuid.uuid4().hex, "label": label, "page": self.page}
        data, size = b"", -1
        while len(data) != size:
            progress = {"settings": self.settings, "received": len(data)}
            await self.change({}, downloads=[wanted | progress])
            if (piece := self.reply["download"]) is None:
                await asyncio.sleep(_POLL_SECONDS)
            elif "error" in piece:
                raise PageError(piece["error"])
            else:
                data, size = data + self.planes[piece["plane"]], piece["size"]
        await self.change({})
        return data

    async def _run(self, *changed: WidgetState, fragment: str = "") -> None:
        request = BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string, state.fragment_id = self.page, self.query, fragment
        state.page_script_hash = self._script
        state.widget_states.widgets.extend(changed)
        # Like a browser, name the large messages in hand, so that they are not sent again.
        state.cached_message_hashes.extend(self._cached)
        earlier, self._cached = self._cached, {}
        async with asyncio.timeout(PATIENCE):
            await self._socket.send(request.SerializeToString())
            while not _ends_run(message := await self._receive()):
                if message.ref_hash:
                    earlier[message.ref_hash].metadata.delta_path[:] = message.metadata.delta_path
                self._note(earlier[message.ref_hash] if message.ref_hash else message)
        shown = [each.body for each in self.drawn("html") if 'role="alert"' in each.body]
        shown += [
            str(self.reply["parts"][k]) for k in self.reply.get("places", {}).get("alerts", [])
        ]
        if troubles := shown + [crash.message for crash in self.drawn("exception")]:
            raise PageError(troubles[0])

    def _note(self, message: ForwardMsg) -> None:
        if message.metadata.cacheable:
            self._cached[message.hash] = message
        if message.HasField("page_not_found"):
            raise PageError(f"There is no page called {self.page}.")
        if message.HasField("new_session"):
            self.session, self._id = message.new_session, message.new_session.initialize.session_id
        self._script = message.navigation.page_script_hash or self._script
        delta = message.delta
        drawn = delta.new_element if delta.HasField("new_element") else delta.add_block
        if kind := drawn.WhichOneof("type"):
            place = tuple(message.metadata.delta_path)
            if place == _FIRST_PLACE:
                self.elements = {}
            self.elements[place] = kind, getattr(drawn, kind)
            self.progress_updates += kind == "progress"
            if kind == "bidi_component" and drawn.bidi_component.bytes:
                self._board, self._fragment = drawn.bidi_component.id, delta.fragment_id
                self._unpack(drawn.bidi_component.bytes)

    def _unpack(self, data: bytes) -> None:
        """Read what `histlab.ui.requests` packs, and keep its planes as the browser does."""
        end = 4 + struct.unpack_from("<I", data)[0]
        self.reply = json.loads(data[4:end])
        self.planes = {name: it for name, it in self.planes.items() if name in self.reply["planes"]}
        for plane in self.reply["new"]:
            start = end + -end % 4
            end = start + plane["bytes"] * math.prod(plane["shape"])
            self.planes[plane["name"]] = data[start:end]

    async def _request(self, request: BackMsg, answer: str) -> Any:
        async with asyncio.timeout(PATIENCE):
            await self._socket.send(request.SerializeToString())
            while (message := await self._receive()).WhichOneof("type") != answer:
                pass
        return getattr(message, answer)

    async def _receive(self) -> ForwardMsg:
        message = ForwardMsg()
        message.ParseFromString(await self._socket.recv(decode=False))
        return message

    def _http(self, method: str, path: str, body: bytes | None = None, kind: str = "") -> bytes:
        token = self.cookies[_COOKIE].value if _COOKIE in self.cookies else ""
        headers = self._cookie_header() | {"X-Xsrftoken": token}
        with closing(HTTPConnection(HOST, self.port, timeout=PATIENCE)) as connection:
            connection.request(method, path, body, headers | {"Content-Type": kind})
            response = connection.getresponse()
            if response.status >= 300:
                raise PageError(f"{method} {path} gave {response.status} {response.reason}.")
            for cookie in response.msg.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return response.read()

    def _cookie_header(self) -> dict[str, str]:
        return {"Cookie": "; ".join(f"{name}={it.value}" for name, it in self.cookies.items())}


def _ends_run(message: ForwardMsg) -> bool:
    if not message.HasField("script_finished"):
        return False
    if message.script_finished == ForwardMsg.FINISHED_WITH_COMPILE_ERROR:
        raise PageError("The page does not compile.")
    return message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
