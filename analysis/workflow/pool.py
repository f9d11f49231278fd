"""Runs independent jobs here, on every core, or on a Dask cluster. Each is saved as it finishes."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future, as_completed
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from threading import Thread
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import BaseModel
from threadpoolctl import threadpool_limits

from analysis.core import cache, progress
from analysis.core.cached_steps import MANY_KEPT, Stage
from analysis.core.errors import BuildError
from analysis.core.resources import cores
from analysis.workflow.cluster import WORKER_STOPPED, on_cluster

Result = TypeVar("Result")
WORTH_SHARING_S = 4.0
"""Less work than this is done here, since starting other processes takes about as long."""


class Job(NamedTuple):
    """One piece of work that can be done in any process.

    `function(*arguments)` gives a `schema`, and depends on nothing but `parts`, under which it is
    cached.
    """

    label: str
    parts: Mapping[str, str]
    schema: type[BaseModel]
    function: Callable[..., BaseModel]
    arguments: tuple[Any, ...]


def _work(code: str, job: Job, quietly: bool) -> str:
    """Do one job on one thread and give its result as JSON, if this process has the same code.

    `quietly` leaves out its messages, which would break into a build's line of progress.
    """
    if code != cache.code_hash():
        raise BuildError(
            "A worker has another version of Stockbook. Install this one on every worker."
        )
    messages = progress.muted() if quietly else nullcontext()
    with messages, threadpool_limits(1), np.errstate(all="ignore"):
        return job.function(*job.arguments).model_dump_json()


@dataclass(frozen=True)
class Pool:
    """Where jobs are run: in local processes, or on the Dask cluster at `scheduler`.

    `workers` is the number of local processes, and by default one for each core.
    """

    workers: int | None = None
    scheduler: str | None = None

    @contextmanager
    def beside(self, work: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
        """Yield a function that gives the result of `work`, which runs no jobs of its own.

        If there is more than one worker, it is done on a thread in the meantime, while this
        process would only be waiting for them.
        """
        if (self.workers or cores()) == 1:
            yield work
            return
        outcome: Future[Result] = Future()

        def do_work() -> None:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)

        # The limit is on the whole process, so neither thread may be the one to lift it.
        with threadpool_limits(1):
            Thread(target=do_work, daemon=True).start()  # an interrupt need not wait for it
            yield outcome.result

    def run(self, what: str, owner: str, jobs: Sequence[Job]) -> list[Any]:
        """Give each job's result in order, running only those that are not in the cache.

        `what` names the jobs in messages of progress, and `owner` is their assessment.
        """
        stages = [
            Stage(
                kind="runs",
                label=job.label,
                owner=owner,
                parts=dict(job.parts) | {"the job": job.function.__name__},
                kept=MANY_KEPT + len(jobs),
            )
            for job in jobs
        ]
        results = [stage.read(job.schema) for stage, job in zip(stages, jobs, strict=True)]
        reasons = [stage.reason() for stage in stages]
        waiting = [place for place, result in enumerate(results) if result is None]
        if len(waiting) < len(jobs):
            progress.detail(f"Reusing {len(jobs) - len(waiting)} of {len(jobs)} {what}")
        if waiting:
            usual, _ = Counter(reasons[place] for place in waiting).most_common(1)[0]
            progress.running(f"{len(waiting)} of {len(jobs)} {what}", usual)
        tally = progress.Tally(what, total=len(waiting))
        for place, text in self._finished({place: jobs[place] for place in waiting}):
            result = jobs[place].schema.model_validate_json(text)
            results[place] = result
            stages[place].write(result)
            tally.add_one()
        return results

    def _finished(self, jobs: dict[int, Job]) -> Iterator[tuple[int, str]]:
        """Yield each job's place and its result as JSON, as it finishes.

        Unless other workers were asked for, jobs are done here until the rest look worth sharing.
        """
        code = cache.code_hash()
        quietly = not progress.shows_details()
        count = self.workers or cores()
        several_asked_for = self.workers is not None and self.workers > 1
        share = bool(self.scheduler) or several_asked_for
        while jobs and not share:
            began = time.thread_time()  # which leaves out any wait for the work `beside`
            place = next(iter(jobs))
            job = jobs.pop(place)
            yield place, _work(code, job, quietly)
            seconds_left = (time.thread_time() - began) * len(jobs)
            share = count > 1 and len(jobs) > 1 and seconds_left > WORTH_SHARING_S
        if not jobs:
            return
        calls = {place: partial(_work, code, job, quietly) for place, job in jobs.items()}
        try:
            if self.scheduler is None:
                yield from _on_local_processes(calls, count)
            else:
                yield from on_cluster(calls, self.scheduler)
        except (BrokenExecutor, CancelledError) as error:
            raise BuildError(WORKER_STOPPED) from error


def _on_local_processes(
    calls: Mapping[int, Callable[[], str]], count: int
) -> Iterator[tuple[int, str]]:
    """Yield each call's place and result as it finishes, on `count` local processes."""
    from loky import get_reusable_executor

    executor = get_reusable_executor(count, timeout=10)  # the next group of jobs shares it
    try:
        futures = {executor.submit(call): place for place, call in calls.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    except BaseException:
        executor.shutdown(kill_workers=True)
        raise
