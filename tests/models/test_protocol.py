"""Every model, and the tiny one of docs/models.md, against the terms of the protocol."""

import json
import re
import sys
from dataclasses import replace
from typing import NamedTuple

import jupytext
import numpy as np
import pandas as pd
import pytest

import analysis
import analysis.models
from analysis.advice.reference_points import f_at_depletion
from analysis.core.markup import Figure, Table
from analysis.fishery.monitoring import Programme
from analysis.inputs.assessment import locate
from analysis.inputs.settings.closed_loop import Truth
from analysis.models import load, model_names
from analysis.models.protocol import REQUIRED_ANNUAL, REQUIRED_QUANTITIES, Model, Setup
from analysis.models.recruitment import deviations_of
from analysis.report import open_report
from analysis.workflow.base_fit.fitting import set_up_again
from analysis.workflow.closed_loop.ledger import known_through, ready_for_more
from analysis.workflow.closed_loop.monitoring import Monitor
from analysis.workflow.pool import Pool
from tests.folders import BRIEF, CASES, CATCH_T, RATES, ROOT, problems, write_assessment
from tests.length_folders import write_length_assessment
from tests.models.test_age_structured import AGED
from tests.models.test_surplus_production import write_every_feature


def write_tiny(folder, **settings):
    """The small made-up assessment, without its biology."""
    path = write_assessment(folder, model="tiny", **settings) / "assessment.yml"
    content = json.loads(path.read_text())
    del content["biology"]
    path.write_text(json.dumps(content))
    return folder


FOLDERS = {
    "age-structured": lambda folder: write_length_assessment(folder, **AGED),
    "delay-difference": lambda _: CASES / "monthly-random",
    "length-structured": write_length_assessment,
    "moult": lambda _: locate("giant-crab"),
    "surplus-production": write_every_feature,
    "tiny": write_tiny,
}
"""For each model, a function that is given an empty folder and returns an assessment's folder."""


@pytest.fixture(scope="module", autouse=True)
def tiny_model(tmp_path_factory):
    """Save the files of docs/models.md where they are found as a subpackage of the models."""
    root = tmp_path_factory.mktemp("models")
    (root / "tiny").mkdir()
    page = (ROOT / "docs" / "models.md").read_text(encoding="utf-8")
    blocks = re.findall(r"`analysis/models/(\S+)`:\n\n```python\n(.*?)```", page, re.DOTALL)
    for name, code in blocks:
        (root / name).write_text(code, encoding="utf-8")
    analysis.models.__path__.append(str(root))
    yield
    analysis.models.__path__.remove(str(root))
    for name in ("analysis.models.tiny", "analysis.models.tiny.model"):
        sys.modules.pop(name, None)


class Case(NamedTuple):
    """A model, with three different parameter vectors at which its stock supplies the catch."""

    setup: Setup
    model: Model
    thetas: np.ndarray

    @property
    def theta(self):
        return self.thetas[0]

    @property
    def size_position(self):
        return [p.role for p in self.setup.parameters].index("size")


@pytest.fixture(scope="module", params=[*model_names(), "tiny"])
def case(request, tmp_path_factory):
    name = request.param
    assert name in FOLDERS, f"Add a folder for the {name} model to FOLDERS"
    setup = load(FOLDERS[name](tmp_path_factory.mktemp("stock")))
    assert setup.assessment.settings.model == name
    rng = np.random.default_rng(1)
    columns = []
    for p in setup.parameters:
        if p.role == "size":
            columns.append(p.lower + (p.upper - p.lower) * np.array([0.7, 0.75, 0.8]))
        elif p.is_deviation:
            columns.append(rng.normal(0, 0.2, 3))
        elif p.estimated:
            columns.append(np.clip(p.value * rng.uniform(0.97, 1.03, 3), p.lower, p.upper))
        else:
            columns.append(np.full(3, p.value))
    return Case(setup, setup.build(), np.column_stack(columns).astype(float))


def test_parameters_have_distinct_names_and_one_size(case):
    parameters = case.setup.parameters
    roles = [p.role for p in parameters]
    assert len({p.name for p in parameters}) == len(parameters)
    assert roles.count("size") == 1
    assert roles.count("mortality") <= 1
    assert all(p.lower <= p.value <= p.upper for p in parameters if p.estimated)


