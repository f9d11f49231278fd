"""Equilibrium and projection of the length-structured stock, for many parameter vectors at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from analysis.core.arrays import Array, Cube, Flags, Matrix
from analysis.core.compiled import add_product, add_scaled, dot, kernel, triple_dot, vector_kernel
from analysis.core.threads import in_parts
from analysis.models.biology.stock_recruit import equilibrium_recruitment, relative_recruitment
from analysis.models.length_structured.equilibrium import per_recruit
from analysis.models.length_structured.layout import Data
from analysis.models.length_structured.movement import move, step_on
from analysis.models.protocol import HIGHEST_STEP_F, Outcome, StocksDefaults, Takings
from analysis.models.sized.base import graded
from analysis.models.sized.census import Census

_NO_RECORD = np.empty((0, 0, 0))

# The rows of the shares that `_fish` fills in.
SURVIVING, LANDED, UNCAUGHT_HALFWAY, _LEFT_SO_FAR, _LANDED_SO_FAR = range(5)
_SHARES = 5

# Three moments from 0 to 1, with weights that give the mean of a polynomial of up to degree five.
_MOMENTS = (0.5 - math.sqrt(0.15), 0.5, 0.5 + math.sqrt(0.15))
_MOMENT_WEIGHTS = (5 / 18, 8 / 18, 5 / 18)


class Batch(NamedTuple):
    """The stock and its fishery under the last year's rules, with one row for each vector."""

    r0: Array
    compensation: Array
    unfished_spawners: Array
    unfished_biomass: Array
    """In kg, as is `unfished_spawners`."""
    half_survival: Matrix
    """By cell: natural survival to the middle of a step."""
    shares: Matrix
    """By step of the year: its share of the recruits."""
    taken: Cube
    """By fleet and cell: selectivity times retention."""
    status: Matrix
    """By cell: the kg that one animal adds to exploitable biomass."""
    pattern: Cube
    """By step and fleet: -ln(1 - u) for each unit of F."""
    released: Cube
    """By fleet and cell: the share that is selected and not kept."""
    dead: Cube
    """By fleet and cell: `taken`, and the part of `released` that dies."""
    kills_discards: Flags
    """Whether `dead` is anywhere more than `taken`."""


class _Year(NamedTuple):
    """One year's results for each vector. The last two are shares of their unfished levels."""

    catch_t: Array
    depletion: Array
    spawning: Array


@vector_kernel
def _fish(batch: Batch, i: int, k: int, f: float, shares: Matrix) -> None:
    """Fill in `shares`, by row and cell, for vector i in step k of a year with this `f`."""
    pattern = batch.pattern[i, k]
    dead = batch.dead[i]
    half = batch.half_survival[i]
    survival = shares[SURVIVING]
    landed = shares[LANDED]
    halfway = shares[UNCAUGHT_HALFWAY]

    # Step 1: the share that the fleets leave.
    survival.fill(1.0)
    for fleet in range(pattern.size):
        rate = -math.expm1(-min(f * pattern[fleet], HIGHEST_STEP_F))
        for j in range(survival.size):
            survival[j] *= 1 - rate * dead[fleet, j]

    # Step 2: natural death, half before the catch and half after.
    for j in range(survival.size):
        landed[j] = half[j] * (1 - survival[j])
        halfway[j] = math.sqrt(survival[j])
        survival[j] *= half[j] ** 2

    # Step 3: where released animals die, the landings are only a part of the loss.
    if batch.kills_discards[i]:
        _landings(f, pattern, batch.taken[i], dead, half, shares)


