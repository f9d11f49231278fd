"""Whether gears, rules and samples agree with one another and with the tables."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analysis.inputs.settings.sizes import TOLERANCE_MM
from analysis.inputs.validation.findings import Findings, suggest
from analysis.models.observations import check_observations, observations_by_step
from analysis.models.sized import schedules
from analysis.models.sized.age_samples import check_ages
from analysis.models.sized.block_checks import check_blocks
from analysis.models.sized.discards import check_discards
from analysis.models.sized.names import Keys, NameCheck, gear_keys
from analysis.models.sized.samples import samples
from analysis.models.sized.settings import Sized, SizedSettings

Lists = Iterable[tuple[Keys, Sequence[float] | None]]
"""Settings that need one value for each size class: the path to each, and its values if given."""


def check_settings(assessment: Sized, findings: Findings, lists: Lists = ()) -> None:
    """Record the problems of the settings that every model with sizes has.

    `lists` are the model's own settings that need a value for each class.
    """
    check_observations(assessment, findings)
    assessment.settings.recruitment.check(assessment, findings)
    names = NameCheck(assessment, findings)
    names.fleets()
    names.rules()
    names.gears()
    names.series()
    for name in assessment.index.name.unique():
        _check_series(assessment, name, findings)
    _check_classes(assessment, lists, findings)
    _check_fleets(assessment, findings)
    check_blocks(assessment, findings)


def check_use(assessment: Sized, findings: Findings) -> None:
    """Record the problems that can be looked for only once the settings are sound."""
    if not schedules.maturity(assessment.settings).max() > 0.01:
        where = assessment.document.where("biology")
        findings.problem(where, "no size class is mature", "Check the maturity's unit")
    _check_retention(assessment, findings)
    _note_split_classes(assessment.settings, findings)
    _check_windows(assessment, findings)
    samples(assessment, findings)
    check_ages(assessment, findings)
    check_discards(assessment, findings)


def _check_series(assessment: Sized, name: str, findings: Findings) -> None:
    """Whether an index series' error and quantity suit its rows and its gear."""
    settings = assessment.settings
    series = settings.index_series(name)
    where = assessment.document.where("series", name)

    has_cv = assessment.index.cv[assessment.index.name == name].any()
    remedy = "Fix the error with cv_is_exact if it has CVs, and with sd if it has none"
    if has_cv and series.sd:
        findings.problem(where, "the series has CVs", remedy)
    elif not has_cv and series.cv_is_exact:
        findings.problem(where, "the series has no CVs", remedy)

    gear = str(series.observes)
    is_driven = gear in settings.fleets and settings.fleets[gear].effort is not None
    if gear not in settings.gears:
        findings.problem(
            assessment.document.where("series", name, "observes"),
            "it does not say which fleet or survey it observes",
            suggest(gear, settings.gears),
        )
    elif series.quantity == "harvest_t" and not is_driven:
        fault = "a harvest is fitted only for a fleet that effort drives"
        findings.problem(where, fault, "Put a known catch in the catch table")
    elif series.quantity is None and gear in settings.surveys:
        fault = "a survey's index could be of weight or of numbers"
        findings.problem(where, fault, "Set its quantity to weight or numbers")


def _check_classes(assessment: Sized, lists: Lists, findings: Findings) -> None:
    """Whether each list by size, and the classes of the samples, fit the model's classes."""
    settings = assessment.settings
    where = assessment.document.where
    count = settings.sizes.midpoints.size
    for keys, values in [*lists, *_lists_by_size(settings)]:
        if values is not None and len(values) != count:
            fault = f"it lists {len(values)} values for {count} size classes"
            findings.problem(where(*keys), fault, "Give one for each class, smallest first")

    edges = settings.sample_sizes.edges
    gaps_to_model_edges = np.abs(edges[:, None] - settings.sizes.edges).min(axis=1)
    aligned = gaps_to_model_edges.max() < TOLERANCE_MM
    if not aligned or edges.size < 3 or (np.diff(edges) <= 0).any():
        remedy = "Make each class of the samples a whole number of the model's, in rising order"
        findings.problem(where("compositions"), "its classes cut across the model's", remedy)


