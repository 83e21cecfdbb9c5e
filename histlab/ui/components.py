"""Our browser components. Their scripts are in `web/`: no build step, nothing from a CDN."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

from histlab.ui.student import given_value, student

WEB = Path(__file__).parent / "web"
# Streamlit's own copies, which browsers cache for good. Their names change with its version.
_LIBRARIES = {"katex": "rehype-katex.*.js", "plotly": "PlotlyChart.*.js"}
_LOADER = """// Streamlit sends this with every redraw, so the script itself is fetched apart.
export default async (component) => {{
  const script = await import(new URL("component/{folder}/{name}.js", document.baseURI));
  return script.default(component, {libraries});
}};
"""


@cache
def _component(name: str) -> Callable[..., Any]:
    static = Path(st.__file__).parent / "static"
    libraries = {
        library: next(static.glob(f"static/js/{pattern}")).relative_to(static).as_posix()
        for library, pattern in _LIBRARIES.items()
    }
    folder = declare_component("web", path=WEB).name
    script = _LOADER.format(folder=folder, name=name, libraries=libraries)
    return st.components.v2.component(f"histlab_{name}", js=script, isolate_styles=False)


def mount(name: str, key: str, data: object, **handlers: Callable[[Any], None]) -> None:
    """Draw a component. Each handler gets its event's value, untrusted, before the next run."""

    def listener(event: str) -> Callable[[], None]:
        return given_value(key, lambda events: handlers[event](events.get(event)))

    listeners = {f"on_{event}_change": listener(event) for event in handlers}
    _component(name)(key=key, data=data, **listeners)


def picked(value: object) -> None:
    """Note a click: a pixel's row and column, or a value or range on a chart's axis."""
    if isinstance(value, dict):
        student().pick = value
