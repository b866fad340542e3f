"""Matrices from points and from entries, against dense ones from SciPy's special functions."""

import math
import unittest
import warnings

import numpy as np
import scipy.sparse
from scipy import special
from scipy.spatial.distance import cdist

import h2bem

TOLERANCES = (1e-2, 1e-6, 1e-10)


def distance(computed, exact):
    assert computed.shape == exact.shape, (computed.shape, exact.shape)
    return np.linalg.norm(computed - exact) / np.linalg.norm(exact)


def worst_block(a, exact):
    parts = a.structure
    order = np.ix_(parts.row_order, parts.column_order)
    computed, exact = a.toarray()[order], exact[order]
    blocks = [(slice(*b[:2]), slice(*b[2:4])) for b in parts.blocks]
    return max(distance(computed[b], exact[b]) for b in blocks if exact[b].any())


def off_diagonal(function, r, diagonal):
    with np.errstate(all="ignore"):
        return np.where(r == 0, diagonal, function(r))


def curve(n):
    """A kite with its normals and weights."""
    t = 2 * np.pi * np.arange(n) / n
    x = np.c_[np.cos(t) + 0.65 * np.cos(2 * t), 1.5 * np.sin(t)]
    tangent = np.c_[-np.sin(t) - 1.3 * np.sin(2 * t), 1.5 * np.cos(t)]
    speed = np.linalg.norm(tangent, axis=1)
    return x, tangent[:, ::-1] * [1, -1] / speed[:, None], speed * 2 * np.pi / n


