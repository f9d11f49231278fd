"""The other model structures that a fit tries, to test what its settings assume."""

from typing import Any, Literal

from pydantic import BaseModel

from analysis.core.estimates import Maybe, Value
from analysis.core.formatting import interval, percent, tonnes
from analysis.results.reliance import reliance_tag

MUCH_WIDER = 1.5
"""A standard error this many times that under the settings as given is worth a sentence."""


class Trial(BaseModel):
    """One structure, fitted by maximum likelihood.

    It makes a number of `changes`, for which `assessment.yml` needs its `settings`. `gain` is how
    much better it fits than the structure given, in log likelihood, and it is `better` if that is
    more than chance would give.
    It is `allowed` unless it fits clearly worse. One whose search failed has no `gain`.

    One that has a clear optimum, and yet no upper end to its stock size, gives no advice. It has
    the `best_fit_catch_t` that the control rule would give at that optimum.
    """

    name: str
    changes: int
    settings: dict[str, Any]
    gain: Maybe
    status: Literal["ok", "unreliable"]
    depletion: Value
    msy_t: Value
    advised_catch_t: Maybe
    better: bool = False
    allowed: bool = False
    rests_on: list[str] = []
    stock_size_determined: bool = True
    best_fit_catch_t: Maybe = None

    @property
    def label(self) -> str:
        """The name that starts its row of a table, with anything that its result rests on."""
        name = self.name.capitalize()
        tag = reliance_tag(self.rests_on, determined=self.stock_size_determined)
        return f"{name} ({tag})" if tag else name


class Assumptions(BaseModel):
    """The structure that was given, then each that was tried.

    `advice_range_t` has the least and the most that those which are allowed advise. It is None
    unless the data allow another structure that gives advice.
    """

    trials: list[Trial]
    advice_range_t: tuple[float, float] | None

    @property
    def better_alone(self) -> list[str]:
        """The single changes that fit clearly better, best first."""
        singles = [trial for trial in self.trials if trial.better and trial.changes == 1]
        return [trial.name for trial in sorted(singles, key=lambda trial: -(trial.gain or 0))]

    @property
    def other_advice_t(self) -> list[float]:
        """The catch that each other allowed structure advises, if it is sound or fits better."""
        counted = [t for t in self.trials[1:] if t.allowed and (t.status == "ok" or t.better)]
        return [t.advised_catch_t for t in counted if t.advised_catch_t is not None]

    @property
    def wider(self) -> list[Trial]:
        """The sound single changes that the data allow, which leave final biomass much vaguer."""
        given, *others = self.trials
        if not given.depletion.se:
            return []
        sound = [t for t in others if t.changes == 1 and t.allowed and t.status == "ok"]
        return [t for t in sound if (t.depletion.se or 0) >= MUCH_WIDER * given.depletion.se]

    def describe_range(self) -> str:
        """The range of advice in plain text, such as "from 106 t to 458 t". Empty without one."""
        if self.advice_range_t is None:
            return ""
        least, most = (tonnes(catch) for catch in self.advice_range_t)
        return least if least == most else f"from {least} to {most}"

    def describe_wider(self) -> str:
        """A sentence on each of the `wider` structures, in plain text."""
        return " ".join(
            f"The data do not rule out {trial.name}, which would widen the 95% interval of final "
            f"biomass to {interval(trial.depletion, percent)}."
            for trial in self.wider
        )
