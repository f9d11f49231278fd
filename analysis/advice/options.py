"""Catch options for next year, and what each does in low, middle and high states of nature."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analysis.advice.projections import Start, falls_short, project
from analysis.core.arrays import Array, Integers, Matrix
from analysis.inference.uncertainty import summarise
from analysis.inputs.settings import Advice, Strategy
from analysis.results import Results
from analysis.results.what_if import CHANGE_YEAR, CatchOption, State, StatePath

ADVICE = "Advice"
OPTION_YEARS = 3
"""The years for which each option's catch is held."""


class Sizes(NamedTuple):
    """Each stock's biomass in tonnes: in the last year assessed, and unfished."""

    last_t: Array
    unfished_t: Array


def option_catches(results: Results) -> dict[str, float]:
    """Each option's catch by its name, from least to most. All follow from the headline."""
    assert results.headline is not None
    advised = results.headline.advised_catch_t
    catches = {ADVICE: advised}
    if advised:
        catches |= {"Advice less 20%": 0.8 * advised, "Advice plus 20%": 1.2 * advised}
    if advised != 0:
        catches["No fishing"] = 0.0
    catches["Last year's catch"] = results.catch_t[-1]
    catches["Yield at the target"] = results.lead.reference_points["yield_at_target_t"].estimate
    catches["MSY"] = results.headline.msy_t.estimate
    known = {name: catch for name, catch in catches.items() if catch is not None}
    return dict(sorted(known.items(), key=lambda option: option[1]))


def state_members(sizes: Sizes) -> dict[float, Integers]:
    """The rows that stand for each state of nature, by its percentile of the last year's biomass.

    The smallest quarter of the stocks has its median at the 12.5th percentile, and the largest at
    the 87.5th. The middle state is the assessment itself, so it has every row.
    """
    ranked = np.argsort(sizes.last_t)
    quarter = len(ranked) // 4
    return {12.5: ranked[:quarter], 50.0: ranked, 87.5: ranked[-quarter:]}


def states(start: Start, sizes: Sizes) -> list[State]:
    """The median biomass of each state of nature in the last year assessed."""
    return [
        State(
            percentile=percentile,
            biomass_t=np.median(sizes.last_t[rows]),
            depletion=np.median(start.depletion[rows]),
        )
        for percentile, rows in state_members(sizes).items()
    ]


def catch_options(
    catches: Mapping[str, float], start: Start, sizes: Sizes, advice: Advice, deviations: Matrix
) -> list[CatchOption]:
    """Hold each catch for as many years as `deviations` has columns."""
    members = state_members(sizes).values()
    options = []
    for name, catch_t in catches.items():
        strategy = Strategy(rule="constant-catch", catch_t=catch_t)
        paths = project(start, strategy, advice, deviations)
        change = paths.depletion[:, CHANGE_YEAR] / start.depletion - 1
        biomass_t = paths.depletion * sizes.unfished_t[:, None]
        by_state = [
            StatePath(
                biomass_t=list(np.median(biomass_t[rows], axis=0)),
                depletion=list(np.median(paths.depletion[rows], axis=0)),
            )
            for rows in members
        ]
        option = CatchOption(
            name=name,
            catch_t=catch_t,
            is_advice=name == ADVICE,
            f=summarise(paths.f).at(0),
            catch_not_taken=falls_short(paths, strategy)[:, 0].mean(),
            depletion=summarise(paths.depletion),
            below_limit=(paths.depletion < advice.limit_depletion).mean(axis=0).tolist(),
            biomass_change=summarise(change).at(0),
            decline=np.mean(change < 0),
            by_state=by_state,
        )
        options.append(option)
    return options
