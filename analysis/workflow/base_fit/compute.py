"""Fits a model, checks the fit, draws the advice and gathers it all into results."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.advice.baseline import UNCENTRED, Baseline, find_baseline
from analysis.advice.economics import economic_results
from analysis.advice.evaluation import evaluate_strategies
from analysis.advice.projections import projections
from analysis.advice.reference_points import yield_curve
from analysis.core import progress
from analysis.core.estimates import Check
from analysis.inference.approximate import approximate_draws
from analysis.inference.diagnostics.checklist import search_failed, size_first, status_of
from analysis.inference.diagnostics.misfit import check_misfit
from analysis.inference.estimate import Estimate
from analysis.models.protocol import Setup
from analysis.results import Curve, FutureRecruitment, Headline, Provenance, Results, Target
from analysis.workflow.base_fit import headline
from analysis.workflow.base_fit.assumptions import try_alternatives
from analysis.workflow.base_fit.fitting import Examined, examine, saved_estimate
from analysis.workflow.base_fit.options import Options
from analysis.workflow.base_fit.orders import compare_orders
from analysis.workflow.base_fit.origin import check_origin
from analysis.workflow.base_fit.published import Fitted, at_published, rebuild_published
from analysis.workflow.base_fit.weighting import weighted

if TYPE_CHECKING:
    from analysis.workflow.base_fit.sampling import Sampled

NOT_A_FIT = "These results are evaluated at the published parameter values. They are not a fit."
APPROXIMATE_DRAWS = 1000
"""The parameter vectors behind the projections of a report whose posterior did not converge."""


@threadpool_limits.wrap(1)  # the matrices are small, and idle threads would spin
@np.errstate(all="ignore")  # an impossible stock gives NaN, which the checklist reports
def compute(setup: Setup, options: Options, provenance: Provenance) -> tuple[Results, Any]:
    """The results, and the posterior draws if there are any."""
    progress.begin(progress.Phase.FITTING)
    if options.at_published:
        model = setup.build()
        estimate = at_published(setup, model)
    else:
        setup = weighted(setup)
        model = setup.build()
        estimate = saved_estimate(setup, model)
    fit = examine(setup, model, estimate, fitted=not options.at_published)

    sampled = None
    if options.mcmc and fit.parameters and math.isfinite(estimate.objective):
        progress.begin(progress.Phase.SAMPLING)
        from analysis.workflow.base_fit.sampling import sample  # the sampler is slow to import

        sampled = sample(fit.outputs, estimate, quick=options.quick, determined=fit.has_stock_size)

    progress.begin(progress.Phase.ADVICE, has_work=True)
    results = _fit_results(fit, estimate, sampled, options, provenance)
    _add_checks(results, check_origin(setup, results))
    if fit.has_stock_size:
        baseline = UNCENTRED
        if not options.at_published:
            baseline = _add_baseline(results, fit, estimate, sampled)
        results.headline = _headline(fit, estimate, sampled, options, baseline)
        _add_projections(results, fit, estimate, sampled, baseline)
        _add_economics(results, fit, estimate)
        results.yield_curve = yield_curve(fit.start.stocks)
        results.orders = compare_orders(setup, model, estimate, fitted=not options.at_published)
    if not options.at_published:
        fitted = Fitted(fit.outputs, estimate, fit.summary, landed_t=np.array(results.catch_t))
        results.published = rebuild_published(fitted, fit.has_stock_size)
    return results, sampled.draws if sampled else None


def _fit_results(
    fit: Examined,
    estimate: Estimate,
    sampled: "Sampled | None",
    options: Options,
    provenance: Provenance,
) -> Results:
    """The estimates and the checks, with no advice, projections or side analyses yet."""
    setup = fit.outputs.setup
    settings = setup.assessment.settings
    assumptions = None
    verdicts: list[Check] = []
    checks = list(fit.checks)
    if not options.at_published:
        assumptions, verdicts = try_alternatives(fit, estimate)
        better = assumptions.better_alone if assumptions else []
        checks += check_misfit(setup, fit.comparison, better)
    if sampled:
        checks += sampled.checks
    if not fit.has_stock_size:
        checks = size_first(checks)
    checks[1:1] = verdicts  # next to stock size, which they can rescue
    warnings = _warnings(checks)
    if options.at_published:
        warnings.append(NOT_A_FIT)
    points = fit.summary.reference_points(fit.has_stock_size)
    depletion, annual = fit.summary.annual()
    parents, recruits = fit.comparison.stock_recruit or ([], [])
    values = zip(setup.parameters, estimate.theta, strict=True)
    return Results(
        title=settings.title,
        model=settings.model,
        data_status=settings.data_status,
        status=status_of(checks),
        stock_size_determined=fit.determined,
        rests_on=fit.rests_on,
        target=Target(
            depletion=settings.advice.target_depletion,
            is_default=settings.advice.has_default_target,
        ),
        search_failed=not options.at_published and search_failed(estimate),
        draft=options.quick,
        at_published=options.at_published,
        headline=headline.undefined_headline(settings.advice),
        warnings=warnings,
        checks=checks,
        assumptions=assumptions,
        objective=estimate.objective,
        likelihood=dict(fit.comparison.components),
        parameters=fit.parameters,
        fixed_parameters={p.name: value for p, value in values if p.shown and not p.estimated},
        quantities=fit.summary.values("quantities"),
        depletion=depletion,
        annual=annual,
        seasonal=fit.summary.group("seasonal"),
        by_step=fit.summary.group("by_step"),
        selectivity=fit.summary.group("selectivity"),
        catch_t=list(setup.assessment.catch.annual_kg / 1000 + fit.comparison.counted_catch_t),
        observations=fit.comparison.observations.to_dict("records"),
        compositions=list(fit.comparison.compositions),
        age_compositions=list(fit.comparison.age_compositions),
        discards=list(fit.comparison.discards),
        retention=fit.summary.group("retention"),
        age_selectivity=fit.summary.group("age_selectivity"),
        stock_recruit=Curve(x=list(parents), y=list(recruits)),
        reference_points={name: value.estimate for name, value in points.items()},
        reference_point_intervals=points,
        yield_curve=None,
        orders=[],
        projections=[],
        posterior=sampled.posterior if sampled else None,
        published=[],
        provenance=provenance,
    )


def _add_checks(results: Results, checks: list[Check]) -> None:
    """Add the checks that need the results themselves, with their warnings and their status."""
    results.checks += checks
    results.warnings = _warnings(checks) + results.warnings
    results.status = status_of(results.checks)


def _add_baseline(
    results: Results, fit: Examined, estimate: Estimate, sampled: "Sampled | None"
) -> Baseline:
    """Centre future recruitment under the headline's estimator, and record how."""
    settings = fit.outputs.setup.assessment.settings
    thetas = estimate.theta[None]
    stocks = fit.start.stocks
    if sampled and sampled.converged:
        thetas = sampled.thetas
        stocks = sampled.start.stocks
    target = settings.advice.target_depletion
    baseline = find_baseline(fit.outputs.model, thetas, target, settings.sampling.seed)
    results.future_recruitment = FutureRecruitment(
        sd=np.median(stocks.recruitment_sd),
        share_of_half_variance=baseline.share,
        uncentred_depletion=baseline.uncentred_depletion,
        target_f_factor=baseline.f_factor,
    )
    return baseline


