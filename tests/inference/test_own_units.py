"""Priors in the user's own units, and the label of a result that rests on one."""

import json

import numpy as np
import pytest
from scipy import stats

import analysis
from analysis.commands.build import notices
from analysis.commands.terminal import print_results
from analysis.inference.priors import with_priors
from analysis.inputs.settings import Prior
from analysis.models import load
from analysis.report import open_report, prose, tables
from tests.folders import BRIEF, problems
from tests.models.reference import finite_difference

# An index that ignores the catch, so that it says nothing of stock size.
FLAT = {
    "index.csv": "year,series,index\n"
    + "".join(f"{2000 + i},cpue,{1 + 0.2 * (-1) ** i}\n" for i in range(12, 16))
    + "".join(f"{2000 + i},early,{1 + 0.2 * (-1) ** i}\n" for i in range(2))
}
DEPLETED = {"final_depletion": {"prior": {"median": 0.6, "cv": 0.1}}}
LABEL = "rests on the prior for final depletion; the data alone do not determine stock size"
STATED = [
    ({"mean": 0.7, "sd": 0.1}, stats.norm(0.7, 0.1)),
    ({"median": 0.7, "log_sd": 0.2}, stats.lognorm(0.2, scale=0.7)),
    ({"median": 0.7, "cv": 0.3}, stats.lognorm(np.sqrt(np.log(1.09)), scale=0.7)),
    (
        {"distribution": "beta", "mean": 0.68, "sd": 0.16, "between": [0.2, 1]},
        stats.beta(3, 2, loc=0.2, scale=0.8),
    ),
]


def log_priors(setup, name, values):
    """The log of the priors alone as one parameter moves, and the model's trajectory there."""
    model = setup.build()
    joint = with_priors(model.objective, setup.parameters)
    logs, trajectories = [], []
    for value in values:
        start = {"log_r0": 13.0, name: value}
        theta = np.array([start.get(p.name, p.value) for p in setup.parameters])
        expected = finite_difference(joint.value, theta)
        np.testing.assert_allclose(joint(theta)[1], expected, rtol=1e-6, atol=1e-6)
        logs.append(model.objective.value(theta) - joint.value(theta))
        trajectories.append(model.trajectory(theta))
    return np.array(logs), trajectories


def assert_same_shape(logs, expected):
    np.testing.assert_allclose(logs - logs[0], expected - expected[0], atol=1e-8)


@pytest.mark.parametrize(("stated", "distribution"), STATED)
def test_a_prior_has_the_moments_of_its_distribution(stated, distribution):
    prior = Prior(**stated)
    assert (prior.mean, prior.sd) == pytest.approx((distribution.mean(), distribution.std()))


@pytest.mark.parametrize(("stated", "distribution"), STATED)
def test_a_prior_on_steepness_is_its_density_times_the_jacobian(make_folder, stated, distribution):
    stated = {key: value for key, value in stated.items() if key != "between"}  # the default
    setup = load(make_folder(parameters={"steepness": {"prior": stated}}))
    xi = np.array([-1.0, 0.5, 2.0, 4.0])
    logs, _ = log_priors(setup, "xi", xi)
    steepness = (1 + np.exp(xi)) / (5 + np.exp(xi))
    jacobian = 4 * np.exp(xi) / (5 + np.exp(xi)) ** 2
    assert_same_shape(logs, distribution.logpdf(steepness) + np.log(jacobian))


@pytest.mark.parametrize(("stated", "distribution"), STATED)
def test_a_prior_on_depletion_counts_as_an_observation(make_folder, stated, distribution):
    setup = load(make_folder(parameters={"final_depletion": {"prior": stated}}))
    logs, trajectories = log_priors(setup, "log_r0", [12.6, 13, 13.5])
    depletion = np.array([item.annual["depletion"][-1] for item in trajectories])
    of_log = np.log(depletion) if "median" in stated else 0
    assert_same_shape(logs, distribution.logpdf(depletion) + of_log)


