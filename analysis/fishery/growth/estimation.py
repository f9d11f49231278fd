"""Fits both sexes together and then each with their shared peak, and says what is determined."""

from dataclasses import replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from analysis.core.arrays import Array
from analysis.core.errors import InputError, Problem
from analysis.core.estimates import Value
from analysis.core.formatting import listing
from analysis.fishery.growth import curve
from analysis.fishery.growth.mixture import COSINE, L_INF, LOG_K, SEASON, SINE, Mixture, Solution
from analysis.inputs.reading.compositions import COMBINED
from analysis.inputs.settings.growth_samples import GrowthOptions
from analysis.results.growth import GrowthFit, GrowthResults, MonthFit

FEWEST_MONTHS = 3
FEWEST_ANIMALS = 50
LONGEST_GAP_MONTHS = 5
RIVAL = 1.92
"""Another optimum is a rival if its log likelihood is within this of the best one's."""
WIDEST_RATIO = {"l_inf_mm": 1.5, "k_per_year": 3.0, "sd_at_l_inf_mm": 3.0}
SEASONAL = ("cosine_per_year", "sine_per_year", "peak_day")
WIDEST_PEAK_DAYS = 120


def as_mixture(
    table: pd.DataFrame, options: GrowthOptions, unit: float
) -> tuple[Mixture, pd.DataFrame]:
    """Set up the model of these animals, and list the year and month of each of its samples.

    Sizes are divided by `unit`, in mm. Each month counts as its middle.
    """
    rows = table.groupby(["year", "month", "size_mm"], as_index=False)["count"].sum()
    months = rows[["year", "month"]].drop_duplicates()
    step = np.diff(np.unique(rows.size_mm)).min(initial=unit) / unit
    before_first_month = months.month < (options.first_month or 1)
    years, _ = pd.factorize(months.year - before_first_month.astype(int))
    mixture = Mixture(
        times=(months.year - months.year.min() + (months.month - 0.5) / 12).to_numpy(),
        years=years,
        month=rows.groupby(["year", "month"]).ngroup().to_numpy(),
        sizes=rows.size_mm.to_numpy() / unit,
        counts=rows["count"].to_numpy(float),
        ages=(0, 1, options.oldest_age),
        least_variance=max(step / 2, 0.005) ** 2,
        quadratic=options.variance == "quadratic",
        four_parameter=options.variance == "four-parameter",
        unit_mm=unit,
    )
    return mixture, months


def named(mixture: Mixture, theta: Array, unit: float) -> dict[str, float]:
    """Convert a parameter vector to the quantities that are reported, in their own units."""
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
    """Estimate growth for all animals, and for each sex if there are enough of both.

    `table` is as `read_sizes` gives it, and `name` is its file. Raises `InputError`.
    """
    if not _enough(table):
        remedy = (
            f"Give at least {FEWEST_ANIMALS} animals of many sizes, from {FEWEST_MONTHS} or "
            "more months of the year"
        )
        raise InputError(Problem(name, "there is too little to follow growth", remedy))
    first_month = options.first_month or _month_of_smallest(table)
    options = options.model_copy(update={"first_month": first_month})
    unit = float(table.size_mm.quantile(0.99))
    edges = _histogram_edges(table.size_mm)
    rng = np.random.default_rng(options.seed)

    fits = {}
    warnings = []
    # The sexes hold their peak where the combined fit put it, and so does each of their replicates.
    peak = None
    replicate_peaks: list[Array | None] = [None] * options.bootstraps
    for sex, rows in _groups(table).items():
        mixture, months = as_mixture(rows, options, unit)
        mixture = replace(mixture, peak=peak)
        best, *others = mixture.optima()
        rivals = [other.theta for other in others if other.path[-1] > best.path[-1] - RIVAL]
        drawn = [_replicate(replace(mixture, peak=own), best, rng) for own in replicate_peaks]
        values = _intervals(
            optima=[named(mixture, theta, unit) for theta in [best.theta, *rivals]],
            drawn=[named(mixture, theta, unit) for theta in drawn],
        )
        if sex == COMBINED:
            peak = _peak(best.theta)
            replicate_peaks = [_peak(theta) for theta in drawn]
        undetermined = _undetermined(values, mixture, best)
        warnings += _fit_warnings(sex, undetermined, converged=best.converged)
        fits[sex] = GrowthFit(
            parameters=values,
            undetermined=undetermined,
            rate_by_month=_rate_by_month(best.theta),
            log_likelihood=best.path[-1] - mixture.counts.sum() * np.log(unit),
            months=_months(mixture, best, months, unit, edges),
            variance_parameters=mixture.variance_parameters(best.theta),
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
        first_month=first_month,
        bootstraps=options.bootstraps,
        edges_mm=list(edges),
        fits=fits,
    )


def _enough(rows: pd.DataFrame) -> bool:
    """Say whether these rows have the animals, months and sizes to follow growth."""
    return (
        rows["count"].sum() >= FEWEST_ANIMALS
        and rows.month.nunique() >= FEWEST_MONTHS
        and rows.size_mm.nunique() > 5
    )