def _lists_by_size(settings: SizedSettings) -> Iterator[tuple[Keys, Sequence[float] | None]]:
    for sex, life in settings.biology.sexes.items():
        yield ("biology", sex, "weight"), life.weight.by_size_kg or life.weight.by_size_lb
        if life.maturity:
            yield ("biology", sex, "maturity"), life.maturity.by_size
        for name, gear in settings.gears.items():
            curve = gear.curve(sex)
            for by_size in (curve.by_size, *curve.by_size_from.values()):
                yield gear_keys(settings, name), by_size
        for name, fleet in settings.fleets.items():
            shares = settings.discard_mortality(name, sex)
            if isinstance(shares, tuple):
                is_own = fleet.retention and fleet.retention.discard_mortality is not None
                owner = ("fleets", name) if is_own else ()
                yield (*owner, "retention", "discard_mortality"), shares


def _check_fleets(assessment: Sized, findings: Findings) -> None:
    """Whether every fleet has a share of future fishing, and the model can use any effort."""
    settings = assessment.settings
    where = assessment.document.where
    shares = settings.advice.fleet_shares
    if shares is not None and (set(settings.fleets) - set(shares) or not any(shares.values())):
        remedy = "Give every fleet a share, not all of them zero"
        findings.problem(where("advice", "fleet_shares"), "the shares are incomplete", remedy)
    for name, fleet in settings.fleets.items():
        if fleet.effort and fleet.effort not in settings.drivers:
            fault = "this model cannot be driven by effort"
            findings.problem(where("fleets", name, "effort"), fault, "Give the fleet's catch")


def _check_retention(assessment: Sized, findings: Findings) -> None:
    """Whether each fleet may keep something whenever it has a catch, and in the last step."""
    settings = assessment.settings
    catch = schedules.catch_by_step(assessment)
    began = schedules.rules_began(assessment).tolist()
    for fleet, landed in zip(settings.fleets, catch.T, strict=True):
        steps = [*np.flatnonzero(landed), len(catch) - 1]
        closed = [t for t in set(began) if not schedules.retained(assessment, fleet, t).any()]
        empty = [t for t in steps if began[t] in closed]
        if not empty:
            continue
        year = assessment.years[empty[0] // assessment.steps_per_year]
        if settings.fleets[fleet].retention:
            where = assessment.document.where("fleets", fleet, "retention")
        else:
            where = assessment.document.where("retention")
        fault = f"'{fleet}' may keep no size class in {assessment.calendar.label(year)}"
        findings.problem(where, fault, "Check the legal sizes and their unit")


def _note_split_classes(settings: SizedSettings, findings: Findings) -> None:
    """Note each legal size that is more than a quarter of a class from the edge that it acts as."""
    sizes = settings.sizes
    widths = np.diff(sizes.edges)
    limits = [limit for fleet in settings.fleets for limit in settings.kept_by(fleet).legal_sizes]
    ends = [end for limit in limits for end in limit.ends(sizes) if end]
    for end in ends:
        classes_below = np.count_nonzero(sizes.midpoints + TOLERANCE_MM < end)
        edge = sizes.edges[classes_below]
        if 0 < classes_below < widths.size and abs(edge - end) > 0.25 * widths[classes_below]:
            findings.note(
                f"The legal size of {sizes.in_unit(end):.4g} {sizes.unit} falls inside a size "
                f"class, and acts as {sizes.in_unit(edge):.4g} {sizes.unit}."
            )


def _check_windows(assessment: Sized, findings: Findings) -> None:
    """Whether a series with size windows has one for the month of each of its rows."""
    settings = assessment.settings
    rows = observations_by_step(assessment)
    reported = set()
    for row in rows[rows.kind == "index"].drop_duplicates(["name", "position"]).itertuples():
        if row.name in reported or not settings.index_series(row.name).sizes:
            continue
        steps = range(row.step, row.step + row.steps)
        if not all(schedules.windows(assessment, row.name, t, row.position) for t in steps):
            reported.add(row.name)
            fault = f"its months do not cover {settings.files.name('index')}, row {row.row}"
            remedy = "Add a window for that row's month, or give the row a month"
            findings.problem(assessment.document.where("series", row.name, "sizes"), fault, remedy)
