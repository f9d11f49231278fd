"""Reads a whole Stock Synthesis directory as an age-structured assessment."""

from pathlib import Path
from typing import Any

from analysis.commands.importing.draft import Draft
from analysis.commands.importing.synthesis import run, samples, tables
from analysis.commands.importing.synthesis.biology import read_biology
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.data import read_data
from analysis.commands.importing.synthesis.gears import read_gears
from analysis.commands.importing.synthesis.recruitment import read_recruitment
from analysis.commands.importing.synthesis.run import FORECAST, STARTER, SUMMARY
from analysis.commands.importing.synthesis.stored import read_fitted
from analysis.commands.importing.synthesis.stream import Stream

__all__ = ["FORECAST", "STARTER", "SUMMARY", "read_synthesis"]


def read_synthesis(folder: Path) -> Draft:
    """Read a Stock Synthesis directory into the draft of an age-structured assessment."""
    settings: dict[str, Any] = {
        "title": folder.resolve().name,
        "model": "age-structured",
        "data_status": "real",
    }
    draft = Draft(program="Stock Synthesis", settings=settings)
    starter = run.read_starter(folder, draft)
    data_file = Stream(folder, starter.data_file)
    control_file = Stream(folder, starter.control_file)
    data = read_data(data_file, draft)
    data.starter = starter
    data.forecast = run.read_forecast(folder, draft)
    source_years = data.years
    if starter.peeled_years:
        data.years = data.years[: max(len(data.years) - starter.peeled_years, 1)]
        draft.leave("The years after the retrospective year", f"the model ends in {data.years[-1]}")
    fitted = read_fitted(folder)
    settings.update(_outline(data))

    # These three read on through the control file, so their order is fixed.
    read_biology(control_file, data, fitted, draft)
    read_recruitment(control_file, data, fitted, draft)
    added_sd = read_gears(control_file, data, fitted, draft)

    draft.tables = {
        "catch": tables.catch_table(data, draft),
        "index": tables.index_table(data, draft, added_sd),
        "discards": tables.discard_table(data, draft),
        "compositions": samples.length_table(data, draft),
        "ages": samples.age_table(data, draft),
    }
    tables.note_unfitted(data, draft)
    observed = set(draft.tables["index"].series)
    settings["series"] = {name: own for name, own in settings["series"].items() if name in observed}
    if settings["surveys"]:
        draft.leave("The month of each survey", "it sees the mean of its season")
    settings["advice"] = _advice(data, source_years, draft) or None

    draft.origin = run.read_output(folder, data.years, data.forecast, data.spawning_unit)
    if fitted:
        draft.published = _published(draft.origin, last_year=data.years[-1])
    else:
        draft.leave("The fitted values", "there is no .par file or summary, so none is published")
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


def _advice(data: Data, source_years: range, draft: Draft) -> dict[str, Any]:
    """Return the forecast file's target, and the years that share F among fleets and seasons."""
    forecast = data.forecast
    advice: dict[str, Any] = {}
    if forecast.target is not None:
        advice["target_depletion"] = forecast.target
        advice["limit_depletion"] = min(0.2, forecast.target / 2)

    fishing_years = run.span_of(forecast.fishing_years, source_years)
    if len(draft.settings["fleets"]) > 1 or data.seasons > 1:
        if fishing_years and fishing_years[-1] == data.years[-1]:
            advice["recent_years"] = len(fishing_years)
        else:
            draft.leave("The years that share F in the reference points", "they are the last five")
    selectivity_years = run.span_of(forecast.selectivity_years, source_years)
    if list(selectivity_years) != [data.years[-1]]:
        draft.leave("The years of selectivity in the reference points", "they use the last year's")
    return advice


def _published(output: dict[str, Any], last_year: int) -> dict[str, Any] | None:
    """Return the run's own figures, for the report to compare with at the same parameters."""
    figures = [
        {
            "label": "Unfished spawning biomass (t)",
            "quantity": "unfished_biomass_t",
            "value": output["unfished_biomass_t"],
        },
        {
            "label": f"Spawning biomass in {last_year} (t)",
            "quantity": "biomass_t",
            "year": last_year,
            "value": output["spawning_biomass_t"].get(last_year),
        },
        {"label": "MSY (t)", "quantity": "msy_t", "value": output["msy_t"]},
    ]
    known = [{"kind": "independent"} | f | {"source": SUMMARY} for f in figures if f["value"]]
    if not known:
        return None
    return {"citation": "the imported Stock Synthesis run", "tolerance": 0.02, "figures": known}
