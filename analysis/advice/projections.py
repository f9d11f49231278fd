"""Projections under a constant catch, a constant F or the hockey-stick rule."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from analysis.advice.baseline import UNCENTRED, Baseline, centred_deviations
from analysis.advice.catch_search import Year, year_under_catch
from analysis.advice.reference_points import f_at_depletion, hockey_stick
from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import number
from analysis.inference.uncertainty import summarise
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice, Strategy
from analysis.models.protocol import Quota, Stocks
from analysis.results import Projection, Risk

DEFAULT_STRATEGIES = (
    Strategy(rule="constant-catch", catch_t=0),
    Strategy(rule="constant-catch"),
    Strategy(rule="constant-f"),
    Strategy(rule="hockey-stick"),
)
FIRST_GUESS = 0.2
"""The F, per year, from which the search for a catch starts if there is nothing better."""
CATCH_TOLERANCE = 1e-7
"""The relative error that is allowed in a projected catch."""


class Start(NamedTuple):
    """Stocks at the end of the data, and their depletion in its last year."""

    stocks: Stocks
    depletion: Array


class Paths(NamedTuple):
    """Projected catch, depletion and F, with a row for each stock and a column for each year."""

    catch_t: Matrix
    depletion: Matrix
    f: Matrix


def strategies(assessment: Assessment[Any], landed_t: Array) -> Iterator[Strategy]:
    """The assessment's strategies, each with its name and amounts filled in."""
    advice: Advice = assessment.settings.advice
    names: list[str] = []
    for strategy in advice.strategies or DEFAULT_STRATEGIES:
        catch = strategy.catch_t
        buffer = strategy.buffer
        if strategy.rule == "constant-catch":
            kind = "Constant catch"
            if catch is None:
                kind = "Recent catch"
                catch = assessment.recent_mean(landed_t)
            name = f"{kind}, {number(catch)} t" if catch else "No fishing"
        elif strategy.f_per_year is not None:
            name = f"Constant F of {strategy.f_per_year:g}"
        else:
            buffer = buffer or advice.buffer
            name = "Target F" if strategy.rule == "constant-f" else "Control rule"
        if buffer and buffer < 1:
            name += f", buffer {buffer:g}"
        name = strategy.name or name
        names.append(name)
        if names.count(name) > 1:
            name += f" ({names.count(name)})"
        filled = {"name": name, "catch_t": catch, "buffer": buffer or 1.0}
        yield strategy.model_copy(update=filled)


def project(
    start: Start,
    strategy: Strategy,
    advice: Advice,
    deviations: Matrix,
    f_target: Array | None = None,
) -> Paths:
    """Follow one of `strategies`. The rule acts on each stock's true depletion a year before.

    `f_target` is each stock's target F, which saves a search if the caller has it already.
    """
    stocks, depletion = start
    level = np.full(depletion.size, strategy.f_per_year or 0.0)
    if _aims_at_target(strategy):
        level = f_at_depletion(stocks, advice.target_depletion) if f_target is None else f_target
    f = np.full(depletion.size, FIRST_GUESS)
    years = []
    for deviation in deviations.T:
        if strategy.catch_t:
            f, (catch, depletion), stocks = _take(stocks, strategy.catch_t, deviation, guess=f)
        else:
            f = level * (strategy.buffer or 1.0)
            if strategy.rule == "hockey-stick":
                f = f * hockey_stick(depletion, advice)
            (catch, depletion), stocks = stocks.advance(f, deviation)
        years.append((catch, depletion, f))
    catch_t, depletions, fs = np.transpose(years, (1, 2, 0))
    return Paths(catch_t=catch_t, depletion=depletions, f=fs)


