"""An environmental series against catch rates and recruitment (Sumpton et al. 2015, chapter 5)."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.estimates import Z_95, Series, Value
from analysis.inputs.assessment import Assessment
from analysis.inputs.validation.findings import suggest
from analysis.results.side_analyses import Association

FEWEST_PAIRS = 6


def check_series(assessment: Assessment[Any]) -> None:
    """Refuse an environmental series that is not among the index table's unfitted series."""
    known = set(assessment.unfitted.name)
    for name, plan in assessment.settings.supporting.environment.items():
        if plan.series not in known:
            where = assessment.document.where("supporting", "environment", name)
            remedy = f"Add it to the index table, with fitted: false. {suggest(plan.series, known)}"
            raise InputError(Problem(where, f"there is no unfitted series '{plan.series}'", remedy))


def associations(assessment: Assessment[Any], deviations: Series | None) -> list[Association]:
    """Correlate each environmental series with each index and with recruitment, at each lag.

    `deviations` are the fitted log recruitment deviations, if the model has any. A pair with too
    few years in common, or with no variation, is left out.
    """
    responses = {
        f"Log of {name}": _annual_logs(rows) for name, rows in assessment.index.groupby("name")
    }
    if deviations is not None:
        recruitment = pd.Series(deviations.estimate, index=deviations.year, dtype=float)
        responses["Recruitment deviation"] = recruitment[recruitment != 0]
    found = []
    for name, plan in assessment.settings.supporting.environment.items():
        driver = _annual_logs(assessment.unfitted[assessment.unfitted.name == plan.series])
        for response, values in responses.items():
            for lag in plan.lags:
                lagged = driver.set_axis(driver.index + lag)
                pairs = pd.concat([lagged, values], axis=1).dropna().sort_index()
                x, y = pairs.to_numpy().T
                if x.size < FEWEST_PAIRS or x.std() == 0 or y.std() == 0:
                    continue
                association = Association(
                    series=name,
                    response=response,
                    lag=lag,
                    correlation=correlation(x, y),
                    x=list(x),
                    y=list(y),
                )
                found.append(association)
    return found


def _annual_logs(rows: pd.DataFrame) -> pd.Series:
    """Give the log of a series' mean in each year."""
    return np.log(rows.groupby("year").value.mean())


def correlation(x: Any, y: Any) -> Value:
    """Give Pearson's correlation of two annual series, with Fisher's 95% interval.

    Autocorrelation leaves only n (1 - m) / (1 + m) independent years, where m is the product of the
    two series' correlations with their own previous year. The interval rests on those.
    """
    r = np.corrcoef(x, y)[0, 1]
    memory = max(np.corrcoef(x[1:], x[:-1])[0, 1] * np.corrcoef(y[1:], y[:-1])[0, 1], 0)
    years = x.size * (1 - memory) / (1 + memory)
    z = np.arctanh(np.clip(r, -0.999999, 0.999999))
    z_se = max(years - 3, 1) ** -0.5
    lower, upper = np.tanh(z + np.array([-Z_95, Z_95]) * z_se)
    return Value(estimate=r, se=(1 - r**2) * z_se, lower=lower, upper=upper)
