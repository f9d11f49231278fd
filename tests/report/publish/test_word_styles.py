"""An agency's Word document gives the report its styles, and nothing else."""

import zipfile

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Inches, Pt, RGBColor

import analysis
from analysis.core.errors import InputError
from analysis.report.publish import Book, Notice
from analysis.report.publish.pictures import Pictures
from analysis.report.publish.word import build_word
from tests.folders import write_assessment


def test_styles_and_page_size_are_taken_and_nothing_else(tmp_path):
    agency = docx.Document()
    agency.add_paragraph("CONFIDENTIAL")
    agency.sections[0].header.paragraphs[0].text = "CONFIDENTIAL"
    agency.sections[0].left_margin = Inches(2)
    agency.part.relate_to("https://example.org/CONFIDENTIAL", "attachedTemplate", is_external=True)
    heading = agency.styles["Heading 1"]
    heading.style_id = "berschrift1"
    heading.font.color.rgb = RGBColor(0, 128, 0)
    heading.font.hidden = True
    agency.styles.add_style("Notice Draft", WD_STYLE_TYPE.PARAGRAPH).font.size = Pt(1)
    agency.save(tmp_path / "agency.docx")

    notices = (Notice("draft", "Draft", "Rough."),)
    book = Book("Title", "Subtitle", (), notices, {}, "", word_styles=tmp_path / "agency.docx")
    html = '<h1 data-number="1">Data</h1><p>Words.</p>'
    path = build_word(book, html, tmp_path, Pictures(tmp_path / "pictures"))

    report = docx.Document(path)
    styles = {paragraph.text: paragraph.style for paragraph in report.paragraphs}
    assert styles["1 Data"].name == "Heading 1"
    assert styles["1 Data"].font.color.rgb == RGBColor(0, 128, 0)
    assert styles["1 Data"].font.name == "Calibri"  # which the agency's theme supplies
    assert not styles["1 Data"].font.hidden
    assert styles["Draft. Rough."].font.size == Pt(10)
    assert (report.sections[0].left_margin, report.sections[0].page_width) == (
        Inches(2),
        Inches(8.5),
    )
    with zipfile.ZipFile(path) as package:
        assert not any(b"CONFIDENTIAL" in package.read(name) for name in package.namelist())


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("absent.docx", "no such file"),
        ("catch.csv", "not a Word document"),
        ("entities.docx", "not a Word document"),
        ("../outside.docx", "not a plain path"),
    ],
)
def test_check_names_a_document_that_cannot_be_used(tmp_path, name, fault):
    folder = write_assessment(tmp_path / "stock", word_styles=name)
    docx.Document().save(tmp_path / "outside.docx")
    with (
        zipfile.ZipFile(tmp_path / "outside.docx") as sound,
        zipfile.ZipFile(folder / "entities.docx", "w") as package,
    ):
        styles = sound.read("word/styles.xml").replace(b"?>", b'?><!DOCTYPE a [<!ENTITY e "x">]>')
        package.writestr("word/styles.xml", styles)
        package.writestr("word/document.xml", sound.read("word/document.xml"))
    with pytest.raises(InputError, match=f"word_styles.*{fault}"):
        analysis.check(folder)
