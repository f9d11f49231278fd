"""Maximum economic yield, and the accounts of past and steady fishing."""

from collections.abc import Sequence

import numpy as np

from analysis.advice.accounts import Accounts, Market, present_value
from analysis.advice.reference_points import f_at_depletion, f_at_msy, f_at_peak
from analysis.arrays import Array
from analysis.economic_results import (
    EconomicResults,
    FleetAccounts,
    LegalSizeOutcome,
    SteadyFishing,
)
from analysis.inputs.economics import Rules
from analysis.inputs.sizes import SizeLimit
from analysis.models.protocol import Model, Stocks, Takings


def steady_accounts(market: Market, stocks: Stocks, f: Array) -> Accounts:
    return market.accounts(stocks.takings(f, None, market.settings.grades_kg))


def steady_profit(market: Market, stocks: Stocks, f: Array) -> Array:
    return steady_accounts(market, stocks, f).profit.sum(axis=1)


def f_at_mey(market: Market, stocks: Stocks) -> Array:
    """Zero, if no fishing pays better than none."""
    best = f_at_peak(stocks, lambda f: steady_profit(market, stocks, f))
    return best * (steady_profit(market, stocks, best) > steady_profit(market, stocks, 0 * best))


def economic_points(
    market: Market, stocks: Stocks, past: Sequence[Takings], f: Array, f_msy: Array
) -> dict[str, Array]:
    """Reference points for each stock, given its `past` and its last `f`."""
    f_mey, recent = f_at_mey(market, stocks), len(market.assessment.recent_years)
    outcome, books = stocks.equilibrium(f_mey), steady_accounts(market, stocks, f_mey)
    effort = [
        Market(market.assessment, q[None]).accounts(own).effort[-recent:].sum() / recent
        for q, own in zip(market.catchability, past, strict=True)
    ]
    return {
        "mey_t": outcome.catch_t,
        "depletion_at_mey": outcome.depletion,
        "f_mey": f_mey,
        "f_over_f_mey": f / f_mey,
        "effort_ratio_at_mey": books.effort.sum(axis=1) / effort,
        "effort_at_mey": books.effort.sum(axis=1),
        "effort_at_msy": steady_accounts(market, stocks, f_msy).effort.sum(axis=1),
        "profit_at_mey": books.profit.sum(axis=1),
        "profit_at_msy": steady_profit(market, stocks, f_msy),
    }


def by_legal_size(
    market: Market, model: Model, theta: Array, recent_f: float
) -> list[LegalSizeOutcome]:
    outcomes = []
    for size in market.settings.legal_sizes_mm:
        stock = model.stocks(theta[None], Rules(legal_sizes=(SizeLimit(min_mm=size),)))
        f_mey = f_at_mey(market, stock)
        outcome = LegalSizeOutcome(
            size_mm=size,
            msy_t=stock.equilibrium(f_at_msy(stock)).catch_t[0],
            mey_t=stock.equilibrium(f_mey).catch_t[0],
            profit_at_mey=steady_profit(market, stock, f_mey)[0],
            profit_at_recent_f=steady_profit(market, stock, np.array([recent_f]))[0],
        )
        outcomes.append(outcome)
    return outcomes


def economic_results(
    market: Market, model: Model, theta: Array, recent_f: float
) -> EconomicResults:
    stock, past = model.stocks(theta[None]), model.takings(theta, market.settings.grades_kg)
    levels = {
        "Recent": np.array([recent_f]),
        "MEY": f_at_mey(market, stock),
        "MSY": f_at_msy(stock),
    }
    books, best = market.accounts(past), steady_accounts(market, stock, levels["MEY"])
    fleets = [
        FleetAccounts(
            name=name,
            history={
                key: list(getattr(books, key)[:, f])
                for key in ("catch_rate", "effort", "revenue", "cost", "profit")
            },
            break_even_catch_rate=_break_even(market, books, f),
            effort_at_mey=best.effort[0, f],
            profit_at_mey=best.profit[0, f],
        )
        for f, name in enumerate(market.settings.fleets)
    ]
    highest = min(f_at_depletion(stock, 0.02)[0], 1.3 * max(f[0] for f in levels.values()))
    fs = np.linspace(0, highest, 61)[:, None]
    return EconomicResults(
        history={key: list(values) for key, values in market.ledger(past).items()},
        fleets=fleets,
        curve={
            "f": list(fs[:, 0]),
            "yield_t": [stock.equilibrium(f).catch_t[0] for f in fs],
            "profit": [steady_profit(market, stock, f)[0] for f in fs],
        },
        steady=[_steady(market, stock, name, f) for name, f in levels.items()],
        legal_sizes=by_legal_size(market, model, theta, recent_f),
    )


def _break_even(market: Market, books: Accounts, f: int) -> float:
    """The kg for a unit of effort that would have met the recent years' costs."""
    recent, share = (
        len(market.assessment.recent_years),
        list(market.settings.fleets.values())[f].crew_share,
    )
    kg, revenue, effort, cost = (
        x[-recent:, f].sum()
        for x in (1000 * books.catch_t, books.revenue, books.effort, books.cost)
    )
    return (cost - share * revenue) / effort / ((1 - share) * revenue / kg)


def _steady(market: Market, stock: Stocks, name: str, f: Array) -> SteadyFishing:
    settings, profits, later = market.settings, [], stock
    for _ in range(market.assessment.settings.advice.projection_years):
        profits.append(market.accounts(later.takings(f, 0 * f, settings.grades_kg)).profit.sum())
        later = later.advance(f, 0 * f)[1]
    return SteadyFishing(
        name=name,
        f=f[0],
        yield_t=stock.equilibrium(f).catch_t[0],
        profit=steady_profit(market, stock, f)[0],
        npv=float(
            present_value(
                np.array(profits), settings.discount_rate, terminal=settings.terminal_value
            )
        ),
    )
