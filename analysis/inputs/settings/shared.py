"""The keys of `assessment.yml` that every model shares. A model's own settings extend these."""

import datetime
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import ConfigDict, Field, ValidationInfo, field_validator, model_validator

from analysis.core.inline_marks import plain_title
from analysis.inputs.settings.closed_loop import ClosedLoop
from analysis.inputs.settings.comparison import Comparison
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.economics import Economics, Evaluation
from analysis.inputs.settings.growth_samples import GrowthSamples
from analysis.inputs.settings.judgement import Judgement
from analysis.inputs.settings.logbooks import Logbooks
from analysis.inputs.settings.priors import Prior
from analysis.inputs.settings.side_analyses import SupportingPlan
from analysis.inputs.settings.table_options import Tables
from analysis.inputs.settings.values import (
    Buffer,
    ByMonth,
    Fraction,
    Month,
    Name,
    NotNegative,
    Number,
    Positive,
    Year,
)

SETTINGS_FILE = "assessment.yml"


class ParameterSetting(Section):
    """How the user sets one parameter: `fixed` at a value, or estimated from a `start`.

    A `prior` with no start is estimated from that prior's centre.
    """

    fixed: Number | None = None
    prior: Prior | None = None
    start: Number | None = Field(default=None, validate_default=True)
    bounds: tuple[Number, Number] | None = None
    below: Name | None = None
    published: Number | None = None

    @field_validator("start")
    @classmethod
    def _from_prior(cls, start: float | None, info: ValidationInfo) -> float | None:
        prior = info.data.get("prior")
        if start is None and prior and info.data.get("fixed") is None:
            return prior.centre
        return start

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.fixed is None) == (self.start is None):
            raise ValueError("it needs exactly one of fixed and start. Use start to estimate it")
        if self.bounds and self.bounds[0] >= self.bounds[1]:
            raise ValueError("the bounds are not in order. Write them as [lower, upper]")
        if self.bounds and self.start is not None:
            lower, upper = self.bounds
            if not lower < self.start < upper:
                raise ValueError("the start is on or outside the bounds. Move it between them")
        return self


class Files(Section):
    """The file that holds each data table, within the assessment's folder."""

    catch: Name | None = None
    index: Name | None = None
    index_errors: Name | None = None
    biomass: Name | None = None
    compositions: Name | None = None
    growth: Name | None = None
    management: Name | None = None
    ages: Name | None = None
    discards: Name | None = None

    def name(self, kind: str) -> str:
        """Return what a message calls the table of this kind."""
        return getattr(self, kind) or f"the {kind} from the logbooks"


class Series(Section):
    """How to treat one index series."""

    unit: Name | None = None
    seasonal: bool = True
    fitted: bool = True


class Strategy(Section):
    """A harvest strategy to project."""

    rule: Literal["constant-catch", "constant-f", "hockey-stick"]
    name: Name | None = None
    catch_t: NotNegative | None = None
    f_per_year: NotNegative | None = None
    buffer: Buffer | None = None

    @model_validator(mode="after")
    def _keys_suit_rule(self) -> Self:
        allowed = {
            "constant-catch": {"catch_t"},
            "constant-f": {"f_per_year", "buffer"},
            "hockey-stick": {"buffer"},
        }[self.rule]
        if extra := sorted(self.model_fields_set - allowed - {"rule", "name"}):
            raise ValueError(f"{extra[0]} does not apply to the {self.rule} rule. Remove it")
        return self


class Advice(Section):
    """The target, limit and control rule behind the advice, and the strategies to project."""

    target_depletion: Fraction = 0.6
    limit_depletion: Fraction = 0.2
    buffer: Buffer = 1.0
    percentile: Number = Field(50, ge=1, le=99)
    fishing_pattern: Literal["recent", "even"] = "recent"
    fishing_by_month: ByMonth | None = None
    recent_years: int = Field(5, ge=1)
    projection_years: int = Field(10, ge=1, le=100)
    strategies: tuple[Strategy, ...] | None = Field(None, min_length=1, max_length=12)

    @model_validator(mode="after")
    def _limit_below_target(self) -> Self:
        if self.limit_depletion >= self.target_depletion:
            raise ValueError("limit_depletion is not below target_depletion. Lower the limit")
        if self.fishing_by_month and "fishing_pattern" in self.model_fields_set:
            raise ValueError("it has both fishing_pattern and fishing_by_month. Keep one")
        return self

    @property
    def has_default_target(self) -> bool:
        """Whether the target is Stockbook's, because the settings state none."""
        return "target_depletion" not in self.model_fields_set


