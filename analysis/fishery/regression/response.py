"""How a response was transformed, and the way back to a mean catch rate."""

import math
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array
from analysis.fishery.regression.syntax import FormulaError, Node

_LOG_BASES = {"log": 1.0, "log1p": 1.0, "log10": math.log(10), "log2": math.log(2)}


class Transformation(NamedTuple):
    """What a model was fitted to: a `function` of the catch rate plus a `constant`.

    `function` is empty if the rate is fitted as it is.
    """

    function: str
    constant: float

    @property
    def log_of_base(self) -> float | None:
        """The natural log of the function's base, or None if the function is not a log."""
        return _LOG_BASES.get(self.function)

    def mean(self, eta: Array, variance: float) -> tuple[Array, Array]:
        """Give the mean rate and its slope against `eta`, for normal errors of this variance."""
        if self.function in _LOG_BASES:
            base = _LOG_BASES[self.function]
            mean = np.exp(base * eta + base**2 * variance / 2)
            slope = base * mean
        elif self.function:  # the square root
            mean = eta**2 + variance
            slope = 2 * eta
        else:
            mean = eta
            slope = np.ones_like(eta)
        return mean - self.constant, slope


def transformation(response: Node) -> Transformation:
    """Work out how a formula's response transforms the catch rate.

    Raises `FormulaError` for one that cannot be undone, since its trend is not the stock's.
    """
    node = _bare(response)
    function = ""
    if node.kind in _LOG_BASES or node.kind == "sqrt":
        function = node.kind
        node = _bare(node.parts[0])
    constant = 1.0 if function == "log1p" else 0.0
    if node.kind == "+":
        left, right = node.parts
        if left.kind == "number":
            constant += float(left.text)
            node = right
        elif right.kind == "number":
            constant += float(right.text)
            node = left
    if not _is_proportional(node):
        fault = f"'{response}' cannot be turned back into a catch rate"
        raise FormulaError(fault, "Fit the catch, its log or its square root")
    return Transformation(function=function, constant=constant)


def _bare(node: Node) -> Node:
    """Strip the brackets, `I()` and `numeric()` from around an expression."""
    return _bare(node.parts[0]) if node.kind in ("(", "I", "numeric") else node


def _is_proportional(node: Node) -> bool:
    """Say whether an expression scales with the catch, as `catch / hours` does."""
    node = _bare(node)
    if node.kind in ("+", "-") and any(_bare(part).kind == "number" for part in node.parts):
        return False
    if node.kind == "/":
        return _is_proportional(node.parts[0])
    if node.kind not in ("column", "number", "+", "-", "*"):
        return False
    return all(_is_proportional(part) for part in node.parts)
