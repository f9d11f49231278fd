"""Products of a vector and a banded matrix, eight results at a time.

A *tile* is eight neighbouring rows of the matrix, cut down to the columns in which any of them is
not zero. Its eight sums stay in a register, and the zeros outside it are never read.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from analysis.core.arrays import Array, Integers, Matrix
from analysis.core.compiled import intrinsic, vector_kernel

TILE = 8
_SPAN = 3  # the numbers that place a tile: its first weight, its first column, and its columns


def tiled(matrices: Sequence[Matrix]) -> tuple[Array, Integers]:
    """The weights and spans from which `multiply` works. Each matrix has a multiple of 8 rows."""
    weights = []
    spans = []
    start = 0
    for matrix in matrices:
        for rows in np.reshape(matrix, (-1, TILE, matrix.shape[1])):
            used = np.flatnonzero(rows.any(axis=0))
            first, end = (used[0], used[-1] + 1) if used.size else (0, 0)
            weights.append(rows[:, first:end].T.ravel())
            spans += [start, first, end - first]
            start += weights[-1].size
    return _aligned(np.concatenate(weights)), np.array(spans, dtype=np.int64)


def _aligned(values: Array) -> Array:
    """A copy in which each run of eight fills one line of the processor's cache."""
    room = np.empty(values.size + TILE)
    start = -room.ctypes.data // room.itemsize % TILE
    copy = room[start : start + values.size]
    copy[:] = values
    return copy


@vector_kernel
def multiply(weights: Array, spans: Integers, which: int, x: Array, result: Array) -> None:
    """Fill `result` with one of the `tiled` matrices times `x`, which must be another array."""
    tiles = result.size // TILE
    own = spans[which * tiles * _SPAN :]
    for tile in range(tiles):
        start = own[_SPAN * tile]
        first = own[_SPAN * tile + 1]
        columns = own[_SPAN * tile + 2]
        _sum_tile(weights, start, x, first, columns, result, TILE * tile)


@intrinsic
def _sum_tile(
    _: Any, weights: Any, start: Any, x: Any, first: Any, columns: Any, result: Any, row: Any
) -> Any:
    """In compiled code, do this with vector instructions, which numba would not use for it:

    result[row : row + 8] = sum(weights[start + 8 * i :][:8] * x[first + i] for i in range(columns))
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        eight = ir.VectorType(ir.DoubleType(), TILE)

        def address(place: int) -> Any:
            """That of an array among the arguments, at the position which follows it."""
            array = context.make_array(signature.args[place])(context, builder, arguments[place])
            return builder.gep(array.data, [arguments[place + 1]])

        columns_of_weights = builder.bitcast(address(0), eight.as_pointer())
        values = address(2)
        total = cgutils.alloca_once_value(builder, ir.Constant(eight, None))
        everywhere = ir.Constant(ir.VectorType(ir.IntType(32), TILE), None)
        with cgutils.for_range(builder, arguments[4]) as loop:
            column = builder.load(builder.gep(columns_of_weights, [loop.index]), align=8)
            value = builder.load(builder.gep(values, [loop.index]))
            alone = builder.insert_element(ir.Constant(eight, None), value, ir.IntType(32)(0))
            repeated = builder.shuffle_vector(alone, alone, everywhere)
            product = builder.fmul(column, repeated, flags=["contract"])
            builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
        builder.store(builder.load(total), builder.bitcast(address(5), eight.as_pointer()), align=8)
        return context.get_dummy_value()

    whole = types.int64
    return types.void(weights, whole, x, whole, whole, result, whole), generate
