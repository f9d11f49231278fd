"""A whole Stock Synthesis directory, as an age-structured assessment."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.importing.draft import Draft
from analysis.importing.synthesis.biology import read_biology, read_recruitment
from analysis.importing.synthesis.data import catch_table, index_table, length_table, read_data
from analysis.importing.synthesis.gears import read_gears
from analysis.importing.synthesis.parameters import read_fitted
from analysis.importing.synthesis.stream import Stream, text_of

STARTER, FORECAST, SUMMARY = "starter.ss", "forecast.ss", "ss_summary.sso"


def read_synthesis(folder: Path) -> Draft:
    starter = Stream(folder, STARTER)
    data_file, control = (Stream(folder, starter.word()) for _ in range(2))
    head = {"title": folder.resolve().name, "model": "age-structured", "data_status": "real"}
    draft = Draft("Stock Synthesis", dict(head))
    data, fitted, settings = read_data(data_file, draft), read_fitted(folder), draft.settings
    settings |= {
        "year_start_month": 1,
        "months_per_step": 12 // data.seasons,
        "sizes": {"name": "Length", "edges_cm": data.edges},
        **{key: {} for key in ("biology", "recruitment", "fleets", "surveys", "series")},
        "compositions": {
            "edges_cm": [data.edges[0], *data.bins[1:], data.edges[-1]]
            if data.bins.size > 1
            else None,
            "effective_sample_size": "given",
            "added_proportion": data.added_proportion,
        },
        "parameters": {},
    }
    read_biology(control, data, fitted, draft)
    read_recruitment(control, data, fitted, draft)
    added_sd = read_gears(control, data, fitted, draft)
    draft.tables = {
        "catch": catch_table(data, draft),
        "index": index_table(data, draft, added_sd),
        "compositions": length_table(data, draft),
    }
    observed = set(draft.tables["index"].series)
    settings["series"] = {name: own for name, own in settings["series"].items() if name in observed}
    draft.leave(
        "The month of each survey", "it sees the mean of its season", when=settings["surveys"]
    )
    draft.leave(
        "The fitted values", "there is no .par file, so nothing is published", when=not fitted
    )
    draft.leave(STARTER, "only its file names are read")
    _advice(folder, draft)
    draft.published = _summary(folder, data.years[-1]) if fitted else None
    return draft


def _advice(folder: Path, draft: Draft) -> None:
    with suppress(InputError):
        forecast = Stream(folder, FORECAST)
        if forecast.numbers(2)[1] == 5:
            raise forecast.refuse("its costs and prices come before the target")
        if 0 < (target := forecast.numbers(2)[1]) < 1:
            draft.settings["advice"] = {
                "target_depletion": target,
                "limit_depletion": min(0.2, target / 2),
            }
    kept = (
        "only its biomass target is carried over"
        if "advice" in draft.settings
        else "not carried over"
    )
    draft.leave(FORECAST, f"{kept}; the limit and the control rule are Stockbook's")


def _summary(folder: Path, last_year: int) -> dict[str, Any] | None:
    """Figures of the run itself, for the report to set beside its own at the same parameters."""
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
        {"kind": "independent", **figure, "value": values[name], "source": SUMMARY}
        for name, figure in wanted.items()
        if values.get(name, 0) > 0
    ]
    citation = "the imported Stock Synthesis run"
    return {"citation": citation, "tolerance": 0.02, "figures": figures} if figures else None
