"""The published simulation study of growth: `python -m benchmarks.growth [REPLICATES]`."""

import sys

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from tests.growth.study import PUBLISHED, TRUTH, recovered


@threadpool_limits.wrap(1)
def main(replicates: str = "200") -> None:
    estimates, paths = zip(*map(recovered, range(int(replicates))), strict=True)
    table = pd.DataFrame(estimates)
    for key, truth in TRUTH.items():
        (mean, se), own = PUBLISHED[key], table[key]
        print(
            f"{key}: mean {own.mean():.4f}, SD {own.std():.4f}, RMSE "
            f"{((own - truth) ** 2).mean() ** 0.5:.4f}; "
            f"published {mean}, {se}, {np.hypot(mean - truth, se):.4f}"
        )
    print(f"The worst step in log likelihood: {min(np.diff(path).min() for path in paths):.1e}")


if __name__ == "__main__":
    main(*sys.argv[1:])
