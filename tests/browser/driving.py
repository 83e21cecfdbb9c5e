"""Start the app, and use it in a browser as a student does."""

import os
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from benchmarks.server import running

# Between a click on a page's link and the start of its run, the page shows no sign of waiting.
_WATCH = """{
  const send = WebSocket.prototype.send;
  const heard = () => Object.assign(window, { asked: null, idleLooks: 0 });
  WebSocket.prototype.send = function (data) {
    window.asked = performance.now();
    this.addEventListener("message", heard);
    return send.call(this, data);
  };
}"""
IDLE = """() => {
  const app = document.querySelector('[data-testid="stApp"]');
  const idle = app?.dataset.testScriptState === "notRunning" && document.querySelector("h1")
    && !(window.asked && performance.now() - window.asked < 5000)
    && !document.querySelector('[data-testid="stSkeleton"], [data-stale="true"]')
    && document.querySelector(".hl-board[data-serial]")
    && !document.querySelector(".hl-board[aria-busy]")
    && [...document.querySelectorAll(".hl-chart")].every((it) => it.querySelector(".main-svg"));
  // Looks are counted, not timed, since one long task on a busy machine would pass for a pause.
  window.idleLooks = idle ? (window.idleLooks ?? 0) + 1 : 0;
  return window.idleLooks > 4;
}"""
_SYMBOLS = """(table) => [...table.querySelectorAll("th")]
  .map((it) => it.textContent.slice(it.querySelector("small")?.textContent.length))"""
_SHOWN = """() => {
  const all = (query) => [...document.querySelectorAll(query)];
  const mark = (it) => {
    const { x, y, width, height } = it.getBoundingClientRect();
    const corner = it.closest(".hl-chart").getBoundingClientRect();
    const box = [x - corner.x, y - corner.y, width, height].map((n) => n.toFixed(1));
    return [it.getAttribute("d") ?? it.textContent, ...box, getComputedStyle(it).fill].join(" ");
  };
  return {
    text: document.querySelector('[data-testid="stMain"]').innerText.split("\\n").sort(),
    values: all(".hl-value input").map((field) => field.value),
    pictures: all(".hl-viewer canvas").map((canvas) => canvas.toDataURL()),
    marks: all(".hl-chart :is(path, text)").filter((it) => it.getBBox().width + it.getBBox().height)
      .map(mark).sort(),
  };
}"""


@contextmanager
def serve(port=None, path="", flags=(), **environment):
    """A new server, stopped on leaving. Yields its address."""
    command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.baseUrlPath={path}"]
    with running([*command, *flags], environment=os.environ | environment, port=port) as server:
        yield server.address + path


class Tab:
    """One student's tab. `troubles` collects crashes, and requests for any other host."""

    opens_more = True  # So that a test can reach any control at once.

    def __init__(self, page):
        self.page, self.troubles = page, []
        page.set_default_timeout(40_000)
        page.add_init_script(_WATCH)
        page.on("pageerror", lambda error: self.troubles.append(str(error)))
        page.on("request", self._note)

    def _note(self, request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            self.troubles.append(request.url)

    def open(self, address):
        """Go to an address. If the tab is there already, it is a reload, and keeps its memory."""
        self.page.goto(address)
        return self.settle()

    def settle(self):
        """Wait until the page has been redrawn and stays still."""
        self.page.evaluate("window.idleLooks = 0")
        self.page.wait_for_function(IDLE, polling=35)
        if self.opens_more:
            self.page.evaluate("document.querySelector('.hl-expander')?.setAttribute('open', '')")
        crashes = self.page.locator('.stException, .error:has-text("A fault in histlab")')
        assert not crashes.count(), "the page crashed"
        return self

    def click(self, name):
        """A button, a view, a switch or a link, by its text. It may be in a menu."""
        things = self.page.locator("button, a, .hl-switch").get_by_text(name, exact=True)
        on_show, views = things.locator("visible=true"), self.page.locator(".hl-views select")
        if not on_show.count() and name in views.locator("option").all_text_contents():
            views.select_option(label=name)
            return self.settle()
        if not on_show.count() and things.count() and self.page.locator(".hl-menu").is_visible():
            self.page.locator(".hl-menu").click()
        on_show.first.click()
        return self.settle()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).locator("visible=true").select_option(
            label=option
        )
        return self.settle()

    def set_course(self, label, option):
        """Choose in the panel of conventions, and shut it again."""
        self.page.get_by_role("button", name="Convention:").click()
        self.choose(label, option).page.get_by_role("button", name="Convention:").click()
        return self.settle()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).and_(self.page.locator("input, textarea"))

    def value(self, label):
        """The field beside a slider, which holds its value."""
        return self.field(f"Exact value: {label}")

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).blur()
        return self.settle()

    def press(self, label, times=1):
        """Step a slider or a number up with the keyboard."""
        self.page.locator(f'input[aria-label^="{label}"]').or_(self.field(label)).first.focus()
        for _ in range(times):
            self.page.keyboard.press("ArrowUp")
        return self.settle()

    def share(self):
        """The link under Share."""
        return self.click("Share").page.locator(".hl-share code").inner_text()

    def upload(self, path, which=0):
        """Choose a file in one of the uploaders on show, counted from the top."""
        self.page.keyboard.press("Escape")  # Shuts the last file's message.
        self.page.locator(".hl-uploader [type=file]").nth(which).set_input_files(path)
        self.page.locator(".hl-toast .hl-message:not(.busy)").wait_for()
        return self.settle()

    def download(self, label):
        """A file offered on the page, or else under Download."""
        button = self.page.get_by_role("button", name=label)
        if under_download := not button.count():
            self.click("Download")
        with self.page.expect_download() as download:
            button.click()
        if under_download:
            self.click("Download")
        return Path(download.value.path()).read_bytes()

    def column(self, header, table=0):
        """The cells under a header, whose subscripts read as plain letters: "sk"."""
        found = self.page.locator(".hl-table").nth(table)
        found.dispatch_event("pointerenter")  # A long table then holds all of its rows.
        place = found.evaluate(_SYMBOLS).index(header) + 1
        return found.locator(f"td:nth-child({place})").all_text_contents()

    def matrix(self, title):
        found = self.page.locator(f'.hl-matrices table:has(caption:text-is("{title}"))')
        return [list(map(int, row.split())) for row in found.locator("tr").all_inner_texts()]

    @property
    def shown(self):
        """All the words, the sliders' values, the pictures' pixels, and where each mark lies."""
        return self.page.evaluate(_SHOWN)

    @property
    def text(self):
        return self.page.get_by_test_id("stMain").inner_text()
