"""What a Stock Synthesis model's files hold, as it passes from one reader to the next."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from analysis.commands.importing.synthesis.run import Forecast, Starter
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array, Matrix

# The types of fleet.
CATCHES = 1
BYCATCH = 2
SURVEY = 3
# The kinds of data, as both the variance adjustments and the lambdas number them.
INDEX = 1
DISCARDS = 2
MEAN_BODY_SIZE = 3
LENGTHS = 4
AGES = 5
# The kinds of data that only the lambdas number in this way.
GENERALISED_SIZES = 6
SIZE_AT_AGE = 7
INITIAL_CATCH = 9

IN_WEIGHT = 1
"""The unit of a catch in tonnes. The other is thousands of animals."""


class Controls(NamedTuple):
    """How one fleet's samples of one partition are fitted, in the order of the file's columns."""

    tail: float = -1
    added_proportion: float = 1e-5
    joined_sexes: float = 0
    joined_bins: float = 0
    error_form: float = 0
    dirichlet_number: float = 0
    least_size: float = 0.001


SampleControls = dict[tuple[int, int], Controls]
"""The controls of each fleet, counted from 0, and partition."""


class Ages(NamedTuple):
    """The age samples, with the youngest age of each of their bins.

    `errors` has shape (definitions, 2, ages): the mean reading and its SD at each true age.
    `range_unit` says what a sample's range of lengths counts: 1 for the population's classes, 2 for
    the samples' bins and 3 for centimetres.
    """

    bins: Array
    errors: Array
    controls: SampleControls
    range_unit: int
    samples: Matrix


@dataclass
class Data:
    """The contents of a data file, with the file's own columns in each array.

    `edges` bound the model's size classes, and `bins` are the lower ends of the samples' classes,
    both in cm. `source_edges` bound the source's classes, which the model's divide wherever a bin
    starts inside one. `sexes` is 1 or 2, or -1 for one sex of which only a share spawns. `unfitted`
    has the name, kind and fleets of each table that no model here can fit.
    """

    years: range
    seasons: int
    sexes: int
    oldest_age: int
    names: list[str]
    fleets: Matrix
    catch: Matrix
    index_units: Matrix
    index: Matrix
    edges: Array
    bins: Array
    lengths: Matrix
    added_proportion: float
    source_edges: Array = field(default_factory=lambda: np.empty(0))
    length_controls: SampleControls = field(default_factory=dict)
    discard_units: Matrix = field(default_factory=lambda: np.empty((0, 3)))
    discards: Matrix = field(default_factory=lambda: np.empty((0, 5)))
    ages: Ages | None = None
    unfitted: list[tuple[str, int, Array]] = field(default_factory=list)
    starter: Starter = field(default_factory=Starter)
    forecast: Forecast = field(default_factory=Forecast)

    # What the control file adds, as it is read. Fleets are counted from 0.
    blocks: list[Matrix] = field(default_factory=list)  # each design's first and last years
    catch_multipliers: dict[int, Array] = field(default_factory=dict)  # by fleet, for each year
    spawning_unit: float = 1.0  # the source's spawning output for each tonne of ours
    starts_on_curve: bool = False  # whether a fished start has fewer recruits than R0
    releasing: set[int] = field(default_factory=set)  # the fleets that have a retention curve
    dirichlet: list[float] = field(default_factory=list)  # each parameter of that error, unlogged
    adjustments: dict[tuple[int, int], float] = field(default_factory=dict)  # by kind and fleet
    lambdas: dict[tuple[int, int], float] = field(default_factory=dict)  # by kind and fleet

    def lands(self, fleet: int) -> bool:
        """Return whether a fleet, counted from 0, lands a catch."""
        return self.fleets[fleet, 0] == CATCHES

    def place(self, file: Stream, fleet: float) -> int:
        """Count from 0 a fleet that a file counts from 1, and refuse a number with no fleet."""
        if fleet not in range(1, len(self.names) + 1):
            raise file.misread(f"there is no fleet {fleet:g}")
        return int(fleet) - 1

    def weight(self, kind: int, fleet: int) -> float:
        """Return the lambda of one kind of data from a fleet, counted from 0."""
        return self.lambdas.get((kind, fleet), 1.0)

    @property
    def sex_names(self) -> list[str]:
        """What the settings call each sex."""
        return ["female", "male"] if self.sexes == 2 else ["combined"]

    @property
    def source_sizes(self) -> Array:
        """The middle of each of the source's classes, in cm."""
        return (self.source_edges[:-1] + self.source_edges[1:]) / 2

    def by_class(self, by_source_class: Array) -> Array:
        """Return values for the model's classes, from those of the source's along the last axis."""
        middles = (self.edges[:-1] + self.edges[1:]) / 2
        return by_source_class[..., np.searchsorted(self.source_edges[1:-1], middles)]
