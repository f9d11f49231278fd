"""Adds the scenarios, diagnostics and bridge to an assessment's results, through the cache."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from analysis.core import cache, progress
from analysis.core.cached_steps import Stage
from analysis.core.errors import InputError, Problem
from analysis.core.estimates import Check
from analysis.core.formatting import listing
from analysis.fishery.growth.saved import saved_growth
from analysis.inference.diagnostics.checklist import better_optimum, caution, verdict
from analysis.inference.diagnostics.scorecard import finds_better_optimum
from analysis.inputs.assessment import Assessment
from analysis.inputs.snapshot import Snapshot, read_snapshot
from analysis.inputs.text import TEXT_FOLDER
from analysis.models.protocol import Setup
from analysis.results import Results, read_results
from analysis.results.closed_loop import ClosedLoopResults
from analysis.results.growth import GrowthResults
from analysis.results.refits import Bridge, Diagnostics, Scenarios, Structure
from analysis.results.side_analyses import Supporting
from analysis.results.what_if import WhatIf
from analysis.workflow import keys
from analysis.workflow.base_fit.options import RESULTS_FILE, Options
from analysis.workflow.base_fit.saved import Saved, saved_results
from analysis.workflow.pool import Pool


class _Review(BaseModel):
    diagnostics: Diagnostics | None
    scenarios: Scenarios | None
    structures: list[Structure]
    bridge: Bridge | None
    closed_loop: ClosedLoopResults | None
    supporting: Supporting
    growth: GrowthResults | None
    what_if: WhatIf | None


def reviewed_results(setup: Setup, *, quick: bool, since: Path | None, pool: Pool) -> Saved:
    """Return all the results that a report shows, computing those that the cache lacks."""
    assessment = setup.assessment
    earlier = _earlier(since) if since else None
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
        from analysis.fishery.side_analyses import analyse_tables
        from analysis.fishery.side_analyses.environment import associations
        from analysis.workflow.base_fit.what_if import saved_what_if
        from analysis.workflow.closed_loop.reported import closed_loop_for_report
        from analysis.workflow.refits.bridge import bridge  # these load the compiler
        from analysis.workflow.refits.diagnose import diagnose
        from analysis.workflow.refits.scenarios import run_scenarios
        from analysis.workflow.refits.structures import compare_structures

        supporting = analyse_tables(assessment)
        supporting.environment = associations(
            assessment, saved.results.annual.get("recruitment_deviation")
        )
        with pool.beside(lambda: (_growth(assessment), saved_what_if(setup, saved))) as meanwhile:
            diagnostics = diagnose(setup, saved, pool)
            results = _with_verdicts(saved.results, diagnostics)
            scenarios = run_scenarios(setup, pool, quick=quick)
            structures = compare_structures(setup, pool, quick=quick)
            growth, what_if = meanwhile()
        return _Review(
            supporting=supporting,
            growth=growth,
            what_if=what_if,
            diagnostics=diagnostics,
            scenarios=scenarios,
            structures=structures,
            bridge=bridge(setup, results, *earlier, pool) if earlier else None,
            closed_loop=closed_loop_for_report(
                setup, Saved(results, saved.directory), pool, quick=quick
            ),
        )

    stage = Stage(
        kind="reviews",
        label="the scenarios and diagnostics",
        owner=keys.owner(assessment),
        parts=parts,
    )
    progress.begin(progress.Phase.REFITS)
    found = stage.result(_Review, review)
    results = _with_verdicts(saved.results, found.diagnostics).model_copy(update=dict(found))
    runs = found.scenarios.runs if found.scenarios else []
    failed = [
        f"Scenario {run.name} could not be {'sampled' if run.run else 'fitted'}: {run.error}"
        for run in runs
        if run.error
    ]
    results.warnings = [*results.warnings, *failed]
    if results.posterior:  # the one thing that would differ between two builds
        results.posterior = results.posterior.model_copy(update={"cpu_s": None})
    return Saved(results, saved.directory)


def _growth(assessment: Assessment[Any]) -> GrowthResults | None:
    """Estimate growth from the assessment's growth samples, if it has any."""
    plan = assessment.settings.growth_samples
    if not plan:
        return None
    path = assessment.folder / plan.file
    return saved_growth(path, plan.file, plan, assessment.through, assessment.calendar.start_month)


def _earlier(out: Path) -> tuple[Snapshot, Results]:
    """Read the inputs and results of an earlier build."""
    snapshot = read_snapshot(out)
    try:
        return snapshot, read_results(out / RESULTS_FILE)
    except (OSError, ValidationError):
        fault = f"it has no readable {RESULTS_FILE}"
        raise InputError(Problem(f"--since {out}", fault, "Build that report again")) from None


def _with_verdicts(results: Results, diagnostics: Diagnostics | None) -> Results:
    """Add the diagnostics' verdicts to the checks and warnings.

    A better optimum makes the fit unreliable. Any other failure on the scorecard is a caution.
    """
    if diagnostics is None or results.objective is None:
        return results
    checks: list[Check] = []
    changes: dict[str, Any] = {}
    if results.has_stock_size:
        checks.append(_scorecard_check(diagnostics))
    if gain := finds_better_optimum(diagnostics, results.objective):
        checks.append(better_optimum(gain))
        changes["status"] = "unreliable"
    troubles = [f"{check.finding} {check.remedy}" for check in checks if check.outcome != "pass"]
    changes["checks"] = [*results.checks, *checks]
    changes["warnings"] = [*results.warnings, *troubles]
    return results.model_copy(update=changes)


def _scorecard_check(diagnostics: Diagnostics) -> Check:
    """Sum the scorecard up as one line of the checklist."""
    failed = [score.name.lower() for score in diagnostics.scorecard if score.outcome == "fail"]
    doubts = [score.name.lower() for score in diagnostics.scorecard if score.outcome == "caution"]
    finding = "The scorecard has no failure"
    if failed:
        finding = f"The scorecard fails on {listing(failed, 10)}"
    if doubts:
        finding += f", and advises caution on {listing(doubts, 10)}"
    remedy = "The model misses something in the data, so its intervals are too narrow."
    return caution(verdict("scorecard", "Diagnostics", not failed, f"{finding}.", remedy))
