"""Arrays that know their space: functions on a surface, and their integrals."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import run
from ._convert import Array, File, Params, tolerance
from ._functions import Data, wave
from ._jvm import Java, internal, java
from ._picture import Picture
from ._space import Space, common


class _OnSpace(np.ndarray[Any, Any]):
    """Sums and multiples keep the space; slices and other results are plain arrays."""

    space: Space

    def __new__(cls, space: Space, coefficients: ArrayLike) -> Any:
        array = convert.finite(coefficients, "the coefficients").reshape(-1)
        if not array.size or array.size % len(space):
            raise ValueError(f"{array.size} coefficients do not fit {space!r}")
        made = array.view(cls)
        made.space = space
        return made

    def __array_finalize__(self, source: Any) -> None:
        if isinstance(source, _OnSpace):
            self.space = source.space

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        own = [x for x in inputs if isinstance(x, _OnSpace)]
        linear = method == "__call__" and ufunc.__name__ in _LINEAR
        if linear and len(own) == 2:
            common(own[0].space, own[1].space, "the two operands")
        if "out" in options:
            options["out"] = tuple(np.asarray(x) for x in options["out"])
        result = getattr(ufunc, method)(
            *(np.asarray(x) if isinstance(x, _OnSpace) else x for x in inputs), **options
        )
        return type(self)(self.space, result) if linear and result.shape == self.shape else result

    def __getitem__(self, key: Any) -> Any:
        return np.asarray(self)[key]

    def __reduce__(self) -> Any:
        return type(self), (self.space, np.asarray(self))


_LINEAR = ("add", "subtract", "multiply", "divide", "true_divide", "negative", "conjugate")


class Load(_OnSpace):
    """The integrals with the functions of a `space`: a Galerkin right-hand side."""


class Function(_OnSpace):
    """A function of a `space`, as the array of its coefficients."""

    def _java(self) -> Java:
        return java("bem.SurfaceFunction").of(
            self.space._java, convert.complex_vector(np.asarray(self))
        )

    def _array(self, vector: Java) -> Array:
        values = convert.from_complex_vector(vector, self.dtype.kind == "c")
        components = 3 if self.space._java.isTangential() else self.size // len(self.space)
        return values.reshape(-1, components) if components > 1 else values

    def __call__(self, points: ArrayLike) -> Array:
        """The values at the nearest points of the surface."""
        rows = convert.rows(convert.triples(points, "points"))
        return self._array(run(lambda _: self._java().at(rows)))

    def integral(self) -> Any:
        """The integral over the surface."""
        return self._array(run(lambda _: self._java().integral()))[0]

    def electric_field(self, points: ArrayLike, k: complex, *, eps: float = 1e-4) -> Array:
        """Of a current in a Raviart–Thomas space, at points of the shape (n, 3)."""
        return self._radiated(lambda j, at: j.electricField(wave(k), at, tolerance(eps)), points)

    def magnetic_field(self, points: ArrayLike, k: complex, *, eps: float = 1e-4) -> Array:
        """The same for its magnetic field, times the impedance of space."""
        return self._radiated(lambda j, at: j.magneticField(wave(k), at, tolerance(eps)), points)

    def far_field(self, k: float, directions: ArrayLike) -> Array:
        """At the distance R in each direction, its electric field is exp(ikR)/R times this."""
        return self._radiated(lambda j, at: j.farField(convert.real(k, "k"), at), directions)

    def _radiated(self, field: Callable[[Java, Java], Java], points: ArrayLike) -> Array:
        rows = convert.rows(convert.triples(points, "points"))
        values = run(lambda _: field(self._java(), rows))
        return convert.from_complex_vector(values, True).reshape(-1, 3)

    def plot(self, file: File | None = None, title: str = "") -> Picture:
        """Its picture, which a notebook shows. A complex or vector function shows its size."""
        view, is_complex = internal("tasks.SurfaceView"), self.dtype.kind == "c"
        return Picture(run(lambda _: view.of(self._java(), is_complex, title, "value")), file)

    def save(self, file: File) -> None:
        """Writes a .vtk file, for ParaView."""
        if not str(file).lower().endswith(".vtk"):
            raise ValueError(f"{file}: a function is saved as a .vtk file")
        files, is_complex = internal("tasks.SolutionFiles"), self.dtype.kind == "c"
        run(lambda _: files.writeVtk(convert.path(file), self._java(), "value", is_complex))


def function(space: Space, formula: Data, *, params: Params = None) -> Function:
    """The function of a space that stands for a formula or a Python function."""
    return Function(space, space.values(formula, params=params))


def load_vector(
    space: Space, formula: Data, *, normal_derivative: bool = False, params: Params = None
) -> Load:
    """The integrals of a formula, or of its derivative along the normals, with each function."""
    integrals = space.normal_integrals if normal_derivative else space.integrals
    return Load(space, integrals(formula, params=params))
