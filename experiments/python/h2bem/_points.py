"""Matrices from a kernel on points, or from any entries, and the check of a kernel."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import jpype
import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import run
from ._convert import Array, Params, tolerance
from ._functions import Kernel, kernel_of
from ._jvm import Java, internal, java
from ._matrix import DEFAULT_EPS, ETA, LEAF_SIZE, Matrix
from ._mesh import Mesh, sphere
from ._operators import galerkin_on, space_of, width
from ._space import Space

_SAMPLES = 24


def from_points(
    points: ArrayLike,
    kernel: Kernel,
    *,
    columns: ArrayLike | None = None,
    diagonal: complex | None = None,
    params: Params = None,
    eps: float = DEFAULT_EPS,
    leaf_size: int = LEAF_SIZE,
    eta: float = ETA,
) -> Matrix:
    """The matrix g(xᵢ, yⱼ), with y from `columns` if they are given.

    Points are rows of any length, or numbers on a line. `diagonal` is the entry wherever x = y.
    """
    x, y = _sides(points, columns)

    def work(compute: Java) -> Java:
        cloud = _cloud(x, y, diagonal).with_(convert.partitioning(leaf_size, eta)).with_(compute)
        return cloud.matrix(kernel_of(kernel, params, lambda: np.vstack([x, y])), tolerance(eps))

    return Matrix(run(work))


def from_entries(
    entries: Callable[[Array, Array], ArrayLike] | ArrayLike,
    points: ArrayLike,
    columns: ArrayLike | None = None,
    symmetric: bool = False,
    *,
    eps: float = DEFAULT_EPS,
    leaf_size: int = LEAF_SIZE,
    eta: float = ETA,
) -> Matrix:
    """A matrix from a function of two index arrays that returns their block, or from an array.

    Each row has a point, and so has each column; they only guide the clusters. `symmetric`
    declares A = Aᵀ. A sparse matrix is taken exactly.
    """
    x, y = _sides(points, columns)
    shape = (len(x), len(y))
    given: Any = entries
    is_sparse = scipy.sparse.issparse(given)
    is_function = callable(given) and not hasattr(given, "shape")
    if not is_function:
        given = given if is_sparse else convert.finite(given, "the entries")
        if given.shape != shape:
            raise ValueError(
                f"{len(x)} points and {len(y)} for the columns do not fit the shape {given.shape}"
            )
    block = given if is_function else lambda i, j: given[np.ix_(i, j)]

    def work(compute: Java) -> Java:
        internal("io.Jvm").expectLongJob()
        sides, parts = (convert.rows(x), convert.rows(y)), convert.partitioning(leaf_size, eta)
        if is_sparse:
            return java("core.H2Matrix").ofSparse(convert.sparse(given), *sides, parts, compute)
        source = _block_callback(block, shape, symmetric, not is_function)
        return java("core.H2Matrix").ofEntries(source, *sides, tolerance(eps), parts, compute)

    return Matrix(run(work))


def _block_callback(
    block: Callable[[Array, Array], ArrayLike],
    shape: tuple[int, int],
    symmetric: bool,
    is_stored: bool,
) -> Java:
    def checked(i: Array, j: Array) -> Array:
        with np.errstate(all="ignore"):
            values = np.asarray(block(i, j))
        if values.shape != (len(i), len(j)) or values.dtype.kind not in "biufc":
            raise ValueError(
                f"for {len(i)} rows and {len(j)} columns, the entries must be numbers of the"
                f" shape {(len(i), len(j))}, as in a[np.ix_(i, j)]; got {values.dtype} of the"
                f" shape {values.shape}"
            )
        return values

    # Unequal counts show a function that pairs its indices, or returns the transpose.
    i, j = (np.linspace(0, n - 1, min(n, _SAMPLES + k)).astype(int) for k, n in enumerate(shape))
    is_complex = checked(i, j).dtype.kind == "c"

    def call(rows: Java, columns: Java) -> Java:
        values = checked(np.array(rows, np.intp), np.array(columns, np.intp))
        if values.dtype.kind == "c" and not is_complex:
            raise ValueError("the entries must be complex in every block or in none")
        return convert.doubles(values.astype(complex if is_complex else float, copy=False))

    proxy = jpype.JProxy(internal("python.BlockCallback$Function"), dict={"block": call})
    return internal("python.BlockCallback")(proxy, is_complex, bool(symmetric), is_stored)


@dataclass(frozen=True)
class Finding:
    """One check: its status is ok, note, warning or failed."""

    name: str
    status: str
    detail: str
    value: float | None = None


@dataclass(frozen=True)
class KernelCheck:
    """The verdict is suitable, doubtful or unsuitable; the singular values are of far blocks."""

    verdict: str
    checks: list[Finding]
    storage: list[dict[str, float]]
    singular_values: dict[str, Array]

    def __str__(self) -> str:
        lines = [
            f"{c.status:8} {c.name:14} {'' if c.value is None else f'{c.value:.1e}':>8}  {c.detail}"
            for c in self.checks
        ]
        return "\n".join([*lines, f"verdict: {self.verdict}"])


def check_kernel(
    kernel: Kernel,
    on: Mesh | Space | ArrayLike | None = None,
    *,
    layer: Literal["single", "double", "adjoint", "hypersingular"] = "single",
    diagonal: complex | None = None,
    degree: int | None = None,
    params: Params = None,
    eps: float = DEFAULT_EPS,
) -> KernelCheck:
    """Whether a kernel suits a sphere, or a mesh, space or points of a few thousand unknowns."""
    if layer not in ("single", "double", "adjoint", "hypersingular"):
        raise ValueError(f"the layer is single, double, adjoint or hypersingular; got {layer!r}")
    where = sphere(512 if degree else 2048) if on is None else on
    if isinstance(where, Mesh | Space):
        if diagonal is not None:
            raise ValueError("a diagonal belongs to points; on a mesh the kernel is integrated")
        space = space_of(where, degree, layer == "hypersingular")
        x, size = space.mesh.vertices, len(space)
    elif layer != "single" or degree is not None:
        raise ValueError("points have no layer and no degree")
    else:
        x = _points(where, "points")
        size = len(x)

    def work(compute: Java) -> str:
        g = kernel_of(kernel, params, lambda: x)
        internal("study.Case").requireDenseSize("check_kernel", size, width(g))
        if isinstance(where, Mesh | Space):
            galerkin = galerkin_on(space, None, LEAF_SIZE, ETA, compute)
            operator = java("bem.Operator").valueOf(layer.upper())
            found = java("bem.KernelCheck").ofOperator(galerkin, g, operator, tolerance(eps))
        else:
            found = _cloud(x, x, diagonal).with_(compute).check(g, tolerance(eps))
        return str(internal("io.Json").GSON.toJson(found))

    found = json.loads(run(work))
    spectra = {name: np.array(values) for name, values in found["singular_values"].items()}
    return KernelCheck(
        found["verdict"], [Finding(**c) for c in found["checks"]], found["storage"], spectra
    )


def _cloud(x: Array, y: Array, diagonal: complex | None) -> Java:
    internal("io.Jvm").expectLongJob()  # the skeletons' loops need the optimising compiler
    rows = convert.rows(x)
    cloud = java("bem.PointCloud").of(rows, rows if y is x else convert.rows(y))
    if diagonal is None:
        return cloud
    z = convert.number(diagonal, "the diagonal")
    return cloud.withDiagonal(z.real, z.imag)


def _sides(points: ArrayLike, columns: ArrayLike | None) -> tuple[Array, Array]:
    x = _points(points, "points")
    y = x if columns is None else _points(columns, "columns")
    if x.shape[1] != y.shape[1]:
        raise ValueError(
            f"the points have {x.shape[1]} coordinates, but the columns have {y.shape[1]}"
        )
    return x, y


def _points(values: ArrayLike, name: str) -> Array:
    array = convert.finite(values, name, real=True)
    if array.ndim not in (1, 2) or array.size == 0:
        raise ValueError(
            f"{name} must have the shape (n,) or (n, d), with at least one point; got {array.shape}"
        )
    return array[:, np.newaxis] if array.ndim == 1 else array
