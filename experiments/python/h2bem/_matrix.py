"""H²-matrices and their factorisations, as SciPy's linear operators."""

from __future__ import annotations

import numbers
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from . import _convert as convert
from ._calls import run
from ._convert import Array, File, flat, tolerance
from ._jvm import Java, internal, java
from ._picture import Picture
from ._space import Space, common

DEFAULT_EPS = 1e-4
LEAF_SIZE = 32
ETA = 4.0
_MAX_ENTRIES = 2**30 - 64
_MAX_VECTORS = 256


class _Checked(LinearOperator):
    """An operator that checks its operands, and that NumPy takes for its dense matrix."""

    # So NumPy leaves `array @ operator` to this class.
    __array_ufunc__ = None

    def toarray(self) -> Array:
        """All entries."""
        self._require_small()
        return np.asarray(self._matmat(np.eye(self.shape[1])))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        # SciPy's sparse matrices leave a product to their operand only if that is no array.
        if sys._getframe(1).f_globals.get("__name__", "").startswith("scipy.sparse._"):
            boxed = np.empty((), object)
            boxed[()] = self
            return boxed
        return np.asarray(self.toarray(), dtype)

    def dot(self, x: Any) -> Any:
        """The product with a number, an array or another linear operator."""
        return super().dot(x) if isinstance(x, LinearOperator | numbers.Number) else self._matmat(x)

    def __rmatmul__(self, x: Any) -> Any:
        return self._adjoint()._matmat(convert.finite(_thin(x, 0), "the array").conj().T).conj().T

    def _transpose(self) -> _Checked:
        return _Function(self, lambda x: self._adjoint()._matmat(x.conj()).conj(), None)

    def _rmatvec(self, x: Array) -> Array:
        return np.asarray(self._adjoint()._matmat(x))

    _rmatmat = _rmatvec

    def _require_small(self) -> None:
        if self.shape[0] * self.shape[1] * (2 if self.dtype.kind == "c" else 1) > _MAX_ENTRIES:
            raise ValueError(f"a matrix of the shape {self.shape} is too large for an array")


class _Function(_Checked):
    """The adjoint or the transpose of a square operator."""

    def __init__(
        self, like: _Checked, apply: Callable[[Array], Array], adjoint: _Checked | None
    ) -> None:
        super().__init__(like.dtype, like.shape)
        self._like, self._apply, self._known = like, apply, adjoint

    def _matmat(self, x: Array) -> Array:
        return self._apply(convert.finite(x, "the array"))

    def _adjoint(self) -> _Checked:
        if self._known is not None:
            return self._known
        return _Function(self, lambda x: self._like._matmat(x.conj()).conj(), self)


class _Stored(_Checked):
    """An operator that Java holds and applies."""

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(Path(folder, "stored"))
            return _loaded, (isinstance(self, Matrix), Path(folder, "stored").read_bytes())

    def __init__(self, stored: Java, is_complex: bool, shape: tuple[int, int]) -> None:
        super().__init__(np.dtype(complex if is_complex else float), shape)
        self._java = stored

    @property
    def nbytes(self) -> int:
        """The bytes of all stored numbers."""
        return int(self._java.storageBytes())

    def save(self, file: File) -> None:
        """Writes a file that Java and the commands read too."""
        run(lambda _: self._java.save(convert.path(file)))

    def _mapped(self, method: Java, values: ArrayLike) -> Array:
        x = convert.finite(_thin(values, 1), "the array")
        if x.ndim not in (1, 2) or len(x) != self.shape[1]:
            raise ValueError(f"a matrix of the shape {self.shape} does not fit the shape {x.shape}")
        x = x.astype(np.result_type(x, self.dtype), copy=False)
        count = x.size // len(x)
        shape = (self.shape[0], *x.shape[1:])
        if count == 0:
            return np.zeros(shape, x.dtype)
        is_complex = x.dtype.kind == "c"
        given = convert.doubles(x.T)
        y = run(lambda compute: method(self._java.on(compute), given, count, is_complex))
        return convert.from_doubles(y, is_complex).reshape(shape[::-1]).T


