"""Whether gears, rules and samples agree with one another and with the tables."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analysis.inputs.findings import Findings, suggest
from analysis.inputs.sizes import TOLERANCE_MM, SizeLimit
from analysis.models.observations import check_observations, observations_by_step
from analysis.models.sized import schedules
from analysis.models.sized.samples import samples
from analysis.models.sized.settings import Sized, SizedSettings

Keys = tuple[str | int, ...]
Lists = Iterable[tuple[Keys, Sequence[float] | None]]


def check_settings(assessment: Sized, findings: Findings, lists: Lists = ()) -> None:
    """`lists` are the model's own that need a value for each class."""
    settings, where = assessment.settings, assessment.document.where
    check_observations(assessment, findings)
    settings.recruitment.check(assessment, findings)
    _check_names(assessment, findings)
    count, shares = settings.sizes.midpoints.size, settings.advice.fleet_shares
    for keys, values in [*lists, *_lists_by_size(settings)]:
        if values is not None and len(values) != count:
            fault = f"it lists {len(values)} values for {count} size classes"
            findings.problem(where(*keys), fault, "Give one for each class, smallest first")
    if shares is not None and (set(settings.fleets) - set(shares) or not any(shares.values())):
        remedy = "Give every fleet a share, not all of them zero"
        findings.problem(where("advice", "fleet_shares"), "the shares are incomplete", remedy)
    edges = settings.sample_sizes.edges
    aligned = np.abs(edges[:, None] - settings.sizes.edges).min(axis=1).max() < TOLERANCE_MM
    if not aligned or edges.size < 3 or (np.diff(edges) <= 0).any():
        remedy = "Make each class of the samples a whole number of the model's, in rising order"
        findings.problem(where("compositions"), "its classes cut across the model's", remedy)
    for name, fleet in settings.fleets.items():
        if fleet.effort and fleet.effort not in settings.drivers:
            findings.problem(
                where("fleets", name, "effort"),
                "this model cannot be driven by effort",
                "Give the fleet's catch",
            )


def check_use(assessment: Sized, findings: Findings) -> None:
    """What can be checked only once the settings are sound."""
    if not schedules.maturity(assessment.settings).max() > 0.01:
        where = assessment.document.where("biology")
        findings.problem(where, "no size class is mature", "Check the maturity's unit")
    _check_retention(assessment, findings)
    _check_windows(assessment, findings)
    samples(assessment, findings)


def _lists_by_size(settings: SizedSettings) -> Iterator[tuple[Keys, Sequence[float] | None]]:
    for sex, life in settings.biology.sexes.items():
        yield ("biology", sex, "weight"), life.weight.by_size_kg or life.weight.by_size_lb
        yield ("biology", sex, "maturity"), life.maturity.by_size if life.maturity else None
        for name, gear in settings.gears.items():
            yield (
                ("fleets" if name in settings.fleets else "surveys", name),
                gear.curve(sex).by_size,
            )


