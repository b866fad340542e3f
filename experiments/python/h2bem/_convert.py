"""Checks Python's values, and carries them to Java and back in bulk."""

import cmath
import numbers
import operator
import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import jpype
import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from ._jvm import Java, internal, java

Array: TypeAlias = NDArray[Any]
Params: TypeAlias = Mapping[str, complex] | None
File: TypeAlias = str | os.PathLike[str]


def finite(values: ArrayLike, name: str, *, real: bool = False) -> Array:
    """The values as float64 or complex128."""
    sparse: Any = values
    array = np.asarray(sparse.toarray() if scipy.sparse.issparse(values) else values)
    if array.dtype.kind not in ("biuf" if real else "biufc"):
        raise ValueError(f"{name} must hold {'real ' * real}numbers; got {array.dtype}")
    if np.ma.is_masked(values):
        raise ValueError(f"{name} must have no masked entry")
    with np.errstate(over="ignore"):
        array = array.astype(complex if array.dtype.kind == "c" else float, copy=False)
    if not np.isfinite(array).all():
        place = [int(i) for i in np.argwhere(~np.isfinite(np.atleast_1d(array)))[0]]
        raise ValueError(f"{name} must be finite; got {array[~np.isfinite(array)][0]} at {place}")
    return array


def triples(values: ArrayLike, name: str) -> Array:
    """Rows of three real numbers."""
    array = finite(values, name, real=True)
    if array.ndim != 2 or array.shape[1] != 3:
        raise ValueError(f"{name} must have the shape (n, 3); got {array.shape}")
    return array


def number(value: object, name: str) -> complex:
    """One finite number."""
    if not isinstance(value, numbers.Complex) or not cmath.isfinite(value):
        raise ValueError(f"{name} must be a finite number; got {value!r}")
    return complex(value)


def real(value: object, name: str) -> float:
    """One finite real number."""
    if (z := number(value, name)).imag:
        raise ValueError(f"{name} must be real; got {value!r}")
    return z.real


def whole(value: Any, name: str) -> int:
    """One of Java's ints."""
    if not isinstance(value, numbers.Integral) or abs(operator.index(value)) >= 2**31:
        raise ValueError(f"{name} must be an integer below 2^31; got {value!r}")
    return operator.index(value)


def doubles(array: Array) -> Java:
    """Row after row, with real and imaginary parts in turn."""
    return jpype.JArray(jpype.JDouble)(np.ascontiguousarray(array).reshape(-1).view(float))


def ints(array: Array) -> Java:
    return jpype.JArray(jpype.JInt)(np.ascontiguousarray(array, np.int32).reshape(-1))


def rows(array: Array) -> Java:
    return flat().rows(doubles(array), len(array))


def complex_vector(array: Array) -> Java:
    return java("core.ComplexVector").ofInterleaved(doubles(array.astype(complex)))


def complex_vectors(columns: Array) -> Java:
    return jpype.JArray(java("core.ComplexVector"))([complex_vector(v) for v in columns.T])


def sparse(matrix: Any) -> Java:
    """One of SciPy's sparse matrices."""
    entries = scipy.sparse.coo_matrix(matrix)
    kept = entries.data != 0
    values = complex_vector(finite(entries.data[kept], "the sparse matrix"))
    return java("core.SparseMatrix")(
        *entries.shape, ints(entries.row[kept]), ints(entries.col[kept]), values
    )


def from_doubles(values: Java, is_complex: bool = False) -> Array:
    array = np.array(values, dtype=float) if len(values) else np.zeros(0)
    return array.view(complex) if is_complex else array


def from_complex_vector(vector: Java, is_complex: bool) -> Array:
    """Real, unless it is known to be complex or has an imaginary part."""
    array = from_doubles(vector.interleaved(), True)
    return array if is_complex or array.imag.any() else array.real.copy()


def frozen(values: Java, *shape: int) -> Array:
    array = np.array(values).reshape(*shape)
    array.flags.writeable = False
    return array


def flat() -> Java:
    return internal("python.Flat")


def path(file: File) -> Java:
    """Java's working folder does not follow Python's."""
    return java("java.nio.file.Path").of(os.path.abspath(file), jpype.JArray(jpype.JString)(0))


def tolerance(eps: float) -> Java:
    return java("core.Tolerance").of(real(eps, "a tolerance"))


def partitioning(leaf_size: int, eta: float) -> Java:
    return java("core.Partitioning").of(whole(leaf_size, "leaf_size"), real(eta, "eta"))


def java_map(values: Mapping[str, Java]) -> Java:
    result = java("java.util.TreeMap")()
    for name, value in values.items():
        result.put(str(name), value)
    return result