class KnownMatrices(unittest.TestCase):
    def holds(self, build, exact, compressed=True):
        for eps in TOLERANCES:
            with self.subTest(eps=eps):
                a = build(eps)
                self.assertLessEqual(worst_block(a, exact), eps)
                self.assertLessEqual(a.error, eps)
                if compressed and eps == TOLERANCES[0]:
                    self.assertLess(a.nbytes, 0.4 * exact.nbytes)

    def test_matern(self):
        x = np.random.default_rng(1).random((900, 2))
        for nu in (0.8, 1, 12.3):
            s = math.sqrt(2 * nu) * cdist(x, x) / 0.3
            exact = off_diagonal(
                lambda s, nu=nu: 2 * (s / 2) ** nu * special.kv(nu, s) / special.gamma(nu), s, 1
            )
            params = {"nu": nu, "length": 0.3}
            self.holds(
                lambda eps, p=params: h2bem.from_points(x, "matern", params=p, eps=eps), exact
            )

    def test_thin_plate_splines(self):
        x = np.random.default_rng(2).random((900, 2))
        exact = off_diagonal(lambda r: r * r * np.log(r), cdist(x, x), 0)
        self.holds(lambda eps: h2bem.from_points(x, "r^2*log(r)", diagonal=0, eps=eps), exact)

    def test_hankel_on_a_curve(self):
        x = curve(900)[0]
        exact = off_diagonal(lambda r: 0.25j * special.hankel1(0, 9 * r), cdist(x, x), 1j)
        self.holds(
            lambda eps: h2bem.from_points(x, "i/4*hankel1(0, 9*r)", diagonal=1j, eps=eps), exact
        )

    def test_double_layer_on_a_curve(self):
        x, n, w = curve(900)

        def block(i, j):
            r = cdist(x[i], x[j])
            along = x[i] @ n[j].T - (x[j] * n[j]).sum(1)
            return off_diagonal(
                lambda r: 1.25j * special.hankel1(1, 5 * r) * along / r * w[j], r, 0.5
            )

        everything = np.arange(900)
        self.holds(lambda eps: h2bem.from_entries(block, x, eps=eps), block(everything, everything))

    def test_multiquadric_in_five_dimensions(self):
        x = np.random.default_rng(3).random((900, 5))
        exact = np.sqrt(1 + cdist(x, x) ** 2)
        self.holds(lambda eps: h2bem.from_points(x, "sqrt(1+r^2)", eps=eps), exact, False)
        a = h2bem.from_points(x, "r*(x1-y1) + x5*y4", eps=1e-6)
        exact = cdist(x, x) * (x[:, [0]] - x[:, 0]) + np.outer(x[:, 4], x[:, 3])
        self.assertLess(distance(a.toarray(), exact), 1e-6)

    def test_maxwell_dyadic(self):
        x = np.random.default_rng(4).normal(size=(400, 3))
        x /= np.linalg.norm(x, axis=1)[:, None]
        d, r = x[:, None] - x, cdist(x, x) + np.eye(400)
        first, second = 1 + 1j / (2 * r) - 1 / (2 * r) ** 2, -1 - 3j / (2 * r) + 3 / (2 * r) ** 2
        dyadic = np.einsum("ij,ab->iajb", first, np.eye(3)) + np.einsum(
            "ij,ija,ijb->iajb", second / r**2, d, d
        )
        exact = (dyadic * (np.exp(2j * r) / r * (1 - np.eye(400)))[:, None, :, None]).reshape(
            1200, 1200
        )
        rows = [
            [
                f"(-1-3i/(k*r)+3/(k*r)^2)/r^2*((x{a}-y{a})*(x{b}-y{b}))"
                + "+1+i/(k*r)-1/(k*r)^2" * (a == b)
                for b in (1, 2, 3)
            ]
            for a in (1, 2, 3)
        ]
        formula = "exp(i*k*r)/r*" + str(rows).replace("'", "")
        self.holds(
            lambda eps: h2bem.from_points(x, formula, params={"k": 2}, diagonal=0, eps=eps),
            exact,
            False,
        )

    def test_schur_complement_as_an_array(self):
        n = 600
        line = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1) + 2 * np.eye(n)
        schur = line
        for _ in range(60):
            schur = line - np.linalg.inv(schur)
        schur = (schur + schur.T) / 2
        for eps in TOLERANCES:
            a = h2bem.from_entries(schur, np.arange(n), symmetric=True, eps=eps)
            self.assertLess(distance(a.toarray(), schur), eps)
            self.assertLess(a.nbytes, schur.nbytes / 5)

    def test_special_functions(self):
        x = np.geomspace(1e-3, 300, 150)
        pairs = {
            "besselj": special.jv,
            "bessely": special.yv,
            "besseli": special.iv,
            "besselk": special.kv,
            "hankel1": special.hankel1,
        }
        for name, function in pairs.items():
            for order in (0, 1e-7, 0.5, 0.8, 1, -1, -2.3, 7, 31.5):
                for factor in (1, 1 + 0.3j, 0.2 - 1j, -1 + 0.5j, -0.4 - 0.7j):
                    with self.subTest(name=name, order=order, factor=factor):
                        formula = f"{name}({order}, c*x1)"
                        column = h2bem.from_points(
                            x, formula, columns=[0], params={"c": factor}, leaf_size=200
                        ).toarray()[:, 0]
                        size = np.abs(function(order, factor * x)) + np.abs(
                            function(abs(order) + 1, factor * x)
                        ) * (x > 1)
                        self.assertLess(
                            np.max(np.abs(column - function(order, factor * x)) / size), 2e-12
                        )
        x = np.linspace(0.01, 0.99, 99)
        others = {
            "gamma(9*x1-3.3)": special.gamma(9 * x - 3.3),
            "expint(40*x1^3)": special.exp1(40 * x**3),
            "asin(2*x1-1.01)": np.arcsin(2 * x - 1.01),
            "acos(x1)": np.arccos(x),
            "atan2(x1-0.505, -1)": np.arctan2(x - 0.505, -1),
            "asin(x1+2i)": np.arcsin(x + 2j),
        }
        for formula, exact in others.items():
            column = h2bem.from_points(x, formula, columns=[0], leaf_size=200).toarray()[:, 0]
            np.testing.assert_allclose(column, exact, 1e-12, err_msg=formula)


