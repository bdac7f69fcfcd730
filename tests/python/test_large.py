"""Hundreds and thousands of joint unknowns, and searches that cannot end well."""
import math
import os
import pty
import subprocess
import unittest

import numpy as np
from scipy.optimize import brentq

import camc
from large import beside, bratu, broyden, cantilever, hanging_chain, total, unknowns

COUNT = 60
PLACES = range(1, COUNT + 1)


def least(terms: list[str], *lines: str, rest: str = "") -> str:
    return "\n".join([*unknowns(COUNT, rest), f"result = {total(terms)}", "minimize result", *lines])


class Equations(camc.TestCase):
    def test_a_long_chain(self) -> None:
        solution = self.solved(broyden(2500))
        x = np.array([0, *(solution.si(f"x{i}") for i in range(1, 2501)), 0])
        np.testing.assert_allclose((3 - 2 * x[1:-1]) * x[1:-1] - x[:-2] - 2 * x[2:] + 1, 0, atol=1e-12)
        self.assertClose(x[1250], -math.sqrt(0.5))
        self.assertFalse(solution.values["x1"]["proved"])

    def test_a_badly_conditioned_chain(self) -> None:
        theta = brentq(lambda t: t - math.sqrt(2) * math.cosh(t / 4), 0, 4)
        self.assertClose(self.solved(bratu(999)).si("result"), 2 * math.log(math.cosh(theta / 4)), 1e-6)

    def test_equations_on_a_list(self) -> None:
        names = ", ".join(f"x{i}" for i in PLACES)
        rows = [f"require x{i}^3 + mean(xs) == {i**3 + (COUNT + 1) / 2}" for i in PLACES]
        self.assertClose(self.solved("\n".join([*unknowns(COUNT), f"xs = [{names}]", *rows])).si("x7"), 7)

    def test_a_chain_that_nothing_holds(self) -> None:
        rows = [f"require {beside(i - 1, COUNT, 'x1')} + {beside(i + 1, COUNT, f'x{COUNT}')} == 2 * x{i}"
                for i in PLACES]
        self.assertEqual(self.solved("\n".join([*unknowns(COUNT), *rows]), exit=3).codes, ["not-unique"])

    def test_a_chain_with_no_root(self) -> None:
        solution = self.solved(bratu(COUNT).replace("exp(", "5 * exp("), exit=3)
        self.assertEqual(solution.codes, ["no-root"])
        self.assertIn("the closest point was", solution.messages)
        self.assertIn("it is not proved", solution.messages)


