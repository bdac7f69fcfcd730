"""Least squares, the least largest miss and their kin, held against NumPy, SciPy and closed forms."""
import math
import unittest

import numpy as np
from scipy.optimize import least_squares, linprog, lsq_linear

import camc

T = np.linspace(0, 1, 41)
Y = np.log(1 + T)


def polynomial(degree: int, *lines: str, ranges: str = "", points: int = 41) -> str:
    """A polynomial's `miss` of ln(1 + t)."""
    terms = " - ".join(f"c{k} * t^{k}" for k in range(1, degree + 1))
    return "\n".join([*(f"c{k} = ? {ranges}" for k in range(degree + 1)),
                      f"t = [i / {points - 1} for i in 0 .. {points - 1}]", f"miss = ln(1 + t) - c0 - {terms}", *lines])


def powers(degree: int, t: np.ndarray = T) -> np.ndarray:
    return np.vander(t, degree + 1, increasing=True)


def least_largest(degree: int) -> float:
    """In Chebyshev's basis, and of what least squares leaves, so that the solver's tolerance does not matter."""
    basis = np.polynomial.chebyshev.chebvander(2 * T - 1, degree)
    left = Y - basis @ np.linalg.lstsq(basis, Y, rcond=None)[0]
    size, ones = abs(left).max(), np.ones((len(T), 1))
    found = linprog([0] * (degree + 1) + [1], np.block([[basis, -ones], [-basis, -ones]]),
                    np.concatenate([left, -left]) / size, bounds=(None, None))
    return float(found.fun * size)


class FitCase(camc.TestCase):
    def fitted(self, text: str) -> camc.Solution:
        solution = self.solved(text)
        self.assertEqual(solution.codes, [])
        return solution

    def assertCoefficients(self, solution: camc.Solution, wanted: np.ndarray, within: float = 1e-7) -> None:
        np.testing.assert_allclose([solution.si(f"c{k}") for k in range(len(wanted))], wanted, rtol=0, atol=within)


