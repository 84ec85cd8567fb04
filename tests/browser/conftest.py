import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.screens import DESK
from tests.harness.fixtures import *  # noqa: F403

# Nothing but loopback resolves, so that no page and no background service reaches another machine.
ARGUMENTS = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]

expect.set_options(timeout=15_000)


# Not for the session: Django refuses to query while Playwright's event loop is running.
@pytest.fixture(scope="package")
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=ARGUMENTS)


@pytest.fixture
def visit(chromium):
    """Opens a page in a browser of its own, signed in if a role is given. An error in it fails the test."""
    contexts, errors = [], []

    def open_page(site, path, role=None, *, screen=DESK, **options):
        context = chromium.new_context(base_url=site.url, **screen, **options)
        contexts.append(context)
        if role:
            context.add_cookies([{"name": "sessionid", "value": site.session(role), "url": site.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(f"{page.url}: {error}"))
        page.on("console", lambda said: "Content Security Policy" in said.text and errors.append(said.text))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []
