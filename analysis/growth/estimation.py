"""Fits both sexes together and then each with their shared peak, and says what is determined."""

from dataclasses import replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.arrays import Array
from analysis.errors import InputError, Problem
from analysis.estimates import Value
from analysis.formatting import listing
from analysis.growth import curve
from analysis.growth.mixture import COSINE, L_INF, LOG_K, SINE, Mixture, Solution
from analysis.growth_results import GrowthFit, GrowthResults, MonthFit
from analysis.inputs.compositions import COMBINED
from analysis.inputs.growth_samples import GrowthOptions

FEWEST_MONTHS, FEWEST_ANIMALS, LONGEST_GAP_MONTHS, RIVAL = 3, 50, 5, 1.92
WIDEST_RATIO = {"l_inf_mm": 1.5, "k_per_year": 3.0, "sd_at_l_inf_mm": 3.0}
SEASONAL = ("cosine_per_year", "sine_per_year", "peak_day")
WIDEST_PEAK_DAYS = 120


def as_mixture(
    table: pd.DataFrame, options: GrowthOptions, unit: float
) -> tuple[Mixture, pd.DataFrame]:
    """The model of these animals, and its months. Each month counts as its middle."""
    rows = table.groupby(["year", "month", "size_mm"], as_index=False)["count"].sum()
    months = rows[["year", "month"]].drop_duplicates()
    step = np.diff(np.unique(rows.size_mm)).min(initial=unit) / unit
    mixture = Mixture(
        times=(months.year - months.year.min() + (months.month - 0.5) / 12).to_numpy(),
        years=pd.factorize(months.year - (months.month < (options.first_month or 1)))[0],
        month=rows.groupby(["year", "month"]).ngroup().to_numpy(),
        sizes=rows.size_mm.to_numpy() / unit,
        counts=rows["count"].to_numpy(float),
        ages=(0, 1, options.oldest_age),
        least_variance=max(step / 2, 0.005) ** 2,
        quadratic=options.variance == "quadratic",
    )
    return mixture, months


def named(mixture: Mixture, theta: Array, unit: float) -> dict[str, float]:
    variance = mixture.variance(theta[None], np.array(theta[L_INF])).item()
    return {
        "l_inf_mm": unit * theta[L_INF],
        "k_per_year": np.exp(theta[LOG_K]),
        "cosine_per_year": theta[COSINE],
        "sine_per_year": theta[SINE],
        "peak_day": 365 * (np.arctan2(theta[SINE], theta[COSINE]) / (2 * np.pi) % 1),
        "sd_at_l_inf_mm": unit * variance**0.5,
    }


@threadpool_limits.wrap(1)
@np.errstate(all="ignore")
def fit_growth(table: pd.DataFrame, options: GrowthOptions, name: str) -> GrowthResults:
    def enough(rows: pd.DataFrame) -> bool:
        return (
            rows["count"].sum() >= FEWEST_ANIMALS
            and rows.month.nunique() >= FEWEST_MONTHS
            and rows.size_mm.nunique() > 5
        )

    if not enough(table):
        remedy = (
            f"Give at least {FEWEST_ANIMALS} animals of many sizes, from {FEWEST_MONTHS} or "
            f"more months of the year"
        )
        raise InputError(Problem(name, "there is too little to follow growth", remedy))
    smallest = {
        month: np.quantile(rows.size_mm, 0.1, weights=rows["count"], method="inverted_cdf")
        for month, rows in table.groupby("month")
    }
    first = options.first_month or int(min(smallest, key=lambda month: smallest[month]))
    options = options.model_copy(update={"first_month": first})
    sexes = {sex: rows for sex, rows in table.groupby("sex") if sex != COMBINED and enough(rows)}
    unit, rng = float(table.size_mm.quantile(0.99)), np.random.default_rng(options.seed)
    step = max(np.diff(np.unique(table.size_mm)).min(), 1e-6)
    width = step * np.ceil(np.ptp(table.size_mm) / 30 / step)
    edges = np.arange(table.size_mm.min() - step / 2, table.size_mm.max() + width, width)
    fits, warnings, peak, peaks = {}, [], None, None
    for sex, rows in ({COMBINED: table} | (sexes if len(sexes) > 1 else {})).items():
        mixture, months = as_mixture(rows, options, unit)
        mixture = replace(mixture, peak=peak)
        best, *others = mixture.optima()
        rivals = [s for s in others if s.path[-1] > best.path[-1] - RIVAL]
        drawn = [
            _resampled(replace(mixture, peak=peaks[n] if peaks else None), rng)
            .solve(best.theta, best.shares, 60)
            .theta
            for n in range(options.bootstraps)
        ]
        values = _intervals(
            *(
                [named(mixture, x, unit) for x in own]
                for own in ([s.theta for s in (best, *rivals)], drawn)
            )
        )
        if (
            peak is None
        ):  # each sex's replicates hold the peak where the same replicate of both put it
            peak, *peaks = (
                x[COSINE : SINE + 1] / (np.hypot(*x[COSINE : SINE + 1]) + 1e-300)
                for x in (best.theta, *drawn)
            )
        undetermined = _undetermined(values, mixture, best)
        if undetermined:
            warnings.append(
                f"{sex.capitalize()}: the data cannot determine {listing(undetermined)}."
            )
        if not best.converged:
            warnings.append(
                f"{sex.capitalize()}: the likelihood was still rising when the search stopped."
            )
        fits[sex] = GrowthFit(
            parameters=values,
            undetermined=undetermined,
            rate_by_month=list(
                curve.rate(
                    (np.arange(12) + 0.5) / 12,
                    np.exp(best.theta[LOG_K]),
                    *best.theta[COSINE : SINE + 1],
                )
            ),
            log_likelihood=best.path[-1] - mixture.counts.sum() * np.log(unit),
            months=_months(mixture, best, months, unit, edges),
        )
    if _longest_gap(sorted(set(table.month))) > LONGEST_GAP_MONTHS:
        warnings.append(
            "Half of the year or more has no samples, so growth in those months is inferred from "
            "the gaps between cohorts."
        )
    weak = any({"l_inf_mm", "k_per_year"} & set(fit.undetermined) for fit in fits.values())
    return GrowthResults(
        status="unreliable" if weak else "ok",
        warnings=warnings,
        first_month=first,
        bootstraps=options.bootstraps,
        edges_mm=list(edges),
        fits=fits,
    )


