"""Drives headless Chromium for the tests of the dashboard, as a person would use it."""

import json
import os
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.common.exceptions import (
    ElementClickInterceptedException,
    StaleElementReferenceException,
)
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
    "--window-size=1280,1000",
)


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
        options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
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

    def picture(self, selector: str, unlike: str | None = None) -> str:
        """Wait until an image other than `unlike` has loaded there, and return its address."""

        def loaded():
            shown = self.all(f"{selector} img", "each.complete && each.naturalWidth && each.src")
            return next((source for source in shown if source and source != unlike), None)

        return eventually(loaded, f"{selector} shows a new picture")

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
