"""Control changed → page redrawn in Chromium, with a 12 MP photo: `python -m benchmarks.redraw`.

Every change is to a value not seen before, so no result comes from a cache.
"""

import shutil
import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.server import HOST, ROOT, running
from benchmarks.student import jpeg
from histlab.io import links

CHANGES = 30
BARE = """import streamlit as st

n = st.slider("Slider", 0, 1000)
if st.query_params:
    st.plotly_chart({"data": [{"type": "scatter", "y": [k * n % 97 for k in range(256)]}]})
else:
    st.write(n)
"""
FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
]
# The page, its settings, and the label of the slider or number field that is stepped up.
CASES: list[tuple[str, dict[str, object], str]] = [
    ("Histograms", {"range.256": [60, 200]}, "Light up levels"),
    ("Histograms", {"Histograms.view": "point"}, "γ"),
    ("Equalization", {"output_levels": 8}, "Output levels"),
    ("Matching", {}, "Centre"),
    ("Continuous", {"strip": 0.3}, "Move the strip"),
    ("Local", {}, "Window size"),
    ("Statistics", {}, "Gain E"),
    ("Color", {}, "Row"),
    ("Practice", {"L.upload": 200}, "Levels L"),
]


@contextmanager
def opened(browser: Browser, address: str) -> Iterator[Page]:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.add_init_script(path=Path(__file__).parent / "stopwatch.js")
        page = context.new_page()
        page.goto(address)
        yield page


def prepared(page: Page, name: str, label: str, photo: bytes) -> None:
    if name != "Continuous":
        page.locator("input[type=file]").first.set_input_files(
            {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": photo}
        )
        page.get_by_text("4000 × 3000").first.wait_for()
    page.evaluate("redrawn()")
    page.locator("details").evaluate_all(
        "(all, label) => all.forEach((each) => each.querySelector(`[aria-label='${label}']`)"
        " && each.querySelector('summary').click())",
        label,
    )
    page.wait_for_timeout(1000)


def change(page: Page, label: str) -> float:
    """Step a control up with the keyboard, and return the milliseconds until all is drawn."""
    page.locator(f':is(input, [role=slider])[aria-label^="{label}"]').first.focus()
    page.keyboard.press("ArrowUp")
    return float(page.evaluate("redrawn()"))


def compare(name: str, label: str, page: Page, peer: Page) -> None:
    """The two pages take turns, so that any other load falls on both."""
    pairs = [(change(page, label), change(peer, "Slider")) for _ in range(CHANGES)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(f"| {name} | {label} | {ours:.0f} ms | {theirs:.0f} ms | {ours / theirs:.1f}× |")


def main() -> None:
    """Print a Markdown table of medians."""
    photo = jpeg(0)
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        # The bare page gets our settings too, so that only the pages differ.
        shutil.copytree(ROOT / ".streamlit", Path(folder, ".streamlit"))
        Path(folder, "bare.py").write_text(BARE)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        command = [sys.executable, "-m", "streamlit", "run", "bare.py"]
        with running(command, Path(folder)) as bare, running() as app:
            print("| Page | Control | Redrawn in | Bare slider | Ratio |\n|---|---|--:|--:|--:|")
            with opened(browser, f"http://{HOST}:{bare.port}") as peer:
                for name, chosen, label in CASES:
                    query = links.pack({"source": "upload", **chosen})
                    with opened(browser, f"http://{HOST}:{app.port}/{name}?{query}") as page:
                        prepared(page, name, label, photo)
                        compare(name, label, page, peer)
                with opened(browser, f"http://{HOST}:{bare.port}?chart=1") as page:
                    page.locator(".main-svg").first.wait_for()
                    compare("No lesson: a slider and one 256-point chart", "Slider", page, peer)


if __name__ == "__main__":
    main()
