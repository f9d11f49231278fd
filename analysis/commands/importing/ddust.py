"""Reads DDUST's saved `data`, `parameters` and `map` lists as a delay-difference assessment."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata

from analysis.commands.importing.draft import Draft, cv_of, start_between
from analysis.core.arrays import Array
from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing
from analysis.inputs.validation.limits import read_bytes

SUFFIXES = (".rda", ".rdata", ".rds")
_LISTS = ("data", "parameters", "map")
_DEVIATIONS = {
    "off": "none",
    "barycentric": "fixed",
    "fixed": "fixed",
    "redundant": "random",
    "random": "random",
}
_VECTOR_OF_DEVIATIONS = {"fixed": "zeta", "random": "log_R_star"}
_WITH_PRIORS = ("xi", "mu", "k")
_PENALTY_CONSTANTS = {
    "minimum_annual_harvest": "ddust_least_share",
    "recruit_penalty_exponent": "ddust_exponent",
    "recruit_penalty_strength": "ddust_divisor",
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
        """Return the error for a fault in one item."""
        where = f"{self.file}, {self.name}${key}"
        return InputError(Problem(where, fault, "Correct it in R, and save the lists again"))

    def numbers(self, key: str, default: Any = None, count: int | None = None) -> Array:
        """Read an item as an array of numbers, with `count` values if that is given."""
        self.read.add(key)
        given = self.items.get(key, default)
        if given is None:
            raise self.refuse(key, "it is missing")
        try:
            values = np.ma.filled(np.ma.asarray(given).astype(float), np.nan)
        except (TypeError, ValueError):
            raise self.refuse(key, "it does not hold numbers") from None
        if count is not None and values.size != count:
            raise self.refuse(key, f"it has {values.size} values, where {count} are needed")
        return values

    def number(self, key: str, default: float | None = None) -> float:
        """Read an item that is one finite number."""
        value = self.numbers(key, default, count=1).item()
        if not math.isfinite(value):
            raise self.refuse(key, "it is not a finite number")
        return value

    def unread(self) -> list[str]:
        """Return the items that have not been read, named as they are in R."""
        return [f"{self.name}${key}" for key in self.items if key not in self.read]


@dataclass
class _Lists:
    """DDUST's three lists. `fixed` is its `map`, in which NA marks a parameter as fixed."""

    data: _List
    parameters: _List
    fixed: _List

    def is_held(self, key: str) -> bool:
        """Return whether the map fixes every value of a parameter."""
        self.fixed.read.add(key)
        if key not in self.fixed.items:
            return False
        return bool(pd.isna(np.asarray(self.fixed.items[key], object)).all())

    def setting(
        self, key: str, value: float, lower: float = -math.inf, upper: float = math.inf
    ) -> dict[str, Any]:
        """Return the entry under `parameters` for DDUST's `key`, given its value on our scale."""
        if self.is_held(key):
            return {"fixed": value}
        prior = None
        if key in _WITH_PRIORS:
            prior = {
                "mean": self.data.number(f"prior_mean_{key}"),
                "sd": self.data.number(f"prior_sd_{key}", default=1),
            }
        return {"start": start_between(value, lower, upper), "prior": prior}

    def spread(self, key: str, lower: float, upper: float) -> dict[str, Any]:
        """Return the entry for a standard deviation that DDUST holds as a log variance."""
        return self.setting(key, math.exp(self.parameters.number(key) / 2), lower, upper)


