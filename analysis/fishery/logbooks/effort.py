"""Corrections to effort: imputed values, observed effort, and fishing power from gear."""

import numpy as np
import pandas as pd

from analysis.core.formatting import counted, listing
from analysis.fishery.logbooks.context import Context, looked_up
from analysis.fishery.regression.design import Block
from analysis.fishery.regression.effort import changes_of_unit
from analysis.fishery.regression.formula import label, read_formula
from analysis.fishery.regression.predict import predict_records
from analysis.fishery.regression.standardisation import Standardisation, standardise
from analysis.fishery.regression.syntax import explained
from analysis.inputs.reading.words import column_name
from analysis.inputs.settings.logbooks import EffortOffset, GearPower
from analysis.inputs.validation.findings import suggest


def _fitted(
    context: Context,
    data: pd.DataFrame,
    *,
    formula: str,
    family: str,
    table: str,
    keys: tuple[str, ...],
) -> Standardisation:
    """Fit a model that must converge. An error names the file `table`, or the setting at `keys`."""
    with explained(context.where(*keys), table):
        model = standardise(data, formula, family)
    if not model.converged:
        raise context.refuse(keys, "this model did not converge", "Simplify its formula")
    return model


def impute(context: Context, days: pd.DataFrame) -> pd.DataFrame:
    """Fill each column's blanks and zeros from a quasi-Poisson fit to its other values."""
    file = context.settings.file
    for name, terms in context.settings.impute.items():
        keys = ("impute", name)
        column = column_name(name)
        values = pd.to_numeric(context.column(days, name, keys).astype(object), errors="coerce")
        days = days.copy()
        days[column] = values
        blank = ~(values > 0)
        if blank.all():
            raise context.refuse(keys, "no day has a number to learn from", "Remove it")
        if not blank.any():
            continue
        formula = f"`{name}` ~ {terms}"
        model = _fitted(
            context, days[~blank], formula=formula, family="quasi-poisson", table=file, keys=keys
        )
        with explained(context.where(*keys), file):
            filled = predict_records(model.amount, days[blank])
        days[column] = days[column].mask(blank, filled)
        context.tell(
            "effort",
            f"On {counted(filled.count(), 'day')} without {column}, a quasi-Poisson model of "
            f"the other days predicts it from {terms}.",
        )
    return days


def effort_offsets(context: Context, rule: EffortOffset, days: pd.DataFrame) -> pd.Series:
    """Estimate a day's effort by region and year, as a multiple of the rule's `reference`.

    It is interpolated between the years observed, and held beyond them.
    """
    keys = ("effort_offset",)
    observed = context.table(rule.observations, labels=["year", "region"])
    model = _fitted(
        context,
        observed,
        formula=rule.formula,
        family="poisson",
        table=rule.observations,
        keys=keys,
    )
    name = next(model.amount.formula.response.columns())
    amounts = pd.to_numeric(model.data[name].astype(object))
    for change in changes_of_unit(name, amounts, model.data.year, catch=None):
        context.findings.note(f"{rule.observations}: {change}")
    with explained(context.where(*keys), rule.observations):
        means = model.predict(["region", "year"]).estimate
    observed_cells = pd.MultiIndex.from_frame(observed[["region", "year"]])
    means = means[means.index.isin(observed_cells)].dropna()
    years = np.arange(days.year.min(), days.year.max() + 1)
    regions = list(means.index.unique("region"))
    offsets = {}
    for region in context.column(days, "region", keys).dropna().unique():
        source = rule.same_as.get(region, region)
        if source not in regions:
            remedy = (
                "Exclude it, or name an observed region for it under same_as. "
                f"{suggest(source, regions)}"
            )
            raise context.refuse(keys, f"'{source}' was never observed", remedy)
        values = np.interp(years, means[source].index.to_numpy(float), means[source])
        offsets[region] = pd.Series(values / rule.reference, index=years)

    account = (
        f"A Poisson model ({rule.formula}) of {len(model.data):,} observed days gives the effort "
        f"in a day, as a multiple of {rule.reference:g}. It is interpolated between the years "
        "observed"
    )
    if rule.same_as:
        borrowed = listing(f"{region} follows {source}" for region, source in rule.same_as.items())
        account += f"; {borrowed}"
    context.tell("effort", f"{account}.")
    return pd.concat(offsets, names=["region", "year"]).sort_index()


def gear_power(context: Context, rule: GearPower, days: pd.DataFrame) -> pd.Series:
    """Estimate fishing power by year, as the mean effect of the fleet's gear on its catch rate.

    It is 1 in the reference year. Years without enough boats are interpolated.
    """
    model, blocks = _gear_model(context, rule, days)
    effects = pd.Series(sum(model.amount.effect(block) for block in blocks), index=model.data.index)
    known = context.shown(effects.groupby(model.data.year).mean(), model.data, by="year").dropna()
    if known.empty:
        fault = "no year has gear for enough boats"
        raise context.refuse(("gear_power",), fault, "Add boats to it")
    years = np.arange(days.year.min(), days.year.max() + 1)
    reference = int(np.clip(rule.reference_year or years[0], years[0], years[-1]))
    if rule.reference_year not in (None, reference) and not context.through:
        context.findings.note(
            f"{context.where('gear_power', 'reference_year')}: the records do not cover that "
            f"year, so {context.calendar.label(reference)} is used."
        )
    logs = pd.Series(np.interp(years, known.index, known), index=years)

    terms = listing((label(block.term) for block in blocks), most=20)
    account = (
        f"A mixed model of {len(model.data):,} days with known gear ({rule.formula}) gives the "
        f"effects of {terms}. Fishing power is their mean in each year, relative to "
        f"{context.calendar.label(reference)}."
    )
    gaps = [context.calendar.label(year) for year in years if year not in known.index]
    if gaps:
        account += f" It is interpolated for {listing(gaps)}."
    context.tell("effort", account)
    for note in model.notes:
        context.tell("effort", note)
    return np.exp(logs - logs[reference])


def _gear_model(
    context: Context, rule: GearPower, days: pd.DataFrame
) -> tuple[Standardisation, list[Block]]:
    """Fit the days with a catch and known gear, and pick out the fixed terms that use the gear."""
    table = context.table(rule.table, labels=["boat", "year"])
    gear = [column for column in table if column not in days]
    data = days.join(looked_up(days, table, keys=["boat", "year"], name=rule.table)[gear])
    if gear:
        data = data.dropna(how="all", subset=gear)
    model = _fitted(
        context,
        data[data["catch"] > 0],
        formula=rule.formula,
        family="gaussian",
        table=context.settings.file,
        keys=("gear_power",),
    )
    blocks = [block for block in model.amount.blocks if not block.random and block.uses(gear)]
    if not blocks or read_formula(rule.formula).response.kind != "log" or model.confounded:
        remedy = (
            f"Model log(catch) with terms from {rule.table} that vary between boats within a year"
        )
        raise context.refuse(("gear_power",), "this formula gives no fishing power", remedy)
    return model, blocks
