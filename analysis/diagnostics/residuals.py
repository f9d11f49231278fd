"""Residuals by series, from saved results."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.results import Results


@dataclass(frozen=True)
class SeriesFit:
    """`rows` are a series' observations in time order, with their standardised `residual`."""

    kind: str
    name: str
    rows: pd.DataFrame

    @property
    def within_years(self) -> bool:
        return bool(self.rows.year.duplicated().any())

    @property
    def log_rmse(self) -> float:
        return math.sqrt(((self.rows.residual * self.rows.sd) ** 2).mean())

    @property
    def autocorrelation(self) -> float | None:
        """At a lag of one observation; None if the series is too short to tell."""
        centred = (self.rows.residual - self.rows.residual.mean()).to_numpy()
        if len(centred) < 8 or not centred @ centred > 0:
            return None
        return float(centred[1:] @ centred[:-1] / (centred @ centred))

    @property
    def is_autocorrelated(self) -> bool:
        """Above what independent residuals would give one time in 40."""
        return (self.autocorrelation or 0) > 1.96 / math.sqrt(len(self.rows))


def standardised(rows: pd.DataFrame) -> pd.Series:
    """The log of observed over predicted, in standard deviations."""
    with np.errstate(all="ignore"):
        return np.log(rows.observed / rows.predicted) / rows.sd


def by_series(results: Results) -> list[SeriesFit]:
    rows = pd.DataFrame([row.model_dump() for row in results.observations])
    rows = rows.astype({"predicted": float, "sd": float})
    rows["residual"] = standardised(rows)
    groups = rows.groupby(["kind", "series"], sort=False)
    return [SeriesFit(str(kind), str(name), group) for (kind, name), group in groups]
