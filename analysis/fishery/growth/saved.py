"""Growth estimates through the cache, and their place in an assessment's settings."""

from pathlib import Path

from analysis.core import cache
from analysis.core.cached_steps import Stage
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.fishery.growth.samples import read_sizes
from analysis.inputs.reading.compositions import COMBINED
from analysis.inputs.settings import Layout
from analysis.inputs.settings.document import Document
from analysis.inputs.settings.growth_samples import GrowthOptions, GrowthSamples
from analysis.inputs.validation.findings import Findings
from analysis.results.growth import GrowthResults

_CURVE = ("l_inf_mm", "k_per_year", "cosine_per_year", "sine_per_year")


def saved_growth(
    path: Path, name: str, options: GrowthOptions, through: int | None = None, start_month: int = 1
) -> GrowthResults:
    """Growth estimated from the sizes in `path`, up to the fishing year `through`, and cached."""
    findings = Findings()
    table = read_sizes(path, name, options, findings)
    if through:
        table = table[table.year + ((start_month > 1) & (table.month >= start_month)) <= through]

    def estimate() -> GrowthResults:
        from analysis.fishery.growth.estimation import fit_growth

        return fit_growth(table, options, name)

    parts = {
        **cache.code_parts(__file__),
        "its settings": options.model_dump_json(include=set(GrowthOptions.model_fields)),
        name: cache.digest([table.to_csv()]),
    }
    results = Stage("growth", "the growth estimates", str(path), parts).result(
        GrowthResults, estimate, quietly=True
    )
    return results.model_copy(update={"warnings": [*results.warnings, *findings.notes]})


def with_estimated_growth(folder: Path, document: Document, through: int | None) -> Document:
    """The settings, with each sex's curve replaced if they ask for that. Raises `InputError`."""
    layout = document.validate(Layout, Findings())  # any faults are reported later
    plan: GrowthSamples | None = layout.growth_samples if layout else None
    if not (layout and plan and plan.use):
        return document
    where, biology = document.where("growth_samples", "use"), document.content.get("biology")
    sexes = [
        sex for sex in ("female", "male", COMBINED) if isinstance(biology, dict) and sex in biology
    ]
    if document.content.get("model") != "length-structured" or not sexes:
        raise InputError(
            Problem(where, "only the length-structured model has such a curve", "Remove it")
        )
    fits = saved_growth(folder / plan.file, plan.file, plan, through, layout.year_start_month).fits
    curves = {}
    for sex in sexes:
        fit = fits.get(sex, fits[COMBINED])
        if weak := [key for key in _CURVE[:2] if key in fit.undetermined]:
            raise InputError(
                Problem(
                    where,
                    f"{plan.file} cannot determine {listing(weak)}",
                    "Give the curve under biology",
                )
            )
        values = {
            key: 0.0 if key in fit.undetermined else fit.parameters[key].estimate for key in _CURVE
        }
        curves[sex] = {"growth": values | {"l_inf_cm": None}}
    return document.overridden({"biology": curves})
