"""Recreational harvest in every year, from occasional surveys (Lovett et al. 2020, Section 2.2)."""

import numpy as np
import pandas as pd

from analysis.errors import InputError, Problem
from analysis.formatting import listing, number
from analysis.inputs import logbook_settings
from analysis.inputs.findings import suggest
from analysis.logbook_results import Recreational
from analysis.logbooks.context import Context, by_year
from analysis.logbooks.harvest import monthly_kg, monthly_shares

KEYS = ("recreational",)


def recreational_harvest(
    context: Context,
    rule: logbook_settings.Recreational,
    records: pd.DataFrame,
    rate: pd.Series,
    years: range,
) -> tuple[pd.DataFrame, Recreational]:
    """`rate` is the commercial catch rate by year. Gives kg by year and position, and the steps."""
    surveys = _surveys(context, rule)
    surveys = surveys[surveys.year.isin(years)]
    if surveys.empty:
        raise context.refuse(KEYS, "no survey falls in the years assessed", "Remove recreational")
    ratios = _ratios(context, rule, surveys)
    adjusted = (
        (surveys.kg * [ratios.get(m, 1.0) for m in surveys.method]).groupby(surveys.year).mean()
    )
    known = rate[rate > 0]
    rate = pd.Series(np.interp(years, known.index.to_numpy(float), known), years)
    annual = adjusted.reindex(years).fillna(rate * (adjusted / rate).mean())

    alike = records[context.select(records, rule.months_like, KEYS) & (records["catch"] > 0)]
    model = monthly_kg(context, alike, years)
    if not model.to_numpy().any():
        raise context.refuse(KEYS, "months_like selects no catch", "Select a fishery that has some")
    boats = context.boats(alike, ["year", "month"])
    thin = boats[boats < context.settings.least_boats].index.unique("year")
    model.loc[thin] = model.sum().to_numpy()  # or these months would give a withheld one away
    scaled = listing(f"{method} by {number(ratio, 2)}" for method, ratio in ratios.items())
    context.tell(
        "harvest",
        f"Recreational harvest was surveyed in {len(adjusted)} years."
        + (f" To make the methods agree, estimates are multiplied: {scaled}." if scaled else "")
        + f" Other years take the mean effort that those harvests imply, times “{rule.index}”, "
        f"which "
        "assumes that recreational effort has not changed. Each year is split among its months as "
        "the commercial catch was.",
    )
    summary = Recreational(
        reported_t=by_year(surveys.groupby("year").reported.mean() / 1000),
        adjusted_t=by_year(adjusted / 1000),
        ratios=ratios,
        filled_t=by_year(annual / 1000),
    )
    return pd.DataFrame(annual.to_numpy()[:, None] * monthly_shares(model), years), summary


def _surveys(context: Context, rule: logbook_settings.Recreational) -> pd.DataFrame:
    """`year`, `method`, and kg as `reported` and with the stock's share of the unspecified."""
    units = {"catch_kg": 1.0, "catch_t": 1000.0, "catch_numbers": context.settings.kg_per_animal}
    columns = context.frame(rule.surveys, ["year"]).cells.columns
    given = [name for name, factor in units.items() if name in columns and factor]
    if len(given) != 1:
        remedy = "Give catch_kg or catch_t, or catch_numbers with logbooks.kg_per_animal"
        raise InputError(Problem(rule.surveys, "it needs one column of harvest", remedy))
    shared = ["unspecified", "identified"] if "unspecified" in columns else []
    table = context.table(rule.surveys, ["year", *columns.intersection(["method"])], given + shared)
    own = table[given[0]]
    reported = own * units[given[0]]
    extra = table.unspecified / table.identified if shared else 0
    if shared and (bad := (table.identified < own) | (table.identified == 0)).any():
        remedy = "Give the harvest of all identified species, with the stock, in the same unit"
        raise InputError(
            Problem(f"{rule.surveys}, row {bad.idxmax()}", "identified is too small", remedy)
        )
    if shared:
        context.tell(
            "harvest",
            "Recreational catch of no stated species is shared out in the ratio of the identified "
            "catch.",
        )
    method = table.method.astype(str) if "method" in table else ""
    if (twice := table.duplicated(list(table.columns.intersection(["year", "method"])))).any():
        where, fault = f"{rule.surveys}, row {twice.idxmax()}", "it repeats a year and method"
        raise InputError(Problem(where, fault, "Add up the parts of one survey in one row"))
    methods = set(method)
    if not context.through and (unknown := sorted(rule.ratios.keys() - methods)):
        fault = f"{rule.surveys} has no method '{unknown[0]}'"
        raise context.refuse((*KEYS, "ratios"), fault, suggest(unknown[0], methods))
    return pd.DataFrame(
        {
            "year": table.year.astype(int),
            "method": method,
            "reported": reported,
            "kg": reported * (1 + extra),
        }
    )


def _ratios(
    context: Context, rule: logbook_settings.Recreational, surveys: pd.DataFrame
) -> dict[str, float]:
    """Each other method is interpolated to the standard surveys within its span, or the nearest."""
    methods = {name: rows.groupby("year").kg.mean() for name, rows in surveys.groupby("method")}
    others = [name for name in methods if name != rule.standard_method and name not in rule.ratios]
    ratios = {name: ratio for name, ratio in rule.ratios.items() if name in methods}
    if not others or (len(methods) == 1 and rule.standard_method is None):
        return ratios
    if rule.standard_method not in methods:
        remedy = f"Give ratios, or a standard_method. {suggest(str(rule.standard_method), methods)}"
        raise context.refuse(KEYS, "no survey in these years has the standard method", remedy)
    standard = methods[rule.standard_method]
    for name in others:
        years = methods[name].index
        gaps = np.maximum(np.maximum(years[0] - standard.index, standard.index - years[-1]), 0)
        near = standard[gaps == gaps.min()]
        ratios[name] = float(near.sum() / np.interp(near.index, years, methods[name]).sum())
    return ratios
