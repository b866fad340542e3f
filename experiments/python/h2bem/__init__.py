"""Boundary-element operators as H²-matrices, and solves to a stated accuracy.

The work is done by the Java libraries, in a JVM that starts at first use.
"""

from importlib import metadata

from ._blocks import System, blocks
from ._calls import FileError, Notice, configure
from ._matrix import Factorization, Matrix, Product, Structure, load
from ._mesh import Mesh, cube, read, sphere
from ._operators import (
    adjoint_double_layer,
    double_layer,
    electric,
    hypersingular,
    magnetic,
    mass,
    potential,
    single_layer,
)
from ._points import Finding, KernelCheck, check_kernel, from_entries, from_points
from ._problems import capacitance, dirichlet, maxwell, mixed, neumann, scattering
from ._results import AccuracyError, Capacitance, Result, Solution, Step
from ._space import Space, constant, continuous, discontinuous, edges, linear, raviart_thomas
from ._surface import Function, function, load_vector

try:
    __version__ = metadata.version("h2bem")
except metadata.PackageNotFoundError:  # a checkout that is not installed
    __version__ = "0+unknown"

__all__ = [
    "AccuracyError",
    "Capacitance",
    "Factorization",
    "FileError",
    "Finding",
    "Function",
    "KernelCheck",
    "Matrix",
    "Mesh",
    "Notice",
    "Product",
    "Result",
    "Solution",
    "Space",
    "Step",
    "Structure",
    "System",
    "adjoint_double_layer",
    "blocks",
    "capacitance",
    "check_kernel",
    "configure",
    "constant",
    "continuous",
    "cube",
    "dirichlet",
    "discontinuous",
    "double_layer",
    "edges",
    "electric",
    "from_entries",
    "from_points",
    "function",
    "hypersingular",
    "linear",
    "load",
    "load_vector",
    "magnetic",
    "mass",
    "maxwell",
    "mixed",
    "neumann",
    "potential",
    "raviart_thomas",
    "read",
    "scattering",
    "single_layer",
    "sphere",
]
