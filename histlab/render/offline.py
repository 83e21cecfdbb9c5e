"""A lesson as one HTML file: the board's own scripts, and its replies to every stored click."""

import base64
import gzip
import html
import json
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from plotly.offline import get_plotlyjs

from histlab.lesson.blocks import Part, words
from histlab.lesson.page import Page
from histlab.lesson.tracing import LevelTracing
from histlab.lesson.view import Topic, run_view
from histlab.maths.fast.threads import Progress, reporting
from histlab.render.drawing import STYLE
from histlab.render.packing import difference, packed
from histlab.render.parts import Screen
from histlab.render.planes import Planes
from histlab.render.reply import Places, places_of, reply_for
from histlab.render.report import facts_of

WEB = Path(__file__).parent.parent / "ui" / "web"
# Formulas are MathML, which needs no fonts to be carried along.
_SCREEN = Screen(sharp=True, katex=False, is_live=False)
_IMPORT = re.compile(r'(?<= from ")\./(\w+\.js)(?=")')
_TRACED = ("Trace level r", "Highlight levels", "Row", "Column")
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">
<title>{page} · histlab</title><style>{style}</style>
<body class="hl-saved"><main class="stMain" id="board">
<noscript>This lesson needs JavaScript.</noscript></main>
<script id="data" type="application/octet-stream">{data}</script>
<script>{plotly}</script><script type="importmap">{modules}</script>
<script type="module">import "histlab/saved.js";</script></html>"""


def board_style() -> str:
    return STYLE + "".join(sheet.read_text("utf-8") for sheet in sorted(WEB.glob("*.css")))


def saved_style() -> str:
    """Return the style of a page that runs without Streamlit."""
    return board_style() + (WEB / "saved" / "page.css").read_text("utf-8")


def offline_lesson(
    topic: Topic, page: Page, settings: Mapping[str, Any], progress: Progress | None = None
) -> str:
    """Return the HTML file of a page's lesson. It opens on the step that `settings` name."""
    data = gzip.compress(_replies(topic, page, settings, progress), 6, mtime=0)
    return _PAGE.format(
        page=topic.title,
        style=saved_style(),
        data=base64.b64encode(data).decode(),
        plotly=get_plotlyjs(),
        modules=import_map("saved.js"),
    )


def _fixed_settings(page: Page) -> Part:
    """Return what stands in place of the controls: how to trace, and the settings in words."""
    described = {k: v for k, v in page.described.items() if k not in _TRACED and v != "not set"}
    facts = facts_of(page.source, described).items()
    listed = "".join(f"<dt>{html.escape(label)}<dd>{html.escape(value)}" for label, value in facts)
    tracing = page.tracing.in_words() if page.tracing else ""
    return words(f"<p>{tracing}</p>", "<h2>Fixed in this file</h2>", f"<dl>{listed}</dl>")


def _replies(
    topic: Topic, page: Page, settings: Mapping[str, Any], progress: Progress | None
) -> bytes:
    """Return `Stored` of `web/stored.js`: the first reply, and how each click's differs from it."""
    planes: dict[str, np.ndarray] = {}
    tracing, fixed = page.tracing, _fixed_settings(page)

    def reply(pick: Mapping[str, object], **changes: object) -> dict[str, Any]:
        inputs = replace(page.inputs, settings=page.settings.values | changes, pick=pick)
        again = run_view(topic, inputs, cache=page.cache)
        # Of the controls, only a field that the file can answer in full still works.
        fields = again.trace.parts if tracing and tracing.is_complete else []
        sidebar = [part for part in fields if isinstance(part, dict) and part["kind"] != "slider"]
        places: Places = {
            "sidebar": [] if topic.is_guided else [*sidebar, fixed],
            "toolbar": [{"kind": "tools"}],
            "alerts": places_of(again)["alerts"],
        }
        header, shown = reply_for(topic, again, places, settings, _SCREEN)
        planes.update(shown)
        return header

    first, levels = reply({}), None
    others = [
        {"places": places, "change": difference(first, reply(pick))}
        for pick, places in reporting(tracing.clicks() if tracing else [], progress)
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


def _finest_step(reply: Mapping[str, Any]) -> int:
    """Return every how many pixels the lesson's previews hold one, and so can be clicked."""
    return min((part["step"] for part in reply["parts"] if part["kind"] == "viewer"), default=1)


def import_map(entry: str) -> str:
    """Return an import map for a script and all that it imports, as data addresses."""
    found: dict[str, str] = {}
    waiting = [entry]
    while waiting:
        name = waiting.pop()
        if f"histlab/{name}" not in found:
            source = (WEB / name).read_text("utf-8")
            code = base64.b64encode(_IMPORT.sub(r"histlab/\1", source).encode()).decode()
            found[f"histlab/{name}"] = f"data:text/javascript;base64,{code}"
            waiting += _IMPORT.findall(source)
    return json.dumps({"imports": found})