def test_a_prior_on_unfished_biomass_is_its_density_times_the_jacobian(make_folder):
    parameters = {"unfished_biomass_t": {"prior": {"mean": 3000, "cv": 0.3}}}
    logs, trajectories = log_priors(load(make_folder(parameters=parameters)), "log_r0", [12.6, 13])
    tonnes = np.array([item.quantities["unfished_biomass_t"] for item in trajectories])
    assert_same_shape(logs, stats.norm(3000, 900).logpdf(tonnes) + np.log(tonnes))


def test_steepness_is_xi_in_other_units(make_folder):
    fixed = analysis.fit(make_folder(parameters={"steepness": {"fixed": 0.75}}))
    as_xi = analysis.fit(make_folder(parameters={"xi": {"fixed": 2.3979}}))
    assert fixed.quantities["steepness"].estimate == pytest.approx(0.75)
    assert fixed.reference_points == pytest.approx(as_xi.reference_points, rel=1e-4)

    started = {"steepness": {"start": 0.5, "bounds": [1 / 3, 0.75]}}
    xi = load(make_folder(parameters=started)).parameters[1]
    assert (xi.value, xi.lower, xi.upper) == pytest.approx(np.log([3, 1, 11]), abs=1e-12)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"steepness": {"fixed": 0.7}, "xi": {"fixed": 1}}, "one parameter in two units"),
        ({"steepness": {"fixed": 75}}, "not a possible steepness"),
        ({"first_depletion": {"fixed": 0.8}}, "because the stock starts unfished"),
        ({"final_depletion": {"fixed": 40}}, "Write 40% as 0.4"),
        ({"final_depletion": {"start": 0.4}}, "has no start or bounds"),
        ({"unfished_biomass_t": {"fixed": 900}, "log_r0": {"fixed": 12}}, "log_r0 is fixed"),
        ({"xi": {"prior": {"median": 1, "sd": 1}}}, "Give cv or log_sd"),
        ({"xi": {"prior": {"mean": 1, "sd": 1, "cv": 1}}}, "needs one spread"),
        ({"steepness": {"prior": {"distribution": "beta", "mean": 0.8, "sd": 0.2}}}, "piles up"),
    ],
)
def test_a_setting_that_cannot_hold_is_refused_with_its_reason(make_folder, parameters, message):
    (problem,) = problems(make_folder(parameters=parameters))
    assert message in problem


def test_a_model_with_no_stock_recruit_curve_refuses_steepness():
    with pytest.raises(analysis.InputError, match="no stock-recruit curve"):
        load("giant-crab", overrides={"parameters": {"steepness": {"fixed": 0.7}}})


def test_a_fixed_quantity_is_met_or_the_fit_fails(make_folder):
    parameters = {"first_depletion": {"fixed": 0.8}, "unfished_biomass_t": {"fixed": 2500}}
    results = analysis.fit(make_folder(initial={"state": "fished"}, parameters=parameters))
    assert results.depletion.estimate[0] == pytest.approx(0.8, rel=0.02)
    assert results.quantities["unfished_biomass_t"].estimate == pytest.approx(2500, rel=2e-3)
    assert "the fixed value of unfished biomass" in results.rests_on

    beyond = analysis.fit(make_folder(parameters={"final_depletion": {"fixed": 1.3}}))
    assert {check.key: check.outcome for check in beyond.checks}["final_depletion"] == "fail"


@pytest.mark.parametrize(
    ("parameters", "rests_on"),
    [
        ({}, []),
        (DEPLETED, ["the prior for final depletion"]),
        ({"log_r0": {"prior": {"mean": 13.5, "sd": 0.3}}}, ["the prior for log_r0"]),
        ({"log_r0": {"prior": {"mean": 14.5, "sd": 3}}}, []),
        ({"final_depletion": {"prior": {"mean": 0.8, "sd": 0.2}}}, []),
        (
            {
                "unfished_biomass_t": {"prior": {"median": 4000, "cv": 0.2}},
                "final_depletion": {"prior": {"mean": 0.7, "sd": 1}},
            },
            ["the prior for unfished biomass"],
        ),
    ],
)
def test_without_information_only_a_prior_that_settles_size_gives_a_result(
    make_folder, parameters, rests_on
):
    results = analysis.fit(make_folder(FLAT, parameters=parameters))
    assert not results.stock_size_determined
    assert results.rests_on == rests_on
    assert results.status == ("ok" if rests_on else "unreliable")
    assert (results.headline.advised_catch_t is not None) == bool(rests_on)
    assert bool(results.projections) == bool(rests_on)


