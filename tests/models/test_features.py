"""Retention, discards, blocks and ages in each model with sizes, against the slow reference."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.inputs.settings.economics import Rules
from analysis.inputs.snapshot import take_snapshot, write_folder
from analysis.models import load
from analysis.models.sized.schedules import discard_mortality
from analysis.workflow import keys
from analysis.workflow.base_fit.fitting import set_up_again
from tests.feature_folders import AGES, values, write_age, write_length, write_moult
from tests.models.derived import assert_derived_logs
from tests.models.features_reference import AgeFeatures, LengthFeatures, MoultFeatures
from tests.models.reference import finite_difference
from tests.models.test_protocol import assert_future_data_are_as_predicted

AT_R0 = {"initial": AGES["initial"] | {"recruitment": "unfished"}}
MODELS = {
    "age": (write_age, AgeFeatures),
    "age, from R0": (lambda folder: write_age(folder, **AT_R0), AgeFeatures),
    "length": (write_length, LengthFeatures),
    "moult": (write_moult, MoultFeatures),
}


@pytest.fixture(params=MODELS, scope="module")
def case(request, tmp_path_factory):
    write, reference = MODELS[request.param]
    setup = load(write(tmp_path_factory.mktemp("stock")))
    return setup, setup.build(), values(setup), reference


def test_the_objective_its_gradient_and_the_discards_match_the_reference(case):
    setup, model, theta, reference = case
    slow = reference(setup, theta)
    value, gradient = model.objective(theta)
    assert value == pytest.approx(slow.objective(), rel=1e-8)
    assert sum(model.compare(theta).components.values()) == pytest.approx(value)
    annual = model.trajectory(theta).annual
    found = [annual["discards_t"], annual["dead_discards_t"]]
    np.testing.assert_allclose(found, slow.discards_t(), rtol=1e-7)

    # Each parameter in use moves by enough to add a like share of the whole slope.
    in_use = np.array([p.estimated for p in setup.parameters])
    step = in_use * 1e-5 * np.sign(gradient) / np.abs(gradient).clip(min=1)
    ahead, behind = (reference(setup, theta + sign * step).objective() for sign in (1, -1))
    assert gradient @ step == pytest.approx((ahead - behind) / 2, rel=1e-5)


def test_every_slope_is_exact(case):
    _, model, theta, _ = case
    for function in filter(None, (model.objective, model.scarcity)):
        _, gradient = function(theta)
        expected = finite_difference(function.value, theta)
        np.testing.assert_allclose(gradient, expected, rtol=2e-5, atol=1e-7 * abs(gradient).max())
    assert_derived_logs(model, theta)


def test_a_stock_that_cannot_replace_itself_at_the_start_is_penalised_smoothly(tmp_path):
    setup = load(write_age(tmp_path))
    model = setup.build()
    theta = values(setup)
    names = [p.name for p in setup.parameters]
    theta[[names.index("initial_f_pot"), names.index("xi"), 0]] = 2.5, -2, 27
    assert not model.compare(theta).start_is_viable
    _, gradient = model.objective(theta)
    expected = finite_difference(model.objective.value, theta)
    np.testing.assert_allclose(gradient, expected, rtol=2e-5, atol=1e-7 * abs(gradient).max())


def test_yield_is_landings_in_the_past_in_projections_and_at_equilibrium(case):
    setup, model, theta, _ = case
    recorded = setup.assessment.catch.annual_kg / 1000 + model.compare(theta).counted_catch_t
    np.testing.assert_allclose(model.takings(theta, [0.1]).catch_t.sum(axis=(1, 2, 3)), recorded)

    stock = model.stocks(theta[None])
    f = np.array([0.3])
    steady = np.zeros(1)
    for _ in range(400):
        outcome, stock = stock.advance(f, steady)
    np.testing.assert_allclose(outcome, stock.equilibrium(f), rtol=1e-7)
    for deviation in (steady, None):
        assert stock.takings(f, deviation, [0.1]).catch_t.sum() == pytest.approx(outcome.catch_t[0])


def test_a_larger_legal_size_does_less_good_the_more_released_animals_die(tmp_path):
    larger = Rules(legal_sizes=[{"min_cm": 9.5}])
    depletion = []
    yields = []
    for share in (0, 0.5, 1):
        retention = AGES["fleets"]["dive"]["retention"] | {"discard_mortality": share}
        fleets = {name: fleet | {"retention": retention} for name, fleet in AGES["fleets"].items()}
        setup = load(
            write_age(tmp_path, {"compositions.csv": ONE_SAMPLE}, fleets=fleets, blocks={})
        )
        model = setup.build()
        thetas = values(setup)[None]
        now, later = (
            model.stocks(thetas, rules).equilibrium(np.ones(1)) for rules in (None, larger)
        )
        depletion.append(later.depletion[0] - now.depletion[0])
        yields.append(later.catch_t[0])
    assert yields[0] > yields[1] > yields[2]
    assert depletion[0] > depletion[1] > 0
    assert depletion[2] == pytest.approx(0, abs=1e-12)


ONE_SAMPLE = "year,fleet,type,size_cm,count\n2004,pot,total,8,5\n2004,pot,total,9,5"


def _fishing_deaths(setup, stock, f):
    """The animals that fishing kills in the coming year, from the stock's own numbers."""
    if setup.assessment.settings.model == "moult":
        # With a moult that kills none and no recruits, only natural death remains to allow for.
        data = stock.data._replace(growth=np.eye(len(stock.data.growth)))
        _, later = replace(stock, data=data).advance(f, np.array([-np.inf]))
        return stock.numbers.sum() - later.numbers.sum() / data.natural
    _, later = stock.advance(f, np.array([-np.inf]))
    if setup.assessment.settings.model == "length-structured":
        half = stock.batch.half_survival[0, 0]
        return stock.numbers.sum() * half - later.numbers.sum() / half
    z = stock.batch.natural[0] + f * stock.batch.pattern[0, 0] @ stock.batch.taken[0]
    natural = (stock.numbers[0] * stock.batch.natural[0] * -np.expm1(-z) / z).sum()
    return stock.numbers.sum() - later.numbers.sum() - natural


