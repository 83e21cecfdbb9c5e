"""A real server on loopback, and headless Chromium."""

import shutil

import pytest

from tests.browser.driving import Tab, serve

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # Nothing but loopback can be reached, so every test also shows that the app works offline.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--use-fake-device-for-media-stream",
    "--use-fake-ui-for-media-stream",
    # A test is over before optimized JavaScript has paid for its compiling.
    "--js-flags=--no-opt --no-maglev",
]


# Playwright holds an event loop while it is open, and other tests need their own.
@pytest.fixture(scope="package")
def browser():
    from playwright.sync_api import Error, sync_playwright

    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=next(found, None), args=FLAGS)
        except Error:
            pytest.skip("no Chromium: run `apt install chromium` or `playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server():
    """The address of a server that the tests share."""
    with serve() as address:
        yield address


@pytest.fixture(scope="package")
def spare_tabs(browser):
    """Tabs that tests have finished with. One that has Streamlit's scripts opens twice as fast."""
    return []


@pytest.fixture
def visit(browser, server, spare_tabs):
    """Open a page as a new student: `visit("Matching", width=390, color_scheme="dark")`.

    With `None` for the page, the tab stays empty. A test that changes the tab's browser, as by
    routing its requests, asks for one of its `own`.
    """
    opened = []

    def open_tab(path="", width=1366, height=768, color_scheme="light", own=False, **context):
        is_shared = not (own or context or "://" in (path or server).removeprefix(server))
        if is_shared and spare_tabs:
            tab = spare_tabs.pop()
        else:
            tab = Tab(browser.new_context(**context).new_page())
        opened.append((tab, is_shared))
        tab.page.set_viewport_size({"width": width, "height": height})
        tab.page.emulate_media(color_scheme=color_scheme)
        if path is not None:
            tab.open(path if "://" in path else f"{server}/{path}")
        return tab

    yield open_tab
    troubles = [trouble for tab, _ in opened for trouble in tab.troubles]
    for tab, is_shared in opened:
        if is_shared and not troubles and not tab.page.is_closed():
            tab.page.goto(f"{server}/_stcore/health")
            tab.page.evaluate("sessionStorage.clear(), localStorage.clear()")
            tab.page.mouse.move(0, 0)
            spare_tabs.append(tab)
        else:
            tab.page.context.close()
    assert troubles == []