class Matrix(_Stored):
    """An immutable H²-matrix, real or complex.

    Between two matrices, `@`, `+` and `-` give a matrix whose every block is within the smaller of
    their `eps`. With any other linear operator they give SciPy's lazy ones.
    """

    def __init__(self, matrix: Java, test: Space | None = None, trial: Space | None = None) -> None:
        """`test` and `trial` are the spaces of the rows and the columns, if they are known."""
        super().__init__(matrix, matrix.isComplex(), (int(matrix.rows()), int(matrix.columns())))
        self.test, self.trial = test, trial

    @property
    def eps(self) -> float | None:
        """The largest tolerance of the steps that made it; None if it is exact."""
        return float(self._java.tolerance()) or None

    @property
    def error(self) -> float | None:
        """The error that was measured when it was assembled, or made by a matrix function."""
        error = self._java.measuredError()
        return float(error.getAsDouble()) if error.isPresent() else None

    def toarray(self) -> Array:
        """All entries."""
        self._require_small()
        entries = run(lambda _: flat().entries(self._java))
        return convert.from_doubles(entries, self.dtype.kind == "c").reshape(self.shape)

    def diagonal(self) -> Array:
        """The entries (i, i), if rows and columns are the same functions or points."""
        entries = run(lambda compute: flat().diagonal(self._java, compute))
        return convert.from_doubles(entries, self.dtype.kind == "c")

    def norm(self) -> float:
        """The spectral norm, estimated from below."""
        return float(run(lambda compute: self._java.on(compute).norm()))

    def multiply(
        self,
        other: Matrix,
        eps: float | None = None,
        *,
        method: Literal["basis-tree", "linear", "h-matrix", "projection"] = "basis-tree",
        control: str = "block",
    ) -> Product:
        """The general product as the paper's tables have it, with its time and its error.

        `eps` bounds each "block", the whole "matrix", or with the control "rank:K" nothing.
        """
        if method not in ("basis-tree", "linear", "h-matrix", "projection"):
            raise ValueError(
                f"the method is basis-tree, linear, h-matrix or projection; got {method!r}"
            )
        chosen = java("core.ProductMethod").valueOf(method.upper().replace("-", "_"))

        def work(compute: Java) -> Product:
            z = self._on(compute).multiply(
                _matrix(other),
                self._tolerance(eps, other),
                chosen,
                java("core.ErrorControl").parse(str(control)),
            )
            error = float(z.relativeError(1))
            return Product(
                Matrix(z.matrix(), self.test, other.trial),
                float(z.seconds()),
                error,
                int(z.operations()),
                {str(s.name()): float(s.seconds()) for s in z.stages()},
                float(z.conversionSeconds()),
            )

        return run(work)

    def times(self, other: Matrix, eps: float | None = None) -> Matrix:
        """`self @ other`, with a tolerance of one's own."""
        right = _matrix(other)
        common(
            self.trial, other.test, "the columns of the left factor and the rows of the right one"
        )
        return self._derived(
            lambda a: a.times(right, self._tolerance(eps, other)), (self.test, other.trial)
        )

    def plus(self, other: Matrix, eps: float | None = None) -> Matrix:
        """`self + other`, with a tolerance of one's own."""
        term = _matrix(other)
        test = common(self.test, other.test, "the rows of a sum's terms")
        trial = common(self.trial, other.trial, "the columns of a sum's terms")
        return self._derived(lambda a: a.plus(term, self._tolerance(eps, other)), (test, trial))

    def plus_diagonal(self, diagonal: ArrayLike) -> Matrix:
        """Adds a number or a vector to the diagonal, exactly."""
        d = _diagonal(diagonal, self.shape[0], "the diagonal")
        return self._derived(lambda a: a.plusDiagonal(convert.complex_vector(d)))

    def plus_low_rank(self, u: ArrayLike, v: ArrayLike, eps: float | None = None) -> Matrix:
        """`self + u @ v.T`, for two vectors or two arrays with a few columns."""
        left, right = convert.finite(u, "u"), convert.finite(v, "v")
        if (
            left.ndim not in (1, 2)
            or right.ndim not in (1, 2)
            or (len(left), len(right)) != self.shape
        ):
            raise ValueError(
                f"u and v do not fit the shape {self.shape}; got {left.shape} and {right.shape}"
            )
        sides = [side.reshape(len(side), -1) for side in (left, right)]
        return self._derived(
            lambda a: a.plusLowRank(*map(convert.complex_vectors, sides), self._tolerance(eps))
        )

    def scaled(self, rows: ArrayLike = 1, columns: ArrayLike = 1) -> Matrix:
        """diag(rows) A diag(columns), exactly."""
        sides = (
            _diagonal(rows, self.shape[0], "rows"),
            _diagonal(columns, self.shape[1], "columns"),
        )
        return self._derived(lambda a: a.scaled(*map(convert.complex_vector, sides)))

    def __getitem__(self, key: Any) -> Any:
        """Entries by NumPy's rules for two indices, but two lists give their whole block."""
        keys = key if isinstance(key, tuple) else (key, slice(None))
        if len(keys) != 2:
            raise IndexError(f"a matrix takes two indices; got {len(keys)}")
        i, j = (np.arange(n)[k] for n, k in zip(self.shape, keys, strict=True))
        if np.size(i) * np.size(j) > _MAX_ENTRIES // 2:
            raise ValueError(f"a block of {np.size(i)} by {np.size(j)} is too large for an array")
        found = run(
            lambda _: flat().ofComplexRows(self._java.entries(convert.ints(i), convert.ints(j)))
        )
        block = convert.from_doubles(found, True).reshape(
            [np.size(k) for k in (i, j) if np.ndim(k)]
        )
        return (block if self.dtype.kind == "c" else block.real.copy())[()]

    __iter__ = None  # so that NumPy does not take a matrix for a list of rows

    @property
    def structure(self) -> Structure:
        """The order, the blocks with their ranks, and what the storage consists of."""
        own, adjoint = self._java.structure(), self._java.adjoint().structure()
        parts = own.storage()
        return Structure(
            np.array(own.rowOrder()),
            np.array(adjoint.rowOrder()),
            np.array(flat().blocks(own)).reshape(-1, 5),
            int(parts.nearfield()),
            int(parts.couplings()),
            int(parts.bases()),
        )

    def plot(self, file: File | None = None, title: str = "the matrix") -> Picture:
        """The blocks with their ranks, which a notebook shows. A file may be .png, .svg or .pdf."""
        kind, caption = (
            internal("io.BlockPictures"),
            f"{self.shape[0]} × {self.shape[1]}, {self.nbytes / 2**20:.1f} MB",
        )
        return Picture(
            run(lambda _: kind.ranks(title, caption, kind.rows(self._java.structure()))), file
        )

    def truncate(self, eps: float) -> Matrix:
        """The smallest ranks that keep each block within a tolerance."""
        return self._derived(lambda a: a.truncate(tolerance(eps)))

    def conj(self) -> Matrix:
        """The complex conjugate."""
        return self._derived(lambda a: a.transpose().adjoint())

    def factor(self, eps: float | None = None) -> Factorization:
        """Cholesky, LDLᵀ or LU, whose measured error is within about 10 eps."""
        return Factorization(run(lambda compute: self._on(compute).factor(self._tolerance(eps))))

    def inv(self, eps: float | None = None) -> Matrix:
        """X with ‖I − AX‖ ≤ eps. To solve, `factor` is far cheaper."""
        return self._derived(lambda a: a.inverse(self._tolerance(eps)))

    def sqrt(self, eps: float | None = None) -> Matrix:
        """The positive root X with ‖A − X²‖ ≤ eps ‖A‖."""
        return self._derived(lambda a: a.sqrt(self._tolerance(eps)))

    def exp(self, eps: float | None = None) -> Matrix:
        """The exponential, with a relative error of at most eps on random vectors."""
        return self._derived(lambda a: a.exp(self._tolerance(eps)))

    def _on(self, compute: Java) -> Java:
        expect(max(self.shape), 2 if self.dtype.kind == "c" else 1)
        return self._java.on(compute)

    def _derived(
        self,
        operation: Callable[[Java], Java],
        spaces: tuple[Space | None, Space | None] | None = None,
    ) -> Matrix:
        result = run(lambda compute: operation(self._on(compute)))
        return Matrix(result, *(spaces or (self.test, self.trial)))

    def _tolerance(self, eps: float | None, *others: Matrix) -> Java:
        known = [matrix.eps for matrix in (self, *others) if matrix.eps]
        return tolerance(min(known, default=DEFAULT_EPS) if eps is None else eps)

    def _scaled(self, factor: object) -> Matrix:
        z = convert.number(factor, "the factor")
        parts = (z.real,) if isinstance(factor, numbers.Real) else (z.real, z.imag)
        return self._derived(lambda a: a.scaled(*parts))

    def _matmat(self, x: Array) -> Array:
        return self._mapped(flat().apply, x)

    def _adjoint(self) -> Matrix:
        return Matrix(self._java.adjoint(), self.trial, self.test)

    def _transpose(self) -> Matrix:
        return self._derived(lambda a: a.transpose(), (self.trial, self.test))

    def dot(self, x: Any) -> Any:
        """The product with a matrix, a number, an array or another linear operator."""
        if isinstance(x, Matrix):
            return self.times(x)
        if isinstance(x, LinearOperator):
            return super().dot(x)
        if _is_diagonal(x):
            return self.scaled(columns=x.diagonal())
        return self._scaled(x) if isinstance(x, numbers.Number) else self._matmat(x)

    def __rmatmul__(self, x: Any) -> Any:
        return self.scaled(rows=x.diagonal()) if _is_diagonal(x) else super().__rmatmul__(x)

    def __rmul__(self, x: Any) -> Any:
        return self._scaled(x) if isinstance(x, numbers.Number) else self.__rmatmul__(x)

    def __truediv__(self, x: complex) -> Matrix:
        if convert.number(x, "the divisor") == 0:
            raise ZeroDivisionError("a matrix cannot be divided by 0")
        return self._scaled(1 / (float(x) if isinstance(x, numbers.Real) else complex(x)))

    def __neg__(self) -> Matrix:
        return self._scaled(-1)

    def __add__(self, x: Any) -> Any:
        if scipy.sparse.issparse(x):
            return self._derived(lambda a: a.plus(convert.sparse(x)))
        return self.plus(x) if isinstance(x, Matrix) else super().__add__(x)

    def __radd__(self, x: Any) -> Any:
        return self + x if scipy.sparse.issparse(x) else NotImplemented

    def __rsub__(self, x: Any) -> Any:
        return -self + x if scipy.sparse.issparse(x) else NotImplemented

    def __sub__(self, x: Any) -> Any:
        return (
            self + -x
            if isinstance(x, LinearOperator) or scipy.sparse.issparse(x)
            else NotImplemented
        )


