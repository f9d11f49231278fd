"""DDUST's `data`, `parameters` and `map` lists, saved from R, as a delay-difference assessment."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata

from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.formatting import listing
from analysis.importing.draft import Draft, cv_of, start_between
from analysis.inputs.limits import read_bytes

SUFFIXES = (".rda", ".rdata", ".rds")
_LISTS = ("data", "parameters", "map")
_DEVIATIONS = {
    "off": "none",
    "barycentric": "fixed",
    "fixed": "fixed",
    "redundant": "random",
    "random": "random",
}
_SAVE = "In R, run save(data, parameters, map, file = 'model.rda')"


@dataclass
class _List:
    """An R list that remembers which of its items were read."""

    file: str
    name: str
    items: Mapping[str, Any]
    read: set[str] = field(default_factory=set)

    def refuse(self, key: str, fault: str) -> InputError:
        where = f"{self.file}, {self.name}${key}"
        return InputError(Problem(where, fault, "Correct it in R, and save the lists again"))

    def numbers(self, key: str, default: Any = None, count: int | None = None) -> Array:
        self.read.add(key)
        if (given := self.items.get(key, default)) is None:
            raise self.refuse(key, "it is missing")
        try:
            values = np.ma.filled(np.ma.asarray(given).astype(float), np.nan)
        except (TypeError, ValueError):
            raise self.refuse(key, "it does not hold numbers") from None
        if count is not None and values.size != count:
            raise self.refuse(key, f"it has {values.size} values, where {count} are needed")
        return values

    def number(self, key: str, default: float | None = None) -> float:
        value = self.numbers(key, default, 1).item()
        if not math.isfinite(value):
            raise self.refuse(key, "it is not a finite number")
        return value

    def unread(self) -> list[str]:
        return [f"{self.name}${key}" for key in self.items if key not in self.read]


def read_ddust(path: Path) -> Draft:
    objects = _objects(path)
    if absent := [name for name in _LISTS[:2] if not isinstance(objects.get(name), Mapping)]:
        raise InputError(Problem(str(path), f"it has no list called {listing(absent)}", _SAVE))
    data, parameters, fixed = (
        _List(path.name, name, objects[name] if isinstance(objects.get(name), Mapping) else {})
        for name in _LISTS
    )
    months = data.number("Number_months_per_timestep", 1)
    if months not in (1, 2, 3, 4, 6, 12):
        raise data.refuse("Number_months_per_timestep", "it is not 1, 2, 3, 4, 6 or 12")
    before, at = data.numbers("weight_at_recruitment", count=2).ravel()
    growth = "weight_inf" if data.number("calculate_rho") else "rho_input"
    data.read |= {
        "weight_inf",
        "rho_input",
        "CoordBasis",
        "num_years_warmup",
    }  # these follow from the rest
    draft = Draft(
        "DDUST",
        {
            "title": path.stem,
            "model": "delay-difference",
            "data_status": "real",
            "year_start_month": 1,
            "months_per_step": int(months),
            "biology": {
                "weight_before_recruitment_kg": before,
                "weight_at_recruitment_kg": at,
                "asymptotic_weight_kg" if growth == "weight_inf" else "rho": data.number(growth),
                "spawning_by_month": data.numbers("proportion_spawning", count=12).ravel(),
            },
            "advice": {"target_depletion": (target := data.number("target_relative_biomass", 0.6))},
        },
    )
    draft.settings["advice"]["limit_depletion"] = min(0.2, target / 2)
    draft.leave(
        "The first month of the year", "DDUST does not record it, so it is taken as January"
    )
    draft.leave("The units", "weights and catch are taken to be in kg")
    draft.leave("map", "there is none, so every parameter is estimated", when="map" not in objects)
    _tables(draft, data, int(months))
    _parameters(draft, data, parameters, fixed)
    draft.settings["penalties"] = {"recruitment": bool(data.number("use_recruit_penalty", 0))}
    if draft.settings["penalties"]["recruitment"]:
        draft.leave(
            "data$use_recruit_penalty", "Stockbook's penalty, on stock size, stands in for it"
        )
    others = [name for name in objects if name not in _LISTS]
    for name in [*data.unread(), *parameters.unread(), *fixed.unread(), *others]:
        draft.leave(name)
    return draft


def _objects(path: Path) -> dict[str, Any]:
    """From a file, or from all such files in a folder. An .rds is named after its file."""
    objects: dict[str, Any] = {}
    for file in sorted(path.iterdir()) if path.is_dir() else [path]:
        if file.suffix.lower() not in SUFFIXES:
            continue
        raw = read_bytes(file, file.name)
        try:
            with warnings.catch_warnings(action="ignore"):
                found = rdata.conversion.convert(
                    rdata.parser.parse_data(raw, extension=file.suffix.lower())
                )
        except Exception as error:  # the parser has no error type of its own
            fault = f"it cannot be read as saved R objects ({type(error).__name__})"
            raise InputError(Problem(file.name, fault, _SAVE)) from None
        if isinstance(found, Mapping) and len(found) == 1 and file.suffix.lower() != ".rds":
            inner = next(iter(found.values()))
            found = inner if isinstance(inner, Mapping) and "data" in inner else found
        alone = file.suffix.lower() == ".rds" and not (
            isinstance(found, Mapping) and "data" in found
        )
        found = {file.stem: found} if alone else {str(k): v for k, v in found.items()}
        if repeated := found.keys() & objects.keys() & set(_LISTS):
            fault = f"another file also holds {listing(sorted(repeated))}"
            raise InputError(Problem(file.name, fault, "Name the one file to import"))
        objects |= found
    return objects


def _tables(draft: Draft, data: _List, months: int) -> None:
    first, last = (int(data.number(f"{end}_year_catch")) for end in ("first", "last"))
    count = (last - first + 1) * 12 // months
    catch, starts = data.numbers("ctch", count=count).ravel(), months * np.arange(count)
    dates = pd.DataFrame({"year": first + starts // 12, "month": starts % 12 + 1})
    # A row for every month, or the last year would look incomplete.
    draft.tables["catch"] = pd.DataFrame(
        {
            "year": first + np.arange(count * months) // 12,
            "month": np.arange(count * months) % 12 + 1,
        }
    ).assign(fleet="fishery", catch_kg=np.repeat(catch / months, months))
    if months == 12:
        dates = dates[["year"]]
        draft.tables["catch"] = dates.assign(fleet="fishery", catch_kg=catch)

    def by_series(key: str) -> Array:
        values = np.atleast_2d(data.numbers(key))
        values = values.T if values.shape == (count, 1) else values
        if values.ndim != 2 or values.shape[1] != count:
            raise data.refuse(key, f"it needs a column for each of {count} steps")
        return values

    rates = by_series("cpue")
    series = [dates.assign(series=f"index {n}", index=row) for n, row in enumerate(rates, 1)]
    if data.number("use_cpue_sd", 0):
        if (errors := by_series("cpue_sd")).shape != rates.shape:
            raise data.refuse("cpue_sd", "its shape is not that of cpue")
        series = [rows.assign(cv=cv_of(sd)) for rows, sd in zip(series, errors, strict=True)]
    draft.tables["index"] = pd.concat(series).query("index > 0")  # zero means no observation

    biomass = data.numbers("absolute_biomass", np.zeros(count)).ravel("F")
    sd = data.numbers("absolute_biomass_sd", np.ones(count)).ravel("F")
    data.read.add("cpue_sd")
    if (seen := biomass > 1).any():
        if biomass.size != count or sd.size != count:
            raise data.refuse("absolute_biomass", f"it and its sd need {count} values each")
        draft.tables["biomass"] = dates[seen].assign(
            biomass_kg=biomass[seen], cv=sd[seen] / biomass[seen]
        )
        draft.leave(
            "data$absolute_biomass_sd", "the normal error becomes a lognormal one of the same CV"
        )


def _parameters(draft: Draft, data: _List, parameters: _List, fixed: _List) -> None:
    def held(key: str) -> bool:
        fixed.read.add(key)
        return key in fixed.items and bool(pd.isna(np.asarray(fixed.items[key], object)).all())

    def setting(
        key: str, value: float, least: float = -math.inf, most: float = math.inf
    ) -> dict[str, Any]:
        if held(key):
            return {"fixed": value}
        prior = None
        if key in ("xi", "mu", "k"):
            prior = {
                "mean": data.number(f"prior_mean_{key}"),
                "sd": data.number(f"prior_sd_{key}", 1),
            }
        return {"start": start_between(value, least, most), "prior": prior}

    value, settings = parameters.number, draft.settings
    found = {
        "log_r0": setting("Rinit", value("Rinit")),
        "xi": setting("xi", value("xi"), -8, 8),
        "m": setting("M", value("M")),
        "sigma_index": setting("lsigmaI_sq", math.exp(value("lsigmaI_sq") / 2), 0.001, 3),
    }
    if "cv" in draft.tables["index"]:
        found["sigma_index"] = {"fixed": 0.0}

    sequence = data.numbers("month_sequence", np.arange(1, 13), 12).ravel()
    shifts = (sequence - np.arange(1, 13)) % 12
    if np.ptp(shifts):
        raise data.refuse("month_sequence", "its months do not follow one another")
    wave = complex(value("q1"), value("q2")) * np.exp(-1j * math.pi * shifts[0] / 6)
    draft.leave(
        "data$month_sequence", "q1 and q2 are turned to count months from the first", when=shifts[0]
    )
    seasonal = {
        "mu": setting("mu", value("mu")),
        "kappa": setting("k", abs(value("k")), 0, 50),
        "q1": setting("q1", wave.real, -5, 5),
        "q2": setting("q2", wave.imag, -5, 5),
    }
    found |= seasonal if settings["months_per_step"] < 12 else {}
    data.read |= {f"prior_{part}_{key}" for part in ("mean", "sd") for key in ("xi", "mu", "k")}

    data.read.add("rec_dev_type")
    kind = _DEVIATIONS.get(str(np.ravel(data.items.get("rec_dev_type", "off"))[0]))
    if kind is None:
        raise data.refuse("rec_dev_type", f"it is not one of {listing(_DEVIATIONS)}")
    vector = {"fixed": "zeta", "random": "log_R_star"}.get(kind)
    for key in ("zeta", "log_R_star"):
        parameters.read.add(key)
        if held(key) and key == vector:
            kind = "none"
            draft.leave(f"parameters${key}", "these fixed deviations are taken as zero")
        elif key == vector:
            draft.leave(
                f"parameters${key}", "the deviations start at zero", when=key in parameters.items
            )
            draft.leave(f"map${key}", "every deviation is estimated", when=key in fixed.items)
    first_year = int(data.number("first_year_rec_devs", data.number("first_year_catch")))
    settings["recruitment"] = {"deviations": kind, "first_year": first_year}
    spread = setting("lsigmaR_sq", math.exp(value("lsigmaR_sq") / 2), 0.01, 2)
    if kind == "fixed" and "start" in spread:
        spread = {"fixed": spread["start"]}
        draft.leave(
            "parameters$lsigmaR_sq", "it is fixed, since these deviations cannot estimate it"
        )
    settings["parameters"] = found | ({} if kind == "none" else {"sigma_r": spread})
