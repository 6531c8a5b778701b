"""Real servers, started as a user starts them, and Chromium."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from floodreview.home import SERVICES

WAIT_MS = 60_000


@pytest.fixture(scope="session")
def floodreview():
    return str(Path(sys.executable).with_name("floodreview"))


@contextmanager
def running(floodreview, command, home):
    """Runs `serve` or `demo` on an empty data folder, and gives its address and what it printed."""
    environment = os.environ | dict.fromkeys(SERVICES, "") | {"FLOODREVIEW_HOME": str(home)}
    arguments, printed = [floodreview, command, "--port", "0"], ""
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            for line in server.stdout:
                printed += line
                if address := re.search(r"http://[\d.:]+", line):
                    yield address[0], printed
                    return
            pytest.fail(f"The server stopped: {printed}")
        finally:
            server.terminate()


@pytest.fixture
def new_server(floodreview, tmp_path):
    """The address of a server that has not been set up."""
    with running(floodreview, "serve", tmp_path / "home") as (address, _):
        yield address


@pytest.fixture(scope="session")
def demo(floodreview, tmp_path_factory):
    """Shared, since a server is slow to start. A test may add drafts to it, and leaves what was submitted alone."""
    with running(floodreview, "demo", tmp_path_factory.mktemp("demo")) as (address, printed):
        yield SimpleNamespace(address=address, printed=printed)


@pytest.fixture
def new_page():
    """Opens a page with cookies of its own. A script error, failed request or blocked content fails the test."""
    faults = []
    expect.set_options(timeout=WAIT_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))),
            args=["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
        )

        def open_page(address):
            page = browser.new_page(base_url=address, viewport={"width": 1280, "height": 900})
            page.set_default_timeout(WAIT_MS)
            page.on("pageerror", faults.append)
            page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
            page.on("response", lambda response: response.status >= 400 and faults.append(response.url))
            page.goto("/")
            return page

        yield open_page
        browser.close()
    assert not faults


@pytest.fixture
def look():
    """Checks a page with axe. With FLOODREVIEW_SCREENSHOTS naming a folder, also saves a picture of it."""

    def check(page, name):
        if folder := os.environ.get("FLOODREVIEW_SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
        violations = Axe().run(page).response["violations"]
        assert not [
            (each["id"], each["nodes"][0]["html"]) for each in violations if each["impact"] in ("serious", "critical")
        ]

    return check
