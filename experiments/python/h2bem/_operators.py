"""The boundary operators and their potentials."""

from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _convert as convert
from ._calls import run
from ._convert import Array, Params, tolerance
from ._functions import Kernel, kernel_of
from ._jvm import Java, java
from ._matrix import DEFAULT_EPS, ETA, LEAF_SIZE, Matrix, expect
from ._mesh import Mesh
from ._space import Space, constant, continuous, discontinuous, edges, linear, raviart_thomas
from ._surface import Function


class _Operator:
    """One of the four boundary operators, as a function that assembles it."""

    def __init__(self, name: str, is_continuous: bool, entries: str) -> None:
        self._name = name
        self._is_continuous = is_continuous
        self.__doc__ = f"{entries}\n\n{_Operator.__call__.__doc__}"

    def __call__(
        self,
        space: Mesh | Space,
        kernel: Kernel = "laplace",
        *,
        trial: Space | None = None,
        degree: int | None = None,
        params: Params = None,
        eps: float = DEFAULT_EPS,
        leaf_size: int = LEAF_SIZE,
        eta: float = ETA,
    ) -> Matrix:
        """The rows belong to `space`, and the columns to `trial` if it is given.

        The kernel is a built-in one, a formula in r, x1, …, ny3 and `params`, a Java file, or a
        function f(r), f(x, y) or f(x, y, nx, ny) of arrays.
        With a d × d kernel, function i has the indices from
        d·i. Each block is within `eps`. With a `degree`, a mesh means polynomials of that degree
        on its curved surface, or continuous ones of one more.
        """
        test = space_of(space, degree, self._is_continuous)

        def work(compute: Java) -> Java:
            g = kernel_of(kernel, params, lambda: test.mesh.vertices)
            expect(max(len(test), len(test.mesh)), width(g))
            operator = java("bem.Operator").valueOf(self._name)
            galerkin = galerkin_on(test, trial, leaf_size, eta, compute)
            return operator.assemble(galerkin, g, tolerance(eps))

        return Matrix(run(work), test, test if trial is None else space_of(trial, None))


single_layer = _Operator("SINGLE", False, "G: ∫∫ φ(x) g(x, y) ψ(y). A mesh means constants.")
double_layer = _Operator("DOUBLE", False, "K: the same as G with ∂g/∂n(y), and no mass term.")
adjoint_double_layer = _Operator("ADJOINT", False, "K′: the same as G with ∂g/∂n(x).")
hypersingular = _Operator(
    "HYPERSINGULAR", True, "W of c·exp(−κr)/r, stokes or elasticity. A mesh means hats."
)


class _Maxwell:
    """One of Maxwell's two operators, as a function that assembles it."""

    def __init__(self, name: str, entries: str) -> None:
        self._operator = _Operator(name, False, entries)
        self.__doc__ = f"{entries}\n\n{_Maxwell.__call__.__doc__}"

    def __call__(
        self, space: Mesh | Space, k: complex, *, degree: int | None = None, **options: Any
    ) -> Matrix:
        """With g = exp(ikr)/(4πr). A mesh means `edges`, or with a `degree` `raviart_thomas`.

        The options are `trial`, `eps`, `leaf_size` and `eta`, as for `single_layer`.
        """
        if not isinstance(space, Space):
            space, degree = edges(space) if degree is None else raviart_thomas(space, degree), None
        return self._operator(space, "acoustic", degree=degree, params={"k": k}, **options)


electric = _Maxwell("ELECTRIC", "E: ik⟨v, g u⟩ + ⟨div v, g div u⟩/(ik), the electric field of u.")
magnetic = _Maxwell("MAGNETIC", "H: ⟨v, ∇g × u⟩, the mean of its magnetic field on both sides.")


def mass(
    space: Mesh | Space,
    *,
    trial: Space | None = None,
    degree: int | None = None,
    components: int = 1,
    turned: bool = False,
    leaf_size: int = LEAF_SIZE,
    eta: float = ETA,
) -> Matrix:
    """M: ∫ φ ψ, exactly. A mesh means constants, for which the diagonal holds the areas.

    `turned` gives ∫ (n × v)·u for tangential fields.
    """
    test = space_of(space, degree)

    def work(compute: Java) -> Java:
        galerkin = galerkin_on(test, trial, leaf_size, eta, compute)
        if turned:
            return galerkin.turnedIdentity().matrix()
        return galerkin.identity(convert.whole(components, "components")).matrix()

    return Matrix(run(work), test, test if trial is None else space_of(trial, None))


def potential(
    space: Mesh | Space | Function,
    density: Any = None,
    points: Any = None,
    kernel: Kernel = "laplace",
    *,
    layer: Literal["single", "double"] = "single",
    degree: int | None = None,
    params: Params = None,
    eps: float = DEFAULT_EPS,
) -> Array:
    """∫ g(x, y) ρ(y) dy, or the same with ∂g/∂n(y), at points of the shape (n, 3).

    A `Function` stands for both the space and the density: `potential(u, points, kernel)`.
    """
    if isinstance(space, Function):
        if density is not None:
            points, kernel = density, kernel if points is None else points
        space, density = space.space, space
    if layer not in ("single", "double"):
        raise ValueError(f"the layer is 'single' or 'double'; got {layer!r}")
    functions = space_of(space, degree)
    where = convert.triples(points, "points")

    def work(compute: Java) -> Array:
        g = kernel_of(kernel, params, lambda: functions.mesh.vertices)
        rho = data(density, len(functions), int(g.dimension()))
        chosen = java("bem.Layer").valueOf(layer.upper())
        given = (convert.complex_vector(rho), convert.rows(where), tolerance(eps))
        values = galerkin_on(functions, None, LEAF_SIZE, ETA, compute).potential(chosen, g, *given)
        is_complex = g.isComplex() or rho.dtype.kind == "c"
        return by_item(convert.from_complex_vector(values, is_complex), int(g.dimension()))

    return run(work)


def width(kernel: Java) -> int:
    """The real unknowns of one function."""
    return int(kernel.dimension()) * (2 if kernel.isComplex() else 1)


def data(values: ArrayLike, items: int, dimension: int) -> Array:
    """So many values for each item, in rows or in one vector."""
    array = convert.finite(values, "the data")
    if array.shape not in ((items * dimension,), (items, dimension)):
        wanted = (items, dimension) if dimension > 1 else (items,)
        raise ValueError(f"the data must have the shape {wanted}; got {array.shape}")
    return array


def by_item(values: Array, dimension: int) -> Array:
    return values.reshape(-1, dimension) if dimension > 1 else values


def space_of(given: Mesh | Space, degree: int | None, is_continuous: bool = False) -> Space:
    if isinstance(given, Space):
        if degree is not None:
            raise ValueError("a space has its degree already; give a mesh, or no degree")
        return given
    if degree is None:
        return linear(given) if is_continuous else constant(given)
    whole = convert.whole(degree, "the degree")
    return continuous(given, whole + 1) if is_continuous else discontinuous(given, whole)


def galerkin_on(
    test: Space, trial: Space | None, leaf_size: int, eta: float, compute: Java
) -> Java:
    columns = test if trial is None else space_of(trial, None)
    galerkin = java("bem.Galerkin").on(test._java, columns._java)
    return galerkin.with_(convert.partitioning(leaf_size, eta)).with_(compute)
