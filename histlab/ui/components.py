"""Our one browser component. Its scripts are in `web/`: no build step, nothing from a CDN."""

import json
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import streamlit as st
from plotly.offline import get_plotlyjs_version
from streamlit.components.v1 import declare_component

from histlab.render.offline import WEB
from histlab.ui import internals

_LOADER = """// Streamlit sends this with every reply, so the scripts themselves are fetched apart.
export default async (component) => {
  const script = await import(new URL("component/%s/page.js", document.baseURI));
  script.default(component, %s);
};
"""


@cache
def _component() -> Callable[..., Any]:
    # Declaring a folder as a component is Streamlit's way to serve its files.
    scripts = declare_component("web", path=WEB).name
    data = str(files("plotly") / "package_data")
    plotly = declare_component(f"plotly-{get_plotlyjs_version()}", path=data).name
    setup = {"plotly": f"component/{plotly}/plotly.min.js", **internals.for_browser()}
    loader = _LOADER % (scripts, json.dumps(setup))
    return st.components.v2.component("histlab", js=loader, isolate_styles=False)


def mount(key: str, data: object, on_request: Callable[[], None] = lambda: None) -> object:
    """Draw the component. Return the request that it has just sent, if any."""
    return _component()(key=key, data=data, on_request_change=on_request).get("request")
