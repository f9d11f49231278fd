"""The results of an assessment: what `fit --json` prints, `results.json` holds and chapters read.

A number that is not available is None (null). Intervals cover 95%.
"""

from pathlib import Path
from typing import Literal, NamedTuple

from pydantic import BaseModel

from analysis.core.estimates import Band, Check, Maybe, Series, Value
from analysis.results.assumptions import Assumptions
from analysis.results.closed_loop import ClosedLoopResults
from analysis.results.economics import EconomicResults, EvaluationResults
from analysis.results.growth import GrowthResults
from analysis.results.influence import Influence
from analysis.results.logbooks import LogbookSummary
from analysis.results.refits import Bridge, Diagnostics, Scenarios, Structure
from analysis.results.reliance import reliance_label
from analysis.results.risk import Risk
from analysis.results.side_analyses import Supporting
from analysis.results.what_if import WhatIf


class Observation(BaseModel):
    kind: Literal["index", "biomass"]
    series: str
    year: int
    time: float
    observed: float
    predicted: Maybe
    sd: Maybe


class CompositionFit(BaseModel):
    """One sample of sizes or ages, as proportions by class. `month` is None for a fishing year.

    `effective_size` is before the `weight` that the fit gives to compositions.
    """

    fleet: str
    type: str
    sex: str
    year: int
    month: int | None
    time: float
    observed: list[float]
    predicted: list[Maybe]
    sample_size: Maybe
    effective_size: Maybe
    weight: float


class DiscardFit(BaseModel):
    """One observation of discards. Its `unit` is `t`, `numbers` or `fraction`.

    `sd` is of the log of an amount, or of the log odds of a fraction. `residual` is in those.
    """

    fleet: str
    unit: str
    year: int
    month: int | None
    time: float
    observed: float
    predicted: Maybe
    sd: float
    residual: Maybe


class Curve(BaseModel):
    x: list[Maybe]
    y: list[Maybe]


class YieldCurve(BaseModel):
    f: list[Maybe]
    yield_t: list[Maybe]
    depletion: list[Maybe]


class OrderOfEvents(BaseModel):
    """Equilibrium under one order of events, at the estimate or after a fit of its own."""

    name: str
    refitted: bool
    objective: Maybe
    depletion: Maybe
    reference_points: dict[str, Maybe]
    deaths_per_landing_at_target: Maybe
    deaths_per_landing_at_msy: Maybe
    yield_curve: YieldCurve


class Projection(BaseModel):
    """A strategy at the estimate, with recruitment on the stock-recruit curve."""

    name: str
    rule: str
    year: list[int]
    catch_t: list[Maybe]
    depletion: list[Maybe]
    f: list[Maybe]
    catch_not_taken: list[bool]
    stochastic: Risk | None = None


class ParameterMixing(BaseModel):
    rhat: float
    ess_bulk: float
    ess_tail: float


class Mixing(BaseModel):
    max_rhat: float
    min_ess_bulk: float
    divergences: int
    cpu_s: Maybe
    chains: int
    warmup: int
    draws: int
    target_accept: float
    seed: int
    solves_for_size: bool
    mixing: dict[str, ParameterMixing]


class Posterior(Mixing):
    parameters: dict[str, Value]
    depletion: Series
    annual: dict[str, Series]
    quantities: dict[str, Value]
    reference_points: dict[str, Value]
    below_limit: Maybe
    above_target: Maybe


class HeadlineValue(Value):
    """A value with its central 50% interval as well."""

    lower_50: Maybe = None
    upper_50: Maybe = None


class Headline(BaseModel):
    """What a report leads with, all from one estimator. `basis` says which, and why.

    `rule_catch_t` is the catch that the control rule would give next year if the stock were known.
    `advised_catch_t` is its `advice_percentile`, and exceeds it with `chance_above_rule`.
    `below_limit` and `above_target` are the chances for the last year's depletion.
    """

    estimator: Literal["posterior", "likelihood"]
    basis: str
    depletion: HeadlineValue
    msy_t: HeadlineValue
    rule_catch_t: HeadlineValue
    advised_catch_t: Maybe = None
    advice_percentile: int | float
    chance_above_rule: Maybe = None
    below_limit: Maybe = None
    above_target: Maybe = None


class FutureRecruitment(BaseModel):
    """How the random recruitment of the projections is centred.

    Each log deviation has `share_of_half_variance` times sigma^2 / 2 taken off, so that an unfished
    stock has its median at the unfished level, and not at `uncentred_depletion` times that. `sd` is
    the median sigma. `target_f_factor` multiplies the target F in the headline's advice and in
    random projections. It is below 1 only if median biomass would otherwise miss the target.
    """

    sd: Maybe
    share_of_half_variance: Maybe
    uncentred_depletion: Maybe
    target_f_factor: float = 1.0