def test_the_gradient_matches_differences(case):
    objective = case.model.objective
    value, gradient = objective(case.theta)
    assert np.isfinite(value)
    assert objective.value(case.theta) == pytest.approx(value, rel=1e-12)
    for i, p in enumerate(case.setup.parameters):
        if p.estimated:
            step = np.zeros(case.theta.size)
            step[i] = 1e-5 * max(abs(case.theta[i]), 1)
            rise = objective.value(case.theta + step) - objective.value(case.theta - step)
            assert gradient[i] == pytest.approx(rise / (2 * step[i]), rel=1e-4, abs=1e-4), p.name


def test_the_trajectory_has_the_required_keys_and_shapes(case):
    assessment = case.setup.assessment
    years = len(assessment.years)
    path = case.model.trajectory(case.theta)
    annual = path.annual
    assert set(REQUIRED_ANNUAL) <= set(annual)
    assert set(REQUIRED_QUANTITIES) <= set(path.quantities)
    assert ("recruits" in annual) == ("recruitment_deviation" in annual)
    shapes = [
        (annual, (years,)),
        (path.quantities, ()),
        (path.seasonal, (assessment.steps_per_year,)),
        (path.by_step, (years * assessment.steps_per_year,)),
    ]
    for group, shape in shapes:
        for name, values in group.items():
            assert np.shape(values) == shape, name
            assert np.isfinite(values).all(), name
    unfished = path.quantities["unfished_biomass_t"]
    assert annual["depletion"] == pytest.approx(annual["biomass_t"] / unfished)


def test_the_comparison_accounts_for_the_objective(case):
    comparison = case.model.compare(case.theta)
    rows = comparison.observations
    assert set(rows) >= {"kind", "series", "year", "time", "observed", "predicted", "sd"}
    assert (rows[["observed", "predicted", "sd"]] > 0).all(axis=None)
    assert comparison.capped_years == []
    total = sum(comparison.components.values())
    assert total == pytest.approx(case.model.objective.value(case.theta))
    if comparison.stock_recruit is not None:
        annual = case.model.trajectory(case.theta).annual
        assert {"recruits", "parent_spawning_ratio"} <= set(annual)


def test_no_fishing_gives_a_depletion_of_one(case):
    unfished = case.model.stocks(case.thetas).equilibrium(np.zeros(3))
    assert unfished.depletion == pytest.approx(np.ones(3))
    assert unfished.catch_t == pytest.approx(np.zeros(3))


def test_equilibrium_is_a_fixed_point_of_advance(case):
    stocks = case.model.stocks(case.thetas)
    f = f_at_depletion(stocks, 0.7)
    steady = stocks.equilibrium(f)
    assert (steady.catch_t > 0).all()
    for _ in range(600):
        year, stocks = stocks.advance(f, np.zeros(3))
    assert year.depletion == pytest.approx(steady.depletion, rel=1e-6)
    assert year.catch_t == pytest.approx(steady.catch_t, rel=1e-6)


def two_years(stocks, f, deviation):
    """The equilibrium, the outcomes of two years, and the spread and mean of the deviations."""
    first, later = stocks.advance(f, deviation)
    second, _ = later.advance(f, deviation)
    bias = np.broadcast_to(stocks.recruitment_bias, f.shape)
    return np.array([*stocks.equilibrium(f), *first, *second, stocks.recruitment_sd, bias])


def test_rows_are_independent_and_advance_changes_nothing_in_place(case):
    f = np.array([0.05, 0.2, 0.1])
    deviation = np.array([0.3, -0.2, 0.0])
    stocks = case.model.stocks(case.thetas)
    together = two_years(stocks, f, deviation)
    assert np.array_equal(two_years(stocks, f, deviation), together)
    for row in ([0], [1], [2]):
        alone = two_years(case.model.stocks(case.thetas[row]), f[row], deviation[row])
        assert alone == pytest.approx(together[:, row], rel=1e-9)


@pytest.mark.parametrize("size", [np.nan, -800.0, -30.0, 800.0])
@np.errstate(all="ignore")
def test_an_impossible_stock_gives_nan_or_a_worse_fit_and_never_raises(case, size):
    theta = case.theta.copy()
    theta[case.size_position] = size
    value, _ = case.model.objective(theta)
    if np.isnan(size):
        assert np.isnan(value)
    elif size < 0:
        assert np.isnan(value) or value > case.model.objective.value(case.theta)
    case.model.trajectory(theta)
    case.model.compare(theta)
    two_years(case.model.stocks(theta[None]), np.array([0.1]), np.zeros(1))


