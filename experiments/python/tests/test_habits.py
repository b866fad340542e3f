"""What users of NumPy, SciPy and the standard library expect."""

import copy
import os
import pickle
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import scipy.sparse
import scipy.sparse.linalg
from numpy.testing import assert_allclose

import h2bem

BALL = h2bem.sphere(128)
FAR = [[3, 0, 0], [0, 1, 2]]


def copies(thing):
    return pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing)


class Operators(unittest.TestCase):
    def test_numpy_sees_the_dense_matrix(self):
        g = h2bem.single_layer(BALL)
        dense, b = g.toarray(), np.arange(128.0)
        assert_allclose(np.asarray(g), dense)
        assert_allclose(np.dot(g, b), g @ b)
        assert_allclose(np.imag(1j * g), dense)
        assert_allclose(scipy.sparse.eye(128, format="csr") @ g, dense, atol=1e-15)
        assert_allclose(((1 + 2j) * g).diagonal(), (1 + 2j) * np.diag(dense))

    def test_factors_have_an_adjoint_and_refuse_masks(self):
        b = np.arange(128.0)
        wave = h2bem.single_layer(BALL, "acoustic")
        for a in h2bem.single_layer(BALL, "(2+x1)/r"), wave, wave.plus(h2bem.double_layer(BALL)):
            f, dense = a.factor(1e-10), a.toarray()
            assert_allclose(dense.T @ (f.T @ b), b, atol=1e-6)
            assert_allclose(dense.conj().T @ (f.H @ b), b, atol=1e-6)
            assert_allclose((b @ f) @ dense, b, atol=1e-6)
            assert_allclose(np.asarray(f) @ dense, np.eye(128), atol=1e-6)
            self.assertEqual(scipy.sparse.linalg.bicg(a, b, M=f, atol=1e-8)[1], 0)
            for operator in f, f.T:
                with self.assertRaisesRegex(ValueError, "masked"):
                    operator @ np.ma.masked_less(b, 3)

    def test_functions_agree_with_formulas(self):
        def stokeslet(x, y, r):
            d, r = x - y, r[:, None, None]
            return (np.eye(3) / r + d[:, :, None] * d[:, None, :] / r**3) / (8 * np.pi)

        small = h2bem.sphere(32)
        for formula, function, params in [
            ("exp(-a*r)/r", lambda r, a: np.exp(-a * r) / r, {"a": 2}),
            ("exp(2j*r)/r", lambda r: np.exp(2j * r) / r, None),
            ("(2+x1)/r", lambda p, q: (2 + p[:, 0]) / np.linalg.norm(p - q, axis=1), None),
            ("stokes", stokeslet, None),
        ]:
            want = h2bem.single_layer(small, formula, params=params).toarray()
            got = h2bem.single_layer(small, function, params=params).toarray()
            self.assertLess(np.linalg.norm(got - want), 1e-4 * np.linalg.norm(want), formula)
        hats = h2bem.linear(small)
        assert_allclose(hats.integrals(lambda x, n: x[:, 0] * n[:, 2]), hats.integrals("x1*n3"))
        slopes = hats.normal_integrals(lambda x: np.exp(x[:, 0]))
        assert_allclose(slopes, hats.normal_integrals("exp(x1)"), atol=1e-9)

    def test_a_function_that_fails_is_heard(self):
        def late(r):
            if r.min() < 1e-4:
                raise KeyError("mine")
            return 1 / r

        with self.assertRaisesRegex(KeyError, "mine"):
            h2bem.single_layer(BALL, late)
        with self.assertRaisesRegex(ValueError, "a row for each"):
            h2bem.single_layer(BALL, lambda x, y: 1 / np.linalg.norm(x - y))

    def test_degrees_and_maps(self):
        e = np.sqrt(0.75)
        for image in "[2*x1, x2, x3]", lambda x: x * [2, 1, 1]:
            found = h2bem.capacitance(h2bem.sphere(32).map(image), degree=3, eps=1e-6)
            self.assertAlmostEqual(found.total / (8 * np.pi * e / np.arctanh(e)), 1, 5)
        space = h2bem.continuous(h2bem.sphere(8), 5)
        x = space.values("x3")
        w, m = h2bem.hypersingular(space.mesh, degree=4), h2bem.mass(space)
        self.assertAlmostEqual(x @ (w @ x) / (x @ (m @ x)), 2 / 3, 3)


