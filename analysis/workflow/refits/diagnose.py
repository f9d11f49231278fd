"""Plans the diagnostic fits, has them run, and scores the outcome."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import BaseModel
from threadpoolctl import threadpool_limits

from analysis.core.estimates import Z_95, Value
from analysis.inference.diagnostics.predictive import (
    Predictive,
    one_step_residuals,
    posterior_predictive,
)
from analysis.inference.diagnostics.residuals import standardised
from analysis.inference.diagnostics.scorecard import Basis, scorecard
from analysis.inference.diagnostics.statistics import ljung_box, mase, mohns_rho, runs_test
from analysis.inference.draws import parameter_vectors, read_draws
from analysis.inference.estimate import Estimate
from analysis.inputs.settings import DiagnosticPlan
from analysis.models.own_units import stated_priors, value_of
from analysis.models.parameters import Parameter
from analysis.models.protocol import Model, Setup
from analysis.results import Results
from analysis.results.refits import Diagnostics, Peel, ProfilePoint, Run, SeriesTests
from analysis.workflow import keys
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.options import POSTERIOR_FILE
from analysis.workflow.base_fit.saved import Saved
from analysis.workflow.base_fit.weighting import weighted
from analysis.workflow.pool import Job, Pool
from analysis.workflow.refits import tasks

QUICK = {"peels": 3, "jitters": 2, "profile_points": 5, "self_tests": 4}
PREDICTIVE_DRAWS = 200


@threadpool_limits.wrap(1)
@np.errstate(all="ignore")
def diagnose(setup: Setup, saved: Saved, pool: Pool) -> Diagnostics | None:
    """Run and score every diagnostic. Returns None if there is no fit to examine."""
    results = saved.results
    plan = setup.assessment.settings.diagnostics
    if results.objective is None or not results.parameters:
        return None
    if results.draft:
        plan = plan.model_copy(
            update={key: min(getattr(plan, key), most) for key, most in QUICK.items()}
        )
    setup = weighted(setup)
    model = setup.build()
    estimate = saved_estimate(setup, model, quietly=True)
    done = _run_groups(setup, _jobs(setup, estimate, results, plan), pool)

    peels: list[Peel] = done.pop("peels")
    replicates: list[Run] = done.pop("self tests")
    jittered: list[tasks.Jittered] = done.pop("jitters")
    residuals = _residuals(setup, model, estimate)
    predictive = _predictive(setup, model, estimate, saved)
    found = Diagnostics(
        scorecard=[],
        peels=peels,
        mohns_rho=_retrospective_bias(results, peels),
        jitter=[item.gap_from(estimate.objective) for item in jittered],
        self_test=[run.last() if run.converged else None for run in replicates],
        self_test_msy_t=_recovered(replicates, "msy_t"),
        self_test_advised_catch_t=_recovered(replicates, "advised_catch_t"),
        profiles={name.removeprefix("profile "): points for name, points in done.items() if points},
        correlations=_correlations(setup, estimate),
        series=_series_tests(residuals, predictive, peels),
        one_step=list(residuals.ahead),
        predictive=predictive.band if predictive else None,
    )
    basis = _basis(setup, estimate, results)
    return found.model_copy(update={"scorecard": scorecard(found, basis)})


def _run_groups(setup: Setup, groups: dict[str, list[Job]], pool: Pool) -> dict[str, list[Any]]:
    """Run all the jobs together, and sort their outcomes back into their groups."""
    every_job = [job for jobs in groups.values() for job in jobs]
    finished = iter(pool.run("diagnostic fits", keys.owner(setup.assessment), every_job))
    return {name: [next(finished) for _ in jobs] for name, jobs in groups.items()}


def _retrospective_bias(results: Results, peels: list[Peel]) -> dict[str, float | None]:
    """Return Mohn's rho of biomass, depletion and F, over the peels that converged."""
    runs = [peel.run for peel in peels if peel.run and peel.run.converged]
    rho = {}
    for name in ("biomass_t", "depletion", "fishing_mortality"):
        full = np.array(results.series(name).estimate, float).tolist()
        peeled = [np.array(run.annual[name].estimate, float).tolist() for run in runs]
        rho[name] = mohns_rho(full, peeled)
    return rho


def _basis(setup: Setup, estimate: Estimate, results: Results) -> Basis:
    """Gather what the scorecard needs to know of the fit itself."""
    estimates = results.by_posterior or results.by_likelihood
    priors = {}
    for name, prior in stated_priors(setup.parameters).items():
        value = value_of(name, estimates)
        priors[name] = prior.compared(value.estimate, value.se)
    mortality = None
    for p, value in zip(setup.parameters, estimate.theta, strict=True):
        if p.role == "mortality":
            mortality = value
    return Basis(
        determined=results.has_stock_size,
        objective=estimate.objective,
        depletion=results.depletion.estimate[-1] or math.nan,
        mortality=mortality,
        priors=priors,
        reference_points=results.reference_points,
    )


def _recovered(replicates: list[Run], name: str) -> list[Value | None]:
    """A reference point in each replicate of the self-test, or None where it did not converge."""
    return [run.reference_points[name] if run.converged else None for run in replicates]


