"""The arithmetic of harvest procedures: rules that follow an index, and limits on any catch."""

import numpy as np
import pandas as pd

from analysis.core.arrays import Array
from analysis.inputs.settings import Advice
from analysis.inputs.settings.closed_loop import Procedure

RATIO_YEARS = (2, 3)
"""The index-ratio rule sets the mean of the last two years against that of the three before."""


def annual_index(index: pd.DataFrame, series: str) -> dict[int, float]:
    """One series' mean in each fishing year that has it, in order of year."""
    rows = index[index.name == series]
    return rows.groupby("year").value.mean().to_dict()


def index_target_catch(procedure: Procedure, index: Array) -> float | None:
    """The procedure's `catch_t`, times the recent mean of the yearly `index` over its target.

    It is None if there is no index yet.
    """
    assert procedure.catch_t is not None
    if not index.size:
        return None
    return float(
        procedure.catch_t * index[-procedure.recent_years :].mean() / procedure.index_target
    )


def index_ratio_catch(procedure: Procedure, index: Array, last_catch_t: float) -> float | None:
    """The last catch, times the buffer and the trend of the yearly `index`.

    It is None if the index is too short to show that trend.
    """
    recent, earlier = RATIO_YEARS
    if index.size < recent + earlier:
        return None
    trend = index[-recent:].mean() / index[-recent - earlier : -recent].mean()
    return float(last_catch_t * trend * (procedure.buffer or 1.0))


def constrained(procedure: Procedure, catch_t: float, last_catch_t: float) -> float:
    """A catch after the caps on its change from the last, and then the floor and the ceiling.

    A fishery that was closed may reopen at any catch, since no share of nothing could reopen it.
    """
    if procedure.most_increase is not None and last_catch_t > 0:
        catch_t = min(catch_t, last_catch_t * (1 + procedure.most_increase))
    if procedure.most_decrease is not None:
        catch_t = max(catch_t, last_catch_t * (1 - procedure.most_decrease))
    ceiling = np.inf if procedure.most_catch_t is None else procedure.most_catch_t
    return min(max(catch_t, procedure.least_catch_t or 0.0), ceiling)


def control_rule(procedure: Procedure, advice: Advice) -> Advice:
    """The assessment's `advice` settings, with any that the procedure sets in their place."""
    keys = {"buffer", "percentile", "target_depletion", "limit_depletion"}
    return advice.model_copy(update=procedure.model_dump(include=keys, exclude_none=True))