class Optima(camc.TestCase):
    def test_a_stepped_cantilever(self) -> None:
        """Lagrange: each depth goes with the fourth root of its share of the sag, unless its stress forbids."""
        arms = np.linspace(1, 0, 201)
        shares, stressed = -np.diff(arms**3), np.sqrt(6e3 * arms[:-1] / (0.02 * 150e6))

        def depths(factor: float) -> np.ndarray:
            return np.asarray(np.maximum(stressed, factor * shares**0.25))
        wanted = depths(brentq(lambda k: 4e3 / (200e9 * 0.02) * (shares / depths(k)**3).sum() - 0.02, 0, 1, xtol=1e-15))
        solution = self.solved(cantilever(200))
        np.testing.assert_allclose([solution.si(f"x{i}") for i in range(1, 201)], wanted, rtol=1e-7)
        self.assertEqual([check["binds"] for check in solution.checks], [*(wanted == stressed), True])
        self.assertEqual(solution.codes, [])
        self.assertFalse(solution.values["result"]["proved"])

    def test_a_hanging_chain(self) -> None:
        """Statics: the slope of each link grows in proportion to its place."""
        places = np.arange(100) - 49.5
        pull = brentq(lambda h: 0.02 * (h / np.hypot(h, places)).sum() - 1, 1, 100, xtol=1e-14)
        heights = np.cumsum(0.02 * places / np.hypot(pull, places))
        self.assertClose(self.solved(hanging_chain(100)).si("result"), heights.mean())

    def test_loops_and_checks_over_a_list(self) -> None:
        names = ", ".join(f"x{i}" for i in PLACES)
        cost = "sum(exp(xs) - [i / 10 for i in 1 .. 60] * xs)"
        solution = self.solved(least([cost], f"xs = [{names}]", "check xs <= 1"))
        np.testing.assert_allclose(solution.si("xs"), np.minimum(1, np.log(np.arange(1, 61) / 10)), atol=1e-8)

    def test_sparse_squares_and_largest_miss(self) -> None:
        gaps = [f"({beside(i + 1, COUNT)} - {beside(i, COUNT)} - 1)" for i in range(COUNT + 1)]
        self.assertClose(self.solved(least([f"{gap}^2" for gap in gaps])).si("result"), COUNT + 1)
        self.assertClose(self.solved(least([f"max([{', '.join(f'abs{gap}' for gap in gaps)}])"])).si("result"), 1)

    def test_ends_of_ranges_are_met_exactly(self) -> None:
        solution = self.solved(least([f"cosh(x{i} - {i / 10 - 2.05})" for i in PLACES], rest="in 0 .. 3"))
        self.assertEqual([solution.si("x1"), solution.si("x60")], [0, 3])
        self.assertClose(solution.si("x30"), 0.95)

    def test_a_start_on_a_summit(self) -> None:
        solution = self.solved(least([f"x{i}^4 - x{i}^2" for i in PLACES], rest="near 0"))
        self.assertClose(solution.si("result"), -COUNT / 4)

    def test_unknowns_that_can_all_move_together(self) -> None:
        solution = self.solved(least([f"cosh(x{i + 1} - x{i} - 0.01)" for i in PLACES[:-1]]))
        self.assertEqual(solution.codes, ["optimum-not-unique"])
        self.assertClose(solution.si("result"), COUNT - 1)

    def test_an_unknown_near_zero_is_not_taken_for_free(self) -> None:
        solution = self.solved(least([f"cosh(x{i} - {i / 10 - 3 + 1e-6})" for i in PLACES], rest="in -10 .. 10"))
        self.assertEqual(solution.codes, [])

    def test_no_least_value(self) -> None:
        for last in ["-x60", "1 / x60", "exp(-x60)"]:
            with self.subTest(last):
                text = least([*(f"(x{i} - 2)^2" for i in PLACES[:-1]), last], rest="in 0 .. infinity")
                self.assertIn("keeps improving with `x60`", self.solved(text, exit=3).messages)

    def test_checks_that_cannot_hold(self) -> None:
        text = least([f"exp(x{i})" for i in PLACES], f'check "enough": {total([f"x{i}" for i in PLACES])} >= 61',
                     rest="in 0 .. 1")
        solution = self.solved(text, exit=3)
        self.assertEqual(solution.codes, ["infeasible"])
        self.assertIn("enough", solution.messages)


class Progress(camc.TestCase):
    def test_a_long_search_shows_on_a_terminal(self) -> None:
        design = self.write("slow.cam", "x = ? in 0 .. 1; y = ? in 0 .. 1\n"
                            "minimize sum(cosh(sin(i * x * 1 rad) - y) for i in 1 .. 3e6)")
        ours, theirs = pty.openpty()
        with subprocess.Popen([camc.BINARY, "solve", design], stdout=subprocess.DEVNULL, stderr=theirs,
                              env={**os.environ, "TERM": "xterm"}) as process:
            os.close(theirs)
            shown = b""
            try:
                while b"spent" not in shown:
                    shown += os.read(ours, 1000)
            finally:
                process.kill()
                os.close(ours)
        self.assertRegex(shown.decode(), r"searching for x and 1 more: \d+ % of the budget spent")


if __name__ == "__main__":
    unittest.main()
