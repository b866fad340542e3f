import unittest

import numpy as np
from scipy.special import spherical_jn, spherical_yn

import h2bem


def shells(*radii):
    unit = h2bem.sphere(288)
    vertices = np.vstack([r * unit.vertices for r in radii])
    triangles = np.vstack([unit.triangles + k * len(unit.vertices) for k in range(len(radii))])
    return h2bem.Mesh(vertices, triangles, np.repeat([f"r={r}" for r in radii], len(unit)))


class Problems(unittest.TestCase):
    def test_the_sphere_to_an_accuracy(self):
        found = h2bem.capacitance(h2bem.sphere(2048), accuracy=1e-3, at=[[0, 0, 2]], gradient=True)
        self.assertLess(abs(found.matrix[0, 0] / (4 * np.pi) - 1), 1e-3)
        self.assertLess(found.estimated_error, 1e-3)
        np.testing.assert_allclose(found.values, [0.5], atol=5e-4)
        np.testing.assert_allclose(found.gradients, [[0, 0, -0.25]], atol=2.5e-4)
        self.assertEqual(found.steps[-1].triangles, found.densities.shape[1])

    def test_set_ups_against_closed_forms(self):
        ball = h2bem.sphere(32)
        found = h2bem.capacitance(ball, applied="-x3", degree=2)
        np.testing.assert_allclose(found.dipole, [0, 0, 4 * np.pi], atol=1e-2)
        over = h2bem.capacitance(ball, plane="x3=-50", degree=1)
        self.assertAlmostEqual(over.matrix[0, 0] / (4 * np.pi), 1.0101, delta=1e-3)
        nested = h2bem.capacitance(shells(1, 2), floating="r=2")
        self.assertAlmostEqual(nested.floating_potentials["r=2"], 0.5, delta=1e-2)
        clear = h2bem.scattering(
            ball,
            1,
            incident="exp(i*k*x1)",
            media={ball.part_names[0]: (1, 1)},
            at=[[0, 0, 2]],
            degree=1,
        )
        self.assertLess(abs(clear.values[0]), 1e-3)

    def test_one_mesh_against_a_dense_solve(self):
        mesh = h2bem.cube(108)
        g = h2bem.single_layer(mesh, eps=1e-8).toarray()
        values = np.arange(108) * (1 + 1j)
        found = h2bem.dirichlet(mesh, values, eps=1e-8, residual=1e-10)
        exact = np.linalg.solve(g, values * mesh.areas)
        np.testing.assert_allclose(found.density, exact, atol=1e-5 * abs(exact).max())
        self.assertIsNone(found.estimated_error)

    def test_a_shortfall_keeps_its_best_result(self):
        with self.assertRaisesRegex(h2bem.AccuracyError, "not reached") as caught:
            h2bem.capacitance(h2bem.cube(12), accuracy=1e-7, max_triangles=500)
        self.assertAlmostEqual(caught.exception.best.total / 16.6047, 1, 1)

    def test_rows_of_data_are_inherited(self):
        mesh = h2bem.cube(12)
        found = h2bem.neumann(mesh, mesh.normals[:, 0], accuracy=1e-2, at=[[0.5, 0, 0]])
        np.testing.assert_allclose(found.values, [0.5], rtol=1e-2)

    def test_stokes_drag(self):
        found = h2bem.dirichlet(
            h2bem.sphere(128), "[0, 0, u]", "stokes", exterior=True, params={"u": 2}
        )
        np.testing.assert_allclose(found.total, [0, 0, 12 * np.pi], atol=1.5)
        self.assertEqual(found.gradients_at([[0, 0, 3], [3, 0, 0]]).shape, (2, 3, 3))

    def test_a_rod(self):
        cube = h2bem.cube(108)
        names = np.array(["left", "side", "right"])[np.rint(cube.normals[:, 0]).astype(int) + 1]
        mesh = h2bem.Mesh(cube.vertices, cube.triangles, names)
        found = h2bem.mixed(mesh, dirichlet={"left": 0, "right": "2"}, neumann={"side": 0})
        self.assertAlmostEqual(found.part_totals["right"], 4, 2)
        np.testing.assert_allclose(found.values_at([[0.3, 0, 0]]), [1.3], atol=1e-3)

    def test_a_coated_sphere(self):
        found = h2bem.capacitance(shells(1, 2), dielectrics={"r=2": 4})
        self.assertEqual(found.parts, ("r=1",))
        self.assertAlmostEqual(found.total / (4 * np.pi / (1 / 8 + 1 / 2)), 1, 1)

    def test_soft_and_hard_spheres_against_their_series(self):
        n = np.arange(12)
        for hard in (False, True):
            j, y = spherical_jn(n, 1.0, hard), spherical_yn(n, 1.0, hard)
            exact = 4 * np.pi * np.sum((2 * n + 1) * j**2 / (j**2 + y**2))
            found = h2bem.scattering(h2bem.sphere(8), 1, hard=hard, accuracy=2e-2)
            self.assertLess(abs(found.cross_section / exact - 1), 2e-2)
            forward = found.far_field(1, [[0, 0, 1]])[0]
            self.assertAlmostEqual(4 * np.pi * forward.imag / exact, 1, delta=0.2)
