"""What a solve returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import jpype
import numpy as np
from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import Job
from ._convert import Array, File, Params
from ._functions import Kernel, Parameters
from ._jvm import Java, internal, java
from ._mesh import Mesh
from ._operators import by_item


@dataclass(frozen=True)
class Step:
    """One mesh of a refinement, with the estimate for the best answer so far."""

    triangles: int
    estimated_error: float
    seconds: float
    degree: int = 0
    unknowns: int = 0


@dataclass(frozen=True)
class Found:
    """Java's solution on the last mesh with the best answer, and the kernel as it was given."""

    job: Job
    java: Java
    mesh: Mesh
    kernel: tuple[Kernel, Params]

    def __reduce__(self) -> tuple[Any, ...]:
        text = self.job.run(lambda: str(internal("python.Packed").of(self.java)))
        return _unpacked, (text, self.mesh, self.kernel)

    def array(self, vector: Java) -> Array:
        values = convert.from_complex_vector(vector, bool(self.java.isComplex()))
        return by_item(values, int(self.java.dimension()))

    def gradients(self, vector: Java) -> Array:
        values = convert.from_complex_vector(vector, bool(self.java.isComplex()))
        d = int(self.java.dimension())
        return values.reshape(-1, d, 3) if d > 1 else by_item(values, 3)

    def optional(self, name: str, read: Callable[[Java], Any]) -> Any:
        answer = self.java.answer()
        return read(answer.get(name)) if answer.quantities().containsKey(name) else None


def _unpacked(text: str, mesh: Mesh, kernel: tuple[Kernel, Params]) -> Found:
    job = Job()

    def work() -> Java:
        g = Parameters(kernel[1], lambda: mesh.vertices).kernel(kernel[0])
        return internal("python.Packed").found(text, mesh._java, g, job.compute())

    return Found(job, job.run(work), mesh, kernel)


class Result:
    """What all solves have. Its methods use the last mesh, and no estimate covers them.

    Attributes:
        mesh: the last one that was solved on. Densities are means on its triangles.
        estimated_error: the answer's relative error, the mesh's included; None without `accuracy`.
        absolute_errors: what that means for each quantity by its name; empty without `accuracy`.
        zeros: the quantities that cannot be told from zero. Only their absolute errors hold.
        steps: the meshes of the refinement.
        total: the density's integral, such as a charge or a force.
        values: the solution at the points of `at`, or None.
        gradients: its gradients there if they were asked for, or None.
        stress, pressure: with those, σ of a solid or a flow, and the flow's pressure; or None.
        iterations: the steps of the last solve.
        residual: its relative residual.
    """

    def __init__(self, found: Found) -> None:
        self._found = found
        self.mesh = found.mesh
        steps, statistics = found.java.steps(), found.java.solution().statistics()
        self.estimated_error = None if steps is None else float(steps.error())
        answer = found.java.answer()
        self.absolute_errors = {
            str(name): float(scale) * float(steps.error())
            for name, scale in (() if steps is None else answer.scales().items())
        }
        self.zeros = tuple(map(str, answer.zeros()))
        self.steps = tuple(
            Step(
                int(step.triangles()),
                float(step.error()),
                float(step.seconds()),
                int(step.degree()),
                int(step.unknowns()),
            )
            for step in (() if steps is None else steps.all())
        )
        self.total: Any = found.optional("total", lambda total: found.array(total)[0])
        self.values: Array | None = found.optional("values", found.array)
        self.gradients: Array | None = found.optional("gradients", found.gradients)
        self.stress: Array | None = found.optional("stress", found.gradients)
        self.pressure: Array | None = found.optional(
            "pressure", lambda vector: convert.from_complex_vector(vector, False)
        )
        self.iterations = int(statistics.iterations())
        self.residual = float(statistics.residual())

    def values_at(self, points: ArrayLike) -> Array:
        """The solution at points of the shape (n, 3)."""
        return self._found.array(self._at(self._found.java.field().valuesAt, points))

    def gradients_at(self, points: ArrayLike) -> Array:
        """Its gradients there."""
        return self._found.gradients(self._at(self._found.java.field().gradientsAt, points))

    def save(self, folder: File) -> None:
        """Writes the tables, the VTK files and the pictures of the commands' `--out`."""
        job = self._found.job
        hear = jpype.JProxy(
            java("java.util.function.Consumer"), dict={"accept": job.watcher.notice}
        )
        job.run(lambda: self._found.java.save(convert.path(folder), hear))

    def _repr_png_(self) -> bytes:
        return bytes(self._found.job.run(self._found.java.picture))

    def _at(self, method: Callable[[Java], Java], points: ArrayLike) -> Java:
        rows = convert.rows(convert.triples(points, "points"))
        return self._found.job.run(lambda: method(rows))

    def __repr__(self) -> str:
        error = self.estimated_error
        known = "without the mesh's error" if error is None else f"estimated error {error:.1e}"
        return f"<{type(self).__name__} on {len(self.mesh)} triangles, total {self.total}, {known}>"


