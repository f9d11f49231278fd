"""One step of growth and survival, in either order (Equation 8), and its adjoint.

`scratch` has room for the cells and the depth of the bands, and arrives as zeros. The loops take
four bands at a time, which keeps the running sums in registers.
"""

from analysis.arrays import Array, Matrix
from analysis.compiled import vector_kernel


@vector_kernel
def move(
    bands: Matrix, grows_first: int, survival: Array, numbers: Array, scratch: Array, result: Array
) -> None:
    """`result` may be `numbers` itself."""
    depth, cells = bands.shape[0], numbers.size
    moving = scratch[depth:]
    for j in range(cells):
        moving[j] = numbers[j] * (1.0 if grows_first else survival[j])
    result.fill(0.0)
    for d in range(0, depth, 4):
        b0, b1, b2, b3, x = (
            bands[d],
            bands[d + 1],
            bands[d + 2],
            bands[d + 3],
            scratch[depth - d - 3 :],
        )
        for j in range(cells):
            result[j] += b0[j] * x[j + 3] + b1[j] * x[j + 2] + b2[j] * x[j + 1] + b3[j] * x[j]
    if grows_first:
        for j in range(cells):
            result[j] *= survival[j]


@vector_kernel
def move_adjoint(
    bands: Matrix, grows_first: int, survival: Array, scratch: Array, d_cells: Array
) -> None:
    """Turn the derivatives for `result` into those for `numbers`, in place."""
    cells = d_cells.size
    for j in range(cells):
        scratch[j] = d_cells[j] * (survival[j] if grows_first else 1.0)
    d_cells.fill(0.0)
    for d in range(0, bands.shape[0], 4):
        b0, b1, x = bands[d, d:], bands[d + 1, d + 1 :], scratch[d:]
        b2, b3 = bands[d + 2, d + 2 :], bands[d + 3, d + 3 :]
        for j in range(cells):
            d_cells[j] += b0[j] * x[j] + b1[j] * x[j + 1] + b2[j] * x[j + 2] + b3[j] * x[j + 3]
    if not grows_first:
        for j in range(cells):
            d_cells[j] *= survival[j]
