"""The Deriso-Schnute delay-difference model (Wickens et al. 2023, Appendix E)."""

from analysis.inputs.assessment import Assessment
from analysis.models.delay_difference.description import describe
from analysis.models.delay_difference.parameters import parameters
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.protocol import Model, Specification


def _build(assessment: Assessment[DelayDifferenceSettings]) -> Model:
    from analysis.models.delay_difference.model import DelayDifference

    return DelayDifference(assessment)


SPECIFICATION = Specification(
    settings=DelayDifferenceSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    has_takings=True,
)
