"""DDUST's recruitment penalty against its slow version, and the result that rests on it."""

import numpy as np
import pytest

import analysis
from analysis.commands.build import notices
from analysis.commands.terminal import print_results
from analysis.models import load
from analysis.report import open_report, prose, tables
from tests.folders import BIOLOGY, BRIEF, monthly_tables
from tests.models.reference import Reference, finite_difference

ON = {"ddust_recruitment": True}
FLAT = {"index.csv": "year,index\n" + "".join(f"{y},{1 + y % 2 / 10}\n" for y in range(2000, 2016))}
PUBLICATION = {"published.yml": "citation: A publication\nfigures: []\n"}
NOT_BY_DATA = "the data alone do not determine stock size"


def random_case(make_folder, months, deviations, penalties):
    """A stock whose catch is close to the threshold, so that years fall on both sides of it."""
    folder = make_folder(
        monthly_tables(1, seed=months),
        months_per_step=months,
        biology=BIOLOGY,
        recruitment={"deviations": deviations, "lag_years": 2},
        parameters={"sigma_r": {"fixed": 0.3}},
        penalties=penalties,
    )
    setup = load(folder)
    theta = np.random.default_rng(months).normal(0, 1, len(setup.parameters))
    theta[10:] *= 0.3 if deviations == "fixed" else 1
    threshold = setup.assessment.settings.penalties.ddust_least_share
    log_r0 = np.log(setup.assessment.catch.annual_kg.mean() / threshold) + 0.1
    theta[:10] = [log_r0, 1.2, 0.9, 0, 0, 0, 0, 0.35, 0.25, 0]
    return setup, setup.build(), theta


@pytest.mark.parametrize(
    ("months", "deviations", "constants"),
    [
        (3, "random", {}),
        (12, "fixed", {"ddust_least_share": 0.1, "ddust_exponent": 1.5, "ddust_divisor": 0.01}),
    ],
)
def test_value_and_gradient_match_the_reference(make_folder, months, deviations, constants):
    setup, model, theta = random_case(make_folder, months, deviations, ON | constants)
    value, gradient = model.objective(theta)
    assert value == pytest.approx(Reference(setup, theta).objective(), rel=1e-10)
    expected = finite_difference(lambda x: Reference(setup, x).objective(), theta, 1e-4)
    used = [p.shown for p in setup.parameters]
    np.testing.assert_allclose(gradient[used], expected[used], rtol=1e-6)

    term = model.compare(theta).components["Recruitment penalty"]
    assert term > 0.1
    assert model.objective.unpenalised.value(theta) == pytest.approx(value - term)


@pytest.mark.parametrize("shift", [-0.5, 0, 0.5, 3])
def test_smoothing_adds_under_five_thousandths_a_year_to_ddusts_hinge(make_folder, shift):
    setup, model, theta = random_case(make_folder, 12, "random", ON)
    theta[0] += shift
    reference = Reference(setup, theta)
    start, rows = reference.run()
    theirs = reference.recruitment_penalty(rows[len(start) :], smoothed=False)
    ours = model.compare(theta).components["Recruitment penalty"]
    assert -1e-9 < ours - theirs < 0.005 * len(setup.assessment.years)


def test_the_penalty_gives_a_result_but_does_not_pass_for_data(make_folder):
    results = analysis.fit(make_folder(FLAT, penalties=ON))
    assert (results.status, results.stock_size_determined) == ("ok", False)
    assert results.rests_on == ["DDUST's recruitment penalty"]
    assert results.headline.advised_catch_t > 0
    assert any(NOT_BY_DATA in warning for warning in results.warnings)
    assert not any("published" in warning for warning in results.warnings)


def test_a_penalty_that_informative_data_outweigh_is_not_named(make_folder):
    with_it = analysis.fit(make_folder(penalties=ON))
    without = analysis.fit(make_folder())
    assert (with_it.stock_size_determined, with_it.rests_on) == (True, [])
    assert with_it.checks[0].finding == without.checks[0].finding  # the same evidence


def test_the_published_methods_label_travels_with_the_result(make_folder, capsys):
    label = f"by the published method; {NOT_BY_DATA}"
    scenarios = {
        "slower": {"settings": {"biology": {"rho": 0.7}}},
        "stronger": {"settings": {"penalties": {"ddust_divisor": 0.0005}}},
        "off": {"settings": {"penalties": {"ddust_recruitment": False}}},
    }
    folder = make_folder(FLAT | PUBLICATION, penalties=ON, scenarios=scenarios, **BRIEF)
    report = open_report(folder, quick=True)
    results = report.results
    print_results(results)
    status = tables.status(report)
    texts = [
        capsys.readouterr().out,
        " ".join(results.warnings),
        " ".join(notice.text for notice in notices(results)),
        prose.summary.headline(report),
        prose.results.biomass(report),
        prose.results.reference_points(report),
        prose.projections.advised_catch(report),
        prose.projections.strategies(report),
        status.caption,
        status.values["Caveats"][0],
        results.assumptions.trials[0].label,
    ]
    assert [text for text in texts if label not in text.replace("\\", "").lower()] == []
    assert "eq-recruitment-penalty" in report.model.equations

    base, slower, stronger, off = (item.run for item in results.scenarios.runs)
    assert base.rests_on == slower.rests_on == results.rests_on
    assert stronger.rests_on == ["DDUST's recruitment penalty"]
    assert not off.has_stock_size
