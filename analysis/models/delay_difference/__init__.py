"""The Deriso-Schnute delay-difference model (Wickens et al. 2023, Appendix E)."""

from analysis.inputs.assessment import Assessment
from analysis.models import alternatives
from analysis.models.delay_difference.description import describe
from analysis.models.delay_difference.parameters import parameters
from analysis.models.delay_difference.settings import DelayDifferenceSettings
from analysis.models.protocol import Model, Setup, Specification


def _build(assessment: Assessment[DelayDifferenceSettings]) -> Model:
    from analysis.models.delay_difference.model import DelayDifference

    return DelayDifference(assessment)


def _alternatives(setup: Setup) -> list[alternatives.Alternative]:
    """The other structures that a fit of this model tries.

    DDUST's penalty rewards a start that is close to collapse, since that has few recruits. So under
    it, a fished start is tried only if the settings leave the start open.
    """
    starts = alternatives.fished_start(setup)
    if setup.assessment.settings.penalties.ddust_recruitment:
        starts = [start for start in starts if not start.stated]
    return [
        *starts,
        *alternatives.random_recruitment(setup),
        *alternatives.seasonal_recruitment(setup, usual_timing=0),
        *alternatives.seasonal_catchability(setup, cosine="q1", sine="q2"),
    ]


SPECIFICATION = Specification(
    settings=DelayDifferenceSettings,
    parameters=parameters,
    describe=describe,
    build=_build,
    alternatives=_alternatives,
    has_takings=True,
)
