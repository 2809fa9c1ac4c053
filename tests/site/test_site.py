"""The built site, in Chromium."""

import shutil
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from browser import PAGES, SITE, settle
from bs4 import BeautifulSoup
from print_pdf import publish

pytestmark = pytest.mark.site

FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
EVERY_PAGE = [*PAGES, "search"]
PHONE = {"width": 390, "height": 844}
# In bytes as they lie on the server, with no help from compression or a cache.
FETCHED = """() => ['navigation', 'resource']
  .flatMap(kind => performance.getEntriesByType(kind))
  .map(entry => [entry.name, entry.decodedBodySize])"""
UNFOLD = """() => {
  document.querySelectorAll('.toggle-hidden').forEach(box => box.classList.remove('toggle-hidden'));
  document.querySelectorAll('article details').forEach(box => box.open = true);
}"""


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def broken_links(path):
    for link in parsed(path).select("a[href]"):
        url = urlsplit(link["href"])
        if url.scheme:
            continue
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        if not target.is_file() or (url.fragment and unquote(url.fragment) not in ids(target)):
            yield link["href"]


@cache
def ids(path):
    return {element["id"] for element in parsed(path).select("[id]")}


@pytest.mark.parametrize("name", EVERY_PAGE)
def test_page_is_sound_on_a_desktop_and_a_phone(name, visit, address):
    page, faults = visit
    page.goto(f"{address}/{name}.html")
    settle(page)
    faults += page.evaluate(FAULTS)
    page.set_viewport_size(PHONE)
    page.reload()
    settle(page)
    page.evaluate(UNFOLD)
    faults += page.evaluate(FAULTS)
    assert faults == []


@pytest.mark.parametrize("name", EVERY_PAGE)
def test_internal_links_lead_somewhere(name):
    assert list(broken_links(SITE / f"{name}.html")) == []


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_until_the_reader_scrolls(name, visit, address):
    page, faults = visit
    page.goto(f"{address}/{name}.html")
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    page.wait_for_load_state("networkidle")
    fetched = dict(page.evaluate(FETCHED))
    assert faults == []
    assert fetched[page.url] == (SITE / f"{name}.html").stat().st_size
    assert sum(fetched.values()) < 2.5e6, sorted(fetched.items(), key=lambda each: -each[1])[:8]


def test_the_plotting_library_arrives_when_a_slider_comes_into_view(visit, address):
    page, faults = visit
    name = next(name for name in PAGES if parsed(SITE / f"{name}.html").select(".slider-figure"))
    page.goto(f"{address}/{name}.html", wait_until="networkidle")
    assert page.evaluate("typeof Plotly") == "undefined"
    page.locator(".slider-figure").first.scroll_into_view_if_needed()
    page.wait_for_selector(".slider-figure path.js-line", state="attached")
    assert faults == []


def test_the_pdf_is_linked_once_from_every_page_and_only_when_it_is_there(tmp_path):
    def links(site, name):
        return parsed(site / f"{name}.html").select("a.pdf-link")

    printed = (SITE / "wagonmech.pdf").exists()
    assert {len(links(SITE, name)) for name in EVERY_PAGE} == {int(printed)}
    site, pdf = tmp_path / "site", tmp_path / "wagonmech.pdf"
    shutil.copytree(SITE / "book", site / "book")
    pdf.write_bytes(b"%PDF")
    for _ in range(2):
        publish(pdf, site, PAGES[:1])
    [link] = links(site, PAGES[0])
    assert (site / "book" / link["href"]).read_bytes() == b"%PDF"


def test_the_front_door_leads_to_the_introduction(visit, address):
    page, faults = visit
    page.goto(f"{address}/")
    page.wait_for_url(f"**/{PAGES[0]}.html")
    assert faults == []


def test_search_finds_the_retarder_chapter(visit, address):
    page, faults = visit
    page.goto(f"{address}/search.html?q=retarder")
    page.wait_for_selector("#search-results a[href*='04-retarder']")
    assert faults == []


def test_each_slider_changes_its_figure(visit, address):
    page, faults = visit
    tried = 0
    for name in PAGES:
        if not parsed(SITE / f"{name}.html").select(".slider-figure"):
            continue
        page.goto(f"{address}/{name}.html")
        settle(page)
        page.evaluate(UNFOLD)
        for figure in page.locator(".slider-figure").all():
            drawn = []
            for key in ("Home", "End"):
                figure.locator("input").press(key)
                lines = figure.locator("path.js-line")
                drawn.append(lines.evaluate_all("all => all.map(line => line.getAttribute('d'))"))
            assert drawn[0] != drawn[1], name
            tried += 1
    assert tried >= 4
    assert faults == []


@pytest.mark.parametrize(
    ("damage", "fault"),
    [
        (r'<span class="math">\(x\)</span>', "unrendered maths"),
        ('<span class="pasted-text"></span>', "empty glued value"),
        ('<img src="nothing.png" alt="no picture">', "broken image"),
        ("<p>costs $x^2$</p>", "raw markup"),
        ('<p style="position: absolute; width: 3000px">wide</p>', "sideways scroll"),
    ],
)
def test_the_checks_notice_damage(damage, fault, visit, address):
    page, _ = visit
    page.goto(f"{address}/{PAGES[0]}.html")
    settle(page)
    page.locator("article").evaluate(
        "(at, html) => at.insertAdjacentHTML('beforeend', html)", damage
    )
    assert any(found.startswith(fault) for found in page.evaluate(FAULTS))


@pytest.mark.parametrize("latex", [r"\frac{1}", r"\nosuchcommand"])
def test_the_checks_notice_failed_maths(latex, visit, address):
    page, _ = visit
    page.goto(f"{address}/notebooks/02-dalembert.html")
    settle(page)
    page.locator("article").evaluate("(at, latex) => at.append(MathJax.tex2chtml(latex))", latex)
    assert any(found.startswith("failed maths") for found in page.evaluate(FAULTS))


def test_the_checks_notice_broken_links(tmp_path):
    path = tmp_path / "page.html"
    path.write_text('<a id="a" href="#a"></a><a href="#b"></a><a href="gone.html"></a>')
    assert list(broken_links(path)) == ["#b", "gone.html"]


def test_the_menu_opens_on_a_phone(visit, address):
    page, faults = visit
    page.set_viewport_size(PHONE)
    page.goto(f"{address}/{PAGES[0]}.html")
    page.locator("button.primary-toggle:visible").click()
    page.locator("nav.bd-links").get_by_text("Braking in a retarder").click(timeout=10_000)
    page.wait_for_url("**/04-retarder.html")
    assert faults == []
