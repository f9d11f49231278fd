"""Names for array types. Compiled code reads the number of dimensions from them."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Matrix = Annotated[Array, 2]
Cube = Annotated[Array, 3]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
