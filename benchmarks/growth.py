"""The published simulation study of growth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.page import paragraph, table
from tests.growth.study import PUBLISHED, TRUTH, recovered

REPLICATES = 200


def section() -> Iterator[str]:
    with threadpool_limits(1):
        estimates, paths = zip(*map(recovered, range(REPLICATES)), strict=True)
    found, worst = pd.DataFrame(estimates), min(np.diff(path).min() for path in paths)
    yield paragraph(
        f"The simulation study of Sumpton et al. (2015, Appendix 1), with {REPLICATES} replicates. "
        f"The worst step in log likelihood was {worst:.0e}."
    )
    rows = []
    for key, truth in TRUTH.items():
        (mean, se), own = PUBLISHED[key], found[key]
        errors = ((own - truth) ** 2).mean() ** 0.5, np.hypot(mean - truth, se)
        rows.append(
            (f"`{key}`", f"{truth:g}", *(f"{x:.3f}" for x in (own.mean(), own.std(), se, *errors)))
        )
    yield table(("Parameter", "Truth", "Mean", "SD", "Their SD", "RMSE", "Their RMSE"), rows)
