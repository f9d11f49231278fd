"""A natural logarithm in plain arithmetic, for the inner loops of kernels.

`math.log` is a call to the system's library, which a compiler can neither interleave with the work
around it nor run on several numbers at once.
"""

import math
import sys

import numpy as np

from analysis.core.compiled import vector_kernel

_FRACTION_BITS = 52  # a float's exponent lies above these
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_SMALLEST = sys.float_info.min
_LOG_TWO = math.log(2)


@vector_kernel
def quick_log(x: float) -> float:
    """ln x, to within a few units in the last place. It is NaN unless x is finite and over 1e-307.

    With x = 2^n m and s = (m - 1) / (m + 1), it is n ln 2 + 2 (s + s^3 / 3 + s^5 / 5 + ...).
    """
    # 1. Take out the power of two that leaves m between the roots of a half and of two.
    bits = np.float64(x).view(np.int64)
    power = (bits - _ROOT_HALF_BITS) >> _FRACTION_BITS
    m = np.int64(bits - (power << _FRACTION_BITS)).view(np.float64)

    # 2. Sum the series. s is under 0.172, so ten terms reach the precision of a float.
    s = (m - 1) / (m + 1)
    z = s * s
    z2 = z * z
    high = (1 / 11 + z * (1 / 13)) + z2 * ((1 / 15 + z * (1 / 17)) + z2 * (1 / 19))
    tail = (1 / 3 + z * (1 / 5)) + z2 * ((1 / 7 + z * (1 / 9)) + z2 * high)
    result = power * _LOG_TWO + 2 * s * (1 + z * tail)
    return float(result) if _SMALLEST <= x < math.inf else math.nan
