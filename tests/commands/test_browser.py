"""The front page and a report, as Chromium shows them from disk."""

import importlib
import shutil
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

import analysis
from tests.folders import stockbook, write_assessment
from tests.reports import pages

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    shelf = {"made up": write_assessment(tmp_path_factory.mktemp("stock"), title="Crab <i> & co")}
    with pytest.MonkeyPatch.context() as patch:
        module = importlib.import_module("analysis.commands.build_all")
        patch.setattr(module, "shipped_assessments", lambda: shelf)
        return analysis.build_all(tmp_path_factory.mktemp("out"), quick=True)


@pytest.fixture
def page(front):
    """At the front page. An error, a failed request or one to a network fails the test."""
    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    troubles = []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET).new_page()
        page.on("console", lambda said: said.type == "error" and troubles.append(said.text))
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("request", lambda r: r.url.startswith("http") and troubles.append(r.url))
        page.goto(front.as_uri())
        yield page
    assert troubles == []


def test_every_page_is_linked_accessible_and_fits_a_phone(front, page):
    site = front.parent / "made up" / "html"
    for path in [front, *(site / f"{name}.html" for name in pages(site.parent))]:
        page.set_viewport_size({"width": 1280, "height": 800})
        page.goto(path.as_uri())
        page.evaluate("window.MathJax?.startup?.promise")
        for address in map(
            urlsplit, set(page.eval_on_selector_all("a[href]", "a => a.map(x => x.href)"))
        ):
            if address.scheme == "file":
                target = Path(url2pathname(address.path))
                assert target.is_file(), address
                assert (
                    not address.fragment
                    or f'id="{unquote(address.fragment)}"' in target.read_text("utf-8")
                )
        assert page.locator("article .math").count() == page.locator("mjx-container").count()
        assert page.locator("mjx-merror").count() == 0
        found = Axe().run(page, options={"preload": False}).response["violations"]
        serious = [v for v in found if v["impact"] in ("serious", "critical")]
        assert not [(path.name, v["id"], v["nodes"][0]["html"]) for v in serious]
        page.set_viewport_size({"width": 375, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path.name


def test_a_reader_can_search_and_download(page):
    assert "Simulated data" in page.inner_text("article")
    page.get_by_role("link", name="Crab <i> & co").click()
    assert "is estimated at" in page.inner_text("article")
    with page.expect_download() as download:
        page.locator("a.download").first.click()
    assert "Simulated data" in download.value.path().read_text("utf-8")
    page.locator("button.search-button__button:visible").first.click()
    page.keyboard.type("steepness")
    page.keyboard.press("Enter")
    page.locator("#search-results a", has_text="Methods").first.click()
    page.wait_for_selector("mjx-container")
    assert "methods.html" in page.url


def test_the_pdf_is_tagged_with_alt_text_and_bookmarks(front):
    out = front.parent / "made up"
    pdf, site = PdfReader(out / "report.pdf"), pages(out).values()

    def described(node):
        if isinstance(node := node.get_object(), list):
            return [alt for child in node for alt in described(child)]
        if not isinstance(node, dict):
            return []
        return [node.get("/Alt")] * (node.get("/S") == "/Figure") + (
            described(node["/K"]) if "/K" in node else []
        )

    assert pdf.root_object["/MarkInfo"]["/Marked"]
    alts = [image["alt"] for page in site for image in page.select("article img")]
    assert sorted(described(pdf.root_object["/StructTreeRoot"])) == sorted(alts)
    chapters = [item.title for item in pdf.outline if not isinstance(item, list)]
    assert len(chapters) >= len(site) - 1
    assert any("Results" in title for title in chapters)


def test_a_front_page_of_the_users_own_is_kept(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert stockbook("build", "--all", "--out", tmp_path).returncode == 2
    assert (tmp_path / "index.html").read_text() == "mine"
