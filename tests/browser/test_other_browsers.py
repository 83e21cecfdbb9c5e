"""Draw, step, drag and upload, in Firefox and in WebKit, which is Safari's engine."""

import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

from histlab.io import links
from tests.browser.driving import IDLE
from tests.browser.photos import jpeg

_COLORS = """
  const canvas = document.querySelectorAll(".hl-viewer canvas")[1];
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return [...new Set(data.filter((_, k) => k % 4 === 0))].sort((a, b) => a - b);
"""


def found(program):
    return shutil.which(program) or pytest.skip(f"no {program}: see .ci/run")


@contextmanager
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox") or found("firefox-esr")
    options.add_argument("--headless")
    # With no proxy and no names, it reaches only loopback.
    options.set_preference("network.proxy.type", 0)
    options.set_preference("network.dns.disabled", True)
    with webdriver.Firefox(options, webdriver.FirefoxService(found("geckodriver"))) as driver:
        yield driver


@contextmanager
def webkit():
    program = found("WebKitWebDriver")
    # It has no headless mode.
    command = [found("Xvfb"), "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            display = {"DISPLAY": f":{screen.stdout.readline().strip()}"}
            plain = {"WEBKIT_DISABLE_COMPOSITING_MODE": "1", "NO_AT_BRIDGE": "1"}
            service = webdriver.WebKitGTKService(program, env=os.environ | display | plain)
            with webdriver.WebKitGTK(service=service) as driver:
                yield driver
        finally:
            screen.terminate()


@pytest.mark.filterwarnings("ignore:setting remote_server_addr")  # Selenium's, of its own call.
@pytest.mark.parametrize("browser_of", [firefox, webkit])
def test_a_lesson_is_drawn_stepped_dragged_and_given_a_photo(
    browser_of, server, tmp_path, monkeypatch
):
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")
    with browser_of() as driver:
        driver.command_executor.client_config.timeout = 120  # Or a hung browser hangs the tests.

        def one(query):
            return driver.find_element("css selector", query)

        def wait_for(text):
            driver.execute_script("window.idleLooks = 0")
            shown = "return document.body.innerText.includes(arguments[0])"
            WebDriverWait(driver, 90, 0.1).until(lambda _: driver.execute_script(shown, text), text)
            WebDriverWait(driver, 90, 0.1).until(
                lambda _: driver.execute_script(f"return ({IDLE})()")
            )

        driver.set_window_size(1366, 950)
        settings = {"Histograms.view": "point", "example": "textbook"}
        driver.get(f"{server}/Histograms?{links.pack(settings)}")
        wait_for("Step 1 of 2")
        # 7·√(r/7) rounds to 0, 3, 4, 5, 5, 6, 6, 7, and each level is 255/7 shades.
        assert driver.execute_script(_COLORS) == [0, 109, 146, 182, 219, 255]
        assert len(driver.find_elements("css selector", ".subplot.xy .point")) == 8
        assert one(".hl-beside .hl-words p > .katex:only-child").size["width"] > 20
        assert one(".hl-table th.s").value_of_css_property("color") != one(
            "h1"
        ).value_of_css_property("color")

        one(".hl-stepper .primary").click()
        wait_for("Step 2 of 2")

        slider = one('input[aria-label="Gamma γ"]')
        half = slider.size["width"] // 2
        hand = webdriver.ActionChains(driver).move_to_element_with_offset(slider, 20 - half, 0)
        hand.click_and_hold().move_by_offset(half, 0).move_by_offset(half, 0).perform()
        # At γ = 20 only 0 and 7 are left, and the button is still down.
        wait_for("8 before, and 2 after")
        assert driver.execute_script(_COLORS) == [0, 255]
        webdriver.ActionChains(driver).release().perform()

        driver.find_element("xpath", '//button[.="Upload"]').click()
        wait_for("Nothing is uploaded yet")
        one("input[type=file]").send_keys(str(jpeg(tmp_path / "mine.jpg", width=400, height=300)))
        wait_for("400 × 300, ")
        assert len(driver.execute_script(_COLORS)) > 50
