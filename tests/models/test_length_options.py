"""Effort, a second peak of recruitment and a covariate, each against a plainer equivalent."""

import numpy as np
import pytest

import analysis
from analysis.models import load
from analysis.workflow.base_fit.published import published_values
from tests.folders import monthly_tables, problems
from tests.length_folders import SETTINGS, write_length_assessment
from tests.models.reference import finite_difference
from tests.models.test_length_structured import VALUES

TABLES = monthly_tables(1, seed=5)
FLOWS = [1, 3, 2, 8, 1, 4, 2, 6]
DRIVERS = "".join(f"\n{y},,days,{y - 1990},\n{y},,flow,{x}," for y, x in enumerate(FLOWS, 2000))
INDEX = (
    TABLES["index.csv"] + DRIVERS + "\n2002,,surveyed,30,\n2005,,surveyed,55,\n2006,,surveyed,40,"
)
EXTRA = {"mu_2": 10.5, "mix": 0.35, "beta": 0.2, "log_q_rec": -4.0}
REC = {"selectivity": SETTINGS["fleets"]["pot"]["selectivity"]}
OPTIONS = {
    "fleets": SETTINGS["fleets"] | {"rec": REC | {"effort": "days"}},
    "series": SETTINGS["series"] | {"surveyed": {"observes": "rec", "quantity": "harvest_t"}},
    "recruitment": SETTINGS["recruitment"] | {"covariate": "flow"},
    "parameters": {
        name: {"start": (VALUES | EXTRA)[name]} for name in ("mu", "kappa", "mu_2", "mix")
    },
}


def at_values(folder, tables, **settings):
    setup = load(write_length_assessment(folder, tables, **settings))
    given = VALUES | EXTRA | {f"zeta_{i}": 0.2 * np.sin(i) for i in range(9)}
    return setup.build(), np.array(
        [given.get(p.name, 0.1) if p.shown else 0 for p in setup.parameters]
    )


def test_the_gradient_is_exact(tmp_path):
    model, theta = at_values(
        tmp_path, {"index.csv": INDEX}, **OPTIONS, initial={"state": "fished", "warm_up_years": 3}
    )
    for function in (model.objective, model.scarcity):
        gradient = function(theta)[1]
        expected = finite_difference(function.value, theta)
        np.testing.assert_allclose(
            gradient, expected, rtol=1e-5, atol=1e-8 * np.abs(gradient).max()
        )


def test_each_option_does_what_it_says(tmp_path):
    model, theta = at_values(tmp_path, {"index.csv": INDEX}, **OPTIONS)
    found, landed = model.trajectory(theta), model.compare(theta).counted_catch_t
    peaks = [np.exp(0.9 * np.cos(np.pi * (np.arange(1, 13) - mu) / 6)) for mu in (4.2, 10.5)]
    shares = (0.65 * peaks[0] + 0.35 * peaks[1]).reshape(4, 3).sum(axis=1)
    assert found.seasonal["recruitment"] == pytest.approx(shares / shares.sum())
    logs = np.log(FLOWS)
    assert found.annual["recruitment_deviation"][:3] == pytest.approx(
        0.2 * (logs - logs.mean())[:3] / logs.std()
    )
    rows = model.compare(theta).observations.query("series == 'surveyed'")
    assert rows.predicted.tolist() == pytest.approx(landed[[2, 5, 6]])


def test_a_fleet_that_effort_drives_acts_as_its_catch_would(tmp_path):
    options = OPTIONS | {"months_per_step": 12}
    model, theta = at_values(tmp_path, {"index.csv": INDEX}, **options)
    found, landed = model.trajectory(theta), model.compare(theta).counted_catch_t
    catch = "".join(f"\n{year},,rec,{1000 * t}" for year, t in enumerate(landed, 2000))
    tables = {"index.csv": TABLES["index.csv"] + DRIVERS, "catch.csv": TABLES["catch.csv"] + catch}
    recorded = {
        "fleets": SETTINGS["fleets"] | {"rec": REC},
        "series": SETTINGS["series"] | {"days": {"fitted": False}},
    }
    model, theta = at_values(tmp_path, tables, **options | recorded)
    assert model.trajectory(theta).annual["depletion"] == pytest.approx(
        found.annual["depletion"], rel=1e-5
    )


def test_a_year_without_effort_is_refused(tmp_path):
    folder = write_length_assessment(
        tmp_path, {"index.csv": INDEX.replace("2007,,days,17,", "")}, **OPTIONS
    )
    assert "has no 'days' for 2007" in problems(folder)[0]


def test_the_moreton_region_has_ten_scenarios_and_each_published_fit():
    assessment = analysis.check("blue-swimmer-crab-moreton")
    in_table_5 = [*map(str, range(2, 11))]
    added = ["Table 19 growth", "published weighting"]
    assert list(assessment.settings.scenarios) == in_table_5 + added
    assert not any(assessment.settings.scenarios[name].ensemble for name in added)
    msy = {}
    for figure in assessment.published.figures[:8]:
        setup = load(assessment.folder, overrides=figure.settings)
        stock = setup.build().stocks(np.tile(published_values(setup), (100, 1)))
        msy[figure.label] = stock.equilibrium(np.linspace(0.1, 10, 100)).catch_t.max()
    # The publication gives 375 to 750 t, and sets scenario 8 aside as unrealistically low.
    assert msy.pop("MSY (t), scenario 8") < 375
    assert msy["MSY (t), scenario 9"] > msy["MSY (t), scenarios 1, 4 and 5"]  # its faster growth
    # A separate implementation of the printed equations gives this span for the rest.
    assert (min(msy.values()), max(msy.values())) == pytest.approx((415, 538), rel=0.01)
