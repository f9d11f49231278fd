"""Where a century of random recruitment leaves a stock, against what the reference points say."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from analysis.core.formatting import number
from analysis.core.resources import ROOT
from analysis.models import load
from analysis.workflow.base_fit.saved import Options, saved_results
from benchmarks import stocks
from benchmarks.page import paragraph, table

CENTURY = {
    "projection_years": 100,
    "strategies": [{"rule": "constant-catch", "catch_t": 0}, {"rule": "constant-f"}],
}


def _row(name: str, source: str | Path) -> list[str]:
    """One stock's median depletion in the hundredth year, and how its recruitment was centred."""
    setup = load(source, overrides={"advice": CENTURY})
    setup = replace(setup, assessment=replace(setup.assessment, published=None))
    results = saved_results(setup, Options(mcmc=True, quick=True)).results
    future = results.future_recruitment
    unfished, fished = (item.stochastic.depletion.estimate[-1] for item in results.projections)
    return [
        name,
        f"{unfished:.1%}",
        f"{fished:.1%}",
        f"{setup.assessment.settings.advice.target_depletion:.0%}",
        f"{future.uncentred_depletion:.0%}",
        number(future.share_of_half_variance, 2),
        number(future.target_f_factor, 2),
    ]


def section() -> Iterator[str]:
    """Two shipped stocks, a monthly stock, and one stock of each model."""
    rows = [_row(f"`{name}`", name) for name in ("blue-swimmer-crab", "giant-crab")]
    rows.append(_row("`monthly-random`", ROOT / "tests" / "cases" / "monthly-random"))
    for model in stocks.STOCKS:
        with tempfile.TemporaryDirectory() as scratch:
            stocks.write_stock(model, seed=0, folder=Path(scratch))
            rows.append(_row(f"First replicate of `{model}`", scratch))
    yield paragraph(
        "Median biomass in the hundredth year of a draft report's random projections, as a share "
        "of unfished. All the data are simulated. The last three columns are the report's "
        "`future_recruitment`."
    )
    header = ["Stock", "No fishing", "Target F", "Target", "No fishing, uncentred"]
    yield table([*header, "Share of σ²/2", "Factor on F"], rows)
