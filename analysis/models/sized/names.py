"""Whether each name in the settings stands for a gear, sex or measure that exists."""

from collections.abc import Collection, Iterable, Sequence

from analysis.inputs.settings.sizes import SizeLimit
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.sized.gear import Retention
from analysis.models.sized.settings import Sized, SizedSettings

Keys = tuple[str | int, ...]
"""The path to a setting in `assessment.yml`."""


def gear_keys(settings: SizedSettings, name: str) -> Keys:
    """The path to a fleet or survey."""
    return ("fleets" if name in settings.fleets else "surveys", name)


class NameCheck:
    """Records a problem for each name that stands for nothing."""

    def __init__(self, assessment: Sized, findings: Findings) -> None:
        self._assessment = assessment
        self._settings = assessment.settings
        self._findings = findings

    def fleets(self) -> None:
        """The fleets against the catch table, and every setting that names a fleet or gear."""
        settings = self._settings
        landed = self._assessment.catch.fleets
        recorded = [name for name, fleet in settings.fleets.items() if not fleet.effort]
        file = settings.files.name("catch")
        self._among(("fleets",), landed, settings.fleets, f"here, but has catch in {file}")
        self._among(("fleets",), recorded, landed, f"a fleet in {file}")

        multiplied = settings.compositions.multipliers
        self._among(("compositions", "multipliers"), multiplied, settings.gears, "a gear")
        self._among(("biomass_fleet",), [settings.biomass_fleet], settings.fleets, "a fleet")
        sharing = settings.advice.fleet_shares or ()
        self._among(("advice", "fleet_shares"), sharing, settings.fleets, "a fleet")
        for name in settings.fleets.keys() & settings.surveys.keys():
            self._problem(("surveys", name), "a fleet has this name too", "Rename one")

    def rules(self) -> None:
        """The sexes and measures in what may be kept, now and in the strategies to evaluate."""
        settings = self._settings
        if settings.evaluation:
            for key, rules in settings.evaluation.changes():
                self._limits(("evaluation", key), list(rules.shares), rules.legal_sizes)
        self._limits(("retention",), settings.retention.sexes, settings.retention.legal_sizes)
        self._sexes(("retention", "shares"), settings.retention.shares)
        self._released(("retention",), settings.retention)
        for name, fleet in settings.fleets.items():
            if own := fleet.retention:
                self._limits(("fleets", name, "retention"), own.sexes, own.legal_sizes)
                self._released(("fleets", name, "retention"), own)

    def gears(self) -> None:
        """Each gear's measure, and the sexes that have a selectivity of their own."""
        for name, gear in self._settings.gears.items():
            keys = gear_keys(self._settings, name)
            self._measures(keys, [gear.measure])
            if gear.female_selectivity:
                self._sexes(keys, ["female"])
            if gear.male_selectivity:
                self._sexes(keys, ["male"])

    def series(self) -> None:
        """The sexes and measures of each index series."""
        for name in self._assessment.index.name.unique():
            series = self._settings.index_series(name)
            self._limits(("series", name), series.sexes, series.sizes)

    def _released(self, keys: Keys, rules: Retention) -> None:
        if isinstance(rules.discard_mortality, dict):
            self._sexes((*keys, "discard_mortality"), rules.discard_mortality)
        if rules.curve and rules.curve.male_offset:
            self._sexes((*keys, "curve", "male_offset"), ["male"])

    def _limits(self, keys: Keys, sexes: Sequence[str] | None, sizes: Sequence[SizeLimit]) -> None:
        self._sexes(keys, sexes or ())
        self._sexes(keys, [limit.sex for limit in sizes])
        self._measures(keys, [limit.measure for limit in sizes])

    def _sexes(self, keys: Keys, names: Iterable[str | None]) -> None:
        self._among(keys, names, self._settings.biology.sexes, "a sex under biology")

    def _measures(self, keys: Keys, names: Iterable[str | None]) -> None:
        self._among(keys, names, self._settings.sizes.conversions, "under sizes.conversions")

    def _among(
        self, keys: Keys, names: Iterable[str | None], choices: Collection[str], what: str
    ) -> None:
        for name in names:
            if name is not None and name not in choices:
                self._problem(keys, f"'{name}' is not {what}", suggest(name, choices))

    def _problem(self, keys: Keys, fault: str, remedy: str) -> None:
        self._findings.problem(self._assessment.document.where(*keys), fault, remedy)
