"""How pages break in the PDF, and the marks that titles and remedies may carry."""

import re

import pypdfium2 as pdfium
import pytest
from markdown_it import MarkdownIt

import analysis
from analysis.core.inline_marks import literal_with_code, plain_title, title_parts
from analysis.report.publish import Book
from analysis.report.publish.pdf import build_pdf
from analysis.report.publish.shelf import Entry, write_front_page
from tests.folders import write_assessment

WORDS = "The stock was fished in (2018–19), and again. "


def set_as_pdf(html, folder):
    path = build_pdf(Book("Title", "Subtitle", (), (), {}, ""), None, folder, folder, html)
    return list(pdfium.PdfDocument(path))[2:]


def text_of(page):
    return page.get_textpage().get_text_bounded()


def figure(folder, number, height):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 166 {height}">'
    (folder / f"{number}.svg").write_text(f'{svg}<rect width="166" height="{height}"/></svg>')
    image = f'data-path="/{number}.svg" data-description="" data-percent="100"'
    caption = f'<div data-form="caption"><p>Picture{number}.</p></div>'
    return f'<div data-form="figure"><span data-form="image" {image}></span>{caption}</div>'


def test_no_figure_leaves_a_third_of_a_page_blank_and_no_year_breaks(tmp_path):
    heights = [100, 150, 90, 190, 185, 80, 120, 170, 110, 140]
    html = ""
    for number, height in enumerate(heights):
        html += f'<h2 data-number="">Part</h2><p>{WORDS * (3 + number * 7 % 20)}</p>'
        html += f"{figure(tmp_path, number, height)}<p>{WORDS * 12}</p>"
    pages = set_as_pdf(html, tmp_path)
    for page in pages[:-1]:
        bottoms = [item.get_bounds()[1] for item in page.get_objects(max_depth=1)]
        assert min(y for y in bottoms if y > 60) < page.get_height() / 3
    text = "".join(map(text_of, pages))
    assert re.findall(r"Picture(\d)", text) == [str(number) for number in range(len(heights))]
    assert text.count("(2018–19),") == html.count("2018–19")


def test_no_table_leaves_one_row_on_a_page(tmp_path):
    html = ""
    for table, length in enumerate(range(38, 50)):  # about as many rows as fill a page
        rows = "".join(f"<tr><td>T{table}R</td></tr>" for _ in range(length))
        html += '<div data-form="page-break"></div>'
        html += f"<table><thead><tr><th>Year</th></tr></thead><tbody>{rows}</tbody></table>"
    counts = []
    for page in set_as_pdf(html, tmp_path):
        rows = re.findall(r"T\d+R", text_of(page))
        counts += map(rows.count, set(rows))
    assert min(counts) == 2


@pytest.mark.parametrize(
    ("title", "italic"),
    [
        ("Bugs (*Thenus* spp. and *T. parindicus*), 2020", ["Thenus", "T. parindicus"]),
        ("B* and F* at 2*3*4, *draft *", []),
        ("**Crab**", []),
    ],
)
def test_asterisks_mark_only_a_name(title, italic):
    assert [run for run, is_italic in title_parts(title) if is_italic] == italic
    assert plain_title(title) == (title.replace("*", "") if italic else title)


def test_a_title_is_plain_in_the_settings_and_italic_on_the_shelf(tmp_path):
    marked = "Crab <b> (*Portunus armatus*)"
    settings = analysis.check(write_assessment(tmp_path / "stock", title=marked)).settings
    assert settings.title == "Crab <b> (Portunus armatus)"
    entry = Entry("crab", settings.title, {}, (), title_parts(marked))
    shelf = write_front_page([entry], tmp_path).read_text(encoding="utf-8")
    assert "Crab &lt;b&gt; (<i>Portunus armatus</i>)" in shelf
    assert 'href="crab/report.docx"' in shelf


def test_backticks_in_a_remedy_are_code_and_the_rest_is_as_typed():
    myst = literal_with_code("Put `a: {b: <i>}` in *this*_file, not `that.")
    shown = "Put <code>a: {b: &lt;i&gt;}</code> in *this*_file, not `that."
    assert MarkdownIt().renderInline(myst) == shown