def _jobs(
    setup: Setup, estimate: Estimate, results: Results, plan: DiagnosticPlan
) -> dict[str, list[Job]]:
    """Plan the diagnostic fits, in named groups.

    Without a stock size there is no status to peel or to recover.
    """
    theta = {
        p.name: float(value) for p, value in zip(setup.parameters, estimate.theta, strict=True)
    }
    unpriced = setup.assessment.settings.model_copy(update={"economics": None})
    setup = replace(setup, assessment=replace(setup.assessment, settings=unpriced))
    parts = keys.advice_parts(setup)
    seed = setup.assessment.settings.sampling.seed

    def job(
        function: Callable[..., BaseModel], schema: type[BaseModel], place: object, *arguments: Any
    ) -> Job:
        own = keys.fit_parts(setup) if schema in (ProfilePoint, tasks.Jittered) else parts
        return Job(
            label=f"{function.__name__} {place}",
            parts=own | {"the plan": str(arguments)},
            schema=schema,
            function=function,
            arguments=(setup, theta, *arguments),
        )

    determined = results.has_stock_size
    peels = min(plan.peels, len(setup.assessment.years) // 3) if determined else 0
    self_tests = plan.self_tests if determined else 0
    jobs = {
        "peels": [job(tasks.peel, Peel, k, k) for k in range(1, peels + 1)],
        "jitters": [
            job(tasks.jitter, tasks.Jittered, n, (seed, 1, n)) for n in range(plan.jitters)
        ],
        "self tests": [job(tasks.replicate, Run, n, (seed, 2, n)) for n in range(self_tests)],
    }
    for p in setup.parameters:
        if _is_profiled(p, plan):
            se = results.parameters[p.name].se if determined or p.role != "size" else None
            values = _profile_values(p, theta[p.name], se, plan.profile_points)
            jobs[f"profile {p.name}"] = [
                job(tasks.profile_point, ProfilePoint, (p.name, n), p.name, v)
                for n, v in enumerate(values)
            ]
    return jobs


def _is_profiled(parameter: Parameter, plan: DiagnosticPlan) -> bool:
    """Say whether the plan profiles this parameter. By default it profiles only stock size."""
    if not parameter.estimated:
        return False
    if plan.profile is None:
        return parameter.role == "size"
    return parameter.name in plan.profile


def _profile_values(
    parameter: Parameter, value: float, se: float | None, count: int
) -> list[float]:
    """Choose the values at which to profile a parameter, of which one is the estimate.

    They reach one and a half intervals either side. With no standard error they cover the upper
    part of the range.
    """
    lower, upper = parameter.lower, parameter.upper
    if not count or not (se or math.isfinite(upper - lower)):
        return []
    if se:
        reach = 1.5 * Z_95 * se
        lower = max(value - reach, lower)
        upper = min(value + reach, upper)
    else:
        lower = min(0.6 * lower + 0.4 * upper, value)
    points = np.linspace(lower, upper, count)
    points[np.abs(points - value).argmin()] = value
    return points.tolist()


def _correlations(setup: Setup, estimate: Estimate) -> dict[str, list[float]]:
    """Return the rows of the correlation matrix of the parameters, deviations apart."""
    if estimate.axes is None:
        return {}
    chosen = {
        p.name: i
        for i, p in enumerate(setup.parameters)
        if not p.is_deviation and estimate.axes[:, i].any()
    }
    axes = estimate.axes[:, list(chosen.values())]
    axes = axes / np.linalg.norm(axes, axis=0)
    return dict(zip(chosen, (axes.T @ axes).tolist(), strict=True))


def _residuals(setup: Setup, model: Model, estimate: Estimate) -> pd.DataFrame:
    """Return the observations with their ordinary `residual`, and their residual a step `ahead`."""
    rows = model.compare(estimate.theta).observations
    return rows.assign(
        residual=standardised(rows), ahead=one_step_residuals(setup, model, estimate.theta)
    )


def _predictive(setup: Setup, model: Model, estimate: Estimate, saved: Saved) -> Predictive | None:
    """Replicate the observations over evenly spaced posterior draws, if there are any."""
    if not saved.results.posterior or not saved.results.observations:
        return None
    draws = read_draws(saved.directory / POSTERIOR_FILE)
    thetas = parameter_vectors(draws, setup.parameters, estimate.theta)
    stride = math.ceil(len(thetas) / PREDICTIVE_DRAWS)
    rng = np.random.default_rng(setup.assessment.settings.sampling.seed)
    return posterior_predictive(model, thetas[::stride], rng)


def _series_tests(
    rows: pd.DataFrame, predictive: Predictive | None, peels: list[Peel]
) -> list[SeriesTests]:
    """Test the residuals and the forecasts of each series."""
    series = []
    for name, own in rows.groupby("series", sort=False):
        years = own.groupby("year")
        forecasts = [
            (f.observed, f.predicted, f.naive)
            for peel in peels
            for f in peel.forecasts
            if f.series == name
        ]
        observed, predicted, naive = np.array(forecasts, dtype=float).reshape(-1, 3).T
        spread, clustering = predictive.chances[name] if predictive else (None, None)
        tests = SeriesTests(
            series=name,
            runs_p=runs_test(years.residual.mean().to_numpy()),
            one_step_p=ljung_box((years.ahead.sum() / years.size() ** 0.5).to_numpy()),
            mase=mase(observed, predicted, naive),
            spread_p=spread,
            autocorrelation_p=clustering,
        )
        series.append(tests)
    return series
