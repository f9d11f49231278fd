"""What each day's fishing was aimed at, judged from what it caught."""

import numpy as np
import pandas as pd
from scipy.special import expit

from analysis.core.estimates import Value
from analysis.core.formatting import listing, number, percent
from analysis.fishery.logbooks.allocation import check_groups
from analysis.fishery.logbooks.context import Context, by_year
from analysis.fishery.logbooks.mixture import best_mixture, fit_mixtures
from analysis.inputs.settings.logbooks import Proportion, Revenue, Zeros
from analysis.results.logbooks import Mixture

MOST_COMPONENTS = 3
FEWEST_MIXED_DAYS = 100
LOGIT_EDGES = np.linspace(-8, 8, 81)


def by_proportion(
    context: Context, rule: Proportion, days: pd.DataFrame, kg: pd.DataFrame
) -> tuple[pd.Series, Mixture | None]:
    """Flag the days on which the stock's share of the catch's value is over the cut-off.

    Also returns the mixture analysis of those shares, if there are enough days with a mixed catch.
    """
    keys = ("targeting", "proportion")
    rivals = sum(price * kg[name] for name, price in rule.relative_prices.items())
    share = days["catch"] / (days["catch"] + rivals)
    studied = context.select(days, rule.where, keys)
    mixed = studied & (share > 0) & (share < 1)
    enough = (
        mixed.sum() >= FEWEST_MIXED_DAYS
        and days.boat[mixed].nunique() >= context.settings.least_boats
    )
    mixture = _analyse(context, rule, days[mixed], share[mixed]) if enough else None
    cutoff = rule.cutoff
    if not cutoff and mixture:
        cutoff = mixture.estimate.estimate
    if not cutoff:
        raise context.refuse(keys, "the mixed catches show no clear cut-off", "Give it a cutoff")
    prices = listing(f"{name} at {price:g}" for name, price in rule.relative_prices.items())
    context.tell(
        "targeting",
        f"A day targets the stock if that makes up over {percent(cutoff)} of the value of the "
        f"catch, with {prices} times its price.",
    )
    if mixture:
        mixture.cutoff = cutoff
        for level in rule.compare:
            kept = days[studied & (share > level)]
            rates = context.shown(kept.groupby("year")["catch"].mean(), kept, by="year")
            mixture.nominal_by_cutoff[percent(level)] = by_year(rates)
    return ~(share <= cutoff), mixture


def _analyse(context: Context, rule: Proportion, days: pd.DataFrame, share: pd.Series) -> Mixture:
    """Estimate the cut-off from a normal mixture of the logit of the stock's share of value."""
    # 1. Make a histogram of the logits.
    centres = (LOGIT_EDGES[1:] + LOGIT_EDGES[:-1]) / 2
    width = LOGIT_EDGES[1] - LOGIT_EDGES[0]
    bins = np.digitize(np.log(share / (1 - share)), LOGIT_EDGES[1:-1])
    counts = np.bincount(bins, minlength=centres.size).astype(float)

    # 2. Choose the number of components by AIC.
    fits = [
        best_mixture(centres, counts, components) for components in range(1, MOST_COMPONENTS + 1)
    ]
    best, _ = min(fits, key=lambda fit: fit[1])

    # 3. Cut where the highest component takes over, with a bootstrap interval.
    estimate = Value(estimate=None)
    if best.means.size > 1:
        rng = np.random.default_rng(0)
        resamples = rng.multinomial(bins.size, counts / bins.size, size=rule.bootstraps)
        cutoffs = expit(fit_mixtures(centres, resamples.astype(float), start=best).top_boundary())
        lower, upper = np.quantile(cutoffs, [0.025, 0.975])
        estimate = Value(
            estimate=expit(best.top_boundary()[0]), se=cutoffs.std(), lower=lower, upper=upper
        )
    density = context.shown(pd.Series(counts / (bins.size * width)), days, by=bins)
    return Mixture(
        days=bins.size,
        logits=list(centres),
        density=list(density),
        components=best.densities(centres)[0].tolist(),
        aic=[aic for _, aic in fits],
        estimate=estimate,
        cutoff=0,
        nominal_by_cutoff={},
    )


def by_revenue(context: Context, rule: Revenue, days: pd.DataFrame, kg: pd.DataFrame) -> pd.Series:
    """Class each day as target, non-target or mixed, by what the stock and other groups earned.

    Prices are interpolated between years, and held beyond them.
    """
    stock = context.settings.stock
    table = context.table(rule.prices, labels=["year", "group"], amounts=["price"])
    groups = list(table.group.unique())
    if stock not in groups or len(groups) < 2 or not set(groups) <= set(kg):
        fault = f"{rule.prices} has the wrong groups"
        remedy = f"Price {stock} and at least one other of: {', '.join(kg.columns)}"
        raise context.refuse(("targeting", "revenue"), fault, remedy)
    revenue = {}
    for name in groups:
        prices = table[table.group == name].groupby("year").price.mean()
        revenue[name] = kg[name] * np.interp(days.year, prices.index.to_numpy(float), prices)
    own = revenue.pop(stock)
    best_other = np.max(list(revenue.values()), axis=0)
    target = (own > 0) & (own >= rule.target_ratio * best_other)
    non_target = (own == 0) | (own < rule.non_target_ratio * best_other)
    context.tell(
        "targeting",
        f"A day is a target day if the stock earned at least {rule.target_ratio:g} times as much "
        f"as any other group, a non-target day if it earned under {rule.non_target_ratio:g} times "
        "as much as the best, and otherwise mixed. The class depends on the catch itself, so using "
        "it in a model can hide part of a change in abundance.",
    )
    classes = np.select([target, non_target], ["target", "non-target"], default="mixed")
    return pd.Series(classes, index=days.index, dtype="category")


def false_zeros(context: Context, rule: Zeros, days: pd.DataFrame, kg: pd.DataFrame) -> pd.Series:
    """Flag the days without the stock whose other catch shows that the ground did not suit it."""
    zero = days["catch"] == 0
    limits = {
        name: float(kg[name][zero].mean()) if limit is None else limit
        for name, limit in rule.indicators_kg.items()
    }
    elsewhere = np.any([kg[name] > limit for name, limit in limits.items()], axis=0)
    amounts = " or ".join(f"{number(limit, 2)} kg of {name}" for name, limit in limits.items())
    context.tell(
        "targeting",
        "A day without the stock is a false zero, on ground that does not suit it, if it caught "
        f"no {' or '.join(rule.associated)} and over {amounts}. Other zeros are true.",
    )
    return zero & elsewhere & (kg[list(rule.associated)].sum(axis=1) == 0)


def classify(
    context: Context, records: pd.DataFrame, days: pd.DataFrame, kg: pd.DataFrame
) -> tuple[pd.DataFrame, Mixture | None]:
    """Copy the days, adding `on_target`, `target` and `false_zero` for the rules that are set.

    Also returns any mixture analysis that was made for `on_target`.
    """
    rules = context.settings.targeting
    days = days.copy()
    mixture = None
    if rules.proportion:
        groups = list(rules.proportion.relative_prices)
        check_groups(context, records, groups, "targeting", "proportion")
        days["on_target"], mixture = by_proportion(context, rules.proportion, days, kg)
    if rules.revenue:
        days["target"] = by_revenue(context, rules.revenue, days, kg)
    if rules.zeros:
        groups = [*rules.zeros.associated, *rules.zeros.indicators_kg]
        check_groups(context, records, groups, "targeting", "zeros")
        days["false_zero"] = false_zeros(context, rules.zeros, days, kg)
    return days, mixture