def test_simulate_keeps_the_dates_and_draws_about_the_predictions(case):
    before = case.model.compare(case.theta).observations
    drawn = case.model.simulate(case.theta, np.random.default_rng(1))
    after = case.setup.specification.build(drawn).compare(case.theta).observations
    dates = ["kind", "series", "year", "time"]
    pd.testing.assert_frame_equal(after[dates], before[dates])
    assert np.array_equal(drawn.catch.amounts, case.setup.assessment.catch.amounts)
    errors = np.log(after.observed / before.predicted) / before.sd
    assert 0.5 < np.sqrt((errors**2).mean()) < 1.5


def test_the_description_labels_only_what_the_trajectory_has(case):
    description = case.setup.describe()
    path = case.model.trajectory(case.theta)
    assert description.name and description.outline and description.equations
    assert description.assumptions
    assert set(description.quantities) <= set(path.quantities)
    assert set(description.seasonal) <= set(path.seasonal)


def test_takings_add_up_to_the_catch_if_the_specification_offers_them(case):
    stocks = case.model.stocks(case.thetas)
    f = np.full(3, 0.1)
    if not case.setup.specification.has_takings:
        with pytest.raises(NotImplementedError):
            stocks.takings(f, None, ())
        return
    steady = stocks.takings(f, None, ()).catch_t.sum(axis=(1, 2, 3))
    assert steady == pytest.approx(stocks.equilibrium(f).catch_t)
    coming = stocks.takings(f, np.zeros(3), ()).catch_t.sum(axis=(1, 2, 3))
    assert coming == pytest.approx(stocks.advance(f, np.zeros(3))[0].catch_t)
    assert len(case.model.takings(case.theta, ()).catch_t) == len(case.setup.assessment.years)


# The tiny model has none of the optional parts, so it shows that nothing else needs them.


def test_the_tiny_model_fits_as_a_search_over_a_grid_does(tmp_path):
    unfished_t = np.linspace(1200, 4000, 28001)
    depletion = [np.ones(unfished_t.size)]
    for catch_t in CATCH_T[:-1]:
        now = depletion[-1]
        depletion.append(now + 0.3 * now * (1 - now) - catch_t / unfished_t)
    with np.errstate(invalid="ignore"):
        best = np.nanargmin(np.log(np.transpose(depletion) / RATES).var(axis=1))

    results = analysis.fit(write_tiny(tmp_path))
    assert results.status == "ok"
    assert results.depletion.estimate[-1] == pytest.approx(depletion[-1][best], rel=1e-3)
    assert results.reference_points["msy_t"] == pytest.approx(0.3 * unfished_t[best] / 4, rel=1e-3)


def test_economics_is_refused_for_a_model_without_takings(tmp_path):
    folder = write_tiny(tmp_path)
    page = (ROOT / "docs" / "economics.md").read_text(encoding="utf-8")
    example = re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1]
    settings = json.loads((folder / "assessment.yml").read_text())
    lines = [f"{key}: {json.dumps(value)}" for key, value in settings.items()]
    (folder / "assessment.yml").write_text("\n".join([*lines, example]), encoding="utf-8")
    (problem,) = problems(folder)
    assert "the tiny model does not give the catch by fleet that economics needs" in problem


def words_of(block):
    if isinstance(block, Figure):
        return f"{block.caption} {block.alt}"
    if isinstance(block, Table):
        return f"{block.caption} {block.cells.to_csv()}"
    return block


def test_every_chapter_runs_for_the_tiny_model(tmp_path, monkeypatch):
    scenarios = {"large": {"settings": {"multipliers": [{"table": "catch", "by": 1.2}]}}}
    folder = write_tiny(tmp_path, scenarios=scenarios, **BRIEF)
    report = open_report(folder, quick=True, pool=Pool(workers=1))
    assert report.results.diagnostics.peels[0].forecasts
    assert report.results.scenarios.runs[-1].run.converged

    shown = []
    monkeypatch.setattr("analysis.report.open_report", lambda *_, **__: report)
    monkeypatch.setattr("analysis.report.show.show", lambda *blocks: shown.extend(blocks))
    for path in sorted((ROOT / "book").glob("*.py")):
        names = {}
        for cell in jupytext.read(path, fmt="py:percent").cells:
            if cell.cell_type == "code":
                exec(compile(cell.source, str(path), "exec"), names)

    blocks = [block for block in shown if block is not None]
    text = "\n".join(words_of(block) for block in blocks)
    labels = {block.label for block in blocks if not isinstance(block, str)}
    assert {"fig-depletion", "fig-biomass", "tab-annual"} <= labels
    assert set(re.findall(r"\{numref\}`([\w-]+)`", text)) <= labels
    assert re.findall(r".{0,60}(?:recruit|spawn|steepness|natural mortality)", text.lower()) == []


