"""The only module that touches nutpie, whose route for compiled functions is not public API."""

import ctypes
import math
import sys
import threading
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import carray, types
from rich.console import Console
from rich.progress import Progress

from analysis.core import progress
from analysis.core.arrays import Array
from analysis.core.compiled import DOUBLES, Objective, Pointer, c_function, evaluate
from analysis.inference.draws import without_arviz_notice

with without_arviz_notice():
    import nutpie
    from nutpie import _lib
    from nutpie.sample import CompiledModel

_RECOVERABLE = 3
_FIRST_WINDOW = 40
"""The draws behind the first estimates of scale. Fewer would do worse than the scales given."""
_Store = ctypes.CFUNCTYPE(
    ctypes.c_int64,  # the status returned
    ctypes.c_size_t,  # the length of a draw
    ctypes.c_size_t,  # the length of what is stored
    ctypes.c_void_p,  # the draw
    ctypes.c_void_p,  # where to store it
    ctypes.c_void_p,  # user data
)


@c_function(types.int64(types.uint64, DOUBLES, DOUBLES, DOUBLES, types.CPointer(types.int64)))
def _log_density(n: int, values: Pointer, slopes: Pointer, out: Pointer, target: Pointer) -> int:
    """Give nutpie the log density and its gradient at `n` values, and return a status.

    `target` holds the addresses of the objective's function and of its data.
    """
    gradient = carray(slopes, n)
    # Our objective is the negative log density, so its value and gradient change sign.
    out[0] = -evaluate((target[0], target[1]), carray(values, n), gradient)
    check = out[0]  # a sum, which is finite only if every term is
    for i in range(gradient.size):
        gradient[i] = -gradient[i]
        check += gradient[i]
    return 0 if np.isfinite(check) else _RECOVERABLE


class _Gate:
    """Holds each chain, on its own thread, at the first draw that is not yet wanted.

    nutpie cannot continue a run that has ended, so it is asked for the longest and held here.
    """

    def __init__(self) -> None:
        self._made: Counter[int] = Counter()
        self._wanted: float = 0
        self._changed = threading.Condition()
        self.store = _Store(self._store)

    def _store(self, n: int, _: int, values: int, out: int, __: int) -> int:
        chain = threading.get_ident()
        with self._changed:
            self._made[chain] += 1
            if self._made[chain] > self._wanted:
                self._changed.notify_all()
                self._changed.wait_for(lambda: self._made[chain] <= self._wanted)
        ctypes.memmove(out, values, n * ctypes.sizeof(ctypes.c_double))
        return 0

    def allow(self, draws: float) -> None:
        """Let each chain run until it has made this many draws, warm-up included."""
        with self._changed:
            self._wanted = draws
            self._changed.notify_all()

    def wait(self, total: int, seconds: float) -> int:
        """Wait for `total` draws or for the time to pass; return the count, with those held."""
        with self._changed:
            self._changed.wait_for(lambda: self._made.total() >= total, seconds)
            return self._made.total()


@dataclass(frozen=True)
class _Target(CompiledModel):
    """A compiled objective, presented as a model that nutpie can sample."""

    objective: Objective
    addresses: Any
    size: int
    start: Callable[[int], Array]
    gate: _Gate

    @property
    def n_dim(self) -> int:
        """The number of coordinates that are sampled."""
        return self.size

    @property
    def coords(self) -> dict[str, Any]:
        """The labels of the coordinates, of which there are none."""
        return {}

    def _make_sampler(self, settings: Any, _: Any, cores: int, progress: Any, store: Any) -> Any:
        data = self.addresses.ctypes.data
        sizes = {"coordinate": self.size}
        variables = _lib.PyVariable.new_variables(
            ["x"], ["float64"], [(self.size,)], sizes, {"x": ("coordinate",)}
        )
        store_address = ctypes.cast(self.gate.store, ctypes.c_void_p).value
        model = _lib.PyMcModel(
            _lib.LogpFunc(_log_density.address, data, self),
            _lib.ExpandFunc(self.size, self.size, store_address, data, self),
            variables,
            self.size,
            sizes,
            {},
            self.start,
            None,
        )
        return _lib.PySampler.from_pymc(settings, cores, model, progress, store)


def sample(
    objective: Objective,
    size: int,
    start: Callable[[int], Array],
    *,
    chains: int,
    warmup: int,
    lengths: Sequence[int],
    target_accept: float,
    seed: int,
) -> Generator[Any, None, None]:
    """Draws of `x`, whose negative log density is `objective`, as ArviZ InferenceData.

    The same chains are given at each of the rising `lengths`, and run only while they are asked
    for. `start` gives a first point from a seed.
    """
    gate = _Gate()
    addresses = np.array(objective.addresses, dtype=np.int64)
    sampler = nutpie.sample(
        _Target({}, objective=objective, addresses=addresses, size=size, start=start, gate=gate),
        chains=chains,
        cores=chains,  # the gate needs a thread for each, whatever the machine has
        tune=warmup,
        draws=lengths[-1] + 1,  # so that the gate holds the chains at the last length too
        seed=seed,
        target_accept=target_accept,
        low_rank_modified_mass_matrix=True,
        early_window_switch_freq=_FIRST_WINDOW,
        save_warmup=False,
        progress_bar=False,
        blocking=False,
    )
    try:
        for length in lengths:
            gate.allow(warmup + length)
            _wait(sampler, gate, chains * (warmup + length + 1))
            yield sampler.inspect()
    finally:
        gate.allow(math.inf)
        sampler.cancel()


def _wait(sampler: Any, gate: _Gate, total: int) -> None:
    """Show progress until the chains have made `total` draws between them."""
    has_own_bar = sys.stderr.isatty() and progress.shows_details()
    before = gate.wait(total, seconds=0)
    progress.count("draws", done=0, total=max(total - before, 1))
    with Progress(console=Console(stderr=True), disable=not has_own_bar) as bar:
        task = bar.add_task("Draws", total=total)
        while (made := gate.wait(total, 0.2)) < total:
            bar.update(task, completed=made)
            progress.count("draws", done=made - before, total=total - before)
            with suppress(TimeoutError):
                sampler.wait(timeout=0.001)  # raises the error of a chain that has stopped
        bar.update(task, completed=total)
    progress.count("draws", done=total, total=total)
