"""How kernels are compiled, cached, and called from other compiled code.

An objective is a C function and the address of its data. The Hessian, the Laplace approximation
and the sampler call it through those two numbers, so they are compiled once for all models and
never return to Python between gradients.
"""

import ctypes
import platform
import typing
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

import llvmlite
import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils, event
from numba.core.compiler_lock import global_compiler_lock

from analysis.core import sources
from analysis.core.arrays import Array, Cube, Integers, Matrix
from analysis.core.cache import digest, entry, file_hash
from analysis.core.progress import say

Function = TypeVar("Function", bound=Callable[..., Any])
Pointer = Any
intrinsic: Callable[[Any], Any] = extending.intrinsic

VERSIONS_KEPT = 20
"""How many versions of each module's machine code the cache holds."""
COMPILING = (
    "Compiling the model for this machine. That takes up to a minute, and is done only once."
)
_OWN_HASH = file_hash(Path(__file__))

_M_TRIM_THRESHOLD = -1  # the names and numbers of glibc's malloc.h
_M_MMAP_THRESHOLD = -3
_MEBIBYTE = 2**20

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
    """Stop glibc from handing a gradient's arrays back to the system as soon as they are freed.

    Faulting them in again for the next gradient takes as long as the arithmetic.
    """
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_THRESHOLD, 32 * _MEBIBYTE)
        libc.mallopt(_M_TRIM_THRESHOLD, 128 * _MEBIBYTE)


_keep_freed_memory()


class _Notice(event.Listener):
    """Explains the wait, the first time that one of our kernels is not in the cache."""

    is_given = False

    def on_start(self, compiling: Any) -> None:
        module = compiling.data["dispatcher"].py_func.__module__ or ""
        if module.startswith("analysis.") and not self.is_given:
            self.is_given = True
            say(COMPILING)

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _Notice())


def _cache_directory(function: Any) -> Path | None:
    """Where a function's machine code is kept, or None if it cannot safely be kept.

    Machine code freezes the functions that it calls, the constants that it reads and the order of
    a NamedTuple's fields, but numba checks only the file that holds the function. So the directory
    is named after every file and library that the function's module imports, directly or not.
    """
    file = Path(function.__code__.co_filename)
    if not file.is_file():  # typed at a prompt, or in a notebook
        return None
    found = sources.dependencies(file)
    if found.edited:
        return None
    compiler = [numba.__version__, llvmlite.__version__, np.__version__, _OWN_HASH]
    key = digest([*compiler, str(found.versions), *found.files.values()])
    # Each module is a kind of its own, so that work on one model cannot push out another's code.
    directory = entry(f"kernels/{function.__module__}", key, kept=VERSIONS_KEPT)
    _clear_if_damaged(directory)
    return directory


@cache
def _clear_if_damaged(directory: Path) -> None:
    """Empty a directory of machine code if a file is cut short or overwritten.

    numba would stop at such a file. A whole one is a pickle, with a pickle's first and last bytes.
    """
    files = list(directory.rglob("*.nb[ic]"))
    with suppress(OSError):
        contents = (file.read_bytes() for file in files)
        if not all(raw.startswith(b"\x80") and raw.endswith(b".") for raw in contents):
            for file in files:
                file.unlink(missing_ok=True)


def _compile(decorator: Callable[..., Any], function: Any, **options: Any) -> Any:
    """Apply one of numba's decorators, with the function's own directory as numba's cache."""
    directory = _cache_directory(function)
    if directory is None:
        return decorator(cache=False, error_model="numpy", **options)(function)
    settings: Any = numba.config
    with global_compiler_lock:  # the setting is shared by every thread
        previous = settings.CACHE_DIR
        settings.CACHE_DIR = str(directory)
        try:
            return decorator(cache=True, error_model="numpy", **options)(function)
        finally:
            settings.CACHE_DIR = previous


def kernel(function: Function) -> Function:
    """Compile on first use. Division by zero gives inf or NaN and never raises."""
    return _compile(numba.njit, function, nogil=True)


def vector_kernel(function: Function) -> Function:
    """A `kernel` for inner loops, whose sums may be reordered to use vector instructions.

    It counts no references to its arrays, so it cannot allocate one and must not return one.
    """
    reordering = {"reassoc", "contract", "nsz"}
    return _compile(numba.njit, function, nogil=True, fastmath=reordering, _nrt=False)


@vector_kernel
def dot(x: Array, y: Array) -> float:
    """The sum of `x * y`, for vectors of one length."""
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i]
    return total


@vector_kernel
def add_scaled(total: Array, factor: float, x: Array) -> None:
    """Add `factor * x` to `total`, in place."""
    for i in range(x.size):
        total[i] += factor * x[i]


