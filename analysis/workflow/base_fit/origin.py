"""Compares an imported assessment with the run that it came from, as lines of the checklist."""

import math

from analysis.core import cache
from analysis.core.estimates import Check
from analysis.core.formatting import listing
from analysis.inference.diagnostics.checklist import caution, failure
from analysis.inputs.settings.origin import ORIGIN_FILE, Gap, Origin
from analysis.models.protocol import Setup
from analysis.results import Results
from analysis.workflow import keys

TOLERANCE = 0.02
"""The largest gap at which a model still reproduces its source."""
LARGEST_IN_A_FIT = 0.05
"""The largest gap that leaves a refit with a caution. Any larger makes it unreliable."""

_ADOPT = f"To adopt this model as one of your own, delete {ORIGIN_FILE}."
_SEE_ACCOUNT = f"The methods list what the import changed. {_ADOPT}"


def check_origin(setup: Setup, results: Results) -> list[Check]:
    """The checks of an imported folder's results, or none if the folder was not imported."""
    assessment = setup.assessment
    origin = assessment.origin
    if origin is None:
        return []
    is_base_case = not (assessment.through or assessment.scenario)
    if results.at_published:
        gap = gap_at_stored_values(origin, results) if is_base_case else origin.largest_gap
        return [check_reproduction(origin, gap)]

    reproduction = check_reproduction(origin, origin.largest_gap)
    if origin.largest_gap and size_of(origin.largest_gap) <= LARGEST_IN_A_FIT:
        reproduction = caution(reproduction)
    checks = [reproduction]
    if origin.dropped_data:
        checks.append(_check_data(origin))
    if is_base_case and results.has_stock_size and (gap := gap_after_refit(origin, results)):
        checks.append(_check_refit(origin, gap, edited=fingerprint(setup) != origin.fingerprint))
    return checks


def fingerprint(setup: Setup) -> str:
    """A hash of the data and settings that a fit depends on, which a new title leaves as it is."""
    parts = keys.fit_parts(setup)
    del parts["the code"]
    return cache.digest(list(parts.values()))


def gap_at_stored_values(origin: Origin, results: Results) -> Gap | None:
    """The largest gap in unfished biomass, any year's spawning biomass, or MSY.

    Returns None if the source has no spawning biomass for any year of the results.
    """
    ours = _spawning_biomass(results)
    gaps = [
        _gap(f"spawning biomass in {year}", ours[year], theirs)
        for year, theirs in origin.spawning_biomass_t.items()
        if year in ours
    ]
    if not gaps:
        return None
    if origin.unfished_biomass_t:
        unfished = results.quantities["unfished_biomass_t"].estimate
        gaps.append(_gap("unfished spawning biomass", unfished, origin.unfished_biomass_t))
    return max(gaps + _gap_in_msy(origin, results), key=size_of)


def gap_after_refit(origin: Origin, results: Results) -> Gap | None:
    """The largest gap in MSY, or in the spawning biomass or depletion of the source's last year."""
    ours = _spawning_biomass(results)
    year = max(origin.spawning_biomass_t, default=None)
    if year is None or year not in ours:
        return None
    theirs = origin.spawning_biomass_t[year]
    gaps = [_gap(f"spawning biomass in {year}", ours[year], theirs)]
    if origin.unfished_biomass_t:
        depletion = results.depletion.estimate[results.depletion.year.index(year)]
        gaps.append(_gap(f"depletion in {year}", depletion, theirs / origin.unfished_biomass_t))
    return max(gaps + _gap_in_msy(origin, results), key=size_of)


def size_of(gap: Gap) -> float:
    """A gap without its sign. That of a value which the model cannot give is infinite."""
    return math.inf if gap.share is None else abs(gap.share)


def check_reproduction(origin: Origin, gap: Gap | None) -> Check:
    """Whether the model gives its source's results at the source's stored values."""
    key = "import-reproduces"
    name = "Reproduction of the source"
    if gap is None:
        finding = (
            f"This model was imported from {origin.program}, and has not been compared with that "
            "program's results at its stored values."
        )
        remedy = f"Run the source model, and import it with its output. {_ADOPT}"
        if not origin.altered:
            return caution(failure(key, name, finding, remedy))
        finding += f" It is known to differ in these: {_in_words(origin.altered)}."
        return failure(key, name, finding, remedy)

    if size_of(gap) <= TOLERANCE:
        compared = "spawning biomass in every year" + (" and MSY" if origin.msy_t else "")
        finding = (
            f"At its stored values, the imported model reproduces the {origin.program} run: "
            f"{compared} within {max(size_of(gap), 1e-4):.2%}."
        )
        return Check(key=key, name=name, outcome="pass", finding=finding)
    finding = (
        f"At its stored values, the imported model does not reproduce the {origin.program} run: "
        f"{_described(gap)}."
    )
    return failure(key, name, finding, _SEE_ACCOUNT)


def _check_data(origin: Origin) -> Check:
    """Make the caution for a fit that lacks some of the data which its source fitted."""
    return Check(
        key="import-data",
        name="Data of the source",
        outcome="caution",
        finding=(
            f"This fit lacks data that the {origin.program} run fitted: "
            f"{_in_words(origin.dropped_data)}."
        ),
        remedy="Expect its estimates and their intervals to differ from the source's.",
    )


def _check_refit(origin: Origin, gap: Gap, *, edited: bool) -> Check:
    """Whether a refit ends where its source did. One that the user has edited need not."""
    key = "import-refit"
    name = "Refit against the source"
    if size_of(gap) <= TOLERANCE:
        finding = (
            f"This fit agrees with the {origin.program} run. The largest gap is that "
            f"{_described(gap)}."
        )
        return Check(key=key, name=name, outcome="pass", finding=finding)
    finding = f"This fit differs from the {origin.program} run: {_described(gap)}."
    if edited:
        finding += " The data or settings have been changed since the import."
    check = failure(key, name, finding, _SEE_ACCOUNT)
    return caution(check) if edited or size_of(gap) <= LARGEST_IN_A_FIT else check


def _spawning_biomass(results: Results) -> dict[int, float | None]:
    """Spawning biomass in tonnes by year, or nothing if the model has none."""
    series = results.annual.get("spawning_biomass_t")
    return dict(zip(series.year, series.estimate, strict=True)) if series else {}


def _gap_in_msy(origin: Origin, results: Results) -> list[Gap]:
    if origin.msy_t is None:
        return []
    return [_gap("MSY", results.reference_points.get("msy_t"), origin.msy_t)]


def _gap(quantity: str, ours: float | None, theirs: float) -> Gap:
    if ours is None or not math.isfinite(ours):
        return Gap(quantity=quantity)
    return Gap(quantity=quantity, share=ours / theirs - 1)


def _described(gap: Gap) -> str:
    """A gap as a clause, such as "MSY is 3.1% lower here"."""
    if gap.share is None:
        return f"{gap.quantity} cannot be computed here"
    return f"{gap.quantity} is {abs(gap.share):.1%} {'higher' if gap.share > 0 else 'lower'} here"


def _in_words(names: tuple[str, ...]) -> str:
    """Names that each start a sentence, as a list within one."""
    return listing([name[:1].lower() + name[1:] for name in names])
