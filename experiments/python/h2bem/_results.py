"""What a solve returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import Job
from ._convert import Array
from ._jvm import Java
from ._mesh import Mesh
from ._operators import by_item


@dataclass(frozen=True)
class Step:
    """One mesh of a refinement, with the estimate for the best answer so far."""

    triangles: int
    estimated_error: float
    seconds: float


@dataclass(frozen=True)
class Found:
    """Java's solution on the last mesh, with the best answer."""

    job: Job
    solved: Java
    mesh: Mesh
    answer: Java
    dimension: int
    is_complex: bool
    error: float | None = None
    steps: tuple[Step, ...] = ()

    def array(self, vector: Java) -> Array:
        return by_item(convert.from_complex_vector(vector, self.is_complex), self.dimension)

    def gradients(self, vector: Java) -> Array:
        values = convert.from_complex_vector(vector, self.is_complex)
        return values.reshape(-1, self.dimension, 3) if self.dimension > 1 else by_item(values, 3)

    def optional(self, name: str, read: Callable[[Java], Any]) -> Any:
        return read(self.answer.get(name)) if self.answer.quantities().containsKey(name) else None


class Result:
    """What all solves have.

    Attributes:
        mesh: the last one that was solved on. Densities belong to it.
        estimated_error: the answer's relative error, the mesh's included; None without `accuracy`.
        steps: the meshes of the refinement.
        total: the density's integral, such as a charge or a force.
        values: the solution at the points of `at`, or None.
        gradients: its gradients there if they were asked for, or None.
        iterations: the steps of the last solve.
        residual: its relative residual.
    """

    def __init__(self, found: Found) -> None:
        self.mesh = found.mesh
        self.estimated_error = found.error
        self.steps = found.steps
        self.total: Any = found.array(found.answer.get("total"))[0]
        self.values: Array | None = found.optional("values", found.array)
        self.gradients: Array | None = found.optional("gradients", found.gradients)
        self.iterations = int(found.solved.statistics().iterations())
        self.residual = float(found.solved.statistics().residual())

    def __repr__(self) -> str:
        error = self.estimated_error
        known = "without the mesh's error" if error is None else f"estimated error {error:.1e}"
        return f"<{type(self).__name__} on {len(self.mesh)} triangles, total {self.total}, {known}>"


class Capacitance(Result):
    """Capacitances with the permittivity 1. The values are for all conductors at the potential 1.

    Attributes:
        parts: the conductors' names.
        matrix: entry (i, j) is the charge on part i when part j alone has the potential 1.
        densities: for each j, the charge density on each triangle.
    """

    def __init__(self, found: Found) -> None:
        super().__init__(found)
        self.parts = tuple(map(str, found.solved.parts()))
        self.matrix = found.array(found.answer.get("capacitance")).reshape(len(self.parts), -1)
        densities = convert.from_doubles(convert.flat().of(found.solved.densities()))
        self.densities = densities.reshape(len(self.parts), -1)


class Solution(Result):
    """A solved boundary problem. Its methods use the last mesh, and no estimate covers them.

    Attributes:
        density: what was solved for, on each triangle.
        surface_values: of a mixed problem, the solution's mean on each triangle; otherwise None.
        part_totals: the density's integral over each part, by its name.
        cross_section: of an undamped scattered wave; otherwise None.
        resonant: whether the equation is too close to a resonance to be trusted.
    """

    def __init__(self, found: Found) -> None:
        super().__init__(found)
        self._found = found
        self.density = found.array(found.solved.density())
        trace = found.solved.surfaceValues()
        self.surface_values = found.array(trace.get()) if trace.isPresent() else None
        totals = found.array(found.answer.get("part_totals"))
        self.part_totals: dict[str, Any] = dict(zip(found.mesh.part_names, totals, strict=True))
        self.cross_section: float | None = found.optional(
            "cross_section", lambda vector: float(vector.real()[0])
        )
        self.resonant = bool(found.solved.isResonant())

    def values_at(self, points: ArrayLike) -> Array:
        """The solution at points of the shape (n, 3)."""
        return self._found.array(self._at(self._found.solved.valuesAt, points))

    def gradients_at(self, points: ArrayLike) -> Array:
        """Its gradients there."""
        return self._found.gradients(self._at(self._found.solved.gradientsAt, points))

    def far_field(self, k: float, directions: ArrayLike) -> Array:
        """At the distance R in each direction, a wave is exp(ikR)/R times this."""
        wave = convert.real(k, "k")
        far = self._at(lambda rows: self._found.solved.farField(wave, rows), directions)
        return convert.from_complex_vector(far, True)

    def _at(self, method: Callable[[Java], Java], points: ArrayLike) -> Java:
        rows = convert.rows(convert.triples(points, "points"))
        return self._found.job.run(lambda: method(rows))


class AccuracyError(ArithmeticError):
    """A refinement has ended before it reached its accuracy. `best` is its best result."""

    def __init__(self, message: str, best: Result) -> None:
        super().__init__(message)
        self.best = best
