"""Maximum economic yield, and the accounts of past and steady fishing."""

from collections.abc import Sequence

import numpy as np

from analysis.advice.accounts import Accounts, Market, present_value
from analysis.advice.reference_points import f_at_depletion, f_at_msy, f_at_peak
from analysis.core.arrays import Array
from analysis.inputs.settings.economics import Rules
from analysis.inputs.settings.sizes import SizeLimit
from analysis.models.protocol import Model, Stocks, Takings
from analysis.results.economics import (
    EconomicResults,
    FleetAccounts,
    LegalSizeOutcome,
    SteadyFishing,
)


def steady_accounts(market: Market, stocks: Stocks, f: Array) -> Accounts:
    """Give each stock's accounts at equilibrium under its fishing mortality `f`, per year."""
    equilibrium = stocks.takings(f, None, market.settings.grades_kg)
    return market.accounts(equilibrium)


def steady_profit(market: Market, stocks: Stocks, f: Array) -> Array:
    """Give each stock's yearly profit, from all fleets, at equilibrium under its `f`."""
    return steady_accounts(market, stocks, f).profit.sum(axis=1)


def f_at_mey(market: Market, stocks: Stocks) -> Array:
    """Find each stock's most profitable steady F, which is zero if not fishing pays best."""
    best = f_at_peak(stocks, lambda f: steady_profit(market, stocks, f))
    pays = steady_profit(market, stocks, best) > steady_profit(market, stocks, 0 * best)
    return best * pays


def economic_points(
    market: Market, stocks: Stocks, past: Sequence[Takings], f: Array, f_msy: Array
) -> dict[str, Array]:
    """Give each stock's economic reference points, by name.

    `past` has each stock's takings in the years assessed, and `f` its fishing mortality in the last
    of them.
    """
    f_mey = f_at_mey(market, stocks)
    outcome = stocks.equilibrium(f_mey)
    books = steady_accounts(market, stocks, f_mey)
    years = len(market.assessment.recent_years)
    recent_effort = []
    for catchability, takings in zip(market.catchability, past, strict=True):
        own = Market(market.assessment, catchability=catchability[None])
        recent_effort.append(own.accounts(takings).effort[-years:].sum() / years)
    return {
        "mey_t": outcome.catch_t,
        "depletion_at_mey": outcome.depletion,
        "f_mey": f_mey,
        "f_over_f_mey": f / f_mey,
        "effort_ratio_at_mey": books.effort.sum(axis=1) / recent_effort,
        "effort_at_mey": books.effort.sum(axis=1),
        "effort_at_msy": steady_accounts(market, stocks, f_msy).effort.sum(axis=1),
        "profit_at_mey": books.profit.sum(axis=1),
        "profit_at_msy": steady_profit(market, stocks, f_msy),
    }


def by_legal_size(
    market: Market, model: Model, theta: Array, recent_f: float
) -> list[LegalSizeOutcome]:
    """Give the steady yield and profit under each minimum legal size in the settings."""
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
    """Give the past accounts, and those of steady fishing, at the parameters `theta`."""
    stock = model.stocks(theta[None])
    past = model.takings(theta, market.settings.grades_kg)
    levels = {
        "Recent": np.array([recent_f]),
        "MEY": f_at_mey(market, stock),
        "MSY": f_at_msy(stock),
    }
    books = market.accounts(past)
    at_mey = steady_accounts(market, stock, levels["MEY"])
    fleets = [
        FleetAccounts(
            name=name,
            history={
                "catch_t": list(books.catch_t[:, fleet]),
                "catch_rate": list(books.catch_rate[:, fleet]),
                "effort": list(books.effort[:, fleet]),
                "revenue": list(books.revenue[:, fleet]),
                "cost": list(books.cost[:, fleet]),
                "profit": list(books.profit[:, fleet]),
            },
            break_even_catch_rate=_break_even(market, books, fleet),
            effort_at_mey=at_mey.effort[0, fleet],
            profit_at_mey=at_mey.profit[0, fleet],
        )
        for fleet, name in enumerate(market.settings.fleets)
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


def _break_even(market: Market, books: Accounts, fleet: int) -> float:
    """Give the kg for a unit of effort that would have met one fleet's costs in recent years."""
    recent = slice(-len(market.assessment.recent_years), None)
    crew_share = list(market.settings.fleets.values())[fleet].crew_share
    kg = (1000 * books.catch_t)[recent, fleet].sum()
    revenue = books.revenue[recent, fleet].sum()
    effort = books.effort[recent, fleet].sum()
    cost = books.cost[recent, fleet].sum()
    other_cost_per_effort = (cost - crew_share * revenue) / effort
    kept_per_kg = (1 - crew_share) * revenue / kg
    return other_cost_per_effort / kept_per_kg


def _steady(market: Market, stock: Stocks, name: str, f: Array) -> SteadyFishing:
    """Give the equilibrium at one F, and the present value of fishing at it from now on."""
    settings = market.settings
    no_deviation = 0 * f
    profits = []
    later = stock
    for _ in range(market.assessment.settings.advice.projection_years):
        takings = later.takings(f, no_deviation, settings.grades_kg)
        profits.append(market.accounts(takings).profit.sum())
        _, later = later.advance(f, no_deviation)
    npv = present_value(np.array(profits), settings.discount_rate, terminal=settings.terminal_value)
    return SteadyFishing(
        name=name,
        f=f[0],
        yield_t=stock.equilibrium(f).catch_t[0],
        profit=steady_profit(market, stock, f)[0],
        npv=float(npv),
    )
