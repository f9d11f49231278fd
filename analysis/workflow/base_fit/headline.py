"""The one status and one catch that a report leads with, and their probabilities."""

import math
from collections.abc import Mapping

import numpy as np
from scipy.special import ndtr, ndtri

from analysis.advice.projections import Start
from analysis.advice.reference_points import f_at_depletion, next_catch
from analysis.core.arrays import Array
from analysis.core.estimates import Value
from analysis.inference.estimate import Estimate
from analysis.inputs.settings import Advice
from analysis.results import Headline, HeadlineValue
from analysis.workflow.base_fit.fitting import Examined
from analysis.workflow.base_fit.outputs import Outputs
from analysis.workflow.base_fit.rule_catch import RuleCatch

_QUANTILES = {"lower": 0.025, "lower_50": 0.25, "estimate": 0.5, "upper_50": 0.75, "upper": 0.975}

BY_POSTERIOR = "These figures are from the posterior, which has converged."
NOT_SAMPLED = (
    "These figures are by maximum likelihood, whose intervals tend to be too narrow. A report "
    "leads with the posterior, so its headline may differ; --mcmc gives that."
)
NOT_CONVERGED = "These figures are by maximum likelihood, because the posterior did not converge."
NOT_FITTED = "These figures are at the published parameter values."
NOT_DETERMINED = "There is no status or advice without a stock size."


def undefined_headline(advice: Advice) -> Headline:
    """The headline of a fit that has no stock size."""
    return Headline(
        estimator="likelihood",
        basis=NOT_DETERMINED,
        depletion=HeadlineValue(estimate=None),
        msy_t=HeadlineValue(estimate=None),
        rule_catch_t=HeadlineValue(estimate=None),
        advice_percentile=advice.percentile,
    )


def posterior_headline(draws: Mapping[str, Array], start: Start, advice: Advice) -> Headline:
    """The headline from each posterior draw's outputs, and its stock at the end of the data."""
    depletion = draws["annual/depletion"][:, -1]
    f_target = draws["reference_points/f_target"]
    rule_catch = next_catch(start.stocks, start.depletion, advice, f_target)
    advised = np.quantile(rule_catch, advice.percentile / 100)
    return Headline(
        estimator="posterior",
        basis=BY_POSTERIOR,
        depletion=_of_draws(depletion),
        msy_t=_of_draws(draws["reference_points/msy_t"]),
        rule_catch_t=_of_draws(rule_catch),
        advised_catch_t=advised,
        advice_percentile=advice.percentile,
        chance_above_rule=np.mean(advised > rule_catch),
        below_limit=np.mean(depletion < advice.limit_depletion),
        above_target=np.mean(depletion > advice.target_depletion),
    )


def likelihood_headline(fit: Examined, estimate: Estimate, advice: Advice, basis: str) -> Headline:
    """The headline from the estimate and the curvature of the likelihood there.

    Depletion and MSY are lognormal, as in their intervals. Without standard errors there are no
    probabilities, and no advice at any percentile but the 50th.
    """
    depletion = fit.summary.annual()[0].at(-1)
    points = fit.summary.reference_points(determined=True)
    f_target = np.array([points["f_target"].estimate], dtype=float)
    rule_catch = Value(
        estimate=next_catch(fit.start.stocks, fit.start.depletion, advice, f_target)[0]
    )
    headline = Headline(
        estimator="likelihood",
        basis=basis,
        depletion=_lognormal(depletion),
        msy_t=_lognormal(points["msy_t"]),
        rule_catch_t=HeadlineValue(estimate=rule_catch.estimate),
        advised_catch_t=rule_catch.estimate if advice.percentile == 50 else None,
        advice_percentile=advice.percentile,
    )
    if not (depletion.estimate and depletion.se) or rule_catch.estimate is None:
        return headline
    distribution = RuleCatch(fit.outputs, estimate, advice, rule_catch.estimate)
    limits = {name: distribution.quantile(share) for name, share in _QUANTILES.items()}
    headline.rule_catch_t = HeadlineValue(**limits)
    advised = distribution.quantile(advice.percentile / 100)
    if math.isfinite(advised):
        headline.advised_catch_t = advised
        # A closure cannot exceed the rule's catch. Other advice does so as often as its percentile.
        headline.chance_above_rule = advice.percentile / 100 if advised > 0 else 0.0
    log_se = depletion.se / depletion.estimate
    headline.below_limit = ndtr(math.log(advice.limit_depletion / depletion.estimate) / log_se)
    headline.above_target = ndtr(math.log(depletion.estimate / advice.target_depletion) / log_se)
    return headline


def _of_draws(draws: Array) -> HeadlineValue:
    """The median, standard deviation and central intervals of posterior draws."""
    limits = {name: np.quantile(draws, share) for name, share in _QUANTILES.items()}
    return HeadlineValue(se=draws.std(ddof=1), **limits)


def _lognormal(value: Value) -> HeadlineValue:
    """The value with a 50% interval that is symmetric on the log scale, as its 95% one is."""
    result = HeadlineValue(**value.model_dump())
    if value.estimate and value.se is not None:
        factor = math.exp(min(ndtri(0.75) * value.se / value.estimate, 700))
        result.lower_50 = value.estimate / factor
        result.upper_50 = value.estimate * factor
    return result


def advised_by_likelihood(outputs: Outputs, estimate: Estimate, advice: Advice) -> float:
    """The catch that `likelihood_headline` would advise under these settings, or else NaN."""
    stocks, depletion = outputs.start(estimate.theta[None])
    f_target = f_at_depletion(stocks, advice.target_depletion)
    at_estimate = float(next_catch(stocks, depletion, advice, f_target)[0])
    if advice.percentile == 50:
        return at_estimate
    if estimate.axes is None:
        return math.nan
    return RuleCatch(outputs, estimate, advice, at_estimate).quantile(advice.percentile / 100)