class Sampling(Section):
    """How the posterior is sampled. With `retry`, a run that falls short goes on or restarts."""

    chains: int = Field(4, ge=2, le=16)
    warmup: int = Field(250, ge=100, le=100_000)
    draws: int = Field(1000, ge=100, le=100_000)
    target_accept: Fraction = 0.9
    seed: int = Field(1, ge=0, lt=2**32)
    retry: bool = True


class Scenario(Section):
    """A variant of the assessment, as changes to its settings.

    `ensemble` says whether it may be mixed with the others, and `judgement` whether its biomass is
    plausible.
    """

    description: str = ""
    ensemble: bool = True
    settings: dict[str, Any]
    judgement: Judgement | None = None


class Split(Section):
    """The date at which an index series becomes two, and the names of the two parts."""

    since: datetime.date
    before: Name
    after: Name


class Multiplier(Section):
    """Scales a table, or its fleet, sector or series of one `name`. `per_year` compounds."""

    table: Literal["catch", "index", "biomass"]
    name: Name | None = None
    years: tuple[Year, Year] | None = None
    by: Positive = 1.0
    per_year: Positive = Field(1.0, le=2)


class DiagnosticPlan(Section):
    """How many fits each diagnostic makes.

    `profile` names the parameters to profile, and by default is the size of the stock.
    """

    peels: int = Field(5, ge=0, le=20)
    jitters: int = Field(10, ge=0, le=1000)
    profile: tuple[Name, ...] | None = None
    profile_points: int = Field(9, ge=0, le=51)
    self_tests: int = Field(20, ge=0, le=1000)


class Layout(Section):
    """The settings needed to read the tables, which are checked even when other keys are wrong."""

    model_config = ConfigDict(extra="ignore")

    year_start_month: Month = 1
    first_year: Year | None = None
    files: Files = Files()
    tables: Tables = Tables()
    logbooks: Logbooks | None = None
    growth_samples: GrowthSamples | None = None
    splits: dict[Name, Split] = Field(default_factory=dict)
    multipliers: tuple[Multiplier, ...] = ()

    def series_of(self, name: str) -> list[str]:
        """What an index series is called once any split has been made."""
        split = self.splits.get(name)
        return [split.before, split.after] if split else [name]


class Settings(Layout):
    """The whole of `assessment.yml`, apart from the keys that belong to one model."""

    model_config = ConfigDict(extra="forbid")

    format: Literal[1]
    title: Name
    authors: tuple[Name, ...] = ()
    word_styles: Name | None = None
    model: str
    data_status: Literal["real", "simulated"]
    months_per_step: Literal[1, 2, 3, 4, 6, 12]
    series: Mapping[str, Series] = Field(default_factory=dict)
    advice: Advice = Advice()
    sampling: Sampling = Sampling()
    diagnostics: DiagnosticPlan = DiagnosticPlan()
    scenarios: dict[str, Scenario] = Field(default_factory=dict)
    scenario_posteriors: bool = False
    judgement: Judgement | None = None
    comparison: Comparison | None = None
    economics: Economics | None = None
    evaluation: Evaluation | None = None
    closed_loop: ClosedLoop | None = None
    supporting: SupportingPlan = SupportingPlan()
    past_assessments: tuple[Name, ...] = ()

    @field_validator("title")
    @classmethod
    def _without_marks(cls, title: str) -> str:
        """Drop the asterisks that mark a species. Only a report's title block uses them."""
        return plain_title(title)

    @classmethod
    def changes_on_inheriting(cls, content: Mapping[str, Any]) -> dict[str, Any]:
        """The changes that make another model's settings, `content`, suit this model.

        They are made when a scenario changes the model, and before the scenario's own changes.
        """
        return {}

    @property
    def drivers(self) -> set[str]:
        """The series of the index table that drive the model, and are not observations of it."""
        return set()

    @property
    def initial_observations(self) -> object:
        """Any settings of the start that are fitted as data, and so are part of the likelihood."""
        return None

    @classmethod
    def needs_index(cls) -> bool:
        """Whether the model cannot be fitted without an index of abundance."""
        return True

    @property
    def observes_next_year(self) -> bool:
        """Whether the model fits a survey from the year after the last catch.

        If so, `Assessment.index` and `Assessment.biomass` may have rows of that year, which observe
        the biomass at its start. Their step in `observations_by_step` follows the catch's last.
        """
        return False