def read_ddust(path: Path) -> Draft:
    """Read DDUST's saved lists, from a file or a folder, into the draft of an assessment."""
    objects = _objects(path)
    lists = {name: items for name, items in objects.items() if isinstance(items, Mapping)}
    if absent := [name for name in ("data", "parameters") if name not in lists]:
        raise InputError(Problem(str(path), f"it has no list called {listing(absent)}", _SAVE))
    data = _List(file=path.name, name="data", items=lists["data"])
    parameters = _List(file=path.name, name="parameters", items=lists["parameters"])
    fixed = _List(file=path.name, name="map", items=lists.get("map", {}))

    months = data.number("Number_months_per_timestep", default=1)
    if months not in (1, 2, 3, 4, 6, 12):
        raise data.refuse("Number_months_per_timestep", "it is not 1, 2, 3, 4, 6 or 12")
    biology = _biology(data)
    target = data.number("target_relative_biomass", default=0.6)
    settings = {
        "title": path.stem,
        "model": "delay-difference",
        "data_status": "real",
        "year_start_month": 1,
        "months_per_step": int(months),
        "biology": biology,
        "advice": {"target_depletion": target, "limit_depletion": min(0.2, target / 2)},
    }
    draft = Draft(program="DDUST", settings=settings)
    draft.leave(
        "The first month of the year", "DDUST does not record it, so it is taken as January"
    )
    draft.leave("The units", "weights and catch are taken to be in kg")
    draft.leave("map", "there is none, so every parameter is estimated", when="map" not in objects)

    _tables(draft, data, int(months))
    _parameters(draft, _Lists(data=data, parameters=parameters, fixed=fixed))
    settings["penalties"] = _penalties(draft, data)

    data.read |= {"CoordBasis", "num_years_warmup"}  # these follow from the rest
    others = [name for name in objects if name not in _LISTS]
    for name in data.unread() + parameters.unread() + fixed.unread() + others:
        draft.leave(name)
    return draft


def _biology(data: _List) -> dict[str, Any]:
    """Return the `biology` settings: growth, and the spawning in each month."""
    weight_before, weight_at = data.numbers("weight_at_recruitment", count=2).ravel()
    biology: dict[str, Any] = {
        "weight_before_recruitment_kg": weight_before,
        "weight_at_recruitment_kg": weight_at,
    }
    if data.number("calculate_rho"):
        biology["asymptotic_weight_kg"] = data.number("weight_inf")
    else:
        biology["rho"] = data.number("rho_input")
    data.read |= {"weight_inf", "rho_input"}  # each follows from the other
    biology["spawning_by_month"] = data.numbers("proportion_spawning", count=12).ravel()
    return biology


def _penalties(draft: Draft, data: _List) -> dict[str, Any]:
    """Return the `penalties` settings, with those constants of DDUST's that the list gives."""
    data.read.update(_PENALTY_CONSTANTS)
    is_on = data.number("use_recruit_penalty", default=0)
    if is_on not in (0, 1):
        raise data.refuse("use_recruit_penalty", "it is not 0 or 1")
    if not is_on or data.number("minimum_annual_harvest", default=0.05) == 0:
        return {"ddust_recruitment": False}

    penalties: dict[str, Any] = {"ddust_recruitment": True}
    for theirs, ours in _PENALTY_CONSTANTS.items():
        if theirs not in data.items:
            continue
        penalties[ours] = data.number(theirs)
        if penalties[ours] <= 0:
            raise data.refuse(theirs, "it is not above zero")
    if not 1 <= penalties.get("ddust_exponent", 2) <= 10:
        raise data.refuse("recruit_penalty_exponent", "it is not between 1 and 10")
    draft.leave("data$use_recruit_penalty", "the penalty is kept, with its corner smoothed")
    return penalties


def _objects(path: Path) -> dict[str, Any]:
    """Return the R objects, by name, from one file or from all such files in a folder."""
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    objects: dict[str, Any] = {}
    for file in files:
        if file.suffix.lower() not in SUFFIXES:
            continue
        found = _objects_in(file)
        if repeated := found.keys() & objects.keys() & set(_LISTS):
            fault = f"another file also holds {listing(sorted(repeated))}"
            raise InputError(Problem(file.name, fault, "Name the one file to import"))
        objects |= found
    return objects