class WaysIn(unittest.TestCase):
    def test_functions_get_the_points_own_coordinates(self):
        for axes in (1, 2, 5):
            x = np.random.default_rng(axes).random((500, axes))
            a = h2bem.from_points(x, lambda x, y: np.minimum(x, y).prod(axis=1), eps=1e-6)
            self.assertLess(distance(a.toarray(), np.minimum(x[:, None], x).prod(axis=2)), 1e-6)

    def test_functions_get_large_batches(self):
        sizes = []

        def kernel(x, y):
            sizes.append(len(x))
            return 1 / (1 + ((x - y) ** 2).sum(1))

        h2bem.from_points(np.random.default_rng(1).random((5000, 2)), kernel)
        self.assertGreater(np.mean(sizes), 2000)
        self.assertLess(sum(sizes), 5000**2 / 3)

    def test_a_singular_kernel_names_the_diagonal(self):
        with self.assertRaisesRegex(ArithmeticError, "x = .* diagonal=0"):
            h2bem.from_points(np.arange(50), "log(r)")

    def test_entries_that_do_not_fit(self):
        x = np.arange(100.0)
        for entries, cause in (
            (lambda i, j: np.ones((len(j), len(i))), "np.ix_"),
            (np.ones((100, 99)), "do not fit"),
            (np.full((100, 100), np.nan), "finite"),
        ):
            with self.assertRaisesRegex(ValueError, cause):
                h2bem.from_entries(entries, x)
        with self.assertRaisesRegex(ArithmeticError, "row 7, column 7"):
            h2bem.from_entries(lambda i, j: np.where((i[:, None] == 7) & (j == 7), np.inf, 1), x)
        with self.assertRaisesRegex(ArithmeticError, "not symmetric"):
            h2bem.from_entries(np.exp(x[:, None] / 50) * np.cos(x / 30), x, symmetric=True)

    def test_a_lone_entry_of_an_array_is_kept(self):
        x = np.linspace(0, 1, 5000)
        exact = np.exp(-cdist(x[:, None], x[:, None]))
        exact[17, 4321] = 3
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", h2bem.Notice)
            self.assertAlmostEqual(h2bem.from_entries(exact, x)[17, 4321], 3, 2)

    def test_check_kernel(self):
        x = np.random.default_rng(1).random((1200, 2))
        self.assertEqual(h2bem.check_kernel(lambda r: np.exp(-r), x).verdict, "suitable")
        singular = h2bem.check_kernel("1/r", x)
        self.assertEqual(singular.verdict, "unsuitable")
        self.assertIn("diagonal", str(singular))
        self.assertEqual(h2bem.check_kernel("cos(400*r)", x).verdict, "doubtful")
        self.assertEqual(
            h2bem.check_kernel(lambda r: r**-2.5, h2bem.sphere(128)).verdict, "unsuitable"
        )

    def test_special_functions_on_a_mesh(self):
        mesh = h2bem.sphere(32)
        pairs = {
            "besselk(0.5, 2*r)/sqrt(r)": "sqrt(pi)/2*exp(-2*r)/r",
            "hankel1(0.5, (1+i)/2*r)/sqrt(r)*(2+y1)": "-2i/sqrt(pi+pi*i)*exp((i-1)/2*r)/r*(2+y1)",
            "gamma(r+2)/gamma(r+1)+cos(asin(r/3))^2+tan(atan2(y1,2))": "r+2-r^2/9+y1/2",
        }
        for formula, plain in pairs.items():
            for layer in (h2bem.single_layer, h2bem.double_layer):
                a, b = (layer(mesh, kernel, eps=1e-4).toarray() for kernel in (formula, plain))
                self.assertLess(distance(a, b), 1e-4, formula)
        for kernel, params in (("expint(r)", None), ("matern", {"nu": 0.8}), ("matern", {"nu": 2})):
            found = h2bem.check_kernel(kernel, h2bem.sphere(32), params=params, eps=1e-2).checks
            self.assertEqual([c.status for c in found if c.name == "derivative"], ["ok"])


