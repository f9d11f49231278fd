"""The moult model beside the published giant crab assessments, for the section on agreement."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analysis.advice.evaluation import recruitment_cases
from analysis.core.arrays import Array
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.report.prose.published import grid_agreement
from analysis.results.economics import MEDIAN
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.outputs import Outputs
from benchmarks.page import paragraph, table
from tests.moult_folders import (
    at_published_lifts,
    evaluated,
    replay_authors_recruits,
    write_real_giant_crab,
)


def compare(source: Path, scratch: Path) -> Iterator[str]:
    """Compare the moult model on the real giant crab data with its authors' results."""
    folder = write_real_giant_crab(scratch, source)
    bounded = {"start": 1.2, "bounds": [1.01, 1.5]}
    settings = {
        "Index SD estimated": {},
        "Index SD 0.1": {"series": {"catch rate": {"sd": 0.1}}},
        "Index SD estimated, published bound": {
            "parameters": {"ratio_female": bounded, "ratio_male": bounded}
        },
    }
    fits = {name: _fitted(load(folder, overrides=own)) for name, own in settings.items()}
    gap = np.abs(replay_authors_recruits(folder, source) - 1).max()
    yield paragraph(
        "**Ziegler, Haddon and Gardner (2008).** The moult model on the real Tasmanian data, in "
        "2006/07, with each year measured by its own legal sizes. Their weight on the index is not "
        "published, so the row with an SD of 0.1 is a calibration and no check. Their bound of 1.5 "
        "on the ratio of selectivity is dropped, except in the last row, where the males' estimate "
        "lies on it. Replaying their recruits, with only selectivity fitted, gives their "
        f"exploitable biomass within {gap:.1%} in every year."
    )
    header = ("Fit", "Biomass", "Of its peak", "Harvest rate", "Eggs, of their peak")
    rows = [(name, *_status(fit)) for name, fit in fits.items()]
    yield table(header, [("Published", "325 t", "24%", "0.18", "43%"), *rows])

    yield paragraph(
        "**Gardner, Ziegler and Jennings (2009).** Their status quo of 60 t for ten years, under "
        "each span of fitted recruitment; the settings use the one in bold. The shipped data were "
        "simulated to end at the published eggs, and the shipped prices and effort are set from "
        "the published revenue and costs, so those rows are no independent check. The real data "
        "end a year before theirs. The catch rate is a share of that in the last year fitted."
    )
    compared = {
        "Shipped (simulated)": _fitted(load("giant-crab")),
        "Real, index SD estimated": fits["Index SD estimated"],
        "Real, index SD 0.1": fits["Index SD 0.1"],
    }
    rows = [("Published", "Not stated", "6.8", "29%", "31.2%", "Falls")]
    for name, fit in compared.items():
        rows += [(name, *cells) for cells in _status_quo(fit)]
    header = ("Data", "Recruitment as in", "NPV (AU$ million)", "Eggs at the start", "Final eggs")
    yield table((*header, "Final catch rate"), rows)

    published = load("giant-crab").assessment.published
    found = evaluated(load(folder))
    scaled = at_published_lifts(folder, found)
    ranks = [grid_agreement(published, each)["npv"] for each in (found, scaled)]
    yield paragraph(
        "The real rows keep the shipped conversion to pot lifts. With the index SD estimated, the "
        f"NPVs of the grid then have a rank correlation of {ranks[0]:.2f} with the published. "
        "Scaled to the 44,500 lifts a year that the publication implies, it is "
        f"{ranks[1]:.2f}, and the status quo is worth "
        f"AU${scaled.strategies[0].npv[MEDIAN] / 1e6:.1f} million."
    )


class _Fitted(NamedTuple):
    outputs: Outputs
    theta: Array
    annual: dict[str, Array]


def _fitted(setup: Setup) -> _Fitted:
    model = setup.build()
    theta = saved_estimate(setup, model).theta
    return _Fitted(Outputs(setup, model), theta, model.trajectory(theta).annual)


def _status(fit: _Fitted) -> tuple[str, ...]:
    """The last year's biomass, its share of the peak, the harvest rate and the share of eggs."""
    biomass = fit.annual["own_rules_biomass_t"]
    eggs = fit.annual["spawning_ratio"]
    return (
        f"{biomass[-1]:.0f} t",
        f"{biomass[-1] / biomass.max():.0%}",
        f"{fit.annual['harvest_rate'][-1]:.2f}",
        f"{eggs[-1] / eggs.max():.0%}",
    )


def _status_quo(fit: _Fitted) -> Iterator[tuple[str, ...]]:
    """Yield the outcomes of the first strategy under each span of fitted recruitment."""
    market = fit.outputs.market(fit.theta)
    for case in recruitment_cases(market, fit.outputs.model, fit.theta):
        if case.years is None:
            continue
        span = f"{case.years[0]} to {case.years[1]}"
        yield (
            f"**{span}**" if case.in_use else span,
            f"{(case.npv[MEDIAN] or 0) / 1e6:.1f}",
            f"{fit.annual['spawning_ratio'][-1]:.0%}",
            f"{case.spawning[MEDIAN]:.1%}",
            f"{case.catch_rate_ratio:.0%}",
        )
