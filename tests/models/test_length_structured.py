"""The kernel against the slow reference, with every option in use, and against its invariants."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.models import load
from analysis.models.biology.transition import gamma_transition
from analysis.models.length_structured import movement
from analysis.models.length_structured.layout import lay_out
from analysis.models.length_structured.population import populate
from analysis.models.sized import schedules as sized
from analysis.models.sized.schedules import cells
from analysis.workflow.base_fit.published import published_values
from tests.folders import monthly_tables
from tests.length_folders import BIOLOGY, SETTINGS, write_length_assessment
from tests.models.derived import assert_derived_logs
from tests.models.length_reference import LengthReference
from tests.models.reference import finite_difference

VALUES = {
    **{"gamma": -1.6, "xi": 0.8, "m": 1.1, "mu": 4.2, "kappa": 0.9},
    **{"varsigma_1": 0.2, "vartheta_1": -0.1, "varsigma_2": 0.15, "vartheta_2": 0.3},
    **{"l50_pot": 7.2, "l50_female": 6.1, "delta": 1.3, "survey_up": 2.5},
    **{"up": 5.1, "down": 9.3, "width": 2.2, "level": 0.3, "sigma_r": 0.35},
}
FISHED = {"state": "fished", "warm_up_years": 3}
MOULTING = {
    "natural_mortality_per_year": np.linspace(1.1, 1.6, 12).tolist(),
    "combined": BIOLOGY["female"]
    | {
        "growth": {"moult_months": [4, 10], "moult_probability": np.linspace(0.9, 0.3, 12).tolist()}
    },
}
MATRIX = "from_class,to_class,probability\n11,12,1\n12,12,1\n" + "".join(
    f"{i},{i + 1},0.3\n{i},{i + 2},0.7\n" for i in range(1, 11)
)
CONFIGURATIONS = {
    "monthly, as printed": {
        "months_per_step": 1,
        "order": "grow-then-fish",
        "catchability_first_month": 3,
    },
    "quarterly, fished": {"year_start_month": 7, "initial": FISHED},
    "annual, as printed": {"months_per_step": 12, "order": "grow-then-fish", "initial": FISHED},
    "half-yearly, with random recruitment that ends early": {
        "months_per_step": 6,
        "initial": FISHED,
        "recruitment": SETTINGS["recruitment"] | {"deviations": "random", "last_year": 2006},
    },
    "at the harvest cap": {"months_per_step": 6},
    "moults, and three fleets with one counted": {
        "months_per_step": 4,
        "biology": MOULTING,
        "files": SETTINGS["files"] | {"growth": "growth.csv"},
        "fleets": {
            "pot": {"selectivity": SETTINGS["fleets"]["pot"]["selectivity"]},
            "net": {"selectivity": SETTINGS["fleets"]["net"]["selectivity"]},
            "dive": {"selectivity": {"by_size": np.linspace(0, 1, 12).tolist()}},
        },
    },
}


@pytest.fixture(params=CONFIGURATIONS, scope="module")
def case(request, tmp_path_factory):
    settings, files = dict(CONFIGURATIONS[request.param]), {}
    if "files" in settings:
        catch = monthly_tables(1, seed=5)["catch.csv"].replace(
            "catch_kg", "catch_kg,catch_thousands"
        )
        files = {
            "growth.csv": MATRIX,
            "catch.csv": catch + "".join(f"\n{y},,dive,,{y - 1900}" for y in range(2000, 2008)),
        }
    settings["advice"] = {"fishing_pattern": "even"}
    settings["parameters"] = {name: {"start": VALUES[name]} for name in list(VALUES)[3:9]}
    setup = load(write_length_assessment(tmp_path_factory.mktemp("stock"), files, **settings))
    rng = np.random.default_rng(1)
    theta = np.array([VALUES.get(p.name, rng.normal(0, 0.3)) for p in setup.parameters])
    theta[[p.name in ("mu_2", "mix", "beta") for p in setup.parameters]] = 0
    theta[0] = -4.1 if "cap" in request.param else theta[0]
    return setup, setup.build(), theta, LengthReference(setup)


def test_objective_and_gradient_match_the_reference(case):
    setup, model, theta, reference = case
    value, gradient = model.objective(theta)
    gradient[[p.name == "mix" for p in setup.parameters]] = 0  # the reference has one peak
    assert value == pytest.approx(reference.at(theta).objective(), rel=1e-7)
    assert model.objective.value(theta) == value
    expected = finite_difference(lambda x: reference.at(x).objective(), theta, 1e-4)
    np.testing.assert_allclose(gradient, expected, rtol=1e-6, atol=1e-8 * np.abs(gradient).max())
    assert bool(model.compare(theta).capped_years) == (theta[0] < -4)
    assert sum(model.compare(theta).components.values()) == pytest.approx(value)


def test_derived_quantities_are_those_reported_and_have_exact_gradients(case):
    _, model, theta, _ = case
    assert_derived_logs(model, theta)


def test_scarcity_has_an_exact_gradient_and_falls_with_size(case):
    _, model, theta, _ = case
    value, gradient = model.scarcity(theta)
    assert value > 0 > gradient[0]
    expected = finite_difference(model.scarcity.value, theta)
    np.testing.assert_allclose(gradient, expected, rtol=1e-6, atol=1e-8 * value)


def test_equilibrium_and_projection_match_the_reference(case):
    setup, model, theta, reference = case
    stock, fleets = model.stocks(theta[None]), setup.assessment.settings.fleets
    rows = reference.at(theta).run()[0]
    recent = np.array(
        [-sum(np.log1p(-row[1][f]) for row in rows[-5 * reference.n :]) for f in fleets]
    )
    met = sum(
        share * reference.v[f] * reference.kept[f][-1]
        for f, share in zip(fleets, recent, strict=True)
    )
    rates = dict(zip(fleets, -np.expm1(-0.5 * recent / met.max() / reference.n), strict=True))
    settled = reference.summary(reference.settle(lambda *_: rates, reference.recruits, 150))
    np.testing.assert_allclose(np.ravel(stock.equilibrium(np.array([0.5]))), settled, rtol=1e-6)

    rows = rows[-reference.n :]
    assert model.trajectory(theta).annual["depletion"][-1] == pytest.approx(
        reference.summary(rows)[1]
    )
    landed = setup.assessment.catch.annual_kg / 1000 + model.compare(theta).counted_catch_t
    assert theta[0] < -4 or landed[-1] == pytest.approx(reference.summary(rows)[0])
    for deviation in (0.2, -0.1):
        recruits = reference.recruits(rows) * np.exp(deviation)
        rows = reference.year(rows, recruits, lambda *_: rates, reference.current)
        outcome, stock = stock.advance(np.array([0.5]), np.array([deviation]))
        np.testing.assert_allclose(np.ravel(outcome), reference.summary(rows), rtol=1e-6)


@pytest.mark.parametrize("order", ["fish-then-grow", "grow-then-fish"])
def test_only_the_conserving_order_kills_what_it_lands(order):
    """With the catch in numbers, every animal that natural death does not explain was landed."""
    setup = load("blue-swimmer-crab", overrides={"order": order, "initial": None})
    data = lay_out(setup.assessment)
    data = data._replace(kind=np.ones(2, np.int64), catch=3 * data.catch)
    population = populate(data, published_values(setup))
    rates, history, half = population.rates, population.history, population.half_survival[0]
    totals = history.numbers.sum(axis=1)
    arrivals = np.append(np.outer(history.recruits, rates.shares).ravel()[1:], 0)
    deaths = totals[:-1] * half - (totals[1:] - arrivals) / half
    if order == "fish-then-grow":
        np.testing.assert_allclose(deaths, data.catch.sum(axis=1), rtol=1e-11)
    else:
        assert deaths.sum() > 1.1 * data.catch.sum()


def test_the_kernels_growth_conserves_numbers():
    assessment = load("blue-swimmer-crab").assessment
    bands, real = (
        lay_out(assessment).growth,
        cells(np.ones(sized.weights(assessment.settings).shape)),
    )
    leaving = sum(bands[:, d, d : d + real.size] for d in range(bands.shape[1]))
    np.testing.assert_allclose(leaving, np.tile(real, (12, 1)), atol=1e-14)


@pytest.mark.parametrize("grows_first", [0, 1])
def test_growth_by_tiles_is_growth_by_bands(grows_first):
    data = lay_out(load("blue-swimmer-crab-hervey").assessment)._replace(grows_first=grows_first)
    rng = np.random.default_rng(grows_first)
    for k, bands in enumerate(data.growth):
        survival, numbers, expected, found = rng.uniform(size=(4, data.weight.size))
        room = bands.shape[1]
        movement.move(bands, grows_first, survival, numbers, np.zeros(room), expected)
        movement.step_on(data, k, survival.copy(), numbers, found)
        np.testing.assert_allclose(found, expected, rtol=1e-13)
        movement.move_adjoint(bands, grows_first, survival, np.zeros(room), expected)
        movement.step_on_adjoint(data, k, survival, np.empty(numbers.size), found)
        np.testing.assert_allclose(found, expected, rtol=1e-13)


@given(st.floats(30, 90), st.floats(0, 1), st.floats(0.2, 4), st.sampled_from([1, 1.5, 2]))
def test_growth_conserves_numbers_and_the_mean_in_classes_of_any_width(l_inf, z, scale, power):
    edges = 400 * np.linspace(0, 1, 41) ** power
    matrix, sizes = gamma_transition(edges, l_inf, z, scale), (edges[1:] + edges[:-1]) / 2
    np.testing.assert_allclose(matrix.sum(axis=1), 1, atol=1e-12)
    assert not np.tril(matrix, -1).any()
    expected = np.maximum(l_inf - sizes, 0) * -np.expm1(-z)
    np.testing.assert_allclose(matrix @ sizes - sizes, expected, atol=1e-9)


def test_classes_that_lose_growth_get_a_caution(tmp_path):
    setup = load(write_length_assessment(tmp_path, months_per_step=1))
    checks = setup.build().compare(np.array([p.value for p in setup.parameters])).checks
    assert any("of the stated growth" in c.finding or "as variable" in c.finding for c in checks)


def test_settings_that_say_nothing_new_change_nothing(tmp_path):
    limits = SETTINGS["retention"]["legal_sizes"]
    no_maximum = [{"max_cm": 50, "sex": "female"}, {"max_cm": 60, "since": "2006-01-01"}]
    scaled = SETTINGS["fleets"]["net"]["selectivity"] | {"by_size": [0.3] * 12}
    values = []
    for changes in (
        {},
        {"retention": {"legal_sizes": limits + no_maximum}},
        {"series": SETTINGS["series"] | {"cpue": {"observes": "pot", "sexes": ["female", "male"]}}},
        {
            "fleets": SETTINGS["fleets"]
            | {"net": SETTINGS["fleets"]["net"] | {"selectivity": scaled}}
        },
    ):
        setup = load(write_length_assessment(tmp_path, **changes))
        values.append(setup.build().objective.value(np.array([p.value for p in setup.parameters])))
    assert values == pytest.approx([values[0]] * 4, rel=1e-12)


def test_a_survey_with_no_data_yet_has_nothing_estimated():
    setup = load("blue-swimmer-crab", through=2005)
    held = {p.name for p in setup.parameters if p.shown and not p.estimated}
    assert held == {"m", "l50_rising", "l50_falling", "l_diff", "delta_survey"}
