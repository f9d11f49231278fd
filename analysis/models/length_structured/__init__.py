"""The length-structured model (Lovett et al. 2020, Equations 3 to 28)."""

from analysis.models.length_structured.description import describe
from analysis.models.length_structured.parameters import parameters
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.protocol import Model, Specification


def _build(assessment: Input) -> Model:
    from analysis.models.length_structured.model import LengthStructured

    return LengthStructured(assessment)


SPECIFICATION = Specification(LengthSettings, parameters, describe, _build)
