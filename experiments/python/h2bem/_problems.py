"""The boundary problems, on one mesh or to a stated accuracy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar

import jpype
import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import Job, translated
from ._convert import Params, tolerance
from ._functions import Data, Function, Kernel, Parameters, wave
from ._jvm import Java, internal, java
from ._matrix import ETA, LEAF_SIZE, expect
from ._mesh import Mesh, as_mesh
from ._operators import data, width
from ._results import AccuracyError, Capacitance, Found, Result, Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

R = TypeVar("R", bound=Result)


class Options(TypedDict, total=False):
    """What every solve takes; docs/python.md has their meanings."""

    accuracy: float | None
    degree: int | None
    max_triangles: int | None
    at: ArrayLike | None
    gradient: bool
    eps: float | None
    residual: float | None
    factor_eps: float
    leaf_size: int
    eta: float
    plane: str | Iterable[str] | None


def capacitance(
    mesh: Mesh,
    *,
    dielectrics: Mapping[str, float] | None = None,
    floating: str | Iterable[str] = (),
    applied: Data | None = None,
    params: Params = None,
    **options: Unpack[Options],
) -> Capacitance:
    """The capacitance matrix of the mesh's parts. `dielectrics` gives some a permittivity.

    `floating` conductors have no net charge. In an `applied` potential, the others are at 0.
    """
    mesh = as_mesh(mesh)
    with translated():
        parameters = Parameters(params, lambda: mesh.vertices)
        field = None if applied is None else parameters.field(applied)
        parameters.require_used()
        names = [floating] if isinstance(floating, str) else list(floating)
        free = convert.java_map({name: name for name in names}).keySet()
    media = convert.java_map(
        {
            name: convert.real(v, f"the permittivity of {name}")
            for name, v in (dielectrics or {}).items()
        }
    )
    laplace = java("bem.Kernels").laplace()
    problem = _Problem(mesh, laplace, lambda s: s.capacitance(media, free, field), options)
    return problem.solve(Capacitance, ("" if field is None else "induced ") + "charge density")


def dirichlet(
    mesh: Mesh,
    values: str | Function | ArrayLike,
    kernel: Kernel = "laplace",
    *,
    exterior: bool = False,
    params: Params = None,
    **options: Unpack[Options],
) -> Solution:
    """The solution with these surface values: a formula, a function, or numbers."""
    return _with_data("dirichlet", mesh, values, kernel, exterior, params, options)


def neumann(
    mesh: Mesh,
    derivatives: str | Function | ArrayLike,
    kernel: Kernel = "laplace",
    *,
    exterior: bool = False,
    params: Params = None,
    **options: Unpack[Options],
) -> Solution:
    """The solution with these normal derivatives or tractions, given as for `dirichlet`."""
    return _with_data("neumann", mesh, derivatives, kernel, exterior, params, options)


def mixed(
    mesh: Mesh,
    kernel: Kernel = "laplace",
    *,
    dirichlet: Mapping[str, Data],
    neumann: Mapping[str, Data],
    exterior: bool = False,
    params: Params = None,
    robin: Mapping[str, Data] | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The solution with values on some parts, and on the others ∂u/∂n + Au with A from `robin`."""
    mesh = as_mesh(mesh)
    with translated():
        parameters = Parameters(params, lambda: mesh.vertices)
        g = parameters.kernel(kernel)
        fields = [
            convert.java_map({part: parameters.field(f) for part, f in given.items()})
            for given in (dirichlet, neumann, robin or {})
        ]
        parameters.require_used()
    problem = _Problem(mesh, g, lambda s: s.mixed(g, _side(exterior), *fields), options)
    return problem.solve(
        Solution, "traction" if g.dimension() > 1 else "normal derivative", (kernel, params)
    )