@dataclass(frozen=True, eq=False)
class Structure:
    """The clusters' order of the rows and of the columns, and the blocks in that order.

    A block is a row with its first row, the end of its rows, the same for its columns, and its
    rank, which is −1 if it is stored whole.
    """

    row_order: Array
    column_order: Array
    blocks: Array
    nearfield_bytes: int
    coupling_bytes: int
    basis_bytes: int


@dataclass(frozen=True)
class Product:
    """Z ≈ XY with its wall time, ‖XY − Z‖ / ‖XY‖ and its floating-point operations.

    The paper's stages share the time; the seconds for converting H-matrices come on top.
    """

    matrix: Matrix
    seconds: float
    error: float
    operations: int
    stages: dict[str, float]
    conversion_seconds: float


class Factorization(_Stored):
    """Approximate factors F of a matrix A. As an operator it is F⁻¹, so SciPy's `M=` takes it."""

    def __init__(self, factors: Java) -> None:
        super().__init__(factors, factors.inverse().isComplex(), (int(factors.size()),) * 2)

    @staticmethod
    def load(file: File) -> Factorization:
        """The factors that `save` wrote."""
        return Factorization(run(lambda _: java("core.Factorization").load(convert.path(file))))

    @property
    def error(self) -> float:
        """The measured ‖I − F⁻¹A‖, which bounds the relative error of a solve."""
        return float(self._java.error())

    def solve(self, b: ArrayLike) -> Array:
        """F⁻¹b for a vector, or for the columns of an array."""
        return self._mapped(flat().solve, b)

    def logdet(self) -> float:
        """log |det A|. It raises ArithmeticError if A's own error may spoil it."""
        return float(run(lambda compute: self._java.on(compute).logDeterminant()))

    def logdet_error(self) -> float:
        """A first-order bound for the error of `logdet`."""
        return float(run(lambda compute: self._java.on(compute).logDeterminantError()))

    def _matmat(self, x: Array) -> Array:
        return self.solve(x)

    def _adjoint(self) -> _Checked:
        def solve(b: Array) -> Array:
            x = self._mapped(lambda f, v, count, _: flat().solveAdjoint(f, v, count), b + 0j)
            return x if "c" in (self.dtype.kind, b.dtype.kind) else x.real.copy()

        return _Function(self, solve, self)


