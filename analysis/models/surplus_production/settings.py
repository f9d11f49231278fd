"""The surplus-production model's keys in `assessment.yml`."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from analysis.inputs.settings import ParameterSetting, Series, Settings
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.economics import Evaluation
from analysis.inputs.settings.values import Year


class ProductionSeries(Series):
    """`sigma_index` sets this series' error, in place of the one under `parameters`."""

    sigma_index: ParameterSetting | None = None


class ProductionEvaluation(Evaluation):
    """Future process errors are drawn afresh, because the fitted ones are shrunk towards zero."""

    recruitment: Literal["lognormal"] = "lognormal"


class Parameters(Section):
    r: ParameterSetting | None = None
    k_t: ParameterSetting | None = None
    log_k: ParameterSetting | None = None
    first_depletion: ParameterSetting | None = None
    final_depletion: ParameterSetting | None = None
    unfished_biomass_t: ParameterSetting | None = None
    steepness: ParameterSetting | None = None  # only so that it is refused with a reason
    shape: ParameterSetting | None = None
    depletion_at_msy: ParameterSetting | None = None
    sigma_process: ParameterSetting | None = None
    sigma_index: ParameterSetting | None = None

    @model_validator(mode="after")
    def _each_given_once(self) -> Self:
        if self.k_t and self.log_k:
            raise ValueError("k_t and log_k set the same thing. Keep one")
        if self.k_t and self.unfished_biomass_t:
            raise ValueError("k_t and unfished_biomass_t set the same thing. Keep one")
        if self.shape and self.depletion_at_msy:
            raise ValueError("shape and depletion_at_msy set the same thing. Keep one")
        return self


class ProductionSettings(Settings):
    months_per_step: Literal[12] = 12
    process_error: bool = True
    process_error_first_year: Year | None = None
    default_priors: bool = True
    catchability_prior: Literal["log-uniform", "uniform"] = "log-uniform"
    series: dict[str, ProductionSeries] = Field(default_factory=dict)
    evaluation: ProductionEvaluation | None = None
    parameters: Parameters = Parameters()

    @property
    def observes_next_year(self) -> bool:
        """A survey observes the start of its year, which the last catch is enough to predict."""
        return True

    def process_years(self, assessed: range) -> range:
        """The fishing years that have a process error, given the years that are `assessed`."""
        if not self.process_error:
            return range(assessed.stop, assessed.stop)
        first = max(self.process_error_first_year or assessed.start, assessed.start)
        return range(first, assessed.stop)

    @classmethod
    def changes_on_inheriting(cls, content: Mapping[str, Any]) -> dict[str, Any]:
        """Leave behind short steps, sizes and economics, and fit only indices of abundance."""
        changes: dict[str, Any] = dict.fromkeys(["months_per_step", "economics", "evaluation"])
        removed = {
            "files": ["compositions", "growth"],
            "advice": ["fleet_shares"],
            "diagnostics": ["profile"],
        }
        for block, keys in removed.items():
            if block in content:
                changes[block] = dict.fromkeys(keys)

        series: dict[str, dict[str, Any]] = {}
        for name, own in _blocks(content.get("series")).items():
            series[name] = dict.fromkeys(own.keys() - Series.model_fields.keys())
            if own.get("quantity") == "harvest_t":
                series[name]["fitted"] = False

        # The index table may also hold a fleet's effort, or a covariate of recruitment.
        drivers = [fleet.get("effort") for fleet in _blocks(content.get("fleets")).values()]
        drivers.append(_blocks(content).get("recruitment", {}).get("covariate"))
        for name in filter(None, drivers):
            series.setdefault(str(name), {})["fitted"] = False
        return changes | {"series": series}


def _blocks(section: object) -> dict[str, dict[str, Any]]:
    """The blocks of settings within a section that has not been validated, by their keys."""
    if not isinstance(section, Mapping):
        return {}
    return {key: block for key, block in section.items() if isinstance(block, dict)}
