"""Systems of blocks, for formulations of one's own."""

from collections.abc import Callable, Sequence
from typing import Any

import jpype
import numpy as np
import scipy.sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator, splu

from . import _convert as convert
from ._calls import run
from ._convert import Array
from ._jvm import Java, java
from ._matrix import Matrix
from ._space import Space, common
from ._surface import Function, Load

# The share of a sparse block's largest entry that makes it regular for its preconditioner.
_SHIFT = 1e-8


class System:
    """A square system of blocks. `blocks` makes one.

    Attributes:
        iterations: the steps of the last solve.
        residual: its relative residual.
    """

    def __init__(self, rows: Sequence[Sequence[Any]]) -> None:
        self._rows = [[_checked(block) for block in row] for row in rows]
        self._system = run(lambda compute: self._made(compute))
        self._prepared: Java = None
        self.iterations, self.residual = 0, np.nan

    def _made(self, compute: Java) -> Java:
        array = jpype.JArray(java("bem.BoundaryOperator"), 2)
        return java("bem.BlockSystem").of(
            array([[_block(b, compute) for b in row] for row in self._rows])
        )

    def _space(self, index: int, side: str) -> Space | None:
        line = self._rows[index] if side == "test" else [row[index] for row in self._rows]
        known = [getattr(block, side, None) for block in line]
        return next((space for space in known if space is not None), None)

    def _with_sparse_inverses(self) -> Java:
        """Runs on the caller's thread: SuperLU's memory belongs to the thread that factors."""
        system = self._system
        for k, row in enumerate(self._rows):
            block = row[k]
            if scipy.sparse.issparse(block) and block.shape[0] == block.shape[1] and block.nnz:
                shift = _SHIFT * abs(block.tocsr()).max() * scipy.sparse.identity(block.shape[0])
                factors = splu(scipy.sparse.csc_matrix(block + shift, dtype=complex))
                system = system.withInverse(
                    k, _operator(block.shape, block.dtype.kind == "c", factors.solve)
                )
        return system

    def solve(
        self, loads: Sequence[Any], *, preconditioner: Any = None, residual: float = 1e-8
    ) -> list[Any]:
        """The unknown of each column: a `Function`, or an array if no block knows its space.

        Each row has a right-hand side: a `load_vector`, an array, or None for zeros. The
        `preconditioner` is any linear operator near the inverse of the whole matrix.
        """
        if len(loads) != len(self._rows):
            raise ValueError(
                f"{len(self._rows)} rows need as many right-hand sides; got {len(loads)}"
            )
        vectors = [self._load(i, load) for i, load in enumerate(loads)]
        if preconditioner is None and self._prepared is None:
            unfactored = self._with_sparse_inverses()
            self._prepared = run(lambda _: unfactored.prepared())

        def work(_: Java) -> Java:
            if preconditioner is None:
                system = self._prepared
            else:
                system = self._system.withPreconditioner(_wrapped(aslinearoperator(preconditioner)))
            return system.withResidual(convert.tolerance(residual)).solve(
                *map(convert.complex_vector, vectors)
            )

        found = run(work)
        self.iterations, self.residual = int(found.iterations()), float(found.residual())
        unknowns = [convert.from_complex_vector(x, False) for x in found.coefficients()]
        spaces = [self._space(j, "trial") for j in range(len(unknowns))]
        return [
            x if space is None else Function(space, x)
            for x, space in zip(unknowns, spaces, strict=True)
        ]

    def _load(self, row: int, load: Any) -> Array:
        if isinstance(load, Function):
            raise ValueError(
                f"the right-hand side of row {row} needs integrals, as `load_vector` gives them"
            )
        if isinstance(load, Load):
            common(self._space(row, "test"), load.space, f"row {row} and its right-hand side")
        size = next(block.shape[0] for block in self._rows[row] if block is not None)
        return (
            np.zeros(size)
            if load is None
            else convert.finite(load, f"the right-hand side of row {row}").reshape(-1)
        )


def blocks(rows: Sequence[Sequence[Any]]) -> System:
    """A system from its blocks, row by row.

    A block is a `Matrix`, an array, a sparse matrix, any SciPy linear operator, or None.
    """
    return System(rows)


def _checked(block: Any) -> Any:
    if block is None or isinstance(block, LinearOperator) or scipy.sparse.issparse(block):
        return block
    if np.ndim(block) != 2:
        raise ValueError(f"a block is a matrix, a linear operator or None; got {block!r}")
    return aslinearoperator(convert.finite(block, "a block"))


def _block(block: Any, compute: Java) -> Java:
    kind = java("bem.BoundaryOperator")
    if isinstance(block, Matrix):
        return kind(
            *(space and space._java for space in (block.test, block.trial)), block._java.on(compute)
        )
    if block is None:
        return None
    return kind(
        None, None, convert.sparse(block) if scipy.sparse.issparse(block) else _wrapped(block)
    )


def _wrapped(operator: LinearOperator) -> Java:
    return _operator(operator.shape, operator.dtype.kind == "c", operator.matvec)


def _operator(shape: tuple[int, int], is_complex: bool, apply: Callable[[Array], Any]) -> Java:
    def call(x: Java) -> Java:
        return convert.complex_vector(np.asarray(apply(convert.from_complex_vector(x, False))))

    proxy = jpype.JProxy(java("java.util.function.UnaryOperator"), dict={"apply": call})
    return java("core.LinearOperator").of(*shape, is_complex, proxy)
