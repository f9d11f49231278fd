"""How a procedure fared over its replicates, with the Monte Carlo error of each measure."""

import math
from collections.abc import Sequence

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.core.estimates import Z_95, Band, Value
from analysis.inputs.settings import Advice
from analysis.results.closed_loop import Fan, Verdict
from analysis.workflow.closed_loop.replicates import History

EXAMPLES = 3
"""The single replicates that are kept to be drawn over a fan."""


def measures(histories: Sequence[History], advice: Advice) -> dict[str, Value]:
    """Every measure that these replicates can give, judged by the assessment's limit and target."""
    depletion = np.array([history.depletion for history in histories])
    catch_t = np.array([history.catch_t for history in histories])
    closed = np.array([history.limit_t for history in histories]) == 0
    below = depletion < advice.limit_depletion
    worst_year = below.mean(axis=0).argmax()
    changes_t = np.abs(np.diff(catch_t, axis=1)).sum(axis=1)
    found = {
        "risk_1": _chance(below),
        "risk_2": _chance(below.max(axis=1, keepdims=True)),
        "risk_3": _chance(below[:, [worst_year]]),
        "above_target": _chance(depletion > advice.target_depletion),
        "mean_catch_t": _amount(catch_t.mean(axis=1)),
        "catch_variation": _amount(changes_t / np.maximum(catch_t.sum(axis=1), 1e-300)),
        "years_closed": _amount(closed.sum(axis=1)),
    }
    if all(history.profit for history in histories):
        found["mean_profit"] = _mean(np.array([np.mean(item.profit) for item in histories]))

    # Ratios are averaged as logs, so that one collapsed stock does not outweigh all the others.
    logs = [np.log(item.depletion_ratios) for item in histories if item.depletion_ratios]
    if logs:
        found["assessment_bias"] = _less_one(_mean(np.array([own.mean() for own in logs])))
        found["assessment_error"] = _less_one(_amount(np.array([abs(own).mean() for own in logs])))
    return found


def verdict(risk: Value, limit: float) -> Verdict:
    """Whether a risk is within the limit, over it, or so near that more replicates are needed."""
    assert risk.lower is not None and risk.upper is not None
    if risk.upper <= limit:
        return "meets"
    return "fails" if risk.lower > limit else "too close to tell"


def fan(values: Matrix) -> Fan:
    """The spread of a quantity that is by replicate and year, and its first few replicates."""
    lower, median, upper = np.quantile(values, [0.025, 0.5, 0.975], axis=0).tolist()
    spread = Band(estimate=median, se=values.std(axis=0).tolist(), lower=lower, upper=upper)
    return Fan(spread=spread, examples=values[:EXAMPLES].tolist())


def _mean(by_replicate: Array) -> Value:
    """The mean over the replicates, with its standard error and interval if there are several."""
    mean = by_replicate.mean()
    if by_replicate.size < 2:
        return Value(estimate=mean)
    se = by_replicate.std(ddof=1) / math.sqrt(by_replicate.size)
    return Value(estimate=mean, se=se, lower=mean - Z_95 * se, upper=mean + Z_95 * se)


def _amount(by_replicate: Array) -> Value:
    """`_mean`, for something that cannot be negative."""
    value = _mean(by_replicate)
    if value.lower is not None:
        value.lower = max(value.lower, 0.0)
    return value


def _less_one(log_ratio: Value) -> Value:
    """A mean log ratio as a share: the ratio, less one."""
    assert log_ratio.estimate is not None
    share = Value(estimate=math.expm1(log_ratio.estimate))
    if log_ratio.se is not None and log_ratio.lower is not None and log_ratio.upper is not None:
        share.se = math.exp(log_ratio.estimate) * log_ratio.se
        share.lower = math.expm1(log_ratio.lower)
        share.upper = math.expm1(log_ratio.upper)
    return share


def _chance(happened: np.ndarray) -> Value:
    """The share of replicates and years in which something `happened`, with Wilson's interval.

    That interval stays open when it never happened, where a standard error of zero would claim
    certainty. A replicate's years are not independent, so they count for what their spread shows.
    """
    chance = np.count_nonzero(happened) / happened.size
    by_replicate = happened.mean(axis=1)
    se = by_replicate.std() / math.sqrt(by_replicate.size)
    trials = float(by_replicate.size)
    if se > 0:
        trials = min(chance * (1 - chance) / se**2, happened.size)
    shrinkage = Z_95**2 / trials
    centre = (chance + shrinkage / 2) / (1 + shrinkage)
    reach = math.sqrt(shrinkage * chance * (1 - chance) + shrinkage**2 / 4) / (1 + shrinkage)
    lower = min(max(centre - reach, 0.0), chance)
    upper = max(min(centre + reach, 1.0), chance)
    return Value(estimate=chance, se=se, lower=lower, upper=upper)
