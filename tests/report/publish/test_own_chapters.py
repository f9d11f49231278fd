"""A folder's own notebooks, and the finish of the report that they join."""

import base64
import io
import json
import re
from dataclasses import replace

import docx
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

import analysis
from analysis.core.errors import InputError
from analysis.inputs.chapters import own_chapters
from analysis.inputs.validation.findings import Findings
from analysis.report.publish import chapter_names, publish
from analysis.report.publish.own_chapters import folder_hash
from analysis.report.publish.private import text_without
from tests.folders import write_assessment
from tests.reports import assert_word_has_the_numbers_of_the_site, pages, pdf_pages, words

TITLED = "# %% [markdown]\n# # Tagging\n"
TAGGING = f"""{TITLED}
# %%
import pandas as pd
from _shared import RETURNS
from analysis.core.markup import Table
from analysis.report.show import show

print(assessment, quick, RETURNS)
tags = Table("tab-tags", "Tags.", pd.read_csv("t.csv"))
show("Tags of 2018–19 are in {{numref}}`tab-tags`.", tags)
"""


def write_chapters(folder, files):
    (folder / "chapters").mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / "chapters" / name).write_text(text, encoding="utf-8")
    return folder


def ipynb(*cells, **metadata):
    return nbformat.writes(new_notebook(cells=list(cells), metadata=metadata))


def test_own_notebooks_join_the_book(make_book, tmp_path):
    png = io.BytesIO()
    Image.new("RGB", (40, 20), "blue").save(png, format="png")
    pasted = {"a b.png": {"image/png": base64.b64encode(png.getvalue()).decode()}}
    notes = ipynb(
        new_markdown_cell("# Field notes\n\n![A pot](attachment:a%20b.png)", attachments=pasted)
    )
    files = {"tagging.py": TAGGING, "A note.ipynb": notes, "_shared.py": "RETURNS = 7"}
    folder = write_chapters(tmp_path / "my stock", files | {"t.csv": "Released\n120"})
    book = replace(
        make_book({"home": "# %% [markdown]\n# Text."}),
        title="Crab (Portunus armatus)",
        marked_title="Crab (*Portunus armatus*)",
        parameters={"assessment": str(folder), "quick": True, "past": [tmp_path / "old"]},
        own_chapters=tuple(own_chapters(folder, Findings())),
        trusted=folder,
        private={str(folder): folder.name},
    )
    out = tmp_path / "out"
    publish(book, out, only="chapters/tagging")

    site = pages(out)
    assert site["own-a-note"].select_one("article img")["alt"] == "A pot"
    for expected in ["2 Tagging", "my stock True 7", "Tags of 2018–19 are in Table 2.1.", "120"]:
        assert expected in words(site["own-tagging"])
        assert expected in " ".join(pdf_pages(out))
    assert_word_has_the_numbers_of_the_site(out)
    saved = nbformat.read(out / "html" / "notebooks" / "own-tagging.ipynb", as_version=4)
    given = "assessment = 'my stock'\nquick = True\npast = ['old']"
    assert given in [cell.source for cell in saved.cells]
    for path in filter(lambda path: path.is_file(), out.rglob("*")):
        assert str(tmp_path).encode() not in path.read_bytes(), path

    assert [year.text for year in site["own-tagging"].select("p .text-nowrap")] == ["2018–19"]
    assert site["index"].select_one(".report-title i").text == "Portunus armatus"
    assert site["index"].title.text.endswith("Crab (Portunus armatus)")
    title = docx.Document(out / "report.docx").paragraphs[0]
    assert "".join(run.text for run in title.runs if run.italic) == "Portunus armatus"


def test_own_chapters_come_before_the_discussion(tmp_path):
    names = chapter_names(own=[tmp_path / "results.py"])
    assert names[names.index("discussion") - 1] == "chapters/results"
    assert "results" in names


def test_without_trust_a_notebook_is_named_and_not_opened(tmp_path):
    folder = write_chapters(write_assessment(tmp_path / "stock"), {"tags.ipynb": "not JSON"})
    assert re.search(r"Not run.*chapters/tags.ipynb.*--trust", str(analysis.check(folder).notes))
    for command in (analysis.check, analysis.build):
        with pytest.raises(InputError, match=r"chapters/tags\.ipynb: it cannot be read"):
            command(folder, trust=True)


@pytest.mark.parametrize(
    ("files", "fault"),
    [
        ({"helpers.py": "def f():\n    pass"}, "no title"),
        ({"a.ipynb": json.dumps([1])}, "cannot be read"),
        ({"a b.py": TITLED, "a_b.py": TITLED}, "same name"),
        ({"a.py": TITLED, "a.ipynb": ipynb(new_markdown_cell("# T"))}, "same name"),
        (
            {
                "a.ipynb": ipynb(
                    new_markdown_cell("# T"),
                    new_code_cell("x <- 1"),
                    kernelspec={"name": "ir", "display_name": "R", "language": "R"},
                )
            },
            "written in R",
        ),
    ],
)
def test_a_notebook_that_cannot_be_a_chapter_is_named(tmp_path, files, fault):
    findings = Findings()
    own_chapters(write_chapters(tmp_path, files), findings)
    assert [fault in problem.fault for problem in findings.problems] == [True]


def test_a_jupytext_pair_is_one_chapter(tmp_path):
    paired = ipynb(new_markdown_cell("# T"), jupytext={"formats": "ipynb,py:percent"})
    folder, findings = write_chapters(tmp_path, {"a.py": TITLED, "a.ipynb": paired}), Findings()
    assert [path.name for path in own_chapters(folder, findings)] == ["a.py"]
    assert not findings.problems


def test_a_chapter_reruns_for_any_file_that_it_could_read(tmp_path):
    def changes_hash(name):
        before = folder_hash(tmp_path)
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("1")
        return folder_hash(tmp_path) != before

    assert all(map(changes_hash, ["tags.csv", "chapters/_shared.py", "chapters/raw/t.csv"]))
    assert not any(map(changes_hash, ["chapters/other.py", "_build/x/report.pdf", ".git/HEAD"]))


def test_only_paths_of_this_machine_are_shortened(tmp_path):
    assert text_without({}, f"read('{tmp_path}/raw/tags.csv')") == "read('tags.csv')"
    kept = "kg/pot/day, (a)/b/c, x /boats/days, </b>, $\\alpha\\beta$, https://example.org/usr/lib"
    assert text_without({}, kept) == kept
