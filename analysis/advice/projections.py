"""Projections under a constant catch, a constant F or the hockey-stick rule."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from analysis.advice.baseline import UNCENTRED, Baseline, centred_deviations
from analysis.advice.reference_points import f_at_depletion, hockey_stick
from analysis.advice.search import crossing
from analysis.arrays import Array, Matrix
from analysis.formatting import number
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


def project(start: Start, strategy: Strategy, advice: Advice, deviations: Matrix) -> Paths:
    """Follow one of `strategies`. The rule acts on each stock's true depletion a year before."""
    stocks, depletion = start
    level = np.full(depletion.size, strategy.f_per_year or 0.0)
    if strategy.rule != "constant-catch" and strategy.f_per_year is None:
        level = f_at_depletion(stocks, advice.target_depletion)
    years = []
    for deviation in deviations.T:
        f = level * (strategy.buffer or 1.0)
        if strategy.rule == "hockey-stick":
            f = f * hockey_stick(depletion, advice)
        elif strategy.catch_t:
            f = f_for_catch(stocks, strategy.catch_t, deviation)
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
        results.append(
            Projection(
                name=strategy.name or "",
                rule=strategy.rule,
                year=[assessment.years[-1] + 1 + i for i in range(count)],
                catch_t=list(paths.catch_t[0]),
                depletion=list(paths.depletion[0]),
                f=list(paths.f[0]),
                catch_not_taken=_falls_short(paths, strategy)[0].tolist(),
                stochastic=_risk(assessment, posterior, strategy, baseline) if posterior else None,
            )
        )
    return results


def random_deviations(
    stocks: Stocks, shape: tuple[int, int], rng: np.random.Generator, share: float = 0.0
) -> Matrix:
    """Log deviations of recruitment by row and year, less `share` of sigma^2 / 2."""
    return centred_deviations(stocks, rng.normal(size=shape), share)


def _risk(
    assessment: Assessment[Any], posterior: Start, strategy: Strategy, baseline: Baseline
) -> Risk:
    """The strategy's outcomes when each stock meets its own random recruitment."""
    advice = assessment.settings.advice
    rng = np.random.default_rng(assessment.settings.sampling.seed)
    shape = (posterior.depletion.size, advice.projection_years)
    deviations = random_deviations(posterior.stocks, shape, rng, baseline.share)
    if strategy.rule != "constant-catch" and strategy.f_per_year is None:
        buffer = (strategy.buffer or 1.0) * baseline.f_factor
        strategy = strategy.model_copy(update={"buffer": buffer})
    paths = project(posterior, strategy, advice, deviations)
    below = paths.depletion < advice.limit_depletion
    return Risk(
        catch_t=summarise(paths.catch_t),
        depletion=summarise(paths.depletion),
        below_limit=below.mean(axis=0).tolist(),
        above_target=(paths.depletion > advice.target_depletion).mean(axis=0).tolist(),
        ever_below_limit=below.any(axis=1).mean(),
        catch_not_taken=_falls_short(paths, strategy).any(axis=1).mean(),
    )


def f_for_catch(stocks: Stocks, catch_t: float, deviation: Array) -> Array:
    """Find the F at which each stock gives this catch, or the highest F if it cannot."""
    if isinstance(stocks, Quota):
        return stocks.f_for_catch(catch_t)
    no_fishing = np.zeros(deviation.size)

    def excess_catch(f: Array) -> Array:
        return stocks.advance(f, deviation)[0].catch_t - catch_t

    return crossing(excess_catch, lower=no_fishing, upper=no_fishing + stocks.highest_f)


def _falls_short(paths: Paths, strategy: Strategy) -> Any:
    """Flag each stock and year in which the strategy's catch was not all taken."""
    return paths.catch_t < 0.999 * (strategy.catch_t or 0.0)
