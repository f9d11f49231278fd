"""How kernels are compiled, cached, and called from other compiled code.

An objective is a C function and the address of its data. The Hessian, the Laplace approximation
and the sampler call it through those two numbers, so they are compiled once for all models and
never return to Python between gradients.
"""

import ctypes
import platform
import typing
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from analysis.arrays import Array, Cube, Integers, Matrix
from analysis.cache import digest, entry
from analysis.resources import PACKAGE

Function = TypeVar("Function", bound=Callable[..., Any])
Pointer = Any
intrinsic: Callable[[Any], Any] = extending.intrinsic

DOUBLES = types.CPointer(types.float64)
_OBJECTIVE = types.float64(types.int64, DOUBLES, types.int64, DOUBLES, types.int64)
_FIELD_TYPES: dict[Any, Any] = {
    float: types.float64,
    int: types.int64,
    Array: types.float64[::1],
    Matrix: types.float64[:, ::1],
    Cube: types.float64[:, :, ::1],
    Integers: types.int64[::1],
}


def _keep_freed_memory() -> None:
    """glibc would hand a long run's arrays back to the system after every gradient, and faulting
    them in again takes as long as the arithmetic.
    """
    trim_threshold, mmap_threshold = -1, -3
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(mmap_threshold, 32 << 20)
        ctypes.CDLL(None).mallopt(trim_threshold, 128 << 20)


_keep_freed_memory()


@cache
def _cache_directory(folder: Path) -> str:
    """numba checks only the file that holds a function, so it would miss an edit to a callee.

    A kernel can call those in its own folder, and those that models share.
    """
    shared = {PACKAGE / name for name in ("biology", "models", "models/sized")}
    sources = (
        path.read_bytes()
        for each in sorted({folder, *shared})
        for path in sorted(each.glob("*.py"))
    )
    kernels = [source for source in sources if b"from analysis.compiled import" in source]
    directory = entry("kernels", digest([numba.__version__, Path(__file__).read_bytes(), *kernels]))
    _clear_if_damaged(directory)
    return str(directory)


def _clear_if_damaged(directory: Path) -> None:
    """numba would stop at a file that is cut short or overwritten. Each ends with a full stop."""
    files = list(directory.rglob("*.nb[ic]"))
    with suppress(OSError):
        if not all(raw[:1] + raw[-1:] == b"\x80." for raw in map(Path.read_bytes, files)):
            for file in files:
                file.unlink(missing_ok=True)


def _compile(decorator: Callable[..., Any], function: Any, *signature: Any, **options: Any) -> Any:
    directory = _cache_directory(Path(function.__code__.co_filename).resolve().parent)
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, directory  # type: ignore[attr-defined]
    try:
        return decorator(*signature, cache=True, error_model="numpy", **options)(function)
    finally:
        numba.config.CACHE_DIR = previous  # type: ignore[attr-defined]


def kernel(function: Function) -> Function:
    """Compile on first use. Division by zero gives inf or NaN and never raises."""
    return _compile(numba.njit, function, nogil=True)


def vector_kernel(function: Function) -> Function:
    """A `kernel` for inner loops. It cannot allocate, so it counts no references to its arrays,
    and its sums may be reordered to use vector instructions.
    """
    reordering = {"reassoc", "contract", "nsz"}
    return _compile(numba.njit, function, nogil=True, fastmath=reordering, _nrt=False)


@vector_kernel
def dot(x: Array, y: Array) -> float:
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i]
    return total


@vector_kernel
def add_scaled(total: Array, factor: float, x: Array) -> None:
    for i in range(x.size):
        total[i] += factor * x[i]


@vector_kernel
def triple_dot(x: Array, y: Array, z: Array) -> float:
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i] * z[i]
    return total


@vector_kernel
def add_product(total: Array, factor: float, x: Array, y: Array) -> None:
    for i in range(x.size):
        total[i] += factor * x[i] * y[i]


