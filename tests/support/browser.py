"""Opening pages in the system's Chromium. A test module imports `browser` and `open_page` to use them."""

import shutil
from pathlib import Path

import pytest

PHONE = {"width": 390, "height": 844}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")


@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, _NAMES)), None)
    if executable is None:
        pytest.skip("no Chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """`open_page(path)` shows a file on a phone and returns the Playwright page.

    It fails on a console error, on a request for anything but the file itself, and on sideways scrolling.
    """
    context = browser.new_context(viewport=PHONE, offline=True)
    faults = []

    def open_(path: Path):
        address = path.resolve().as_uri()
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
        page.goto(address)
        assert page.url == address
        assert not faults, f"{path.name}: {faults}"
        width = page.evaluate("document.documentElement.scrollWidth")
        assert width <= PHONE["width"], f"{path.name} scrolls sideways: {width} px"
        return page

    yield open_
    context.close()
    assert not faults
