"""A small book that uses everything a chapter may show, and a way to make others like it."""

import json
import shutil
from pathlib import Path

import pytest

from analysis.core import resources
from analysis.report.publish import Book, Notice, publish

SAMPLE = Path(__file__).parent / "sample"


@pytest.fixture(scope="session")
def sample_book(tmp_path_factory):
    root = tmp_path_factory.mktemp("sample") / "Baie d’Été {1}"
    shutil.copytree(SAMPLE, root)
    shutil.copy(resources.ROOT / "_config.yml", root)
    (root / "numbers.json").write_text("{}", encoding="utf-8")
    return Book(
        title='Crabe étrillé: 50% of _R_ $5 #1 | `x` {{ y }} <b> "it\'s" -- A&B',
        subtitle="Stock assessment to 2024",
        authors=("Ana Núñez", "Wiremu <Bill> Tāne"),
        notices=(
            Notice("simulated", "Simulated data", "These <data> are made up & prove nothing."),
            Notice("draft", "Draft", "Sampling was cut short."),
        ),
        parameters={"stock": "Crabe étrillé"},
        fingerprint="sample",
        files={"results.json": root / "numbers.json"},
        text_folder=root / "text",
        root=root,
    )


@pytest.fixture(scope="session")
def report(sample_book):
    """The folder into which the sample was published."""
    out = sample_book.root / "rapport d’été"
    publish(sample_book, out)
    return out


@pytest.fixture
def make_book(tmp_path):
    """Makes a book from each chapter's cells. The first chapter is the home page."""

    def make(chapters, **changes):
        root = tmp_path / "root"
        (root / "book").mkdir(parents=True, exist_ok=True)
        shutil.copy(resources.ROOT / "_config.yml", root)
        for name, cells in chapters.items():
            source = f"# %% [markdown]\n# # {name.title()}\n\n{cells}\n"
            (root / "book" / f"{name}.py").write_text(source, encoding="utf-8")
        home, *rest = (f"book/{name}" for name in chapters)
        parts = [{"caption": "Rest", "chapters": [{"file": file} for file in rest]}] if rest else []
        toc = {"format": "jb-book", "root": home, "parts": parts}
        (root / "_toc.yml").write_text(json.dumps(toc), encoding="utf-8")
        fields = {"parameters": {}, "fingerprint": str(tmp_path), "root": root} | changes
        return Book("Title", "Subtitle", (), (), **fields)

    return make
