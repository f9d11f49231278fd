"""The observation that moves the advice most, and what the fit gives without it."""

from typing import Literal

from pydantic import BaseModel

from analysis.core.estimates import Maybe


class Outcome(BaseModel):
    """Final depletion, MSY and the control rule's catch, at a fit's best estimate."""

    depletion: Maybe
    msy_t: Maybe
    rule_catch_t: Maybe


class Influence(BaseModel):
    """One observation, and the fit by maximum likelihood `with_it` and `without_it`.

    It is of an index or biomass `series`, or is a size sample of the gear of that name, with its
    `sex` and `type`. `time` is its decimal fishing year, as under `observations` or `compositions`.
    `without_it` is None if the rest do not determine stock size, or if the `search_failed`.
    `where` has its file and rows, and `summary` says all this in a sentence.
    """

    kind: Literal["index", "biomass", "sizes"]
    series: str
    year: int
    time: float
    sex: str | None = None
    type: str | None = None
    with_it: Outcome
    without_it: Outcome | None
    search_failed: bool = False
    where: str = ""
    summary: str = ""
