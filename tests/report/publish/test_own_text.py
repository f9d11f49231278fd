"""A folder's own text, as it reaches the pages, the site and the PDF."""

import json
from dataclasses import replace

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from pypdf import PdfReader

from analysis.core.errors import InputError
from analysis.core.markup import literal
from analysis.inputs.screening.folder import screened_section
from analysis.report.publish import publish
from analysis.report.publish.guard import check_pages
from analysis.report.publish.pages import Page, to_page
from analysis.report.publish.pipeline import make_pages
from analysis.report.publish.private import json_without, page_without, private_paths
from tests.folders import write_assessment
from tests.reports import pages, pdf_pages, words

AS_TYPED = [
    "sizes <MLS and >100 mm",
    '<script>document.title = "RAN"</script>',
    """<span data-form="anchor" data-key='x>]#text(str(6*7))#[<y'>z</span>""",
]
HEADINGS = [f"long_heading_number_{number}" for number in range(12)]
FIGURES = [f"{123456.8 * number:.1f}" for number in range(1, 13)]
TEXT = "\n\n".join(
    [
        *AS_TYPED,
        "<!-- PRIVATE -->\n% PRIVATE",
        "{cite:p}`odd` found B{sub}`MSY` at [the agency](https://example.org/a).",
        ":::{note}\nA <b>box</b>.\n:::",
        '```{csv-table} Gear\n:header: a,b\n\n"<i>pot</i>",$\\alpha$\n```',
        "\n".join("|".join(row) for row in (HEADINGS, ["-"] * 12, FIGURES)).replace("-", "---"),
    ]
)
BIB = r"@misc{odd, author = {Lee, K}, url = {javascript:x}, note = {\url{file:///x}}}"


def test_text_stays_text_and_a_wide_table_stays_readable(make_book, tmp_path):
    (tmp_path / "text").mkdir()
    (tmp_path / "text" / "own.bib").write_text(BIB, encoding="utf-8")
    myst = screened_section(tmp_path, "discussion", TEXT, {}) + "\n\n```{bibliography}\n```"
    cell = "# %% [markdown]\n" + "\n".join(f"# {line}" for line in myst.split("\n"))
    out = tmp_path / "out"
    publish(make_book({"home": cell}, text_folder=tmp_path / "text"), out)

    page, pdf = pages(out)["index"], "".join(pdf_pages(out)).replace(" ", "")
    for typed in [*AS_TYPED, "A <b>box</b>.", "<i>pot</i>", *HEADINGS, *FIGURES]:
        assert typed in words(page)
        assert typed.replace(" ", "") in pdf
    assert not page.select("article script, article b, article [data-form]")
    links = {link["href"] for link in page.select("article a") if link["href"][0] != "#"}
    assert links == {"https://example.org/a"}
    assert not any(b"PRIVATE" in path.read_bytes() for path in out.rglob("*") if path.is_file())

    sizes = []

    def measure(text, matrix, text_matrix, font, size):
        if "long_heading" in text:
            sizes.append(abs(size * matrix[0] * text_matrix[0]))

    for sheet in PdfReader(out / "report.pdf").pages:
        sheet.extract_text(visitor_text=measure)
    assert min(sizes) >= 7.5


def test_trusted_and_untrusted_chapters_are_never_mixed(make_book, tmp_path, monkeypatch):
    monkeypatch.setenv("STOCKBOOK_TRUST", str(tmp_path))
    book = make_book({"home": "# %%\nimport os\nprint([os.environ['STOCKBOOK_TRUST']])"})
    for trusted in [tmp_path, None, tmp_path]:
        _, made = make_pages(replace(book, trusted=trusted))
        assert str([trusted.name if trusted else ""]) in made["home"].myst


def guard(code, *shown, markdown=""):
    outputs = [new_output("display_data", {"text/markdown": text}) for text in shown]
    cells = [new_markdown_cell(f"# T\n{markdown}"), new_code_cell(code, outputs=outputs)]
    notebook = new_notebook(cells=cells)
    check_pages({"data": to_page(notebook)}, {"data": notebook}, None)


def test_a_name_that_was_not_escaped_stops_the_build():
    with pytest.raises(InputError, match="Chapter data: the markup '<img src=x>'"):
        guard("show(name)", "The best is <img src=x>.")


def test_text_that_changes_its_meaning_beside_a_list_stops_the_build(tmp_path):
    code_block = screened_section(tmp_path, "data", "    ```{include} /x\n    ```", {})
    with pytest.raises(InputError, match="include"):
        guard("show(cautions, own)", "- A caution", code_block)


def test_a_chapter_may_use_any_markup_of_its_own():
    guard('show(f"<b>{x}</b>")', "<b>1</b>", markdown="```{raw} html\n<hr>\n```")
    with pytest.raises(InputError, match="<i>"):
        guard('show(f"<b>{x}</b>")', "<b><i></b>")


def test_absolute_paths_give_way_to_short_names(tmp_path):
    tables = [write_assessment(tmp_path / name) / "catch.csv" for name in "ab"]
    folder = write_assessment(
        tmp_path / "é", files={"catch": str(tables[0]), "index": str(tables[1])}
    )
    private = private_paths(folder)
    said = f"{tables[0]} and {tables[1]} in {folder}, as https://example.org{folder} says"
    short = f"catch.csv and catch.csv (2) in é, as https://example.org{folder} says"
    assert json.loads(json_without(private, json.dumps(said, ensure_ascii=False))) == short
    page = page_without(private, Page(literal(said), {"a.csv": said.encode()}, is_empty=False))
    assert (page.myst, page.files) == (literal(short), {"a.csv": short.encode()})
