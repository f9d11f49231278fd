"""Catch limits and size limits, projected on common random recruitment and valued."""

import math
from typing import Any

import numpy as np

from analysis.advice.accounts import Market, present_value
from analysis.advice.baseline import find_baseline
from analysis.advice.projections import f_for_catch, random_deviations
from analysis.advice.resampling import deviations_in, spans_to_compare, years_drawn
from analysis.core.arrays import Array, Matrix
from analysis.core.formatting import exact
from analysis.inputs.settings.economics import Evaluation, Option
from analysis.models.protocol import Model, Quota, Stocks
from analysis.results.economics import (
    MEDIAN,
    QUANTILES,
    EvaluationResults,
    RecruitmentCase,
    StrategyOutcome,
)

LARGEST_SHORTFALL = 0.05
"""A strategy whose catch fails in more than this share of replicates is not called efficient."""
BATCH = 250
"""Replicates that are followed together: few enough to stay in the processor's cache."""


def future_deviations(market: Market, model: Model, theta: Array) -> Matrix:
    """Draw log deviations of recruitment, by replicate and year.

    They are the fitted deviations of all years or of recent ones, drawn again, or else fresh
    lognormal ones.
    """
    assessment = market.assessment
    settings = assessment.settings
    shape = settings.evaluation.replicates, settings.advice.projection_years
    if settings.evaluation.recruitment == "lognormal":
        rng = np.random.default_rng(settings.sampling.seed)
        target = settings.advice.target_depletion
        share = find_baseline(model, theta[None], target, settings.sampling.seed).share
        return random_deviations(model.stocks(theta[None]), shape, rng, share)
    years = years_drawn(assessment)
    if not years:
        return np.zeros(shape)
    return _drawn_from(market, deviations_in(assessment, model, theta, years))


def _drawn_from(market: Market, fitted: Array) -> Matrix:
    """Draw from these log deviations with replacement, by replicate and year."""
    settings = market.assessment.settings
    shape = settings.evaluation.replicates, settings.advice.projection_years
    return np.random.default_rng(settings.sampling.seed).choice(fitted, shape)


def follow(
    market: Market, model: Model, theta: Array, option: Option, deviations: Matrix
) -> dict[str, Matrix]:
    """Project one option, and return its ledger by replicate and year.

    A catch that is not there is taken as far as it can be.
    """
    rules = option if option.changes_anything else None
    start = model.stocks(theta[None], rules)
    batches = np.array_split(deviations, math.ceil(len(deviations) / BATCH))
    if isinstance(start, Quota):
        parts = [_follow_quota(market, start, option, own) for own in batches]
    else:
        # Each replicate has its own copy of the stock, and batches of one size start alike.
        sizes = {len(own) for own in batches}
        copies = {size: model.stocks(np.tile(theta, (size, 1)), rules) for size in sizes}
        parts = [_follow_stocks(market, copies[len(own)], option, own) for own in batches]
    return {key: np.vstack([part[key] for part in parts]) for key in parts[0]}


def _follow_quota(
    market: Market, stock: Quota, option: Option, deviations: Matrix
) -> dict[str, Matrix]:
    """Return the ledger of one batch of replicates, from a stock that projects itself."""
    takings = stock.takings_under_catch(option.catch_t, deviations, market.settings.grades_kg)
    ledger = market.ledger(takings)
    return {key: values.reshape(deviations.shape) for key, values in ledger.items()}


def _follow_stocks(
    market: Market, stocks: Stocks, option: Option, deviations: Matrix
) -> dict[str, Matrix]:
    """Return the ledger of one batch of replicates, from a row of `stocks` for each."""
    years = []
    for deviation in np.ascontiguousarray(deviations.T):
        f = f_for_catch(stocks, option.catch_t, deviation) if option.catch_t else 0 * deviation
        years.append(market.ledger(stocks.takings(f, deviation, market.settings.grades_kg)))
        if len(years) < deviations.shape[1]:
            stocks = stocks.advance(f, deviation)[1]
    return {key: np.transpose([year[key] for year in years]) for key in years[0]}


