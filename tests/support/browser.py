"""Headless Chromium, found on PATH, that may talk only to loopback."""

import shutil

import pytest

_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
# Generous, since a first run compiles the kernels while other tests share the cores.
_WAIT_MS = 120_000


@pytest.fixture(scope="module")
def browser():
    """Module scope, because Playwright keeps an event loop running in this thread while it is open."""
    program = next(filter(None, map(shutil.which, _PROGRAMS)), None)
    if program is None:
        pytest.skip("the browser tests need Chromium on PATH (on Debian: apt-get install chromium)")
    api = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
    api.expect.set_options(timeout=_WAIT_MS)
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser):
    """Each call is another person: a page with its own cookies. It takes Playwright's context options."""
    contexts = []

    def open_(**options):
        contexts.append(browser.new_context(**options))
        contexts[-1].set_default_timeout(_WAIT_MS)
        return contexts[-1].new_page()

    yield open_
    for context in contexts:
        context.close()


@pytest.fixture
def page(open_page):
    return open_page()
