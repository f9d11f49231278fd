"""Residuals by series, from saved results."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.results import Results


@dataclass(frozen=True)
class SeriesFit:
    """The fit to one series. `rows` are its observations in time order, each with a `residual`."""

    kind: str
    name: str
    rows: pd.DataFrame

    @property
    def within_years(self) -> bool:
        """Whether any year has more than one observation."""
        return bool(self.rows.year.duplicated().any())

    @property
    def log_rmse(self) -> float:
        """The root mean square of the log of observed over predicted."""
        return math.sqrt(((self.rows.residual * self.rows.sd) ** 2).mean())

    @property
    def autocorrelation(self) -> float | None:
        """The residuals' correlation at a lag of one observation, or None if there are too few."""
        centred = (self.rows.residual - self.rows.residual.mean()).to_numpy()
        if len(centred) < 8 or not centred @ centred > 0:
            return None
        return float(centred[1:] @ centred[:-1] / (centred @ centred))

    @property
    def is_autocorrelated(self) -> bool:
        """Whether the autocorrelation is above what chance would give one time in 40."""
        return (self.autocorrelation or 0) > 1.96 / math.sqrt(len(self.rows))


def standardised(rows: pd.DataFrame) -> pd.Series:
    """The log of observed over predicted, in standard deviations."""
    with np.errstate(all="ignore"):
        return np.log(rows.observed / rows.predicted) / rows.sd


def by_series(results: Results) -> list[SeriesFit]:
    """Split the fitted observations into their series."""
    if not results.observations:
        return []
    rows = pd.DataFrame([row.model_dump() for row in results.observations])
    rows = rows.astype({"predicted": float, "sd": float})
    rows["residual"] = standardised(rows)
    return split_series(rows)


def split_series(rows: pd.DataFrame) -> list[SeriesFit]:
    """Split observations that have their `residual` into series, keeping the order of the rows."""
    groups = rows.groupby(["kind", "series"], sort=False)
    return [SeriesFit(kind=str(kind), name=str(name), rows=own) for (kind, name), own in groups]
