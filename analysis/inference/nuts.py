"""The only module that touches nutpie, whose route for compiled functions is not public API."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import carray, types

from analysis.arrays import Array
from analysis.compiled import DOUBLES, Objective, Pointer, c_function, evaluate
from analysis.inference.draws import without_arviz_notice

with without_arviz_notice():
    import nutpie
    from nutpie import _lib
    from nutpie.sample import CompiledModel

_RECOVERABLE = 3


@c_function(types.int64(types.uint64, DOUBLES, DOUBLES, DOUBLES, types.CPointer(types.int64)))
def _log_density(n: int, values: Pointer, slopes: Pointer, out: Pointer, target: Pointer) -> int:
    gradient = carray(slopes, n)
    check = out[0] = -evaluate((target[0], target[1]), carray(values, n), gradient)
    for i in range(gradient.size):
        gradient[i] = -gradient[i]
        check += gradient[i]
    return 0 if np.isfinite(check) else _RECOVERABLE


@c_function(types.int64(types.uint64, types.uint64, DOUBLES, DOUBLES, types.voidptr))
def _store(n: int, _: int, values: Pointer, out: Pointer, __: Pointer) -> int:
    for i in range(n):
        out[i] = values[i]
    return 0


@dataclass(frozen=True)
class _Target(CompiledModel):
    objective: Objective
    addresses: Any
    size: int
    start: Callable[[int], Array]

    @property
    def n_dim(self) -> int:
        return self.size

    @property
    def coords(self) -> dict[str, Any]:
        return {}

    def _make_sampler(self, settings: Any, _: Any, cores: int, progress: Any, store: Any) -> Any:
        data, sizes = self.addresses.ctypes.data, {"coordinate": self.size}
        variables = _lib.PyVariable.new_variables(
            ["x"], ["float64"], [(self.size,)], sizes, {"x": ("coordinate",)}
        )
        model = _lib.PyMcModel(
            _lib.LogpFunc(_log_density.address, data, self),
            _lib.ExpandFunc(self.size, self.size, _store.address, data, self),
            *(variables, self.size, sizes, {}, self.start, None),
        )
        return _lib.PySampler.from_pymc(settings, cores, model, progress, store)


def sample(
    objective: Objective,
    size: int,
    start: Callable[[int], Array],
    *,
    chains: int,
    warmup: int,
    draws: int,
    target_accept: float,
    seed: int,
) -> Any:
    """Draws of `x`, whose negative log density is `objective`, as ArviZ InferenceData.

    `start` gives a first point from a seed.
    """
    target = _Target({}, objective, np.array(objective.addresses, dtype=np.int64), size, start)
    sampler = nutpie.sample(
        target,
        chains=chains,
        cores=chains,  # if they share cores, none is left to finish alone
        tune=warmup,
        draws=draws,
        seed=seed,
        target_accept=target_accept,
        low_rank_modified_mass_matrix=True,
        save_warmup=False,
        progress_bar=sys.stderr.isatty(),
        blocking=False,
    )
    try:
        # A blocking call would answer Ctrl-C with a short trace that looks complete.
        return sampler.wait()
    except BaseException:
        sampler.cancel()
        raise
