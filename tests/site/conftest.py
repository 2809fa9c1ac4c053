import pytest
from browser import chromium, served


@pytest.fixture(scope="session")
def address():
    with served() as address:
        yield address


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, address):
    """A new tab, and the list of what goes wrong in it. No request leaves loopback."""
    page = browser.new_page(viewport={"width": 1280, "height": 900})
    page.set_default_timeout(60_000)
    faults = []

    def refuse(route):
        faults.append(f"request to another host: {route.request.url}")
        route.abort()

    page.route(lambda url: not url.startswith(f"{address}/"), refuse)
    page.on("console", lambda line: line.type == "error" and faults.append(f"console: {line.text}"))
    page.on("pageerror", lambda error: faults.append(f"script: {error}"))
    page.on("response", lambda got: got.status >= 400 and faults.append(f"missing: {got.url}"))
    yield page, faults
    page.close()
