"""The direction of biomass, and whether a scenario's biomass is plausible."""

import pytest

from analysis import fit
from analysis.core.estimates import Value
from analysis.models import load
from analysis.results.direction import CHANGE, direction
from analysis.workflow.pool import Pool
from analysis.workflow.refits.plausibility import plausibility
from analysis.workflow.refits.scenarios import run_scenarios
from tests.folders import CATCH, INDEX, problems


@pytest.mark.parametrize(("last_catch_t", "expected"), [(20, "increasing"), (200, "decreasing")])
def test_the_direction_is_where_a_long_projection_at_the_last_f_ends(
    make_folder, last_catch_t, expected
):
    files = {"catch.csv": CATCH.replace("2015,pot,70000", f"2015,pot,{last_catch_t}000")}
    results = fit(make_folder(files))
    f = results.annual["fishing_mortality"].estimate[-1]
    advice = {"projection_years": 100, "strategies": [{"rule": "constant-f", "f_per_year": f}]}
    (projection,) = fit(make_folder(files, advice=advice)).projections
    change = results.reference_point_intervals[CHANGE]
    moved = projection.depletion[-1] - results.depletion.estimate[-1]
    assert change.estimate == pytest.approx(moved, abs=0.002)
    assert direction(change) == expected


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (Value(estimate=None), "undefined"),
        (Value(estimate=-0.004, lower=-0.008, upper=0.001), "stable"),
        (Value(estimate=0.004, lower=-0.1, upper=0.1), "stable (uncertain)"),
        (Value(estimate=-0.1, lower=-0.3, upper=0.05), "decreasing (uncertain)"),
    ],
)
def test_a_direction_is_no_surer_than_its_interval(change, expected):
    assert direction(change) == expected


def test_a_boom_is_doubtful_only_before_the_first_observation(make_folder):
    late = {"index.csv": "year,series,index\n" + INDEX[INDEX.index("2003") :]}
    judgement = {"plausible": False, "reason": "Too few old animals."}
    scenarios = {"judged": {"settings": {}, "judgement": judgement}}
    setup = load(make_folder(late, scenarios=scenarios))
    base, judged = run_scenarios(setup, Pool(1)).runs
    assert base.plausibility.verdict == "No fault found"
    assert (judged.plausibility.verdict, judged.plausibility.reason) == ("No", judgement["reason"])
    assert judged.in_ensemble

    depletion = base.run.annual["depletion"].estimate
    depletion[3] = 2.5
    assert plausibility(base, setup, None).verdict == "No fault found"
    depletion[2] = 1.8
    found = plausibility(base, setup, None)
    assert found.verdict == "Doubtful"
    assert "180% of unfished in 2002" in found.doubts[0]


def test_a_judgement_needs_its_reason(make_folder):
    (problem,) = problems(make_folder(judgement={"plausible": False}))
    assert "judgement.reason" in problem
