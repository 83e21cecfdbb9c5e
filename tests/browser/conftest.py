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
]


# Playwright holds an event loop while it is open, and other tests need their own.
@pytest.fixture(scope="module")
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


@pytest.fixture
def visit(browser, server):
    """Open a page as a new student: `visit("Matching", width=390, color_scheme="dark")`."""
    tabs = []

    def open_tab(path="", width=1366, height=768, **context):
        page = browser.new_context(
            viewport={"width": width, "height": height}, **context
        ).new_page()
        tabs.append(Tab(page))
        return tabs[-1].open(path if "://" in path else f"{server}/{path}")

    yield open_tab
    for tab in tabs:
        tab.page.context.close()
    assert [trouble for tab in tabs for trouble in tab.troubles] == []
