"""The age-structured model (Methot and Wetzel 2013; Wickens et al. 2023, Appendix F)."""

from analysis.models import alternatives
from analysis.models.age_structured.description import describe
from analysis.models.age_structured.parameters import parameters
from analysis.models.age_structured.settings import AgeSettings, Input
from analysis.models.protocol import Model, Setup, Specification


def _build(assessment: Input) -> Model:
    from analysis.models.age_structured.model import AgeStructured

    return AgeStructured(assessment)


def _alternatives(setup: Setup) -> list[alternatives.Alternative]:
    """The other structures that a fit of this model tries."""
    return [
        *alternatives.random_recruitment(setup),
        *alternatives.seasonal_recruitment(setup, usual_timing=6),
        *alternatives.seasonal_catchability(setup, cosine="q1", sine="q2"),
    ]


SPECIFICATION = Specification(
    settings=AgeSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    alternatives=_alternatives,
    has_takings=True,
)
