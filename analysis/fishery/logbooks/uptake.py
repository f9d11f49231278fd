"""How the fleet's gear has changed from year to year, in figures that rest on enough boats."""

import pandas as pd

from analysis.fishery.logbooks.context import Context, by_year, looked_up
from analysis.fishery.logbooks.overview import shares
from analysis.fishery.regression.formula import read_formula
from analysis.results.logbooks import ByYear, GearUptake


def gear_uptake(context: Context, days: pd.DataFrame) -> GearUptake | None:
    """Summarise each gear in the model of fishing power, over the boats that fished these days.

    Returns None if the settings have no such model.
    """
    rule = context.settings.gear_power
    if rule is None:
        return None
    table = context.table(rule.table, labels=["boat", "year"])
    modelled = read_formula(rule.formula).columns
    names = [name for name in table if name in modelled and name not in days]
    if not names:
        return None
    fished = days[["boat", "year"]].drop_duplicates()
    boats = fished.join(looked_up(fished, table, keys=["boat", "year"], name=rule.table)[names])

    means = {}
    devices = {}
    kinds = {}
    for name in names:
        known = boats.dropna(subset=name)
        values = known[name]
        if not pd.api.types.is_numeric_dtype(values):
            kinds[name] = _shown_kinds(context, known, values)
        elif values.isin([0, 1]).all():
            has_it = values.astype(bool).map({True: "yes", False: "no"})
            devices[name] = shares(context, known, has_it).get("yes", {})
        else:
            annual = values.groupby(known.year).mean()
            means[name] = by_year(context.shown(annual, known, by="year"))
    return GearUptake(means=means, devices=devices, kinds=kinds)


def _shown_kinds(context: Context, boats: pd.DataFrame, kinds: pd.Series) -> dict[str, ByYear]:
    """Give each kind's share of the boats by year. One that is never shown is not even named."""
    by_kind = shares(context, boats, kinds.astype(str))
    return {
        kind: values
        for kind, values in by_kind.items()
        if (pd.Series(values, dtype=float) > 0).any()
    }
