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
from analysis.core.formatting import chance, percent, tonnes, with_interval
from tests.folders import stockbook
from tests.reports import pages, pdf_pages, words
from tests.reviewed import ADVICE, ODD_NAME, projected, write_reviewed

CHROMIUM = next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    shelf = {"made up": write_reviewed(tmp_path_factory.mktemp("stock"), title="Crab <i> & co")}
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
    page.get_by_role("link", name="Projections").first.click()
    with page.expect_download() as download:
        page.locator("a.download").first.click()
    assert "Simulated data" in download.value.path().read_text("utf-8")
    page.locator("button.search-button__button:visible").first.click()
    page.keyboard.type("steepness")
    page.keyboard.press("Enter")
    page.locator("#search-results a", has_text="Methods").first.click()
    page.wait_for_selector("mjx-container")
    assert "methods.html" in page.url


def open_chart(front, page, chapter, figure):
    page.goto((front.parent / "made up" / "html" / f"{chapter}.html").as_uri())
    return page.locator(f"#{figure} .chart")


def built_results(front):
    return analysis.read_results(front.parent / "made up" / "results.json")


def slide_to(chart, label, words):
    """Move a slider with the keyboard, from its first position to the one with these words."""
    slider = chart.get_by_role("slider", name=label)
    slider.press("Home")
    for _ in range(int(slider.get_attribute("max"))):
        if slider.get_attribute("aria-valuetext") != words:
            slider.press("ArrowRight")
    assert slider.get_attribute("aria-valuetext") == words


def drawn(chart):
    """The values of each trace that is plotted."""
    return chart.locator(".chart-plot").first.evaluate("plot => plot.data.map(trace => trace.y)")


def assert_shows(chart, catch_t, risk, place=-1):
    assert chart.locator("dd").all_text_contents() == [
        tonnes(catch_t),
        chance(risk.below_limit[place]),
        chance(risk.above_target[place]),
        chance(risk.ever_below_limit),
    ]
    reading = chart.locator("li", has_text="Projected median").locator(".chart-reading")
    assert reading.text_content() == with_interval(risk.depletion.at(place), percent)
    band = risk.depletion
    fan = [band.lower, band.upper, risk.depletion_lower_50, risk.depletion_upper_50, band.estimate]
    for shown, shares in zip(drawn(chart)[-5:], fan, strict=True):
        assert shown == pytest.approx([100 * share for share in shares], rel=1e-3)


def test_each_slider_gives_what_python_projects_for_that_setting(front, page, tmp_path):
    chart = open_chart(front, page, "projections", "fig-what-if")
    results = built_results(front)
    advised = results.headline.advised_catch_t
    assert "Simulated data" in chart.inner_text()
    assert chart.locator("dt").first.text_content() == "Advised catch in 2016"
    assert_shows(chart, advised, results.projections[-1].stochastic)

    catch_t = results.what_if.catches[-2].catch_t
    f = results.what_if.fs[-2].f_per_year
    strategies = [
        {"rule": "constant-catch", "catch_t": advised},
        {"rule": "constant-catch", "catch_t": catch_t},
        {"rule": "constant-f", "f_per_year": f},
    ]
    others = projected(tmp_path / "a", strategies=strategies).projections
    at_advice, at_catch, at_f = (projection.stochastic for projection in others)
    chart.get_by_role("radio", name="Control rule").press("ArrowRight")
    assert f"{tonnes(advised)} (the advice)" in chart.text_content()
    assert_shows(chart, advised, at_advice)
    slide_to(chart, "Catch a year", tonnes(catch_t))
    assert_shows(chart, catch_t, at_catch)
    chart.get_by_label("Constant F").check()
    slide_to(chart, "F a year", f"{f:g}")
    assert_shows(chart, at_f.catch_t.estimate[0], at_f)

    rule = projected(tmp_path / "b", target_depletion=0.4, buffer=0.8)
    assert rule.headline.advice_percentile == ADVICE["percentile"]
    chart.get_by_label("Control rule").check()
    slide_to(chart, "Target", "40%")
    slide_to(chart, "Buffer", "0.8")
    assert "not the advice" in chart.inner_text()
    assert_shows(chart, rule.headline.advised_catch_t, rule.projections[-1].stochastic)
    slide_to(chart, "Read the values in", "2018")
    assert "above the target in 2018" in chart.inner_text()
    assert_shows(chart, rule.headline.advised_catch_t, rule.projections[-1].stochastic, place=2)


def test_pointing_reads_a_value_and_a_scenario_can_be_switched_off(front, page):
    results = built_results(front)
    chart = open_chart(front, page, "results", "fig-depletion")
    chart.locator(".nsewdrag").hover(position={"x": 3, "y": 100}, force=True)
    chart.locator(".chart-position", has_text="2000").wait_for()
    chart.locator(".chart-plot").hover(position={"x": 250, "y": 100})
    chart.locator(".chart-position", has_not_text="2000").wait_for()
    place = int(chart.locator(".chart-position").text_content()) - 2000
    reading = chart.locator(".chart-reading").first.text_content()
    assert reading == with_interval(results.lead.depletion.at(place), percent)

    chart = open_chart(front, page, "scenarios", "fig-scenario-paths")
    before = drawn(chart)
    odd = results.scenarios.runs[2].run.annual["depletion"].estimate
    assert before[-1] == pytest.approx([100 * share for share in odd], rel=1e-3)
    switch = chart.get_by_role("checkbox", name=ODD_NAME)  # shown as typed, and so inert
    switch.press("Space")
    assert drawn(chart) == before[:-1]
    switch.press("Space")
    assert drawn(chart) == before
    assert chart.locator("a, img, script").count() == 0


def test_charts_give_way_to_figures_without_script_and_load_only_where_used(front, page):
    out = front.parent / "made up"
    site = pages(out)
    loading = {name for name, soup in site.items() if soup.select("script[src*=plotly]")}
    assert loading == {"results", "changes", "scenarios", "projections"}
    assert open_chart(front, page, "projections", "fig-what-if").is_visible()
    assert not page.locator("#fig-what-if img").is_visible()
    plain = page.context.browser.new_page(java_script_enabled=False)
    assert open_chart(front, plain, "projections", "fig-what-if").count() == 0
    assert plain.locator("#fig-what-if img").is_visible()

    pdf = " ".join(pdf_pages(out))
    assert "Decision table" in pdf
    assert "Read the values in" not in pdf
    assert "Research needs" in words(site["discussion"])
    assert "Unresolved problems" not in words(site["discussion"])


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
