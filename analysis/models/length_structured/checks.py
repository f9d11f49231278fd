"""Whether the settings agree with one another and with the tables."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analysis.formatting import listing
from analysis.inputs.findings import Findings, suggest
from analysis.inputs.sizes import TOLERANCE_MM, SizeLimit
from analysis.models.length_structured import schedules
from analysis.models.length_structured.samples import samples
from analysis.models.length_structured.schedules import Input
from analysis.models.length_structured.settings import LengthSettings
from analysis.models.observations import check_observations, observations_by_step

Keys = tuple[str | int, ...]


def check(assessment: Input, findings: Findings) -> None:
    """Record every problem. Raises if names or lengths are so wrong that nothing can be built."""
    settings, known = assessment.settings, len(findings.problems)
    check_observations(assessment, findings)
    settings.recruitment.check(assessment, findings)
    _check_names(assessment, findings)
    _check_lengths(assessment, findings)
    _check_choices(assessment, findings)
    if len(findings.problems) > known:
        findings.raise_problems()
    _check_growth(assessment, findings)
    if len(findings.problems) > known:
        findings.raise_problems()
    _check_retention(assessment, findings)
    _check_windows(assessment, findings)
    samples(assessment, findings)


def _check_names(assessment: Input, findings: Findings) -> None:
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
    among(("fleets",), settings.fleets, landed, f"a fleet in {settings.files.name('catch')}")
    among(("biomass_fleet",), [settings.biomass_fleet], settings.fleets, "a fleet")
    among(
        ("advice", "fleet_shares"), settings.advice.fleet_shares or (), settings.fleets, "a fleet"
    )
    for name in settings.fleets.keys() & settings.surveys.keys():
        findings.problem(where("surveys", name), "a fleet has this name too", "Rename one")
    limits(("retention",), settings.retention.sexes, settings.retention.legal_sizes)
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
        elif series.quantity is None and series.observes in settings.surveys:
            fault = "a survey's index could be of weight or of numbers"
            findings.problem(where("series", name), fault, "Set its quantity to weight or numbers")


def _lists_by_size(settings: LengthSettings) -> Iterator[tuple[Keys, Sequence[float] | None]]:
    """Each list that needs a value for every class. One rate or probability serves for all."""
    rates = settings.biology.natural_mortality_per_year
    if rates is not None and len(rates) != 1:
        yield ("biology", "natural_mortality_per_year"), rates
    for sex, life in settings.biology.sexes.items():
        yield ("biology", sex, "weight"), life.weight.by_size_kg or life.weight.by_size_lb
        yield ("biology", sex, "maturity"), life.maturity.by_size if life.maturity else None
        if len(life.growth.moult_probability) != 1:
            yield ("biology", sex, "growth", "moult_probability"), life.growth.moult_probability
        for name, gear in settings.gears.items():
            yield (
                ("fleets" if name in settings.fleets else "surveys", name),
                gear.curve(sex).by_size,
            )


def _check_lengths(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    count, recruits = settings.sizes.midpoints.size, settings.recruitment.size.by_size or ()
    lists = [
        *_lists_by_size(settings),
        (("recruitment", "size"), (recruits[count:] and recruits) or None),
    ]
    for keys, values in lists:
        if values is not None and len(values) != count:
            fault = f"it lists {len(values)} values for {count} size classes"
            findings.problem(where(*keys), fault, "Give one for each class, smallest first")
    if (table := assessment.growth) is not None:
        for row in table.row[table[["from_class", "to_class"]].max(axis=1) > count][:1]:
            fault = f"the model has only {count} size classes"
            findings.problem(f"{settings.files.growth}, row {row}", fault, "Make the two agree")


def _check_choices(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    given, shares = settings.parameters, settings.advice.fleet_shares
    if (settings.biology.natural_mortality_per_year is None) != ("m" in given):
        remedy = "Give it here to fix it, or as the parameter m with a start to estimate it"
        keys = ("biology", "natural_mortality_per_year")
        findings.problem(where(*keys), "natural mortality must be given once", remedy)
    if ("mu" in given) != ("kappa" in given) or ("mu" in given and settings.recruitment.by_month):
        remedy = "Give both mu and kappa, or recruitment.by_month, or neither for even recruitment"
        findings.problem(where("parameters"), "the timing of recruitment is not clear", remedy)
    if shares is not None and (set(settings.fleets) - set(shares) or not any(shares.values())):
        remedy = "Give every fleet a share, not all of them zero"
        findings.problem(where("advice", "fleet_shares"), "the shares are incomplete", remedy)
    opening = assessment.catch.amounts[:, : settings.initial.catch_years]
    if settings.initial.state == "fished" and not opening.any():
        remedy = "Start unfished, or raise initial.catch_years"
        findings.problem(where("initial"), "the first years have no catch to start from", remedy)


def _check_growth(assessment: Input, findings: Findings) -> None:
    settings, where = assessment.settings, assessment.document.where
    edges, median = settings.sizes.edges, settings.recruitment.size.median_mm
    units = "Check that it is in the unit that its key names"
    if median and not edges[0] / 2 < median < edges[-1]:
        findings.problem(where("recruitment", "size"), "it lies outside the size classes", units)
    for sex, life in settings.biology.sexes.items():
        growth = where("biology", sex, "growth")
        if life.growth.l_inf_mm and not edges[-1] / 4 < life.growth.l_inf_mm < 4 * edges[-1]:
            findings.problem(growth, "the asymptotic size is far from the last size class", units)
        absent = (schedules.supplied_matrix(assessment, sex).sum(axis=1) == 0).nonzero()[0] + 1
        if life.growth.moult_months and absent.size:
            remedy = "Name a table under files.growth, with rows from every class"
            findings.problem(growth, f"no growth is given from class {listing(absent)}", remedy)
    if settings.files.growth and not any(
        s.growth.moult_months for s in settings.biology.sexes.values()
    ):
        findings.problem(
            where("files", "growth"), "no sex uses it", "Give moult_months, or remove it"
        )
    if not schedules.maturity(settings).max() > 0.01:
        findings.problem(where("biology"), "no size class is mature", "Check the maturity's unit")


def _check_retention(assessment: Input, findings: Findings) -> None:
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


def _check_windows(assessment: Input, findings: Findings) -> None:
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
