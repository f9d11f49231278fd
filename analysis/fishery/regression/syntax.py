"""The grammar of an R-style formula, and the arithmetic inside it. Nothing here can run code."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from analysis.core.errors import InputError, Problem
from analysis.inputs.reading.words import column_name

LONGEST = 2000
FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "log": np.log,
    "log10": np.log10,
    "log2": np.log2,
    "log1p": np.log1p,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "I": np.positive,
    "numeric": np.positive,
    "(": np.positive,
    "negative": np.negative,
}
_ARITHMETIC = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_PRECEDENCE = {"~": 1, "|": 2, "+": 3, "-": 3, "*": 4, "/": 4, ":": 5, "^": 7}
_NEGATION_PRECEDENCE = 6
_END = ""
_TOKEN = re.compile(r"\s*(\d+\.?\d*(?:[eE][+-]?\d+)?|\.\d+|[^\W\d][\w.]*|`[^`]+`|\S)")


class FormulaError(ValueError):
    """A formula cannot be read, or cannot be fitted to its table.

    Its arguments are the fault, the remedy, and optionally the row of the table at fault.
    """


@contextmanager
def explained(setting: str, table: str) -> Iterator[None]:
    """Turn a `FormulaError` into bad input: in the table if it names a row, or else the setting."""
    try:
        yield
    except FormulaError as error:
        fault, remedy, *row = error.args
        where = f"{table}, row {row[0]}" if row else setting
        raise InputError(Problem(where, fault, remedy)) from None
    except np.linalg.LinAlgError:
        fault = "the model's equations have no stable solution"
        remedy = "Simplify it, or rescale very large values"
        raise InputError(Problem(setting, fault, remedy)) from None


class Node(NamedTuple):
    """One piece of a parsed formula.

    Its `kind` is `column` or `number`, with a `text`; or an operator or function, with `parts`.
    """

    kind: str
    text: str = ""
    parts: tuple[Any, ...] = ()

    def __str__(self) -> str:
        if self.kind in _PRECEDENCE:
            return self.kind.join(map(str, self.parts))
        opening = {"(": "", "negative": "-"}.get(self.kind, self.kind)
        return f"{opening}({self.parts[0]})" if self.parts else self.text

    def columns(self) -> Iterator[str]:
        """Yield the name of every column in this expression."""
        if self.kind == "column":
            yield self.text
        for part in self.parts:
            yield from part.columns()


def parse(text: str) -> Node:
    """Parse a formula, or a piece of arithmetic, into a tree. Raises `FormulaError`."""
    if len(text) > LONGEST or text.count("(") > 100 or len(_TOKEN.findall(text)) > 500:
        raise FormulaError("the formula is too long", "Use fewer terms")
    tokens = [_END, *reversed(_TOKEN.findall(text))]  # a stack, with the next token last
    node = _expression(tokens, weakest=0)
    if tokens[-1] != _END:
        raise _unexpected(tokens[-1])
    return node


def evaluate(node: Node, column: Callable[[str], Any]) -> Any:
    """Work out an arithmetic expression, given a way to look up a column's numbers."""
    if node.kind == "column":
        return column(node.text)
    if node.kind == "number":
        return np.float64(node.text)
    operation: Any = FUNCTIONS.get(node.kind) or _ARITHMETIC.get(node.kind)
    if operation is None:
        raise FormulaError(f"'{node}' cannot be used inside a calculation", "Make it a term")
    with np.errstate(all="ignore"):
        operands = [evaluate(part, column) for part in node.parts]
        return operation(*operands)


def _expression(tokens: list[str], weakest: int) -> Node:
    """Take an expression off the stack, up to an operator of precedence `weakest` or less."""
    left = _operand(tokens)
    while _PRECEDENCE.get(tokens[-1], 0) > weakest:
        operator = tokens.pop()
        precedence = _PRECEDENCE[operator]
        if operator == "^":  # powers group from the right
            precedence -= 1
        right = _expression(tokens, weakest=precedence)
        left = Node(operator, parts=(left, right))
    return left


def _operand(tokens: list[str]) -> Node:
    """Take a number, column, negation, bracket or function call off the stack."""
    if tokens[-1] == _END:
        raise _unexpected(_END)
    token = tokens.pop()
    if token == "-":
        return Node("negative", parts=(_expression(tokens, weakest=_NEGATION_PRECEDENCE),))
    if token == "(":
        return Node("(", parts=(_bracketed(tokens),))
    if re.match(r"\.?[0-9]", token):
        return Node("number", token)
    if not re.match(r"[^\W\d]|`.", token):
        raise _unexpected(token)
    if tokens[-1] != "(":
        return Node("column", column_name(token))

    function = token.removeprefix("as.")
    if function not in FUNCTIONS and function not in ("factor", "offset"):
        known = ", ".join(name for name in FUNCTIONS if name not in ("(", "negative"))
        raise FormulaError(f"'{function}' is not a function", f"Use factor, offset, {known}")
    tokens.pop()
    return Node(function, parts=(_bracketed(tokens),))


def _bracketed(tokens: list[str]) -> Node:
    """Take the expression that follows an opening bracket off the stack, and the closing one."""
    inside = _expression(tokens, weakest=_PRECEDENCE["~"])
    if tokens[-1] != ")":
        raise _unexpected(tokens[-1])
    tokens.pop()
    return inside


def _unexpected(token: str) -> FormulaError:
    """Make the error for a token that is out of place, or for the end of the formula."""
    fault = f"'{token}' is not expected there" if token else "the formula ends too soon"
    return FormulaError(fault, "Write it like log(catch) ~ year * month + (1 | boat)")
