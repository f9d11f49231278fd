"""Pools the scenarios' posteriors, or their confidence distributions, with equal weights."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
from pydantic import BaseModel
from scipy.special import ndtri

from analysis.advice.reference_points import NAMES
from analysis.core.arrays import Array
from analysis.core.estimates import Maybe, Series, Value
from analysis.inference.uncertainty import summarise
from analysis.inputs.settings import Advice
from analysis.results.direction import CHANGE
from analysis.results.refits import Ensemble, Run

_PROBABILITIES = (np.arange(1000) + 0.5) / 1000
_NORMAL = ndtri(_PROBABILITIES)


class Quantiles(BaseModel):
    """One fit's uncertainty, as 1,000 equally likely values of each result.

    Every fit has as many, so one whose chains ran for longer has no more weight in a pool.
    `depletion` is by year.
    """

    depletion: dict[int, list[Maybe]]
    reference_points: dict[str, list[Maybe]]


def of_draws(values: Mapping[str, Array], years: Sequence[int]) -> Quantiles:
    """The quantiles of a posterior's outputs, each of which has a row for each draw."""
    by_year = np.quantile(values["annual/depletion"], _PROBABILITIES, axis=0).T
    return Quantiles(
        depletion=dict(zip(years, by_year.tolist(), strict=True)),
        reference_points={
            name: np.quantile(values[f"reference_points/{name}"], _PROBABILITIES).tolist()
            for name in NAMES
        },
    )


def of_run(run: Run) -> Quantiles:
    """The quantiles of a maximum likelihood fit, with the shape that its intervals have."""
    depletion = run.annual["depletion"]
    points = {name: _lognormal(run.reference_points[name]) for name in NAMES if name != CHANGE}
    points[CHANGE] = _normal(run.reference_points.get(CHANGE, Value(estimate=None)))
    return Quantiles(
        depletion={year: _lognormal(depletion.at(i)) for i, year in enumerate(depletion.year)},
        reference_points=points,
    )


def _lognormal(value: Value) -> list[float]:
    estimate, se = np.array([value.estimate, value.se], dtype=float)
    spread = np.nan_to_num(se / np.maximum(estimate, 1e-300))
    return list(estimate * np.exp(min(spread, 5) * _NORMAL))


def _normal(value: Value) -> list[float]:
    estimate, se = np.array([value.estimate, value.se], dtype=float)
    return list(estimate + np.nan_to_num(se) * _NORMAL)


def pooled(
    runs: Sequence[Run],
    members: Sequence[Quantiles],
    estimator: Literal["posterior", "likelihood"],
    advice: Advice | None,
) -> Ensemble:
    """Mix the members equally, over the years that all of them cover.

    `runs` are the members' fits: the ensemble rests on whatever any of them does. Its chances are
    for the limit and the target of `advice`, and are left out without that.
    """
    years = sorted(set.intersection(*(set(member.depletion) for member in members)))
    by_year = [[member.depletion[year] for member in members] for year in years]
    depletion = np.array(by_year, dtype=float).reshape(len(years), -1)
    points = {
        name: np.array([member.reference_points[name] for member in members], dtype=float)
        for name in NAMES
    }
    final = depletion[-1]
    return Ensemble(
        members=len(members),
        estimator=estimator,
        depletion=Series(year=years, **summarise(depletion.T).model_dump()),
        reference_points={name: summarise(values.ravel()).at(0) for name, values in points.items()},
        final_quantiles=list(np.quantile(final, _PROBABILITIES)),
        below_limit=np.mean(final < advice.limit_depletion) if advice else None,
        above_target=np.mean(final > advice.target_depletion) if advice else None,
        rests_on=list(dict.fromkeys(item for run in runs for item in run.rests_on)),
        stock_size_determined=all(run.stock_size_determined for run in runs),
    )
