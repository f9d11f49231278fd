"""Whether the blocks of years name parameters of curves, and fall within the data."""

from collections.abc import Iterable

from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.sized.names import Keys, gear_keys
from analysis.models.sized.settings import Sized


def check_blocks(assessment: Sized, findings: Findings) -> None:
    """Record each block that replaces nothing, or that starts after the catch has ended."""
    settings = assessment.settings
    where = assessment.document.where
    named = {
        name: None
        for gear in settings.gears
        for sex in settings.biology.sexes
        for curve in settings.curves(gear, sex)
        for name in curve.slots.values()
        if name
    }
    for name, years in settings.blocks.items():
        if name not in named:
            fault = f"no selectivity or retention curve has the parameter '{name}'"
            findings.problem(where("blocks", name), fault, suggest(name, named))
        _check_years(assessment, ("blocks", name), years, findings)
    for name, gear in settings.gears.items():
        _check_years(assessment, gear_keys(settings, name), sorted(gear.list_years), findings)
    for name, series in settings.series.items():
        _check_years(assessment, ("series", name, "blocks"), series.blocks, findings)
        if series.blocks and series.quantity == "harvest_t":
            place = where("series", name, "blocks")
            findings.problem(place, "a harvest has no catchability", "Remove them")


def _check_years(assessment: Sized, keys: Keys, years: Iterable[int], findings: Findings) -> None:
    """Record a block that no data could reach. One after the year of `--through` is left idle."""
    last = assessment.catch.last_year_given
    late = [year for year in years if year > last]
    if late and assessment.through is None:
        fault = f"a block starts in {late[0]}, and the catch ends in {last}"
        remedy = "Remove it. The future has the last block that is fitted"
        findings.problem(assessment.document.where(*keys), fault, remedy)
