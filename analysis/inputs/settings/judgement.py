"""A scientist's own judgement of a fit, which the report states beside it."""

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name


class Judgement(Section):
    """Whether a fit's biomass is biologically plausible, and why. It changes no number."""

    plausible: bool
    reason: Name
