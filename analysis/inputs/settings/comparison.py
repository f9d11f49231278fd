"""The keys under `comparison`: other models of the stock, each over one grid of scenarios."""

import itertools
import math
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name

MOST_RUNS = 500
Changes = dict[str, Any]


class Variant(NamedTuple):
    """One model under one scenario, whose `changes` are applied to the base settings in turn."""

    model: str
    number: int
    levels: tuple[str, ...]
    changes: tuple[Changes, ...]

    @property
    def name(self) -> str:
        """The name that `--scenario` knows it by, such as "By age 2"."""
        return f"{self.model} {self.number}"


class Comparison(Section):
    """Other models of the stock, and the scenarios to fit each of them under.

    Every combination of the `factors`' levels is a scenario, and the last factor varies fastest.
    Scenario 1 has the first level of each. Each `extra` is one more change to scenario 1.
    """

    models: dict[Name, Changes] = Field(min_length=1, max_length=6)
    factors: dict[Name, dict[Name, Changes]] = Field(default_factory=dict)
    extra: dict[Name, Changes] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _within_reason(self) -> Self:
        combinations = math.prod(len(levels) for levels in self.factors.values())
        fits = len(self.models) * (combinations + len(self.extra))
        if combinations == 0 or fits > MOST_RUNS:
            raise ValueError(
                f"a factor is empty, or there are over {MOST_RUNS} fits. Change the levels"
            )
        return self

    def variants(self) -> list[Variant]:
        """Return every model under every scenario, with the scenarios numbered from 1."""
        scenarios = list(itertools.product(*(levels.items() for levels in self.factors.values())))
        first = scenarios[0]
        scenarios += [(*first, extra) for extra in self.extra.items()]
        variants = []
        for model, model_changes in self.models.items():
            for number, levels in enumerate(scenarios, start=1):
                level_changes = [changes for _, changes in levels]
                variant = Variant(
                    model=model,
                    number=number,
                    levels=tuple(name for name, _ in levels),
                    changes=(model_changes, *level_changes),
                )
                variants.append(variant)
        return variants
