"""The tutorial and the manual's worked examples run as their pages give them."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import analysis
from tests.folders import ROOT, problems, stockbook

TRUE_DEPLETION = {2024: 0.64, 2025: 0.63}
"""The depletion in the simulation that made the tutorial's tables."""


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def first_block(name, language):
    return re.search(rf"```{language}\n(.*?)```", page(name), re.DOTALL)[1]


def append(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def follow_tutorial(directory, instruction):
    """Write each block that the tutorial introduces with these words and a file's name."""
    words = instruction.replace(" ", r"\s+")
    blocks = re.findall(rf"{words}\s+`(\S+)`:\n\n```\w+\n(.*?)```", page("tutorial"), re.DOTALL)
    for name, text in blocks:
        append(directory / name, text)


@pytest.fixture
def stock(tmp_path):
    follow_tutorial(tmp_path, "Save this as")
    return tmp_path / "rock-crab"


def assert_finds_the_truth(results, year):
    assert results.status == "ok"
    assert results.depletion.year[-1] == year
    assert results.depletion.lower[-1] < TRUE_DEPLETION[year] < results.depletion.upper[-1]


def test_the_tutorial_runs_from_its_tables_to_the_next_year(stock):
    assessment = analysis.check(stock)
    assert assessment.notes == []
    assert assessment.settings.recruitment.deviations == "random"
    assert "discussion" in assessment.text
    assert_finds_the_truth(analysis.fit(stock), 2024)

    follow_tutorial(stock.parent, "Append this to")
    assert analysis.check(stock).index.year.max() == 2025
    assert_finds_the_truth(analysis.fit(stock), 2025)


def test_the_tutorials_deliberate_mistake_is_caught(stock):
    catch = stock / "catch.csv"
    catch.write_text(catch.read_text().replace("2010,290", "2010,-999"))
    assert problems(stock)[0].startswith("catch.csv, row 7, column catch_t: -999 is negative")


def test_the_example_of_a_second_series(stock):
    (stock / "index.csv").write_text(first_block("assessments", "csv"))
    append(stock / "assessment.yml", first_block("assessments", "yaml"))
    assessment = analysis.check(stock)
    assert assessment.index.groupby("name").size().to_dict() == {"pots": 3, "survey": 2}
    assert assessment.index_unit("survey") == "Crabs a tow"


def test_the_example_of_economics(stock):
    append(stock / "assessment.yml", first_block("economics", "yaml"))
    results = analysis.fit(stock)
    last = {key: values[-1] for key, values in results.economics.fleets[0].history.items()}
    assert last["revenue"] == pytest.approx(1_200_000)
    assert last["effort"] == pytest.approx(100_000 / last["catch_rate"])
    assert last["cost"] == pytest.approx(15 * last["effort"])
    assert [strategy.catch_t for strategy in results.evaluation.strategies] == [100, 130]


def test_the_example_of_standardisation(tmp_path):
    (tmp_path / "tows.csv").write_text(first_block("standardisation", "csv"))
    _, command, file, *options = shlex.split(first_block("standardisation", "sh").replace("\\", ""))
    done = stockbook(command, tmp_path / file, *options, "--json")
    assert json.loads(done.stdout)["index"]["relative"] == pytest.approx([1, 1], abs=1e-6)


def test_the_example_of_logbooks(stock):
    rng = np.random.default_rng(1)
    days = pd.date_range("2021-01-01", "2024-12-31", freq="5D")
    records = pd.DataFrame(
        [(day, f"boat {boat}", rng.integers(1, 100)) for day in days for boat in range(6)],
        columns=first_block("logbooks", "csv").splitlines()[0].split(","),
    )
    records.to_csv(stock / "logbooks.csv", index=False)
    settings = stock / "assessment.yml"
    without_tables = re.sub(r"files:.*?\n\n", "", settings.read_text(), count=1, flags=re.DOTALL)
    settings.write_text(without_tables + first_block("logbooks", "yaml"))
    assessment = analysis.check(stock)
    assert assessment.catch.fleets == ("pot",)
    assert assessment.catch.annual_kg.sum() == pytest.approx(records["Landed kg"].sum())
    assert set(assessment.index.name) == {"catch rate"}