def _loaded(is_matrix: bool, stored: bytes) -> _Stored:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "stored")
        file.write_bytes(stored)
        return load(file) if is_matrix else Factorization.load(file)


def load(file: File) -> Matrix:
    """The matrix that `Matrix.save` or `eval --save` wrote."""
    return Matrix(run(lambda _: java("core.H2Matrix").load(convert.path(file))))


def expect(items: int, width: int) -> None:
    """Tells the JVM of work on so many items, each with so many real unknowns."""
    internal("io.Jvm").expect(items, width)


def _diagonal(values: ArrayLike, size: int, name: str) -> Array:
    array = convert.finite(values, name)
    if array.ndim > 1:
        raise ValueError(f"{name} must be a number or a vector; got the shape {array.shape}")
    return array if array.ndim else np.full(size, array)


def _is_diagonal(x: Any) -> bool:
    return bool(
        scipy.sparse.issparse(x)
        and x.ndim == 2
        and x.shape[0] == x.shape[1]
        and x.count_nonzero() == np.count_nonzero(x.diagonal())
    )


def _thin(x: Any, axis: int) -> Any:
    """An operand of a product. A sparse one becomes dense, so it must be a few vectors."""
    if scipy.sparse.issparse(x) and x.ndim == 2 and x.shape[axis] > _MAX_VECTORS:
        raise TypeError(
            "a product with this sparse matrix would be dense; make it an H²-matrix with"
            " h2bem.from_entries(sparse, points), or a lazy operator with"
            " scipy.sparse.linalg.aslinearoperator"
        )
    return x


def _matrix(other: object) -> Java:
    if not isinstance(other, Matrix):
        raise ValueError(f"another Matrix is needed; got {type(other).__name__}")
    return other._java