def projections(
    assessment: Assessment[Any],
    landed_t: Array,
    estimate: Start,
    posterior: Start | None,
    baseline: Baseline = UNCENTRED,
) -> list[Projection]:
    """Every strategy at the estimate and, on common random numbers, over the `posterior`.

    The `baseline` applies to the random projections over the posterior, and not to the others.
    """
    advice: Advice = assessment.settings.advice
    count = advice.projection_years
    results = []
    for strategy in strategies(assessment, landed_t):
        paths = project(estimate, strategy, advice, np.zeros((1, count)))
        stochastic = None
        if posterior:
            deviations = common_deviations(assessment, posterior.stocks, baseline)
            stochastic = risk(posterior, strategy, advice, deviations, baseline)
        results.append(
            Projection(
                name=strategy.name or "",
                rule=strategy.rule,
                year=[assessment.years[-1] + 1 + i for i in range(count)],
                catch_t=list(paths.catch_t[0]),
                depletion=list(paths.depletion[0]),
                f=list(paths.f[0]),
                catch_not_taken=falls_short(paths, strategy)[0].tolist(),
                stochastic=stochastic,
            )
        )
    return results


def random_deviations(
    stocks: Stocks, shape: tuple[int, int], rng: np.random.Generator, share: float = 0.0
) -> Matrix:
    """Log deviations of recruitment by row and year, less `share` of sigma^2 / 2."""
    return centred_deviations(stocks, rng.normal(size=shape), share)


def common_deviations(assessment: Assessment[Any], stocks: Stocks, baseline: Baseline) -> Matrix:
    """The future recruitment that every random projection meets, by stock and projected year."""
    settings = assessment.settings
    rng = np.random.default_rng(settings.sampling.seed)
    shape = (stocks.recruitment_sd.size, settings.advice.projection_years)
    return random_deviations(stocks, shape, rng, baseline.share)


def risk(
    start: Start,
    strategy: Strategy,
    advice: Advice,
    deviations: Matrix,
    baseline: Baseline,
    f_target: Array | None = None,
) -> Risk:
    """The strategy's outcomes when each stock meets its own row of `deviations`."""
    if _aims_at_target(strategy):
        buffer = (strategy.buffer or 1.0) * baseline.f_factor
        strategy = strategy.model_copy(update={"buffer": buffer})
    paths = project(start, strategy, advice, deviations, f_target)
    lower_50, upper_50 = np.quantile(paths.depletion, [0.25, 0.75], axis=0)
    below = paths.depletion < advice.limit_depletion
    return Risk(
        catch_t=summarise(paths.catch_t),
        depletion=summarise(paths.depletion),
        depletion_lower_50=list(lower_50),
        depletion_upper_50=list(upper_50),
        below_limit=below.mean(axis=0).tolist(),
        above_target=(paths.depletion > advice.target_depletion).mean(axis=0).tolist(),
        ever_below_limit=below.any(axis=1).mean(),
        catch_not_taken=falls_short(paths, strategy).any(axis=1).mean(),
    )


def f_for_catch(stocks: Stocks, catch_t: float, deviation: Array) -> Array:
    """Find the lowest F at which each stock gives this catch, or the highest F if it cannot."""
    if isinstance(stocks, Quota):
        return stocks.f_for_catch(catch_t)
    if catch_t <= 0:
        return np.zeros(deviation.size)
    return year_under_catch(stocks, catch_t, deviation, np.full(deviation.size, FIRST_GUESS)).f


def _take(stocks: Stocks, catch_t: float, deviation: Array, guess: Array) -> Year:
    """Fish for one year under a catch. `guess` is where any search for its F starts."""
    if isinstance(stocks, Quota):
        f = stocks.f_for_catch(catch_t)
        return Year(f, *stocks.advance(f, deviation))
    return year_under_catch(stocks, catch_t, deviation, guess, CATCH_TOLERANCE)


def _aims_at_target(strategy: Strategy) -> bool:
    """Whether the strategy's F follows from the target, and so differs from stock to stock."""
    return strategy.rule != "constant-catch" and strategy.f_per_year is None


def falls_short(paths: Paths, strategy: Strategy) -> Any:
    """Flag each stock and year in which the strategy's catch was not all taken."""
    return paths.catch_t < 0.999 * (strategy.catch_t or 0.0)
