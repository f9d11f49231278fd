"""The keys under `comparison`: other models of the stock, each over one grid of scenarios."""

import itertools
import math
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from analysis.inputs.document import Section
from analysis.inputs.values import Name

MOST_RUNS = 500
Changes = dict[str, Any]


class Variant(NamedTuple):
    """One model under one scenario. `changes` are applied to the base settings in turn."""

    model: str
    number: int
    levels: tuple[str, ...]
    changes: tuple[Changes, ...]

    @property
    def name(self) -> str:
        return f"{self.model} {self.number}"


class Comparison(Section):
    """Every combination of the `factors`' levels is a scenario, and the last varies fastest.

    The first level of each belongs to scenario 1. Each `extra` is one more change to that.
    """

    models: dict[Name, Changes] = Field(min_length=1, max_length=6)
    factors: dict[Name, dict[Name, Changes]] = Field(default_factory=dict)
    extra: dict[Name, Changes] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _within_reason(self) -> Self:
        count = math.prod(map(len, self.factors.values()))
        if not 0 < len(self.models) * (count + len(self.extra)) * bool(count) <= MOST_RUNS:
            raise ValueError(
                f"a factor is empty, or there are over {MOST_RUNS} fits. Change the levels"
            )
        return self

    def variants(self) -> list[Variant]:
        grid = list(itertools.product(*(levels.items() for levels in self.factors.values())))
        grid += [(*grid[0], item) for item in self.extra.items()]
        return [
            Variant(
                model, number, tuple(n for n, _ in row), (own, *(changes for _, changes in row))
            )
            for model, own in self.models.items()
            for number, row in enumerate(grid, 1)
        ]
