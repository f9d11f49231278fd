"""The sample book, as a reader meets it on the site, in the PDF and in Word."""

import re
import string
import sys
import tempfile
import zipfile
from urllib.parse import unquote, urlsplit

import docx
import nbformat
import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

PAGES = ["index", "methods", "results", "references", "checks"]


def squeezed(text):
    """Text without white space, which a PDF does not record reliably."""
    return "".join(text.split())


@pytest.fixture(scope="module")
def site(report):
    files = (report / "html").glob("*.html")
    return {f.stem: BeautifulSoup(f.read_text(encoding="utf-8"), "html.parser") for f in files}


@pytest.fixture(scope="module")
def pdf(report):
    return PdfReader(report / "report.pdf")


@pytest.fixture(scope="module")
def sheets(pdf):
    return [squeezed(page.extract_text()) for page in pdf.pages]


def test_empty_chapters_parts_and_sections_drop_out(site, sheets):
    assert set(site) == {*PAGES, "search"}
    captions = [caption.text for caption in site["index"].select(".bd-docs-nav .caption-text")]
    assert captions == ["Assessment", "Reference", "Appendices"]
    for gone in ["Leftout", "Projections", "Nothinghere"]:
        assert not any(gone in squeezed(h.text) for page in site.values() for h in page("h2"))
        assert not any(gone in sheet for sheet in sheets)


def test_site_and_pdf_have_the_same_numbers(site, sheets):
    numbers = [
        number.text.strip("# ")
        for name in PAGES
        for number in site[name].select("article .caption-number, article .eqno")
    ]
    assert numbers == [
        *["Table 1", "(1.1)", "(1.2)", "(1.3)", "Figure 2.1", "Table 2.1"],
        *["(A.1)", "Figure A.1", "Table A.1", "Table A.2"],
    ]
    assert re.search(".*".join(re.escape(squeezed(n)) for n in numbers), "".join(sheets))
    sentence = (
        "see Table 1, Figure 2.1, Table 2.1, (1.1), Figure A.1, (A.1), Growth and recruitment"
    )
    assert sentence in site["index"].article.text
    assert squeezed(sentence) in sheets[2]


def test_bookmarks_match_the_headings_of_the_site(site, pdf):
    def titles(outline):
        for item in outline:
            yield from titles(item) if isinstance(item, list) else [item.title]

    headings = [h.text.rstrip("#") for n in PAGES for h in site[n].article.select("h1, h2, h3")]
    assert {"2 Results", "A Checks", "A.1 Chains"} <= set(headings)
    assert list(titles(pdf.outline)) == headings
    assert "A Checks" in site["index"].select_one(".bd-docs-nav").text


def test_a_cross_reference_in_the_pdf_leads_to_the_page_of_its_figure(pdf, sheets):
    links = [annotation.get_object() for annotation in pdf.pages[2]["/Annots"]]
    places = [link["/Dest"] for link in links if isinstance(link["/Dest"], list)]
    pages = {pdf.get_page_number(place[0].get_object()) for place in places}
    for caption in ["Figure2.1Biomass", "FigureA.1Traces"]:
        assert next(n for n, sheet in enumerate(sheets) if caption in sheet) in pages


def test_awkward_words_show_as_typed(sample_book, site, pdf, sheets):
    assert site["index"].select_one(".report-title").text == sample_book.title
    assert site["results"].select_one(".report-home").text == sample_book.title
    assert site["results"].title.text.endswith(sample_book.title)
    assert pdf.metadata.title == sample_book.title
    for words in [sample_book.title, *sample_book.authors]:
        assert squeezed(words) in sheets[0]
    escaped = f'{string.punctuation} "a" it\'s b--c --- d... https://example.org {{{{ e }}}}'
    for words in [escaped, "It’s worth $5 to $6 million", "The stock is Crabe étrillé"]:
        assert words in site["index"].article.text
        assert squeezed(words) in sheets[2]


