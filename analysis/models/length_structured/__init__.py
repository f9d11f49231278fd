"""The length-structured model (Lovett et al. 2020, Equations 3 to 28)."""

from analysis.models.length_structured.description import describe
from analysis.models.length_structured.parameters import parameters
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.protocol import Model, Specification


def _build(assessment: Input) -> Model:
    """The compiled model. It is imported here so that checking a folder needs no compiler."""
    from analysis.models.length_structured.model import LengthStructured

    return LengthStructured(assessment)


SPECIFICATION = Specification(
    settings=LengthSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    has_takings=True,
    orders=lambda model: model.orders(),
)
