"""Formulations from blocks, against the sphere's closed forms."""

import pickle
import tempfile
import unittest
from pathlib import Path

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import aslinearoperator

import h2bem


class Blocks(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        mesh = h2bem.sphere(32)
        cls.values, cls.fluxes = h2bem.continuous(mesh, 3), h2bem.discontinuous(mesh, 2)
        cls.g = h2bem.single_layer(cls.fluxes, eps=1e-5)
        cls.w = h2bem.hypersingular(cls.values, eps=1e-5)
        cls.m = h2bem.mass(cls.fluxes, trial=cls.values)
        cls.b = cls.m / 2 - h2bem.double_layer(cls.fluxes, trial=cls.values, eps=1e-5)

    def test_a_singular_diagonal_block_is_preconditioned(self):
        """Outside, −∂u/∂n = x₃ gives u = x₃/(2r³)."""
        system = h2bem.blocks([[self.w, -self.b.T], [self.b, self.g]])
        u, t = system.solve([h2bem.load_vector(self.values, "x3"), None])
        self.assertLess(system.iterations, 25)
        self.assertAlmostEqual(u([[0, 1.2, 1.6]])[0], 0.4, delta=1e-3)
        field = h2bem.potential(u, [[0, 0, 2]], layer="double") - h2bem.potential(
            t, [[0, 0, 2]], "laplace"
        )
        self.assertAlmostEqual(field[0], 1 / 8, 4)

    def test_sparse_lazy_and_empty_blocks(self):
        """A sphere with the charge 1, at a potential that is an unknown of its own."""
        areas = np.asarray(h2bem.load_vector(self.fluxes, 1))
        column = scipy.sparse.csr_matrix(-areas[:, None])
        for first, own in (
            (self.g, None),
            (
                self.g * 2 + aslinearoperator(np.zeros(self.g.shape)) - self.g,
                np.eye(len(areas) + 1),
            ),
        ):
            density, potential = h2bem.blocks([[first, column], [areas[None], None]]).solve(
                [None, [1]], preconditioner=own
            )
            self.assertAlmostEqual(4 * np.pi * potential[0], 1, 4)
            self.assertEqual(isinstance(density, h2bem.Function), own is None)

    def test_a_sparse_diagonal_block_is_factored(self):
        chain = scipy.sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (500, 500))
        system = h2bem.blocks([[chain, None], [None, self.g]])
        x, density = system.solve(
            [chain @ np.arange(500.0) * 1j, h2bem.load_vector(self.fluxes, 1)]
        )
        self.assertLess(system.iterations, 8)
        self.assertLess(abs(x - 1j * np.arange(500)).max(), 1e-2)
        self.assertAlmostEqual(density.integral() / (4 * np.pi), 1, 4)

    def test_what_does_not_fit_is_refused_by_its_spaces(self):
        faults = (
            lambda: h2bem.blocks([[self.w, self.b], [self.b, self.g]]),
            lambda: self.w + self.g,
            lambda: self.w @ self.g,
            lambda: h2bem.blocks([[self.g]]).solve([h2bem.load_vector(self.values, 1)]),
            lambda: h2bem.function(self.values, 1) + h2bem.function(self.fluxes, 1),
        )
        for fault in faults:
            with self.assertRaisesRegex(ValueError, "continuous polynomials of degree 3"):
                fault()

    def test_a_function_is_an_array_that_can_be_drawn_and_kept(self):
        u = 2 * h2bem.function(self.values, "x3^2") - h2bem.function(self.values, 1)
        self.assertAlmostEqual(u.integral(), -4 * np.pi / 3, 1)
        self.assertIs(type(abs(u).max()), np.float64)
        self.assertAlmostEqual(pickle.loads(pickle.dumps(u)).integral(), u.integral())
        with tempfile.TemporaryDirectory() as folder:
            u.save(Path(folder, "u.vtk"))
            self.assertIn("POINT_DATA", Path(folder, "u.vtk").read_text())
            self.g.plot(Path(folder, "g.pdf"))
            self.assertTrue(Path(folder, "g.pdf").read_bytes().startswith(b"%PDF"))
        self.assertTrue(u.plot()._repr_png_().startswith(b"\x89PNG"))


class Planes(unittest.TestCase):
    @staticmethod
    def corner(axes):
        """The part of a sphere with positive coordinates on some axes."""
        mesh = h2bem.sphere(32)
        kept = (mesh.vertices[mesh.triangles].mean(axis=1)[:, axes] > 0).all(axis=1)
        used, triangles = np.unique(mesh.triangles[kept], return_inverse=True)
        return h2bem.Mesh(mesh.vertices[used], triangles.reshape(-1, 3))

    def test_a_quarter_and_an_eighth_give_the_whole(self):
        sphere = h2bem.sphere(32)
        polyhedron = h2bem.Mesh(sphere.vertices, sphere.triangles)
        at = {"at": [[1, 1.5, 2]], "accuracy": 3e-3}
        whole = h2bem.capacitance(polyhedron, **at)
        quarter = h2bem.capacitance(self.corner([0, 1]), plane=["x1=0:hard", "x2=0:hard"], **at)
        self.assertLess(abs(4 * quarter.total / whole.total - 1), 3e-3)
        wave = {"kernel": "acoustic", "exterior": True, **at}
        whole = h2bem.neumann(polyhedron, "x1*x2", **wave)
        eighth = h2bem.neumann(
            self.corner([0, 1, 2]), "x1*x2", plane=["x1=0", "x2=0", "x3=0:hard"], **wave
        )
        self.assertLess(abs(eighth.values[0] / whole.values[0] - 1), 3e-3)
        with tempfile.TemporaryDirectory() as folder:
            eighth.save(folder)
            self.assertTrue(Path(folder, "far-field.png").exists())
        with self.assertRaisesRegex(ValueError, "right angles"):
            h2bem.capacitance(polyhedron, plane=["x3=-2", "x3=2"])

    def test_capacitors_hold_the_charges(self):
        ball = h2bem.sphere(32)
        pair = h2bem.Mesh(
            np.vstack([ball.vertices, ball.vertices / 2 + 2]),
            np.vstack([ball.triangles, ball.triangles + len(ball.vertices)]),
        )
        found = h2bem.capacitance(pair)
        c, v = found.capacitors, np.array([3, -1])
        charges = np.diag(c) * v + c[0, 1] * (v - v[::-1])
        np.testing.assert_allclose(charges, found.matrix @ v, 1e-6)