def evaluate_strategies(market: Market, model: Model, theta: Array) -> EvaluationResults:
    """Project and value each named strategy, and each option on the grid."""
    plan: Evaluation = market.assessment.settings.evaluation
    money = market.settings
    deviations = future_deviations(market, model, theta)

    def npv(paths: dict[str, Matrix], cost: float = 1.0, rate: float = money.discount_rate) -> Any:
        profits = paths["revenue"] - cost * paths["cost"]
        terminal = money.terminal_value and rate > 0
        return _spread(present_value(profits, rate, terminal=terminal))

    def outcome(
        name: str, option: Option, paths: dict[str, Matrix], /, **more: Any
    ) -> StrategyOutcome:
        return StrategyOutcome(
            name=name,
            catch_t=option.catch_t,
            npv=npv(paths),
            spawning=_spread(paths["spawning"][:, -1]),
            catch_not_taken=(paths["catch_t"] < 0.999 * option.catch_t).any(axis=1).mean(),
            **more,
        )

    named = []
    for name, option in plan.strategies.items():
        paths = follow(market, model, theta, option, deviations)
        others = {f"Costs × {exact(x)}": npv(paths, cost=x) for x in plan.cost_factors}
        others |= {f"Discount {exact(100 * x)}%": npv(paths, rate=x) for x in plan.discount_rates}
        spreads = {key: _spread(values) for key, values in paths.items()}
        named.append(outcome(name, option, paths, paths=spreads, sensitivities=others))
    grid = []
    options = plan.grid.options() if plan.grid else ()
    for option in options:
        female, male = (limit.min_mm or 0 for limit in option.legal_sizes)
        name = f"{exact(option.catch_t)} t, males {exact(male)} mm, females {exact(female)} mm"
        paths = follow(market, model, theta, option, deviations)
        grid.append(outcome(name, option, paths, female_mm=female, male_mm=male))
    _mark_efficient(grid or named)
    last = market.assessment.years[-1]
    return EvaluationResults(
        year=list(range(last + 1, last + 1 + deviations.shape[1])),
        strategies=named,
        grid=grid,
        recruitment_cases=recruitment_cases(market, model, theta),
    )


def recruitment_cases(market: Market, model: Model, theta: Array) -> list[RecruitmentCase]:
    """Project the first strategy with no deviations, and with those of each span of years.

    There are no cases unless the futures are drawn from fitted deviations.
    """
    assessment = market.assessment
    plan: Evaluation = assessment.settings.evaluation
    money = market.settings
    in_use = years_drawn(assessment)
    if plan.recruitment == "lognormal" or not in_use:
        return []
    option = next(iter(plan.strategies.values()))
    last_rate = market.ledger(model.takings(theta, money.grades_kg))["catch_rate"][-1]

    def case(years: range | None, fitted: Array, deviations: Matrix) -> RecruitmentCase:
        paths = follow(market, model, theta, option, deviations)
        npv = present_value(paths["profit"], money.discount_rate, terminal=money.terminal_value)
        return RecruitmentCase(
            years=(years[0], years[-1]) if years else None,
            in_use=years == in_use,
            level=np.exp(fitted).mean(),
            npv=_spread(npv),
            spawning=_spread(paths["spawning"][:, -1]),
            catch_rate_ratio=np.median(paths["catch_rate"][:, -1]) / last_rate,
        )

    steady = np.zeros((1, assessment.settings.advice.projection_years))
    cases = [case(None, fitted=np.zeros(1), deviations=steady)]
    for years in spans_to_compare(assessment):
        fitted = deviations_in(assessment, model, theta, years)
        cases.append(case(years, fitted=fitted, deviations=_drawn_from(market, fitted)))
    return cases


def _mark_efficient(outcomes: list[StrategyOutcome]) -> None:
    """Mark the outcomes that no other beats on both median NPV and median spawning output."""
    feasible = [item for item in outcomes if item.catch_not_taken <= LARGEST_SHORTFALL]
    points = np.array([(item.npv[MEDIAN], item.spawning[MEDIAN]) for item in feasible], float)
    for item, point in zip(feasible, points, strict=True):
        beaten_by = (points >= point).all(axis=1) & (points > point).any(axis=1)
        item.efficient = not beaten_by.any()


def _spread(values: Array) -> Any:
    """Return the `QUANTILES` over replicates, as lists."""
    return np.quantile(values, QUANTILES, axis=0).T.tolist()
