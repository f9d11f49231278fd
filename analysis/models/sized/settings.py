"""The keys of `assessment.yml` that every model with sizes has."""

from pydantic import Field

from analysis.inputs.assessment import Assessment
from analysis.inputs.settings import Advice, ParameterSetting, Settings
from analysis.inputs.settings.sizes import Sizes
from analysis.inputs.settings.values import Name, NotNegative, Year
from analysis.models.penalties import Penalties
from analysis.models.recruitment import Deviations
from analysis.models.sized.ageing import AgeCompositions
from analysis.models.sized.compositions import Compositions
from analysis.models.sized.gear import (
    Curve,
    Fleet,
    Gear,
    ParameterName,
    Retention,
    ShareBySize,
    SizedSeries,
)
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
    blocks: dict[ParameterName, tuple[Year, ...] | dict[Year, ParameterName]] = Field(
        default_factory=dict
    )

    @property
    def ageing(self) -> AgeCompositions | None:
        """How samples of ages are fitted. It is None unless the model has ages, and is told."""
        return None

    @property
    def oldest_age_years(self) -> int:
        """The last age that the model follows, or 0 if it has no ages."""
        return 0

    @property
    def block_years(self) -> list[int]:
        """The fishing years in which any parameter or list of a curve is replaced, in order."""
        changes = [*self.blocks.values(), *(gear.list_years for gear in self.gears.values())]
        return sorted({year for years in changes for year in years})

    def in_year(self, name: str, year: int) -> str:
        """The parameter that stands in a fishing year for one that a curve names."""
        blocks = self.blocks.get(name, ())
        begun = [first for first in blocks if first <= year]
        if not begun:
            return name
        return blocks[max(begun)] if isinstance(blocks, dict) else f"{name}_{max(begun)}"

    def curves(self, gear: str, sex: str) -> list[Curve]:
        """A gear's curves of selectivity for one sex, and then any retention curve."""
        curves = self.gears[gear].curves(sex)
        if gear in self.fleets and (kept := self.kept_by(gear).curve):
            curves.append(kept)
        return curves

    def has_retention_curve(self, gear: str) -> bool:
        """Whether a gear is a fleet that keeps legal animals by a curve."""
        return gear in self.fleets and self.kept_by(gear).curve is not None

    def discard_mortality(self, fleet: str, sex: str) -> ShareBySize:
        """The share of a fleet's released animals that die: its own, or else the shared one."""
        given = self.kept_by(fleet).discard_mortality
        if given is None:
            given = self.retention.discard_mortality
        if isinstance(given, dict):
            return next((share for own, share in given.items() if own == sex), 0.0)
        return given or 0.0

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
