"""What release 14fa85e offered still works: its outputs, folders, chapters, names and calls.

A refit is not expected to give that release's numbers, since the estimator may be corrected. This
file uses only the import paths of that release, as a program written against it would.
"""

import importlib
import inspect
import json
import shutil
from functools import partial
from pathlib import Path

import arviz
import jupytext
import pandas as pd
import pytest
from analysis.cli import app
from analysis.show import MIME, show
from typer.testing import CliRunner

import analysis
from analysis.report import open_report
from tests.folders import BIOLOGY, CATCH_T, RATES, ROOT, write_assessment
from tests.releases import offered
from tests.reports import pages, words

RELEASE = Path(__file__).parent / "14fa85e"
STOCKS = ("annual", "sized")
ANNUAL = RELEASE / "annual" / "assessment"
CHAPTERS = sorted(path.stem for path in (RELEASE / "book").glob("*.py"))


def saved(stock, name):
    return json.loads((RELEASE / stock / "output" / name).read_bytes())


def lost(old, new, place="results"):
    """Where a value of `old` is missing or different in `new`, which may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from lost(value, new[key], f"{place}.{key}")
            else:
                yield f"{place}.{key}"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for position, value in enumerate(old):
            yield from lost(value, new[position], f"{place}[{position}]")
    elif old != new:
        yield place


def missing(listing, today):
    """What one of the release's lists has that today's lacks."""
    released = offered.read_list(RELEASE / listing)
    assert released
    return [
        f"{holder} {item}"
        for holder, items in released.items()
        for item in items
        if item not in today.get(holder, [])
    ]


def command(*arguments):
    """What `stockbook` prints. It runs in this process, which saves its imports."""
    done = CliRunner().invoke(app, [str(word) for word in arguments], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.stdout


# Saved outputs and folders


@pytest.mark.parametrize("stock", STOCKS)
def test_saved_results_open_whole(stock):
    results = analysis.read_results(RELEASE / stock / "output" / "results.json")
    assert list(lost(saved(stock, "results.json"), results.model_dump(mode="json"))) == []


def test_a_lost_key_or_changed_value_would_be_noticed():
    old = {"kept": 1, "gone": 2, "rows": [{"value": 3}]}
    new = {"kept": 1, "added": 2, "rows": [{"value": 4}]}
    assert list(lost(old, new)) == ["results.gone", "results.rows[0].value"]


@pytest.mark.parametrize("stock", STOCKS)
def test_saved_draws_open(stock):
    draws = arviz.from_netcdf(RELEASE / stock / "output" / "posterior.nc").posterior
    assert (draws.sizes["chain"], draws.sizes["draw"]) == (2, 100)
    assert set(saved(stock, "results.json")["parameters"]) <= set(draws.data_vars)


@pytest.mark.parametrize("stock", STOCKS)
def test_a_folder_checks_and_fits_with_the_keys_that_it_had(stock):
    folder = RELEASE / stock / "assessment"
    old = saved(stock, "results.json")
    assert analysis.check(folder).settings.title == old["title"]
    new = analysis.fit(folder).model_dump(mode="json")
    assert new["stock_size_determined"]
    assert new["depletion"]["year"] == old["depletion"]["year"]
    assert new["catch_t"] == pytest.approx(old["catch_t"])
    assert set(old) <= set(new)
    for group in ("annual", "quantities", "reference_points"):
        assert set(old[group]) <= set(new[group])


@pytest.mark.parametrize("stock", STOCKS)
def test_a_bridge_starts_from_the_saved_report_and_finds_no_change_in_its_inputs(stock):
    folder = RELEASE / stock
    bridge = open_report(folder / "assessment", quick=True, since=folder / "output").results.bridge
    assert (
        bridge.steps[0].depletion.estimate == saved(stock, "results.json")["depletion"]["estimate"]
    )
    assert bridge.data == []
    assert bridge.settings == []


def test_build_since_a_saved_report(tmp_path):
    since = RELEASE / "annual" / "output"
    out = analysis.build(ANNUAL, tmp_path / "out", quick=True, since=since, workers=1)
    assert "This version of Stockbook" in words(pages(out)["changes"])
    assert "The simulated fishery landed" in words(pages(out)["index"])
    for name in ("report.pdf", "results.json", "inputs.json", "posterior.nc"):
        assert (out / name).is_file()

    options = ["--quick", "--since", since, "--out", out, "--only", "glossary", "--workers", 1]
    assert str(out / "report.pdf") in command("build", ANNUAL, *options)


# Chapters


def run_chapter(name, stock):
    """Run a chapter's cells here, setting its parameters as papermill would."""
    names = {}
    for cell in jupytext.read(RELEASE / "book" / f"{name}.py", fmt="py:percent").cells:
        if cell.cell_type == "code":
            exec(compile(cell.source, f"{name}.py", "exec"), names)
        if "parameters" in cell.metadata.get("tags", []):
            names["assessment"] = str(RELEASE / stock / "assessment")
            names["since"] = str(RELEASE / stock / "output")


