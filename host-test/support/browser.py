# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""Headless Chromium, for the tests of the pages."""

import contextlib
import os
from pathlib import Path
from typing import Any, Iterator

import pytest

from support import TIMEOUT_S, need_program

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--mute-audio",
         "--disable-dev-shm-usage"]
DESK = (1366, 768)
PHONE = (360, 740, True)
MARKUP = """<img src=x onerror="window.ran=1">'&amp;{{data}}<!--<script>"""

# The shares of a canvas that are bluish (S1), reddish (S2) and dark.
SHADES = """const canvas = document.querySelector(arguments[0]), counts = [0, 0, 0];
const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
for (let i = 0; i < data.length; i += 4) {
  counts[0] += data[i + 2] > data[i] + 100 && data[i + 3] > 20;
  counts[1] += data[i] > data[i + 2] + 100 && data[i + 3] > 20;
  counts[2] += data[i] < 120 && data[i + 3] > 200;
}
return counts.map(count => 4 * count / data.length);"""


@contextlib.contextmanager
def chromium() -> Iterator[Any]:
    """A Selenium driver. Skips the test if the browser or Selenium is not installed."""
    webdriver = pytest.importorskip("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = need_program("chromium")
    for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(need_program("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as driver:
        driver.set_script_timeout(TIMEOUT_S)
        yield driver


def set_screen(driver: Any, width: int, height: int, phone: bool = False) -> None:
    driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
        "width": width, "height": height, "deviceScaleFactor": 2 if phone else 1, "mobile": phone})
    driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": phone})


def settle(driver: Any) -> None:
    """Waits until what has been asked for is drawn."""
    driver.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")


def complaints(driver: Any) -> list[str]:
    """The errors in the console since the last call, among them any request that was refused."""
    return [entry["message"] for entry in driver.get_log("browser") if entry["level"] == "SEVERE"]


class Page:
    """A page that has been loaded. Calling it gives the value of a JavaScript expression."""

    def __init__(self, driver: Any, path: Path, screen: tuple[Any, ...] = DESK,
                 fragment: str = "") -> None:
        self.driver = driver
        driver.get("about:blank")
        set_screen(driver, *screen)
        driver.get(path.as_uri() + fragment)
        settle(driver)

    def __call__(self, expression: str, *arguments: Any) -> Any:
        return self.driver.execute_script(f"return {expression}", *arguments)

    def find(self, selector: str) -> Any:
        return self.driver.find_element("css selector", selector)

    def texts(self, selector: str) -> list[str]:
        """The text of each such element that is shown."""
        return list(self("[...document.querySelectorAll(arguments[0])]"
                         ".filter(node => node.offsetParent).map(node => node.innerText)",
                         selector))

    def click(self, selector: str) -> None:
        self.find(selector).click()
        settle(self.driver)

    def press(self, keys: str) -> None:
        self.driver.switch_to.active_element.send_keys(keys)
        settle(self.driver)

    def shades(self, selector: str) -> list[float]:
        return list(self.driver.execute_script(SHADES, selector))

    def wait_for(self, condition: str) -> None:
        self.driver.execute_async_script(
            f"const wait = () => ({condition}) ? arguments[0]() : setTimeout(wait, 20); wait()")
