"""Runs every procedure of a closed loop on the same futures, through the cache."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.core import cache
from analysis.core.formatting import chance
from analysis.inference.update import Fit
from analysis.inputs.settings.closed_loop import ClosedLoop, Procedure
from analysis.models.protocol import Setup
from analysis.results import Results
from analysis.results.closed_loop import (
    ClosedLoopResults,
    Monitored,
    ProcedureResults,
    TruthSummary,
    Tuned,
)
from analysis.workflow import keys
from analysis.workflow.base_fit.fitting import saved_estimate
from analysis.workflow.base_fit.saved import Saved
from analysis.workflow.base_fit.weighting import weighted
from analysis.workflow.closed_loop import measures
from analysis.workflow.closed_loop.conditioning import Conditioned, condition, futures
from analysis.workflow.closed_loop.defaults import filled_in, is_advised_rule
from analysis.workflow.closed_loop.ledger import ready_for_more
from analysis.workflow.closed_loop.replicates import Fishery, Future, Histories, History, follow
from analysis.workflow.closed_loop.truth import OperatingModel
from analysis.workflow.closed_loop.tuning import tune
from analysis.workflow.pool import Job, Pool

BATCH = 5
"""The replicates of one procedure that make a job, which is what the cache keeps."""
MOST_FAILED = 0.05
"""Above this share of failed refits, a procedure's results come with a warning."""


@threadpool_limits.wrap(1)
@np.errstate(all="ignore")
def run_closed_loop(
    setup: Setup, saved: Saved, plan: ClosedLoop, replicates: int, pool: Pool
) -> ClosedLoopResults:
    """Test the plan's procedures on so many replicates. `saved` has the assessment's results.

    Raises `InputError` if the assessment or its data cannot support the plan.
    """
    assessment = setup.assessment
    truths = condition(setup, saved, plan)
    models = [item.truth for item in truths]
    procedures = {
        name: filled_in(name, procedure, assessment, saved.results, models)
        for name, procedure in plan.procedures.items()
    }
    loop = _Loop(
        fishery=real_fishery(setup, saved.results),
        plan=plan,
        futures=futures(truths, assessment.settings.sampling.seed, replicates),
        pool=pool,
    )
    tuned = {name: loop.tuned(name, procedure) for name, procedure in procedures.items()}
    for name, found in tuned.items():
        if found:
            procedures[name] = procedures[name].model_copy(update={found.setting: found.value})
    histories = loop.histories(procedures)
    outcomes = [
        loop.outcome(name, procedures[name], histories[name], tuned[name]) for name in procedures
    ]

    first_year = assessment.years[-1] + 1
    unreliable = any(item.results.status == "unreliable" for item in truths)
    return empty_results(setup, plan).model_copy(
        update={
            "status": "unreliable" if unreliable else "ok",
            "warnings": [*_truth_warnings(truths), *_procedure_warnings(outcomes)],
            "year": list(range(first_year, first_year + plan.years)),
            "replicates": replicates,
            "refits": sum(outcome.refits for outcome in outcomes),
            "truths": [_summary(item, loop.futures) for item in truths],
            "procedures": outcomes,
        }
    )


def empty_results(setup: Setup, plan: ClosedLoop) -> ClosedLoopResults:
    """The results of a loop that has not been run, with the settings by which it is judged."""
    settings = setup.assessment.settings
    return ClosedLoopResults(
        title=settings.title,
        data_status=settings.data_status,
        status="unreliable",
        limit_depletion=settings.advice.limit_depletion,
        target_depletion=settings.advice.target_depletion,
        risk_limit=plan.risk_limit,
        risk_measure=plan.risk_measure,
        currency=settings.economics.currency if settings.economics else None,
    )


def real_fishery(setup: Setup, results: Results) -> Fishery:
    """The assessment as the loop's managers start from it. Any Francis weights stay as tuned."""
    setup = weighted(setup)
    estimate = saved_estimate(setup, setup.build(), quietly=True)
    future = results.future_recruitment
    catch_t = [float(value or 0) for value in results.catch_t]
    return Fishery(
        setup=replace(setup, assessment=ready_for_more(setup.assessment)),
        fit=Fit(setup.parameters, estimate),
        catch_t=dict(zip(setup.assessment.years, catch_t, strict=True)),
        f_factor=future.target_f_factor if future else 1.0,
    )


