"""Whole reports of the delay-difference model."""

import re
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest

import analysis
from analysis.inputs.text import PLACEHOLDERS
from analysis.report import open_report
from analysis.report.prose.facts import facts
from analysis.report.publish import Book
from analysis.report.publish.contents import read_contents
from analysis.report.publish.notebooks import run_chapters
from tests.folders import BIOLOGY, ROOT, monthly_tables, real
from tests.reports import assert_sound, pages, pdf_pages, words


def test_real_data_give_a_site_and_a_pdf(tmp_path):
    out = analysis.build(real("giant-crab-annual"), tmp_path / "rapport d’été")
    results = analysis.read_results(out / "results.json")
    assert (results.status, results.draft) == ("ok", False)
    assert round(results.depletion.estimate[-1], 3) == 0.256
    assert results.headline.estimator == "posterior"
    median = results.posterior.depletion.estimate
    headline = f"Biomass in 2006 is estimated at {median[-1]:.0%} of its unfished level"
    assert headline in words(pages(out)["index"])
    assert any(headline in page for page in pdf_pages(out))
    assert "published" not in pages(out)
    annual = pd.read_csv(next(out.rglob("tab-annual.csv")))
    assert annual["Share of unfished"].tolist() == pytest.approx(median)
    assert_sound(out)


def test_an_undetermined_stock_is_undefined_everywhere(tmp_path):
    out = analysis.build(real("tiger-prawn"), tmp_path / "out", quick=True)
    site = pages(out)
    assert "The status of the stock in 2009–10 is undefined" in words(site["index"])
    assert "projections" not in site
    assert not any(
        re.search(r"\d% of (its )?unfished", words(site[name])) for name in ("index", "results")
    )
    assert all("Unreliable fit" in page.get_text() for page in site.values())
    assert all("unreliable fit" in page.lower() for page in pdf_pages(out))
    assert_sound(out)


def test_every_option_and_awkward_names_reach_the_report(make_folder, tmp_path):
    files = monthly_tables(7, seed=2)
    files["catch.csv"] = files["catch.csv"].replace("net", "_net $1 & 50% | <b>$")
    files["index.csv"] = files["index.csv"].replace("survey", "=relevé $_x")
    files["text/summary.md"] = "We landed {{ last_catch }} in {{last_year}}."
    folder = make_folder(
        files,
        months_per_step=3,
        year_start_month=7,
        biology=BIOLOGY | {"spawning_by_month": [1, 2, 3] * 4},
        recruitment={"deviations": "fixed", "first_year": 2003},
        initial={"state": "fished", "catch_kg": 30000},
        penalties={"recruitment": True},
        advice={"buffer": 0.8},
        parameters={
            "sigma_r": {"fixed": 0.2},
            "q1": {"start": 0},
            "mu": {"fixed": 1},
            "kappa": {"fixed": 1},
        },
    )
    out = analysis.build(folder, tmp_path / "out", quick=True)
    site, report = pages(out), open_report(folder, quick=True)
    assert report.determined
    assert set(facts(report)) == set(PLACEHOLDERS)
    assert f"We landed {report.assessment.catch.annual_kg[-1] / 1000:.1f} t in 2007–08." in words(
        site["index"]
    )
    assert "_net $1 & 50% | <b>$" in words(site["data"])
    assert "barycentric" in words(site["methods"])
    assert all(
        "Simulated data" in page.get_text() and "Draft" in page.get_text() for page in site.values()
    )
    assert "Simulated data" in next(out.rglob("tab-status.csv")).read_text(encoding="utf-8")
    assert_sound(out)


def test_chapters_repeat_exactly_under_nbval(make_folder, tmp_path):
    folder = make_folder()
    open_report(folder, quick=True)
    book = Book("", "", (), (), {"assessment": str(folder)}, "nbval")
    chapters = read_contents(ROOT).chapters
    cells = [cell for notebook in run_chapters(book, chapters, None) for cell in notebook.cells]
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "book.ipynb")
    shutil.copy(ROOT / "conftest.py", tmp_path)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", "."]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-3000:]
    assert int(re.search(r"(\d+) passed", done.stdout)[1]) > 40
