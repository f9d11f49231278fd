"""Fits the other models of a stock over the comparison's grid of scenarios."""

from analysis.inference.diagnostics.checklist import better_optimum
from analysis.inference.diagnostics.scorecard import BETTER_OPTIMUM
from analysis.models.protocol import Setup
from analysis.results.refits import Run, Structure
from analysis.workflow import keys
from analysis.workflow.base_fit.weighting import weighted
from analysis.workflow.pool import Job, Pool
from analysis.workflow.refits import tasks
from analysis.workflow.refits.diagnose import QUICK
from analysis.workflow.refits.scenarios import fit_scenarios


def compare_structures(base: Setup, pool: Pool, *, quick: bool) -> list[Structure]:
    """Fit each model of the comparison over its scenarios, and jitter the first of them.

    A draft has only the first scenario of each model.
    """
    settings = base.assessment.settings
    if settings.comparison is None:
        return []
    variants = [v for v in settings.comparison.variants() if v.number == 1 or not quick]
    setups, outcomes = fit_scenarios(base, [v.name for v in variants], pool, "fits of other models")
    starts = min(settings.diagnostics.jitters, QUICK["jitters"] if quick else 1000)
    structures = []
    for model in settings.comparison.models:
        own = [variant for variant in variants if variant.model == model]
        setup = setups.get(own[0].name)
        first = outcomes[own[0].name].run
        gaps: list[float | None] = []
        if setup and first and first.objective is not None:
            setup = weighted(setup)
            seeds = [(settings.sampling.seed, 1, n) for n in range(starts)]
            jobs = _jitter_jobs(model, setup, first, seeds)
            found = pool.run(f"jitters of {model}", keys.owner(base.assessment), jobs)
            gaps = [item.gap_from(first.objective) for item in found]
            gain = -min((gap for gap in gaps if gap is not None), default=0)
            if gain > BETTER_OPTIMUM:
                first.failures.append(better_optimum(gain))
        runs = [
            outcomes[v.name].model_copy(
                update={"name": str(v.number), "description": ", ".join(v.levels), "detail": None}
            )
            for v in own
        ]
        biomass = setup.describe().biomass if setup else "biomass"
        structures.append(Structure(name=model, biomass=biomass, runs=runs, jitter=gaps))
    return structures


def _jitter_jobs(
    model: str, setup: Setup, run: Run, seeds: list[tuple[int, int, int]]
) -> list[Job]:
    """Make a job for each seed, which fits from a random start round the run's estimate."""
    parts = keys.fit_parts(setup)
    return [
        Job(
            label=f"{model} jitter {seed}",
            parts=parts | {"the plan": str(seed)},
            schema=tasks.Jittered,
            function=tasks.jitter,
            arguments=(setup, run.theta, seed),
        )
        for seed in seeds
    ]
