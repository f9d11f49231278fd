"""The moult model (Gardner, Ziegler and Jennings 2009, chapters 6 and 7)."""

from analysis.models.alternatives import random_recruitment
from analysis.models.moult.description import describe
from analysis.models.moult.parameters import parameters
from analysis.models.moult.settings import Input, MoultSettings
from analysis.models.protocol import Model, Specification


def _build(assessment: Input) -> Model:
    """The compiled model. It is imported here so that checking a folder needs no compiler."""
    from analysis.models.moult.model import Moult

    return Moult(assessment)


SPECIFICATION = Specification(
    settings=MoultSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    alternatives=random_recruitment,
    has_takings=True,
)
