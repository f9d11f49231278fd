"""The length-structured model's keys in `assessment.yml`."""

from typing import Literal

from pydantic import Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Month, Name
from analysis.models.length_structured.life_history import Biology, Recruitment
from analysis.models.sized.gear import Fleet
from analysis.models.sized.settings import SizedSettings

MOST_FLEETS = 6
"""The work of a step doubles with each fleet that fishes in it."""


class Initial(Section):
    """A `fished` stock takes the mean catch of its first `catch_years` through a warm-up."""

    state: Literal["unfished", "fished"] = "unfished"
    catch_years: int = Field(3, ge=1)
    warm_up_years: int | None = Field(None, ge=2, le=300)


class LengthSettings(SizedSettings):
    order: Literal["fish-then-grow", "grow-then-fish"] = "fish-then-grow"
    biology: Biology
    recruitment: Recruitment
    fleets: dict[Name, Fleet] = Field(min_length=1, max_length=MOST_FLEETS)
    catchability_first_month: Month | None = None
    initial: Initial = Initial()

    @property
    def driven_fleets(self) -> list[str]:
        """The fleets whose catch is not recorded, and which a series of effort drives."""
        return [name for name, fleet in self.fleets.items() if fleet.effort]

    @property
    def drivers(self) -> set[str]:
        """The series of the index table that drive the model, and so are not fitted."""
        names = {fleet.effort for fleet in self.fleets.values() if fleet.effort}
        if self.recruitment.covariate:
            names.add(self.recruitment.covariate)
        return names
