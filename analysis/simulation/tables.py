"""Draws every data table of an assessment from its recipe."""

import itertools
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.formatting import listing
from analysis.inputs.assessment import Assessment
from analysis.inputs.calendar import Calendar
from analysis.inputs.settings import SETTINGS_FILE, Layout
from analysis.inputs.simulation import SIMULATION_FILE, IndexRecipe, SampleRecipe, Simulation
from analysis.inputs.snapshot import dated
from analysis.models import load
from analysis.models.protocol import Model, Setup
from analysis.simulation.catch import simulate_catch
from analysis.simulation.records import simulate_records
from analysis.simulation.truth import true_parameters


def simulate_tables(folder: Path, layout: Layout, recipe: Simulation) -> dict[str, str]:
    """The CSV text of each table, by file name. The folder's present tables play no part.

    The model is first given placeholder observations, which set only their dates and amounts.
    """
    calendar = Calendar(layout.year_start_month)
    files = layout.files
    rng = np.random.default_rng(recipe.seed)
    for_catch, for_truth, for_errors, for_others, for_lengths = rng.spawn(5)

    # 1. Draw the catch, and date the placeholders.
    file_names = recipe.logbooks or files.model_dump()
    catch = str(file_names["catch"])
    index = str(file_names["index"])
    tables = {
        catch: simulate_catch(recipe, calendar, for_catch),
        index: _index_dates(recipe.index, calendar, for_others),
    }
    as_tables = {
        "logbooks": None,
        "splits": None,
        "growth_samples": None,
        "files": {"catch": catch, "index": index},
    }
    if files.compositions:
        tables[files.compositions] = _sample_dates(recipe.compositions)

    # 2. Draw the observations from the true stock.
    setup = _with_tables(folder, layout, tables, recipe.settings | as_tables)
    model = setup.build()
    theta = true_parameters(setup, model, recipe, for_truth)
    _check_supply(model, theta)
    drawn = model.simulate(theta, for_errors)

    tables[index] = dated(
        pd.concat([drawn.index, drawn.unfitted]), calendar, series="name", index="value"
    )
    if files.compositions:
        tables[files.compositions] = _size_samples(drawn)

    # 3. Draw a second model's size samples, from the same recruitment.
    if other := recipe.comparison:
        name = setup.assessment.settings.comparison.models[other.model]["files"]["compositions"]
        tables[name] = _sample_dates(other.compositions)
        second = _with_tables(folder, layout, tables, other.settings | as_tables, other.model)
        later = model.trajectory(theta).annual["recruitment_deviation"][other.lag_years :]
        years = zip(setup.assessment.years, later, strict=False)
        values = {f"epsilon_{year}": deviation for year, deviation in years} | other.parameters
        truth_of_other = np.array([values.get(p.name, p.value) for p in second.parameters])
        _check_supply(second.build(), truth_of_other)
        tables[name] = _size_samples(second.build().simulate(truth_of_other, for_lengths))

    # 4. Draw the tables that do not depend on the stock.
    tables |= {name: simulate_records(own, for_others) for name, own in recipe.tables.items()}
    return {
        name: table.drop(columns="fishing_year", errors="ignore").to_csv(
            index=False, lineterminator="\n", float_format="%.4g"
        )
        for name, table in tables.items()
    }


def _with_tables(
    folder: Path,
    layout: Layout,
    tables: Mapping[str, pd.DataFrame],
    overrides: Mapping[str, Any],
    scenario: str | None = None,
) -> Setup:
    """Load the folder's settings with these tables in place of its own."""
    with tempfile.TemporaryDirectory() as scratch:
        for name in filter(None, [SETTINGS_FILE, layout.files.growth, *tables]):
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            if name in tables:
                table = tables[name].drop(columns="fishing_year", errors="ignore")
                table.to_csv(Path(scratch, name), index=False)
            else:
                shutil.copyfile(folder / name, Path(scratch, name))
        return load(scratch, scenario=scenario, overrides=overrides)


def _check_supply(model: Model, theta: Array) -> None:
    """Raise `InputError` if the true stock cannot supply the catch."""
    if short := model.compare(theta).capped_years:
        fault = f"the stock cannot supply the catch of {listing(short)}"
        raise InputError(
            Problem(SIMULATION_FILE, fault, "Raise its recruitment, or lower the catch")
        )


def _size_samples(drawn: Assessment[Any]) -> pd.DataFrame:
    """Lay the drawn size samples out as a table of compositions."""
    return dated(
        drawn.compositions,
        drawn.calendar,
        fleet="name",
        sex="sex",
        type="type",
        size_mm="lower_mm",
        count="amount",
    )


def _index_dates(
    recipes: Mapping[str, IndexRecipe], calendar: Calendar, rng: np.random.Generator
) -> pd.DataFrame:
    """An index on the recipe's dates, from which the model takes each fitted series' level."""

    def value(recipe: IndexRecipe, year: int, month: int) -> float:
        path = recipe.outline or {year: 1.0}
        trend = np.interp(calendar.fishing_year(year, month or 1), list(path), list(path.values()))
        return recipe.level * trend * recipe.by_month[month - 1] * rng.lognormal(0, recipe.cv)

    rows = [
        (year, month or "", series, value(recipe, year, month))
        for series, recipe in recipes.items()
        for year in range(recipe.first[0], recipe.last[0] + 1)
        for month in recipe.months or [0]
        if (not month or recipe.first <= (year, month) <= recipe.last)
        and year not in recipe.without_years
    ]
    return pd.DataFrame(rows, columns=["year", "month", "series", "index"])


def _sample_dates(recipes: Mapping[str, SampleRecipe]) -> pd.DataFrame:
    """Make a placeholder for each size sample, with its date and its number of animals."""
    rows = [
        (year, month, fleet, sex, recipe.type, recipe.usual_size_mm, recipe.animals)
        for fleet, recipe in recipes.items()
        for year, month, sex in itertools.product(recipe.years, recipe.months or [""], recipe.sexes)
    ]
    return pd.DataFrame(rows, columns=["year", "month", "fleet", "sex", "type", "size_mm", "count"])