def c_function(signature: Any) -> Callable[[Any], Any]:
    """Compile now, to a function with a C address."""
    return lambda function: _compile(numba.cfunc, function, signature)


objective_function = c_function(_OBJECTIVE)
"""For `f(data, theta, n, gradient, n_gradient)`, which skips the gradient if `n_gradient` is 0."""


class Packed:
    """A NamedTuple of numbers and arrays, laid out for `unpack`. It keeps the arrays alive."""

    def __init__(self, data: tuple[Any, ...]) -> None:
        words: list[int] = []
        self._arrays = []
        for value, kind in zip(data, _field_types(type(data)), strict=True):
            if isinstance(kind, types.Array):
                array = np.ascontiguousarray(value, dtype=kind.dtype.name)
                if array.ndim != kind.ndim:
                    raise TypeError(f"{type(data).__name__} expected {kind}, not {array.shape}")
                self._arrays.append(array)
                words += [array.ctypes.data, *array.shape]
            else:
                words.append(int(np.array(value, dtype=kind.name).view(np.int64)))
        self._words = np.array(words, dtype=np.int64)
        self.address = self._words.ctypes.data


class Objective:
    """A compiled negative log density, bound to its data."""

    def __init__(self, function: Any, data: tuple[Any, ...], uses: object = None) -> None:
        self._packed, self._uses = Packed(data), uses
        self.addresses: tuple[int, int] = (function.address, self._packed.address)

    def __call__(self, theta: Array) -> tuple[float, Array]:
        """The value and its gradient."""
        gradient = np.empty(theta.size)
        return evaluate(self.addresses, np.ascontiguousarray(theta), gradient), gradient

    def value(self, theta: Array) -> float:
        return evaluate(self.addresses, np.ascontiguousarray(theta), np.empty(0))


def _field_types(named_tuple: type) -> list[Any]:
    hints = typing.get_type_hints(named_tuple, include_extras=True)
    return [_FIELD_TYPES[hint] for hint in hints.values()]


@intrinsic
def unpack(_: Any, address: Any, named_tuple: Any) -> Any:
    """In compiled code, rebuild the NamedTuple that a `Packed` holds, without copying arrays."""
    kinds = _field_types(named_tuple.instance_class)
    result = types.BaseTuple.from_types(kinds, named_tuple.instance_class)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start = builder.inttoptr(arguments[0], ir.IntType(64).as_pointer())
        count = sum(1 + getattr(kind, "ndim", 0) for kind in kinds)
        words = iter([builder.load(cgutils.gep(builder, start, i)) for i in range(count)])
        fields = []
        for kind in kinds:
            if not isinstance(kind, types.Array):
                fields.append(builder.bitcast(next(words), context.get_value_type(kind)))
                continue
            array = context.make_array(kind)(context, builder)
            data = builder.inttoptr(next(words), array.data.type)
            shape = [next(words) for _ in range(kind.ndim)]
            strides = [context.get_constant(types.intp, 8)]
            for size in shape[:0:-1]:
                strides.insert(0, builder.mul(strides[0], size))
            context.populate_array(
                array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None
            )
            fields.append(array._getvalue())
        return context.make_tuple(builder, result, fields)

    return result(types.int64, named_tuple), generate


@intrinsic
def _call(_: Any, function: Any, data: Any, theta: Any, gradient: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [arguments[1]]
        for kind, value in zip(signature.args[2:], arguments[2:], strict=True):
            array = context.make_array(kind)(context, builder, value)
            values += [array.data, array.nitems]
        shape = ir.FunctionType(ir.DoubleType(), [value.type for value in values])
        return builder.call(builder.inttoptr(arguments[0], shape.as_pointer()), values)

    vector = _FIELD_TYPES[Array]
    return types.float64(types.int64, types.int64, vector, vector), generate


@kernel
def evaluate(addresses: tuple[int, int], theta: Array, gradient: Array) -> float:
    """Call an `Objective` by its addresses, filling `gradient` unless that is empty."""
    return _call(addresses[0], addresses[1], theta, gradient)
