"""Polynomials on the triangles of a mesh."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from . import _convert as convert
from ._calls import run, translated
from ._convert import Array, Params
from ._functions import Data, Parameters
from ._jvm import Java, java
from ._mesh import Mesh, as_mesh, names


class Space:
    """The functions that the rows or the columns of a matrix belong to.

    `constant`, `linear`, `discontinuous`, `continuous`, `edges` and `raviart_thomas` make one.
    Its length is the number of its functions.
    """

    def __init__(self, mesh: Mesh, space: Java, recipe: tuple[Any, ...] = ()) -> None:
        self._recipe = recipe
        self.mesh = mesh
        self.degree = int(space.degree())
        self._java = space

    def __reduce__(self) -> tuple[Any, ...]:
        return _space, (self.mesh, *self._recipe)

    @cached_property
    def items(self) -> Array:
        """The triangle, or the vertex, of each function; −1 if its node is no vertex."""
        return convert.frozen(convert.flat().items(self._java), -1)

    def values(self, formula: Data, *, params: Params = None) -> Array:
        """The coefficients of a formula in x1, …, n3: its projection, or its values at nodes."""
        return self._of_field("values", formula, params)

    def integrals(self, formula: Data, *, params: Params = None) -> Array:
        """A formula's integral with each function, which is a Galerkin right-hand side."""
        return self._of_field("integrals", formula, params)

    def normal_integrals(self, formula: Data, *, params: Params = None) -> Array:
        """The same for its derivative along the normals."""
        return self._of_field("normalIntegrals", formula, params)

    def _of_field(self, method: str, formula: Data, params: Params) -> Array:
        def work(_: Java) -> Array:
            parameters = Parameters(params, lambda: self.mesh.vertices)
            field = parameters.field(formula)
            parameters.require_used()
            return convert.from_complex_vector(getattr(field, method)(self._java), False)

        return run(work)

    def __len__(self) -> int:
        return int(self._java.size())

    def __repr__(self) -> str:
        return f"<Space of {self._java}>"


def common(first: Space | None, second: Space | None, sides: str) -> Space | None:
    """The space that two sides share. One that is not known fits any other."""
    if first is not None and second is not None and first is not second:
        with translated():
            java("bem.BoundaryOperator").common(first._java, second._java, sides)
    return second if first is None else first


def constant(mesh: Mesh, parts: str | Iterable[str] | None = None) -> Space:
    """One function for each triangle, of the whole mesh or of some parts."""
    return _space(mesh, "constant", None, parts, True)


def linear(mesh: Mesh, parts: str | Iterable[str] | None = None, *, boundary: bool = True) -> Space:
    """One hat for each vertex. Without `boundary`, those on the rim are left out."""
    return _space(mesh, "linear", None, parts, boundary)


def discontinuous(mesh: Mesh, degree: int, parts: str | Iterable[str] | None = None) -> Space:
    """Polynomials of a degree from 0 to 8 on each curved triangle. Its first is the constant 1."""
    return _space(mesh, "discontinuous", convert.whole(degree, "the degree"), parts, True)


def continuous(
    mesh: Mesh, degree: int, parts: str | Iterable[str] | None = None, *, boundary: bool = True
) -> Space:
    """Continuous polynomials of a degree from 1 to 9 on the curved surface, by nodal values."""
    return _space(mesh, "continuous", convert.whole(degree, "the degree"), parts, boundary)


def edges(mesh: Mesh, parts: str | Iterable[str] | None = None) -> Space:
    """One tangential field for each inner edge of the flat triangles, with the flux 1 there."""
    return _space(mesh, "edges", None, parts, True)


def raviart_thomas(mesh: Mesh, degree: int, parts: str | Iterable[str] | None = None) -> Space:
    """Tangential fields on the curved surface, whose divergence has a degree from 0 to 6."""
    return _space(mesh, "raviartThomas", convert.whole(degree, "the degree"), parts, True)


def _space(
    given: Mesh, kind: str, degree: int | None, parts: str | Iterable[str] | None, boundary: bool
) -> Space:
    mesh = as_mesh(given)
    chosen = parts if parts is None or isinstance(parts, str) else tuple(parts)

    def work(_: Java) -> Space:
        make = getattr(java("bem.Space"), kind)
        space = make(mesh._java) if degree is None else make(mesh._java, degree)
        space = space if chosen is None else space.on(names(chosen))
        space = space if boundary else space.withoutBoundary()
        return Space(mesh, space, (kind, degree, chosen, boundary))

    return run(work)
