"""The published simulation study of growth."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.page import paragraph, table
from tests.growth.study import PUBLISHED, TRUTH, recovered

REPLICATES = 200


def section() -> Iterator[str]:
    """Yield the Markdown that sets our recovery of growth beside the published one."""
    with threadpool_limits(1):
        estimates, paths = zip(*map(recovered, range(REPLICATES)), strict=True)
    found = pd.DataFrame(estimates)
    worst = min(np.diff(path).min() for path in paths)
    yield paragraph(
        f"The simulation study of Sumpton et al. (2015, Appendix 1), with {REPLICATES} replicates. "
        f"The worst step in log likelihood was {worst:.0e}."
    )
    rows = []
    for key, truth in TRUTH.items():
        their_mean, their_sd = PUBLISHED[key]
        own = found[key]
        rmse = ((own - truth) ** 2).mean() ** 0.5
        their_rmse = np.hypot(their_mean - truth, their_sd)
        cells = [f"{x:.3f}" for x in (own.mean(), own.std(), their_sd, rmse, their_rmse)]
        rows.append((f"`{key}`", f"{truth:g}", *cells))
    yield table(("Parameter", "Truth", "Mean", "SD", "Their SD", "RMSE", "Their RMSE"), rows)