class LeastSquares(FitCase):
    def test_every_spelling_gives_the_same_fit(self) -> None:
        wanted = np.linalg.lstsq(powers(6), Y, rcond=None)[0]
        for goal in ["minimize sum(miss * miss)", "minimize sqrt(mean(miss^2))", "maximize -2 * sum(abs(miss)^2) + 1",
                     "minimize sum(m^2 / 3 for m in miss)", "minimize ln(sum(miss^2))"]:
            with self.subTest(goal):
                self.assertCoefficients(self.fitted(polynomial(6, goal)), wanted)

    def test_a_short_list_and_a_long_one(self) -> None:
        for points in [9, 20_001]:
            t = np.linspace(0, 1, points)
            wanted = np.linalg.lstsq(powers(4, t), np.log(1 + t), rcond=None)[0]
            self.assertCoefficients(self.fitted(polynomial(4, "minimize sum(miss^2)", points=points)), wanted)

    def test_a_badly_conditioned_fit(self) -> None:
        wanted = np.linalg.lstsq(powers(10), Y, rcond=None)[0]
        self.assertCoefficients(self.fitted(polynomial(10, "minimize sum(miss^2)")), wanted, 1e-6)

    def test_weights_and_a_filter(self) -> None:
        root = np.sqrt(1 + 9 * T)
        wanted = np.linalg.lstsq(powers(5) * root[:, None], Y * root, rcond=None)[0]
        self.assertCoefficients(self.fitted(polynomial(5, "minimize sum((1 + 9 * t) * miss^2)")), wanted)
        wanted = np.linalg.lstsq(powers(5)[10:], Y[10:], rcond=None)[0]
        solution = self.fitted(polynomial(5, "minimize sum(miss[i]^2 for i in 1 .. 41 if i > 10)"))
        self.assertCoefficients(solution, wanted)

    def test_ranges_that_bind(self) -> None:
        wanted = lsq_linear(powers(4), Y, bounds=(-0.3, 1), method="bvls", tol=1e-14).x
        self.assertCoefficients(self.fitted(polynomial(4, "minimize sum(miss^2)", ranges="in -0.3 .. 1")), wanted)

    def test_an_equation_and_a_check(self) -> None:
        rest = np.linalg.lstsq(powers(5)[:, 2:], Y - 0.9 * T, rcond=None)[0]
        solution = self.fitted(polynomial(5, "require c0 + c1 == 0.9", "check c1 >= 0.9", "minimize sum(miss^2)"))
        self.assertCoefficients(solution, np.array([0, 0.9, *rest]))

    def test_a_curve_in_units_without_hints(self) -> None:
        solution = self.fitted("""
            top: Stress = ?
            rate: Frequency = ?
            t = [0, 1, 2, 4, 8, 16] s
            measured = 350 MPa * (1 - exp(-t / 3 s))
            minimize sum((measured - top * (1 - exp(-rate * t)))^2)""")
        self.assertClose(solution.si("top"), 350e6)
        self.assertClose(solution.si("rate"), 1 / 3)

    def test_two_exponentials_from_a_symmetric_start(self) -> None:
        t = np.arange(40) / 10
        y = 2 * np.exp(-t / 2) + 3 * np.exp(-4 * t) + 0.01 * np.cos(7 * t)
        peer = least_squares(lambda b: y - b[0] * np.exp(-b[1] * t) - b[2] * np.exp(-b[3] * t), [2, 0.5, 3, 4],
                             xtol=1e-15, ftol=1e-15, gtol=1e-15)
        solution = self.fitted("""
            a = ?; b = ?; c = ?; d = ?
            t = [i / 10 for i in 0 .. 39]
            y = 2 * exp(-t / 2) + 3 * exp(-4 * t) + 0.01 * cos(7 rad * t)
            total = sum((y - a * exp(-b * t) - c * exp(-d * t))^2)
            minimize total""")
        self.assertClose(solution.si("total"), 2 * peer.cost)

    def test_unknowns_that_the_data_cannot_tell_apart(self) -> None:
        solution = self.solved("a = ?; b = ?; c = ?\nt = [i / 40 for i in 0 .. 40]\n"
                               "minimize sum((ln(1 + t) - a * b * t - c)^2)")
        self.assertEqual(solution.codes, ["optimum-not-unique"])
        self.assertIn("`a` and `b`", solution.messages)
        self.assertClose(solution.si("a") * solution.si("b"), np.polyfit(T, Y, 1)[0])

    def test_a_fit_with_no_best(self) -> None:
        solution = self.solved("a = ?\nt = [1, 2, 3, 4]\nminimize sum((1 + exp(-a * t))^2)", exit=3)
        self.assertIn("keeps improving", solution.messages)

    def test_a_kink_in_the_misses(self) -> None:
        solution = self.solved("x = ? in -3 .. 5\nw = [1, 2, 3]\nminimize sum((w + abs(x - 1.3))^2)")
        self.assertClose(solution.si("x"), 1.3, 1e-6)

    def test_a_small_fit_is_proved_and_the_deepest_valley_is_taken(self) -> None:
        solution = self.fitted("w = ? in 0.1 .. 40 near 2\nt = [0.31, 0.73, 1.17, 1.93, 2.39]\n"
                               "total = sum((sin(w * t * 1 rad) - sin(29 rad * t))^2) + 1\nminimize total")
        self.assertClose(solution.si("w"), 29, 1e-6)
        self.assertTrue(solution.values["w"]["proved"])

    def test_each_row_of_a_sweep(self) -> None:
        done = camc.run("sweep", "-", text="k = 1; a = ?; b = ?\nt = [1, 2, 3, 4]\n"
                        "minimize sum((k * t^2 - a - b * t)^2)\nsweep s { vary k in 1 .. 3; show b }")
        header, *rows = [line.split(",") for line in done.stdout.splitlines()]
        np.testing.assert_allclose([float(row[header.index("b")]) for row in rows], [5, 10, 15])


