"""The Kobe plot, and the ratios to MSY beside it."""

import pytest

import analysis
from analysis.models import load
from analysis.report import figures, prose, tables
from analysis.report.context import Report
from tests.models.test_surplus_production import write_production


@pytest.fixture
def report(tmp_path):
    return Report(load(write_production(tmp_path)), analysis.fit(tmp_path), tmp_path)


def test_the_plot_has_every_year_and_the_last_years_intervals(report):
    axes = figures.kobe(report).drawing.axes[0]
    drawn = [line.get_xydata().tolist() for line in axes.lines]
    annual = report.lead.annual
    path = zip(annual["b_over_b_msy"].estimate, annual["f_over_f_msy"].estimate, strict=True)
    assert [list(point) for point in path] in drawn

    biomass = annual["b_over_b_msy"].at(-1)
    fishing = annual["f_over_f_msy"].at(-1)
    assert [[biomass.lower, fishing.estimate], [biomass.upper, fishing.estimate]] in drawn
    assert [[biomass.estimate, fishing.lower], [biomass.estimate, fishing.upper]] in drawn


def test_results_saved_without_the_ratios_show_the_rest(report):
    rows = len(tables.reference_points(report).cells)
    del report.results.annual["b_over_b_msy"], report.results.annual["f_over_f_msy"]
    del report.results.reference_point_intervals["b_over_b_msy"]
    assert figures.kobe(report) is None
    assert prose.results.against_msy(report) == ""
    assert len(tables.reference_points(report).cells) == rows - 1
