"""The length-structured model (Lovett et al. 2020, Equations 3 to 28)."""

from analysis.models import alternatives
from analysis.models.length_structured.description import describe
from analysis.models.length_structured.parameters import parameters
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.protocol import Model, Setup, Specification


def _build(assessment: Input) -> Model:
    """The compiled model. It is imported here so that checking a folder needs no compiler."""
    from analysis.models.length_structured.model import LengthStructured

    return LengthStructured(assessment)


def _alternatives(setup: Setup) -> list[alternatives.Alternative]:
    """The other structures that a fit of this model tries."""
    return [
        *alternatives.fished_start(setup),
        *alternatives.random_recruitment(setup),
        *alternatives.seasonal_recruitment(setup, usual_timing=6),
        *alternatives.seasonal_catchability(setup, cosine="varsigma_1", sine="vartheta_1"),
    ]


SPECIFICATION = Specification(
    settings=LengthSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    alternatives=_alternatives,
    has_takings=True,
    orders=lambda model: model.orders(),
)
