"""Draws every data table of an assessment from its recipe."""

import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from analysis.inputs.calendar import Calendar
from analysis.inputs.settings import SETTINGS_FILE, Layout
from analysis.inputs.simulation import IndexRecipe, Simulation
from analysis.models import load
from analysis.simulation.catch import simulate_catch
from analysis.simulation.truth import true_parameters


def simulate_tables(folder: Path, layout: Layout, recipe: Simulation) -> dict[str, str]:
    """The CSV text of each table, by file name. The folder's present tables play no part."""
    calendar, files = Calendar(layout.year_start_month), layout.files
    for_catch, for_truth, for_errors = np.random.default_rng(recipe.seed).spawn(3)
    tables = {files.catch: simulate_catch(recipe.catch, calendar, for_catch)}
    tables[files.index] = _index_dates(recipe.index)
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copyfile(folder / SETTINGS_FILE, Path(scratch, SETTINGS_FILE))
        for name, table in tables.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            table.to_csv(Path(scratch, name), index=False)
        setup = load(scratch)
    model = setup.build()
    drawn = model.simulate(true_parameters(setup, model, recipe, for_truth), for_errors)

    rows = drawn.index
    dates = list(zip(rows.year, rows.position, strict=True))
    tables[files.index] = pd.DataFrame(
        {
            "year": [calendar.calendar_year(year, position) for year, position in dates],
            "month": [calendar.month(position) for _, position in dates],
            "series": rows.name,
            "index": rows.value,
        }
    )
    return {
        name: table.to_csv(index=False, lineterminator="\n", float_format="%.4g")
        for name, table in tables.items()
    }


def _index_dates(recipes: Mapping[str, IndexRecipe]) -> pd.DataFrame:
    """A flat index on the recipe's dates, from which the model takes each series' level."""
    rows = [
        (month // 12, month % 12 + 1, series, recipe.level)
        for series, recipe in recipes.items()
        for month in range(
            12 * recipe.first[0] + recipe.first[1] - 1, 12 * recipe.last[0] + recipe.last[1]
        )
    ]
    return pd.DataFrame(rows, columns=["year", "month", "series", "index"])
