"""Kernels and data: as names, as formulas, or as Python functions of NumPy arrays."""

import inspect
import os
from collections.abc import Callable
from typing import TypeAlias

import jpype
import jpype.nio
import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._convert import Array, Params
from ._jvm import Java, internal, java

Function: TypeAlias = Callable[..., ArrayLike]
Kernel: TypeAlias = str | Function
Data: TypeAlias = str | complex | Function

_PROBES = 200
_INPUTS = ("x", "y", "r", "nx", "ny")


class Parameters:
    """The parameters of one call. One that no formula uses is most likely a typing error."""

    def __init__(self, given: Params, points: Callable[[], Array]) -> None:
        """A Python function is first tried on some of the points."""
        self._raw = dict(given or {})
        self._given = {n: convert.number(v, f"the parameter {n}") for n, v in self._raw.items()}
        self._values = convert.java_map(
            {name: z.real for name, z in self._given.items()}
            | {name + ".imag": z.imag for name, z in self._given.items() if z.imag}
        )
        self._used = java("java.util.HashSet")()
        self._points = points

    def kernel(self, kernel: Kernel) -> Java:
        """A built-in kernel, a formula, a Java file, or a function of r, or of x, y, nx and ny."""
        if callable(kernel):
            return self._function_kernel(kernel)
        if not isinstance(kernel, str | os.PathLike):
            raise ValueError(f"a kernel is a name, a formula or a function; got {kernel!r}")
        source = internal("input.KernelSource").of(
            os.fspath(kernel), self._values, convert.path(".")
        )
        self._used.addAll(source.parameters().keySet())
        return source.kernel()

    def field(self, formula: Data) -> Java:
        """A formula, a number, or a function f(x) or f(x, n) of points and their normals."""
        if callable(formula):
            return self._function_field(formula)
        if not isinstance(formula, str):
            z = convert.number(formula, "data that is no formula")
            formula = f"({z.real!r})" + (f"+({z.imag!r})*i" if z.imag else "")
        field = java("bem.Field").of(formula, self._values)
        self._used.addAll(field.parameters())
        return field

    def require_used(self) -> None:
        for name in self._given:
            internal("input.ParameterValues").requireUsed(name, self._used)

    def _bound(self, function: Function) -> tuple[list[str], Function]:
        """The arguments that are left, and the function with the parameters that it names."""
        if isinstance(function, np.ufunc):
            return [""] * function.nin, function
        declared = inspect.signature(function).parameters
        named = {name: value for name, value in self._raw.items() if name in declared}
        self._used.addAll(list(named))
        left = [
            name
            for name, p in declared.items()
            if name not in named and p.default is p.empty and p.kind < p.VAR_POSITIONAL
        ]
        return left, lambda *arrays: function(*arrays, **named)

    def _samples(self, seed: int) -> Array:
        """Points between the given ones, so that no two are the same."""
        points, random = self._points(), np.random.default_rng(seed)
        a, b = (points[random.integers(len(points), size=_PROBES)] for _ in range(2))
        return np.asarray(a + (b - a) * random.random((_PROBES, 1)) ** 4)

    def _function_kernel(self, function: Function) -> Java:
        names, bound = self._bound(function)
        if not set(names) <= set(_INPUTS) or names in (["x"], ["y"]):
            names = {1: ["r"], 2: ["x", "y"], 4: ["x", "y", "nx", "ny"]}.get(len(names), [])
        if not names:
            raise ValueError(
                "a kernel function takes (r), (x, y) or some of x, y, r, nx, ny, and its params"
            )

        def values(*inputs: Array) -> Array:
            given = dict(zip(_INPUTS, inputs, strict=False))
            with np.errstate(all="ignore"):
                return np.asarray(bound(*[given[name] for name in names]))

        x, y = self._samples(1), self._samples(2)
        r = np.linalg.norm(x - y, axis=1)
        nx, ny = np.random.default_rng(3).normal(size=(2, _PROBES, 3))
        first, back = values(x, y, r, nx, ny), values(y, x, r, ny, nx)
        d = first.shape[-1] if first.ndim == 3 else 1
        shape = (d, d) if first.ndim == 3 else ()
        _require_shape(first, shape, _PROBES, "a kernel function")
        is_complex = first.dtype.kind == "c"
        symmetric = np.allclose(first, back.swapaxes(1, 2) if shape else back, 1e-13, 0, True)
        callback = _callback(
            values,
            x.shape[1],
            "nx" in names or "ny" in names,
            shape,
            is_complex,
            "a kernel function",
        )
        return callback.kernel(d, is_complex, bool(symmetric), names == ["r"])

    def _function_field(self, function: Function) -> Java:
        names, bound = self._bound(function)
        if len(names) not in (1, 2):
            raise ValueError("a function for data takes points (x), or also their normals (x, n)")

        def values(x: Array, n: Array, _: object) -> Array:
            with np.errstate(all="ignore"):
                return np.asarray(bound(*(x, n)[: len(names)]))

        x = self._samples(1)
        first = values(x, np.ones_like(x) / np.sqrt(3), None)
        _require_shape(first, first.shape[1:2], _PROBES, "a function for data")
        callback = _callback(values, 3, False, first.shape[1:2], True, "a function for data")
        return callback.field(len(names) == 2, 1e-4 * float(np.ptp(x, axis=0).max()))


def wave(k: complex) -> Java:
    """The kernel exp(ikr)/(4πr)."""
    number = convert.number(k, "k")
    return java("bem.Kernels").acoustic(number.real, number.imag)


def kernel_of(kernel: Kernel, params: Params, points: Callable[[], Array]) -> Java:
    """A kernel that uses all of the parameters."""
    parameters = Parameters(params, points)
    made = parameters.kernel(kernel)
    parameters.require_used()
    return made


def _require_shape(values: Array, shape: tuple[int, ...], count: int, name: str) -> None:
    if values.shape != (count, *shape) or values.dtype.kind not in "biufc":
        raise ValueError(
            f"{name} must return numbers with a row for each of the {count} points that it gets;"
            f" got {values.dtype} of the shape {values.shape}"
        )


def _callback(
    values: Callable[..., Array],
    axes: int,
    normals: bool,
    shape: tuple[int, ...],
    is_complex: bool,
    name: str,
) -> Java:
    kind = internal("python.Callback")
    inputs, capacity = 2 * axes + (7 if normals else 1), int(kind.CAPACITY)
    numbers = int(np.prod(shape))
    results = numbers * (2 if is_complex else 1)
    views: dict[int, Array] = {}

    def allocate(number: int) -> Java:
        memory = bytearray(8 * capacity * (inputs + results))
        views[number] = np.frombuffer(memory, float).reshape(-1, capacity)
        return jpype.nio.convertToDirectBuffer(memory)

    def run(number: int, count: int) -> None:
        rows = views[number]
        x, y, r, more = np.split(rows[:inputs, :count], [axes, 2 * axes, 2 * axes + 1])
        found = values(x.T, y.T, r[0], *((more[:3].T, more[3:].T) if normals else ()))
        _require_shape(found, shape, count, name)
        found = found.reshape(count, numbers).T
        if is_complex:
            rows[inputs::2, :count], rows[inputs + 1 :: 2, :count] = found.real, found.imag
        elif found.dtype.kind == "c":
            raise ValueError(f"{name} must be complex everywhere or nowhere")
        else:
            rows[inputs:, :count] = found

    proxy = jpype.JProxy(
        internal("python.Callback$Function"), dict={"run": run, "allocate": allocate}
    )
    return kind(proxy, axes, normals, results)
