"""A small made-up assessment that starts from logbooks."""

import numpy as np
import pandas as pd

from tests.folders import CATCH_T, RATES, write_assessment

MARK, FISHER = "ZQXSECRET", "7310994"
SETTINGS = {
    "file": "logbooks.csv",
    "stock": "crab",
    "regions": {"bay": ["A1", "A2"], "reef": ["B1"]},
    "map": {"west": 140, "north": -10},
    "indices": {"cpue": {"formula": "log(catch) ~ year + region + (1 | boat)"}},
    "harvest": [{"fleet": "pot"}],
}


def logbook_rows(seed=1, days=240):
    """Twelve boats, each with a mark that must never be shown, landing the made-up catch."""
    rng, years = np.random.default_rng(seed), []
    for year, (tonnes, rate) in enumerate(zip(CATCH_T, RATES, strict=True), 2000):
        count = max(days, round(5 * tonnes / rate))
        boat, day = np.divmod(rng.choice(12 * 365, count, replace=False), 365)
        years.append(
            pd.DataFrame(
                {
                    "date": pd.Timestamp(year, 1, 1) + pd.to_timedelta(day, "D"),
                    **{
                        "boat": [f"{MARK}{n}" for n in boat],
                        "fisher": [f"{FISHER}{n}" for n in boat],
                    },
                    **{"grid": rng.choice(["A1", "A2", "B1"], count), "species": "crab"},
                    "kg": (200 * rate * rng.lognormal(0.02 * (boat - 6), 0.3)).round(1),
                    "hours": rng.integers(4, 12, count).astype(float),
                }
            )
        )
    return pd.concat(years, ignore_index=True)


def write_logbooks(folder, rows, tables=None, /, top=None, **changes):
    files = {"logbooks.csv": rows if isinstance(rows, str | bytes) else rows.to_csv(index=False)}
    return write_assessment(
        folder,
        files | (tables or {}),
        **{"files": {}, "logbooks": SETTINGS | changes} | (top or {}),
    )
