"""The keys of `assessment.yml` that every model with sizes has."""

from pydantic import Field

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice, ParameterSetting, Settings
from analysis.inputs.settings.sizes import Sizes
from analysis.inputs.settings.values import Name, NotNegative
from analysis.models.penalties import Penalties
from analysis.models.recruitment import Deviations
from analysis.models.sized.compositions import Compositions
from analysis.models.sized.gear import Fleet, Gear, Retention, SizedSeries
from analysis.models.sized.life import Body, Sexes


class SizedAdvice(Advice):
    fleet_shares: dict[Name, NotNegative] | None = None


class SizedSettings(Settings):
    sizes: Sizes
    biology: Sexes[Body]
    recruitment: Deviations
    fleets: dict[Name, Fleet] = Field(min_length=1, max_length=20)
    surveys: dict[Name, Gear] = Field(default_factory=dict)
    retention: Retention = Retention()
    biomass_fleet: Name | None = None
    series: dict[str, SizedSeries] = Field(default_factory=dict)
    compositions: Compositions = Compositions()
    penalties: Penalties = Penalties()
    parameters: dict[str, ParameterSetting] = Field(default_factory=dict)
    advice: SizedAdvice = SizedAdvice()

    @property
    def sample_sizes(self) -> Sizes:
        """The classes that samples are fitted in."""
        return self.compositions.classes(self.sizes)

    @property
    def gears(self) -> dict[str, Gear]:
        """Every gear by name: the fleets, then the surveys."""
        return self.fleets | self.surveys

    @property
    def status_fleet(self) -> str:
        """The fleet whose selectivity and retention define exploitable biomass."""
        return self.biomass_fleet or next(iter(self.fleets))

    @property
    def selectivity_forms(self) -> set[str]:
        """The forms that any gear has for any sex."""
        return {gear.curve(sex).form for gear in self.gears.values() for sex in self.biology.sexes}

    def kept_by(self, fleet: str) -> Retention:
        """The rules on what a fleet may keep: its own, or else those of every fleet."""
        return self.fleets[fleet].retention or self.retention

    def index_series(self, name: str) -> SizedSeries:
        """A series' settings. Unless told, it observes the gear of its name, or the only gear.

        Unless told, it is seasonal if it is a fleet's catch rate.
        """
        series = self.series.get(name, SizedSeries())
        if series.observes:
            gear = series.observes
        elif len(self.gears) == 1:
            gear = next(iter(self.gears))
        else:
            gear = name
        seasonal = series.seasonal
        if "seasonal" not in series.model_fields_set:
            seasonal = gear in self.fleets and series.quantity != "harvest_t"
        return series.model_copy(update={"observes": gear, "seasonal": seasonal})


Sized = Assessment[SizedSettings]