def _resampled(mixture: Mixture, rng: np.random.Generator) -> Mixture:
    """Animals are drawn again within each month."""
    months = np.split(mixture.counts, np.flatnonzero(np.diff(mixture.month)) + 1)
    return replace(
        mixture,
        counts=np.concatenate([rng.multinomial(int(n.sum()), n / n.sum()) for n in months]).astype(
            float
        ),
    )


def _intervals(optima: list[dict[str, float]], drawn: list[dict[str, float]]) -> dict[str, Value]:
    """Bootstrap percentiles, stretched to hold any other optimum that fits nearly as well."""
    values = {}
    for key, estimate in optima[0].items():
        rivals, draws = (np.array([own[key] for own in group]) for group in (optima, drawn))
        if key == "peak_day":
            rivals, draws = (
                (x - estimate + 182.5) % 365 - 182.5 + estimate for x in (rivals, draws)
            )
        ends = np.append(np.quantile(draws, [0.025, 0.975]), rivals)
        values[key] = Value(
            estimate=estimate, se=draws.std(ddof=1), lower=ends.min(), upper=ends.max()
        )
    return values


def _longest_gap(months: list[int]) -> int:
    return int(np.diff([*months, months[0] + 12]).max()) - 1


def _undetermined(values: dict[str, Value], mixture: Mixture, best: Solution) -> list[str]:
    names = [
        key
        for key, most in WIDEST_RATIO.items()
        if (values[key].upper or 0) > most * (values[key].lower or 0)
    ]
    at_limit = np.isclose(best.theta, mixture.limits).sum(axis=0) > 0
    names += [
        key
        for key, place in (("l_inf_mm", L_INF), ("k_per_year", LOG_K))
        if at_limit[place] and key not in names
    ]
    if {"l_inf_mm", "k_per_year"} <= set(names):  # the cohorts were not found at all
        return list(values)
    peak = values["peak_day"]
    vague = (peak.upper or 0) - (peak.lower or 0) > WIDEST_PEAK_DAYS or at_limit[
        COSINE : SINE + 1
    ].any()
    return [*names, *SEASONAL * bool(vague)]


def _months(
    mixture: Mixture, best: Solution, months: pd.DataFrame, unit: float, edges: Array
) -> list[MonthFit]:
    means, variances = (x[0] for x in mixture.moments(best.theta[None]))
    return [
        MonthFit(
            year=row.year,
            month=row.month,
            animals=mixture.counts[mixture.month == m].sum(),
            density=list(
                np.histogram(
                    unit * mixture.sizes,
                    edges,
                    weights=mixture.counts * (mixture.month == m),
                    density=True,
                )[0]
            ),
            means_mm=list(unit * means[m]),
            sds_mm=list(unit * variances[m] ** 0.5),
            shares=list(best.shares[m]),
        )
        for m, row in enumerate(months.itertuples())
    ]
