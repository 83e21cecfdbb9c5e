"""All that has no public way in Streamlit. The app works without it: HISTLAB_PUBLIC_ONLY=1.

Each piece does nothing where a new Streamlit has moved what it looks for.
"""

import os
from contextlib import suppress
from pathlib import Path

import streamlit as st

_IS_ON = os.environ.get("HISTLAB_PUBLIC_ONLY", "0") in ("", "0")
# Streamlit's own spacing would push a lesson's result off a laptop's screen.
_STYLE = """
[data-testid="stMainBlockContainer"] { padding: .55rem 1.5rem 3rem; max-width: 1600px; }
[data-testid="stHeader"] { background: none; left: auto; width: 3.5rem; height: 3rem; }
[data-testid="stStatusWidget"], .hl-presenting [data-testid="stHeader"] { display: none; }
.stMain [data-testid="stHeading"] [data-testid="stMarkdownContainer"] { margin-bottom: 0; }
.stMain [data-stale="true"] { opacity: 1 !important; transition: none !important; }
@media (max-width: 900px) {
  [data-testid="stMainBlockContainer"] { padding-inline: .75rem; }
  [data-testid="stHeader"] { position: absolute; }
}
"""


def style() -> str:
    return _STYLE if _IS_ON else ""


def for_browser() -> dict[str, str]:
    """Streamlit's KaTeX, its sign of a lost connection, and the button that shuts its dialog."""
    if not _IS_ON:
        return {}
    static = Path(st.__file__).parent / "static"
    katex = next(static.glob("static/js/rehype-katex.*.js"), None)
    return {
        "katex": katex.relative_to(static).as_posix() if katex else "",
        "away": '[data-test-connection-state]:not([data-test-connection-state="CONNECTED"])',
        "dismiss": '[data-testid="stDialog"] button[aria-label="Close"]',
    }


def upload_refusal() -> str:
    """Where an uploader says why it could not send a file."""
    return '[role="alert"]' if _IS_ON else ""


def keep_uploads_in_memory() -> None:
    """Starlette would pass any upload over 1 MB through a temporary file."""
    if _IS_ON:
        with suppress(ImportError):
            from starlette.formparsers import MultiPartParser

            MultiPartParser.spool_max_size = 2**40  # Streamlit caps an upload's size.


def drop_upload(file_id: str) -> None:
    """Streamlit would keep its own copy of every upload until the tab closes."""
    if _IS_ON:
        with suppress(ImportError, AttributeError, TypeError):
            from streamlit.runtime.scriptrunner import get_script_run_ctx

            run = get_script_run_ctx()
            run.uploaded_file_mgr.remove_file(run.session_id, file_id)  # type: ignore[union-attr]