class Changes(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.x = np.random.default_rng(5).random((700, 2))
        kernels = ("exp(-r)", "exp(-r)*(2+x1)", "exp(2i*r-r)", "exp(2i*r-r)*(2+x1)")
        cls.matrices = [h2bem.from_points(cls.x, k, eps=1e-7).plus_diagonal(1) for k in kernels]

    def holds(self, change, changed, bound=1e-13):
        for a in self.matrices:
            b, exact = change(a), changed(a.toarray())
            self.assertIsInstance(b, h2bem.Matrix)
            self.assertLess(distance(b.toarray(), exact), bound)
            self.assertLess(distance(b.factor(1e-7) @ (exact @ np.ones(700)), np.ones(700)), 1e-5)

    def test_plus_sparse(self):
        s = scipy.sparse.random(700, 700, 2e-4, random_state=1) / 4
        for term in (s, s + s.T, 1j * (s + s.T)):
            self.holds(lambda a, t=term: t + a, lambda a, t=term: a + t.toarray())
        self.holds(lambda a: a - s, lambda a: a - s.toarray())
        self.assertLess((self.matrices[0] + (s + s.T)).nbytes, 0.7 * (self.matrices[0] + s).nbytes)
        np.testing.assert_array_equal(
            h2bem.from_entries(s * 1j, self.x).toarray(), s.toarray() * 1j
        )

    def test_plus_low_rank(self):
        u, v = np.random.default_rng(1).random((2, 700, 3))
        for left, right in ((u, u), (u, v), (u * 1j, v * (1 + 1j))):
            self.holds(
                lambda a, u=left, v=right: a.plus_low_rank(u, v),
                lambda a, u=left, v=right: a + u @ v.T,
                1e-7,
            )

    def test_scaled(self):
        d, e = 1 + self.x.T
        for rows, columns in ((d, d), (d + 1j * e, d + 1j * e), (d, e * 1j + 1)):
            self.holds(
                lambda a, r=rows, c=columns: a.scaled(r, c),
                lambda a, r=rows, c=columns: r[:, None] * a * c,
            )
        self.holds(
            lambda a: scipy.sparse.diags(d) @ a @ scipy.sparse.diags(e),
            lambda a: d[:, None] * a * e,
        )
        with self.assertRaisesRegex(TypeError, "from_entries"):
            scipy.sparse.eye(700, k=1) @ self.matrices[0]

    def test_complex_diagonal(self):
        self.holds(
            lambda a: a.plus_diagonal(1j + self.x[:, 0]), lambda a: a + np.diag(1j + self.x[:, 0])
        )

    def test_entries_and_structure(self):
        for a in [*self.matrices, self.matrices[2].H]:
            dense, rows, columns = a.toarray(), [699, 3, 3, -5], np.arange(700) % 7 == 0
            np.testing.assert_allclose(a[rows, columns], dense[np.ix_(rows, columns)], 1e-12)
            np.testing.assert_allclose(a[5], dense[5], 1e-12)
            np.testing.assert_allclose(a[9, 600], dense[9, 600], 1e-12)
            parts = a.structure
            self.assertEqual(
                parts.nearfield_bytes + parts.coupling_bytes + parts.basis_bytes, a.nbytes
            )
            sides = parts.blocks[:, [1, 3]] - parts.blocks[:, [0, 2]]
            self.assertEqual(sides.prod(axis=1).sum(), 700 * 700)
        with self.assertRaises(IndexError):
            self.matrices[0][700, 0]

    def test_a_looser_factorisation_stores_no_more(self):
        x = np.random.default_rng(1).random((3000, 2))
        a = h2bem.from_points(x, "matern", params={"length": 0.3}, eps=1e-6).plus_diagonal(0.01)
        loose, tight = a.factor(0.1), a.factor(0.01)
        self.assertLess(loose.nbytes, 1.1 * tight.nbytes)
        self.assertLess(loose.error, 0.5)
