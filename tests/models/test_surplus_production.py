"""The surplus-production model against its equations, and as a user sets it."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar

import analysis
from analysis.advice.evaluation import future_deviations
from analysis.advice.reference_points import f_at_msy
from analysis.inference.maximum import maximise_likelihood
from analysis.models import load
from analysis.workflow.base_fit.outputs import Outputs
from benchmarks.stocks import write_stock
from tests.folders import CASES, CATCH_T, RATES, problems, write_assessment
from tests.length_folders import write_length_assessment
from tests.models import production_reference as reference

MINIMAL = {
    "format": 1,
    "title": "Made-up fish",
    "model": "surplus-production",
    "data_status": "simulated",
    "files": {"catch": "catch.csv", "index": "index.csv"},
}
# The catch is of 2000 to 2015, so the last trawl index and the last survey come after it.
INDEX = pd.DataFrame(
    [(year, "cpue", rate, 0.0) for year, rate in enumerate(RATES, 2000)]
    + [(2004, "Trawl A", 31, 0.2), (2009, "Trawl A", 22, 0.3), (2016, "Trawl A", 27, 0.1)],
    columns=["year", "series", "index", "cv"],
)
SURVEYS = pd.DataFrame({"year": [2006, 2016], "biomass_t": [900, 1300], "cv": [0.3, 0.25]})
VALUES = {
    "log_k": np.log(2100),
    "r": 0.31,
    "first_depletion": 0.85,
    "sigma_process": 0.08,
    "sigma_index_cpue": 0.12,
    "sigma_index_trawl_a": 0.25,
}
SECOND_OPINION = {"comparison": {"models": {"Production": {"model": "surplus-production"}}}}


def write_production(folder, files=None, /, **settings):
    """The small made-up assessment, with no more settings than this model needs."""
    return write_assessment(
        folder, {"assessment.yml": json.dumps(MINIMAL | settings)} | (files or {})
    )


def write_every_feature(folder, **settings):
    """The same with a second index, CVs, estimates of biomass, and surveys after the last catch."""
    files = {
        "index.csv": INDEX.replace({"cv": {0: None}}).to_csv(index=False),
        "biomass.csv": SURVEYS.to_csv(index=False),
    }
    names = MINIMAL["files"] | {"biomass": "biomass.csv"}
    return write_production(folder, files, files=names, **settings)


def vector(setup, **changes):
    rng = np.random.default_rng(3)
    values = {p.name: rng.normal() for p in setup.parameters if p.role == "random"}
    values |= VALUES | changes
    return np.array([values.get(p.name, p.value) for p in setup.parameters], dtype=float)


def assert_gradient(objective, theta):
    steps = 1e-6 * np.eye(theta.size)
    rises = np.array([objective.value(theta + s) - objective.value(theta - s) for s in steps])
    gradient = objective(theta)[1]
    assert gradient == pytest.approx(rises / 2e-6, rel=1e-5, abs=1e-7 * np.abs(gradient).max())


@pytest.mark.parametrize("shape", [0.6, 1, 1.004, 2, 3.5])
def test_the_stock_and_the_likelihood_follow_the_equations(tmp_path, shape):
    setup = load(write_every_feature(tmp_path, process_error_first_year=2003))
    model = setup.build()
    theta = vector(setup, shape=shape, log_k=np.log(2600))
    effects = theta[-13:]
    errors = np.concatenate([np.zeros(3), 0.08 * effects])
    biomass = reference.biomasses(CATCH_T, 0.31, 2600, 0.85, shape, errors)
    sigmas = {"cpue": 0.12, "Trawl A": 0.25}
    expected = reference.negative_log_likelihood(biomass, 2000, INDEX, SURVEYS, sigmas, effects)

    path = model.trajectory(theta)
    assert path.annual["biomass_t"] == pytest.approx(biomass[:-1], rel=1e-10)
    assert path.annual["fishing_mortality"] == pytest.approx(CATCH_T / biomass[:-1], rel=1e-10)
    assert path.quantities["next_biomass_t"] == pytest.approx(biomass[-1], rel=1e-10)
    assert model.objective.value(theta) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("k_t", [2100, 900], ids=["viable", "collapsed"])
@pytest.mark.parametrize("curve", [{"shape": 1}, {"shape": 2.6}, {"depletion_at_msy": 0.3}])
def test_every_adjoint_matches_differences(tmp_path, curve, k_t):
    parameters = {name: {"start": value} for name, value in curve.items()}
    setup = load(write_every_feature(tmp_path, parameters=parameters))
    model = setup.build()
    theta = vector(setup, log_k=np.log(k_t), r=0.2)
    assert bool(model.compare(theta).capped_years) == (k_t == 900)
    assert_gradient(model.objective, theta)
    assert_gradient(model.scarcity, theta)

    path = model.trajectory(theta)
    derived = {
        "first_depletion": path.annual["depletion"][0],
        "final_depletion": path.annual["depletion"][-1],
        "unfished_biomass_t": k_t,
        "catchability": path.quantities["catchability:cpue"]
        * path.quantities["catchability:Trawl A"],
    }
    for name, value in derived.items():
        assert model.objective.log_of(name).value(theta) == pytest.approx(np.log(value))
        assert_gradient(model.objective.log_of(name), theta)


def test_the_samplers_coordinates_leave_the_posterior_unchanged(tmp_path):
    setup = load(write_every_feature(tmp_path, process_error_first_year=2003))
    model = setup.build()
    coordinates = model.sampling_coordinates(vector(setup))
    point = vector(setup, sigma_process=0.15, r=0.4, first_depletion=0.7)
    theta = coordinates.parameters(point)
    assert np.abs(theta - point).max() > 0.1
    assert coordinates.point(theta) == pytest.approx(point)

    steps = 1e-6 * np.eye(point.size)
    moves = [coordinates.parameters(point + s) - coordinates.parameters(point - s) for s in steps]
    log_jacobian = np.linalg.slogdet(np.array(moves) / 2e-6)[1]
    density = coordinates.wrap(model.objective, is_density=True)
    assert density.value(point) == pytest.approx(model.objective.value(theta) - log_jacobian)
    assert_gradient(density, point)
    scarcity = coordinates.wrap(model.scarcity, is_density=False)
    assert scarcity.value(point) == pytest.approx(model.scarcity.value(theta))
    assert_gradient(scarcity, point)


@pytest.mark.parametrize("shape", [0.5, 1, 2, 4])
def test_msy_is_the_peak_of_the_production_curve(tmp_path, shape):
    setup = load(write_production(tmp_path))
    stocks = setup.build().stocks(vector(setup, shape=shape)[None])
    peak = minimize_scalar(lambda b: -reference.production(b, 0.31, 2100, shape), bounds=(1, 2100))
    at_msy = stocks.equilibrium(f_at_msy(stocks))
    assert at_msy.catch_t == pytest.approx(-peak.fun)
    assert at_msy.depletion == pytest.approx(peak.x / 2100, rel=1e-5)


@pytest.mark.parametrize("depletion", [0.05, 0.25, np.exp(-1), 0.4, 0.5, 0.95])
def test_depletion_at_msy_sets_the_shape(tmp_path, depletion):
    setup = load(write_production(tmp_path, parameters={"depletion_at_msy": {"fixed": depletion}}))
    shape = setup.build().trajectory(vector(setup)).quantities["shape"]
    peak = np.exp(-1) if abs(shape - 1) < 1e-9 else shape ** (-1 / (shape - 1))
    assert peak == pytest.approx(depletion, rel=1e-9)


def test_a_projection_starts_after_the_last_catch_and_continues_the_history(tmp_path):
    folder = write_production(tmp_path)
    whole = load(folder)
    theta = vector(whole, shape=1.5)
    path = whole.build().trajectory(theta)
    stocks = load(folder, through=2012).build().stocks(theta[None, :-3])
    for year in (13, 14, 15):
        f = path.annual["fishing_mortality"][[year]]
        outcome, stocks = stocks.advance(f, path.annual["process_error"][[year]])
        assert outcome.catch_t == pytest.approx(CATCH_T[year])
        assert outcome.depletion == pytest.approx(path.annual["depletion"][year])
    coming, _ = stocks.advance(np.array([0.1]), np.zeros(1))
    assert coming.catch_t == pytest.approx(0.1 * path.quantities["next_biomass_t"])


def test_k_in_tonnes_becomes_the_same_setting_of_its_log(tmp_path):
    k_t = {"start": 2000, "bounds": [500, 9000], "prior": {"median": 3000, "cv": 1}}
    size = load(write_production(tmp_path, parameters={"k_t": k_t})).parameters[0]
    assert np.exp([size.value, size.lower, size.upper]) == pytest.approx([2000, 500, 9000])
    assert size.prior.distribution == "normal"
    assert [size.prior.mean, size.prior.sd] == pytest.approx([np.log(3000), np.log(2) ** 0.5])


@pytest.mark.parametrize(
    ("name", "mean", "sd"), [("k_t", 3000, 3), ("final_depletion", 0.45, 0.0005)]
)
def test_a_tight_normal_prior_holds_its_quantity(tmp_path, name, mean, sd):
    parameters = {name: {"prior": {"mean": mean, "sd": sd}}}
    results = analysis.fit(write_production(tmp_path, parameters=parameters))
    found = {
        "k_t": results.quantities["unfished_biomass_t"].estimate,
        "final_depletion": results.depletion.estimate[-1],
    }
    assert found[name] == pytest.approx(mean, abs=2 * sd)


def test_default_priors_are_stated_and_can_be_switched_off(tmp_path):
    setup = load(write_production(tmp_path))
    with_prior = {p.name for p in setup.parameters if p.prior}
    assert with_prior == {"r", "first_depletion", "sigma_process", "sigma_index"}
    assert setup.describe().equations.count("95% of it lies between") == 4

    bare = load(tmp_path, overrides={"default_priors": False})
    assert not any(p.prior for p in bare.parameters)
    assert "Default priors" not in bare.describe().equations


def test_each_series_may_have_its_own_error(tmp_path):
    series = {"Trawl A": {"sigma_index": {"fixed": 0}}}
    folder = write_every_feature(
        tmp_path, series=series, parameters={"sigma_index": {"start": 0.3}}
    )
    spreads = {p.name: (p.value, p.estimated) for p in load(folder).parameters[5:7]}
    assert spreads == {"sigma_index_cpue": (0.3, True), "sigma_index_trawl_a": (0, False)}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"parameters": {"k_t": {"fixed": -5}}}, "in tonnes, above zero"),
        ({"parameters": {"sigma_index": {"fixed": 0}}}, "leaves 'cpue' no error"),
        ({"parameters": {"shape": {"fixed": 1}, "depletion_at_msy": {"fixed": 0.4}}}, "Keep one"),
        ({"parameters": {"depletion_at_msy": {"fixed": 40}}}, "between 0.05 and 0.95"),
        ({"process_error_first_year": 2015}, "two or more of the years"),
    ],
)
def test_a_faulty_setting_is_explained(tmp_path, settings, words):
    (problem,) = problems(write_production(tmp_path, **settings))
    assert words in problem


def test_the_least_settings_fit_and_give_the_ratios_to_msy(tmp_path):
    results = analysis.fit(write_production(tmp_path))
    assert results.status == "ok"
    r = results.parameters["r"].estimate
    biomass = np.array(results.annual["biomass_t"].estimate)
    k_t = results.quantities["unfished_biomass_t"].estimate
    assert results.reference_points["msy_t"] == pytest.approx(r * k_t / 4)
    ratios = {"b_over_b_msy": biomass / (k_t / 2), "f_over_f_msy": CATCH_T / biomass / (r / 2)}
    for name, expected in ratios.items():
        assert results.annual[name].estimate == pytest.approx(expected, rel=1e-5)
        last = results.reference_point_intervals[name]
        assert last.model_dump() == pytest.approx(results.annual[name].at(-1).model_dump())
        assert last.lower < last.estimate < last.upper


def test_economics_values_the_catch_and_strategies_meet_process_error(tmp_path):
    costs = {"catch_rate": "cpue", "effort": {"unit": "days"}, "per_effort": {"fuel": 1}}
    folder = write_production(
        tmp_path,
        economics={"currency": "$", "prices": [{"per_kg": 12}], "fleets": {"pot": costs}},
        evaluation={"strategies": {"Hold": {"catch_t": 70}}, "replicates": 400},
    )
    results = analysis.fit(folder)
    assert 0 < results.reference_points["f_mey"] < results.reference_points["f_msy"]
    errors = results.annual["process_error"]
    assert errors.lower[-1] == pytest.approx(-errors.upper[-1], abs=1e-6)

    setup = load(folder)
    model = setup.build()
    theta = vector(setup)
    deviations = future_deviations(Outputs(setup, model).market(theta), model, theta)
    assert deviations.std() == pytest.approx(VALUES["sigma_process"], rel=0.05)


def with_second_opinion(folder):
    path = folder / "assessment.yml"
    line = f"comparison: {json.dumps(SECOND_OPINION['comparison'])}"
    path.write_text(f"{path.read_text()}\n{line}\n")
    return folder


def test_it_is_a_second_opinion_on_a_monthly_stock(tmp_path):
    for path in (CASES / "monthly-random").glob("*.*"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    base = load(with_second_opinion(tmp_path)).assessment
    other = load(tmp_path, scenario="Production")
    assert (base.steps_per_year, other.assessment.steps_per_year) == (12, 1)

    model = other.build()
    theta = np.array([p.value for p in other.parameters], dtype=float)
    annual = model.trajectory(theta).annual
    assert annual["fishing_mortality"] * annual["biomass_t"] == pytest.approx(
        base.catch.annual_kg / 1000
    )
    observed = model.compare(theta).observations.query("kind == 'index'")
    means = base.index.groupby(["name", "year"]).value.mean()
    assert observed.set_index(["series", "year"]).observed.to_dict() == pytest.approx(dict(means))


def test_it_is_a_second_opinion_on_a_stock_with_sizes(tmp_path):
    folder = write_length_assessment(tmp_path, **SECOND_OPINION)
    assert load(folder).assessment.compositions is not None
    other = load(folder, scenario="Production")
    assert other.assessment.compositions is None
    assert other.assessment.settings.model == "surplus-production"


@pytest.mark.parametrize(
    ("setting", "rests_on"),
    [
        (None, []),
        ({"prior": {"median": 0.4, "log_sd": 0.02}}, ["the prior for r"]),
        ({"fixed": 0.4}, ["the fixed value of r"]),
    ],
)
def test_a_size_that_the_users_r_sets_is_labelled(tmp_path, setting, rests_on):
    write_stock("surplus-production", 1, tmp_path)
    setup = load(tmp_path, overrides={"parameters": {"r": setting}} if setting else {})
    with np.errstate(all="ignore"):
        estimate = maximise_likelihood(setup.build().objective, setup.parameters)
    assert list(estimate.rests_on) == rests_on
