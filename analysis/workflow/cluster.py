"""Runs calls on a Dask cluster. Its workers need Stockbook, and its scheduler does not."""

import pickle
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any

from analysis.core.errors import BuildError, InputError, Problem
from analysis.core.progress import say

CHECK_EVERY_S = 5.0
"""How often a cluster that has finished nothing is asked whether it has any workers."""
PATIENCE_S = 600.0
"""How long to wait for a worker, once all that the cluster had are gone."""

_RESUME = (
    "The previous report is unchanged and the finished runs are saved, so build again to resume."
)
WORKER_STOPPED = f"A worker stopped unexpectedly, perhaps for lack of memory. {_RESUME}"


def on_cluster(calls: Mapping[int, Callable[[], str]], address: str) -> Iterator[tuple[int, str]]:
    """Yield each call's place and result as it finishes, on the scheduler at `address`."""

    # A scheduler unpacks whatever it is sent. Bytes, and a function that is sent whole because it
    # is defined here, ask it to import nothing of ours.
    def unpack_and_call(packed: bytes) -> str:
        return pickle.loads(packed)()

    with _connect(address) as client:
        import cloudpickle
        from distributed import KilledWorker

        watch = _WorkerWatch(client)
        executor = client.get_executor(pure=False)
        waiting: dict[Future[str], int] = {
            executor.submit(unpack_and_call, cloudpickle.dumps(call)): place
            for place, call in calls.items()
        }
        while waiting:
            done, _ = wait(waiting, timeout=CHECK_EVERY_S, return_when=FIRST_COMPLETED)
            if not done:
                watch.check()
            for future in done:
                try:
                    result = future.result()
                except KilledWorker as error:
                    raise BuildError(WORKER_STOPPED) from error
                except ImportError as error:
                    raise BuildError(
                        f"A worker cannot load Stockbook ({error}). Install this version of it on "
                        f"every worker. {_RESUME}"
                    ) from error
                watch.has_had_workers = True
                yield waiting.pop(future), result


def _connect(address: str) -> Any:
    """A client of the scheduler at this address. Raises `InputError` if there can be none."""
    where = f"--scheduler {address}"
    try:
        from distributed import Client
    except ImportError:
        remedy = "Install Stockbook with its dask extra"
        raise InputError(Problem(where, "Dask is not installed", remedy)) from None
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        remedy = "Give the address that `dask scheduler` prints"
        raise InputError(Problem(where, "no scheduler answers there", remedy)) from None


class _WorkerWatch:
    """Tells the user when a cluster has no workers, and gives up if they do not come back.

    The first worker is awaited for as long as it takes, since it may be in a queue.
    """

    def __init__(self, client: Any) -> None:
        self._client = client
        self._empty_since: float | None = None
        self.has_had_workers = self._has_workers()
        if not self.has_had_workers:
            say("The scheduler has no workers yet; waiting for one")

    def check(self) -> None:
        """Look at the cluster. Raises `BuildError` once it has been empty for too long."""
        if self._has_workers():
            self.has_had_workers = True
            self._empty_since = None
        elif self.has_had_workers and self._empty_since is None:
            self._empty_since = time.monotonic()
            say(f"The cluster has no workers left; waiting {PATIENCE_S / 60:.0f} minutes for one")
        elif self._empty_since is not None and time.monotonic() - self._empty_since > PATIENCE_S:
            raise BuildError(f"The cluster lost all its workers, and none came back. {_RESUME}")

    def _has_workers(self) -> bool:
        try:
            return bool(self._client.nthreads())
        except (OSError, RuntimeError, AttributeError) as error:  # the client has shut itself
            raise BuildError(f"The Dask scheduler has stopped answering. {_RESUME}") from error
