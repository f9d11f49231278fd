"""A log-log regression on size, compared between groups (Gardner et al. 2009, chapter 5)."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import fdtrc, stdtr, stdtrit

from analysis.errors import InputError, Problem
from analysis.estimates import Value
from analysis.inputs.assessment import Assessment
from analysis.inputs.supporting import Comparison
from analysis.supporting.tables import read_columns
from analysis.supporting_results import Compared, GroupCurve


def compare(assessment: Assessment[Any], name: str, plan: Comparison) -> Compared:
    data = read_columns(assessment, plan.file, [plan.size, plan.response], [plan.by]).sort_values(
        plan.size
    )
    codes, groups = pd.factorize(data[plan.by].astype(str), sort=True)
    x, y = (np.log(data[column].to_numpy(float)) for column in (plan.size, plan.response))
    x = x - x.mean()
    others = (codes[:, None] == np.arange(1, len(groups))).astype(float)
    shared = np.vander(x, 3 if plan.curved else 2, increasing=True)
    parallel = np.hstack([shared, others])
    separate = np.hstack([parallel, others * x[:, None]])
    if (
        len(groups) < 2
        or np.linalg.matrix_rank(separate) < separate.shape[1]
        or y.size < separate.shape[1] + 3
    ):
        remedy = f"Give two or more values of {plan.by}, each with several sizes"
        raise InputError(Problem(plan.file, "there is too little to compare", remedy))

    one, level, own = (np.linalg.lstsq(matrix, y) for matrix in (shared, parallel, separate))
    added, left = separate.shape[1] - shared.shape[1], y.size - separate.shape[1]
    freedom, effects = y.size - parallel.shape[1], level[0]
    errors = np.sqrt(np.diag(np.linalg.inv(parallel.T @ parallel)) * level[1][0] / freedom)
    lower, upper = (effects + sign * stdtrit(freedom, 0.975) * errors for sign in (-1, 1))
    curves = []
    for code, group in enumerate(groups):
        i, rows = shared.shape[1] + code - 1, codes == code
        ratio = Value(
            estimate=np.exp(effects[i]),
            se=np.exp(effects[i]) * errors[i],
            lower=np.exp(lower[i]),
            upper=np.exp(upper[i]),
        )
        curve = GroupCurve(
            name=group,
            ratio=ratio if code else Value(estimate=1),
            p=2 * stdtr(freedom, -abs(effects[i] / errors[i])) if code else None,
            sizes=list(data[plan.size][rows]),
            values=list(data[plan.response][rows]),
            fitted=list(np.exp(separate[rows] @ own[0])),
        )
        curves.append(curve)
    return Compared(
        name=name,
        groups=curves,
        slope=Value(estimate=effects[1], se=errors[1], lower=lower[1], upper=upper[1]),
        p=fdtrc(added, left, (one[1][0] / own[1][0] - 1) * left / added),
    )
