"""Money and effort: in the past, at equilibrium, and under each strategy."""

from pydantic import BaseModel

from analysis.estimates import Maybe

QUANTILES = (0.05, 0.2, 0.25, 0.5, 0.75, 0.95)
MEDIAN = QUANTILES.index(0.5)
Spread = list[Maybe]
"""The `QUANTILES` of the replicates."""


class FleetAccounts(BaseModel):
    """`history` has `catch_rate`, `effort`, `revenue`, `cost` and `profit` by year."""

    name: str
    history: dict[str, list[Maybe]]
    break_even_catch_rate: Maybe
    effort_at_mey: Maybe
    profit_at_mey: Maybe


class LegalSizeOutcome(BaseModel):
    size_mm: float
    msy_t: Maybe
    mey_t: Maybe
    profit_at_mey: Maybe
    profit_at_recent_f: Maybe


class SteadyFishing(BaseModel):
    """One constant F: its equilibrium, and the net present value of fishing at it from now on."""

    name: str
    f: Maybe
    yield_t: Maybe
    profit: Maybe
    npv: Maybe


class EconomicResults(BaseModel):
    """At the estimate. `history` is for all fleets, and `curve` has `f`, `yield_t` and `profit`."""

    history: dict[str, list[Maybe]]
    fleets: list[FleetAccounts]
    curve: dict[str, list[Maybe]]
    steady: list[SteadyFishing]
    legal_sizes: list[LegalSizeOutcome]


class StrategyOutcome(BaseModel):
    """`paths` has a spread for each year, and is kept for the named strategies only.

    `spawning` is that of the last year. `catch_not_taken` is the share of replicates in which the
    stock cannot supply the catch in some year. `sensitivities` has the NPV at other costs and
    rates.
    """

    name: str
    catch_t: float
    female_mm: float | None = None
    male_mm: float | None = None
    npv: Spread
    spawning: Spread
    catch_not_taken: float
    efficient: bool = False
    paths: dict[str, list[Spread]] = {}
    sensitivities: dict[str, Spread] = {}


class EvaluationResults(BaseModel):
    year: list[int]
    strategies: list[StrategyOutcome]
    grid: list[StrategyOutcome]
