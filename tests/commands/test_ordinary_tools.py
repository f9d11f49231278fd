"""The commands for Jupyter Book, papermill and nbval, run as the manual gives them in a copy."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sysconfig

import jupytext
import nbformat
import pytest

from analysis.report import open_report
from tests.folders import BRIEF, ROOT, write_assessment
from tests.reports import pages, words

MANUAL = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
FOLDERS = ("analysis", "book", "data")
FILES = ("_config.yml", "_toc.yml", "conftest.py", "pyproject.toml")


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A fresh copy of the repository, with a small stock in `my-stock`."""
    root = tmp_path_factory.mktemp("clone")
    for name in FOLDERS:
        shutil.copytree(ROOT / name, root / name, ignore=shutil.ignore_patterns("*.ipynb"))
    for name in FILES:
        shutil.copy(ROOT / name, root)
    write_assessment(root / "my-stock", **BRIEF)
    return root


@pytest.fixture(scope="module")
def depletion(clone):
    """The final depletion as a percentage, by likelihood and from the posterior.

    Fitting here also saves the copy from compiling kernels of its own.
    """
    results = open_report(clone / "my-stock", quick=True).results
    return [
        f"{series.estimate[-1]:.0%}" for series in (results.depletion, results.posterior.depletion)
    ]


def documented(tool, clone):
    """Run the manual's command for this tool in the copy."""
    (line,) = re.findall(rf"(?m)^{tool} .*$", MANUAL)
    environment = os.environ | {
        "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
        "PYTHONPATH": str(clone),
    }
    return subprocess.run(
        shlex.split(line),
        cwd=clone,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )


def succeeds(tool, clone):
    done = documented(tool, clone)
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout


def choose(assessment, clone):
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    flagship = "stockbook_assessment: blue-swimmer-crab\n"
    assert flagship in config
    config = config.replace(flagship, f"stockbook_assessment: {assessment}\n")
    (clone / "_config.yml").write_text(config, encoding="utf-8")


def test_jupyter_book_builds_the_draft_site(clone, depletion):
    choose("my-stock", clone)
    (clone / "_build" / "html").mkdir(parents=True, exist_ok=True)
    (clone / "_build" / "html" / "logbooks.html").write_text("A page of another stock")
    assert "WARNING" not in succeeds("jupyter-book", clone)

    site = pages(clone / "_build")
    assert any(f"estimated at {share}" in words(site["index"]) for share in depletion)
    assert site["index"].title.get_text().endswith("Made-up crab")
    assert "logbooks" not in site
    assert "Table A.1" in words(site["diagnostics"])
    assert "Deriso" in words(site["references"])
    for page in site.values():
        notices = [notice.get_text() for notice in page.select(".report-notice strong")]
        assert {"Draft", "Simulated data"} <= set(notices)
        assert not page.select(".report-pdf")
        for image in page.select("article img"):
            assert (clone / "_build" / "html" / image["src"]).is_file()


def test_jupyter_book_explains_bad_input_without_a_traceback(clone):
    choose("no-such-stock", clone)
    done = documented("jupyter-book", clone)
    assert done.returncode == 2
    assert "no-such-stock" in done.stdout
    assert "Traceback" not in done.stdout


def test_papermill_runs_a_chapter_and_nbval_checks_it(clone, depletion):
    succeeds("jupytext", clone)
    succeeds("papermill", clone)
    saved = clone / "summary.ipynb"
    notebook = nbformat.read(saved, as_version=4)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any(f"estimated at {share}" in json.dumps(outputs) for share in depletion)
    assert any("image/svg+xml" in output.get("data", {}) for output in outputs)

    # A first run computes what the second finds in the cache, and its progress says so.
    text = saved.read_text(encoding="utf-8")
    assert "Reusing" in text
    saved.write_text(text.replace("Reusing", "Running"), encoding="utf-8")
    assert int(re.search(r"(\d+) passed", succeeds("pytest", clone))[1]) >= 4

    saved.write_text(text.replace("estimated at", "guessed at"), encoding="utf-8")
    assert documented("pytest", clone).returncode == pytest.ExitCode.TESTS_FAILED


def test_every_chapter_names_its_kernel():
    chapters = list((ROOT / "book").glob("*.py"))
    assert len(chapters) > 20
    for chapter in chapters:
        assert jupytext.read(chapter).metadata.kernelspec.name == "python3", chapter
