"""The values of a formula's variables in a table, whose text columns are categorical."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.core.arrays import Array, Flags, Integers
from analysis.core.formatting import counted, listing
from analysis.fishery.regression.formula import MONTH, YEAR, Formula
from analysis.fishery.regression.syntax import FormulaError, Node, evaluate
from analysis.inputs.validation.findings import suggest


@dataclass(frozen=True)
class Variables:
    """The values of a formula's variables in `count` records.

    A factor has `codes` into its `levels`; any other variable has `numbers`.
    """

    count: int
    codes: dict[Node, Integers]
    levels: dict[Node, pd.Index]
    numbers: dict[Node, Array]

    def take(self, rows: Flags) -> "Variables":
        """Keep the flagged records, and all of the levels."""
        codes = {node: values[rows] for node, values in self.codes.items()}
        numbers = {node: values[rows] for node, values in self.numbers.items()}
        return Variables(count=int(rows.sum()), codes=codes, levels=self.levels, numbers=numbers)

    def cells(self, factors: list[Node]) -> Integers:
        """Number each record by its combination of these factors' levels."""
        if np.prod([float(len(self.levels[node])) for node in factors]) > 2**62:
            raise FormulaError("an interaction has too many cells", "Use fewer factors in it")
        key = np.zeros(self.count, dtype=np.int64)
        for node in factors:
            key = key * len(self.levels[node]) + self.codes[node]
        return key


def complete_rows(data: pd.DataFrame, columns: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """Keep the rows with a value in every one of these columns, with a note on any others."""
    for column in columns:
        if column not in data:
            raise FormulaError(f"there is no column '{column}'", suggest(column, data.columns))
    blank = data[columns].isna()
    incomplete = blank.any(axis=1)
    if incomplete.all():
        raise FormulaError(f"no row has all of {listing(columns, 20)}", "Drop a term that is blank")
    if not incomplete.any():
        return data, []
    lacking = listing(f"{column} ({count:,})" for column, count in blank.sum().items() if count)
    return data[~incomplete], [f"Left out: {counted(incomplete.sum(), 'row')} without {lacking}."]


def numbers(node: Node, data: pd.DataFrame) -> Array:
    """Work out an expression for each record. Raises `FormulaError` unless all are finite."""

    def column(name: str) -> Array:
        if isinstance(data[name].dtype, pd.CategoricalDtype):
            text = pd.to_numeric(data[name].astype(object), errors="coerce").isna()
            if text.any():
                fault = f"{name} is not a number here, but '{node}' needs one"
                raise FormulaError(fault, "Correct it, or leave it blank", text.idxmax())
        return data[name].to_numpy(float)

    values = np.broadcast_to(evaluate(node, column), len(data))
    bad = np.flatnonzero(~np.isfinite(values))
    if bad.size:
        fault = f"'{node}' has no finite value here, nor in {counted(bad.size - 1, 'other row')}"
        remedy = "Remove those rows or add a constant. For zero catches, use a hurdle family"
        raise FormulaError(fault, remedy, data.index[bad[0]])
    return values


def read_variables(formula: Formula, data: pd.DataFrame) -> Variables:
    """Read each variable of a formula's terms from a table.

    Year, month, text, `factor()` and the groups of random intercepts are factors.
    """
    result = Variables(count=len(data), codes={}, levels={}, numbers={})
    groups = {node for term in formula.random for node in term}
    for node in dict.fromkeys(node for term in formula.terms + formula.random for node in term):
        is_text = node.kind == "column" and isinstance(data[node.text].dtype, pd.CategoricalDtype)
        if is_text or node.kind == "factor" or node in (YEAR, MONTH) or node in groups:
            result.codes[node], result.levels[node] = factor(node, data)
        else:
            result.numbers[node] = numbers(node, data)
    return result


def factor(node: Node, data: pd.DataFrame) -> tuple[Integers, pd.Index]:
    """Read a variable as a factor, to give each record's code and the levels in order."""
    inner = node.parts[0] if node.kind == "factor" else node
    values = data[inner.text] if inner.kind == "column" else numbers(inner, data)
    codes, levels = pd.factorize(values, sort=True)
    return codes, pd.Index(np.asarray(levels))
