"""The fixed explanation in `prose.passages` keeps in step with the chapters' Markdown."""

import jupytext

from analysis.report.prose import passages
from tests.folders import ROOT


def test_every_fixed_passage_is_in_a_chapter():
    markdown = []
    for path in (ROOT / "book").glob("*.py"):
        cells = jupytext.read(path, fmt="py:percent").cells
        markdown += [
            " ".join(cell.source.split()) for cell in cells if cell.cell_type == "markdown"
        ]
    fixed = {
        name: " ".join(text.split()) for name, text in vars(passages).items() if name.isupper()
    }
    assert fixed
    assert [
        name for name, text in fixed.items() if not any(text in cell for cell in markdown)
    ] == []
