import os
import tempfile
import unittest
from pathlib import Path

import numpy as np
import scipy.linalg
import scipy.sparse.linalg
from scipy.spatial.distance import cdist

import h2bem

EPS = 1e-6
RANDOM = np.random.default_rng(1)


def distance(computed, exact):
    assert computed.shape == exact.shape, (computed.shape, exact.shape)
    return np.linalg.norm(computed - exact) / np.linalg.norm(exact)


class Algebra(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.mesh = h2bem.sphere(288)
        cls.g = h2bem.single_layer(cls.mesh, eps=EPS, leaf_size=8)
        cls.k = h2bem.double_layer(
            cls.mesh, "acoustic", params={"k": 2 + 0.1j}, eps=EPS, leaf_size=8
        )
        cls.pairs = [(a, a.toarray()) for a in (cls.g, cls.k)]

    def test_arrays_of_any_layout_and_type(self):
        x = RANDOM.integers(-9, 9, (288, 6))
        z = x + 1j * x[::-1]
        types = ("i1", "i8", "u2", "?", "f2", "f4", ">f8", np.longdouble)
        arrays = [x.astype(t) for t in types] + [z, z.astype("c8"), z.astype(">c16"), z[:, 2]]
        arrays += [np.asfortranarray(z), x[::-1, ::2], x[:, 0], x[:, :1], x[:, 0].tolist()]
        arrays += [np.broadcast_to(1.0, 288)]
        for a, dense in self.pairs:
            self.assertEqual(a.dtype, dense.dtype)
            for array in arrays:
                exact = dense @ np.asarray(array).astype(complex)
                self.assertLess(distance(a @ array, exact), 1e-13)
            self.assertLess(distance(z.T @ a, z.T @ dense), 1e-13)
            self.assertLess(distance(a.rmatvec(z[:, 0]), dense.conj().T @ z[:, 0]), 1e-13)
            self.assertEqual((a @ x[:, :0]).shape, (288, 0))
        self.assertEqual((self.g @ x).dtype, float)

    def test_arithmetic(self):
        (g, a), (k, b) = self.pairs
        cases = [
            (g @ g, a @ a),
            (k @ g, b @ a),
            (g + k, a + b),
            (k - 2 * g, b - 2 * a),
            (-k * 1j / 4, -0.25j * b),
            (np.float32(3) * g, 3 * a),
            (k.T, b.T),
            (k.H, b.conj().T),
            (k.conj(), b.conj()),
            (g.plus_diagonal(np.arange(288)), a + np.diag(np.arange(288))),
            (g.plus_diagonal(1), a + np.eye(288)),
            (g.multiply(k, method="linear").matrix, a @ b),
        ]
        for computed, exact in cases:
            self.assertLess(distance(computed.toarray(), exact), EPS)
        self.assertEqual((g @ g).eps, EPS)
        self.assertLess(g.truncate(1e-2).nbytes, g.nbytes)
        self.assertAlmostEqual(g.norm() / np.linalg.norm(a, 2), 1, 4)

    def test_functions(self):
        g, a = self.pairs[0]
        self.assertLess(np.linalg.norm(g.inv(1e-5).toarray() @ a - np.eye(288), 2), 1e-5)
        root = g.sqrt(1e-4)
        self.assertLess(root.error, 1e-4)
        self.assertLess(distance(root.toarray(), scipy.linalg.sqrtm(a)), 1e-3)
        self.assertLess(distance((20 * g).exp(1e-5).toarray(), scipy.linalg.expm(20 * a)), 1e-5)

    def test_factors(self):
        b = RANDOM.normal(size=(288, 2)) + 1j
        for a in (self.g, self.k.plus_diagonal(self.mesh.areas)):
            f = a.factor(1e-8)
            self.assertLess(f.error, 1e-7)
            self.assertLess(distance(f.solve(b), np.linalg.solve(a.toarray(), b)), 1e-6)
            self.assertAlmostEqual(f.logdet(), np.linalg.slogdet(a.toarray())[1], 4)

    def test_scipy_takes_matrices_and_factors(self):
        g, a = self.pairs[0]
        largest = scipy.sparse.linalg.eigsh(g, 3)[0]
        self.assertLess(distance(np.sort(largest), np.linalg.eigvalsh(a)[-3:]), 1e-10)
        b = RANDOM.normal(size=288)
        x, failed = scipy.sparse.linalg.cg(g, b, M=g.factor(1e-3), maxiter=5, atol=0)
        self.assertEqual(failed, 0)
        self.assertLess(distance(a @ x, b), 1e-4)
        other = scipy.sparse.linalg.aslinearoperator(a)
        self.assertLess(distance((g @ other - g + other) @ b, a @ a @ b), 1e-10)

    def test_files_follow_the_working_folder(self):
        before = os.getcwd()
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                self.k.save("k ü.h2")
                self.g.factor().save(Path("g.f"))
                loaded = h2bem.load(Path(folder, "k ü.h2"))
                factors = h2bem.Factorization.load("g.f")
            finally:
                os.chdir(before)
        np.testing.assert_array_equal(loaded.toarray(), self.pairs[1][1])
        self.assertEqual((loaded.error, loaded.eps), (self.k.error, EPS))
        self.assertLess(distance(factors @ (self.g @ self.mesh.areas), self.mesh.areas), 1e-5)


class Operators(unittest.TestCase):
    def test_identities_on_the_cube(self):
        mesh = h2bem.cube(108)
        hats, constants = h2bem.linear(mesh), h2bem.constant(mesh)
        k = h2bem.double_layer(constants, trial=hats, eps=EPS)
        m = h2bem.mass(constants, trial=hats)
        self.assertEqual(k.shape, (108, 56))
        # Green's formula for the harmonic function x1.
        left = h2bem.single_layer(mesh, eps=EPS) @ mesh.normals[:, 0]
        self.assertLess(distance(left, (m / 2 + k) @ hats.values("x1")), 1e-5)
        adjoint = h2bem.adjoint_double_layer(hats, trial=constants, eps=EPS)
        self.assertLess(distance(adjoint.toarray(), k.toarray().T), 1e-5)
        left = h2bem.hypersingular(mesh, eps=EPS) @ mesh.vertices[hats.items, 0]
        right = hats.normal_integrals("x1") / 2 - adjoint @ constants.values("n1")
        self.assertLess(distance(left, right), 1e-5)
        self.assertAlmostEqual(hats.integrals("a", params={"a": 2j}).sum(), 48j)

    def test_potentials(self):
        mesh = h2bem.cube(48)
        points = [[0.2, 0.1, 0.9], [3, 0, 0]]
        values = h2bem.potential(mesh, np.ones(48), points, layer="double", eps=EPS)
        np.testing.assert_allclose(values, [-1, 0], atol=1e-5)

    def test_points(self):
        for dimension in (1, 2, 3, 5):
            x, y = RANDOM.random((300, dimension)), RANDOM.random((200, dimension))
            a = h2bem.from_points(x, "exp(-a*r)", columns=y, params={"a": 2}, eps=EPS)
            self.assertLess(distance(a.toarray(), np.exp(-2 * cdist(x, y))), EPS)
        t = RANDOM.random(200)
        wave = h2bem.from_points(t, "exp(i*r) * (1 + x1)", eps=EPS)
        exact = np.exp(1j * abs(t[:, None] - t)) * (1 + t[:, None])
        self.assertLess(distance(wave.toarray(), exact), EPS)
        blocks = h2bem.from_points(t, "[[1, x1], [r, 1]]", eps=EPS).toarray()
        self.assertLess(distance(blocks[1::2, ::2], abs(t[:, None] - t)), EPS)


class Meshes(unittest.TestCase):
    def test_arrays_parts_and_files(self):
        cube = h2bem.cube(12)
        names = np.where(cube.normals[:, 2] > 0.5, "lid", "box")
        mesh = h2bem.Mesh(
            np.asfortranarray(cube.vertices, "f4"), cube.triangles.astype("u1"), names
        )
        np.testing.assert_array_equal(mesh.vertices, cube.vertices)
        np.testing.assert_array_equal(np.array(mesh.part_names)[mesh.parts], names)
        self.assertEqual(len(h2bem.constant(mesh, "lid")), 2)
        self.assertEqual(len(h2bem.linear(mesh.refine(2), ["lid"], boundary=False)), 9)
        with tempfile.TemporaryDirectory() as folder:
            mesh.save(Path(folder, "cube.msh"))
            read = h2bem.read(Path(folder, "cube.msh"))
        self.assertEqual(read.areas[read.parts == read.part_names.index("lid")].sum(), 4)
        with self.assertRaises(ValueError):
            mesh.vertices[0, 0] = 7