def _groups(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Give the animals to fit: all of them first, and then each sex if both have enough."""
    groups = {COMBINED: table}
    sexes = {sex: rows for sex, rows in table.groupby("sex") if sex != COMBINED and _enough(rows)}
    if len(sexes) > 1:
        groups.update(sexes)
    return groups


def _month_of_smallest(table: pd.DataFrame) -> int:
    """Find the calendar month in which the tenth percentile of size is least."""
    smallest = {
        month: np.quantile(rows.size_mm, 0.1, weights=rows["count"], method="inverted_cdf")
        for month, rows in table.groupby("month")
    }
    return int(min(smallest, key=lambda month: smallest[month]))


def _histogram_edges(sizes_mm: pd.Series) -> Array:
    """Choose about 30 bins, each a whole number of the steps in which sizes were measured."""
    step = max(np.diff(np.unique(sizes_mm)).min(), 1e-6)
    width = step * np.ceil(np.ptp(sizes_mm) / 30 / step)
    return np.arange(sizes_mm.min() - step / 2, sizes_mm.max() + width, width)


def _peak(theta: Array) -> Array:
    """Give the seasonal cosine and sine as a unit vector, which fixes the day of fastest growth."""
    return theta[SEASON] / (np.hypot(theta[COSINE], theta[SINE]) + 1e-300)


def _rate_by_month(theta: Array) -> list[float]:
    """Give the growth rate, per year, in the middle of each month from January."""
    middles = (np.arange(12) + 0.5) / 12
    return list(curve.rate(middles, k=np.exp(theta[LOG_K]), cosine=theta[COSINE], sine=theta[SINE]))


def _fit_warnings(sex: str, undetermined: list[str], *, converged: bool) -> list[str]:
    """Say what is doubtful about the fit to one sex, or to both together."""
    who = sex.capitalize()
    warnings = []
    if undetermined:
        warnings.append(f"{who}: the data cannot determine {listing(undetermined)}.")
    if not converged:
        warnings.append(f"{who}: the likelihood was still rising when the search stopped.")
    return warnings


def _replicate(mixture: Mixture, best: Solution, rng: np.random.Generator) -> Array:
    """Draw the animals again within each month, and refit the parameters starting from `best`."""
    months = np.split(mixture.counts, np.flatnonzero(np.diff(mixture.month)) + 1)
    drawn = [rng.multinomial(int(counts.sum()), counts / counts.sum()) for counts in months]
    resampled = replace(mixture, counts=np.concatenate(drawn).astype(float))
    return resampled.solve(best.theta, best.shares, cycles=60).theta


def _intervals(optima: list[dict[str, float]], drawn: list[dict[str, float]]) -> dict[str, Value]:
    """Give each quantity of the first optimum a bootstrap percentile interval.

    The interval is stretched to hold the other `optima`, which fit nearly as well.
    """
    values = {}
    for key, estimate in optima[0].items():
        rivals = np.array([optimum[key] for optimum in optima])
        draws = np.array([replicate[key] for replicate in drawn])
        if key == "peak_day":
            rivals = _within_half_a_year(rivals, of=estimate)
            draws = _within_half_a_year(draws, of=estimate)
        ends = np.append(np.quantile(draws, [0.025, 0.975]), rivals)
        values[key] = Value(
            estimate=estimate, se=draws.std(ddof=1), lower=ends.min(), upper=ends.max()
        )
    return values


def _within_half_a_year(days: Array, of: float) -> Array:
    """Move days of the year by whole years, to lie as near as they can to the day `of`."""
    return (days - of + 182.5) % 365 - 182.5 + of


def _longest_gap(months: list[int]) -> int:
    """Count the longest run of calendar months with no sample, going round the year."""
    return int(np.diff([*months, months[0] + 12]).max()) - 1


def _undetermined(values: dict[str, Value], mixture: Mixture, best: Solution) -> list[str]:
    """Name the quantities whose intervals are too wide, or whose estimates are at a limit."""
    names = []
    for key, widest in WIDEST_RATIO.items():
        lower, upper = _ends(values[key])
        if upper > widest * lower:
            names.append(key)
    lowest, highest = mixture.limits
    at_limit = np.isclose(best.theta, lowest) | np.isclose(best.theta, highest)
    for key, place in (("l_inf_mm", L_INF), ("k_per_year", LOG_K)):
        if at_limit[place] and key not in names:
            names.append(key)
    if {"l_inf_mm", "k_per_year"} <= set(names):  # the cohorts were not found at all
        return list(values)
    earliest, latest = _ends(values["peak_day"])
    if latest - earliest > WIDEST_PEAK_DAYS or at_limit[SEASON].any():
        names.extend(SEASONAL)
    return names


def _ends(value: Value) -> tuple[float, float]:
    """Give the ends of an interval, with zero for one that is missing."""
    return value.lower or 0, value.upper or 0


def _months(
    mixture: Mixture, best: Solution, months: pd.DataFrame, unit: float, edges: Array
) -> list[MonthFit]:
    """Set each month's histogram of sizes beside its fitted cohorts, in mm."""
    means, variances = mixture.moments(best.theta[None])
    fits = []
    for place, row in enumerate(months.itertuples()):
        in_month = mixture.month == place
        density, _ = np.histogram(
            unit * mixture.sizes, bins=edges, weights=mixture.counts * in_month, density=True
        )
        fit = MonthFit(
            year=row.year,
            month=row.month,
            animals=mixture.counts[in_month].sum(),
            density=list(density),
            means_mm=list(unit * means[0, place]),
            sds_mm=list(unit * variances[0, place] ** 0.5),
            shares=list(best.shares[place]),
        )
        fits.append(fit)
    return fits
