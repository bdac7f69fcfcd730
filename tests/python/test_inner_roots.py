"""`root` on polynomials with roots planted at seeded places, so the lowest is known; and correlated estimates."""
import math
import random
from statistics import NormalDist

import camc


def planted(draw: random.Random) -> list[float]:
    """Rising roots, of which two may be very close."""
    roots = [round(draw.uniform(-9, 9), 3) for _ in range(draw.randint(1, 4))]
    return sorted({*roots, roots[0] + 10.0 ** -draw.randint(0, 7)})


def product(roots: list[float], x: str) -> str:
    return " * ".join(f"({x} - ({root!r}))" for root in roots)


class PlantedRoots(camc.TestCase):
    def test_the_lowest_is_found_and_proved(self) -> None:
        draw = random.Random(1)
        cases = [planted(draw) for _ in range(100)]
        values = self.solved("".join(f"v{i} = root({product(roots, 'x')} == 0 for x in -10 .. 11)\n"
                                     for i, roots in enumerate(cases))).values
        for i, roots in enumerate(cases):
            with self.subTest(roots):
                self.assertClose(values[f"v{i}"]["si"], roots[0], 1e-10)
                self.assertTrue(values[f"v{i}"]["proved"])

    def test_vector_lanes_find_it_too(self) -> None:
        draw = random.Random(2)
        for roots in [planted(draw) for _ in range(8)]:
            with self.subTest(roots):
                solution = self.solved(f"""shift ~ uniform(-1, 1)
                    lowest = root({product(roots, 'x - shift')} == 0 for x in -11 .. 12)
                    right = probability(abs(lowest - shift - ({roots[0]})) < 1e-9, samples = 2000)""")
                self.assertEqual(solution.si("right"), 1)

    def test_an_extreme_over_a_root_that_jumps_is_right(self) -> None:
        """Only within 1e-4 of p = 3 does a pair of lower roots open, at x = 1 ± 1e-4."""
        solution = self.solved("""fn lower(p) = root(((x - 1)^2 + (p - 3)^2 - 1e-8) * (x - 5) == 0 for x in 0 .. 9)
            least = lowest(lower(p) for p in 0 .. 7)""")
        if solution.values["least"]["proved"]:
            self.assertClose(solution.si("least"), 1 - 1e-4, 1e-6)
        else:
            self.assertGreaterEqual(solution.si("least"), 1 - 1.01e-4)

    def test_the_hint_for_a_held_unknown_gives_the_risk(self) -> None:
        start = ("load ~ normal(100 N, sd = 10 N)\nroom ~ normal(12 mm, sd = 1 mm)\n"
                 'risk = probability(travel > room, method = "form")\n')
        held = self.solved(start + "travel = ? in 0 mm .. 50 mm\nrequire 10 N/mm * travel == load\n")
        self.assertIn("`travel = root(left == right for travel in low .. high)`", held.messages)
        mended = self.solved(start + "travel = root(10 N/mm * travel == load for travel in 0 mm .. 50 mm)\n")
        self.assertClose(mended.si("risk"), NormalDist().cdf(-math.sqrt(2)), 1e-6)


class Correlation(camc.TestCase):
    def test_samples_have_the_pearson_correlation(self) -> None:
        """By the mean of (a - 1) (b - 1), which is the integral of the chance that it is passed."""
        solution = self.solved("""a ~ exponential(1); b ~ uniform(1 - sqrt(3), 1 + sqrt(3))
            require correlation(a, b) == 0.7
            level ~ uniform(-20, 20)
            passed = probability((a - 1) * (b - 1) > level, samples = 2e7)""")
        self.assertAlmostEqual(40 * solution.si("passed") - 20, 0.7, delta=0.015)

    def test_shares_follow_the_slopes(self) -> None:
        """Of a variance of 14.8 + 1, `a` and `b` have 14.8, in the ratio 3² to 1²."""
        for method in ["form", "auto"]:
            estimate = self.solved(f"""a ~ normal(0, sd = 1); b ~ normal(0, sd = 1); c ~ normal(0, sd = 1)
                require correlation(a, b) == 0.8
                risk = probability(3 * a + b + c > 12, method = "{method}")""").json["estimates"][0]
            self.assertClose(estimate["si"], NormalDist().cdf(-12 / math.sqrt(15.8)), 0.02)
            for name, share in {"a": 0.9 * 14.8 / 15.8, "b": 0.1 * 14.8 / 15.8, "c": 1 / 15.8}.items():
                self.assertAlmostEqual(estimate["shares"][name], share, delta=0.02)
            self.assertEqual(estimate["correlations"], [{"between": ["a", "b"], "value": 0.8}])