class LargestMiss(FitCase):
    def test_polynomials(self) -> None:
        for degree in [1, 3, 6, 9]:
            with self.subTest(degree):
                solution = self.fitted(polynomial(degree, "worst = max(abs(miss))", "minimize worst"))
                self.assertClose(solution.si("worst"), least_largest(degree), 1e-5)

    def test_other_spellings(self) -> None:
        for goal in ["maximize min(-abs(miss))", "minimize max(max(miss), -min(miss))", "minimize 5 * max(miss^2)",
                     "minimize max(abs(miss[i]) for i in 1 .. 41 if t[i] >= 0)"]:
            with self.subTest(goal):
                solution = self.fitted(polynomial(5, "worst = max(abs(miss))", goal))
                self.assertClose(solution.si("worst"), least_largest(5), 1e-6)

    def test_chebyshevs_closed_form(self) -> None:
        """At the extremes of his polynomial, t^5 is missed by 2^-4 at best."""
        solution = self.fitted("a = ?; b = ?; c = ?; d = ?; f = ?\nt = [cos(i * 18 deg) for i in 0 .. 10]\n"
                               "worst = max(abs(t^5 - a - b * t - c * t^2 - d * t^3 - f * t^4))\nminimize worst")
        self.assertClose(solution.si("worst"), 1 / 16)
        self.assertClose(solution.si("d"), 5 / 4)

    def test_the_narrowest_ring_around_a_lobed_part(self) -> None:
        solution = self.fitted("""
            x: Length = ? near 1 mm
            y: Length = ? near 1 mm
            angle = [i * 5 deg for i in 0 .. 71]
            radius = 20 mm + 4 um * cos(3 * angle)
            apart = sqrt((0.3 mm + radius * cos(angle) - x)^2 + (-0.2 mm + radius * sin(angle) - y)^2)
            roundness = max(apart) - min(apart)
            minimize roundness""")
        self.assertClose(solution.si("roundness"), 8e-6, 1e-8)
        self.assertClose(solution.si("x"), 0.3e-3, 1e-8)

    def test_the_least_sum_of_magnitudes_ignores_an_outlier(self) -> None:
        solution = self.fitted("a = ?; b = ?\nt = [i for i in 1 .. 50]\ny = 2 + 3 * t + (if t == 20 then 500 else 0)\n"
                               "minimize sum(abs(y - a - b * t))")
        self.assertClose(solution.si("a"), 2)
        self.assertClose(solution.si("b"), 3)

    def test_an_exact_fit_with_a_constant_that_is_zero(self) -> None:
        for goal in ["max(abs(miss))", "sum(miss^2)"]:
            solution = self.fitted("a = ?; b = ?; c = ?\nt = [i / 50 for i in -50 .. 50]\n"
                                   f"miss = 1 + 2 * t - a - b * t - c * t^2\nminimize {goal}")
            self.assertClose(solution.si("b"), 2)
            self.assertEqual(solution.si("c"), 0)

    def test_a_jump_is_not_taken_for_rounding(self) -> None:
        """The first miss rises with c above 0.3, and is far larger below."""
        solution = self.fitted("""
            a = ? in -1.03 .. 0.92; b = ? in -1.27 .. 0.73; c = ? in -0.98 .. 0.69
            first_miss = (if c > 0.3 then 1 else a) - 0.66 * a - 0.43 * b - 0.18 * c - 0.69
            minimize max(abs(first_miss), abs(a^3 + 0.13 * a + 0.3 * b + 0.31 * c - 0.49),
                         abs(b * a - 0.41 * a + 0.65 * b + 0.33 * c - 0.41))
            check 1.08 * b - 0.99 * a - 0.45 * c <= 0.36
            require a^2 + b^2 == 0.8""")
        self.assertClose(solution.si("c"), 0.3, 1e-6)

    def test_a_check_that_cannot_hold(self) -> None:
        solution = self.solved("a = ? in -2.73 .. 1.4\nb = if a > 0.3 then 1 else a\ncheck a^2 - 0.65 * a + 0.65 <= 0\n"
                               "minimize abs(a^2 + 0.16 * a + 0.68) + abs(b + 0.09 * a + 0.11) "
                               "+ abs(b - 0.07 * a + 0.36)",
                               exit=3)
        self.assertEqual(solution.codes, ["infeasible"])

    def test_a_check_that_binds(self) -> None:
        solution = self.fitted("a = ?; b = ?\nt = [0, 1, 2]\ncheck b <= 1\nworst = max(abs(t^2 - a - b * t))\n"
                               "minimize worst")
        self.assertClose(solution.si("worst"), 1)
        self.assertTrue(math.isclose(solution.si("b"), 1) and solution.checks[0]["binds"])


if __name__ == "__main__":
    unittest.main()
