"""What `show` displays, and how a page is laid out from it."""

import re

import matplotlib.figure
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import analysis.report.show
from analysis.core.markup import Figure, Table
from analysis.report.publish.pages import to_page
from analysis.report.show import MIME, show


@pytest.fixture
def shown(monkeypatch):
    bundles = []
    monkeypatch.setattr(analysis.report.show, "publish_display_data", bundles.append)
    return bundles


def test_nothing_shows_nothing(shown):
    show(None, "", " \n")
    assert shown == []


def test_the_same_figure_gives_the_same_output(shown):
    for _ in range(2):
        drawing = matplotlib.figure.Figure()
        drawing.subplots().scatter([1, 2], [2, 1], rasterized=True)
        show(Figure("fig-a", "Caption", "Dots", drawing))
    assert shown[0] == shown[1]
    assert "<text" not in shown[0]["image/svg+xml"]


def test_jupyterlab_gets_plain_markdown(shown):
    show("(a)=\n## A\n\nSee {numref}`fig-a`.\n\n$$\nx\n$$ (eq-x)\n\n```{warning}\nMind.\n```")
    assert shown[0]["text/markdown"] == (
        "## A\n\nSee *fig-a*.\n\n$$\nx\n$$\n\n> **Warning**\n> \n> Mind."
    )


@pytest.mark.parametrize(
    ("cells", "rule"),
    [
        (["1,204", "−0.5", "–"], "--:"),
        (["38% (31 to 45%)", "**< 0.01**", "12 t"], "--:"),
        (["2018–19", "1.2e-05"], "--:"),
        (["3 boats left", "Trawl", "1"], ":--"),
        ([f"`{'1' * 64}`"], ":--"),
    ],
)
def test_columns_of_figures_align_right(shown, cells, rule):
    show(Table("tab-a", "Caption", pd.DataFrame({"a": cells})))
    assert f"| {rule} |" in shown[0][MIME]["myst"]


def test_a_download_holds_no_formula_and_keeps_negative_numbers(shown):
    values = pd.DataFrame({"=name": ["=1+1", "-2+3", "@a"], "value": [-1.5, -2e-9, None]})
    show(Table("tab-a", "Caption", pd.DataFrame({"a": ["b"]}), values))
    assert list(shown[0][MIME]["files"].values()) == [
        "'=name,value\n'=1+1,-1.5\n'-2+3,-2e-09\n'@a,\n"
    ]


@pytest.mark.parametrize(
    ("cells", "kept"),
    [
        (["## A", "### B", "## C", "text"], "## C text"),
        (["## A\n### B\n### C\ntext\n## D"], "## A ### C text"),
        (["text\n\n(a)=\n## A\n\n(b)=\n## B", "more"], "text (b)= ## B more"),
        (["## A", "(b)=", "## B", "text", "(c)=", "## C"], "(b)= ## B text"),
        (["## A\n```\n## code\n```"], "## A ``` ## code ```"),
        (
            ["## A", "[x]: https://example.org", "## B", "text"],
            "[x]: https://example.org ## B text",
        ),
    ],
)
def test_a_heading_with_nothing_under_it_is_dropped(cells, kept):
    page = to_page(new_notebook(cells=[new_markdown_cell(cell) for cell in ["# T", *cells]]))
    assert " ".join(page.myst.split()) == f"# T {kept}"
    assert not page.is_empty


def explanation(text):
    return new_markdown_cell(text, metadata={"tags": ["explanation"]})


def showing(*texts):
    outputs = [new_output("display_data", {"text/markdown": text}) for text in texts]
    return new_code_cell("show()", outputs=outputs)


@pytest.mark.parametrize(
    ("cells", "kept"),
    [
        ([explanation("## A\nwhy"), showing("found")], "## A why found"),
        ([showing("found"), explanation("why"), showing()], "found why"),
        ([explanation("## A\nwhy"), showing(), showing("## B\nfound")], "## B found"),
        ([showing("found"), explanation("## A\nwhy"), showing()], "found"),
        ([explanation("why"), showing(), showing("## A\nfound")], "## A found"),
        ([explanation("## A\nwhy"), showing("### B\nfound")], "## A ### B found"),
        ([new_markdown_cell("(a)="), explanation("why"), showing("## B\nfound")], "## B found"),
        ([explanation("why"), showing(), explanation("## A\nhow"), showing()], ""),
    ],
)
def test_an_explanation_is_shown_only_beside_what_it_explains(cells, kept):
    page = to_page(new_notebook(cells=[new_markdown_cell("# T"), *cells]))
    without_code = re.sub(r"(?s)<details.*?</details>", "", page.myst)
    assert without_code.split() == f"# T {kept}".split()
    assert page.is_empty == (kept == "")