@pytest.mark.parametrize(
    ("parameters", "rests_on"),
    [
        ({"final_depletion": {"prior": {"median": 0.6, "cv": 1}}}, []),
        (
            {"final_depletion": {"prior": {"median": 0.6, "cv": 0.005}}},
            ["the prior for final depletion"],
        ),
        ({"final_depletion": {"fixed": 0.45}}, ["the fixed value of final depletion"]),
        ({"steepness": {"prior": {"mean": 0.5, "sd": 0.2}}}, []),
        ({"steepness": {"prior": {"mean": 0.4, "sd": 0.005}}}, ["the prior for steepness"]),
    ],
)
def test_with_information_a_prior_is_named_only_if_it_outweighs_it(
    make_folder, parameters, rests_on
):
    results = analysis.fit(make_folder(parameters=parameters))
    assert results.stock_size_determined
    assert results.rests_on == rests_on
    assert any("rests on" in warning for warning in results.warnings) == bool(rests_on)


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"k_t": {"fixed": 4000}}, "the fixed value of unfished biomass"),
        ({"k_t": {"prior": {"median": 4000, "cv": 0.2}}}, "the prior for unfished biomass"),
        (
            {"unfished_biomass_t": {"prior": {"mean": 4000, "sd": 500}}},
            "the prior for unfished biomass",
        ),
    ],
)
def test_the_production_model_rests_on_its_own_parameter_alike(make_folder, parameters, words):
    production = {"model": "surplus-production", "process_error": False}
    folder = make_folder(FLAT, parameters=parameters, **production)
    settings = json.loads((folder / "assessment.yml").read_text())
    del settings["biology"]
    (folder / "assessment.yml").write_text(json.dumps(settings))
    results = analysis.fit(folder)
    assert (results.stock_size_determined, results.rests_on) == (False, [words])
    assert results.quantities["unfished_biomass_t"].estimate == pytest.approx(4000, rel=0.05)


def test_the_label_travels_with_the_result(make_folder, capsys):
    steepness = {"steepness": {"prior": {"distribution": "beta", "mean": 0.55, "sd": 0.17}}}
    scenarios = {"lower": {"settings": {"parameters": {"final_depletion": {"fixed": 0.4}}}}}
    folder = make_folder(FLAT, parameters=DEPLETED | steepness, scenarios=scenarios, **BRIEF)
    report = open_report(folder, quick=True)
    results = report.results
    assert results.diagnostics.peels
    assert results.posterior.depletion.estimate[-1] == pytest.approx(0.6, abs=0.06)

    print_results(results)
    assert LABEL in capsys.readouterr().out
    assert any(LABEL in notice.text for notice in notices(results))
    assert LABEL in prose.summary.headline(report).replace("\\", "")
    table = tables.scenarios(report)
    assert LABEL in table.caption.replace("\\", "")
    assert "Rests on the prior for final depletion" in table.values["Caveats"][0]
    assert LABEL in table.values["Change"][0]
    assert "rests on the fixed value of final depletion" in table.values["Change"][1]
    stated = tables.priors(report).values["Prior"].tolist()
    assert "Beta on 0.2 to 1, mean 0.55, SD 0.17" in stated
    assert "Lognormal, median 0.6, CV 0.1" in stated


def test_fit_names_the_target_and_leaves_out_the_deviations(make_folder, capsys):
    fixed = {"recruitment": {"deviations": "fixed"}, "parameters": {"sigma_r": {"fixed": 0.1}}}
    folder = make_folder(**fixed)
    results = analysis.fit(folder)
    print_results(results)
    printed = capsys.readouterr().out
    assert "Target: 60% of unfished (Stockbook's default" in printed
    assert all(row in printed for row in ("F/Fmsy", "Unfished biomass", "Steepness", "log_r0"))
    assert "zeta_1" in results.parameters
    assert "zeta_1" not in printed

    print_results(analysis.fit(make_folder(advice={"target_depletion": 0.6}, **fixed)))
    assert "Target: 60% of unfished\n" in capsys.readouterr().out