class _Loop:
    """A fishery and its futures, on which any procedure can be run."""

    def __init__(
        self, fishery: Fishery, plan: ClosedLoop, futures: Sequence[Future], pool: Pool
    ) -> None:
        self._fishery = fishery
        self._plan = plan
        self._pool = pool
        self._advice = fishery.setup.assessment.settings.advice
        self.futures = futures
        self._batches = [futures[start : start + BATCH] for start in range(0, len(futures), BATCH)]

        truths = {future.truth.name: future.truth for future in futures}
        truth_keys = {name: _truth_key(truth) for name, truth in truths.items()}
        self._shared_parts = keys.advice_parts(fishery.setup) | {
            "the years": str((plan.years, fishery.f_factor))
        }
        self._batch_keys = [
            cache.digest(
                part
                for truth, theta, luck in batch
                for part in (truth_keys[truth.name], theta.tobytes(), str(luck))
            )
            for batch in self._batches
        ]

    def histories(self, procedures: dict[str, Procedure]) -> dict[str, list[History]]:
        """Every replicate of each procedure, running only those that the cache lacks."""
        names = []
        jobs = []
        for place, batch in enumerate(self._batches):
            for name, procedure in procedures.items():
                own_parts = {
                    "the procedure": procedure.model_dump_json(exclude={"tune"}),
                    "the truth": self._batch_keys[place],
                }
                job = Job(
                    label=f"closed loop {name} {place}",
                    parts=self._shared_parts | own_parts,
                    schema=Histories,
                    function=follow,
                    arguments=(self._fishery, procedure, batch, self._plan.years),
                )
                names.append(name)
                jobs.append(job)
        owner = keys.owner(self._fishery.setup.assessment)
        finished = self._pool.run("batches of closed-loop replicates", owner, jobs)
        found: dict[str, list[History]] = {name: [] for name in procedures}
        for name, batch_histories in zip(names, finished, strict=True):
            found[name] += batch_histories.replicates
        return found

    def tuned(self, name: str, procedure: Procedure) -> Tuned | None:
        """The value that a procedure's search settles on, or None if it asks for no search."""
        search = procedure.tune
        if search is None:
            return None

        def risk_at(value: float, measure: str) -> float:
            trial = procedure.model_copy(update={search.setting: value})
            histories = self.histories({name: trial})[name]
            return measures.measures(histories, self._advice)[measure].estimate or 0.0

        return tune(search, self._plan, risk_at)

    def outcome(
        self, name: str, procedure: Procedure, histories: Sequence[History], tuned: Tuned | None
    ) -> ProcedureResults:
        """Sum up a procedure's replicates."""
        found = measures.measures(histories, self._advice)
        depletion = np.array([history.depletion for history in histories])
        failed = sum(history.failed_fits for history in histories)
        unused = {"kind", "tune"}
        if procedure.kind != "index-target":
            unused.add("recent_years")
        return ProcedureResults(
            name=name,
            kind=procedure.kind,
            settings=procedure.model_dump(exclude=unused, exclude_none=True),
            is_advised_rule=is_advised_rule(procedure, self._advice),
            tuned=tuned,
            verdict=measures.verdict(found[self._plan.risk_measure], self._plan.risk_limit),
            monte_carlo=found,
            refits=failed + sum(len(history.depletion_ratios) for history in histories),
            failed_fits=failed,
            below_limit=(depletion < self._advice.limit_depletion).mean(axis=0).tolist(),
            depletion=measures.fan(depletion),
            catch_t=measures.fan(np.array([history.catch_t for history in histories])),
            **{key: value.estimate for key, value in found.items()},
        )


def _truth_key(truth: OperatingModel) -> str:
    """Everything about a truth that its replicates depend on, apart from their parameters."""
    return str(vars(truth) | {"setup": keys.advice_parts(truth.setup)})


def _summary(item: Conditioned, drawn: Sequence[Future]) -> TruthSummary:
    """What a report says of one truth."""
    truth = item.truth
    return TruthSummary(
        name=truth.name,
        model=truth.setup.assessment.settings.model,
        replicates=sum(future.truth is truth for future in drawn),
        drawn_from=truth.drawn_from,
        recruitment_sd=item.recruitment_sd,
        recruitment_autocorrelation=truth.autocorrelation,
        monitored=[
            Monitored(kind=source.kind, name=source.name, every_years=source.every_years)
            for source in truth.programmes
        ],
        distorted_series=list(truth.distorted),
    )


def _truth_warnings(truths: Sequence[Conditioned]) -> list[str]:
    """Why a truth may not stand for the real stock."""
    warnings = []
    for item in truths:
        subject = f"The truth “{item.truth.name}”" if len(truths) > 1 else "The truth"
        if item.results.status == "unreliable":
            warnings.append(f"{subject} is from an unreliable fit, so these results are too.")
        if item.results.rests_on:
            warnings.append(f"{subject} is from a result that {item.results.reliance}.")
        for check in item.results.checks:
            is_unlike_lately = check.key == "recent_recruitment" and check.outcome != "pass"
            if is_unlike_lately and not item.truth.options.poor_recruitment:
                warnings.append(f"{check.finding} {subject} returns to the long-term level.")
        if item.recruitment_sd == 0:
            warnings.append(
                f"{subject} does not vary from year to year, so the risks are understated."
            )
    return warnings


def _procedure_warnings(outcomes: Sequence[ProcedureResults]) -> list[str]:
    """Each procedure whose refits often failed, or that could not be tuned to its risk."""
    warnings = []
    for item in outcomes:
        if item.failed_fits > MOST_FAILED * item.refits:
            warnings.append(
                f"Of the refits of “{item.name}”, {chance(item.failed_fits / item.refits)} failed "
                "and kept the last catch, so its results are partly those of a constant catch."
            )
        if item.tuned and not item.tuned.reached:
            warnings.append(
                f"No {item.tuned.setting} in the range given keeps “{item.name}” within its risk, "
                "so the safest is shown."
            )
    return warnings
