"""How a response was transformed, and the way back to a mean catch rate."""

import math
from typing import NamedTuple

import numpy as np

from analysis.arrays import Array
from analysis.regression.syntax import FormulaError, Node

_LOG_BASES = {"log": 1.0, "log1p": 1.0, "log10": math.log(10), "log2": math.log(2)}


class Transformation(NamedTuple):
    """`function` of the rate plus `constant`. It is empty if the rate is fitted as it is."""

    function: str
    constant: float

    def mean(self, eta: Array, variance: float) -> tuple[Array, Array]:
        """The mean rate and its slope, given normal errors."""
        mean, slope = eta, np.ones_like(eta)
        if base := _LOG_BASES.get(self.function):
            mean = np.exp(base * eta + base**2 * variance / 2)
            slope = base * mean
        elif self.function:
            mean, slope = eta**2 + variance, 2 * eta
        return mean - self.constant, slope


def transformation(response: Node) -> Transformation:
    """Raises `FormulaError` for one that cannot be undone, since its trend is not the stock's."""
    node, function = _bare(response), ""
    if node.kind in (*_LOG_BASES, "sqrt"):
        node, function = _bare(node.parts[0]), node.kind
    constant = float(function == "log1p")
    for added, rest in (node.parts, node.parts[::-1]) if node.kind == "+" else ():
        if added.kind == "number":
            node, constant = rest, constant + float(added.text)
            break
    if not _is_proportional(node):
        fault = f"'{response}' cannot be turned back into a catch rate"
        raise FormulaError(fault, "Fit the catch, its log or its square root")
    return Transformation(function, constant)


def _bare(node: Node) -> Node:
    return _bare(node.parts[0]) if node.kind in ("(", "I", "numeric") else node


def _is_proportional(node: Node) -> bool:
    node = _bare(node)
    if node.kind in ("+", "-") and any(_bare(part).kind == "number" for part in node.parts):
        return False
    if node.kind == "/":
        return _is_proportional(node.parts[0])
    return node.kind in ("column", "number", "+", "-", "*") and all(
        map(_is_proportional, node.parts)
    )
