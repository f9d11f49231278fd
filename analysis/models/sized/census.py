"""What a stock with sizes shows of a future year, so that data can be simulated from it."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol, runtime_checkable

from analysis.core.arrays import Array, Cube


class Census(NamedTuple):
    """One stock's coming year, in animals. The last axis is cells, and may be padded.

    `indexed` and `sampled` are the animals that a gear's index follows and that its size samples
    are drawn from, before selectivity and retention. They are by step and gear, or have a single
    gear if all meet the same animals. `caught` is by step and fleet. `effort` has each step's
    effort, for any fleet that effort drives. `released` is like `caught`, and has the discards
    whether they live or die. With samples of ages, `aged` is `sampled` by step, gear, whole years
    of age and cell.
    """

    indexed: Cube
    sampled: Cube
    caught: Cube
    effort: Mapping[str, Array]
    released: Cube | None = None
    aged: Array | None = None


@runtime_checkable
class Countable(Protocol):
    """The part of `protocol.Stocks` that a model with sizes needs to be a closed loop's truth."""

    def census(self, f: float, deviation: float) -> Census:
        """The year that `advance` would give the first stock."""
