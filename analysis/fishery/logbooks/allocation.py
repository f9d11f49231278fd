"""Gives the stock its share of catch that was logged under a broader name."""

import numpy as np
import pandas as pd

from analysis.core.errors import InputError, Problem
from analysis.core.formatting import listing, percent
from analysis.fishery.logbooks.context import Context, looked_up
from analysis.inputs.settings.logbooks import Allocation
from analysis.inputs.validation.findings import suggest


def check_groups(
    context: Context, records: pd.DataFrame, names: list[str], *keys: str | int
) -> None:
    """Refuse any of these names that is not a species group. `keys` lead to their setting."""
    known = list(records.group.cat.categories)
    for name in names:
        if name not in known:
            raise context.refuse(
                keys, f"'{name}' is not a group under species", suggest(name, known)
            )


def allocate(context: Context, records: pd.DataFrame) -> pd.DataFrame:
    """Copy the records, with `catch` set to the stock's share wherever a rule allocates one.

    Each record is allocated by the first rule that covers it.
    """
    records = records.copy()
    unplaced = np.ones(len(records), dtype=bool)
    for place, rule in enumerate(context.settings.allocations):
        keys = ("allocations", place)
        groups = [rule.group]
        if rule.against:
            groups.extend(rule.against)
        check_groups(context, records, groups, "allocations", place)
        selected = context.select(records, rule.where, keys)
        chosen = unplaced & (records.group == rule.group) & selected
        if rule.years:
            first, last = rule.years
            chosen &= records.year.between(first, last)
        rows = records[chosen]
        if not rows.kg.any():
            continue
        shares, basis = _shares(context, rule, records=records, rows=rows, place=place)
        known = shares.notna()
        if not rows.kg[known].any():
            raise context.refuse(keys, "it gives no record a share", "Check its places and years")
        usual = float(np.average(shares[known], weights=rows.kg[known]))
        records.loc[chosen, "catch"] = rows.kg * shares.fillna(usual)
        unplaced &= ~chosen
        sentence = (
            f"Catch logged as {rule.group} is allocated {basis}, which gives the stock "
            f"{percent(usual)} of it."
        )
        if not known.all():
            unknown = rows.kg[~known].sum() / rows.kg.sum()
            sentence += (
                f" That share is also used for the {unknown:.1%} that has no share of its own."
            )
        context.tell("records", sentence)
    return records


def _shares(
    context: Context, rule: Allocation, records: pd.DataFrame, rows: pd.DataFrame, place: int
) -> tuple[pd.Series, str]:
    """Give the stock's share of each of `rows`, or NaN, and a phrase for how it was found."""
    if rule.table:
        table = context.table(rule.table, amounts=["share"])
        keys = [column for column in table if column in records and column != "share"]
        if not keys or (table.share > 1).any():
            remedy = "Give each grid, or grid and site, a share from 0 to 1"
            raise InputError(Problem(rule.table, "these are not shares by place", remedy))
        return looked_up(rows, table, keys, rule.table).share, f"by {listing(keys)}"
    if rule.against and rule.ratio_years:
        context.column(records, "grid", ("allocations", place))
        first, last = rule.ratio_years
        known = records[records.year.between(first, last)]
        own = known["catch"].groupby(known.grid, observed=False).sum()
        others = (known.kg - known["catch"])[known.group.isin(rule.against)]
        ratios = own / (own + others.groupby(known.grid, observed=False).sum())
        # A blank grid has the code -1, and so takes the appended NaN.
        shares = np.append(ratios, np.nan)[rows.grid.cat.codes]
        basis = f"by each grid's ratio in {context.calendar.span(first, last)}"
        return pd.Series(shares, index=rows.index), basis
    return pd.Series(rule.share, rows.index), "at a fixed share"
