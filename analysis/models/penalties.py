"""The keys under `penalties` that models share."""

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Positive


class Penalties(Section):
    """`catch_sd` is that of the penalty on the log of a catch that the stock cannot supply."""

    catch_sd: Positive = 0.05
