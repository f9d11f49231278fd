"""The time that the first fit with each model spends compiling."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import stocks
from benchmarks.page import paragraph, table
from benchmarks.workspace import Stockbook


def section() -> Iterator[str]:
    """Yield the Markdown that gives the time of a first and of a later fit."""
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, model) for model in stocks.STOCKS]
        for folder in folders:
            folder.mkdir()
            stocks.write_stock(folder.name, seed=0, folder=folder)
        rows = [_row(folder) for folder in folders]
    yield paragraph(
        "Seconds for `stockbook fit` on 30 years of simulated annual data with random effects, "
        "from an empty cache and then from one with only the kernels. The sampler is compiled "
        "by the first build."
    )
    yield table(("Model", "First fit", "Later fit", "Compiling"), rows)


def _row(folder: Path) -> list[str]:
    stockbook = Stockbook(cache=folder.with_suffix(".cache"))
    first = stockbook.run("fit", folder).seconds
    later = stockbook.afresh("fit", folder).seconds
    return [f"`{folder.name}`", f"{first:.0f}", f"{later:.1f}", f"{first - later:.0f}"]
