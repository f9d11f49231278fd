"""Maximum economic yield against its limiting cases, and the accounts against plain arithmetic."""

import numpy as np
import pytest

from analysis import fit
from analysis.advice.accounts import present_value
from analysis.models import load
from analysis.report import figures
from analysis.report.context import Report
from analysis.workflow.base_fit.outputs import Outputs
from tests.folders import CATCH_T, problems
from tests.length_folders import write_length_assessment
from tests.models.test_length_structured import VALUES


def priced(**costs):
    return {"prices": [{"per_kg": 10}], "fleets": {"pot": {"catch_rate": "cpue"} | costs}}


def test_without_costs_mey_is_msy_and_with_them_it_takes_less_effort(make_folder):
    free = fit(make_folder(economics=priced())).reference_points
    assert [free[k] for k in ("mey_t", "f_mey")] == pytest.approx(
        [free[k] for k in ("msy_t", "f_msy")], rel=1e-5
    )
    assert free["profit_at_mey"] == pytest.approx(1e4 * free["msy_t"])
    costly = fit(make_folder(economics=priced(per_effort={"fuel": 2}))).reference_points
    assert costly["effort_at_mey"] < 0.9 * costly["effort_at_msy"]
    assert costly["profit_at_mey"] > costly["profit_at_msy"]
    assert (
        fit(make_folder(economics=priced(per_effort={"fuel": 50}))).reference_points["mey_t"] == 0
    )


def test_the_accounts_follow_the_published_equations(make_folder):
    boat = {
        "cost_per_year": 100,
        "investment": 1000,
        "opportunity_rate": 0.05,
        "depreciation_rate": 0.03,
        "share": 0.5,
        "effort_per_year": 90,
    }
    results = fit(
        make_folder(economics=priced(per_effort={"fuel": 2, "bait": 1}, crew_share=0.1, boat=boat))
    )
    fleet, kg = results.economics.fleets[0], 1000 * np.array(CATCH_T)
    effort = kg / [row.predicted for row in results.observations]
    assert fleet.history["effort"] == pytest.approx(effort)
    assert fleet.history["profit"] == pytest.approx(9 * kg - 4 * effort)
    assert fleet.break_even_catch_rate == pytest.approx(4 / 9)


def test_a_terminal_value_is_the_last_profit_for_ever():
    long = np.append([5.0, 3.0], np.full(2000, 7.0))
    assert present_value(long[:3], 0.05, terminal=True) == pytest.approx(present_value(long, 0.05))


def test_a_catch_limit_that_cannot_be_taken_is_reported(make_folder):
    strategies = {"modest": {"catch_t": 50}, "greedy": {"catch_t": 600}}
    folder = make_folder(
        economics=priced(), evaluation={"strategies": strategies, "replicates": 10}
    )
    modest, greedy = fit(folder).evaluation.strategies
    assert (modest.catch_not_taken, greedy.catch_not_taken, greedy.efficient) == (0, 1, False)
    assert modest.npv[3] == pytest.approx(5e5 * sum(1.05**-year for year in range(1, 11)))


def test_sized_takings_add_up_and_mey_is_msy_without_costs(tmp_path):
    fleets = {"pot": {"catch_rate": "cpue"}}
    prices = [{"under_kg": 0.1, "per_kg": 5}, {"per_kg": 5}]
    setup = load(
        write_length_assessment(
            tmp_path,
            economics={"prices": prices, "fleets": fleets},
            advice={"fleet_shares": {"pot": 1, "net": 0}},
        )
    )
    model, theta = setup.build(), np.array([VALUES.get(p.name, 0) for p in setup.parameters])
    past = model.takings(theta, [0.1]).catch_t
    assert past.sum(axis=(1, 2, 3)) == pytest.approx(setup.assessment.catch.annual_kg / 1000)
    assert past.sum(axis=(0, 1, 2)).min() > 0
    stock, f, deviation = model.stocks(theta[None]), np.array([0.7]), np.array([0.2])
    assert stock.takings(f, deviation, ()).catch_t.sum() == pytest.approx(
        stock.advance(f, deviation)[0].catch_t[0]
    )
    found = Outputs(setup, model)(theta[None])
    assert found["reference_points/mey_t"] == pytest.approx(found["reference_points/msy_t"])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fleets": {"pots": {"catch_rate": "cpue"}}}, "no such fleet"),
        ({"fleets": {"pot": {"catch_rate": "rate"}}}, "no series 'rate'"),
        ({"prices": [{"under_kg": 1, "per_kg": 3}, {"per_kg": 2}]}, "this model has no sizes"),
        ({"prices": [{"per_kg": 3}, {"per_kg": 2}]}, "grades are not clear"),
    ],
)
def test_bad_economics_are_explained(make_folder, changes, expected):
    assert expected in problems(make_folder(economics=priced() | changes))[0]


def test_monthly_prices_are_drawn_beside_the_mean_price_of_the_catch(make_folder, tmp_path):
    economics = priced() | {"prices": [{"per_kg": [8] * 6 + [12] * 6}], "catch_by_month": [1] * 12}
    folder = make_folder(economics=economics)
    report = Report(load(folder), fit(folder), tmp_path)
    by_year, by_month = figures.beach_prices(report).drawing.axes
    assert by_year.lines[0].get_ydata() == pytest.approx([10] * len(CATCH_T))
    assert list(by_month.lines[0].get_ydata()) == [8] * 6 + [12] * 6
    assert figures.effort_conversion(report) is None
