"""Reads a supplied growth matrix, which says where an animal that moults from a class ends up."""

import pandas as pd

from analysis.inputs.reading.compositions import SEXES
from analysis.inputs.reading.table import Table

_COLUMNS = ("from_class", "to_class", "probability")


def read_growth(table: Table) -> pd.DataFrame | None:
    """Read a growth matrix from its table. Returns None once a problem is recorded.

    The records have `sex`, `from_class` and `to_class` (both from 1), `probability` and `row`.
    """
    if not all(table.one_of([column]) for column in _COLUMNS):
        return None
    table.note_unused(["sex", *_COLUMNS])
    values = {column: table.amounts(column, if_blank="Give a value") for column in _COLUMNS}
    records = pd.DataFrame(values)
    records.insert(0, "sex", table.words("sex", SEXES))
    records["row"] = table.rows
    if table.faulty:
        return None
    for column in ("from_class", "to_class"):
        for index in records.index[(records[column] % 1 != 0) | ~records[column].between(1, 1e4)]:
            table.problem(index, "this is not a class", "Number the classes from 1", column)
    shrinks = (records.to_class < records.from_class) & (records.probability > 0)
    for index in records.index[shrinks]:
        remedy = "Add the probability to that of staying in the class"
        table.problem(index, "animals cannot shrink in this model", remedy)
    for index in records.index[records.duplicated(["sex", "from_class", "to_class"])]:
        table.problem(index, "it repeats the classes of an earlier row", "Keep one")
    for (_, source), rows in records.groupby(["sex", "from_class"]):
        if abs(rows.probability.sum() - 1) > 0.02:
            fault = f"the probabilities from class {source:g} sum to {rows.probability.sum():.3g}"
            table.problem(rows.index[0], fault, "Make them sum to 1")
    return None if table.faulty else records.astype({"from_class": int, "to_class": int})