@vector_kernel
def _landings(
    f: float, pattern: Array, taken: Matrix, dead: Matrix, half: Array, shares: Matrix
) -> None:
    """Fill in the share landed: what each fleet keeps of `_share_met`, in mid-step."""
    left = shares[_LEFT_SO_FAR]
    landed = shares[_LANDED_SO_FAR]
    shares[LANDED].fill(0.0)
    for point in range(3):
        left.fill(1.0)
        landed.fill(0.0)
        for fleet in range(pattern.size):
            rate = -math.expm1(-min(f * pattern[fleet], HIGHEST_STEP_F))
            for j in range(left.size):
                spared = 1 - _MOMENTS[point] * rate * dead[fleet, j]
                landed[j] = landed[j] * spared + left[j] * rate * taken[fleet, j]
                left[j] *= spared
        add_product(shares[LANDED], _MOMENT_WEIGHTS[point], landed, half)


@kernel
def _cycle(data: Data, batch: Batch, i: int, f: float) -> tuple[Matrix, Cube]:
    """For vector i under a steady `f`: each step's numbers per recruit, and shares from `_fish`."""
    shares = np.empty((data.spawning.size, _SHARES, data.weight.size))
    for k in range(len(shares)):
        _fish(batch, i, k, f, shares[k])
    return per_recruit(data, batch.shares[i], shares[:, SURVIVING].copy()), shares


@kernel
def _equilibrium(data: Data, batch: Batch, f: Array, record: Cube) -> _Year:
    """The year that each vector's stock settles to under its fishing mortality `f`.

    Unless it is empty, `record` gains the animals by vector, step and cell.
    """
    steps = data.spawning.size
    year = _Year(catch_t=np.empty(f.size), depletion=np.empty(f.size), spawning=np.empty(f.size))
    for i in range(f.size):
        # Step 1: the kg of spawners, catch and exploitable biomass from one recruit a year.
        numbers, shares = _cycle(data, batch, i, f[i])
        spawners = catch = biomass = 0.0
        for k in range(steps):
            spawners += data.spawning[k] * dot(numbers[k], data.fecundity)
            catch += triple_dot(numbers[k], shares[k, LANDED], data.weight)
            biomass += triple_dot(numbers[k], shares[k, UNCAUGHT_HALFWAY], batch.status[i]) / steps

        # Step 2: the recruits that replace themselves on the Beverton-Holt curve.
        relative = batch.r0[i] * spawners / batch.unfished_spawners[i]
        recruits = batch.r0[i] * max(equilibrium_recruitment(relative, batch.compensation[i]), 0.0)

        # Step 3: scale up to that many recruits.
        year.catch_t[i] = recruits * catch / 1000
        year.depletion[i] = recruits * biomass / batch.unfished_biomass[i]
        year.spawning[i] = recruits * spawners / batch.unfished_spawners[i]
        if len(record) > 0:
            for k in range(steps):
                add_scaled(record[i, k], recruits, numbers[k])
    return year


@kernel
def _advance(
    data: Data,
    batch: Batch,
    numbers: Matrix,
    spawners: Array,
    f: Array,
    deviation: Array,
    record: Cube,
) -> _Year:
    """Move each vector's `numbers` and `spawners` (kg) on by a year, in place.

    `f` is its fishing mortality and `deviation` its log deviation in recruitment. Unless it is
    empty, `record` gains the animals by vector, step and cell.
    """
    steps = data.spawning.size
    year = _Year(catch_t=np.zeros(f.size), depletion=np.zeros(f.size), spawning=np.empty(f.size))
    shares = np.empty((_SHARES, data.weight.size))
    before = np.empty(data.weight.size)
    for i in range(f.size):
        # Step 1: last year's spawning sets this year's recruits.
        parents = spawners[i] / batch.unfished_spawners[i]
        recruits = batch.r0[i] * relative_recruitment(parents, batch.compensation[i])
        recruits *= math.exp(deviation[i])

        now = numbers[i]
        spawners[i] = 0.0
        for k in range(steps):
            # Step 2: the step's recruits arrive, and the stock spawns (Equation 9).
            add_scaled(now, recruits * batch.shares[i, k], data.recruit_sizes)
            spawners[i] += data.spawning[k] * dot(now, data.fecundity)
            if len(record) > 0:
                add_scaled(record[i, k], 1.0, now)

            # Step 3: the catch, and exploitable biomass in mid-step (Equation 14).
            _fish(batch, i, k, f[i], shares)
            year.catch_t[i] += triple_dot(now, shares[LANDED], data.weight) / 1000
            biomass = triple_dot(now, shares[UNCAUGHT_HALFWAY], batch.status[i])
            year.depletion[i] += biomass / (steps * batch.unfished_biomass[i])

            # Step 4: growth and survival (Equation 8).
            for j in range(now.size):
                before[j] = now[j]
            step_on(data, k, shares[SURVIVING], before, now)
        year.spawning[i] = spawners[i] / batch.unfished_spawners[i]
    return year


