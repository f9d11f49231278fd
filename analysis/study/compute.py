"""Fits a model, checks the fit, draws the advice and gathers it all into results."""

import math
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.advice.economics import economic_results
from analysis.advice.evaluation import evaluate_strategies
from analysis.advice.projections import projections
from analysis.advice.reference_points import yield_curve
from analysis.diagnostics.checklist import (
    size_first,
)
from analysis.diagnostics.sampling import check_agreement
from analysis.estimates import Check
from analysis.models.protocol import Setup
from analysis.results import Curve, Provenance, Results
from analysis.study.fitting import examine, saved_estimate
from analysis.study.orders import compare_orders
from analysis.study.published import Fitted, at_published, rebuild_published
from analysis.study.saved import Options
from analysis.study.weighting import weighted

NOT_A_FIT = "These results are evaluated at the published parameter values. They are not a fit."


@threadpool_limits.wrap(1)  # the matrices are small, and idle threads would spin
@np.errstate(all="ignore")  # an impossible stock gives NaN, which the checklist reports
def compute(setup: Setup, options: Options, provenance: Provenance) -> tuple[Results, Any]:
    """The results, and the posterior draws if there are any."""
    setup = setup if options.at_published else weighted(setup)
    assessment, settings = setup.assessment, setup.assessment.settings
    model = setup.build()
    estimate = at_published(setup, model) if options.at_published else saved_estimate(setup, model)
    outputs, summary, parameters, comparison, checks, determined, start = examine(
        setup, model, estimate, fitted=not options.at_published
    )
    points, (depletion, annual) = summary.reference_points(determined), summary.annual()

    sampled = None
    if options.mcmc and parameters and math.isfinite(estimate.objective):
        from analysis.study.sampling import sample  # the sampler is slow to import

        sampled = sample(outputs, estimate, quick=options.quick, determined=determined)
        checks += sampled.checks
        if determined:
            checks.append(check_agreement(depletion.at(-1), sampled.posterior.depletion.at(-1)))
    if not determined:
        checks = size_first(checks)

    landed_t = assessment.catch.annual_kg / 1000 + comparison.counted_catch_t
    projected, orders, published = [], [], []
    if determined:
        projected = projections(assessment, landed_t, start, sampled and sampled.start)
        orders = compare_orders(setup, model, estimate, fitted=not options.at_published)
    economics = evaluation = None
    if determined and settings.economics:
        market = outputs.market(estimate.theta)
        recent_f = assessment.recent_mean(np.array(annual["fishing_mortality"].estimate, float))
        economics = economic_results(market, model, estimate.theta, recent_f)
        if settings.evaluation:
            evaluation = evaluate_strategies(market, model, estimate.theta)
    if not options.at_published:
        published = rebuild_published(Fitted(outputs, estimate, summary, landed_t), determined)

    values = zip(setup.parameters, estimate.theta, strict=True)
    results = Results(
        title=settings.title,
        model=settings.model,
        data_status=settings.data_status,
        status="unreliable" if any(c.outcome == "fail" for c in checks) else "ok",
        stock_size_determined=determined,
        draft=options.quick,
        at_published=options.at_published,
        warnings=[*_warnings(checks), *[NOT_A_FIT] * options.at_published],
        checks=checks,
        objective=estimate.objective,
        likelihood=dict(comparison.components),
        parameters=parameters,
        fixed_parameters={p.name: value for p, value in values if p.shown and not p.estimated},
        quantities=summary.values("quantities"),
        depletion=depletion,
        annual=annual,
        seasonal=summary.group("seasonal"),
        by_step=summary.group("by_step"),
        selectivity=summary.group("selectivity"),
        catch_t=list(landed_t),
        observations=comparison.observations.to_dict("records"),
        compositions=list(comparison.compositions),
        stock_recruit=Curve(
            x=list(comparison.stock_recruit[0]), y=list(comparison.stock_recruit[1])
        ),
        reference_points={name: value.estimate for name, value in points.items()},
        reference_point_intervals=points,
        yield_curve=yield_curve(start.stocks) if determined else None,
        orders=orders,
        projections=projected,
        economics=economics,
        evaluation=evaluation,
        posterior=sampled and sampled.posterior,
        published=published,
        provenance=provenance,
    )
    return results, sampled and sampled.draws


def _warnings(checks: list[Check]) -> list[str]:
    """Failures, then cautions."""
    return [
        f"{check.finding} {check.remedy}"
        for outcome in ("fail", "caution")
        for check in checks
        if check.outcome == outcome
    ]