def scattering(
    mesh: Mesh,
    k: complex,
    *,
    direction: ArrayLike = (0, 0, 1),
    hard: bool = False,
    admittance: complex | Mapping[str, complex | str] | None = None,
    incident: Data | None = None,
    media: Mapping[str, tuple[complex, float]] | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The wave that a body scatters from exp(ik d·x).

    Its walls are soft, or `hard`, or have ∂u/∂n + ikBu = 0 with the `admittance` B, which may be
    given by part, also as "soft". `incident` replaces the plane wave, and may name k. `media` has
    the relative speed of sound and the density of penetrable bodies.
    """
    if hard and admittance is not None and not isinstance(admittance, Mapping):
        raise ValueError("a wall is either hard or has an admittance")
    mesh = as_mesh(mesh)
    walls: dict[str, complex | str] = {"": 0} if hard else {}
    if admittance is not None:
        walls.update(admittance if isinstance(admittance, Mapping) else {"": admittance})
    with translated():
        scene = _scene(mesh, k, direction, incident)
        for part, wall in walls.items():
            if wall == "soft":
                scene = scene.soft(part)
            else:
                b = convert.number(wall, "the admittance")
                scene = scene.walls(part, b.real, b.imag)
        for name, (speed, density) in (media or {}).items():
            c = convert.number(speed, f"the speed of sound in {name}")
            rho = convert.real(density, f"the density of {name}")
            scene = scene.medium(name, c.real, c.imag, rho)
    meaning = "total field" if walls or media else "density of the combined field"
    return _Problem(mesh, wave(k), lambda s: s.scatter(scene), options).solve(Solution, meaning)


def maxwell(
    mesh: Mesh,
    k: complex,
    *,
    direction: ArrayLike = (0, 0, 1),
    polarisation: ArrayLike | None = None,
    incident: Data | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The electric field that perfect conductors scatter from p exp(ik d·x).

    The `polarisation` p may be complex. `incident` replaces the plane wave, and may name k.
    The density is the surface current.
    """
    mesh = as_mesh(mesh)
    if incident is not None and polarisation is not None:
        raise ValueError("give either the plane wave's polarisation or an incident field")
    with translated():
        scene = _scene(mesh, k, direction, incident)
        if polarisation is not None:
            p = convert.finite(polarisation, "the polarisation")
            scene = scene.polarised(convert.complex_vector(p))
    problem = _Problem(mesh, wave(k), lambda s: s.maxwell(scene), options)
    return problem.solve(Solution, "surface current")


def _scene(mesh: Mesh, k: complex, direction: ArrayLike, incident: Data | None) -> Java:
    number = convert.number(k, "k")
    d = convert.finite(direction, "the direction", real=True)
    if d.shape != (3,):
        raise ValueError(f"the direction must have three numbers; got the shape {d.shape}")
    scene = java("bem.Scene").of(number.real, number.imag)
    scene = scene.along(java("org.joml.Vector3d")(*map(float, d)))
    if incident is None:
        return scene
    parameters = Parameters({"k": number if number.imag else number.real}, lambda: mesh.vertices)
    return scene.from_(parameters.field(incident))


def _side(exterior: bool) -> Java:
    return java("bem.BoundarySolver$Side").valueOf("EXTERIOR" if exterior else "INTERIOR")


def _with_data(
    method: str,
    mesh: Mesh,
    given: str | Function | ArrayLike,
    kernel: Kernel,
    exterior: bool,
    params: Params,
    options: Options,
) -> Solution:
    mesh = as_mesh(mesh)
    field = rows = None
    with translated():
        parameters = Parameters(params, lambda: mesh.vertices)
        g = parameters.kernel(kernel)
        d = int(g.dimension())
        if callable(given) or isinstance(given, str | int | float | complex | np.number):
            field = parameters.field(complex(given) if isinstance(given, np.number) else given)
            if field.dimension() != d:
                raise ValueError(f"this kernel needs data with {d} components; got {given!r}")
        else:
            rows = convert.complex_vector(data(given, len(mesh), d))
        parameters.require_used()

    def solve(solver: Java) -> Java:
        if field is None:
            return getattr(solver, method)(g, _side(exterior), solver.inherited(rows, d))
        return getattr(solver, method + "Of")(g, _side(exterior), field)

    # Rows of data belong to the given triangles, so a refinement has to start from those.
    start = Mesh._of(mesh._java) if field is None else mesh
    meaning = "solution on the surface" if method == "neumann" else "density of the single layer"
    return _Problem(start, g, solve, options).solve(Solution, meaning, (kernel, params))


class _Problem:
    """A function of Java's BoundarySolver, with the options of its solve."""

    def __init__(
        self, mesh: Mesh, kernel: Java, function: Callable[[Java], Java], options: Options
    ) -> None:
        known = Options.__annotations__
        if unknown := options.keys() - known.keys():
            raise TypeError(f"a solve has no option {min(unknown)!r}, but {', '.join(known)}")
        self._mesh, self._kernel, self._job = mesh, kernel, Job()

        def given(name: str, read: Callable[[Any], Java]) -> Java:
            value = dict(options).get(name)
            return None if value is None else read(value)

        def whole(name: str) -> Java:
            return given(name, lambda value: jpype.JInt(convert.whole(value, name)))

        at, planes = options.get("at"), options.get("plane") or ()
        with translated():
            beside = internal("input.Planes").parse(
                planes if isinstance(planes, str) else "\n".join(planes)
            )
            self._function: Callable[[Java], Java] = lambda solver: function(beside.apply(solver))
            self._request = java("bem.SolveRequest")(
                given("accuracy", lambda value: convert.real(value, "accuracy")),
                whole("degree"),
                whole("max_triangles"),
                convert.rows(np.zeros((0, 3)) if at is None else convert.triples(at, "at")),
                bool(options.get("gradient")),
                given("eps", tolerance),
                tolerance(options.get("factor_eps", 1e-2)),
                given("residual", tolerance),
                convert.partitioning(options.get("leaf_size", LEAF_SIZE), options.get("eta", ETA)),
            )

    def solve(
        self,
        result: Callable[[Found], R],
        meaning: str,
        kernel: tuple[Kernel, Params] = ("laplace", None),
    ) -> R:
        """The kernel is needed for a copy, unless the solution has a built-in one."""
        estimate, shortfall = self._job.run(self._estimate)
        self._job.step = ""
        mesh = self._mesh if self._request.accuracy() is None else Mesh._of(estimate.mesh())
        solved = internal("tasks.Found").of(estimate, self._request, meaning)
        found = result(Found(self._job, solved, mesh, kernel))
        if shortfall:
            raise AccuracyError(shortfall, found)
        return found

    def _estimate(self) -> tuple[Java, str]:
        start = self._mesh._coarsest
        if self._request.accuracy() is None:
            start, degree = self._mesh._java, int(self._request.degree() or 0)
            expect(len(self._mesh) * (1 + degree) * (2 + degree) // 2, width(self._kernel))
        try:
            return self._request.solve(start, self._function, self._job.compute(), self._hear), ""
        except jpype.JException as thrown:
            if not isinstance(thrown, java("bem.AccuracyException")):
                raise
            return thrown.best(), str(internal("io.Faults").describe(thrown))

    def _hear(self, step: Java) -> None:
        self._job.step = f"after {step.triangles()} triangles, "
        expect(4 * int(step.unknowns()), 1)
