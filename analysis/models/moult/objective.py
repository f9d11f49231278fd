"""The objective (Equation 13), without priors."""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import Pointer, kernel, objective_function, unpack
from analysis.models.moult.dynamics import Data, History, run, run_adjoint
from analysis.models.moult.parameters import LOG_RECRUITS
from analysis.models.moult.recruitment import (
    recruitment_term,
    recruitment_term_adjoint,
    yearly_recruits,
    yearly_recruits_adjoint,
)
from analysis.models.sized import discard_fits, fits
from analysis.models.sized.curves import Curves, select, select_adjoint
from analysis.models.sized.design import Design
from analysis.models.sized.fates import Fates, Periods, fates, fates_adjoint

FLEET = 0
"""The place of the one fleet among the gears."""


class Addresses(NamedTuple):
    """Where a packed `Data`, `Curves` and `Design` are in memory."""

    data: int
    curves: int
    design: int


class Fit(NamedTuple):
    """The stock under one parameter vector, and its fit to the data."""

    selectivity: Matrix
    """(rows, cells): the result of `select`."""
    history: History
    seen: Matrix
    """(views, cells): the kg or count that one animal adds to each view."""
    predicted: Array
    """By observation of abundance: what it sees, before catchability."""
    indices: fits.Scores
    samples: fits.Samples
    recruitment: float
    """The negative log density of the recruitment effects."""
    shares: Fates
    """What the fleet lands, releases and kills in each period."""
    discards: discard_fits.Discards


@kernel
def _periods(data: Data) -> Periods:
    return Periods(data.retention, data.discard_mortality, data.rows, data.curve_rows)


@kernel
def evaluate(data: Data, curves: Curves, design: Design, theta: Array) -> Fit:
    """Run the model at the parameters `theta`, and compare it with the data."""
    # Step 1: what the parameters say of selectivity (Equation 10) and recruitment.
    selectivity = select(curves, theta)
    mean = math.exp(theta[LOG_RECRUITS])
    recruits = yearly_recruits(data, theta)

    # Step 2: the stock.
    shares = fates(_periods(data), selectivity)
    history = run(data, mean, recruits, shares)

    # Step 3: what each gear sees of one animal.
    seen = fits.views(design, selectivity)

    # Step 4: the terms of the objective.
    predicted = fits.predictions(design, history.numbers, seen)
    return Fit(
        selectivity=selectivity,
        history=history,
        seen=seen,
        predicted=predicted,
        indices=fits.score(design, predicted),
        samples=fits.size_samples(design, curves.sexes, history.numbers, seen),
        recruitment=recruitment_term(data, theta),
        shares=shares,
        discards=discard_fits.discards(design, history.numbers, history.rates, seen),
    )


@kernel
def evaluate_adjoint(
    data: Data, curves: Curves, design: Design, theta: Array, fit: Fit, gradient: Array
) -> None:
    """Reverse `evaluate`, which gave `fit`: add the objective's derivatives to `gradient`."""
    numbers = fit.history.numbers
    d_numbers = np.zeros(numbers.shape)
    d_views = np.zeros(fit.seen.shape)
    rates = fit.history.rates
    d_rates = np.zeros(rates.shape)

    # Reverse step 4, the terms of the objective.
    d_predicted = fits.score_adjoint(design, fit.predicted, fit.indices)
    fits.predictions_adjoint(design, numbers, fit.seen, d_predicted, d_numbers, d_views)
    fits.size_samples_adjoint(
        design, curves.sexes, numbers, fit.seen, fit.samples, d_numbers, d_views
    )
    discard_fits.discards_adjoint(
        design, numbers, rates, fit.seen, fit.discards, d_numbers, d_rates, d_views
    )
    recruitment_term_adjoint(data, theta, gradient)

    stock_adjoint(data, curves, design, theta, fit, d_numbers, d_views, gradient, d_rates)


@kernel
def stock_adjoint(
    data: Data,
    curves: Curves,
    design: Design,
    theta: Array,
    fit: Fit,
    d_numbers: Matrix,
    d_views: Matrix,
    gradient: Array,
    d_rates: Matrix,
) -> None:
    """Reverse steps 3 to 1 of `evaluate`: add to `gradient`, with the catch penalty's derivative.

    `d_numbers`, `d_views` and `d_rates` are for the stock, each view and the harvest rates.
    """
    d_selectivity = np.zeros(fit.selectivity.shape)
    d_log_recruits = np.zeros(data.catch.size)

    # Reverse step 3, the views.
    fits.views_adjoint(design, d_views, d_selectivity, fit.selectivity)

    # Reverse step 2, the stock.
    d_landed = np.zeros(data.retention.shape)
    d_dead = np.zeros(data.retention.shape)
    d_log_mean = run_adjoint(
        data, fit.shares, fit.history, d_numbers, d_rates, d_landed, d_dead, d_log_recruits
    )
    fates_adjoint(_periods(data), fit.selectivity, d_landed, d_dead, d_selectivity)

    # Reverse step 1, from the parameters.
    gradient[LOG_RECRUITS] += d_log_mean
    yearly_recruits_adjoint(data, theta, d_log_recruits, gradient)
    select_adjoint(curves, theta, d_selectivity, gradient)


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    """The negative log likelihood, plus the catch penalty.

    It takes the address of packed `Addresses`, then the parameter vector and the gradient to fill,
    each with its length. A gradient of length zero is skipped.
    """
    where = unpack(address, Addresses)
    data = unpack(where.data, Data)
    curves = unpack(where.curves, Curves)
    design = unpack(where.design, Design)
    theta = carray(values, n)
    fit = evaluate(data, curves, design, theta)
    if n_slopes > 0:
        gradient = carray(slopes, n_slopes)
        gradient[:] = 0.0
        evaluate_adjoint(data, curves, design, theta, fit, gradient)
    total = fit.indices.objective + fit.samples.objective + fit.recruitment + fit.history.penalty
    return total + fit.discards.objective
