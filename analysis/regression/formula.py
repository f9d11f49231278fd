"""A formula as its response, terms, offsets and random intercepts."""

from dataclasses import dataclass, replace

from analysis.regression.syntax import FormulaError, Node, parse

Term = tuple[Node, ...]
"""The variables whose product it is. The intercept has none."""
YEAR, MONTH = Node("column", "year"), Node("column", "month")
MOST_TERMS = 100


@dataclass(frozen=True)
class Formula:
    """`terms` starts with the intercept, and has main effects before interactions.

    There is always an intercept, since removing it changes no prediction from a year factor.
    """

    response: Node
    terms: tuple[Term, ...]
    offsets: tuple[Node, ...]
    random: tuple[Term, ...]

    @property
    def columns(self) -> list[str]:
        nodes = [self.response, *self.offsets, *(v for t in self.terms + self.random for v in t)]
        return list(dict.fromkeys(column for node in nodes for column in node.columns()))

    def without_offsets(self) -> "Formula":
        return replace(self, offsets=())


def label(term: Term) -> str:
    return ":".join(map(str, term))


def read_formula(text: str) -> Formula:
    """Raises `FormulaError`."""
    root = parse(text)
    if root.kind != "~" or not any(root.parts[0].columns()):
        raise FormulaError("it has no response", "Write the catch, then ~, then the terms")
    terms, offsets, random = [], [], []
    for term in _expand(root.parts[1]):
        special = next((node for node in term if node.kind in ("offset", "|")), None)
        if special is None:
            terms.append(term)
        elif len(term) > 1:
            raise FormulaError(
                f"'{special}' is inside an interaction", "Add it as a term by itself"
            )
        elif special.kind == "offset":
            offsets.append(special.parts[0])
        elif str(special.parts[0]) == "1":
            random += _expand(special.parts[1])
        else:
            raise FormulaError(f"'({special})' is a random slope", "Use (1 | group) alone")
    # Year comes first, so that a term aliased with it is the one to be dropped.
    ordered = sorted(terms, key=lambda term: (len(term), YEAR not in term))
    return Formula(root.parts[0], ((), *ordered), tuple(offsets), tuple(_distinct(random)))


def _expand(node: Node) -> list[Term]:
    kind = node.kind
    if str(node) in ("0", "1", "-(1)"):
        return []
    if kind == "(" or (kind == "factor" and node.parts[0] in (YEAR, MONTH)):
        return _expand(node.parts[0])
    if kind in ("number", "negative", "~") or not any(node.columns()):
        raise FormulaError(f"'{node}' is not a term", "Put any arithmetic inside I()")
    if kind == "^":
        if not str(node.parts[1]).isdigit() or len(base := _expand(node.parts[0])) < 2:
            raise FormulaError(f"'{node}' is not a power in a formula", f"Write I({node})")
        result = base
        for _ in range(min(int(str(node.parts[1])), len(base)) - 1):
            result = _distinct(result + _products(result, base))
        return result
    if kind not in ("+", "-", "*", "/", ":"):
        return [(node,)]
    left, right = map(_expand, node.parts)
    if kind == "-":
        return [term for term in left if set(term) not in map(set, right)]
    if kind == "/":
        return _distinct(left + _products([sum(left, ())], right))
    own = [] if kind == ":" else left + right
    return _distinct(own + ([] if kind == "+" else _products(left, right)))


def _products(left: list[Term], right: list[Term]) -> list[Term]:
    return [tuple(dict.fromkeys(a + b)) for a in left for b in right]


def _distinct(terms: list[Term]) -> list[Term]:
    unique: dict[frozenset[Node], Term] = {}
    for term in terms:
        unique.setdefault(frozenset(term), term)
    if len(unique) > MOST_TERMS:
        raise FormulaError(f"it has over {MOST_TERMS} terms", "Use fewer interactions")
    return list(unique.values())