def shared_out(
    numbers: Array, taken: Array, rates: Array, dead: Array | None = None
) -> tuple[Array, Array]:
    """The animals that each fleet catches, and those that it sees, by fleet and cell.

    `numbers` is those alive in mid-step by cell, `taken` is selectivity times retention by fleet
    and cell, and `rates` is each fleet's harvest rate. All may have further leading axes. Where
    fleets compete, the loss is divided in proportion to what each would take alone. If
    released animals die, `dead` is the share that each fleet kills, and the division is exact.
    """
    if dead is not None:
        met = numbers[..., None, :] * _share_met(rates, dead)
        left = (1 - rates[..., None] * dead).prod(axis=-2)
        return met * taken, taken * (numbers * np.sqrt(left))[..., None, :]
    alone = rates[..., None] * taken
    left = (1 - alone).prod(axis=-2)
    each = numbers * (1 - left) / np.maximum(alone.sum(axis=-2), 1e-300)
    caught = alone * each[..., None, :]
    seen = taken * (numbers * np.sqrt(left))[..., None, :]
    return caught, seen


def _share_met(rates: Array, dead: Array) -> Array:
    """The share of each cell that each fleet would catch, if it selected them all.

    `rates` is by fleet, and `dead` and the result by fleet and cell, after any leading axes. An
    animal that several fleets would kill is divided equally among them, as in `harvest`. That is
    the mean, over a moment from 0 to 1 at which a fleet comes, of what the others have left by
    then. Three points give that mean exactly for six fleets.
    """
    alone = rates[..., None] * dead
    left_by_others = np.zeros(alone.shape)
    for moment, weight in zip(_MOMENTS, _MOMENT_WEIGHTS, strict=True):
        left_by_each = 1 - moment * alone
        left_by_others += weight * left_by_each.prod(axis=-2, keepdims=True) / left_by_each
    return rates[..., None] * left_by_others


def _part(batch: Batch, rows: slice) -> Batch:
    """The batch of some of the vectors."""
    return Batch._make(column[rows] for column in batch)


def _joined(years: list[_Year]) -> _Year:
    """One year's results for all the vectors, from those for each part of them."""
    if len(years) == 1:
        return years[0]
    return _Year._make(np.concatenate(parts) for parts in zip(*years, strict=True))


