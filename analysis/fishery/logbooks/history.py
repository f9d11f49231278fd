"""Catch before the logbooks, by hindcasting a trend (Wickens et al. 2023, Section 2.3)."""

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.fishery.logbooks.context import Context, by_year
from analysis.fishery.logbooks.harvest import Amounts, key
from analysis.inputs.settings.logbooks import History, Reconstruction
from analysis.inputs.validation.findings import suggest
from analysis.results.logbooks import ByYear

PATTERN_YEARS = 5


def reconstruct(
    context: Context, rule: History, amounts: Amounts
) -> tuple[pd.DataFrame, dict[str, ByYear]]:
    """Extend one fleet's catch back to the rule's first year.

    Returns the fleet's kg by fishing year and position, with the logged years included, and each
    variant's tonnes in the earlier years, the chosen variant first.
    """
    if key(rule) not in amounts:
        remedy = suggest(" ".join(key(rule)).strip(), (" ".join(part).strip() for part in amounts))
        raise context.refuse(("history", "fleet"), "this fleet and sector have no harvest", remedy)
    use = rule.use or next(iter(rule.variants))
    if use not in rule.variants:
        remedy = suggest(use, rule.variants)
        raise context.refuse(("history", "use"), "there is no such variant", remedy)
    logged = amounts[key(rule)]
    anchor = logged.iloc[: rule.anchor_years].sum(axis=1)
    years = range(rule.first_year, logged.index[0])
    if not years or not anchor.any():
        remedy = "Start before the logbooks do, and raise anchor_years until they hold some catch"
        raise context.refuse(("history",), "there is nothing to reconstruct", remedy)
    reported = pd.Series(dtype=float)
    if rule.reported:
        table = context.table(rule.reported, labels=["year"], amounts=["catch_t"])
        reported = 1000 * rule.share * table[table.year.isin(years)].groupby("year").catch_t.sum()
    annual = {
        name: _variant(context, rule.variants[name], anchor=anchor, reported=reported, years=years)
        for name in dict.fromkeys([use, *rule.variants])
    }
    context.tell(
        "harvest", _account(context, rule, use, anchor=anchor, reported=reported, years=years)
    )

    pattern = logged.iloc[: max(PATTERN_YEARS, rule.anchor_years)].sum()
    earlier = pd.DataFrame(np.outer(annual[use], pattern / pattern.sum()), index=years)
    return pd.concat([earlier, logged]), {name: by_year(kg / 1000) for name, kg in annual.items()}


def _account(
    context: Context, rule: History, use: str, anchor: pd.Series, reported: pd.Series, years: range
) -> str:
    """Describe for the report how the variant in `use` was reconstructed."""
    calendar = context.calendar
    chosen = rule.variants[use]
    manner = f"along the trend in {chosen.trend}" if chosen.trend else "at a constant level"
    if chosen.taper_until:
        manner += f", and tapers it before {calendar.label(chosen.taper_until)}"
    anchor_years = calendar.span(anchor.index[0], anchor.index[-1])
    earlier_years = calendar.span(years[0], years[-1])
    sentences = [
        f"The catch for {earlier_years} is reconstructed, and is not a record.",
        f"The variant “{use}” carries the catch of {anchor_years} back {manner}.",
    ]
    if chosen.multiplier != 1:
        sentences.append(f"That is then multiplied by {chosen.multiplier:g}.")
    if not reported.empty:
        sentences.append(
            f"The {len(reported)} years in {rule.reported} take {rule.share:.0%} of the catch "
            "there."
        )
    sentences.append(f"Its months follow the first {PATTERN_YEARS} years of logbooks.")
    return " ".join(sentences)


def _variant(
    context: Context, rule: Reconstruction, anchor: pd.Series, reported: pd.Series, years: range
) -> pd.Series:
    """Reconstruct the kg in each of `years`, from the kg in the first logged years, `anchor`.

    A year with a `reported` catch takes that instead.
    """
    kg = pd.Series(anchor.mean(), index=years)
    if rule.trend:
        table = context.table(rule.trend, labels=["year"], amounts=["value"])
        trend = table.groupby("year").value.mean()
        trend_years = trend.index.to_numpy(float)
        if trend.empty or not np.interp(anchor.index, trend_years, trend).any():
            fault = "it is zero when the logbooks begin"
            raise InputError(Problem(rule.trend, fault, "Extend it to then"))
        at_anchor = np.interp(anchor.index, trend_years, trend).mean()
        kg *= np.interp(years, trend_years, trend) / at_anchor
    if rule.taper_until:
        # The taper is a straight line from the last catch reported before its end, or from zero.
        end = min(max(rule.taper_until, years[0]), years.stop)
        known = reported[reported.index < end]
        if known.empty:
            start = years[0] - 1
            level = 0.0
        else:
            start = known.index[-1]
            level = known.iloc[-1]
        line = np.interp(years, [start, end], [level, kg.get(end, anchor.mean())])
        kg = kg.where(kg.index >= end, line)
    return rule.multiplier * reported.reindex(years).fillna(kg)
