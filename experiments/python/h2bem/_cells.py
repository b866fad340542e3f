"""The meshes of meshio and trimesh, written as Gmsh files so that they are read as files are."""

from pathlib import Path
from typing import Any

import numpy as np

from . import _convert as convert
from ._convert import Array

# Gmsh's type and the dimension of the cells whose nodes meshio numbers as Gmsh does.
_TYPES = {
    "vertex": (15, 0),
    "line": (1, 1),
    "line3": (8, 1),
    "triangle": (2, 2),
    "triangle6": (9, 2),
    "quad": (3, 2),
    "quad8": (16, 2),
    "quad9": (10, 2),
    "tetra": (4, 3),
    "hexahedron": (5, 3),
    "wedge": (6, 3),
    "pyramid": (7, 3),
}


def cells_of(mesh: Any) -> tuple[Array, list[tuple[str, Array]]]:
    """The points, and each block of cells with its type."""
    if hasattr(mesh, "vertices") and hasattr(mesh, "faces"):
        faces = np.asarray(mesh.faces)
        points, blocks = mesh.vertices, [("quad" if faces.shape[1:] == (4,) else "triangle", faces)]
    elif hasattr(mesh, "points") and hasattr(mesh, "cells"):
        cells = mesh.cells.items() if hasattr(mesh.cells, "items") else mesh.cells
        typed = [(c.type, c.data) if hasattr(c, "type") else c for c in cells]
        points, blocks = mesh.points, [(kind, np.asarray(data)) for kind, data in typed]
    else:
        raise ValueError(f"a Mesh is needed, such as h2bem.sphere(512); got {type(mesh).__name__}")
    if np.ndim(points) == 2 and np.shape(points)[1] == 2:
        points = np.pad(points, ((0, 0), (0, 1)))
    return convert.triples(points, "vertices"), blocks


def write_gmsh(mesh: Any, file: Path) -> None:
    """In the version 2.2, with the physical groups."""
    points, blocks = cells_of(mesh)
    if unknown := sorted({kind for kind, _ in blocks} - _TYPES.keys()):
        raise ValueError(
            f"cells of the type {', '.join(unknown)} are not taken from another package;"
            " save the mesh, and use h2bem.read"
        )
    if all(_TYPES[kind][1] < 2 for kind, _ in blocks):
        raise ValueError(f"the mesh has no surface, but {', '.join(kind for kind, _ in blocks)}")
    groups = getattr(mesh, "cell_data", {}).get("gmsh:physical", [0] * len(blocks))
    named = getattr(mesh, "field_data", {}) if np.any([np.any(tags) for tags in groups]) else {}
    with file.open("w", encoding="utf-8") as out:
        out.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{len(named)}\n")
        for name, (tag, dimension) in named.items():
            out.write(f'{int(dimension)} {int(tag)} "{" ".join(name.splitlines())}"\n')
        out.write(f"$EndPhysicalNames\n$Nodes\n{len(points)}\n")
        np.savetxt(out, np.column_stack([np.arange(1, len(points) + 1), points]), "%.17g")
        out.write(f"$EndNodes\n$Elements\n{sum(len(cells) for _, cells in blocks)}\n")
        first = 1
        for (kind, cells), tags in zip(blocks, groups, strict=True):
            head = np.broadcast_arrays(first + np.arange(len(cells)), _TYPES[kind][0], 1, tags)
            np.savetxt(out, np.column_stack([*head, cells + 1]), "%d")
            first += len(cells)
        out.write("$EndElements\n")
