"""The results of the many fits that answer a reviewer: scenarios, diagnostics and the bridge."""

from typing import Literal

from pydantic import BaseModel

from analysis.core.estimates import Band, Check, Maybe, Series, Value
from analysis.results.economics import LegalSizeOutcome
from analysis.results.reliance import reliance_label
from analysis.results.scenario_parts import Plausibility, ScenarioDetail, ScenarioPosterior


class Run(BaseModel):
    """One maximum likelihood fit, in brief. `failures` are the checks that it does not pass."""

    failures: list[Check]
    stock_size_determined: bool
    rests_on: list[str] = []
    objective: Maybe
    theta: dict[str, float]
    parameters: dict[str, Value]
    annual: dict[str, Series]
    reference_points: dict[str, Value]
    likelihood: dict[str, Maybe]
    legal_sizes: list[LegalSizeOutcome] = []
    log_rmse: Maybe
    runs_p: Maybe

    @property
    def converged(self) -> bool:
        """Whether the fit passes every check."""
        return not self.failures

    @property
    def has_stock_size(self) -> bool:
        """Whether there is a stock size to show: from the data, or from what it `rests_on`."""
        return self.stock_size_determined or bool(self.rests_on)

    @property
    def reliance(self) -> str:
        """The label that says what the result rests on, or "" if that is the data."""
        return reliance_label(self.rests_on, determined=self.stock_size_determined)

    def last(self, name: str = "depletion") -> Value:
        """Return an annual series' value in the last year."""
        return self.annual[name].at(-1)


class ScenarioRun(BaseModel):
    """The fit of one scenario.

    `run` is None, and `error` says why, if it could not be fitted at all. `biomass` is what its
    model's depletion measures. `in_ensemble` is for the mixture of maximum likelihood fits, and
    `in_posterior_ensemble` for the pooled posteriors. `left_out` says why it cannot be in the one
    that the report shows.
    """

    name: str
    description: str
    run: Run | None
    error: str | None = None
    comparable: bool = False
    in_ensemble: bool = False
    biomass: str | None = None
    detail: ScenarioDetail | None = None
    posterior: ScenarioPosterior | None = None
    in_posterior_ensemble: bool = False
    left_out: str = ""
    plausibility: Plausibility | None = None

    @property
    def converged(self) -> bool:
        """Whether the scenario was fitted, and passes every check."""
        return self.run is not None and self.run.converged

    @property
    def posterior_converged(self) -> bool:
        """Whether it was sampled, and both its fit and its chains pass every check."""
        return self.converged and self.posterior is not None and self.posterior.converged

    @property
    def sized(self) -> Run | None:
        """The run, if it has a stock size."""
        return self.run if self.run and self.run.has_stock_size else None


class Ensemble(BaseModel):
    """An equal mixture of the members' posteriors, or of their confidence distributions.

    `final_quantiles` are equally likely values of the last year's depletion, and `below_limit` and
    `above_target` are its chances. The ensemble `rests_on` whatever any member does.
    """

    members: int
    depletion: Series
    reference_points: dict[str, Value]
    estimator: Literal["posterior", "likelihood"] = "likelihood"
    final_quantiles: list[Maybe] = []
    below_limit: Maybe = None
    above_target: Maybe = None
    rests_on: list[str] = []
    stock_size_determined: bool = True

    @property
    def between(self) -> float | None:
        """The chance that the last year's depletion is between the limit and the target."""
        if self.below_limit is None or self.above_target is None:
            return None
        return max(1 - self.below_limit - self.above_target, 0)

    @property
    def reliance(self) -> str:
        """The label that says what the result rests on, or "" if that is the data."""
        return reliance_label(self.rests_on, determined=self.stock_size_determined)


class Scenarios(BaseModel):
    """The fits of all scenarios, with the base case first, and their mixtures.

    `ensemble` is always by likelihood. There is a `posterior_ensemble` only if the scenarios were
    `sampled`. Either is None if it would have fewer than two members.
    """

    runs: list[ScenarioRun]
    ensemble: Ensemble | None
    sampled: bool = False
    posterior_ensemble: Ensemble | None = None

    @property
    def shown_ensemble(self) -> Ensemble | None:
        """The one ensemble that a report shows. Likelihoods never stand in for failed chains."""
        return self.posterior_ensemble if self.sampled else self.ensemble


class Structure(BaseModel):
    """One model, fitted over the comparison's scenarios.

    `biomass` is what its depletion measures, and `jitter` has each other start's objective less
    that of its first scenario.
    """

    name: str
    biomass: str
    runs: list[ScenarioRun]
    jitter: list[Maybe]


class Forecast(BaseModel):
    """A series' geometric mean in a year, and what was expected of it a year before."""

    series: str
    year: int
    observed: float
    predicted: Maybe
    naive: float


class Peel(BaseModel):
    """A retrospective fit without the last `removed` years, and its forecasts of the next."""

    removed: int
    run: Run | None
    forecasts: list[Forecast] = []


class ProfilePoint(BaseModel):
    """The best fit with one parameter held at `value`, and its objective by source of data."""

    value: float
    objective: Maybe
    components: dict[str, Maybe]


class SeriesTests(BaseModel):
    """The tests of one series' residuals and forecasts.

    A small p-value is evidence against the model. A test with too little data is None.
    """

    series: str
    runs_p: Maybe
    one_step_p: Maybe
    mase: Maybe
    spread_p: Maybe
    autocorrelation_p: Maybe


class Score(BaseModel):
    """One line of the scorecard, with its threshold and the source of that threshold."""

    key: str
    name: str
    outcome: Literal["pass", "caution", "fail", "not tested"]
    finding: str
    threshold: str
    source: str


class Diagnostics(BaseModel):
    """The outcome of every diagnostic, and the scorecard that judges them.

    `one_step` and `predictive` follow the results' observations. `jitter` has each start's
    objective less the estimate's, and `self_test` each replicate's final depletion. The replicates'
    MSY and advice are beside it. A replicate that did not converge is None.
    """

    scorecard: list[Score]
    peels: list[Peel]
    mohns_rho: dict[str, Maybe]
    series: list[SeriesTests]
    one_step: list[Maybe]
    predictive: Band | None
    profiles: dict[str, list[ProfilePoint]]
    jitter: list[Maybe]
    correlations: dict[str, list[float]]
    self_test: list[Value | None]
    self_test_msy_t: list[Value | None] = []
    self_test_advised_catch_t: list[Value | None] = []


class DataChange(BaseModel):
    """The counts of values that changed in one series since an earlier report.

    `largest` is the greatest relative change among the revised values.
    """

    table: str
    name: str
    revised: int
    largest: Maybe
    added: int
    removed: int


class SettingChange(BaseModel):
    """A setting that differs from that of an earlier report."""

    key: str
    before: str
    after: str


class BridgeStep(BaseModel):
    """One fit on the way from an earlier report to this one."""

    name: str
    year: int
    status: Literal["ok", "unreliable"]
    depletion: Series | None
    reference_points: dict[str, Maybe]
    rests_on: list[str] = []
    stock_size_determined: bool = True

    @property
    def final_depletion(self) -> float | None:
        """The depletion in the step's last year, or None if it has none."""
        return self.depletion.estimate[-1] if self.depletion else None


class Bridge(BaseModel):
    """What changed since an earlier report. The first step is that report, and the last this."""

    data: list[DataChange]
    settings: list[SettingChange]
    steps: list[BridgeStep]
