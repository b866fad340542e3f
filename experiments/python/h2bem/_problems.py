"""The boundary problems, on one mesh or to a stated accuracy."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, TypedDict, TypeVar

import jpype
import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import Job, translated
from ._convert import Params, tolerance
from ._jvm import Java, internal, java
from ._matrix import DEFAULT_EPS, ETA, LEAF_SIZE, expect
from ._mesh import Mesh, require_mesh
from ._operators import data, width
from ._results import AccuracyError, Capacitance, Found, Result, Solution, Step

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


class Options(TypedDict, total=False):
    """What every solve takes; docs/python.md has their meanings."""

    accuracy: float | None
    max_triangles: int | None
    at: ArrayLike | None
    gradient: bool
    eps: float | None
    residual: float | None
    factor_eps: float
    leaf_size: int
    eta: float


def capacitance(
    mesh: Mesh, *, dielectrics: Mapping[str, float] | None = None, **options: Unpack[Options]
) -> Capacitance:
    """The capacitance matrix of the mesh's parts. `dielectrics` gives some a permittivity."""
    media = convert.java_map(
        {
            name: convert.real(v, f"the permittivity of {name}")
            for name, v in (dielectrics or {}).items()
        }
    )
    laplace = java("bem.Kernels").laplace()
    return _Problem(mesh, laplace, lambda s: s.capacitance(media), options).solve(Capacitance)


def dirichlet(
    mesh: Mesh,
    values: str | ArrayLike,
    kernel: str = "laplace",
    *,
    exterior: bool = False,
    params: Params = None,
    **options: Unpack[Options],
) -> Solution:
    """The solution with these surface values: a formula, a number, or one for each triangle."""
    return _with_data("dirichlet", mesh, values, kernel, exterior, params, options)


def neumann(
    mesh: Mesh,
    derivatives: str | ArrayLike,
    kernel: str = "laplace",
    *,
    exterior: bool = False,
    params: Params = None,
    **options: Unpack[Options],
) -> Solution:
    """The solution with these derivatives along the normals, given as for `dirichlet`."""
    return _with_data("neumann", mesh, derivatives, kernel, exterior, params, options)


def mixed(
    mesh: Mesh,
    kernel: str = "laplace",
    *,
    dirichlet: Mapping[str, str | complex],
    neumann: Mapping[str, str | complex],
    exterior: bool = False,
    params: Params = None,
    **options: Unpack[Options],
) -> Solution:
    """The solution with values on some parts and normal derivatives on the others."""
    with translated():
        parameters = convert.Parameters(params)
        g = parameters.kernel(kernel)
        fields = [
            convert.java_map({part: parameters.field(f) for part, f in given.items()})
            for given in (dirichlet, neumann)
        ]
        parameters.require_used()
    return _Problem(mesh, g, lambda s: s.mixed(g, _side(exterior), *fields), options).solve(
        Solution
    )


