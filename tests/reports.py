"""A built report, as a reviewer's browser and PDF viewer would read it."""

import re

import docx
import pypdfium2 as pdfium
from bs4 import BeautifulSoup


def pages(out):
    paths = [path for path in (out / "html").glob("*.html") if path.stem != "search"]
    return {path.stem: BeautifulSoup(path.read_bytes(), "html.parser") for path in paths}


def words(page):
    return " ".join(page.article.get_text().split())


def pdf_pages(out):
    with pdfium.PdfDocument(out / "report.pdf") as document:
        return [" ".join(page.get_textpage().get_text_bounded().split()) for page in document]


def assert_word_has_the_numbers_of_the_site(out):
    numbers = [
        n.text.strip() for page in pages(out).values() for n in page.select(".caption-number")
    ]
    body = docx.Document(out / "report.docx").element.body
    captions = body.xpath("w:p[w:r/w:instrText[contains(., 'SEQ')]]")
    assert sorted(" ".join(caption.text.split()[:2]) for caption in captions) == sorted(numbers)


def assert_sound(out):
    assert_word_has_the_numbers_of_the_site(out)
    pdf = "".join(pdf_pages(out)).replace(" ", "")
    for page in pages(out).values():
        assert not re.search(
            r"\bnan\b|\bNone\b|\{numref\}", " ".join(p.get_text() for p in page.select("article p"))
        )
        for tag in page.select("[src], link[href]"):
            address = tag.get("src") or tag["href"]
            assert address == "#" or (out / "html" / address.partition("?")[0]).is_file()
        assert all(len(image["alt"]) > 20 for image in page.select("article img"))
        assert len(page.select("article table")) == len(page.select("article a.download"))
        for number in page.select(".caption-number"):
            assert "".join(number.get_text().split()) in pdf
