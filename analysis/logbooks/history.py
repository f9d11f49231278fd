"""Catch before the logbooks, by hindcasting a trend (Wickens et al. 2023, Section 2.3)."""

import numpy as np
import pandas as pd

from analysis.errors import InputError, Problem
from analysis.inputs.findings import suggest
from analysis.inputs.logbook_settings import History, Reconstruction
from analysis.logbook_results import ByYear
from analysis.logbooks.context import Context, by_year
from analysis.logbooks.harvest import Amounts, key

PATTERN_YEARS = 5


def reconstruct(
    context: Context, rule: History, amounts: Amounts
) -> tuple[pd.DataFrame, dict[str, ByYear]]:
    """The fleet's kg by year and position, and each variant's tonnes, the chosen one first."""
    if key(rule) not in amounts:
        remedy = suggest(" ".join(key(rule)).strip(), (" ".join(part).strip() for part in amounts))
        raise context.refuse(("history", "fleet"), "this fleet and sector have no harvest", remedy)
    logged, use = amounts[key(rule)], rule.use or next(iter(rule.variants))
    anchor, years = (
        logged.iloc[: rule.anchor_years].sum(axis=1),
        range(rule.first_year, logged.index[0]),
    )
    if use not in rule.variants:
        raise context.refuse(
            ("history", "use"), "there is no such variant", suggest(use, rule.variants)
        )
    if not years or not anchor.any():
        remedy = "Start before the logbooks do, and raise anchor_years until they hold some catch"
        raise context.refuse(("history",), "there is nothing to reconstruct", remedy)
    reported = pd.Series(dtype=float)
    if rule.reported:
        table = context.table(rule.reported, ["year"], ["catch_t"])
        reported = 1000 * rule.share * table[table.year.isin(years)].groupby("year").catch_t.sum()
    annual = {
        name: _variant(context, rule.variants[name], anchor, reported, years)
        for name in dict.fromkeys([use, *rule.variants])
    }

    chosen, label = rule.variants[use], context.calendar.label
    context.tell(
        "harvest",
        f"The catch for {context.calendar.span(years[0], years[-1])} is reconstructed, and is not "
        f"a record. "
        f"The variant “{use}” carries the catch of "
        f"{context.calendar.span(anchor.index[0], anchor.index[-1])} back "
        + (f"along the trend in {chosen.trend}" if chosen.trend else "at a constant level")
        + (f", and tapers it before {label(chosen.taper_until)}" if chosen.taper_until else "")
        + (f". That is then multiplied by {chosen.multiplier:g}" if chosen.multiplier != 1 else "")
        + (
            f". The {len(reported)} years in {rule.reported} take {rule.share:.0%} of the catch "
            f"there"
            if len(reported)
            else ""
        )
        + f". Its months follow the first {PATTERN_YEARS} years of logbooks.",
    )
    pattern = logged.iloc[: max(PATTERN_YEARS, rule.anchor_years)].sum()
    earlier = pd.DataFrame(np.outer(annual[use], pattern / pattern.sum()), years)
    return pd.concat([earlier, logged]), {name: by_year(kg / 1000) for name, kg in annual.items()}


def _variant(
    context: Context, rule: Reconstruction, anchor: pd.Series, reported: pd.Series, years: range
) -> pd.Series:
    kg = pd.Series(anchor.mean(), years)
    if rule.trend:
        trend = context.table(rule.trend, ["year"], ["value"]).groupby("year").value.mean()
        x = trend.index.to_numpy(float)
        if trend.empty or not np.interp(anchor.index, x, trend).any():
            raise InputError(
                Problem(rule.trend, "it is zero when the logbooks begin", "Extend it to then")
            )
        kg *= np.interp(years, x, trend) / np.interp(anchor.index, x, trend).mean()
    if rule.taper_until:
        end = min(max(rule.taper_until, years[0]), years.stop)
        known = reported[reported.index < end]
        start, level = (known.index[-1], known.iloc[-1]) if len(known) else (years[0] - 1, 0.0)
        line = np.interp(years, [start, end], [level, kg.get(end, anchor.mean())])
        kg = kg.where(kg.index >= end, line)
    return rule.multiplier * reported.reindex(years).fillna(kg)
