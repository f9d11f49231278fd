"""The objective (Equation 13), without priors."""

import math
from typing import NamedTuple

import numpy as np
from numba import carray

from analysis.arrays import Array, Matrix
from analysis.compiled import Pointer, kernel, objective_function, unpack
from analysis.models.moult.dynamics import Data, History, run, run_adjoint
from analysis.models.moult.parameters import LOG_RECRUITS
from analysis.models.moult.recruitment import (
    recruitment_term,
    recruitment_term_adjoint,
    yearly_recruits,
    yearly_recruits_adjoint,
)
from analysis.models.sized import fits
from analysis.models.sized.curves import Curves, select, select_adjoint
from analysis.models.sized.design import Design


class Addresses(NamedTuple):
    data: int
    curves: int
    design: int


class Fit(NamedTuple):
    selectivity: Matrix
    history: History
    seen: Matrix
    predicted: Array
    indices: fits.Scores
    samples: fits.Samples
    recruitment: float


@kernel
def evaluate(data: Data, curves: Curves, design: Design, theta: Array) -> Fit:
    selectivity = select(curves, theta)
    history = run(data, math.exp(theta[LOG_RECRUITS]), yearly_recruits(data, theta), selectivity[0])
    seen = fits.views(design, selectivity)
    predicted = fits.predictions(design, history.numbers, seen)
    samples = fits.size_samples(design, curves.sexes, history.numbers, seen)
    recruitment = recruitment_term(data, theta)
    return Fit(
        selectivity, history, seen, predicted, fits.score(design, predicted), samples, recruitment
    )


@objective_function
def objective(address: int, values: Pointer, n: int, slopes: Pointer, n_slopes: int) -> float:
    where, theta, gradient = unpack(address, Addresses), carray(values, n), carray(slopes, n_slopes)
    data, curves, design = (
        unpack(where.data, Data),
        unpack(where.curves, Curves),
        unpack(where.design, Design),
    )
    selectivity, history, seen, predicted, indices, samples, recruitment = evaluate(
        data, curves, design, theta
    )
    if n_slopes:
        gradient[:] = 0.0
        numbers, d_selectivity = history.numbers, np.zeros(selectivity.shape)
        d_numbers, d_views = np.zeros(numbers.shape), np.zeros(seen.shape)
        d_predicted = fits.score_adjoint(design, predicted, indices)
        fits.predictions_adjoint(design, numbers, seen, d_predicted, d_numbers, d_views)
        fits.size_samples_adjoint(design, curves.sexes, numbers, seen, samples, d_numbers, d_views)
        fits.views_adjoint(design, d_views, d_selectivity)
        d_log_recruits = np.zeros(data.catch.size)
        gradient[LOG_RECRUITS] += run_adjoint(
            data, selectivity[0], history, d_numbers, d_selectivity[0], d_log_recruits
        )
        yearly_recruits_adjoint(data, theta, d_log_recruits, gradient)
        select_adjoint(curves, theta, d_selectivity, gradient)
        recruitment_term_adjoint(data, theta, gradient)
    return indices.objective + samples.objective + recruitment + history.penalty
