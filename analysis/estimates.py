"""Estimates and checks. A number that is not available is None. Intervals cover 95%."""

import math
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator

Z_95 = 1.959964


def _finite(value: Any) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


Maybe = Annotated[float | None, BeforeValidator(_finite)]


class Value(BaseModel):
    """An estimate; in a posterior, the median, standard deviation and central interval."""

    estimate: Maybe
    se: Maybe = None
    lower: Maybe = None
    upper: Maybe = None


class Band(BaseModel):
    """A sequence of estimates, each with its standard error and interval."""

    estimate: list[Maybe]
    se: list[Maybe]
    lower: list[Maybe]
    upper: list[Maybe]

    def at(self, position: int) -> Value:
        """Return the estimate at one position, with its standard error and interval."""
        return Value(**{key: getattr(self, key)[position] for key in Value.model_fields})


class Series(Band):
    """One value for each fishing year."""

    year: list[int]


class Check(BaseModel):
    """One line of the convergence checklist. A failure makes the fit unreliable."""

    key: str
    name: str
    outcome: Literal["pass", "caution", "fail"]
    finding: str
    remedy: str = ""
