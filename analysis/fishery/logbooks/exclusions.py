"""The rules that keep a fisher-day out of the catch rates. None of them affects the harvest."""

import pandas as pd

from analysis.core.formatting import listing, percent
from analysis.fishery.logbooks.context import IDENTIFIERS, Context, without_total
from analysis.inputs.reading.words import column_name
from analysis.inputs.settings.logbooks import Exclusion
from analysis.results.logbooks import Step


def exclude(context: Context, days: pd.DataFrame) -> tuple[pd.DataFrame, list[Step]]:
    """Apply the rules in order, each to what the earlier ones have left.

    Returns the days that are kept, and a line for the report on each rule.
    """
    steps = [context.step("Fisher-days", days, total=True)]
    if days.unweighed.any():
        steps.append(context.step("No catch given", days[days.unweighed]))
        days = days[~days.unweighed]
    for place, rule in enumerate(context.settings.exclusions):
        keys = ("exclusions", place)
        name, removed = _apply(context, rule, days, keys)
        steps.append(context.step(name, days[removed]))
        days = days[~removed]
        if days.empty:
            raise context.refuse(keys, "no day is left after this rule", "Loosen it")
    steps.append(context.step("Kept for catch rates", days, total=True))
    return days, without_total(steps, place=-1)


def _apply(
    context: Context, rule: Exclusion, days: pd.DataFrame, keys: tuple[str, int]
) -> tuple[str, pd.Series]:
    """Name a rule for the report, and flag the days that it removes. `keys` lead to its setting."""
    if rule.columns:
        values = pd.concat([context.column(days, name, keys) for name in rule.columns], axis=1)
        return f"No {' or '.join(rule.columns)}", values.isna().any(axis=1)
    if rule.column and rule.limits:
        least, most = rule.limits
        values = pd.to_numeric(context.column(days, rule.column, keys), errors="coerce")
        outside = (values < least) | (values > most)
        return f"{rule.column.capitalize()} outside {least:,g} to {most:,g}", outside
    if rule.column and rule.values:
        listed = "those listed" if column_name(rule.column) in IDENTIFIERS else listing(rule.values)
        kept = pd.Series(context.select(days, {rule.column: rule.values}, keys), index=days.index)
        return f"{rule.column.capitalize()} other than {listed}", ~kept
    if rule.least:
        return _occasional_fishers(days, rule.least, in_years=rule.rule == "few-years")
    if rule.share:
        name = "fisher" if rule.rule == "minor-fishers" else "grid"
        minor = _minor(days["catch"], owners=context.column(days, name, keys), share=rule.share)
        return f"The smallest {name}s, with {percent(rule.share)} of the catch", minor
    if rule.rule == "multi-day":
        return "Records of more than one day", context.column(days, "days", keys) > 1
    if rule.rule == "off-target":
        on_target = _targeting_flag(context, days, "on_target", setting="proportion", keys=keys)
        return "Aimed at other species", ~on_target
    if rule.rule == "false-zero":
        false_zero = _targeting_flag(context, days, "false_zero", setting="zeros", keys=keys)
        return "False zeros", false_zero
    return "No catch of the stock", days["catch"] == 0


def _occasional_fishers(days: pd.DataFrame, least: int, *, in_years: bool) -> tuple[str, pd.Series]:
    """Name and apply the rule against fishers with under `least` years, or days, of fishing."""
    years = days.groupby("fisher", observed=True).year
    if in_years:
        unit = "years"
        amount = years.transform("nunique")
    else:
        unit = "days"
        amount = years.transform("size")
    return f"Fishers with under {least} {unit}", ~(amount >= least)


def _minor(catch: pd.Series, owners: pd.Series, share: float) -> pd.Series:
    """Flag the days of the smallest fishers or grids, which together take up to this share."""
    totals = catch.groupby(owners, observed=True).sum().sort_values(kind="stable")
    major = totals.index[totals.cumsum() > share * totals.sum()]
    return ~owners.isin(major)


def _targeting_flag(
    context: Context, days: pd.DataFrame, name: str, setting: str, keys: tuple[str, int]
) -> pd.Series:
    """Give a column that a `setting` under targeting makes, or refuse the rule that needs it."""
    if name not in days:
        raise context.refuse(keys, "this rule needs a setting", f"Add targeting.{setting}")
    return days[name]
