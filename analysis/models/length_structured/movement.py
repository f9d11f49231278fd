"""One step of growth and survival, in either order (Equation 8), and its adjoint.

`step_on` and its adjoint use an assessment's own growth, and are the quick ones. `move` and its
adjoint do the same for any `bands`, where `bands[d, j]` is the share of cell j - d that grows into
cell j.
"""

from analysis.core.arrays import Array, Matrix
from analysis.core.compiled import vector_kernel
from analysis.core.tiles import multiply
from analysis.models.length_structured.layout import Data


@vector_kernel
def step_on(data: Data, k: int, survival: Array, numbers: Array, result: Array) -> None:
    """Fill `result` with the animals in each cell at the end of step k of the year.

    `survival` is each cell's, from fishing and natural death together, and is used up. `result`
    must be another array than `numbers`.
    """
    if data.grows_first:
        multiply(data.growth_weights, data.growth_spans, 2 * k, numbers, result)
        for j in range(result.size):
            result[j] *= survival[j]
    else:
        for j in range(result.size):
            survival[j] *= numbers[j]
        multiply(data.growth_weights, data.growth_spans, 2 * k, survival, result)


@vector_kernel
def step_on_adjoint(data: Data, k: int, survival: Array, scratch: Array, d_cells: Array) -> None:
    """Reverse `step_on`: turn `d_cells` from derivatives for `result` into those for `numbers`."""
    if data.grows_first:
        for j in range(d_cells.size):
            scratch[j] = d_cells[j] * survival[j]
        multiply(data.growth_weights, data.growth_spans, 2 * k + 1, scratch, d_cells)
    else:
        multiply(data.growth_weights, data.growth_spans, 2 * k + 1, d_cells, scratch)
        for j in range(d_cells.size):
            d_cells[j] = scratch[j] * survival[j]


@vector_kernel
def move(
    bands: Matrix, grows_first: int, survival: Array, numbers: Array, scratch: Array, result: Array
) -> None:
    """Fill `result` with the animals in each cell at the end of a step. It may be `numbers` itself.

    `survival` is each cell's, from fishing and natural death together. `scratch` has room for the
    depth of the bands and then the cells; that first part is zeros, and stands for smaller cells
    than there are.
    """
    depth = bands.shape[0]
    cells = numbers.size

    # Step 1: survival, if that comes first.
    moving = scratch[depth:]
    for j in range(cells):
        moving[j] = numbers[j] if grows_first else numbers[j] * survival[j]

    # Step 2: growth.
    result.fill(0.0)
    for d in range(0, depth, 4):
        b0, b1, b2, b3 = bands[d], bands[d + 1], bands[d + 2], bands[d + 3]
        x = scratch[depth - d - 3 :]  # x[j + 3] is cell j - d
        for j in range(cells):
            result[j] += b0[j] * x[j + 3] + b1[j] * x[j + 2] + b2[j] * x[j + 1] + b3[j] * x[j]

    # Step 3: survival, if growth came first.
    if grows_first:
        for j in range(cells):
            result[j] *= survival[j]


@vector_kernel
def move_adjoint(
    bands: Matrix, grows_first: int, survival: Array, scratch: Array, d_cells: Array
) -> None:
    """Reverse `move`: turn `d_cells` from the derivatives for `result` into those for `numbers`.

    `scratch` has room for the cells and then the depth of the bands; that last part is zeros.
    """
    cells = d_cells.size

    # Reverse step 3, survival after growth.
    for j in range(cells):
        scratch[j] = d_cells[j] * survival[j] if grows_first else d_cells[j]

    # Reverse step 2, growth: each cell gathers from those that it grows into.
    d_cells.fill(0.0)
    for d in range(0, bands.shape[0], 4):
        b0, b1 = bands[d, d:], bands[d + 1, d + 1 :]
        b2, b3 = bands[d + 2, d + 2 :], bands[d + 3, d + 3 :]
        x = scratch[d:]  # x[j] is cell j + d
        for j in range(cells):
            d_cells[j] += b0[j] * x[j] + b1[j] * x[j + 1] + b2[j] * x[j + 2] + b3[j] * x[j + 3]

    # Reverse step 1, survival before growth.
    if not grows_first:
        for j in range(cells):
            d_cells[j] *= survival[j]