def _objects_in(file: Path) -> dict[str, Any]:
    """Return the R objects in one file, opening any outer list that holds DDUST's lists.

    An .rds file has no names, so any other object in one is named after the file.
    """
    suffix = file.suffix.lower()
    raw = read_bytes(file, file.name)
    try:
        with warnings.catch_warnings(action="ignore"):
            found = rdata.conversion.convert(rdata.parser.parse_data(raw, extension=suffix))
    except Exception as error:  # the parser has no error type of its own
        fault = f"it cannot be read as saved R objects ({type(error).__name__})"
        raise InputError(Problem(file.name, fault, _SAVE)) from None
    if suffix == ".rds":
        if not _holds_data(found):
            return {file.stem: found}
    elif isinstance(found, Mapping) and len(found) == 1:
        (only_object,) = found.values()
        if _holds_data(only_object):
            found = only_object
    return {str(name): value for name, value in found.items()}


def _holds_data(item: Any) -> bool:
    """Return whether an R object is a list with DDUST's `data` inside it."""
    return isinstance(item, Mapping) and "data" in item


def _tables(draft: Draft, data: _List, months_per_step: int) -> None:
    """Add the catch, the indices and any estimates of biomass to the draft."""
    first_year = int(data.number("first_year_catch"))
    last_year = int(data.number("last_year_catch"))
    steps = (last_year - first_year + 1) * 12 // months_per_step
    catch = data.numbers("ctch", count=steps).ravel()

    elapsed = np.arange(steps * months_per_step)
    months = pd.DataFrame({"year": first_year + elapsed // 12, "month": elapsed % 12 + 1})
    dates = months.iloc[::months_per_step]
    if months_per_step == 12:
        dates = dates[["year"]]
        draft.tables["catch"] = dates.assign(fleet="fishery", catch_kg=catch)
    else:
        # The catch needs a row for every month, or the last year would look incomplete.
        monthly_catch = np.repeat(catch / months_per_step, months_per_step)
        draft.tables["catch"] = months.assign(fleet="fishery", catch_kg=monthly_catch)
    draft.tables["index"] = _index_table(data, dates)
    _add_biomass(draft, data, dates)


def _index_table(data: _List, dates: pd.DataFrame) -> pd.DataFrame:
    """Return the index table, given the date at which each step starts."""
    rates = _by_series(data, "cpue", steps=len(dates))
    series = [dates.assign(series=f"index {n}", index=row) for n, row in enumerate(rates, start=1)]
    data.read.add("cpue_sd")
    if data.number("use_cpue_sd", default=0):
        errors = _by_series(data, "cpue_sd", steps=len(dates))
        if errors.shape != rates.shape:
            raise data.refuse("cpue_sd", "its shape is not that of cpue")
        series = [rows.assign(cv=cv_of(sd)) for rows, sd in zip(series, errors, strict=True)]
    return pd.concat(series).query("index > 0")  # zero means no observation


def _by_series(data: _List, key: str, steps: int) -> Array:
    """Return an item as a matrix with a row for each series and a column for each step."""
    values = np.atleast_2d(data.numbers(key))
    if values.shape == (steps, 1):
        values = values.T
    if values.ndim != 2 or values.shape[1] != steps:
        raise data.refuse(key, f"it needs a column for each of {steps} steps")
    return values


def _add_biomass(draft: Draft, data: _List, dates: pd.DataFrame) -> None:
    """Add the table of absolute biomass to the draft, if any step has an estimate."""
    steps = len(dates)
    biomass = data.numbers("absolute_biomass", default=np.zeros(steps)).ravel(order="F")
    sd = data.numbers("absolute_biomass_sd", default=np.ones(steps)).ravel(order="F")
    seen = biomass > 1
    if not seen.any():
        return
    if biomass.size != steps or sd.size != steps:
        raise data.refuse("absolute_biomass", f"it and its sd need {steps} values each")
    cv = sd[seen] / biomass[seen]
    draft.tables["biomass"] = dates[seen].assign(biomass_kg=biomass[seen], cv=cv)
    draft.leave(
        "data$absolute_biomass_sd", "the normal error becomes a lognormal one of the same CV"
    )


def _parameters(draft: Draft, lists: _Lists) -> None:
    """Add the `recruitment` and `parameters` settings to the draft."""
    value = lists.parameters.number
    found = {
        "log_r0": lists.setting("Rinit", value("Rinit")),
        "xi": lists.setting("xi", value("xi"), lower=-8, upper=8),
        "m": lists.setting("M", value("M")),
        "sigma_index": lists.spread("lsigmaI_sq", lower=0.001, upper=3),
    }
    if "cv" in draft.tables["index"]:
        found["sigma_index"] = {"fixed": 0.0}
    seasonal = _seasonal_parameters(draft, lists)
    if draft.settings["months_per_step"] < 12:
        found |= seasonal
    for key in _WITH_PRIORS:
        lists.data.read |= {f"prior_mean_{key}", f"prior_sd_{key}"}

    kind = _kind_of_deviations(draft, lists)
    first_catch_year = lists.data.number("first_year_catch")
    first_year = int(lists.data.number("first_year_rec_devs", default=first_catch_year))
    draft.settings["recruitment"] = {"deviations": kind, "first_year": first_year}
    sigma_r = lists.spread("lsigmaR_sq", lower=0.01, upper=2)
    if kind == "fixed" and "start" in sigma_r:
        sigma_r = {"fixed": sigma_r["start"]}
        draft.leave(
            "parameters$lsigmaR_sq", "it is fixed, since these deviations cannot estimate it"
        )
    if kind != "none":
        found["sigma_r"] = sigma_r
    draft.settings["parameters"] = found


def _seasonal_parameters(draft: Draft, lists: _Lists) -> dict[str, Any]:
    """Return the entries for the seasons of recruitment and of catchability."""
    value = lists.parameters.number
    months = np.arange(1, 13)
    sequence = lists.data.numbers("month_sequence", default=months, count=12).ravel()
    shifts = (sequence - months) % 12
    if np.ptp(shifts):
        raise lists.data.refuse("month_sequence", "its months do not follow one another")
    # q1 and q2 weight a cosine and a sine, so a shift of months turns them as one complex number.
    wave = complex(value("q1"), value("q2")) * np.exp(-1j * math.pi * shifts[0] / 6)
    if shifts[0]:
        draft.leave("data$month_sequence", "q1 and q2 are turned to count months from the first")
    return {
        "mu": lists.setting("mu", value("mu")),
        "kappa": lists.setting("k", abs(value("k")), lower=0, upper=50),
        "q1": lists.setting("q1", wave.real, lower=-5, upper=5),
        "q2": lists.setting("q2", wave.imag, lower=-5, upper=5),
    }


def _kind_of_deviations(draft: Draft, lists: _Lists) -> str:
    """Return the `recruitment.deviations` setting, and note what becomes of the given values."""
    data = lists.data
    data.read.add("rec_dev_type")
    their_kind = str(np.ravel(data.items.get("rec_dev_type", "off"))[0])
    if their_kind not in _DEVIATIONS:
        raise data.refuse("rec_dev_type", f"it is not one of {listing(_DEVIATIONS)}")
    lists.parameters.read.update(_VECTOR_OF_DEVIATIONS.values())
    lists.fixed.read.update(_VECTOR_OF_DEVIATIONS.values())

    kind = _DEVIATIONS[their_kind]
    if kind == "none":
        return kind
    vector = _VECTOR_OF_DEVIATIONS[kind]
    if lists.is_held(vector):
        draft.leave(f"parameters${vector}", "these fixed deviations are taken as zero")
        return "none"
    if vector in lists.parameters.items:
        draft.leave(f"parameters${vector}", "the deviations start at zero")
    if vector in lists.fixed.items:
        draft.leave(f"map${vector}", "every deviation is estimated")
    return kind
