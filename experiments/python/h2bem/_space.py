"""Piecewise constant and piecewise linear functions."""

from collections.abc import Iterable
from functools import cached_property

from . import _convert as convert
from ._calls import run
from ._convert import Array, Params
from ._jvm import Java, java
from ._mesh import Mesh, names, require_mesh


class Space:
    """The functions that the rows or the columns of a matrix belong to.

    `constant` and `linear` make one. Its length is the number of its functions.
    """

    def __init__(self, mesh: Mesh, space: Java) -> None:
        self.mesh = mesh
        self.degree = int(space.degree())
        self._java = space

    @cached_property
    def items(self) -> Array:
        """The triangle, or the vertex, of each function."""
        return convert.frozen(convert.flat().items(self._java), -1)

    def values(self, formula: str, *, params: Params = None) -> Array:
        """The coefficients of a formula in x1, …, n3: its means, or its values at the vertices."""
        return self._of_field("values", formula, params)

    def integrals(self, formula: str, *, params: Params = None) -> Array:
        """A formula's integral with each function, which is a Galerkin right-hand side."""
        return self._of_field("integrals", formula, params)

    def normal_integrals(self, formula: str, *, params: Params = None) -> Array:
        """The same for its derivative along the normals."""
        return self._of_field("normalIntegrals", formula, params)

    def _of_field(self, method: str, formula: str, params: Params) -> Array:
        def work(_: Java) -> Array:
            parameters = convert.Parameters(params)
            field = parameters.field(formula)
            parameters.require_used()
            return convert.from_complex_vector(getattr(field, method)(self._java), False)

        return run(work)

    def __len__(self) -> int:
        return int(self._java.size())

    def __repr__(self) -> str:
        return f"<Space of {self._java}>"


def constant(mesh: Mesh, parts: str | Iterable[str] | None = None) -> Space:
    """One function for each triangle, of the whole mesh or of some parts."""
    return run(lambda _: Space(mesh, _on(java("bem.Space").constant(require_mesh(mesh)), parts)))


def linear(mesh: Mesh, parts: str | Iterable[str] | None = None, *, boundary: bool = True) -> Space:
    """One hat for each vertex. Without `boundary`, those on the rim are left out."""

    def work(_: Java) -> Space:
        space = _on(java("bem.Space").linear(require_mesh(mesh)), parts)
        return Space(mesh, space if boundary else space.withoutBoundary())

    return run(work)


def _on(space: Java, parts: str | Iterable[str] | None) -> Java:
    return space if parts is None else space.on(names(parts))
