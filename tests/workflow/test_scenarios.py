"""Scenarios, their ensemble, and the bridge from an earlier report."""

import numpy as np
import pytest

from analysis import check, fit
from analysis.inputs.snapshot import take_snapshot
from analysis.models import load
from analysis.workflow.pool import Pool
from analysis.workflow.refits.bridge import bridge
from analysis.workflow.refits.scenarios import run_scenarios
from tests.folders import BIOLOGY, CATCH, INDEX, monthly_tables

SPLIT = {"cpue": {"since": "2008-01-01", "before": "early", "after": "late"}}


def test_each_scenario_is_its_own_fit_and_a_faulty_one_stops_no_other(make_folder):
    changes = {
        "broken": {"biology": {"rho": 7}},
        "double": {"multipliers": [{"table": "catch", "by": 2}]},
        "split": {"splits": SPLIT},
        "index": {"multipliers": [{"table": "index", "years": [2010, 2015], "by": 1.1}]},
    }
    folder = make_folder(scenarios={name: {"settings": c} for name, c in changes.items()})
    found = run_scenarios(load(folder), Pool(1))
    base, broken, double, split, index = found.runs
    assert (broken.run, broken.in_ensemble, found.ensemble.members) == (None, False, 4)
    assert "biology.rho" in broken.error
    assert [item.comparable for item in (double, split, index)] == [True, True, False]
    msy = [item.run.reference_points["msy_t"].estimate for item in (base, double)]
    assert msy[1] == pytest.approx(2 * msy[0], rel=1e-4)
    assert split.run.last() == fit(make_folder(splits=SPLIT)).depletion.at(-1)

    rng, ends = np.random.default_rng(1), [i.run.last() for i in (base, double, split, index)]
    draws = [v.estimate * rng.lognormal(0, v.se / v.estimate, 50_000) for v in ends]
    mixed = found.ensemble.depletion.at(-1)
    expected = np.quantile(draws, [0.025, 0.5, 0.975])
    assert [mixed.lower, mixed.estimate, mixed.upper] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("name", ["sand-bug", "mud-bug"])
def test_each_bug_has_the_thirteen_published_scenarios(name):
    assessment = load(name).assessment
    assert ["Base", *assessment.settings.scenarios] == list(assessment.published.scenarios)
    assert len(assessment.published.scenarios) == 13
    low = load(name, scenario="6").assessment.catch.annual_kg / assessment.catch.annual_kg
    assert low.tolist() == pytest.approx([0.75 if y < 1988 else 1 for y in assessment.years])


def steps_between(old, new):
    return bridge(load(new), fit(new), take_snapshot(check(old)), fit(old), Pool(1))


def test_the_bridge_applies_one_change_at_a_time(make_folder):
    revised, biology = CATCH.replace("260000", "200000"), BIOLOGY | {"rho": 0.7}
    cut = {"catch.csv": CATCH[: CATCH.index("2015")], "index.csv": INDEX[: INDEX.index("2015")]}
    recut = cut | {"catch.csv": revised[: revised.index("2015")]}
    states = {
        "Earlier report": make_folder(cut),
        "Revised catch": make_folder(recut),
        "Setting biology.rho": make_folder(recut, biology=biology),
        "New catch": make_folder(cut | {"catch.csv": revised}, biology=biology),
        "New indices": make_folder({"catch.csv": revised}, biology=biology),
    }
    found = steps_between(states["Earlier report"], states["New indices"])
    assert [step.name for step in found.steps] == list(states)
    for step, folder in zip(found.steps, states.values(), strict=True):
        assert step.depletion.estimate == pytest.approx(fit(folder).depletion.estimate, rel=1e-5)
    assert [(c.table, c.revised, c.added) for c in found.data] == [
        ("catch", 1, 1),
        ("indices", 0, 1),
    ]
    assert [(c.key, c.before, c.after) for c in found.settings] == [("biology.rho", "0.8", "0.7")]


def test_a_snapshot_of_monthly_data_refits_to_the_same_answer(make_folder):
    settings = {"months_per_step": 3, "year_start_month": 7}
    old, new = (
        make_folder(
            monthly_tables(7, seed=2),
            advice={"buffer": b},
            biology=BIOLOGY | {"rho": r},
            **settings,
        )
        for b, r in ((1, 0.8), (0.5, 0.7))
    )
    middle = make_folder(monthly_tables(7, seed=2), biology=BIOLOGY | {"rho": 0.7}, **settings)
    found = steps_between(old, new)
    assert found.data == []
    assert found.steps[1].depletion.estimate == pytest.approx(fit(middle).depletion.estimate, 1e-4)
