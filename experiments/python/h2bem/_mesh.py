"""Surfaces of triangles."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import Job, run, translated
from ._convert import Array, File, flat, frozen
from ._jvm import Java, internal, java


class Mesh:
    """An immutable surface of flat triangles, whose normals follow the right-hand rule."""

    _java: Java
    # The same surface with the fewest triangles, from which a refinement starts.
    _coarsest: Java

    def __init__(
        self, vertices: ArrayLike, triangles: ArrayLike, parts: Sequence[str] | None = None
    ) -> None:
        """Takes the mesh as it is given, without repair.

        Triangles hold three indices of vertices, counted from 0. `parts` names each triangle's
        part; without it, the parts are the connected components.
        """
        points = convert.triples(vertices, "vertices")
        corners = convert.triples(triangles, "triangles")
        wrong = np.argwhere((corners < 0) | (corners >= len(points)) | (corners % 1 != 0))
        if len(wrong):
            t, k = wrong[0]
            raise ValueError(f"triangle {t} uses vertex {corners[t, k]:.16g} of {len(points)}")
        with translated():
            mesh = java("mesh.Mesh").of(convert.doubles(points), convert.ints(corners))
            if parts is not None:
                index = {name: k for k, name in enumerate(dict.fromkeys(map(str, parts)))}
                names = java("java.util.ArrayList")(list(index))
                mesh = mesh.withParts(names, convert.ints(np.array([index[str(p)] for p in parts])))
        self._java = self._coarsest = mesh

    @classmethod
    def _of(cls, mesh: Java, coarsest: Java = None) -> Mesh:
        made = cls.__new__(cls)
        made._java = mesh
        made._coarsest = mesh if coarsest is None else coarsest
        return made

    @cached_property
    def vertices(self) -> Array:
        """The coordinates, one vertex in each row."""
        return frozen(flat().vertices(self._java), -1, 3)

    @cached_property
    def triangles(self) -> Array:
        """The three vertices of each triangle."""
        return frozen(flat().triangles(self._java), -1, 3)

    @cached_property
    def areas(self) -> Array:
        """The area of each triangle."""
        return frozen(flat().areas(self._java), -1)

    @cached_property
    def normals(self) -> Array:
        """The unit normal of each triangle."""
        return frozen(flat().normals(self._java), -1, 3)

    @cached_property
    def part_names(self) -> tuple[str, ...]:
        """The file's groups, solids or objects; otherwise the connected components."""
        return tuple(map(str, self._java.partNames()))

    @cached_property
    def parts(self) -> Array:
        """The part of each triangle, as an index into `part_names`."""
        return frozen(flat().parts(self._java), -1)

    @cached_property
    def faces(self) -> Array:
        """The file's face that each triangle comes from, so `data[mesh.faces]` follows a repair."""
        return frozen(flat().faces(self._java), -1)

    def refine(self, times: int = 1) -> Mesh:
        """Splits each triangle into four, so many times. New vertices stay on the old triangles."""
        count = convert.whole(times, "times")
        return Mesh._of(run(lambda _: java("mesh.Meshes").refine(self._java, count)))

    def save(self, file: File) -> None:
        """Writes a .msh or a .vtk file."""
        run(lambda _: internal("input.MeshTarget").of(convert.path(file)).write(self._java))

    def __len__(self) -> int:
        return int(self._java.triangleCount())

    def __repr__(self) -> str:
        return f"<Mesh of {len(self)} triangles and {self._java.vertexCount()} vertices>"


def require_mesh(mesh: object) -> Java:
    if not isinstance(mesh, Mesh):
        raise ValueError(f"a Mesh is needed, such as h2bem.sphere(512); got {type(mesh).__name__}")
    return mesh._java


def names(given: str | Iterable[str]) -> Java:
    """One name or several."""
    return java("java.util.TreeSet")([given] if isinstance(given, str) else list(map(str, given)))


def sphere(triangles: int) -> Mesh:
    """The paper's unit sphere with 8m² triangles. To a stated accuracy, it is the true sphere."""
    n = convert.whole(triangles, "the number of triangles")
    return run(lambda _: Mesh._of(java("mesh.Meshes").sphere(n), java("mesh.Meshes").sphere(8)))


def cube(triangles: int) -> Mesh:
    """The paper's cube [−1, 1]³ with 12m² triangles."""
    n = convert.whole(triangles, "the number of triangles")
    return run(lambda _: Mesh._of(java("mesh.Meshes").cube(n), java("mesh.Meshes").cube(12)))


def read(file: File, *, repair: bool = True, regions: str | Iterable[str] = ()) -> Mesh:
    """Reads Gmsh, STL, OBJ, OFF, PLY, VTK, Nastran or GDF. What repair changes is a warning.

    `regions` names the parts or Gmsh's volumes that will be dielectrics.
    """
    job = Job()
    reader = java("mesh.MeshReader").standard().withRegions(names(regions))
    reader = reader.withNotices(lambda notice: job.watcher.notice(notice))
    reader = reader.withProgress(lambda share: job.watcher.update("reading", share))
    if not repair:
        reader = reader.withoutRepair()
    return Mesh._of(job.run(lambda: reader.read(convert.path(file))))
