import contextlib
import io
import os
import signal
import subprocess
import sys
import threading
import traceback
import unittest
import warnings

import numpy as np

import h2bem


class BadInput(unittest.TestCase):
    def refused(self, kind, cases):
        for expected, call in cases:
            with self.subTest(expected):
                try:
                    call()
                except kind as fault:
                    self.assertIn(expected, str(fault))
                    self.assertNotIn("\n", str(fault))
                    self.assertNotIn(".java", "".join(traceback.format_exception(fault)))
                else:
                    self.fail("it was accepted")

    def test_meshes(self):
        points = np.eye(3)
        self.refused(
            ValueError,
            [
                ("uses vertex 3 of 3", lambda: h2bem.Mesh(points, [[0, 1, 3]])),
                ("uses vertex -1", lambda: h2bem.Mesh(points, [[0, 1, -1]])),
                ("uses vertex 4294967298", lambda: h2bem.Mesh(points, [[0, 1, 2**32 + 2]])),
                ("uses vertex 1.5", lambda: h2bem.Mesh(points, [[0, 1.5, 2]])),
                ("shape (n, 3)", lambda: h2bem.Mesh(points[:, :2], [[0, 1, 2]])),
                ("nan at [0, 0]", lambda: h2bem.Mesh(points * np.nan, [[0, 1, 2]])),
                ("real numbers", lambda: h2bem.Mesh(points * 1j, [[0, 1, 2]])),
                ("got 0", lambda: h2bem.Mesh(points, np.zeros((0, 3)))),
                ("one of the 2 parts", lambda: h2bem.Mesh(points, [[0, 1, 2]], ["a", "b"])),
                ("area", lambda: h2bem.single_layer(h2bem.Mesh(points, [[0, 1, 1]], repair=False))),
                ("128", lambda: h2bem.sphere(100)),
                ("integer", lambda: h2bem.sphere(2**40)),
                ("no such file", lambda: h2bem.read("missing.stl")),
                ("the parts are", lambda: h2bem.constant(h2bem.cube(12), "lid")),
            ],
        )

    def test_matrices(self):
        mesh = h2bem.cube(12)
        g = h2bem.single_layer(mesh)
        self.refused(
            ValueError,
            [
                ("does not fit the shape (11,)", lambda: g @ np.ones(11)),
                ("does not fit the shape (12, 2, 2)", lambda: g @ np.ones((12, 2, 2))),
                ("does not fit", lambda: g.factor().solve(np.ones((2, 12)))),
                ("nan at [11]", lambda: g @ np.append(np.ones(11), np.nan)),
                ("inf", lambda: g.factor().solve(np.full(12, np.inf))),
                ("masked", lambda: g @ np.ma.masked_equal(np.arange(12), 3)),
                ("must hold numbers", lambda: g @ (["a"] * 12)),
                ("finite", lambda: np.nan * g),
                ("on another mesh", lambda: g @ h2bem.single_layer(h2bem.sphere(8))),
                ("tolerance", lambda: g.factor(0)),
                ("formula", lambda: h2bem.single_layer(mesh, "exp(r")),
                ("'kapa'", lambda: h2bem.single_layer(mesh, "yukawa", params={"kapa": 1})),
                ("too fast", lambda: h2bem.single_layer(mesh, "1/r^2")),
                ("a Mesh is needed", lambda: h2bem.single_layer("sphere:8")),
                ("coordinate 5", lambda: h2bem.from_points(np.eye(4), "x5")),
                ("threads", lambda: h2bem.configure(threads=0)),
                (__file__, lambda: h2bem.load(__file__)),
            ],
        )
        self.refused(
            ArithmeticError,
            [
                ("singular", lambda: (0 * g).factor()),
                ("Infinity", lambda: h2bem.from_points(np.eye(3), "1/r")),
            ],
        )

    def test_solves(self):
        mesh = h2bem.cube(12)
        self.refused(
            ValueError,
            [
                ("shape (12,)", lambda: h2bem.dirichlet(mesh, np.ones(13))),
                ("3 components", lambda: h2bem.dirichlet(mesh, 1, "stokes")),
                ("finite", lambda: h2bem.capacitance(mesh, at=[[0, 0, np.nan]])),
                ("from 1e-9", lambda: h2bem.capacitance(mesh, accuracy=0)),
                ("sum to zero", lambda: h2bem.neumann(mesh, 1, accuracy=1e-2)),
                ("either hard", lambda: h2bem.scattering(mesh, 1, hard=True, admittance=1)),
            ],
        )
        self.refused(TypeError, [("'acuracy'", lambda: h2bem.capacitance(mesh, acuracy=1e-3))])

    def test_a_missing_jdk_and_bad_flags_leave_python_running(self):
        script = "import h2bem\ntry: h2bem.sphere(8)\nexcept RuntimeError as e: print(e)"
        for variable, value, expected in [
            ("JAVA_HOME", os.path.dirname(__file__), "install a JDK 17"),
            ("H2BEM_JAVA_OPTS", "-Xmx1m", "Java cannot start"),
            ("H2BEM_HEAP_MB", "8G", "number of megabytes"),
        ]:
            environment = {**os.environ, variable: value}
            output = subprocess.check_output([sys.executable, "-c", script], env=environment)
            self.assertIn(expected, output.decode())


class Interrupting(io.StringIO):
    """Presses Ctrl-C once progress is shown."""

    def write(self, text):
        if "%" in text and "%" not in self.getvalue():
            threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT)).start()
        return super().write(text)

    def isatty(self):
        return True


class LongWork(unittest.TestCase):
    def test_notices_are_warnings_at_the_callers_line(self):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            h2bem.single_layer(h2bem.sphere(32), "acoustic", params={"k": 6})
        notices = [w for w in heard if w.category is h2bem.Notice]
        self.assertIn("wavelength", str(notices[0].message))
        self.assertEqual([w.filename for w in notices], [__file__])

    def test_ctrl_c_stops_work_that_shows_progress(self):
        handler = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, handler)
        self.addCleanup(h2bem.configure, threads=os.cpu_count())
        works = {
            1: lambda: h2bem.single_layer(h2bem.sphere(131072), eps=1e-10),
            2: lambda: h2bem.capacitance(h2bem.cube(12), accuracy=1e-9),
        }
        for threads, work in works.items():
            h2bem.configure(threads=threads)
            with contextlib.redirect_stderr(Interrupting()), self.assertRaises(KeyboardInterrupt):
                work()
            mesh = h2bem.cube(48)
            np.testing.assert_allclose(
                h2bem.double_layer(mesh) @ np.ones(48), -mesh.areas / 2, 1e-3
            )