def scattering(
    mesh: Mesh,
    k: complex,
    *,
    direction: ArrayLike = (0, 0, 1),
    hard: bool = False,
    admittance: complex | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The wave that a body scatters from exp(ik d·x).

    Its walls are soft, or `hard`, or have ∂u/∂n + ikBu = 0 with the `admittance` B.
    """
    if hard and admittance is not None:
        raise ValueError("a wall is either hard or has an admittance")
    wave = convert.number(k, "k")
    d = convert.finite(direction, "the direction", real=True)
    if d.shape != (3,):
        raise ValueError(f"the direction must have three numbers; got the shape {d.shape}")
    arguments = [wave.real, wave.imag, java("org.joml.Vector3d")(*map(float, d))]
    if hard or admittance is not None:
        b = convert.number(admittance or 0, "the admittance")
        arguments += [b.real, b.imag]
    g = java("bem.Kernels").acoustic(wave.real, wave.imag)
    return _Problem(mesh, g, lambda s: s.scatter(*arguments), options).solve(Solution)


def _side(exterior: bool) -> Java:
    return java("bem.BoundarySolver$Side").valueOf("EXTERIOR" if exterior else "INTERIOR")


def _with_data(
    method: str,
    mesh: Mesh,
    given: str | ArrayLike,
    kernel: str,
    exterior: bool,
    params: Params,
    options: Options,
) -> Solution:
    require_mesh(mesh)
    field = rows = None
    with translated():
        parameters = convert.Parameters(params)
        g = parameters.kernel(kernel)
        d = int(g.dimension())
        if isinstance(given, str | int | float | complex | np.number):
            field = parameters.field(given if isinstance(given, str) else complex(given))
            if field.dimension() != d:
                raise ValueError(f"this kernel needs data with {d} components; got {given!r}")
        else:
            rows = convert.complex_vector(data(given, len(mesh), d))
        parameters.require_used()

    def solve(solver: Java) -> Java:
        values = solver.inherited(rows, d) if field is None else field.means(solver.mesh())
        return getattr(solver, method)(g, _side(exterior), values)

    # Rows of data belong to the given triangles, so a refinement has to start from those.
    start = Mesh._of(mesh._java) if field is None else mesh
    return _Problem(start, g, solve, options).solve(Solution)


class _Problem:
    """A function of Java's BoundarySolver, with the options of its solve."""

    def __init__(
        self, mesh: Mesh, kernel: Java, function: Callable[[Java], Java], options: Options
    ) -> None:
        require_mesh(mesh)
        known = Options.__annotations__
        if unknown := options.keys() - known.keys():
            raise TypeError(f"a solve has no option {min(unknown)!r}, but {', '.join(known)}")
        at = options.get("at")
        if options.get("gradient") and at is None:
            raise ValueError("gradients need points, as in at=[[0, 0, 2]]")
        if options.get("max_triangles") is not None and options.get("accuracy") is None:
            raise ValueError("max_triangles applies to a refinement; state an accuracy too")
        self._mesh, self._kernel, self._function, self._options = mesh, kernel, function, options
        self._job = Job()
        self._points = convert.rows(np.zeros((0, 3)) if at is None else convert.triples(at, "at"))
        self._gradient = bool(options.get("gradient"))
        with translated():
            self._blocks = convert.partitioning(
                options.get("leaf_size", LEAF_SIZE), options.get("eta", ETA)
            )
            self._factor = tolerance(options.get("factor_eps", 1e-2))
            eps, residual = options.get("eps"), options.get("residual")
            self._eps = None if eps is None else tolerance(eps)
            self._residual = None if residual is None else tolerance(residual)

    def solve(self, result: Callable[[Found], R]) -> R:
        accuracy = self._options.get("accuracy")
        if accuracy is None:
            return result(self._job.run(self._once))
        found, shortfall = self._job.run(lambda: self._refined(convert.real(accuracy, "accuracy")))
        self._job.step = ""
        if shortfall:
            raise AccuracyError(shortfall, result(found))
        return result(found)

    def _once(self) -> Found:
        expect(len(self._mesh), width(self._kernel))
        galerkin = java("bem.Galerkin").on(self._mesh._java)
        galerkin = galerkin.with_(self._blocks).with_(self._job.compute())
        solver = java("bem.BoundarySolver").on(galerkin, self._eps or tolerance(DEFAULT_EPS))
        solver = solver.with_(self._factor, self._residual or tolerance(1e-8))
        solved = self._function(solver)
        answer = java("bem.Answer").of(solver, solved, self._points, self._gradient)
        return Found(self._job, solved, self._mesh, answer, *self._kind())

    def _refined(self, accuracy: float) -> tuple[Found, str]:
        refined = java("bem.Refined").to(accuracy).at(self._points, self._gradient)
        refined = refined.with_(self._blocks, self._job.compute()).withSteps(self._hear)
        refined = refined.with_(self._eps, self._factor, self._residual)
        if (limit := self._options.get("max_triangles")) is not None:
            refined = refined.withMaxTriangles(convert.whole(limit, "max_triangles"))
        try:
            estimate, shortfall = refined.solve(self._mesh._coarsest, self._function), ""
        except jpype.JException as thrown:
            if not isinstance(thrown, java("bem.AccuracyException")):
                raise
            estimate, shortfall = thrown.best(), str(internal("io.Faults").describe(thrown))
        steps = tuple(
            Step(int(step.triangles()), float(step.error()), float(step.seconds()))
            for step in estimate.steps()
        )
        solved = (estimate.finest(), Mesh._of(estimate.mesh()), estimate.answer())
        return Found(self._job, *solved, *self._kind(), float(estimate.error()), steps), shortfall

    def _hear(self, step: Java) -> None:
        self._job.step = f"after {step.triangles()} triangles, "
        expect(4 * int(step.triangles()), width(self._kernel))

    def _kind(self) -> tuple[int, bool]:
        return int(self._kernel.dimension()), bool(self._kernel.isComplex())
