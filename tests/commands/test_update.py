"""Next year's update, from the command line: interrupted, resumed and bridged."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import analysis
from tests.folders import CATCH, INDEX, ROOT, stockbook, write_assessment
from tests.reports import assert_sound, pages, pdf_pages, words

SCENARIOS = {
    "steep": {"description": "Steeper", "settings": {"parameters": {"xi": {"fixed": 2}}}},
    "broken": {"settings": {"biology": {"rho": 7}}},
}


def contents(out):
    return {path: path.read_bytes() for path in out.rglob("*") if path.is_file()}


def test_an_appended_year_gives_what_a_clean_build_gives(tmp_path, monkeypatch):
    folder, out, old = tmp_path / "stock", tmp_path / "out", tmp_path / "old"
    earlier = {"catch.csv": CATCH[: CATCH.index("2015")], "index.csv": INDEX[: INDEX.index("2015")]}
    write_assessment(folder, earlier, scenarios=SCENARIOS)
    shutil.copytree(analysis.build(folder, out, quick=True), old)
    before = contents(out)

    write_assessment(folder, {"catch.csv": CATCH.replace("260000", "250000")}, scenarios=SCENARIOS)
    arguments = ["build", folder, "--quick", "--since", old]
    command = [sys.executable, "-m", "analysis", *arguments, "--out", out]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as build:
        assert any("chapter results" in line for line in build.stderr)
        build.kill()
    assert contents(out) == before
    resumed = stockbook(*arguments, "--out", out)
    assert "Reusing the scenarios and diagnostics" in resumed.stderr
    assert "Running" not in stockbook(*arguments, "--out", out).stderr

    kernels = Path(os.environ["STOCKBOOK_CACHE_DIR"], "kernels")
    shutil.copytree(kernels, tmp_path / "cache" / "kernels")
    monkeypatch.setenv("STOCKBOOK_CACHE_DIR", str(tmp_path / "cache"))
    clean = tmp_path / "clean"
    assert "Reusing the advice" not in stockbook(*arguments, "--out", clean, "--workers", 2).stderr
    assert (out / "results.json").read_bytes() == (clean / "results.json").read_bytes()
    assert pdf_pages(out) == pdf_pages(clean)
    site = {name: words(page) for name, page in pages(out).items()}
    assert site == {name: words(page) for name, page in pages(clean).items()}
    assert "Biomass in 2015 is estimated" in site["index"]
    assert "The earlier report put biomass in 2014" in site["changes"]
    assert "Of 3 fits, 2 converged" in site["scenarios"]
    assert_sound(out)

    (folder / "text").mkdir()
    (folder / "text" / "discussion.md").write_text("A second thought.")
    edited = stockbook(*arguments, "--out", out).stderr
    assert "Running chapter discussion (its text changed)" in edited
    assert edited.count("Running chapter") == 2  # and the provenance, which lists the file
    assert "A second thought." in words(pages(out)["discussion"])
