"""Other catches, fishing mortalities and rules than those advised: the sliders and the options.

All are over the draws and the future recruitment of the random projections.
"""

from pydantic import BaseModel

from analysis.core.estimates import Band, Maybe, Value
from analysis.results.risk import Risk

CHANGE_YEAR = 1
"""The place, among an option's years, of that by which its first catch has had its whole effect."""


class ConstantCatch(BaseModel):
    """One position of the slider for the catch."""

    catch_t: float
    is_advice: bool
    risk: Risk


class ConstantF(BaseModel):
    """One position of the slider for fishing mortality."""

    f_per_year: float
    risk: Risk


class Rule(BaseModel):
    """The control rule with one target and buffer, and the catch that it would advise next year.

    The chances of being above the target, in `risk`, are for this rule's own target.
    """

    target_depletion: float
    buffer: float
    is_advice: bool
    advised_catch_t: Maybe
    risk: Risk


class State(BaseModel):
    """A state of nature: the stock at one percentile of the last year's biomass in tonnes."""

    percentile: float
    biomass_t: Maybe
    depletion: Maybe


class StatePath(BaseModel):
    """Median biomass by year, under one option in one state of nature."""

    biomass_t: list[Maybe]
    depletion: list[Maybe]


class CatchOption(BaseModel):
    """A catch for next year, held for each of `WhatIf.option_years`.

    `f` and `catch_not_taken` are for the first of those years. `biomass_change` is the relative
    change from the last year assessed to the second of them, and `decline` the chance that it is
    negative. `by_state` follows the order of `WhatIf.states`.
    """

    name: str
    catch_t: float
    is_advice: bool
    f: Value
    catch_not_taken: float
    depletion: Band
    below_limit: list[float]
    biomass_change: Value
    decline: float
    by_state: list[StatePath]


class WhatIf(BaseModel):
    """Every position of the sliders, over `year`, and the catch options.

    `rules` has every buffer for the lowest target, then every buffer for the next, and so on.
    """

    year: list[int]
    catches: list[ConstantCatch]
    fs: list[ConstantF]
    rules: list[Rule]
    option_years: list[int]
    states: list[State]
    options: list[CatchOption]

    @property
    def advised(self) -> CatchOption | None:
        """The option that is the advice, or None if no catch is advised."""
        for option in self.options:
            if option.is_advice:
                return option
        return None

    @property
    def has_states(self) -> bool:
        """Whether the low and high states differ, which they cannot without any uncertainty."""
        low, _, high = (state.biomass_t for state in self.states)
        return low is not None and high is not None and low < high
