"""What a scenario has beside its fit in brief: detail to plot, a posterior, and plausibility."""

from typing import Literal

from pydantic import BaseModel

from analysis.core.estimates import Check, Maybe, Series, Value

HIGHEST_UNOBSERVED = 1.5
"""An estimate of biomass above this share of unfished is doubtful if no observation supports it."""


class YearlyFit(BaseModel):
    """One series' observations and the model's predictions, as geometric means by year."""

    series: str
    year: list[int]
    observed: list[Maybe]
    predicted: list[Maybe]


class ScenarioDetail(BaseModel):
    """What the plots of one scenario need, by maximum likelihood.

    `annual` has the series that its run lacks. `yield_t` is the equilibrium yield at each
    `yield_depletion`, and is empty without a stock size. `catch_t` is the last year's.
    """

    fits: list[YearlyFit]
    annual: dict[str, Series]
    yield_depletion: list[Maybe]
    yield_t: list[Maybe]
    catch_t: Maybe


class ScenarioPosterior(BaseModel):
    """One scenario's posterior, in brief. `failures` are the checks that its chains do not pass.

    `cautions` are those that raise a doubt, and `draws` is the length of each chain.
    """

    failures: list[Check]
    cautions: list[Check]
    max_rhat: float
    min_ess_bulk: float
    divergences: int
    draws: int
    parameters: dict[str, Value]
    annual: dict[str, Series]
    reference_points: dict[str, Value]

    @property
    def converged(self) -> bool:
        """Whether the chains pass every check."""
        return not self.failures


class Plausibility(BaseModel):
    """Whether a scenario's biomass is believable.

    `doubts` are the faults that Stockbook finds, in words. `stated` is the judgement in the
    settings, if there is one, and `reason` the reason given for it.
    """

    doubts: list[str]
    stated: bool | None = None
    reason: str = ""

    @property
    def verdict(self) -> Literal["Yes", "No", "Doubtful", "No fault found"]:
        """The stated judgement, or else what Stockbook found, which can never be a yes."""
        if self.stated is not None:
            return "Yes" if self.stated else "No"
        return "Doubtful" if self.doubts else "No fault found"

    @property
    def is_questioned(self) -> bool:
        """Whether the verdict is against the scenario."""
        return self.verdict in ("No", "Doubtful")
