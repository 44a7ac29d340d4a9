"""Drives headless Chromium for the tests of the dashboard, as a person would use it."""

import json
import os
import shutil
from contextlib import suppress
from importlib.metadata import distribution
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common.exceptions import (
    ElementClickInterceptedException,
    StaleElementReferenceException,
)
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By

from tests.support.waiting import eventually

FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1440,1000",
)

_AXE = "axe_playwright_python/axe.min.js"
_RUN_AXE = """
const found = await axe.run({resultTypes: ["violations"], preload: false});
return found.violations.map((x) => [x.impact, `${x.id}: ${x.nodes[0].html}`]);
"""
_OFFSETS = """
const [canvas, x, y] = arguments;
canvas.scrollIntoView({block: "center"});
const {scales, width, height} = Chart.getChart(canvas);
const [left, top] = [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
return [left - width / 2, top - height / 2].map(Math.round);
"""


class Browser:
    """A browser keeps its profile and downloads in `folder`. Without Chromium, the test skips."""

    def __init__(self, folder: Path) -> None:
        names = ("chromium", "chromium-browser", "google-chrome")
        binary = next(filter(None, map(shutil.which, names)), None)
        driver = shutil.which("chromedriver")
        if not (binary and driver):
            pytest.skip("needs Chromium and chromedriver on PATH (Debian: chromium-driver)")
        self.downloads = folder / "downloads"
        options = webdriver.ChromeOptions()
        options.binary_location = binary
        for flag in (*FLAGS, f"--user-data-dir={folder / 'profile'}"):
            options.add_argument(flag)
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            options.add_argument("--no-sandbox")
        options.add_experimental_option(
            "prefs", {"download.default_directory": str(self.downloads)}
        )
        options.set_capability("goog:loggingPrefs", {"browser": "WARNING", "performance": "INFO"})
        # With the driver named, Selenium does not go to the network for one.
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(driver))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def all(self, selector: str, expression: str = "each.innerText") -> list:
        """Return the JavaScript expression's value for each visible match, all at one moment."""
        found = "[...document.querySelectorAll(arguments[0])].filter((e) => e.checkVisibility())"
        return self.driver.execute_script(f"return {found}.map((each) => {expression})", selector)

    def see(self, text: str, selector: str = "body") -> None:
        eventually(
            lambda: any(text in each for each in self.all(selector)), f"{selector} shows {text!r}"
        )

    def open(self, address: str) -> None:
        """Load a page afresh, and forget what earlier pages logged and requested."""
        self.driver.get("about:blank")
        self.complaints()
        self.requests()
        self.driver.get(address)

    def resize(self, width: int, height: int = 900) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def drawn(self, plot: str) -> list[list[list[float]]]:
        """Wait until a plot is drawn, and return x and y of each line's and each set's points."""
        points = "each.data.map(({x, y}) => [x, y])"
        sets = f"Chart.getChart(each)?.data.datasets.map((each) => {points})"
        return eventually(lambda: (self.all(f"{plot} canvas", sets) or [None])[-1], f"{plot} shows")

    def point_at(self, plot: str, x: float, y: float) -> ActionChains:
        """Move the mouse to these values of a plot's axes, and return the mouse."""
        canvas = self.driver.find_element(By.CSS_SELECTOR, f"{plot} canvas")
        offsets = self.driver.execute_script(_OFFSETS, canvas, x, y)
        ActionChains(self.driver, duration=0).move_to_element_with_offset(
            canvas, *offsets
        ).perform()
        return ActionChains(self.driver, duration=0)

    def press(self, selector: str, *keys: str) -> None:
        self.driver.find_element(By.CSS_SELECTOR, selector).send_keys(*keys)

    def choose(self, label: str, text: str) -> None:
        """Choose the option that starts with the text, in the menu with this label."""
        wanted = f"[...each.options].find((option) => option.text.startsWith({json.dumps(text)}))"
        menu = f'select[aria-label="{label}"]'
        eventually(lambda: (self.all(menu, wanted) or [None])[0], f"{text!r} is offered").click()

    def downloaded(self, name: str) -> Path:
        """Wait until the browser has saved a file under this name."""
        path = self.downloads / name
        eventually(lambda: path.exists() and path.stat().st_size, f"{name} is saved")
        return path

    def barriers(self) -> list[str]:
        """Return what axe-core rates as serious or critical on the page."""
        if not self.driver.execute_script("return 'axe' in window"):
            script = distribution("axe-playwright-python").locate_file(_AXE)
            self.driver.execute_script(Path(script).read_text("utf-8"))
        found = self.driver.execute_script(_RUN_AXE)
        return [text for impact, text in found if impact in ("serious", "critical")]

    def is_too_wide(self) -> bool:
        """Return whether the page as a whole scrolls sideways."""
        return self.all("html", "each.scrollWidth > each.clientWidth")[0]

    def click(self, text: str, selector: str = "button, a") -> None:
        wanted = f"each.innerText === {json.dumps(text)} && !each.disabled && each"

        def clicked():
            # A live page may replace or move it between the look and the click.
            with suppress(StaleElementReferenceException, ElementClickInterceptedException):
                for each in filter(None, self.all(selector, wanted)):
                    each.click()
                    return True
            return False

        eventually(clicked, f"{text!r} is clicked")

    def enter(self, selector: str, text: str) -> None:
        eventually(lambda: self.all(selector, "true"), f"there is {selector}")
        field = self.driver.find_element(By.CSS_SELECTOR, selector)
        field.clear()
        field.send_keys(text)

    def complaints(self) -> list[str]:
        """Return the console's errors and warnings since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self) -> list[str]:
        """Return the addresses that pages have asked the network for since the last call."""
        events = (json.loads(x["message"])["message"] for x in self.driver.get_log("performance"))
        sent = (
            x["params"]["request"] for x in events if x["method"] == "Network.requestWillBeSent"
        )
        return [x["url"] for x in sent if not x["url"].startswith(("blob:", "data:", "chrome"))]
