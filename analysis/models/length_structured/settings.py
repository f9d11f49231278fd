"""The length-structured model's keys in `assessment.yml`."""

from typing import Literal

from pydantic import Field

from analysis.inputs.document import Section
from analysis.inputs.settings import Advice, ParameterSetting, Settings
from analysis.inputs.sizes import Sizes
from analysis.inputs.values import Month, Name, NotNegative, Positive
from analysis.models.compositions import Compositions
from analysis.models.length_structured.gear import Fleet, Gear, LengthSeries, Retention
from analysis.models.length_structured.life_history import Biology, Recruitment

MOST_FLEETS = 6
"""The work of a step doubles with each fleet that fishes in it."""


class Initial(Section):
    state: Literal["unfished", "fished"] = "unfished"
    catch_years: int = Field(3, ge=1)
    warm_up_years: int | None = Field(None, ge=2, le=300)


class Penalties(Section):
    catch_sd: Positive = 0.05


class LengthAdvice(Advice):
    fleet_shares: dict[Name, NotNegative] | None = None


class LengthSettings(Settings):
    order: Literal["fish-then-grow", "grow-then-fish"] = "fish-then-grow"
    sizes: Sizes
    biology: Biology
    recruitment: Recruitment
    fleets: dict[Name, Fleet] = Field(min_length=1, max_length=MOST_FLEETS)
    surveys: dict[Name, Gear] = Field(default_factory=dict)
    retention: Retention = Retention()
    biomass_fleet: Name | None = None
    series: dict[str, LengthSeries] = Field(default_factory=dict)
    catchability_first_month: Month | None = None
    compositions: Compositions = Compositions()
    initial: Initial = Initial()
    penalties: Penalties = Penalties()
    parameters: dict[str, ParameterSetting] = Field(default_factory=dict)
    advice: LengthAdvice = LengthAdvice()

    @property
    def gears(self) -> dict[str, Gear]:
        """The fleets, then the surveys."""
        return {**self.fleets, **self.surveys}

    @property
    def status_fleet(self) -> str:
        """The fleet whose selectivity and retention define exploitable biomass."""
        return self.biomass_fleet or next(iter(self.fleets))

    def kept_by(self, fleet: str) -> Retention:
        return self.fleets[fleet].retention or self.retention

    def index_series(self, name: str) -> LengthSeries:
        """A series' settings. Unless told, it observes the gear of its name, or the only gear."""
        series = self.series.get(name, LengthSeries())
        implied = name if name in self.gears or len(self.gears) > 1 else self.status_fleet
        gear = series.observes or implied
        seasonal = series.seasonal if "seasonal" in series.model_fields_set else gear in self.fleets
        return series.model_copy(update={"observes": gear, "seasonal": seasonal})