@pytest.mark.parametrize("write", [write_age, write_length, write_moult])
def test_deaths_are_landings_and_dead_discards(tmp_path, write):
    setup = load(write(tmp_path), overrides={"months_per_step": 12})
    settings = setup.assessment.settings
    stock = setup.build().stocks(values(setup)[None])
    census = stock.census(0.8, -np.inf)
    dying = np.array([discard_mortality(settings, fleet).ravel() for fleet in settings.fleets])
    dead_discards = (census.released[..., : dying.shape[1]] * dying).sum()
    deaths = _fishing_deaths(setup, stock, np.array([0.8]))
    assert dead_discards > 0.02 * deaths
    assert census.caught.sum() + dead_discards == pytest.approx(deaths, rel=1e-12)


def test_a_closed_loop_simulates_the_ages_and_discards_that_the_model_would_predict(case):
    setup, _, theta, _ = case
    assert_future_data_are_as_predicted(setup, theta)


def test_simulated_data_scatter_round_the_predictions(case):
    _, model, theta, _ = case
    rng = np.random.default_rng(2)
    fit = model.compare(theta)
    fits = [
        replace(case[0], assessment=model.simulate(theta, rng)).build().compare(theta)
        for _ in range(8)
    ]
    residuals = np.array([[row.residual for row in each.discards] for each in fits])
    assert abs(residuals.mean()) < 3 / np.sqrt(residuals.size)
    assert residuals.std() == pytest.approx(1, abs=0.35)
    assert [row.sd for row in fits[0].discards] == pytest.approx([row.sd for row in fit.discards])
    for place, sample in enumerate(fit.age_compositions):
        mean = np.mean([each.age_compositions[place].observed for each in fits], axis=0)
        assert mean == pytest.approx(sample.predicted, abs=0.1)


def test_a_snapshot_gives_the_same_fit(case, tmp_path):
    setup, model, theta, _ = case
    snapshot = take_snapshot(setup.assessment)
    write_folder(tmp_path, snapshot.settings, snapshot.frames())
    again = load(tmp_path).build()
    assert again.objective.value(theta) == pytest.approx(model.objective.value(theta), rel=1e-10)


def test_a_peel_drops_later_data_and_holds_the_blocks_that_it_does_not_reach(tmp_path):
    setup = load(write_age(tmp_path))
    peel = set_up_again(setup, setup.assessment.until(2004))
    held = {p.name for p in peel.parameters if not p.estimated}
    assert held - {p.name for p in setup.parameters if not p.estimated} == {"l50_2006", "a50_2005"}
    model = peel.build()
    fit = model.compare(values(peel))
    assert max(row.year for row in [*fit.age_compositions, *fit.discards]) == 2004
    assert set(model.trajectory(values(peel)).retention) == {
        f"{name}:{sex}"
        for name in ("pot", "pot, 2000 to 2001", "pot, 2002 to 2003")
        for sex in ("female", "male")
    }
    changed = {
        name for name, key in keys.fit_parts(peel).items() if key != keys.fit_parts(setup)[name]
    }
    assert {"the age samples", "the discards"} <= changed


def test_the_methods_state_each_feature_only_when_it_is_on(tmp_path):
    methods = load(write_age(tmp_path)).describe()
    plain = load("giant-crab").describe()
    for label in (
        "retention",
        "discard-deaths",
        "double-normal",
        "age-logistic",
        "initial",
        "ages",
    ):
        assert methods.equations.count(f"(eq-{label})") == 1
        assert f"(eq-{label})" not in plain.equations
    assert "### Blocks of years" in methods.equations
    assert not any("all survive" in text for text in methods.assumptions)
    assert "catchability:cpue, before 2004" in methods.quantities
