"""A table of made-up animals or samples, from its recipe."""

import itertools

import numpy as np
import pandas as pd

from analysis.inputs.simulation import TableRecipe
from analysis.regression.syntax import evaluate, parse


def simulate_records(recipe: TableRecipe, rng: np.random.Generator) -> pd.DataFrame:
    cells = pd.DataFrame(
        {"rows": recipe.rows} | group | dict(zip(recipe.cross, values, strict=True))
        for group in recipe.groups
        for values in itertools.product(*recipe.cross.values())
    )
    table = cells.loc[cells.index.repeat(cells.pop("rows"))]
    for name, formula in recipe.columns.items():
        known = table.assign(
            z=rng.normal(size=len(table)), u=rng.normal(size=len(cells))[table.index]
        )
        values = evaluate(parse(formula), known.__getitem__)
        if name in recipe.counted:
            values = rng.binomial(table[recipe.counted[name]].astype(int), values)
        table = table.assign(**{name: np.asarray(values)})
    return table.drop(columns=list(recipe.hidden))