@pytest.mark.parametrize("chapter", [name for name in CHAPTERS if name != "references"])
def test_a_copy_of_a_chapter_runs_for_both_stocks_and_shows_something(chapter, monkeypatch):
    displays = []
    monkeypatch.setattr(inspect.getmodule(show), "publish_display_data", displays.append)
    for stock in STOCKS:
        run_chapter(chapter, stock)
    assert displays
    assert all(display[MIME]["myst"].strip() for display in displays)


# Names


def test_every_module_and_public_name_imports_from_its_old_path():
    released = offered.read_list(RELEASE / "public_names.txt")
    assert len(released) > 300
    gone = []
    for name, attributes in released.items():
        try:
            module = importlib.import_module(name)
        except ImportError as error:
            gone.append(f"{name} ({error})")
        else:
            gone += [f"{name}.{each}" for each in attributes if not hasattr(module, each)]
    assert gone == []


def test_every_flag_remains():
    assert missing("flags.txt", offered.flags()) == []


def test_every_setting_remains():
    assert missing("settings.txt", offered.settings()) == []


def test_every_call_takes_its_old_arguments_by_position_and_by_name():
    for name, arguments in offered.read_list(RELEASE / "arguments.txt").items():
        signature = inspect.signature(getattr(analysis, name))
        star = arguments.index("*")
        positional = arguments[:star]
        keywords = dict.fromkeys(arguments[star + 1 :])
        bound = signature.bind(*positional, **keywords)
        assert [bound.arguments[each] for each in positional] == positional
        signature.bind(**dict.fromkeys(positional), **keywords)


# The calls and commands in that release's manual


def test_the_readme_example(tmp_path):
    years = range(2000, 2016)
    pd.DataFrame({"year": years, "catch_t": CATCH_T}).to_csv(tmp_path / "catch.csv", index=False)
    pd.DataFrame({"year": years, "index": RATES}).to_csv(tmp_path / "index.csv", index=False)
    settings = {
        "format": 1,
        "title": "Rock crab, western zone",
        "model": "delay-difference",
        "data_status": "real",
        "months_per_step": 12,
        "files": {"catch": "catch.csv", "index": "index.csv"},
        "biology": BIOLOGY,
    }
    (tmp_path / "assessment.yml").write_text(json.dumps(settings), encoding="utf-8")
    assert "no problems found" in command("check", tmp_path)
    assert "Rock crab, western zone" in command("fit", tmp_path)


def test_the_options_of_fit():
    results = analysis.fit(ANNUAL, mcmc=True, through=2014, scenario="steep")
    assert results.depletion.year[-1] == 2014
    assert results.fixed_parameters["xi"] == 2
    assert results.posterior.chains == 2
    printed = command("fit", ANNUAL, "--json", "--mcmc", "--through", 2014, "--scenario", "steep")
    assert json.loads(printed) == results.model_dump(mode="json")


