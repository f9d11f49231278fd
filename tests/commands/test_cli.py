import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import analysis
from analysis.core.resources import shipped_assessments
from analysis.inputs.assessment import locate
from tests.folders import CATCH, INDEX, ROOT, stockbook


def test_json_alone_goes_to_standard_output(make_folder):
    done = stockbook("fit", make_folder(title="Only here"), "--json")
    results = json.loads(done.stdout)
    assert results["status"] == "ok"
    assert {"estimate", "se"} <= results["parameters"]["log_r0"].keys()
    assert {"year", "estimate", "se"} <= results["depletion"].keys()
    assert {"msy_t", "depletion_at_msy", "yield_at_target_t"} <= results["reference_points"].keys()
    assert "Running the advice" in done.stderr or "Reusing the advice" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["check", "nowhere"], "no such folder"),
        (["fit", "sand-bug", "--through", "1900"], "no year from 1988 to 1900"),
        (["fit", "sand-bug", "--scenario", "x"], "scenario 'x'"),
        (["fit", "tests/cases/no-contrast", "--at-published"], "no published value for log_r0"),
        (["build", "sand-bug", "--only", "result"], "Write 'results'"),
        (["new", "tests", "--from", "sand-bug"], "already exists"),
        (["simulate", "tests/cases/no-contrast"], "no simulation.yml"),
    ],
)
def test_bad_input_exits_2_without_a_traceback(arguments, expected):
    done = stockbook(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert expected in done.stderr
    assert "Traceback" not in done.stderr


def test_check_and_the_chapters_import_no_compiler():
    code = (
        "import sys, analysis.commands.cli\n"
        "from analysis.report import figures, open_report, prose, tables\n"
        "analysis.check('mud-bug'); analysis.check('giant-crab')\n"
        "analysis.check('blue-swimmer-crab-hervey'); print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "False\n"


def test_through_is_the_same_as_deleting_the_later_rows(make_folder):
    cut = {"catch.csv": CATCH[: CATCH.index("2013")], "index.csv": INDEX[: INDEX.index("2013")]}
    earlier = analysis.fit(make_folder(), through=2012)
    assert earlier.depletion == analysis.fit(make_folder(cut)).depletion
    assert earlier.depletion.year[-1] == 2012


def test_a_scenario_overrides_settings(make_folder):
    change = {"parameters": {"xi": {"fixed": 2}}}
    varied = analysis.fit(make_folder(scenarios={"steep": {"settings": change}}), scenario="steep")
    assert varied.depletion == analysis.fit(make_folder(**change)).depletion
    assert varied.fixed_parameters["xi"] == 2


def test_the_cache_serves_nothing_stale_or_damaged(make_folder, tmp_path, monkeypatch, capsys):
    folder = make_folder()
    analysis.fit(folder, through=2014)  # compiles into the shared cache
    monkeypatch.setenv("STOCKBOOK_CACHE_DIR", str(tmp_path))
    first = analysis.fit(folder)
    capsys.readouterr()
    assert analysis.fit(folder) == first
    assert capsys.readouterr().err == "Reusing the advice\n"
    (saved,) = Path(os.environ["STOCKBOOK_CACHE_DIR"]).glob("results/*/result.json")
    saved.write_text("{")
    assert analysis.fit(folder) == first
    (folder / "catch.csv").write_text(CATCH.replace("260000", "200000"))
    assert analysis.fit(folder).depletion != first.depletion
    assert "Running the fit (the catch changed)" in capsys.readouterr().err


@pytest.mark.parametrize("name", shipped_assessments())
def test_simulate_remakes_the_shipped_data_and_loses_nothing(tmp_path, name):
    shipped = locate(name)
    copy = shutil.copytree(shipped, tmp_path / "copy")
    catch = next(copy.rglob("catch.csv"))
    catch.write_text("my edit")
    catch.with_name("index.csv").unlink()
    for path in analysis.simulate(copy):
        assert path.read_bytes() == (shipped / path.relative_to(copy)).read_bytes()
    assert catch.with_name("catch.csv.bak").read_text() == "my edit"


def test_sand_bug_catches_are_the_published_ones():
    catch = analysis.check("sand-bug").catch
    landed = dict(zip(catch.years, catch.annual_kg / 1000, strict=True))
    assert (max(landed, key=landed.get), landed[1997], landed[2021]) == pytest.approx(
        (1997, 581, 530), abs=0.2
    )
    assert catch.annual_kg[-5:].mean() / 1000 == pytest.approx(495, abs=0.2)


def test_published_figures_show_their_misses():
    figures = analysis.check("sand-bug").published.figures
    rebuilt = dict(zip([f.label for f in figures], analysis.fit("sand-bug").published, strict=True))
    at_median = rebuilt["MSY (t), at the draw with the median biomass"]
    assert at_median.value.estimate == pytest.approx(751, abs=1)  # a separate implementation's
    assert at_median.agrees is False
    assert rebuilt["Steepness"].agrees
    assert rebuilt["Growth coefficient, from the growth curve"].value.estimate == pytest.approx(
        0.971, abs=1e-3
    )
