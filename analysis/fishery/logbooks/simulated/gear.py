"""The devices, rigs and towing speed of each simulated boat, and what they do to its catch."""

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.fishery.logbooks.simulated.recipe import Path, Stream, along

SPEED_EFFECT = 0.2
"""The effect of the log of towing speed on the log of a day's catch."""
SPEED_SD = 0.08


def with_gear(stream: Stream, boats: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Add a column for each of the stream's gears to the boat-years, and its effect to `skill`."""
    boats = boats.copy()
    for name, device in stream.devices.items():
        has_it = _readiness(boats, rng) < _by_row(device.share, boats)
        boats[name] = has_it.astype(int)
        boats["skill"] += device.effect * has_it

    for name, kinds in stream.rigs.items():
        shares = np.array([_by_row(kind.share, boats) for kind in kinds.values()])
        upper_ends = shares.cumsum(axis=0) / shares.sum(axis=0)
        chosen = (_readiness(boats, rng) >= upper_ends[:-1]).sum(axis=0)
        boats[name] = np.array(list(kinds))[chosen]
        boats["skill"] += np.array([kind.effect for kind in kinds.values()])[chosen]

    if stream.knots:
        knots = _by_row(stream.knots, boats) * rng.lognormal(0, SPEED_SD, len(boats))
        boats["knots"] = knots.round(1)
        boats["skill"] += SPEED_EFFECT * np.log(boats.knots / boats.knots.mean())
    return boats


def _readiness(boats: pd.DataFrame, rng: np.random.Generator) -> Array:
    """Draw a number from 0 to 1 that each boat keeps, so that it changes gear only as shares do."""
    boat, marks = pd.factorize(boats.mark)
    return rng.random(len(marks))[boat]


def _by_row(path: Path, boats: pd.DataFrame) -> Array:
    """Give a path's value in the year of each row."""
    by_year = {year: along(path, year) for year in boats.year.unique()}
    return boats.year.map(by_year).to_numpy()
