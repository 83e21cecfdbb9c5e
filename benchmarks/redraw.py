"""How soon Chromium shows a change, with a 12 MP photo: `python -m benchmarks.redraw`.

The peer is a bare Streamlit slider, timed from a key press to its answer on the screen.
"""

import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Locator, Page, sync_playwright

from benchmarks.lessons import PLANS, Control, Settings
from benchmarks.server import HOST, ROOT, running
from benchmarks.student import jpeg
from histlab.io import links
from histlab.topics.histograms.pickers import GAMMA_STOPS

ROUNDS, FRAMES, PRESSES = 3, 30, 5
BARE = """import streamlit as st

st.write(st.slider("Slider", 0, 1000))
"""
FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}",
]
# A page, its settings and the control to drag: each lesson's own, and those of other views.
DRAGS: list[tuple[str, Settings, Control[Sequence[float]]]] = [
    (plan.page, plan.settings, plan.dragged) for plan in PLANS
] + [
    (
        "Histograms",
        {"Histograms.view": "stretch"},
        Control("Clip at each end, %", "stretch.clip", [k / 10 for k in range(200)]),
    ),
    (
        "Histograms",
        {"Histograms.view": "point", "curve": "threshold"},
        Control("Threshold t", "threshold.256", range(60, 190)),
    ),
    (
        "Local",
        {"Local.view": "clahe"},
        Control("CLAHE clip limit", "clahe.clip", [k / 2 for k in range(1, 80)]),
    ),
]
# What is clicked in turn, starting from Equalization.
CHANGES = {
    "Page": ["Histograms", "Matching", "Local", "Statistics", "Colour", "Equalization"],
    "View": ["PDF and CDF", "Steps"],
    "Input": ["Type", "Example", "Upload"],
}


@contextmanager
def opened(browser: Browser, address: str, photo: bytes = b"") -> Iterator[Page]:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.add_init_script(path=Path(__file__).parent / "stopwatch.js")
        page = context.new_page()
        page.goto(address)
        if photo:
            page.locator(".hl-uploader [type=file]").first.set_input_files(
                {"name": "photo.jpg", "mimeType": "image/jpeg", "buffer": photo}
            )
            page.get_by_text("4000 × 3000").first.wait_for()
        page.wait_for_timeout(3000)
        yield page


def round_trip(peer: Page) -> float:
    peer.locator("input").focus()
    peer.keyboard.press("ArrowUp")
    return float(peer.evaluate("redrawn()"))


def drag(field: Locator, values: Sequence[float]) -> float:
    """The mean milliseconds between painted frames, while the hand never rests."""
    return float(field.evaluate("(it, [values, n]) => dragged(it, values, n)", [[*values], FRAMES]))


def click(page: Page, text: str) -> float:
    page.locator("a, button").get_by_text(text, exact=True).first.click()
    return float(page.evaluate("redrawn()"))


def print_row(name: str, ours: Sequence[float], theirs: Sequence[float]) -> None:
    ratio = median(ours) / median(theirs)
    print(
        f"| {name} | {median(ours):.0f} ms | {min(ours):.0f}–{max(ours):.0f} ms "
        f"| {median(theirs):.0f} ms | {ratio:.1f}× |",
        flush=True,
    )


def compare_drags(name: str, dragged: Control[Sequence[float]], page: Page, peer: Page) -> None:
    """The two pages take turns, so that any other load falls on both."""
    field = page.get_by_label(dragged.label, exact=True)
    # The track of γ counts its stops.
    places = [GAMMA_STOPS.index(it) if dragged.key == "gamma" else it for it in dragged.values]
    ours, theirs = [], []
    drag(field, places)
    for _ in range(ROUNDS):
        theirs += [round_trip(peer) for _ in range(PRESSES)]
        ours.append(drag(field, places))
        page.wait_for_timeout(500)
    print_row(f"{name}: {dragged.label}", ours, theirs)


def compare_changes(page: Page, peer: Page) -> None:
    for name, texts in CHANGES.items():
        turns = islice(cycle(texts), ROUNDS * len(texts))
        ours, theirs = zip(*((click(page, text), round_trip(peer)) for text in turns), strict=True)
        print_row(name, ours, theirs)


def main(pages: Sequence[str]) -> None:
    """Print Markdown tables. With `pages`, only the drags on those."""
    photo, columns = jpeg(0), "| Median | Range | Bare slider | Ratio |\n|---|--:|--:|--:|--:|"
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        # The bare page gets our settings too, so that only the pages differ.
        shutil.copytree(ROOT / ".streamlit", Path(folder, ".streamlit"))
        Path(folder, "bare.py").write_text(BARE)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        command = [sys.executable, "-m", "streamlit", "run", "bare.py"]
        with (
            running(command, Path(folder)) as bare,
            running() as app,
            opened(browser, bare.address) as peer,
        ):
            print(f"| A frame of a drag {columns}")
            for name, settings, dragged in DRAGS:
                if pages and name not in pages:
                    continue
                query = links.pack({"source": "upload", **settings})
                given = b"" if name == "Continuous" else photo
                with opened(browser, f"{app.address}/{name}?{query}", given) as page:
                    compare_drags(name, dragged, page, peer)
            if not pages:
                print(f"\n| A change of {columns}")
                query = links.pack({"source": "upload"})
                with opened(browser, f"{app.address}/Equalization?{query}", photo) as page:
                    compare_changes(page, peer)


if __name__ == "__main__":
    main(sys.argv[1:])
