"""What each day's fishing was aimed at, judged from what it caught."""

import numpy as np
import pandas as pd
from scipy.special import expit

from analysis.estimates import Value
from analysis.formatting import listing, number, percent
from analysis.inputs.logbook_settings import Proportion, Revenue, Zeros
from analysis.logbook_results import Mixture
from analysis.logbooks.allocation import check_groups
from analysis.logbooks.context import Context, by_year
from analysis.logbooks.mixture import best_mixture, fit_mixtures

MOST_COMPONENTS, FEWEST_MIXED_DAYS = 3, 100
LOGIT_EDGES = np.linspace(-8, 8, 81)


def by_proportion(
    context: Context, rule: Proportion, days: pd.DataFrame, kg: pd.DataFrame
) -> tuple[pd.Series, Mixture | None]:
    """Whether each day targets the stock, and the mixture analysis if there are days enough."""
    keys = ("targeting", "proportion")
    rivals = sum(price * kg[name] for name, price in rule.relative_prices.items())
    share, studied = (
        days["catch"] / (days["catch"] + rivals),
        context.select(days, rule.where, keys),
    )
    mixed = studied & (share > 0) & (share < 1)
    enough = (
        mixed.sum() >= FEWEST_MIXED_DAYS
        and days.boat[mixed].nunique() >= context.settings.least_boats
    )
    mixture = _analyse(context, rule, days[mixed], share[mixed]) if enough else None
    cutoff = rule.cutoff or (mixture and mixture.estimate.estimate)
    if not cutoff:
        raise context.refuse(keys, "the mixed catches show no clear cut-off", "Give it a cutoff")
    prices = listing(f"{name} at {price:g}" for name, price in rule.relative_prices.items())
    context.tell(
        "targeting",
        f"A day targets the stock if that makes up over {percent(cutoff)} of the value of the "
        f"catch, "
        f"with {prices} times its price.",
    )
    if mixture:
        mixture.cutoff = cutoff
        for level in rule.compare:
            kept = days[studied & (share > level)]
            rates = context.shown(kept.groupby("year")["catch"].mean(), kept, "year")
            mixture.nominal_by_cutoff[percent(level)] = by_year(rates)
    return ~(share <= cutoff), mixture


def _analyse(context: Context, rule: Proportion, days: pd.DataFrame, share: pd.Series) -> Mixture:
    x, width = (LOGIT_EDGES[1:] + LOGIT_EDGES[:-1]) / 2, LOGIT_EDGES[1] - LOGIT_EDGES[0]
    bins = np.digitize(np.log(share / (1 - share)), LOGIT_EDGES[1:-1])
    counts = np.bincount(bins, minlength=x.size).astype(float)
    fits = [best_mixture(x, counts, k) for k in range(1, MOST_COMPONENTS + 1)]
    best, estimate = min(fits, key=lambda fit: fit[1])[0], Value(estimate=None)
    if best.means.size > 1:
        resamples = np.random.default_rng(0).multinomial(
            bins.size, counts / bins.size, rule.bootstraps
        )
        cutoffs = expit(fit_mixtures(x, resamples.astype(float), best).top_boundary())
        lower, upper = np.quantile(cutoffs, [0.025, 0.975])
        estimate = Value(
            estimate=expit(best.top_boundary()[0]), se=cutoffs.std(), lower=lower, upper=upper
        )
    density = context.shown(pd.Series(counts / (bins.size * width)), days, bins)
    return Mixture(
        days=bins.size,
        logits=list(x),
        density=list(density),
        components=best.densities(x)[0].tolist(),
        aic=[aic for _, aic in fits],
        estimate=estimate,
        cutoff=0,
        nominal_by_cutoff={},
    )


def by_revenue(context: Context, rule: Revenue, days: pd.DataFrame, kg: pd.DataFrame) -> pd.Series:
    """Each day's class. Prices are interpolated between years, and held beyond them."""
    table, stock = context.table(rule.prices, ["year", "group"], ["price"]), context.settings.stock
    groups = list(table.group.unique())
    if stock not in groups or len(groups) < 2 or not set(groups) <= set(kg):
        remedy = f"Price {stock} and at least one other of: {', '.join(kg.columns)}"
        raise context.refuse(
            ("targeting", "revenue"), f"{rule.prices} has the wrong groups", remedy
        )
    revenue = {}
    for name in groups:
        prices = table[table.group == name].groupby("year").price.mean()
        revenue[name] = kg[name] * np.interp(days.year, prices.index.to_numpy(float), prices)
    own, best_other = revenue.pop(stock), np.max(list(revenue.values()), axis=0)
    tests = [
        (own > 0) & (own >= rule.target_ratio * best_other),
        (own == 0) | (own < rule.non_target_ratio * best_other),
    ]
    context.tell(
        "targeting",
        f"A day is a target day if the stock earned at least {rule.target_ratio:g} times as much "
        f"as "
        f"any other group, a non-target day if it earned under {rule.non_target_ratio:g} times as "
        "much as the best, and otherwise mixed. The class depends on the catch itself, so using it "
        "in a model can hide part of a change in abundance.",
    )
    return pd.Series(np.select(tests, ["target", "non-target"], "mixed"), days.index, "category")


def false_zeros(context: Context, rule: Zeros, days: pd.DataFrame, kg: pd.DataFrame) -> pd.Series:
    zero = days["catch"] == 0
    limits = {
        name: float(kg[name][zero].mean()) if limit is None else limit
        for name, limit in rule.indicators_kg.items()
    }
    elsewhere = np.any([kg[name] > limit for name, limit in limits.items()], axis=0)
    amounts = " or ".join(f"{number(limit, 2)} kg of {name}" for name, limit in limits.items())
    context.tell(
        "targeting",
        f"A day without the stock is a false zero, on ground that does not suit it, if it caught "
        f"no "
        f"{' or '.join(rule.associated)} and over {amounts}. Other zeros are true.",
    )
    return zero & elsewhere & (kg[list(rule.associated)].sum(axis=1) == 0)


def classify(
    context: Context, records: pd.DataFrame, days: pd.DataFrame, kg: pd.DataFrame
) -> tuple[pd.DataFrame, Mixture | None]:
    """The days, with `on_target`, `target` and `false_zero` for the rules that are set."""
    rules, mixture, days = context.settings.targeting, None, days.copy()
    if rules.proportion:
        check_groups(
            context, records, list(rules.proportion.relative_prices), "targeting", "proportion"
        )
        days["on_target"], mixture = by_proportion(context, rules.proportion, days, kg)
    if rules.revenue:
        days["target"] = by_revenue(context, rules.revenue, days, kg)
    if rules.zeros:
        check_groups(
            context,
            records,
            [*rules.zeros.associated, *rules.zeros.indicators_kg],
            "targeting",
            "zeros",
        )
        days["false_zero"] = false_zeros(context, rules.zeros, days, kg)
    return days, mixture
