"""Corrections to effort: imputed values, observed effort, and fishing power from gear."""

import numpy as np
import pandas as pd

from analysis.formatting import counted, listing
from analysis.inputs.findings import suggest
from analysis.inputs.logbook_settings import EffortOffset, GearPower
from analysis.inputs.words import column_name
from analysis.logbooks.context import Context, looked_up
from analysis.regression.formula import label, read_formula
from analysis.regression.predict import predict_records
from analysis.regression.standardisation import Standardisation, standardise
from analysis.regression.syntax import explained


def _fitted(
    context: Context, data: pd.DataFrame, formula: str, family: str, table: str, *keys: str
) -> Standardisation:
    with explained(context.where(*keys), table):
        model = standardise(data, formula, family)
    if not model.converged:
        raise context.refuse(keys, "this model did not converge", "Simplify its formula")
    return model


def impute(context: Context, days: pd.DataFrame) -> pd.DataFrame:
    """Fill each column's blanks and zeros from a quasi-Poisson fit to its other values."""
    for name, terms in context.settings.impute.items():
        keys = ("impute", name)
        values = pd.to_numeric(context.column(days, name, keys).astype(object), errors="coerce")
        days, blank = days.assign(**{column_name(name): values}), ~(values > 0)
        if blank.all():
            raise context.refuse(keys, "no day has a number to learn from", "Remove it")
        if blank.any():
            formula, name = f"`{name}` ~ {terms}", column_name(name)
            model = _fitted(
                context, days[~blank], formula, "quasi-poisson", context.settings.file, *keys
            )
            with explained(context.where(*keys), context.settings.file):
                filled = predict_records(model.amount, days[blank])
            days = days.assign(**{name: days[name].mask(blank, filled)})
            context.tell(
                "effort",
                f"On {counted(filled.count(), 'day')} without {name}, a quasi-Poisson model of "
                f"the other days predicts it from {terms}.",
            )
    return days


def effort_offsets(context: Context, rule: EffortOffset, days: pd.DataFrame) -> pd.Series:
    """By region and year. Between the years observed it is interpolated, and beyond them held."""
    observed = context.table(rule.observations, ["year", "region"])
    model = _fitted(context, observed, rule.formula, "poisson", rule.observations, "effort_offset")
    with explained(context.where("effort_offset"), rule.observations):
        means = model.predict(["region", "year"]).estimate
    means = means[means.index.isin(pd.MultiIndex.from_frame(observed[["region", "year"]]))].dropna()
    years, regions = (
        np.arange(days.year.min(), days.year.max() + 1),
        list(means.index.unique("region")),
    )
    offsets = {}
    for region in context.column(days, "region", ("effort_offset",)).dropna().unique():
        source = rule.same_as.get(region, region)
        if source not in regions:
            remedy = (
                f"Exclude it, or name an observed region for it under same_as. "
                f"{suggest(source, regions)}"
            )
            raise context.refuse(("effort_offset",), f"'{source}' was never observed", remedy)
        values = np.interp(years, means[source].index.to_numpy(float), means[source])
        offsets[region] = pd.Series(values / rule.reference, years)
    borrowed = listing(f"{region} follows {source}" for region, source in rule.same_as.items())
    context.tell(
        "effort",
        f"A Poisson model ({rule.formula}) of {len(model.data):,} observed days gives the effort "
        f"in a "
        f"day, as a multiple of {rule.reference:g}. It is interpolated between the years observed"
        + (f"; {borrowed}." if borrowed else "."),
    )
    return pd.concat(offsets, names=["region", "year"]).sort_index()


def gear_power(context: Context, rule: GearPower, days: pd.DataFrame) -> pd.Series:
    """By year: the mean effect of the fleet's gear. Years without enough boats are interpolated."""
    table = context.table(rule.table, ["boat", "year"])
    gear = [column for column in table if column not in days]
    data = days.join(looked_up(days, table, ["boat", "year"], rule.table)[gear])
    data = data.dropna(how="all", subset=gear) if gear else data
    model = _fitted(
        context,
        data[data["catch"] > 0],
        rule.formula,
        "gaussian",
        context.settings.file,
        "gear_power",
    )
    fit = model.amount
    blocks = [
        b
        for b in fit.blocks
        if not b.random and {c for n in b.term for c in n.columns()} & set(gear)
    ]
    if not blocks or read_formula(rule.formula).response.kind != "log" or model.confounded:
        remedy = (
            f"Model log(catch) with terms from {rule.table} that vary between boats within a year"
        )
        raise context.refuse(("gear_power",), "this formula gives no fishing power", remedy)
    effects = pd.Series(sum(fit.effect(block) for block in blocks), model.data.index)
    known = context.shown(effects.groupby(model.data.year).mean(), model.data, "year").dropna()
    if known.empty:
        raise context.refuse(
            ("gear_power",), "no year has gear for enough boats", "Add boats to it"
        )
    years = np.arange(days.year.min(), days.year.max() + 1)
    reference = int(np.clip(rule.reference_year or years[0], years[0], years[-1]))
    if rule.reference_year not in (None, reference) and not context.through:
        context.findings.note(
            f"{context.where('gear_power', 'reference_year')}: the records do not cover that "
            f"year, so {context.calendar.label(reference)} is used."
        )
    logs = pd.Series(np.interp(years, known.index, known), years)
    gaps = [context.calendar.label(year) for year in years if year not in known.index]
    context.tell(
        "effort",
        f"A mixed model of {len(model.data):,} days with known gear ({rule.formula}) gives the "
        f"effects "
        f"of {listing((label(block.term) for block in blocks), 20)}. Fishing power is their mean "
        f"in "
        f"each year, relative to {context.calendar.label(reference)}."
        + (f" It is interpolated for {listing(gaps)}." if gaps else ""),
    )
    for note in model.notes:
        context.tell("effort", note)
    return np.exp(logs - logs[reference])