def test_fit_at_published_values(tmp_path):
    parameters = {
        "log_r0": {"start": 12, "published": 12.5},
        "xi": {"fixed": 1},
        "sigma_index": {"fixed": 0.1},
    }
    folder = write_assessment(tmp_path, parameters=parameters, recruitment={"deviations": "none"})
    results = analysis.fit(folder, at_published=True)
    assert results.at_published
    assert results.parameters["log_r0"].estimate == 12.5
    assert json.loads(command("fit", folder, "--at-published", "--json"))["at_published"]


def test_new_and_import(tmp_path):
    folder = analysis.new(tmp_path / "copy", "giant-crab", logbooks=False)
    assert analysis.check(folder).settings.model == "moult"
    command("new", tmp_path / "again", "--from", "giant-crab")
    assert (tmp_path / "again" / "catch.csv").read_bytes() == (folder / "catch.csv").read_bytes()

    lists = ROOT / "tests" / "commands" / "importing" / "monthly-random.rda"
    folder, left_out, problems = analysis.import_model(lists, tmp_path / "imported")
    assert (folder / "assessment.yml").is_file()
    assert not problems
    printed = command("import", lists, "--out", tmp_path / "imported again")
    assert all(line in printed for line in left_out)


def test_standardise(tmp_path):
    records = pd.read_csv(ANNUAL / "logbooks.csv", parse_dates=["date"])
    records["year"] = records.date.dt.year
    records["count"] = (records.kg // 100).astype(int)
    records.to_csv(file := tmp_path / "days.csv", index=False)
    results = analysis.standardise(
        file, "count ~ year", "hurdle-poisson", presence="count ~ year + grid"
    )
    assert results.rows == len(records)
    options = ["--formula", "count ~ year", "--family", "hurdle-poisson"]
    printed = command("standardise", file, *options, "--presence", "count ~ year + grid", "--json")
    assert json.loads(printed) == results.model_dump(mode="json")
    keys = {"rows", "status", "warnings", "index", "dispersion", "theta", "random_sd", "slopes"}
    assert keys <= set(json.loads(printed))


def test_growth():
    file = ANNUAL / "lengths.csv"
    results = analysis.estimate_growth(
        file,
        first_month=1,
        months=(1, 3, 5, 7, 9, 11),
        oldest_age=4,
        variance="quadratic",
        bootstraps=20,
        date_order="day-first",
    )
    assert results.fits["combined"].parameters["l_inf_mm"].estimate == pytest.approx(170, rel=0.05)
    options = ["--first-month=1", "--oldest-age=4", "--variance=quadratic", "--bootstraps=20"]
    options += [f"--month={month}" for month in (1, 3, 5, 7, 9, 11)]
    printed = command("growth", file, *options, "--date-order=day-first", "--json")
    assert json.loads(printed) == results.model_dump(mode="json")


def test_simulate(tmp_path):
    folder = shutil.copytree(ROOT / "data" / "giant-crab", tmp_path / "stock")
    (folder / "catch.csv").unlink()
    assert str(folder / "catch.csv") in command("simulate", folder)
    assert analysis.check(folder).settings.data_status == "simulated"


def test_build_all(tmp_path, monkeypatch):
    """The shipped stocks take minutes each, so the shelf holds a report that is already cached."""
    module = inspect.getmodule(analysis.build_all)
    monkeypatch.setattr(module, "shipped_assessments", lambda: {"annual": ANNUAL})
    since = RELEASE / "annual" / "output"
    monkeypatch.setattr(module, "build", partial(analysis.build, since=since))
    front_page = analysis.build_all(tmp_path, quick=True, workers=1, scheduler=None)
    assert "annual/html/index.html" in front_page.read_text(encoding="utf-8")
    assert (tmp_path / "annual" / "html" / "index.html").is_file()
    assert str(front_page) in command("build", "--all", "--out", tmp_path, "--quick")


def test_errors_have_their_documented_parts(tmp_path):
    with pytest.raises(analysis.InputError) as caught:
        analysis.check(tmp_path)
    (problem,) = caught.value.problems
    assert problem.where == str(tmp_path)
    assert "assessment.yml" in problem.fault
    assert problem.remedy
    assert not issubclass(analysis.BuildError, analysis.InputError)
