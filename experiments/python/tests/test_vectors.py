"""Normals, tractions and Maxwell's equations, against closed forms and Mie's series."""

import pickle
import unittest

import numpy as np
from scipy.special import spherical_jn, spherical_yn

import h2bem


def backscatter(k, index=None):
    """The radar cross section of the unit sphere: a conductor, or a dielectric of this index."""
    n = np.arange(1, 20)

    def riccati(bessel, x):
        return x * bessel(n, x), bessel(n, x) + x * bessel(n, x, True)

    psi, dpsi = riccati(spherical_jn, k)
    chi, dchi = riccati(spherical_yn, k)
    xi, dxi = psi + 1j * chi, dpsi + 1j * dchi
    a, b = dpsi / dxi, psi / xi
    if index:
        inner, dinner = riccati(spherical_jn, index * k)
        a, b = (
            (dpsi - rate * psi) / (dxi - rate * xi)
            for rate in (dinner / inner / index, dinner / inner * index)
        )
    return np.pi * abs(np.sum((2 * n + 1) * (-1) ** n * (a - b)) / k) ** 2


class Vectors(unittest.TestCase):
    def test_a_function_with_normals_is_the_double_layer(self):
        def dipole(x, y, nx, ny):
            return ((x - y) * ny).sum(axis=1) / np.linalg.norm(x - y, axis=1) ** 3 / (4 * np.pi)

        mesh = h2bem.sphere(8)
        exact = h2bem.double_layer(mesh, eps=1e-6).toarray()
        found = h2bem.single_layer(mesh, dipole, eps=1e-3).toarray()
        self.assertLess(np.linalg.norm(found - exact), 1e-3 * np.linalg.norm(exact))

    def test_a_cube_under_pressure(self):
        found = h2bem.neumann(
            h2bem.cube(12), "[-n1,-n2,-n3]", "elasticity", degree=1, at=[[0.2, 0, 0]], gradient=True
        )
        np.testing.assert_allclose(found.stress[0], -np.eye(3), atol=1e-3)

    def test_a_conducting_sphere(self):
        found = h2bem.maxwell(h2bem.sphere(8), 1, degree=3, polarisation=[1, 1j, 0])
        self.assertAlmostEqual(found.radar_cross_section / backscatter(1), 1, delta=3e-3)
        copy = pickle.loads(pickle.dumps(found))
        np.testing.assert_allclose(
            copy.values_at([[0, 0, 3]]), found.values_at([[0, 0, 3]]), atol=1e-9
        )
        with self.assertRaisesRegex(ValueError, "along the direction"):
            h2bem.maxwell(h2bem.sphere(8), 1, polarisation=[0, 0, 1])

    def test_a_dielectric_sphere_from_blocks(self):
        space = h2bem.raviart_thomas(h2bem.sphere(8), 3)
        e_out, e_in = (h2bem.electric(space, k, eps=1e-3) for k in (1, 1.5))
        h = h2bem.magnetic(space, 1, eps=1e-3) + h2bem.magnetic(space, 1.5, eps=1e-3)
        j, m = h2bem.blocks([[e_out + e_in / 1.5, -h], [h, e_out + e_in * 1.5]]).solve(
            [h2bem.load_vector(space, f"-{p}*exp(i*x3)") for p in ("[1,0,0]", "[0,1,0]")]
        )
        back = np.array([[0, 0, -1]])
        far = j.far_field(1, back) - np.cross(back, m.far_field(1, back))
        self.assertAlmostEqual(
            4 * np.pi * np.sum(abs(far) ** 2) / backscatter(1, 1.5), 1, delta=3e-3
        )
