"""The age-structured model (Methot and Wetzel 2013; Wickens et al. 2023, Appendix F)."""

from analysis.models.age_structured.description import describe
from analysis.models.age_structured.parameters import parameters
from analysis.models.age_structured.settings import AgeSettings, Input
from analysis.models.protocol import Model, Specification


def _build(assessment: Input) -> Model:
    from analysis.models.age_structured.model import AgeStructured

    return AgeStructured(assessment)


SPECIFICATION = Specification(
    settings=AgeSettings, parameters=parameters, describe=describe, build=_build, has_takings=True
)
