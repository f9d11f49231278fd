"""Reads a whole Stock Synthesis directory as an age-structured assessment."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis.biology import read_biology
from analysis.commands.importing.synthesis.data import (
    Data,
    catch_table,
    index_table,
    length_table,
    read_data,
)
from analysis.commands.importing.synthesis.gears import read_gears
from analysis.commands.importing.synthesis.parameters import read_fitted
from analysis.commands.importing.synthesis.recruitment import read_recruitment
from analysis.commands.importing.synthesis.stream import Stream, text_of
from analysis.core.errors import InputError

STARTER = "starter.ss"
FORECAST = "forecast.ss"
SUMMARY = "ss_summary.sso"


def read_synthesis(folder: Path) -> Draft:
    """Read a Stock Synthesis directory into the draft of an age-structured assessment."""
    starter = Stream(folder, STARTER)
    data_file = Stream(folder, starter.word())
    control_file = Stream(folder, starter.word())
    settings: dict[str, Any] = {
        "title": folder.resolve().name,
        "model": "age-structured",
        "data_status": "real",
    }
    draft = Draft(program="Stock Synthesis", settings=settings)
    data = read_data(data_file, draft)
    fitted = read_fitted(folder)
    settings.update(_outline(data))

    # These three read on through the control file, so their order is fixed.
    read_biology(control_file, data, fitted, draft)
    read_recruitment(control_file, data, fitted, draft)
    added_sd = read_gears(control_file, data, fitted, draft)

    draft.tables = {
        "catch": catch_table(data, draft),
        "index": index_table(data, draft, added_sd),
        "compositions": length_table(data, draft),
    }
    observed = set(draft.tables["index"].series)
    settings["series"] = {name: own for name, own in settings["series"].items() if name in observed}
    if settings["surveys"]:
        draft.leave("The month of each survey", "it sees the mean of its season")
    if fitted:
        draft.published = _summary(folder, last_year=data.years[-1])
    else:
        draft.leave("The fitted values", "there is no .par file, so nothing is published")
    draft.leave(STARTER, "only its file names are read")
    _advice(folder, draft)
    return draft


def _outline(data: Data) -> dict[str, Any]:
    """Return the settings that the data file decides, and empty blocks for the control file's."""
    sample_edges = None
    if data.bins.size > 1:
        sample_edges = [data.edges[0], *data.bins[1:], data.edges[-1]]
    return {
        "year_start_month": 1,
        "months_per_step": 12 // data.seasons,
        "sizes": {"name": "Length", "edges_cm": data.edges},
        "biology": {},
        "recruitment": {},
        "fleets": {},
        "surveys": {},
        "series": {},
        "compositions": {
            "edges_cm": sample_edges,
            "effective_sample_size": "given",
            "added_proportion": data.added_proportion,
        },
        "parameters": {},
    }


def _advice(folder: Path, draft: Draft) -> None:
    """Add the forecast file's biomass target to the draft, if it has one."""
    target = _biomass_target(folder)
    kept = "not carried over"
    if target is not None:
        kept = "only its biomass target is carried over"
        draft.settings["advice"] = {
            "target_depletion": target,
            "limit_depletion": min(0.2, target / 2),
        }
    draft.leave(FORECAST, f"{kept}; the limit and the control rule are Stockbook's")


def _biomass_target(folder: Path) -> float | None:
    """Return the forecast file's target depletion, or None if it cannot be read."""
    try:
        forecast = Stream(folder, FORECAST)
        _, msy_basis = forecast.numbers(2)
        if msy_basis == 5:  # costs and prices come before the target
            return None
        _, target = forecast.numbers(2)
    except InputError:
        return None
    return target if 0 < target < 1 else None


def _summary(folder: Path, last_year: int) -> dict[str, Any] | None:
    """Return the run's own figures, for the report to compare with at the same parameters."""
    values = {}
    with suppress(InputError):
        for words in map(str.split, text_of(folder, SUMMARY).split("\n")):
            with suppress(ValueError, IndexError):
                values[words[0]] = float(words[1])
    wanted: dict[str, dict[str, Any]] = {
        "SSB_Virgin": {"label": "Unfished spawning biomass (t)", "quantity": "unfished_biomass_t"},
        f"SSB_{last_year}": {
            "label": f"Spawning biomass in {last_year} (t)",
            "quantity": "biomass_t",
            "year": last_year,
        },
        "Dead_Catch_MSY": {"label": "MSY (t)", "quantity": "msy_t"},
    }
    figures = [
        {"kind": "independent"} | figure | {"value": values[name], "source": SUMMARY}
        for name, figure in wanted.items()
        if values.get(name, 0) > 0
    ]
    if not figures:
        return None
    return {"citation": "the imported Stock Synthesis run", "tolerance": 0.02, "figures": figures}
