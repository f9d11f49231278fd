"""The state-space Pella-Tomlinson surplus-production model, with Schaefer and Fox as cases."""

from analysis.inputs.assessment import Assessment
from analysis.models.protocol import Model, Specification
from analysis.models.surplus_production.description import describe
from analysis.models.surplus_production.parameters import parameters
from analysis.models.surplus_production.settings import ProductionSettings


def _build(assessment: Assessment[ProductionSettings]) -> Model:
    from analysis.models.surplus_production.model import SurplusProduction

    return SurplusProduction(assessment)


SPECIFICATION = Specification(
    settings=ProductionSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    has_takings=True,
)
