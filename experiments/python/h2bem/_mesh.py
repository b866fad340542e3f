"""Surfaces of triangles."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import Job, run, translated
from ._cells import cells_of, write_gmsh
from ._convert import Array, File, Params, flat, frozen
from ._functions import Function, Parameters
from ._jvm import Java, internal, java


class Mesh:
    """An immutable surface of triangles, whose normals follow the right-hand rule.

    Its arrays describe the flat triangles. A degree or an accuracy means its curved surface.
    """

    _java: Java
    # The same surface with the fewest triangles, from which a refinement starts.
    _coarsest: Java

    def __init__(
        self,
        vertices: ArrayLike | Any,
        triangles: ArrayLike | None = None,
        parts: Sequence[str] | None = None,
        *,
        repair: bool = True,
    ) -> None:
        """From two arrays, or from one mesh of trimesh or meshio. It is repaired as files are.

        Triangles hold three indices of vertices, counted from 0. `parts` names each triangle's
        part; without it, the parts are the connected components.
        """
        if triangles is None and parts is None and _has_cells(vertices):
            with tempfile.TemporaryDirectory() as folder:
                write_gmsh(vertices, Path(folder, "cells.msh"))
                self._java = self._coarsest = read(Path(folder, "cells.msh"), repair=repair)._java
            return
        if triangles is None:
            vertices, triangles = _arrays_of(vertices)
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
        if repair:
            job = Job()
            given, meshes = mesh, java("mesh.Meshes")
            hear = jpype.JProxy(
                java("java.util.function.Consumer"), dict={"accept": job.watcher.notice}
            )
            mesh = job.run(lambda: meshes.repair(given, parts is not None, hear))
        self._java = self._coarsest = mesh

    def __reduce__(self) -> tuple[Any, ...]:
        packed = internal("python.Packed")
        meshes = [self._java] + [self._coarsest] * (self._coarsest != self._java)
        return _unpacked, run(lambda _: tuple(str(packed.of(mesh)) for mesh in meshes))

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
    def centroids(self) -> Array:
        """The centre of each triangle."""
        return frozen(self.vertices[self.triangles].mean(axis=1), -1, 3)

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

    def map(self, image: str | Function, *, params: Params = None) -> Mesh:
        """The exact image under formulas such as "[2*x1, x2, x3]", or a function of points."""

        def work(_: Java) -> Mesh:
            parameters = Parameters(params, lambda: self.vertices)
            field = parameters.field(image)
            parameters.require_used()
            mapped = internal("input.MeshSource").image(self._java, field)
            if self._coarsest == self._java:
                return Mesh._of(mapped)
            return Mesh._of(
                mapped, internal("input.MeshSource").imageOr(self._coarsest, field, mapped)
            )

        return run(work)

    @property
    def unit(self) -> str | None:
        """The unit of the coordinates, if a CAD file or `read` has given one."""
        unit = self._java.unit()
        return str(unit.get()) if unit.isPresent() else None

    def join(self, name: str, parts: Iterable[str]) -> Mesh:
        """The same mesh with several parts as one, such as a conductor of bodies that touch."""
        chosen = java("java.util.ArrayList")(names(parts))
        return Mesh._of(run(lambda _: java("mesh.Meshes").join(self._java, name, chosen)))

    def _repr_png_(self) -> bytes:
        return bytes(run(lambda _: internal("tasks.SurfaceView").ofParts(self._java, "").png()))

    def save(self, file: File) -> None:
        """Writes a .msh or a .vtk file, with the curved surface."""
        run(lambda _: internal("input.MeshTarget").of(convert.path(file)).write(self._java))

    def __len__(self) -> int:
        return int(self._java.triangleCount())

    def __repr__(self) -> str:
        return f"<Mesh of {len(self)} triangles and {self._java.vertexCount()} vertices>"


def _unpacked(*texts: str) -> Mesh:
    return run(lambda _: Mesh._of(*map(internal("python.Packed").mesh, texts)))


def _has_cells(mesh: Any) -> bool:
    """Whether it is meshio's, or another package's with more than triangles."""
    if hasattr(mesh, "vertices") and hasattr(mesh, "faces"):
        return bool(np.shape(mesh.faces)[1:] == (4,))
    return hasattr(mesh, "points") and hasattr(mesh, "cells")


def _arrays_of(mesh: Any) -> tuple[ArrayLike, ArrayLike]:
    """The vertices and the triangles of another package's mesh."""
    points, blocks = cells_of(mesh)
    if any(kind != "triangle" for kind, _ in blocks):
        raise ValueError("parts can be given for triangles only; name the cells in the mesh itself")
    return points, np.concatenate([cells for _, cells in blocks])


def as_mesh(mesh: Any) -> Mesh:
    """A Mesh itself, or one from trimesh's or meshio's."""
    return mesh if isinstance(mesh, Mesh) else Mesh(mesh)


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


def read(
    file: File, *, repair: bool = True, regions: str | Iterable[str] = (), unit: str | None = None
) -> Mesh:
    """Reads Gmsh, STL, OBJ, OFF, PLY, VTK, Nastran or GDF. What repair changes is a warning.

    `regions` names the parts or Gmsh's volumes that will be dielectrics. A STEP or IGES file keeps
    its own unit, or is converted to `unit`.
    """
    job = Job()
    reader = java("mesh.MeshReader").standard().withRegions(names(regions))
    reader = reader.withNotices(lambda notice: job.watcher.notice(notice))
    reader = reader.withProgress(lambda share: job.watcher.update("reading", share))
    if unit is not None:
        with translated():
            reader = reader.withUnit(java("mesh.LengthUnit").parse(unit))
    if not repair:
        reader = reader.withoutRepair()
    return Mesh._of(job.run(lambda: reader.read(convert.path(file))))
