"""Random numbers that depend on what they are for, and not on when they are drawn."""

import zlib
from typing import NamedTuple

import numpy as np


class Luck(NamedTuple):
    """The random numbers of one replicate.

    Each year and source has a stream of its own. Every procedure therefore meets the same future,
    whatever its schedule, and whichever worker runs it.
    """

    seed: int
    replicate: int

    def stream(self, year: int, source: str) -> np.random.Generator:
        """A generator that gives the same numbers each time that it is asked for."""
        return np.random.default_rng([self.seed, self.replicate, year, zlib.crc32(source.encode())])
