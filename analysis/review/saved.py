"""Adds the scenarios, diagnostics and bridge to an assessment's results, through the cache."""

from pathlib import Path

from pydantic import BaseModel, ValidationError

from analysis import cache
from analysis.diagnostics.checklist import better_optimum, caution, verdict
from analysis.diagnostics.scorecard import finds_better_optimum
from analysis.errors import InputError, Problem
from analysis.estimates import Check
from analysis.formatting import listing
from analysis.growth.saved import saved_growth
from analysis.growth_results import GrowthResults
from analysis.inputs.snapshot import Snapshot, read_snapshot
from analysis.inputs.text import TEXT_FOLDER
from analysis.models.protocol import Setup
from analysis.results import Results, read_results
from analysis.review.pool import Pool
from analysis.review_results import Bridge, Diagnostics, Scenarios, Structure
from analysis.stages import Stage
from analysis.study import keys
from analysis.study.saved import RESULTS_FILE, Options, Saved, saved_results
from analysis.supporting_results import Supporting


class _Review(BaseModel):
    diagnostics: Diagnostics | None
    scenarios: Scenarios | None
    structures: list[Structure]
    bridge: Bridge | None
    supporting: Supporting
    growth: GrowthResults | None


def reviewed_results(setup: Setup, *, quick: bool, since: Path | None, pool: Pool) -> Saved:
    """Everything that a report shows."""
    assessment, earlier = setup.assessment, _earlier(since) if since else None
    saved = saved_results(setup, Options(mcmc=True, quick=quick))
    parts = {
        name: h for name, h in assessment.hashes.items() if not name.startswith(f"{TEXT_FOLDER}/")
    }
    parts |= {"the code": keys.numerical_code(), "the options": str((quick, assessment.through))}
    if earlier:
        parts["the earlier report"] = cache.digest(
            [cache.code_hash(), *(item.model_dump_json() for item in earlier)]
        )

    def review() -> _Review:
        from analysis.review.bridge import bridge  # these load the compiler
        from analysis.review.diagnose import diagnose
        from analysis.review.scenarios import run_scenarios
        from analysis.review.structures import compare_structures
        from analysis.supporting import analyse_tables
        from analysis.supporting.environment import associations

        supporting = analyse_tables(assessment)
        supporting.environment = associations(
            assessment, saved.results.annual["recruitment_deviation"]
        )
        diagnostics = diagnose(setup, saved, pool)
        results = _with_verdicts(saved.results, diagnostics)
        return _Review(
            supporting=supporting,
            growth=saved_growth(
                assessment.folder / plan.file,
                plan.file,
                plan,
                assessment.through,
                assessment.calendar.start_month,
            )
            if (plan := assessment.settings.growth_samples)
            else None,
            diagnostics=diagnostics,
            scenarios=run_scenarios(setup, pool),
            structures=compare_structures(setup, pool, quick=quick),
            bridge=bridge(setup, results, *earlier, pool) if earlier else None,
        )

    found = Stage("reviews", "the scenarios and diagnostics", keys.owner(assessment), parts).result(
        _Review, review
    )
    results = _with_verdicts(saved.results, found.diagnostics).model_copy(update=dict(found))
    failed = [
        f"Scenario {s.name} could not be fitted: {s.error}"
        for s in (found.scenarios.runs if found.scenarios else [])
        if s.error
    ]
    results.warnings = [*results.warnings, *failed]
    if results.posterior:  # the one thing that would differ between two builds
        results.posterior = results.posterior.model_copy(update={"cpu_s": None})
    return Saved(results, saved.directory)


def _earlier(out: Path) -> tuple[Snapshot, Results]:
    snapshot = read_snapshot(out)
    try:
        return snapshot, read_results(out / RESULTS_FILE)
    except (OSError, ValidationError):
        fault = f"it has no readable {RESULTS_FILE}"
        raise InputError(Problem(f"--since {out}", fault, "Build that report again")) from None


def _with_verdicts(results: Results, diagnostics: Diagnostics | None) -> Results:
    """A better optimum makes the fit unreliable. Any other failure on the scorecard is a
    caution."""
    if diagnostics is None or results.objective is None:
        return results
    failed = [score.name.lower() for score in diagnostics.scorecard if score.outcome == "fail"]
    doubts = [score.name.lower() for score in diagnostics.scorecard if score.outcome == "caution"]
    finding = (
        f"The scorecard fails on {listing(failed, 10)}"
        if failed
        else "The scorecard has no failure"
    ) + (f", and advises caution on {listing(doubts, 10)}." if doubts else ".")
    remedy = "The model misses something in the data, so its intervals are too narrow."
    checks: list[Check] = [
        caution(verdict("scorecard", "Diagnostics", not failed, finding, remedy))
    ] * results.stock_size_determined
    if gain := finds_better_optimum(diagnostics, results.objective):
        checks.append(better_optimum(gain))
    troubles = [f"{check.finding} {check.remedy}" for check in checks if check.outcome != "pass"]
    changes = {"checks": [*results.checks, *checks], "warnings": [*results.warnings, *troubles]}
    return results.model_copy(update=changes | ({"status": "unreliable"} if gain else {}))