class Estimates(NamedTuple):
    """The trajectories and reference points of one estimator."""

    parameters: dict[str, Value]
    depletion: Series
    annual: dict[str, Series]
    quantities: dict[str, Value]
    reference_points: dict[str, Value]

    def series(self, name: str) -> Series:
        """An annual series, depletion included."""
        return self.depletion if name == "depletion" else self.annual[name]


class Rebuilt(BaseModel):
    """A figure of `published.yml`, by its position there, as this assessment gives it.

    `agrees` is None when the figure depends on a stock size that is not determined, and for a
    contrast, which has a value but no verdict.
    """

    value: Value
    agrees: bool | None


class Provenance(BaseModel):
    inputs: dict[str, str]
    code: str
    versions: dict[str, str]
    through: int | None
    scenario: str | None


class Target(BaseModel):
    """The target as a share of unfished biomass, and whether it is Stockbook's default."""

    depletion: float
    is_default: bool


class Results(BaseModel):
    """Everything that an assessment found.

    The estimates at the top level are by likelihood. `headline` and `lead` are what a report leads
    with. Results that were saved without a `headline` led with the likelihood. `rests_on` has,
    in words, any assumptions that set the stock's size in place of the data.
    """

    format: Literal[1] = 1
    title: str
    model: str
    data_status: Literal["real", "simulated"]
    status: Literal["ok", "unreliable"]
    stock_size_determined: bool
    rests_on: list[str] = []
    search_failed: bool = False
    draft: bool
    at_published: bool
    headline: Headline | None = None
    target: Target | None = None
    warnings: list[str]
    checks: list[Check]
    assumptions: Assumptions | None = None
    influence: Influence | None = None
    objective: Maybe
    likelihood: dict[str, Maybe]
    parameters: dict[str, Value]
    fixed_parameters: dict[str, float]
    quantities: dict[str, Value]
    depletion: Series
    annual: dict[str, Series]
    seasonal: dict[str, Band]
    by_step: dict[str, Band]
    selectivity: dict[str, Band]
    catch_t: list[Maybe]
    observations: list[Observation]
    compositions: list[CompositionFit]
    age_compositions: list[CompositionFit] = []
    discards: list[DiscardFit] = []
    retention: dict[str, Band] = {}
    age_selectivity: dict[str, Band] = {}
    stock_recruit: Curve
    reference_points: dict[str, Maybe]
    reference_point_intervals: dict[str, Value]
    yield_curve: YieldCurve | None
    orders: list[OrderOfEvents]
    projections: list[Projection]
    future_recruitment: FutureRecruitment | None = None
    what_if: WhatIf | None = None
    posterior: Posterior | None
    published: list[Rebuilt]
    economics: EconomicResults | None = None
    evaluation: EvaluationResults | None = None
    supporting: Supporting | None = None
    growth: GrowthResults | None = None
    logbooks: LogbookSummary | None = None
    diagnostics: Diagnostics | None = None
    scenarios: Scenarios | None = None
    structures: list[Structure] = []
    bridge: Bridge | None = None
    closed_loop: ClosedLoopResults | None = None
    provenance: Provenance

    @property
    def has_stock_size(self) -> bool:
        """Whether there is a stock size to show: from the data, or from what it `rests_on`."""
        return self.stock_size_determined or bool(self.rests_on)

    @property
    def reliance(self) -> str:
        """The label that says what the result rests on, or "" if that is the data."""
        return reliance_label(self.rests_on, determined=self.stock_size_determined)

    @property
    def import_doubts(self) -> list[Check]:
        """The checks against the run that the folder was imported from, which did not pass."""
        return [c for c in self.checks if c.key.startswith("import-") and c.outcome != "pass"]

    def series(self, name: str) -> Series:
        """An annual series, depletion included."""
        return self.depletion if name == "depletion" else self.annual[name]

    @property
    def by_likelihood(self) -> Estimates:
        """The estimates by maximum likelihood."""
        return Estimates(
            parameters=self.parameters,
            depletion=self.depletion,
            annual=self.annual,
            quantities=self.quantities,
            reference_points=self.reference_point_intervals,
        )

    @property
    def by_posterior(self) -> Estimates | None:
        """The posterior's medians and intervals, converged or not. None if it was not sampled."""
        if self.posterior is None:
            return None
        return Estimates(
            parameters=self.posterior.parameters,
            depletion=self.posterior.depletion,
            annual=self.posterior.annual,
            quantities=self.posterior.quantities,
            reference_points=self.posterior.reference_points,
        )

    @property
    def lead(self) -> Estimates:
        """The estimates of the estimator that the headline is from."""
        if self.headline and self.headline.estimator == "posterior" and self.by_posterior:
            return self.by_posterior
        return self.by_likelihood


def read_results(path: str | Path) -> Results:
    """Open a saved `results.json`."""
    return Results.model_validate_json(Path(path).read_bytes())