class Meshes(unittest.TestCase):
    def test_arrays_are_repaired(self):
        cube = h2bem.cube(12)
        loose = cube.vertices[cube.triangles].reshape(-1, 3), np.arange(36).reshape(-1, 3)
        for arrays, word in (loose, "welded"), ((cube.vertices, cube.triangles[:, ::-1]), "turned"):
            with self.assertWarnsRegex(h2bem.Notice, word):
                mesh = h2bem.Mesh(*arrays)
            self.assertEqual(len(mesh.part_names), 1)
            self.assertTrue(((mesh.centroids * mesh.normals).sum(axis=1) > 0).all())

    def test_meshes_of_other_packages(self):
        cube = h2bem.cube(12)
        block = SimpleNamespace(type="triangle", data=cube.triangles)
        lines = SimpleNamespace(type="line", data=[[0, 1]])
        for other in (
            SimpleNamespace(vertices=cube.vertices, faces=cube.triangles),
            SimpleNamespace(points=cube.vertices, cells=[lines, block]),
        ):
            self.assertEqual(h2bem.capacitance(other).total, h2bem.capacitance(cube).total)
        with self.assertRaisesRegex(ValueError, "line"):
            h2bem.Mesh(SimpleNamespace(points=cube.vertices, cells=[lines]))


class Results(unittest.TestCase):
    def test_copies(self):
        egg = h2bem.sphere(32).map("[2*x1, x2, x3]")
        for mesh in copies(egg):
            assert_allclose(*(h2bem.mass(m, degree=0).diagonal() for m in (mesh, egg)))
        g, b = h2bem.single_layer(BALL), np.arange(128.0)
        for operator in g, g.factor():
            for other in copies(operator):
                assert_allclose(other @ b, operator @ b)
        for found in (
            h2bem.capacitance(h2bem.cube(12), accuracy=1e-2),
            h2bem.dirichlet(egg, "x1", "exp(-a*r)/r", params={"a": 1}, exterior=True, degree=1),
            h2bem.scattering(BALL, 1, hard=True),
        ):
            for other in copies(found):
                self.assertEqual((other.total, other.steps), (found.total, found.steps))
                assert_allclose(other.values_at(FAR), found.values_at(FAR), rtol=1e-6)

    def test_files_and_the_picture(self):
        found = h2bem.capacitance(h2bem.sphere(32), degree=1)
        assert_allclose(found.values_at(FAR), 1 / np.linalg.norm(FAR, axis=1), rtol=1e-4)
        self.assertTrue(found._repr_png_().startswith(b"\x89PNG"))
        with tempfile.TemporaryDirectory() as folder:
            found.save(folder)
            assert_allclose(np.load(Path(folder, "solution.npy")), 1, rtol=1e-3)
            self.assertEqual(len(h2bem.read(Path(folder, "solution.vtk"), repair=False)), 32)

    def test_notices_outlive_a_refinement(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = h2bem.neumann(h2bem.cube(12), "n1", accuracy=5e-2)
        with self.assertWarnsRegex(h2bem.Notice, "other side"):
            found.values_at([[3, 0, 0]])


class Processes(unittest.TestCase):
    def output(self, script):
        done = subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
        )
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout.split()

    def test_threads_and_the_end_of_the_program(self):
        script = """
import atexit, threading
from concurrent.futures import ThreadPoolExecutor
atexit.register(lambda: print(len(h2bem.sphere(72))))
import h2bem
with ThreadPoolExecutor() as pool:
    print(len(pool.submit(h2bem.sphere, 8).result()))
threading.Thread(target=lambda: (threading.main_thread().join(), print(len(h2bem.sphere(32))))).start()
"""  # noqa: E501
        self.assertEqual(self.output(script), ["8", "32", "72"])

    def test_a_java_kernel_in_a_jvm_of_another_package(self):
        kernel = Path(__file__).parents[2] / "examples" / "ScreenedKernel.java"
        script = f"""
import os, jpype
jar = "/usr/share/java/org.jpype.jar"
jpype.startJVM(classpath=[jar] if jpype.__file__.startswith("/usr/lib/") else [])
import h2bem
print(h2bem.single_layer(h2bem.sphere(8), {os.fspath(kernel)!r}).shape[0])
"""
        self.assertEqual(self.output(script), ["8"])
