"""A table of made-up animals or samples, from its recipe."""

import itertools
from typing import Any

import numpy as np
import pandas as pd

from analysis.fishery.regression.syntax import evaluate, parse
from analysis.inputs.settings.simulation import TableRecipe


def simulate_records(recipe: TableRecipe, rng: np.random.Generator) -> pd.DataFrame:
    """Simulate a table with some rows for each group and each combination of crossed values.

    Each column's formula may use the earlier columns, and two standard normal draws: `z` for each
    row and `u` for each cell. The formula of a `counted` column gives a binomial chance.
    """
    combinations = []
    for group in recipe.groups:
        for crossed in itertools.product(*recipe.cross.values()):
            cell: dict[str, Any] = {"rows": recipe.rows}
            cell.update(group)
            cell.update(zip(recipe.cross, crossed, strict=True))
            combinations.append(cell)
    cells = pd.DataFrame(combinations)
    row_counts = cells.pop("rows")
    table = cells.loc[cells.index.repeat(row_counts)].copy()

    for name, formula in recipe.columns.items():
        by_row = rng.normal(size=len(table))
        by_cell = rng.normal(size=len(cells))
        known = table.assign(z=by_row, u=by_cell[table.index])
        values = evaluate(parse(formula), column=known.__getitem__)
        if name in recipe.counted:
            trials = table[recipe.counted[name]].astype(int)
            values = rng.binomial(trials, values)
        table[name] = np.asarray(values)
    return table.drop(columns=list(recipe.hidden))