def _check_names(assessment: Sized, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where

    def among(keys: Keys, names: Iterable[str | None], choices: Iterable[str], what: str) -> None:
        for name in names:
            if name is not None and name not in choices:
                findings.problem(where(*keys), f"'{name}' is not {what}", suggest(name, choices))

    def limits(keys: Keys, sexes: Sequence[str] | None, sizes: Sequence[SizeLimit]) -> None:
        named = [*(sexes or ()), *(limit.sex for limit in sizes)]
        among(keys, named, settings.biology.sexes, "a sex under biology")
        among(keys, [limit.measure for limit in sizes], settings.sizes.conversions, conversion)

    conversion, landed = "under sizes.conversions", assessment.catch.fleets
    among(
        ("fleets",),
        landed,
        settings.fleets,
        f"here, but has catch in {settings.files.name('catch')}",
    )
    recorded = [name for name, fleet in settings.fleets.items() if not fleet.effort]
    among(("fleets",), recorded, landed, f"a fleet in {settings.files.name('catch')}")
    for key, rules in settings.evaluation.changes() if settings.evaluation else ():
        limits(("evaluation", key), list(rules.shares), rules.legal_sizes)
    among(
        ("compositions", "multipliers"), settings.compositions.multipliers, settings.gears, "a gear"
    )
    among(("biomass_fleet",), [settings.biomass_fleet], settings.fleets, "a fleet")
    among(
        ("advice", "fleet_shares"), settings.advice.fleet_shares or (), settings.fleets, "a fleet"
    )
    for name in settings.fleets.keys() & settings.surveys.keys():
        findings.problem(where("surveys", name), "a fleet has this name too", "Rename one")
    limits(("retention",), settings.retention.sexes, settings.retention.legal_sizes)
    limits(("retention", "shares"), list(settings.retention.shares), [])
    for name, fleet in settings.fleets.items():
        if fleet.retention:
            limits(
                ("fleets", name, "retention"), fleet.retention.sexes, fleet.retention.legal_sizes
            )
    for name, gear in settings.gears.items():
        keys = ("fleets" if name in settings.fleets else "surveys", name)
        among(keys, [gear.measure], settings.sizes.conversions, conversion)
        own = [gear.female_selectivity and "female", gear.male_selectivity and "male"]
        limits(keys, [sex for sex in own if sex], [])
    for name in assessment.index.name.unique():
        series = settings.index_series(name)
        limits(("series", name), series.sexes, series.sizes)
        has_cv = assessment.index.cv[assessment.index.name == name].any()
        if series.sd if has_cv else series.cv_is_exact:
            fault = f"the series has {'CVs' if has_cv else 'no CVs'}"
            remedy = "Fix the error with cv_is_exact if it has CVs, and with sd if it has none"
            findings.problem(where("series", name), fault, remedy)
        if series.observes not in settings.gears:
            fault = "it does not say which fleet or survey it observes"
            findings.problem(
                where("series", name, "observes"),
                fault,
                suggest(str(series.observes), settings.gears),
            )
        elif series.quantity == "harvest_t" and not getattr(
            settings.gears[series.observes], "effort", None
        ):
            fault = "a harvest is fitted only for a fleet that effort drives"
            findings.problem(where("series", name), fault, "Put a known catch in the catch table")
        elif series.quantity is None and series.observes in settings.surveys:
            fault = "a survey's index could be of weight or of numbers"
            findings.problem(where("series", name), fault, "Set its quantity to weight or numbers")


def _check_retention(assessment: Sized, findings: Findings) -> None:
    settings, catch = assessment.settings, schedules.catch_by_step(assessment)
    for fleet, landed in zip(settings.fleets, catch.T, strict=True):
        steps = [*landed.nonzero()[0], len(catch) - 1]
        if empty := [t for t in steps if not schedules.retained(assessment, fleet, t).any()]:
            year = assessment.calendar.label(
                assessment.years[empty[0] // assessment.steps_per_year]
            )
            keys = ("fleets", fleet) if settings.fleets[fleet].retention else ()
            findings.problem(
                assessment.document.where(*keys, "retention"),
                f"'{fleet}' may keep no size class in {year}",
                "Check the legal sizes and their unit",
            )
    sizes = settings.sizes
    for limit in (limit for f in settings.fleets for limit in settings.kept_by(f).legal_sizes):
        for end in filter(None, limit.ends(sizes)):
            place = int((sizes.midpoints + TOLERANCE_MM < end).sum())
            edge = sizes.edges[place]
            if (
                0 < place < sizes.midpoints.size
                and abs(edge - end) > 0.25 * np.diff(sizes.edges)[place]
            ):
                findings.note(
                    f"The legal size of {sizes.in_unit(end):.4g} {sizes.unit} falls inside a size "
                    f"class, and acts as {sizes.in_unit(edge):.4g} {sizes.unit}."
                )


def _check_windows(assessment: Sized, findings: Findings) -> None:
    rows, faulty = observations_by_step(assessment), set()
    for row in rows[rows.kind == "index"].itertuples():
        steps = range(row.step, row.step + row.steps)
        limited = assessment.settings.index_series(row.name).sizes and row.name not in faulty
        if limited and not all(
            schedules.windows(assessment, row.name, t, row.position) for t in steps
        ):
            faulty.add(row.name)
            fault = (
                f"its months do not cover {assessment.settings.files.name('index')}, row {row.row}"
            )
            remedy = "Add a window for that row's month, or give the row a month"
            findings.problem(assessment.document.where("series", row.name, "sizes"), fault, remedy)