class Capacitance(Result):
    """Capacitances with the permittivity 1. The values are for all conductors at the potential 1.

    Attributes:
        parts: the conductors' names.
        matrix: entry (i, j) is the charge on part i when part j alone has the potential 1.
        capacitors: entry (i, j) is the capacitor between two parts, and (i, i) that to ground.
        farads: the matrix in farads if the mesh has a unit; otherwise None.
        densities: for each j, the charge density on each triangle; or the one that is induced.
        floating_potentials: by name, in the same state as the values.
        part_totals, dipole: the induced charges and ∫xσ in an applied potential, or None.
    """

    def __init__(self, found: Found) -> None:
        super().__init__(found)
        solved = found.java.solution()
        self.parts = tuple(map(str, solved.parts()))
        entries = found.optional("capacitance", found.array)
        size = len(self.parts)
        self.matrix = np.zeros((0, 0)) if entries is None else entries.reshape(size, size)
        circuit = java("bem.Capacitance").capacitors(convert.rows(self.matrix))
        self.capacitors = convert.from_doubles(convert.flat().of(circuit)).reshape(size, size)
        unit = found.mesh._java.unit()
        farad = internal("tasks.CapacitanceTask").farads(unit.get()) if unit.isPresent() else None
        self.farads = None if farad is None else float(farad) * self.matrix
        self.part_totals = found.optional("part_totals", found.array)
        self.dipole = found.optional("dipole", found.array)
        names = list(map(str, solved.floating()))
        potentials = found.optional("floating_potentials", found.array)
        self.floating_potentials = {name: float(potentials[k]) for k, name in enumerate(names)}
        densities = convert.from_doubles(convert.flat().of(solved.densities()))
        self.densities = densities.reshape(-1, len(self.mesh))


class Solution(Result):
    """A solved boundary problem.

    Attributes:
        density: what was solved for, on each triangle.
        surface_values: of a mixed problem, the solution's mean on each triangle; otherwise None.
        part_totals: the density's integral over each part, by its name.
        cross_section: of an undamped scattered wave; otherwise None.
        radar_cross_section: of an electric one; otherwise None.
        resonant: whether the equation is too close to a resonance to be trusted.
    """

    def __init__(self, found: Found) -> None:
        super().__init__(found)
        solved = found.java.field()
        self.density = found.array(solved.density())
        trace = solved.surfaceValues()
        self.surface_values = found.array(trace.get()) if trace.isPresent() else None
        totals = found.optional("part_totals", found.array)
        totals = found.array(solved.partTotals()) if totals is None else totals
        self.part_totals: dict[str, Any] = dict(zip(found.mesh.part_names, totals, strict=True))
        self.cross_section: float | None = found.optional("cross_section", _number)
        self.radar_cross_section: float | None = found.optional("radar_cross_section", _number)
        self.resonant = bool(solved.isResonant())

    def far_field(self, k: float, directions: ArrayLike) -> Array:
        """At the distance R in each direction, a wave is exp(ikR)/R times this."""
        wave = convert.real(k, "k")
        far = self._at(lambda rows: self._found.java.field().farField(wave, rows), directions)
        return by_item(convert.from_complex_vector(far, True), int(self._found.java.dimension()))


def _number(vector: Java) -> float:
    return float(vector.real()[0])


class AccuracyError(ArithmeticError):
    """A refinement has ended before it reached its accuracy. `best` is its best result."""

    def __init__(self, message: str, best: Result) -> None:
        super().__init__(message)
        self.best = best

    def __reduce__(self) -> tuple[Any, ...]:
        return AccuracyError, (str(self), self.best)
