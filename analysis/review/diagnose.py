"""Plans the diagnostic fits, has them run, and scores the outcome."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from pydantic import BaseModel
from threadpoolctl import threadpool_limits

from analysis.diagnostics.predictive import one_step_residuals, posterior_predictive
from analysis.diagnostics.residuals import standardised
from analysis.diagnostics.scorecard import Basis, scorecard
from analysis.diagnostics.statistics import ljung_box, mase, mohns_rho, runs_test
from analysis.estimates import Z_95, Value
from analysis.inference.draws import parameter_vectors, read_draws
from analysis.inference.estimate import Estimate
from analysis.inputs.settings import DiagnosticPlan
from analysis.models.parameters import Parameter
from analysis.models.protocol import Model, Setup
from analysis.results import Results
from analysis.review import refits
from analysis.review.pool import Job, Pool
from analysis.review_results import Diagnostics, Peel, ProfilePoint, Run, SeriesTests
from analysis.study import keys
from analysis.study.fitting import saved_estimate
from analysis.study.saved import POSTERIOR_FILE, Saved
from analysis.study.weighting import weighted

QUICK = {"peels": 3, "jitters": 2, "profile_points": 5, "self_tests": 4}
PREDICTIVE_DRAWS = 200


@threadpool_limits.wrap(1)
@np.errstate(all="ignore")
def diagnose(setup: Setup, saved: Saved, pool: Pool) -> Diagnostics | None:
    """None if there is no fit to examine."""
    results, plan = saved.results, setup.assessment.settings.diagnostics
    if results.objective is None or not results.parameters:
        return None
    if results.draft:
        plan = plan.model_copy(
            update={key: min(getattr(plan, key), most) for key, most in QUICK.items()}
        )
    setup = weighted(setup)
    model = setup.build()
    estimate = saved_estimate(setup, model, quietly=True)
    groups = _jobs(setup, estimate, results, plan)
    finished = iter(
        pool.run(
            "diagnostic fits",
            keys.owner(setup.assessment),
            [job for jobs in groups.values() for job in jobs],
        )
    )
    done: dict[str, list[Any]] = {
        name: [next(finished) for _ in jobs] for name, jobs in groups.items()
    }

    peels: list[Peel] = done.pop("peels")
    replicates: list[Run] = done.pop("self tests")
    runs = [peel.run for peel in peels if peel.run and peel.run.converged]
    rho = {
        name: mohns_rho(
            np.array(results.series(name).estimate, float).tolist(),
            [np.array(r.annual[name].estimate, float).tolist() for r in runs],
        )
        for name in ("biomass_t", "depletion", "fishing_mortality")
    }
    found = Diagnostics(
        scorecard=[],
        peels=peels,
        mohns_rho=rho,
        jitter=[
            item.objective and item.objective - estimate.objective for item in done.pop("jitters")
        ],
        self_test=[run.last() if run.converged else None for run in replicates],
        self_test_msy_t=_recovered(replicates, "msy_t"),
        self_test_advised_catch_t=_recovered(replicates, "advised_catch_t"),
        profiles={name.removeprefix("profile "): points for name, points in done.items() if points},
        correlations=_correlations(setup, estimate),
        **_residual_tests(setup, model, estimate, saved, peels),
    )
    values = results.posterior.parameters if results.posterior else results.parameters
    basis = Basis(
        *(
            results.stock_size_determined,
            estimate.objective,
            results.depletion.estimate[-1] or math.nan,
        ),
        mortality=next(
            value
            for p, value in zip(setup.parameters, estimate.theta, strict=True)
            if p.name == "m"
        ),
        priors={
            p.name: (
                ((values[p.name].estimate or 0) - p.prior.mean) / p.prior.sd,
                (values[p.name].se or 0) / p.prior.sd,
            )
            for p in setup.parameters
            if p.estimated and p.prior
        },
        reference_points=results.reference_points,
    )
    return found.model_copy(update={"scorecard": scorecard(found, basis)})


def _recovered(replicates: list[Run], name: str) -> list[Value | None]:
    """A reference point in each replicate of the self-test, or None where it did not converge."""
    return [run.reference_points[name] if run.converged else None for run in replicates]


def _jobs(
    setup: Setup, estimate: Estimate, results: Results, plan: DiagnosticPlan
) -> dict[str, list[Job]]:
    """Without a stock size there is no status to peel or to recover."""
    theta = {
        p.name: float(value) for p, value in zip(setup.parameters, estimate.theta, strict=True)
    }
    unpriced = setup.assessment.settings.model_copy(update={"economics": None})
    setup = replace(setup, assessment=replace(setup.assessment, settings=unpriced))
    parts, seed = keys.advice_parts(setup), setup.assessment.settings.sampling.seed

    def job(
        function: Callable[..., BaseModel], schema: type[BaseModel], place: object, *arguments: Any
    ) -> Job:
        own = keys.fit_parts(setup) if schema in (ProfilePoint, refits.Jittered) else parts
        label = f"{function.__name__} {place}"
        return Job(
            label, own | {"the plan": str(arguments)}, schema, function, (setup, theta, *arguments)
        )

    determined = results.stock_size_determined
    peels = min(plan.peels, len(setup.assessment.years) // 3) * determined
    jobs = {
        "peels": [job(refits.peel, Peel, k, k) for k in range(1, peels + 1)],
        "jitters": [
            job(refits.jitter, refits.Jittered, n, (seed, 1, n)) for n in range(plan.jitters)
        ],
        "self tests": [
            job(refits.replicate, Run, n, (seed, 2, n)) for n in range(plan.self_tests * determined)
        ],
    }
    for p in setup.parameters:
        if p.estimated and (
            p.name in plan.profile if plan.profile is not None else p.role == "size"
        ):
            se = results.parameters[p.name].se if determined or p.role != "size" else None
            values = _profile_values(p, theta[p.name], se, plan.profile_points)
            jobs[f"profile {p.name}"] = [
                job(refits.profile_point, ProfilePoint, (p.name, n), p.name, v)
                for n, v in enumerate(values)
            ]
    return jobs


def _profile_values(
    parameter: Parameter, value: float, se: float | None, count: int
) -> list[float]:
    """The estimate, and points to one and a half intervals either side; or else along the range."""
    lower, upper = parameter.lower, parameter.upper
    if not count or not (se or math.isfinite(upper - lower)):
        return []
    lower, upper = (
        (max(value - 1.5 * Z_95 * se, lower), min(value + 1.5 * Z_95 * se, upper))
        if se
        else (min(0.6 * lower + 0.4 * upper, value), upper)
    )
    points = np.linspace(lower, upper, count)
    points[np.abs(points - value).argmin()] = value
    return points.tolist()


def _correlations(setup: Setup, estimate: Estimate) -> dict[str, list[float]]:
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


def _residual_tests(
    setup: Setup, model: Model, estimate: Estimate, saved: Saved, peels: list[Peel]
) -> dict[str, Any]:
    rows = model.compare(estimate.theta).observations
    rows = rows.assign(
        residual=standardised(rows), ahead=one_step_residuals(setup, model, estimate.theta)
    )
    predictive = None
    if saved.results.posterior:
        thetas = parameter_vectors(
            read_draws(saved.directory / POSTERIOR_FILE), setup.parameters, estimate.theta
        )
        rng = np.random.default_rng(setup.assessment.settings.sampling.seed)
        predictive = posterior_predictive(
            model, thetas[:: -(-len(thetas) // PREDICTIVE_DRAWS)], rng
        )
    series = []
    for name, own in rows.groupby("series", sort=False):
        years = own.groupby("year")
        forecasts = [
            (f.observed, f.predicted, f.naive)
            for peel in peels
            for f in peel.forecasts
            if f.series == name
        ]
        spread, clustering = predictive.chances[name] if predictive else (None, None)
        tests = SeriesTests(
            series=name,
            runs_p=runs_test(years.residual.mean().to_numpy()),
            one_step_p=ljung_box((years.ahead.sum() / years.size() ** 0.5).to_numpy()),
            mase=mase(*np.array(forecasts, dtype=float).reshape(-1, 3).T),
            spread_p=spread,
            autocorrelation_p=clustering,
        )
        series.append(tests)
    return {
        "series": series,
        "one_step": list(rows.ahead),
        "predictive": predictive and predictive.band,
    }
