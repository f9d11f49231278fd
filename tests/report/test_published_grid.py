"""The grid of strategies beside the published one."""

from dataclasses import replace

import numpy as np
import pytest

import analysis
from analysis.models import load
from analysis.report import figures, prose, tables
from analysis.report.context import Report
from analysis.report.published_grid import compared_grid
from analysis.results.economics import QUANTILES


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return Report(load("giant-crab"), analysis.fit("giant-crab"), tmp_path_factory.mktemp("grid"))


def test_a_grid_in_the_right_order_at_the_wrong_level_is_shown_to_miss(report):
    results = report.results.model_copy(deep=True)
    published = report.assessment.published.grid
    for strategy in results.evaluation.grid:
        row, column = (int(mm - 120) // 10 for mm in (strategy.female_mm, strategy.male_mm))
        theirs = published[strategy.catch_t]
        strategy.npv = [theirs.npv[row][column] - 2e6] * len(QUANTILES)
        strategy.spawning = [theirs.spawning[row][column] + 0.3] * len(QUANTILES)
    shifted = replace(report, results=results)

    said = prose.published_grid.levels(shifted)
    assert "million below the published" in said
    assert "30.0 points above it" in said
    summary = tables.grid_comparison(shifted).values.set_index("Strategy or measure")
    rebuilt = summary[["NPV, rebuilt", "Egg production, rebuilt"]]
    assert list(rebuilt.loc["Mean gap"]) == pytest.approx([-2, 30])
    assert list(rebuilt.loc["Rank correlation"]) == pytest.approx([1, 1])
    assert tables.published_cells(shifted, "npv").cells.iloc[3, 5] == "4.8 (6.8)"


def test_the_status_quo_is_set_beside_its_published_figures(report):
    grid = compared_grid(report)
    assert list(grid.named) == ["A, status quo", "M140 F140", "M130 F130", "M130 F150"]
    places = list(grid.named.values())
    assert grid.npv.published[places] == pytest.approx([6.8e6, 11.5e6, 13.3e6, 11.1e6])
    assert grid.spawning.published[places[0]] == 0.312
    assert "the median catch rate then falls" in prose.economics.future_recruitment(report)


@pytest.mark.parametrize("grid", [{"catch_t": [60, 55]}, {"male_mm": [130, 150]}])
def test_a_grid_of_other_limits_is_not_compared(report, grid):
    changed = replace(report, setup=load("giant-crab", overrides={"evaluation": {"grid": grid}}))
    assert prose.published_grid.levels(changed) == ""
    assert tables.grid_comparison(changed) is None


def test_prices_and_effort_are_drawn_at_their_values(report):
    whole_catch, *grades = figures.beach_prices(report).drawing.axes[0].lines
    assert [line.get_ydata()[0] for line in grades] == [42.5, 32.5, 22.5]
    revenue = whole_catch.get_ydata() * 1000 * report.landed_t
    np.testing.assert_allclose(revenue, report.results.economics.history["revenue"])

    _, years = figures.effort_conversion(report).drawing.axes[0].lines
    thousands = report.landed_t / np.array(report.results.economics.history["catch_rate"])
    np.testing.assert_allclose(years.get_xdata(), thousands[0.37 * thousands > 2])