@vector_kernel
def triple_dot(x: Array, y: Array, z: Array) -> float:
    """The sum of `x * y * z`, for vectors of one length."""
    total = 0.0
    for i in range(x.size):
        total += x[i] * y[i] * z[i]
    return total


@vector_kernel
def add_product(total: Array, factor: float, x: Array, y: Array) -> None:
    """Add `factor * x * y` to `total`, in place."""
    for i in range(x.size):
        total[i] += factor * x[i] * y[i]


class _CFunction:
    """Stands for numba's C function, which is compiled or loaded when it is first needed."""

    def __init__(self, signature: Any, function: Any) -> None:
        self._signature = signature
        self._function = function
        self.__doc__ = function.__doc__

    @cached_property
    def _compiled(self) -> Any:
        return _compile(partial(numba.cfunc, self._signature), self._function)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._compiled, name)

    def __call__(self, *arguments: Any) -> Any:
        return self._compiled(*arguments)


def c_function(signature: Any) -> Callable[[Any], Any]:
    """A decorator that gives a function this signature and a C `address`."""
    return partial(_CFunction, signature)


objective_function = c_function(_OBJECTIVE)
"""For `f(data, theta, n, gradient, n_gradient)`, which skips the gradient if `n_gradient` is 0."""


class Packed:
    """A NamedTuple of numbers and arrays, laid out for `unpack`. It keeps the arrays alive.

    At `address` is a run of 64-bit words, field by field. A number is one word. An array is the
    address of its data, then its length in each dimension.
    """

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
    """A compiled negative log density, bound to its data.

    `uses` is anything else that the function reaches by address, and that must outlive it.

    `effect_hessian`, if there is one, takes the parameters and gives the exact Hessian among the
    random effects. Without it, the Laplace approximation takes differences of the gradient.
    """

    effect_hessian: "Hessian | None" = None

    def __init__(self, function: Any, data: tuple[Any, ...], uses: object = None) -> None:
        self._function = function
        self._packed = Packed(data)
        self._uses = uses

    @cached_property
    def addresses(self) -> tuple[int, int]:
        """Those of the function and of its data. A function that is never used is not compiled."""
        return self._function.address, self._packed.address

    def __call__(self, theta: Array) -> tuple[float, Array]:
        """The value at the parameters `theta`, and its gradient."""
        gradient = np.empty(theta.size)
        value = evaluate(self.addresses, np.ascontiguousarray(theta), gradient)
        return value, gradient

    def value(self, theta: Array) -> float:
        """The value at the parameters `theta`, without the work of a gradient."""
        return evaluate(self.addresses, np.ascontiguousarray(theta), np.empty(0))


class Hessian:
    """A compiled Hessian of `size` rows, which reads the data of its `objective`.

    `function` is an `objective_function` that fills in the matrix where it would fill a gradient.
    """

    def __init__(self, function: Any, objective: Objective, size: int) -> None:
        self._function = function
        self._packed = objective._packed
        self._uses = objective._uses
        self.size = size

    @cached_property
    def addresses(self) -> tuple[int, int]:
        """Those of the function and of its data."""
        return self._function.address, self._packed.address

    def __call__(self, theta: Array) -> Matrix:
        """The matrix at the parameters `theta`."""
        cells = np.empty(self.size**2)
        evaluate(self.addresses, np.ascontiguousarray(theta), cells)
        return cells.reshape(self.size, self.size)


def _field_types(named_tuple: type) -> list[Any]:
    """The numba type of each field of a NamedTuple, from its annotations."""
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
            if isinstance(kind, types.Array):
                fields.append(_array_from_words(context, builder, kind, words))
            else:
                fields.append(builder.bitcast(next(words), context.get_value_type(kind)))
        return context.make_tuple(builder, result, fields)

    return result(types.int64, named_tuple), generate


def _array_from_words(context: Any, builder: Any, kind: Any, words: Iterator[Any]) -> Any:
    """Generate the code that views a packed array, taking its address and shape from `words`."""
    array = context.make_array(kind)(context, builder)
    data = builder.inttoptr(next(words), array.data.type)
    shape = [next(words) for _ in range(kind.ndim)]
    item_bytes = context.get_constant(types.intp, 8)
    strides = [item_bytes]
    for size in reversed(shape[1:]):
        strides.insert(0, builder.mul(strides[0], size))
    context.populate_array(
        array, data=data, shape=shape, strides=strides, itemsize=item_bytes, meminfo=None
    )
    return array._getvalue()


@intrinsic
def _call(_: Any, function: Any, data: Any, theta: Any, gradient: Any) -> Any:
    """In compiled code, call the `objective_function` at the address `function`."""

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
