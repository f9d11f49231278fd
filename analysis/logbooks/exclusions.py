"""The rules that keep a fisher-day out of the catch rates. None of them affects the harvest."""

import pandas as pd

from analysis.formatting import listing, percent
from analysis.inputs.logbook_settings import Exclusion
from analysis.inputs.words import column_name
from analysis.logbook_results import Step
from analysis.logbooks.context import IDENTIFIERS, Context, without_total


def exclude(context: Context, days: pd.DataFrame) -> tuple[pd.DataFrame, list[Step]]:
    """Apply the rules in order, each to what the earlier ones have left."""
    steps = [context.step("Fisher-days", days, total=True)]
    if days.unweighed.any():
        steps.append(context.step("No catch given", days[days.unweighed]))
        days = days[~days.unweighed]
    for place, rule in enumerate(context.settings.exclusions):
        name, removed = _apply(context, rule, days, ("exclusions", place))
        steps.append(context.step(name, days[removed]))
        days = days[~removed]
        if days.empty:
            raise context.refuse(
                ("exclusions", place), "no day is left after this rule", "Loosen it"
            )
    steps.append(context.step("Kept for catch rates", days, total=True))
    return days, without_total(steps, -1)


def _apply(
    context: Context, rule: Exclusion, days: pd.DataFrame, keys: tuple[str, int]
) -> tuple[str, pd.Series]:
    def column(name: str) -> pd.Series:
        return context.column(days, name, keys)

    def flag(name: str, setting: str) -> pd.Series:
        if name not in days:
            raise context.refuse(keys, "this rule needs a setting", f"Add targeting.{setting}")
        return days[name]

    fishers = days.groupby("fisher", observed=True)
    if rule.columns:
        return f"No {' or '.join(rule.columns)}", pd.concat(
            map(column, rule.columns), axis=1
        ).isna().any(axis=1)
    if rule.column and rule.limits:
        values, (least, most) = pd.to_numeric(column(rule.column), errors="coerce"), rule.limits
        return f"{rule.column.capitalize()} outside {least:,g} to {most:,g}", (values < least) | (
            values > most
        )
    if rule.column and rule.values:
        listed = "those listed" if column_name(rule.column) in IDENTIFIERS else listing(rule.values)
        kept = context.select(days, {rule.column: rule.values}, keys)
        return f"{rule.column.capitalize()} other than {listed}", pd.Series(~kept, days.index)
    if rule.least:
        years = rule.rule == "few-years"
        amount = fishers.year.transform("nunique" if years else "size")
        return f"Fishers with under {rule.least} {'years' if years else 'days'}", ~(
            amount >= rule.least
        )
    if rule.share:
        name = "fisher" if rule.rule == "minor-fishers" else "grid"
        totals = days["catch"].groupby(column(name), observed=True).sum().sort_values(kind="stable")
        major = totals.index[totals.cumsum() > rule.share * totals.sum()]
        return f"The smallest {name}s, with {percent(rule.share)} of the catch", ~days[name].isin(
            major
        )
    if rule.rule == "multi-day":
        return "Records of more than one day", column("days") > 1
    if rule.rule == "off-target":
        return "Aimed at other species", ~flag("on_target", "proportion")
    if rule.rule == "false-zero":
        return "False zeros", flag("false_zero", "zeros")
    return "No catch of the stock", days["catch"] == 0
