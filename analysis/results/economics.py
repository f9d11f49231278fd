"""Money and effort: in the past, at equilibrium, and under each strategy."""

from pydantic import BaseModel

from analysis.core.estimates import Maybe

QUANTILES = (0.05, 0.2, 0.25, 0.5, 0.75, 0.95)
MEDIAN = QUANTILES.index(0.5)
Spread = list[Maybe]
"""A spread holds the `QUANTILES` of one quantity over the replicates."""


class FleetAccounts(BaseModel):
    """One fleet's past accounts, and how it would fare at maximum economic yield.

    `history` has `catch_t`, `catch_rate`, `effort`, `revenue`, `cost` and `profit` by year.
    """

    name: str
    history: dict[str, list[Maybe]]
    break_even_catch_rate: Maybe
    effort_at_mey: Maybe
    profit_at_mey: Maybe


class LegalSizeOutcome(BaseModel):
    """The steady yields and profits under one minimum legal size."""

    size_mm: float
    msy_t: Maybe
    mey_t: Maybe
    profit_at_mey: Maybe
    profit_at_recent_f: Maybe


class SteadyFishing(BaseModel):
    """The equilibrium at one constant F, and the net present value of fishing at it from now."""

    name: str
    f: Maybe
    yield_t: Maybe
    profit: Maybe
    npv: Maybe


class EconomicResults(BaseModel):
    """The fishery's economics at the estimated parameters.

    `history` has the totals of all fleets by year. `curve` has `f`, with the `yield_t` and `profit`
    at equilibrium under each.
    """

    history: dict[str, list[Maybe]]
    fleets: list[FleetAccounts]
    curve: dict[str, list[Maybe]]
    steady: list[SteadyFishing]
    legal_sizes: list[LegalSizeOutcome]


class StrategyOutcome(BaseModel):
    """How one harvest strategy fares over the replicates.

    `spawning` is that of the last year. `catch_not_taken` is the share of replicates in which the
    stock cannot supply the catch in some year. `paths` has a spread for each year, and is kept for
    the named strategies only. `sensitivities` has the NPV at other costs and rates.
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


class RecruitmentCase(BaseModel):
    """The first strategy under one assumption about future recruitment.

    `years` are the first and last whose fitted deviations are drawn, or None for no deviations.
    `level` is mean future recruitment over the expected, and `in_use` marks the assumption behind
    every other result. `catch_rate_ratio` is the median final catch rate over the last assessed.
    """

    years: tuple[int, int] | None
    in_use: bool
    level: Maybe
    npv: Spread
    spawning: Spread
    catch_rate_ratio: Maybe


class EvaluationResults(BaseModel):
    """The outcomes of the named strategies and of the grid, and the years projected.

    `recruitment_cases` is empty unless the futures are drawn from fitted deviations.
    """

    year: list[int]
    strategies: list[StrategyOutcome]
    grid: list[StrategyOutcome]
    recruitment_cases: list[RecruitmentCase] = []