def test_notices_are_on_every_page(sample_book, site, sheets):
    for notice in sample_book.notices:
        for page in site.values():
            banner = page.select_one(f".report-notice.{notice.kind}")
            assert banner.text.strip() == f"{notice.heading} {notice.text}"
        assert squeezed(notice.text) in sheets[0]
        assert all(squeezed(notice.heading) in sheet for sheet in sheets)


def test_everything_the_site_loads_is_inside_it(report, site):
    for page in site.values():
        loaded = [e["src"] for e in page.select("[src]")] + [e["href"] for e in page("link")]
        for address in map(urlsplit, loaded):
            assert not address.netloc
            assert (report / "html" / unquote(address.path)).exists(), address
        assert page.select_one('a[href="../report.pdf"]')
        assert page.select_one('a[href="../report.docx"]')
    assert site["methods"].select_one('script[src*="mathjax"]')
    for sheet in (report / "html").rglob("*.css"):
        assert not re.search(r"(url\(|@import )['\"]?(https?:)?//", sheet.read_text("utf-8"))


def test_no_path_of_this_machine_is_published(report):
    paths = [str(report.parent), sys.prefix, f"{tempfile.gettempdir()}/stockbook-"]
    for file in filter(lambda path: path.is_file(), report.rglob("*")):
        assert not any(path.encode() in file.read_bytes() for path in paths), file


def test_code_and_downloads_are_on_the_site_only(report, site, sheets):
    assert len(site["index"].select("details.chapter-code")) == 2
    assert "literal(stock)" in site["index"].select_one("details.chapter-code").text
    assert "# Parameters" not in site["index"].text
    download = report / "html" / site["index"].select_one(".table-download a")["href"]
    assert download.read_text("utf-8-sig") == "Quantity,Value\nDepletion |B|,38%\na|b,-0.4\n"
    assert not re.search("Showcode|literal.stock|DownloadCSV", "".join(sheets))


def test_ordinary_outputs_show_and_stderr_does_not(site, sheets):
    assert "printedforthereader" in sheets[2]
    assert "grumbled" not in "".join(sheets)
    assert site["results"].select_one('article img[src$=".png"]')


def test_only_cited_works_are_listed(site, sheets):
    assert "First and Second (1980)" in site["methods"].text
    assert "Núñez et al., 2021)" in site["methods"].text
    entries = [" ".join(entry.text.split()) for entry in site["references"].select(".citation > p")]
    assert entries == [
        "First, A. B. and Second, C. (1980). An invented model. "
        "Journal of Examples 37(2): 268–282. doi:10.0000/example",
        "Núñez, A., Tane, W. and Lee, K. (2021). An invented survey of the bay. "
        "21/4, Bay Institute.",
    ]
    assert all(squeezed(entry) in "".join(sheets) for entry in entries)


def test_a_long_table_repeats_its_header_and_a_hash_stays_whole(sheets):
    with_rows = [sheet for sheet in sheets if "12,345.6" in sheet]
    assert len(with_rows) > 1
    assert all("Recreational" in sheet for sheet in with_rows)
    assert "0123456789abcdef" * 4 in sheets[-1]


def test_figures_have_alternative_text(site, pdf):
    def descriptions(node):
        node = node.get_object() if hasattr(node, "get_object") else node
        if isinstance(node, dict):
            yield node.get("/Alt")
            yield from descriptions(node.get("/K"))
        elif isinstance(node, list):
            for child in node:
                yield from descriptions(child)

    alt = 'A line: it "falls" #1'
    assert site["results"].select_one("figure img")["alt"] == alt
    assert alt in descriptions(pdf.root_object["/StructTreeRoot"])


@pytest.fixture(scope="module")
def word(report):
    return docx.Document(report / "report.docx")


def in_style(word, *names):
    return [p.text for p in word.paragraphs if p.style.name in names and p.text]


