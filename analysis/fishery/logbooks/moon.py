"""The phase of the moon."""

import ephem
import numpy as np
import pandas as pd

from analysis.core.arrays import Array


def moonlight(dates: pd.Series | pd.DatetimeIndex) -> Array:
    """Give the lit share of the moon's disc at noon UTC on each date."""
    codes, distinct = pd.factorize(dates)
    moments = (ephem.Date((day.year, day.month, day.day + 0.5)) for day in distinct)
    return np.array([ephem.Moon(moment).moon_phase for moment in moments])[codes]
