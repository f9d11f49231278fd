"""A formula as its response, terms, offsets and random intercepts."""

from dataclasses import dataclass, replace

from analysis.fishery.regression.syntax import FormulaError, Node, parse

Term = tuple[Node, ...]
"""A term is the variables that are multiplied to make it. The intercept has none."""
YEAR = Node("column", "year")
MONTH = Node("column", "month")
MOST_TERMS = 100


@dataclass(frozen=True)
class Formula:
    """A model formula, with its right-hand side expanded into separate terms.

    `terms` starts with the intercept, and has main effects before interactions. There is always an
    intercept, since removing it changes no prediction from a year factor.
    """

    response: Node
    terms: tuple[Term, ...]
    offsets: tuple[Node, ...]
    random: tuple[Term, ...]

    @property
    def columns(self) -> list[str]:
        """The columns of the table that the formula uses, each named once."""
        nodes = [self.response, *self.offsets]
        for term in self.terms + self.random:
            nodes.extend(term)
        return list(dict.fromkeys(column for node in nodes for column in node.columns()))

    def without_offsets(self) -> "Formula":
        """Copy the formula, leaving out its offsets."""
        return replace(self, offsets=())


def label(term: Term) -> str:
    """Name a term as R does, such as `year:month`."""
    return ":".join(map(str, term))


def read_formula(text: str) -> Formula:
    """Parse an R-style formula and expand its terms. Raises `FormulaError`."""
    root = parse(text)
    if root.kind != "~" or not any(root.parts[0].columns()):
        raise FormulaError("it has no response", "Write the catch, then ~, then the terms")
    terms = []
    offsets = []
    random = []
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
    intercept: Term = ()
    return Formula(
        response=root.parts[0],
        terms=(intercept, *ordered),
        offsets=tuple(offsets),
        random=tuple(_distinct(random)),
    )


def _expand(node: Node) -> list[Term]:
    """List the terms that part of a formula stands for, leaving out the intercept."""
    kind = node.kind
    if str(node) in ("0", "1", "-(1)"):
        return []
    if kind == "(" or (kind == "factor" and node.parts[0] in (YEAR, MONTH)):
        return _expand(node.parts[0])
    if kind in ("number", "negative", "~") or not any(node.columns()):
        raise FormulaError(f"'{node}' is not a term", "Put any arithmetic inside I()")
    if kind == "^":
        return _expand_power(node)
    if kind in ("+", "-", "*", "/", ":"):
        left, right = node.parts
        return _combine(kind, _expand(left), _expand(right))
    return [(node,)]


def _expand_power(node: Node) -> list[Term]:
    """Expand `(a + b + c)^2` into its terms and their interactions up to that order."""
    inside, power = node.parts
    base = _expand(inside) if str(power).isdigit() else []
    if len(base) < 2:
        raise FormulaError(f"'{node}' is not a power in a formula", f"Write I({node})")
    order = min(int(str(power)), len(base))
    terms = base
    for _ in range(order - 1):
        terms = _distinct(terms + _products(terms, base))
    return terms


def _combine(operator: str, left: list[Term], right: list[Term]) -> list[Term]:
    """Join the terms on the two sides of a formula's `+`, `-`, `:`, `/` or `*`."""
    if operator == "+":
        return _distinct(left + right)
    if operator == "-":
        removed = [set(term) for term in right]
        return [term for term in left if set(term) not in removed]
    if operator == ":":
        return _distinct(_products(left, right))
    if operator == "/":
        everything_left = tuple(node for term in left for node in term)
        return _distinct(left + _products([everything_left], right))
    return _distinct(left + right + _products(left, right))


def _products(left: list[Term], right: list[Term]) -> list[Term]:
    """List the interaction of each term on the left with each on the right."""
    return [tuple(dict.fromkeys(a + b)) for a in left for b in right]


def _distinct(terms: list[Term]) -> list[Term]:
    """Keep the first of any terms that have the same variables, and refuse too many terms."""
    unique: dict[frozenset[Node], Term] = {}
    for term in terms:
        unique.setdefault(frozenset(term), term)
    if len(unique) > MOST_TERMS:
        raise FormulaError(f"it has over {MOST_TERMS} terms", "Use fewer interactions")
    return list(unique.values())