def test_word_has_the_captions_and_numbers_of_the_site(site, word):
    numbers = [n.text.strip() for name in PAGES for n in site[name].select(".caption-number")]
    captions = in_style(word, "Image Caption", "Table Caption")
    assert [" ".join(caption.split()[:2]) for caption in captions] == numbers
    assert "Figure 2.1 Biomass" in captions[1]
    equations = [t.cell(0, 1).text for t in word.tables if t.style.name == "Equation Layout"]
    assert equations == [n.text.strip("# ") for p in PAGES for n in site[p].select(".eqno")]
    sentence = "see Table 1, Figure 2.1, Table 2.1, (1.1), Figure A.1, (A.1), Growth and recruit"
    assert any(sentence in paragraph.text for paragraph in word.paragraphs)


def test_updating_the_fields_in_word_changes_no_number(site, word):
    codes = [code.split() for code in word.element.xpath("//w:instrText/text()")]
    counts, counted = {}, []
    for _, kind, *switches in (code for code in codes if code[0] == "SEQ"):
        counts[kind] = int(switches[-1]) if "\\r" in switches else counts[kind] + 1
        counted.append(str(counts[kind]))
    numbers = [n.text.strip() for name in PAGES for n in site[name].select(".caption-number")]
    assert counted == [re.split("[ .]", number)[-1] for number in numbers]
    targets = {code[1] for code in codes if code[0] == "REF"}
    assert len(targets) == 4
    targets.update(word.element.xpath("//w:hyperlink/@w:anchor"))
    assert targets <= set(word.element.xpath("//w:bookmarkStart/@w:name"))


def test_word_has_real_headings_tables_equations_and_pictures(report, site, word):
    headings = [h.text.rstrip("#") for n in PAGES for h in site[n].article.select("h1, h2, h3")]
    assert in_style(word, "Heading 1", "Heading 2", "Heading 3") == headings
    years = next(table for table in word.tables if table.cell(0, 0).text == "Year")
    assert [row.cells[0].text for row in years.rows[1:]] == [str(y) for y in range(1950, 2025)]
    assert len(word.element.xpath("//m:oMathPara")) == len(
        [equation for name in PAGES for equation in site[name].select("div.math")]
    )
    assert len(word.inline_shapes) == sum(len(site[name].select("article img")) for name in PAGES)
    assert 'A line: it "falls" #1' in word.element.xpath("//wp:docPr/@descr")
    used = set(word.element.xpath("//w:pStyle/@w:val | //w:rStyle/@w:val | //w:tblStyle/@w:val"))
    assert used <= {style.style_id for style in word.styles}
    with zipfile.ZipFile(report / "report.docx") as package:
        assert all(name.endswith(".png") for name in package.namelist() if "media/" in name)
        for name in package.namelist():
            assert tempfile.gettempdir().encode() + b"/" not in package.read(name)


def test_word_has_the_title_and_notices(sample_book, word):
    assert in_style(word, "Title") == [sample_book.title]
    assert word.core_properties.title == sample_book.title
    assert in_style(word, "Notice Simulated", "Notice Draft") == [
        f"{notice.heading}. {notice.text}" for notice in sample_book.notices
    ]
    assert word.sections[0].header.paragraphs[0].text == "Simulated data · Draft"


def test_each_page_offers_its_executed_notebook(report, site):
    notebooks = {}
    for name in PAGES:
        link = site[name].select_one(".report-notebook a[download]")
        notebooks[name] = nbformat.read(report / "html" / link["href"], as_version=4)
        nbformat.validate(notebooks[name])
        assert "Simulated data" in notebooks[name].cells[0].source
    summary = nbformat.writes(notebooks["index"])
    assert "stock = 'Crabe étrillé'" in summary
    assert "printed for the reader" in notebooks["index"].cells[-1].outputs[0].text
    assert len(notebooks["index"].cells[-1].outputs) == 1
    outputs = [o for cell in notebooks["results"].cells for o in cell.get("outputs", [])]
    assert sum("image/png" in output.data for output in outputs) == 2
    assert not site["search"].select(".report-notebook")
