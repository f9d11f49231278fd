"""The jobs that fit a model again. Each is a pure function, which any worker can run."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel

from analysis.advice.economics import by_legal_size
from analysis.advice.reference_points import yield_curve
from analysis.core.arrays import Array
from analysis.core.estimates import Maybe
from analysis.core.progress import muted
from analysis.inference.diagnostics.residuals import standardised
from analysis.inference.diagnostics.statistics import runs_test
from analysis.inference.estimate import Estimate
from analysis.inference.maximum import evaluate_at, fit_from, refit
from analysis.inputs.assessment import Assessment
from analysis.models.observations import has_observations
from analysis.models.protocol import Comparison, Model, Setup
from analysis.models.recruitment import deviations_of
from analysis.models.sized.settings import SizedSettings
from analysis.results.refits import Forecast, Peel, ProfilePoint, Run, ScenarioRun
from analysis.results.scenario_parts import ScenarioDetail, YearlyFit
from analysis.workflow.base_fit.fitting import Examined, examine, saved_estimate, set_up_again
from analysis.workflow.base_fit.outputs import Outputs
from analysis.workflow.base_fit.weighting import weighted

FOLLOWED = ("biomass_t", "fishing_mortality", "recruitment_deviation", "f_over_f_mey")
PLOTTED = ("b_over_b_msy", "f_over_f_msy", "process_error")
"""The further annual series that a scenario keeps, for its plots."""
OTHER_DATA = ("Size compositions", "Age compositions", "Discards", "Initial catch")
"""The terms of an objective that are data, beside the indices."""
JITTER = 0.1
"""The standard deviation of a jittered start, as a share of the parameter's range."""
Theta = dict[str, float]


class Jittered(BaseModel):
    """The objective that a fit from a random start reached."""

    objective: Maybe

    def gap_from(self, objective: float) -> float | None:
        """Return this fit's objective less another's, or None if this fit failed."""
        if not self.objective:
            return self.objective
        return self.objective - objective


def assess(setup: Setup) -> ScenarioRun:
    """Fit a setup from its own starts. Whatever goes wrong is reported, and stops no other fit."""
    try:
        setup = weighted(setup)
        model = setup.build()
        with muted():  # the job has been announced, so its fit need not be
            estimate = saved_estimate(setup, model)
        found = examine(setup, model, estimate)
        run = _in_brief(setup, estimate, found)
        detail = _detail(setup, found)
        if setup.assessment.settings.economics and run.has_stock_size:
            annual_f = np.array(run.annual["fishing_mortality"].estimate, float)
            f = setup.assessment.recent_mean(annual_f)
            market = Outputs(setup, model).market(estimate.theta)
            run.legal_sizes = by_legal_size(market, model, estimate.theta, f)
    except (ArithmeticError, ValueError, LookupError) as error:
        return ScenarioRun(name="", description="", run=None, error=f"The fit failed ({error}).")
    return ScenarioRun(name="", description="", run=run, detail=detail)


def _detail(setup: Setup, found: Examined) -> ScenarioDetail:
    """Keep what the plots of a scenario need."""
    fits = []
    for (_, name), rows in found.comparison.observations.groupby(["kind", "series"], sort=False):
        means = rows.groupby("year")[["observed", "predicted"]].agg(_geometric_mean)
        fits.append(
            YearlyFit(
                series=str(name),
                year=list(means.index),
                observed=list(means.observed),
                predicted=list(means.predicted),
            )
        )
    _, annual = found.summary.annual()
    curve = yield_curve(found.start.stocks) if found.has_stock_size else None
    landed_t = setup.assessment.catch.annual_kg / 1000 + found.comparison.counted_catch_t
    return ScenarioDetail(
        fits=fits,
        annual={name: series for name, series in annual.items() if name in PLOTTED},
        yield_depletion=curve.depletion if curve else [],
        yield_t=curve.yield_t if curve else [],
        catch_t=landed_t[-1],
    )


def peel(setup: Setup, theta: Theta, removed: int) -> Peel:
    """Refit without the last years, and forecast the first of them from its catch alone."""
    last = setup.assessment.years[-1] - removed
    shorter = _with_data(setup, setup.assessment.until(last))
    if shorter is None:
        return Peel(removed=removed, run=None)
    model = shorter.build()
    run = _summarise(
        shorter, model, refit(model.objective, shorter.parameters, _vector(shorter, theta))
    )

    longer = _with_data(setup, _steady_after(setup.assessment.until(last + 1), last))
    if longer is None or not run.converged or _starts_block(setup, last + 1):
        return Peel(removed=removed, run=run)
    known = model.compare(_vector(shorter, run.theta)).observations
    later = longer.build().compare(_vector(longer, run.theta)).observations
    return Peel(removed=removed, run=run, forecasts=_forecasts(known, later, last + 1))


def _starts_block(setup: Setup, year: int) -> bool:
    """Whether a curve or a catchability changes in this year, which no earlier fit could know."""
    settings = setup.assessment.settings
    if not isinstance(settings, SizedSettings):
        return False
    return year in settings.block_years or any(year in s.blocks for s in settings.series.values())


def _steady_after(assessment: Assessment[Any], year: int) -> Assessment[Any]:
    """The assessment with no recruitment deviations after this year."""
    settings = assessment.settings
    recruitment = deviations_of(settings)
    if recruitment.deviations == "none":
        return assessment
    steady = recruitment.model_copy(update={"last_year": min(recruitment.last_year or year, year)})
    return replace(assessment, settings=settings.model_copy(update={"recruitment": steady}))


