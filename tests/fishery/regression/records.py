"""Made-up catch records with known effects, for tests and benchmarks."""

import numpy as np
import pandas as pd


def made_up_records(rows, years=6, boats=40, grids=12, seed=1):
    rng = np.random.default_rng(seed)
    year, month, grid = (rng.integers(0, n, rows) for n in (years, 12, grids))
    boat = (boats * (0.6 * year / years + 0.4 * rng.random(rows))).astype(
        int
    )  # the fleet turns over
    hours = rng.uniform(4, 12, rows).round(1)
    eta = 0.5 + rng.normal(0, 0.3, years)[year] + rng.normal(0, 0.15, (years, 12))[year, month]
    eta += rng.normal(0, 0.4, boats)[boat] + rng.normal(0, 0.25, grids)[grid] + 0.8 * np.log(hours)
    return pd.DataFrame(
        {
            **{"year": 1990 + year, "month": month + 1, "hours": hours},
            "boat": pd.Categorical.from_codes(boat, [f"B{n}" for n in range(boats)]),
            "grid": pd.Categorical.from_codes(grid, [f"G{n}" for n in range(grids)]),
            "catch": np.maximum(np.exp(eta + rng.normal(0, 0.6, rows)).round(1), 0.1),
            "count": rng.poisson(np.exp(eta)),
            "present": (rng.random(rows) < 1 / (1 + np.exp(2 - eta))).astype(int),
        }
    )
