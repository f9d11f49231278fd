"""An environmental series against catch rates and recruitment (Sumpton et al. 2015, chapter 5)."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.errors import InputError, Problem
from analysis.estimates import Z_95, Series, Value
from analysis.inputs.assessment import Assessment
from analysis.inputs.findings import suggest
from analysis.supporting_results import Association

FEWEST_PAIRS = 6


def check_series(assessment: Assessment[Any]) -> None:
    known = set(assessment.unfitted.name)
    for name, plan in assessment.settings.supporting.environment.items():
        if plan.series not in known:
            where = assessment.document.where("supporting", "environment", name)
            remedy = f"Add it to the index table, with fitted: false. {suggest(plan.series, known)}"
            raise InputError(Problem(where, f"there is no unfitted series '{plan.series}'", remedy))


def associations(assessment: Assessment[Any], deviations: Series) -> list[Association]:
    def logs(rows: pd.DataFrame) -> pd.Series:
        return np.log(rows.groupby("year").value.mean())

    responses = {f"Log of {name}": logs(rows) for name, rows in assessment.index.groupby("name")}
    recruitment = pd.Series(deviations.estimate, deviations.year, float)
    responses["Recruitment deviation"] = recruitment[recruitment != 0]
    found = []
    for name, plan in assessment.settings.supporting.environment.items():
        driver = logs(assessment.unfitted[assessment.unfitted.name == plan.series])
        for response, values in responses.items():
            for lag in plan.lags:
                x, y = (
                    pd.concat([driver.set_axis(driver.index + lag), values], axis=1)
                    .dropna()
                    .sort_index()
                    .to_numpy()
                    .T
                )
                if x.size >= FEWEST_PAIRS and x.std() and y.std():
                    found.append(
                        Association(
                            series=name,
                            response=response,
                            lag=lag,
                            correlation=correlation(x, y),
                            x=list(x),
                            y=list(y),
                        )
                    )
    return found


def correlation(x: Any, y: Any) -> Value:
    """With Fisher's interval, on the fewer independent years that autocorrelation leaves."""
    r, memory = np.corrcoef(x, y)[0, 1], np.prod([np.corrcoef(v[1:], v[:-1])[0, 1] for v in (x, y)])
    years = x.size * (1 - max(memory, 0)) / (1 + max(memory, 0))
    se = max(years - 3, 1) ** -0.5
    lower, upper = np.tanh(
        np.arctanh(np.clip(r, -0.999999, 0.999999)) + np.array([-Z_95, Z_95]) * se
    )
    return Value(estimate=r, se=(1 - r**2) * se, lower=lower, upper=upper)