def profile_point(setup: Setup, theta: Theta, name: str, value: float) -> ProfilePoint:
    """Refit with one parameter held at a value, and split the objective by source."""
    model = setup.build()
    start = _vector(setup, theta | {name: value})
    held = [replace(p, estimated=False) if p.name == name else p for p in setup.parameters]
    found = refit(model.objective, held, start)
    objective = evaluate_at(model.objective, setup.parameters, found.theta).objective
    return ProfilePoint(
        value=value,
        objective=objective,
        components=components(model.compare(found.theta), objective),
    )


def components(comparison: Comparison, objective: float) -> dict[str, Any]:
    """Split the objective by source of data."""
    rows = comparison.observations
    by_observation = 0.5 * standardised(rows) ** 2 + np.log(rows.sd * math.sqrt(math.tau))
    terms = by_observation.groupby(rows.series).sum()
    parts = {f"Index: {series}": term for series, term in terms.items()}
    parts |= {k: v for k, v in comparison.components.items() if k in OTHER_DATA}
    rest = "Priors and penalties"
    if comparison.stock_recruit is not None:
        rest = "Recruitment, priors and penalties"
    return parts | {rest: objective - sum(parts.values())}


def jitter(setup: Setup, theta: Theta, seed: tuple[int, ...]) -> Jittered:
    """Fit from a random start round the estimate, with no recruitment deviations."""
    start = _vector(setup, theta)
    rng = np.random.default_rng(seed)
    for i, p in enumerate(setup.parameters):
        width = p.upper - p.lower
        draw = rng.normal()
        if p.estimated and p.is_deviation:
            start[i] = 0.0
        elif p.estimated and math.isfinite(width):
            step = JITTER * draw * min(width, 10 * max(abs(start[i]), 1))
            start[i] = np.clip(start[i] + step, p.lower + 0.002 * width, p.upper - 0.002 * width)
    return Jittered(objective=fit_from(setup.build().objective, setup.parameters, start).objective)


def replicate(setup: Setup, theta: Theta, seed: tuple[int, ...]) -> Run:
    """Fit to observations that are drawn from the estimate."""
    truth = _vector(setup, theta)
    drawn = replace(setup, assessment=setup.build().simulate(truth, np.random.default_rng(seed)))
    model = drawn.build()
    return _summarise(drawn, model, refit(model.objective, drawn.parameters, truth))


def _with_data(setup: Setup, assessment: Assessment[Any]) -> Setup | None:
    """Set the same model up on other data. Returns None if they are too few for it."""
    if (
        len(assessment.years) < 3
        or not has_observations(assessment)
        or not assessment.catch.amounts.any()
    ):
        return None
    return set_up_again(setup, assessment)


def _vector(setup: Setup, theta: Theta) -> Array:
    """Put named values in the setup's order, with its own start for any that are missing."""
    return np.array([theta.get(p.name, p.value) for p in setup.parameters], dtype=float)


def _summarise(setup: Setup, model: Model, estimate: Estimate) -> Run:
    """Check a fit, and keep the few results that fits are compared by."""
    return _in_brief(setup, estimate, examine(setup, model, estimate))


def _in_brief(setup: Setup, estimate: Estimate, found: Examined) -> Run:
    """Keep the few results that fits are compared by."""
    depletion, annual = found.summary.annual()
    rows = found.comparison.observations
    yearly = standardised(rows).groupby([rows.kind, rows.series, rows.year]).mean()
    tests = [runs_test(own.to_numpy()) for _, own in yearly.groupby(level=[0, 1])]
    shown = {p.name for p in setup.parameters if not p.is_deviation}
    return Run(
        failures=[check for check in found.checks if check.outcome == "fail"],
        stock_size_determined=found.determined,
        rests_on=found.rests_on,
        objective=estimate.objective,
        theta={
            p.name: v for p, v in zip(setup.parameters, np.nan_to_num(estimate.theta), strict=True)
        },
        parameters={name: value for name, value in found.parameters.items() if name in shown},
        annual={"depletion": depletion} | {k: v for k, v in annual.items() if k in FOLLOWED},
        likelihood=components(found.comparison, estimate.objective),
        reference_points=found.summary.reference_points(found.has_stock_size),
        log_rmse=math.sqrt((np.log(rows.observed / rows.predicted) ** 2).mean()),
        runs_p=min((p for p in tests if p is not None), default=None),
    )


def _forecasts(known: pd.DataFrame, later: pd.DataFrame, year: int) -> list[Forecast]:
    """Compare each series in `year` with its forecast, and with its last known year.

    `later` has a catchability that has seen the new year, so that of `known` is put back.
    """
    forecasts = []
    for (kind, name), before in known.groupby(["kind", "series"]):
        rows = later[(later.kind == kind) & (later.series == name)]
        new = rows[rows.year == year]
        if new.empty:
            continue
        latest = before.time.argmax()  # which is in the same block of catchability
        scale = before.predicted.iloc[latest] / rows.predicted[rows.year < year].iloc[latest]
        previous = before.observed[before.year == before.year.max()]
        forecasts.append(
            Forecast(
                series=name,
                year=year,
                observed=_geometric_mean(new.observed),
                predicted=_geometric_mean(scale * new.predicted),
                naive=_geometric_mean(previous),
            )
        )
    return forecasts


def _geometric_mean(values: pd.Series) -> float:
    return float(np.exp(np.log(values).mean()))
