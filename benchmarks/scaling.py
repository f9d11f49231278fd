"""What ten times the years cost a whole fit."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.inference.diagnostics.checklist import search_failed
from analysis.inference.maximum import maximise_likelihood
from analysis.inputs.validation.findings import Findings
from analysis.models import load
from analysis.models.protocol import Setup
from benchmarks import stocks
from benchmarks.page import paragraph
from benchmarks.timing import seconds

REPLICATES = 5
TRUTH = {
    "log_r0": 13.5,  # larger than the stock that gave the catch, so that no century collapses it
    "xi": np.log(3),
    "sigma_r": stocks.RECRUITMENT_SD,
    "sigma_index": stocks.INDEX_SD,
}


def section() -> Iterator[str]:
    """Yield the Markdown that compares the fit to a short series with that to a long one."""
    with threadpool_limits(1), np.errstate(all="ignore"):
        short, long = np.transpose([_times(seed) for seed in range(REPLICATES)])
    years = len(stocks.YEARS)
    yield paragraph(
        f"An annual delay-difference fit with random recruitment takes {short.mean():.2f} s on "
        f"{years} years of simulated data, with its search, standard errors and test of stock "
        f"size. On {10 * years} years it takes {long.mean():.1f} s, which is "
        f"{long.sum() / short.sum():.1f} times as long. These are the means of {REPLICATES} "
        f"redrawn stocks, whose ratios run from {min(long / short):.0f} to {max(long / short):.0f}."
    )


def _times(seed: int) -> tuple[float, float]:
    """The seconds that a new stock's fit takes, and that of one with ten times its years."""
    with tempfile.TemporaryDirectory() as scratch:
        stocks.write_stock("delay-difference", seed, Path(scratch))
        setup = load(scratch)
    rng = np.random.default_rng(seed)
    return _fit_seconds(setup, rng), _fit_seconds(ten_times(setup), rng)


def _fit_seconds(setup: Setup, rng: np.random.Generator) -> float:
    """Draw recruitment and an index for this catch, and time the fit to them."""
    truth = [
        rng.normal() if p.role == "random" else TRUTH.get(p.name, p.value) for p in setup.parameters
    ]
    drawn = replace(setup, assessment=setup.build().simulate(np.array(truth), rng))
    objective = drawn.build().objective
    assert not search_failed(maximise_likelihood(objective, drawn.parameters))
    return seconds(lambda: maximise_likelihood(objective, drawn.parameters), repeats=1)


def ten_times(setup: Setup) -> Setup:
    """Return the setup with its catch, observations and warm-up repeated ten times."""
    old = setup.assessment
    span = len(old.years)

    def repeated(rows: pd.DataFrame | None) -> pd.DataFrame | None:
        if rows is None:
            return None
        copies = [rows.assign(year=rows.year + n * span) for n in range(10)]
        return pd.concat(copies, ignore_index=True)

    years = range(old.years.start, old.years.start + 10 * span)
    settings = old.settings
    landings = [x._replace(amounts=np.tile(x.amounts, (10, 1))) for x in old.catch.landings]
    changes: dict[str, Any] = {}
    if hasattr(settings, "recruitment"):
        changes["recruitment"] = settings.recruitment.model_copy(update={"last_year": None})
    if warm_up := getattr(setup.build()._data, "warm_up", 0):
        changes["initial"] = settings.initial.model_copy(update={"warm_up_years": 10 * warm_up})
    new = replace(
        old,
        settings=settings.model_copy(update=changes),
        catch=replace(old.catch, landings=tuple(landings), years=years),
        index=repeated(old.index),
        biomass=repeated(old.biomass),
        compositions=repeated(old.compositions),
    )
    return Setup(new, setup.specification, setup.specification.parameters(new, Findings()))
