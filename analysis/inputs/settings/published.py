"""`published.yml`: figures from a publication, for the report to compare its own with.

No model reads this file.
"""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name, Number, Positive

PUBLISHED_FILE = "published.yml"


class PublishedFigure(Section):
    """One number from a publication, and the result to compare it with.

    An `independent` figure is computed from published parameters, and a `recovery` one is fitted.
    `quantity` is a key of the results' parameters, quantities or reference points, or with `year`
    one of its annual series. With `strategy` too, it is that projection's `catch_t` or `depletion`.
    For an independent figure, `settings` overrides the assessment's, and `up_to` makes `value` the
    start of a range. A `contrast` is an independent figure whose settings depart from the
    publication on purpose, so it neither agrees nor misses. Whether the data were
    `simulated_to_agree` with a recovery figure is read from `simulation.yml`, unless it is given.
    """

    kind: Literal["independent", "recovery"]
    label: Name
    quantity: Name
    year: int | None = None
    strategy: Name | None = None
    settings: dict[str, Any] = Field(default_factory=dict)
    value: Number
    up_to: Number | None = None
    percent: bool = False
    source: Name
    note: str = ""
    contrast: bool = False
    simulated_to_agree: bool | None = None

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if self.contrast and not (self.kind == "independent" and self.settings):
            raise ValueError(
                "a contrast is an independent figure with settings of its own. Give it those, or "
                "remove contrast"
            )
        if self.simulated_to_agree and self.kind == "independent":
            raise ValueError(
                "an independent figure is not fitted to data. Remove simulated_to_agree, or make "
                "its kind recovery"
            )
        return self


class PublishedScenario(Section):
    """The published outcome of one scenario."""

    depletion: Positive
    msy_t: Positive
    converged: bool
    plausible: bool | None = None


class PublishedEnsemble(Section):
    """The final depletion of the published scenarios pooled, and its 95% interval."""

    depletion: Positive
    interval: tuple[Positive, Positive]


class PublishedGrid(Section):
    """The published net present value and spawning for one catch limit of a grid of strategies.

    Each has a row for each minimum size of females, and a column for each of males.
    """

    npv: tuple[tuple[Number, ...], ...]
    spawning: tuple[tuple[Number, ...], ...]


class Published(Section):
    """The contents of `published.yml`.

    `comparison` has final depletion, by the name of another model and the scenario's number.
    """

    citation: Name
    tolerance: Positive = 0.05
    figures: tuple[PublishedFigure, ...]
    scenarios: dict[Name, PublishedScenario] = Field(default_factory=dict)
    ensemble: PublishedEnsemble | None = None
    direction: Literal["increasing", "stable", "decreasing", "undefined"] | None = None
    comparison: dict[Name, dict[int, Positive]] = Field(default_factory=dict)
    grid: dict[Number, PublishedGrid] = Field(default_factory=dict)
