"""A lesson as one HTML file: the board's own scripts, and its replies to every stored click."""

import base64
import gzip
import html
import json
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from plotly.offline import get_plotlyjs

from histlab.lesson.tracing import LevelTracing
from histlab.render.drawing import STYLE
from histlab.render.packing import difference, packed
from histlab.render.parts import Screen
from histlab.render.planes import Planes
from histlab.render.report import facts_of
from histlab.ui.board import Made, made_from, reply_to
from histlab.ui.components import WEB
from histlab.ui.session import Session, standing_in

# Formulas are MathML, which needs no fonts to be carried along.
_SCREEN = Screen(sharp=True, katex=False)
_IMPORT = re.compile(r'(?<= from ")\./(\w+\.js)(?=")')
_TRACED = ("Trace level r", "Highlight levels", "Row", "Column")
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>{page} · histlab</title><style>{style}:root {{ --hl-page: '{page}'; }}</style>
<body class="hl-saved"><main class="stMain"><div class="st-key-frame">
<div class="st-key-controls"><h1>{page}</h1><div id="trace"></div><p>{tracing}</p>
<h2>Fixed in this file</h2><dl>{facts}</dl></div>
<div class="st-key-main"><div class="st-key-bar"><div class="st-key-dock-bar" id="bar"></div></div>
<div id="lesson"><noscript>This lesson needs JavaScript.</noscript></div></div></div></main>
<script id="data" type="application/octet-stream">{data}</script>
<script>{plotly}</script><script type="importmap">{modules}</script>
<script type="module">import "histlab/saved.js";</script></html>"""


def lesson_file(made: Made, me: Session) -> str:
    settings = {
        label: value
        for label, value in me.described.items()
        if label not in _TRACED and value != "not set"
    }
    facts = facts_of(made.view.source, settings)
    sheets = [*sorted(WEB.glob("*.css")), WEB / "saved" / "page.css"]
    return _PAGE.format(
        page=made.view.page,
        style=STYLE + "".join(sheet.read_text("utf-8") for sheet in sheets),
        tracing=made.tracing.in_words() if made.tracing else "",
        facts="".join(f"<dt>{html.escape(k)}<dd>{html.escape(v)}" for k, v in facts.items()),
        data=base64.b64encode(gzip.compress(_replies(made, me), 6, mtime=0)).decode(),
        plotly=get_plotlyjs(),
        modules=json.dumps({"imports": _modules("saved.js")}),
    )


def _replies(made: Made, me: Session) -> bytes:
    """`Stored` in `web/stored.js`. Nothing of the session goes in but the lesson's own settings."""
    planes: dict[str, np.ndarray] = {}
    tracing = made.tracing

    def reply(pick: Mapping[str, object], **settings: object) -> dict[str, Any]:
        twin = Session(me.settings | settings, me.page, dict(me.used), pick=dict(pick), tab=me.tab)
        with standing_in(twin):
            again = made_from(made.view)
            # Of the controls, only a field that the file can answer in full still works.
            fields = [part for part in again.docked.get("trace", []) if _is_field(part)]
            docked = {"trace": fields} if tracing and tracing.is_complete else {}
            header, shown = reply_to(replace(again, docked=docked), _SCREEN)
        planes.update(shown)
        plain: dict[str, Any] = json.loads(json.dumps(header))
        return plain

    first, levels = reply({}), None
    others = [
        {"places": places, "change": difference(first, reply(pick))}
        for pick, places in (tracing.clicks() if tracing else [])
    ]
    if isinstance(tracing, LevelTracing):
        others.append({"places": {}, "change": difference(first, reply({}, level=None))})
        if tracing.picture:
            held, step = Planes(), _finest_step(first)
            (name,) = held.read(tracing.picture, np.s_[::step, ::step])
            planes.update(held.named)
            levels = {"plane": name, "step": step}
    stored = {"first": first, "others": others, "levels": levels, "planes": list(planes)}
    return packed(stored, planes)


def _is_field(part: object) -> bool:
    return isinstance(part, dict) and part["kind"] in ("field", "pixel")


def _finest_step(reply: Mapping[str, Any]) -> int:
    """Every how many pixels the lesson's previews hold one, and so can be clicked."""
    return min((part["step"] for part in reply["parts"] if part["kind"] == "viewer"), default=1)


def _modules(entry: str) -> dict[str, str]:
    """An import map for a script and all that it imports, since a data address has no folder."""
    found: dict[str, str] = {}
    waiting = [entry]
    while waiting:
        name = waiting.pop()
        if f"histlab/{name}" not in found:
            source = (WEB / name).read_text("utf-8")
            code = base64.b64encode(_IMPORT.sub(r"histlab/\1", source).encode()).decode()
            found[f"histlab/{name}"] = f"data:text/javascript;base64,{code}"
            waiting += _IMPORT.findall(source)
    return found