@dataclass(frozen=True)
class LengthStocks(StocksDefaults):
    """The protocol's `Stocks`. For each parameter vector, `numbers` has the survivors of the last
    year by cell, and `spawners` that year's spawning output in kg. `catchability` has, for each
    fleet that effort drives, every vector's fishing mortality for a unit of effort.
    """

    data: Data
    fleets: list[str]
    batch: Batch
    numbers: Matrix
    spawners: Array
    recruitment_sd: Array
    catchability: dict[str, Array] = field(default_factory=dict)

    @property
    def highest_f(self) -> float:
        return HIGHEST_STEP_F * np.count_nonzero(self.batch.pattern[0])

    def equilibrium(self, f: Array) -> Outcome:
        year = self._settled(f, _NO_RECORD)
        return Outcome(catch_t=year.catch_t, depletion=year.depletion)

    def advance(self, f: Array, deviation: Array) -> tuple[Outcome, "LengthStocks"]:
        numbers = self.numbers.copy()
        spawners = self.spawners.copy()
        year = self._moved_on(numbers, spawners, f, deviation, _NO_RECORD)
        outcome = Outcome(catch_t=year.catch_t, depletion=year.depletion)
        return outcome, replace(self, numbers=numbers, spawners=spawners)

    def takings(self, f: Array, deviation: Array | None, grades_kg: Sequence[float]) -> Takings:
        data = self.data
        batch = self.batch
        record = np.zeros((f.size, data.spawning.size, data.weight.size))
        if deviation is None:
            year = self._settled(f, record)
        else:
            numbers = self.numbers.copy()
            spawners = self.spawners.copy()
            year = self._moved_on(numbers, spawners, f, deviation, record)
        caught, seen = shared_out(
            numbers=record * batch.half_survival[:, None],
            taken=batch.taken[:, None],
            rates=-np.expm1(-np.minimum(f[:, None, None] * batch.pattern, HIGHEST_STEP_F)),
            dead=batch.dead[:, None] if batch.kills_discards.any() else None,
        )
        return graded(self.fleets, data.weight, grades_kg, caught, seen, year.spawning)

    def _settled(self, f: Array, record: Cube) -> _Year:
        """`_equilibrium`, on every core."""

        def work(rows: slice) -> _Year:
            return _equilibrium(self.data, _part(self.batch, rows), f[rows], record[rows])

        return _joined(in_parts(f.size, work))

    def _moved_on(
        self, numbers: Matrix, spawners: Array, f: Array, deviation: Array, record: Cube
    ) -> _Year:
        """`_advance`, on every core."""

        def work(rows: slice) -> _Year:
            stock = (_part(self.batch, rows), numbers[rows], spawners[rows])
            return _advance(self.data, *stock, f[rows], deviation[rows], record[rows])

        return _joined(in_parts(f.size, work))

    def census(self, f: float, deviation: float) -> Census:
        """The first stock's coming year, as its gears meet it. See `sized.census.Countable`."""
        data = self.data
        batch = self.batch
        record = np.zeros((1, data.spawning.size, data.weight.size))
        state = (self.numbers[:1].copy(), self.spawners[:1].copy())
        _advance(data, batch, *state, np.array([f]), np.array([deviation]), record)
        fishing = np.minimum(f * batch.pattern[0], HIGHEST_STEP_F)  # by step and fleet
        rates = -np.expm1(-fishing)

        # A survey meets the stock at the start of a step, and a fleet in the middle.
        fleets = len(self.fleets)
        sampled = np.repeat(record[0][:, None], data.gears, axis=1)
        sampled[:, :fleets] *= batch.half_survival[0]

        # A fleet's catch rate also allows for half of the step's fishing (Equation 14).
        left = (1 - rates[..., None] * batch.dead[0]).prod(axis=1)
        indexed = sampled.copy()
        indexed[:, :fleets] *= np.sqrt(left)[:, None]

        met = sampled[:, :fleets] * _share_met(rates, batch.dead[0])
        effort = {
            name: fishing[:, self.fleets.index(name)] / catchability[0]
            for name, catchability in self.catchability.items()
        }
        return Census(
            indexed=indexed,
            sampled=sampled,
            caught=met * batch.taken[0],
            effort=effort,
            released=met * batch.released[0],
        )

    def deaths_per_landing(self, f: float) -> float:
        """The animals that fishing removes over those landed, in the first stock's equilibrium.

        Dead discards count with the landings, so that only the order of events moves it from 1.
        """
        numbers, shares = _cycle(self.data, self.batch, 0, f)
        half = self.batch.half_survival[0]
        deaths = 0.0
        for bands, now, left in zip(self.data.growth, numbers, shares[:, SURVIVING], strict=True):
            # The missing survivors are counted in mid-step, as the landings are.
            missing = np.empty(now.size)
            scratch = np.zeros(bands.shape[1])
            move(bands, self.data.grows_first, half - left / half, now, scratch, missing)
            deaths += missing.sum()
        return float(deaths / (numbers * (half - shares[:, SURVIVING] / half)).sum())