class NoLuck:
    """In place of a replicate's random numbers: every draw is its own expectation."""

    def stream(self, year, source):
        return self

    def normal(self, size):
        return np.zeros(size)

    def multinomial(self, count, shares):
        return count * shares


def assert_future_data_are_as_predicted(setup, theta):
    """Simulate two years of every source without error, and run the model on through them."""
    real = ready_for_more(setup.assessment)
    model = setup.build()
    end = real.years[-1]
    tables = {"index": real.index, "biomass": real.biomass, "sizes": real.compositions}
    tables |= {"ages": real.ages, "discards": real.discards}
    sources = []
    for kind, table in tables.items():
        for name, years in [] if table is None else table.groupby("name").year:
            sources.append(
                Programme(kind, name, max(end, years.max()), 1, years[years <= end].max())
            )
    monitor = Monitor(setup, model, theta, sources, Truth(), distorted=())
    stocks = model.stocks(theta[None])
    data = []
    depletion = []
    for year, f in ((end + 1, 0.3), (end + 2, 0.1)):
        data.append(monitor.collect(stocks, f, 0.0, year, NoLuck()))
        outcome, stocks = stocks.advance(np.array([f]), np.zeros(1))
        depletion.append(outcome.depletion[0])

    longer = known_through(real, data, end + 2)
    if deviations_of(real.settings).deviations != "none":
        last = real.settings.recruitment.last_year or end
        steady = real.settings.recruitment.model_copy(update={"last_year": last})
        longer = replace(
            longer, settings=longer.settings.model_copy(update={"recruitment": steady})
        )
    longer = set_up_again(setup, longer)
    values = dict(zip([p.name for p in setup.parameters], theta, strict=True))
    same = np.array([values.get(p.name, 0.0) for p in longer.parameters])
    later = longer.build()
    assert later.trajectory(same).annual["depletion"][-2:] == pytest.approx(depletion, rel=1e-4)

    # The new rows move each catchability, so the old rows say by how much.
    before = model.compare(theta).observations
    after = later.compare(same)
    for (kind, name), rows in after.observations.groupby(["kind", "series"]):
        own = before[(before.kind == kind) & (before.series == name)]
        new = rows[rows.year > max(end, own.year.max())]
        moved = rows.predicted.iloc[len(own) - 1] / own.predicted.iloc[-1]
        assert len(new) > 0
        assert list(new.predicted / moved) == pytest.approx(list(new.observed), rel=1e-4)
    new_samples = [sample for sample in after.compositions if sample.year > end]
    assert bool(new_samples) == (real.compositions is not None)
    for sample in new_samples:
        assert sample.observed == pytest.approx(sample.predicted, abs=5e-4)
    new_ages = [sample for sample in after.age_compositions if sample.year > end]
    assert bool(new_ages) == (real.ages is not None)
    for sample in new_ages:
        assert sample.observed == pytest.approx(sample.predicted, abs=5e-4)
    new_discards = [row for row in after.discards if row.year > end]
    assert bool(new_discards) == (real.discards is not None)
    for row in new_discards:
        assert row.observed == pytest.approx(row.predicted, rel=1e-4)


def test_a_closed_loop_simulates_the_data_that_the_model_would_predict(case):
    assert_future_data_are_as_predicted(case.setup, case.theta)


def test_a_closed_loop_carries_on_a_fleet_that_effort_drives():
    # Its effort is reported by year, so the fleet must keep to the even season that this implies.
    changes = {"growth_samples": None, "advice": {"fishing_by_month": None}}
    setup = load("blue-swimmer-crab-moreton", overrides=changes)
    values = [p.value if p.published is None else p.published for p in setup.parameters]
    size = [p.role for p in setup.parameters].index("size")
    values[size] += 1
    assert_future_data_are_as_predicted(setup, np.array(values, dtype=float))
