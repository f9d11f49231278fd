"""Recreational harvest in every year, from occasional surveys (Lovett et al. 2020, Section 2.2)."""

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing, number
from analysis.fishery.logbooks.context import Context, by_year
from analysis.fishery.logbooks.harvest import monthly_kg, monthly_shares
from analysis.inputs.settings import logbooks as logbook_settings
from analysis.inputs.validation.findings import suggest
from analysis.results.logbooks import Recreational

KEYS = ("recreational",)


def recreational_harvest(
    context: Context,
    rule: logbook_settings.Recreational,
    records: pd.DataFrame,
    rate: pd.Series,
    years: range,
) -> tuple[pd.DataFrame, Recreational]:
    """Estimate the recreational harvest in every month, assuming that its effort is constant.

    `rate` is the commercial catch rate by year. Returns kg by fishing year and position in it, and
    the annual tonnes at each step of the working.
    """
    # 1. Put every survey on the scale of the standard method.
    surveys = _surveys(context, rule)
    surveys = surveys[surveys.year.isin(years)]
    if surveys.empty:
        raise context.refuse(KEYS, "no survey falls in the years assessed", "Remove recreational")
    ratios = _ratios(context, rule, surveys)
    scaled = surveys.kg * [ratios.get(method, 1.0) for method in surveys.method]
    adjusted = scaled.groupby(surveys.year).mean()

    # 2. Fill the other years with the catch rate times the mean effort in the surveyed ones.
    known = rate[rate > 0]
    rate = pd.Series(np.interp(years, known.index.to_numpy(float), known), index=years)
    effort = (adjusted / rate).mean()
    annual = adjusted.reindex(years).fillna(rate * effort)

    # 3. Split each year among its months.
    shares = monthly_shares(_similar_catch(context, rule, records, years))
    kg = pd.DataFrame(annual.to_numpy()[:, None] * shares, index=years)

    context.tell("harvest", _account(rule, ratios, years_surveyed=len(adjusted)))
    summary = Recreational(
        reported_t=by_year(surveys.groupby("year").reported.mean() / 1000),
        adjusted_t=by_year(adjusted / 1000),
        ratios=ratios,
        filled_t=by_year(annual / 1000),
    )
    return kg, summary


def _similar_catch(
    context: Context, rule: logbook_settings.Recreational, records: pd.DataFrame, years: range
) -> pd.DataFrame:
    """Total the commercial kg whose season the recreational harvest follows, by year and month.

    A year with a month of too few boats takes the totals of all years, so as not to reveal it.
    """
    alike = records[context.select(records, rule.months_like, KEYS) & (records["catch"] > 0)]
    kg = monthly_kg(context, alike, years)
    if not kg.to_numpy().any():
        raise context.refuse(KEYS, "months_like selects no catch", "Select a fishery that has some")
    boats = context.boats(alike, by=["year", "month"])
    thin = boats[boats < context.settings.least_boats].index.unique("year")
    kg.loc[thin] = kg.sum().to_numpy()
    return kg


def _account(
    rule: logbook_settings.Recreational, ratios: dict[str, float], years_surveyed: int
) -> str:
    """Describe for the report how the recreational harvest was estimated."""
    sentences = [f"Recreational harvest was surveyed in {years_surveyed} years."]
    if ratios:
        scaled = [f"{method} by {number(ratio, digits=2)}" for method, ratio in ratios.items()]
        sentences.append(f"To make the methods agree, estimates are multiplied: {listing(scaled)}.")
    sentences.append(
        f"Other years take the mean effort that those harvests imply, times “{rule.index}”, which "
        "assumes that recreational effort has not changed. Each year is split among its months as "
        "the commercial catch was."
    )
    return " ".join(sentences)


def _surveys(context: Context, rule: logbook_settings.Recreational) -> pd.DataFrame:
    """Read the surveys as `year`, `method`, and the harvest in kg as `reported` and in all.

    The harvest in all, `kg`, includes the stock's share of any catch of no stated species.
    """
    kg_per_unit = {
        "catch_kg": 1.0,
        "catch_t": 1000.0,
        "catch_numbers": context.settings.kg_per_animal,
    }
    columns = context.frame(rule.surveys, required=["year"]).cells.columns
    given = [name for name, factor in kg_per_unit.items() if name in columns and factor]
    if len(given) != 1:
        remedy = "Give catch_kg or catch_t, or catch_numbers with logbooks.kg_per_animal"
        raise InputError(Problem(rule.surveys, "it needs one column of harvest", remedy))
    harvest = given[0]
    labels = ["year", "method"] if "method" in columns else ["year"]
    amounts = [harvest, "unspecified", "identified"] if "unspecified" in columns else [harvest]
    table = context.table(rule.surveys, labels=labels, amounts=amounts)

    reported = table[harvest] * kg_per_unit[harvest]
    extra = 0
    if "unspecified" in columns:
        extra = _unspecified_ratio(context, rule.surveys, table, harvest)

    twice = table.duplicated(labels)
    if twice.any():
        where = f"{rule.surveys}, row {twice.idxmax()}"
        remedy = "Add up the parts of one survey in one row"
        raise InputError(Problem(where, "it repeats a year and method", remedy))
    method = table.method.astype(str) if "method" in table else ""
    methods = set(method)
    unknown = sorted(rule.ratios.keys() - methods)
    if unknown and not context.through:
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


def _unspecified_ratio(context: Context, file: str, table: pd.DataFrame, harvest: str) -> pd.Series:
    """Give each survey's catch of no stated species, over its catch of all identified species."""
    bad = (table.identified < table[harvest]) | (table.identified == 0)
    if bad.any():
        remedy = "Give the harvest of all identified species, with the stock, in the same unit"
        raise InputError(Problem(f"{file}, row {bad.idxmax()}", "identified is too small", remedy))
    context.tell(
        "harvest",
        "Recreational catch of no stated species is shared out in the ratio of the identified "
        "catch.",
    )
    return table.unspecified / table.identified


def _ratios(
    context: Context, rule: logbook_settings.Recreational, surveys: pd.DataFrame
) -> dict[str, float]:
    """Find the multiplier that puts each survey method on the scale of the standard one.

    Unless its ratio is given, a method is interpolated to the standard surveys within its span of
    years, or else to the nearest one.
    """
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