def _headline(
    fit: Examined,
    estimate: Estimate,
    sampled: "Sampled | None",
    options: Options,
    baseline: Baseline,
) -> Headline:
    """The headline from the posterior if it has converged, and otherwise from the likelihood."""
    advice = baseline.applied_to(fit.outputs.setup.assessment.settings.advice)
    if sampled and sampled.converged:
        return headline.posterior_headline(sampled.values, sampled.start, advice)
    basis = headline.NOT_SAMPLED
    if sampled:
        basis = headline.NOT_CONVERGED
    elif options.at_published:
        basis = headline.NOT_FITTED
    return headline.likelihood_headline(fit, estimate, advice, basis)


def _add_projections(
    results: Results,
    fit: Examined,
    estimate: Estimate,
    sampled: "Sampled | None",
    baseline: Baseline,
) -> None:
    """Project at the estimate and, if there was sampling, over the headline's uncertainty."""
    setup = fit.outputs.setup
    uncertain = None
    if sampled and sampled.converged:
        uncertain = sampled.start
    elif sampled:
        rng = np.random.default_rng([setup.assessment.settings.sampling.seed, APPROXIMATE_DRAWS])
        model = fit.outputs.model
        thetas = approximate_draws(model, setup.parameters, estimate, APPROXIMATE_DRAWS, rng)
        uncertain = fit.outputs.start(thetas)
    landed_t = np.array(results.catch_t, dtype=float)
    results.projections = projections(setup.assessment, landed_t, fit.start, uncertain, baseline)


def _add_economics(results: Results, fit: Examined, estimate: Estimate) -> None:
    """Value the past and any strategies, at the estimate, if there are prices and costs."""
    assessment = fit.outputs.setup.assessment
    if not assessment.settings.economics:
        return
    model = fit.outputs.model
    market = fit.outputs.market(estimate.theta)
    f = np.array(results.annual["fishing_mortality"].estimate, dtype=float)
    results.economics = economic_results(market, model, estimate.theta, assessment.recent_mean(f))
    if assessment.settings.evaluation:
        results.evaluation = evaluate_strategies(market, model, estimate.theta)


def _warnings(checks: list[Check]) -> list[str]:
    """The finding and remedy of each failure, and then of each caution."""
    return [
        f"{check.finding} {check.remedy}"
        for outcome in ("fail", "caution")
        for check in checks
        if check.outcome == outcome
    ]
