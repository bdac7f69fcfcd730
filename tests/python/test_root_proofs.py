"""Seeded equations with planted roots, in features down to 1e-7 of the range wide. None may be missed or made up."""
import math
import random
import re
import unittest
from collections.abc import Callable

import camc

SEEDS = range(12)
HALF_HEIGHT = math.sqrt(math.log(2))

# From a feature's place and width: an equation in x, and its roots as multiples of the width away from the place.
Feature = Callable[[str, str], tuple[str, list[float]]]
FEATURES: dict[str, Feature] = {
    "notch": lambda c, w: (f"1 - 2 * exp(-((x - {c}) / {w})^2) == 0", [-HALF_HEIGHT, HALF_HEIGHT]),
    "shallow notch": lambda c, w: (f"1 - 0.999 * exp(-((x - {c}) / {w})^2) == 0", []),
    "spike": lambda c, w: (f"1 / (1 + ((x - {c}) / {w})^2) == 0.5", [-1, 1]),
    "wedge": lambda c, w: (f"min(1, abs(x - {c}) / {w}) == 0.5", [-0.5, 0.5]),
    "window": lambda c, w: (f"(if abs(x - {c}) < {w} then (x - {c}) / {w} else 1) == 0.25", [0.25]),
    "empty window": lambda c, w: (f"(if abs(x - {c}) < {w} then -1 else 1) == 0", []),
    "island": lambda c, w: (f"sqrt(1 - ((x - {c}) / {w})^2) == 0.6", [-0.8, 0.8]),
    "triple": lambda c, w: (f"(x - {c}) * (x - {c} - {w}) * (x - {c} + {w}) == 0", [-1, 0, 1]),
    "pole": lambda c, w: (f"{w} / abs(x - {c}) == 1", [-1, 1]),
}


def others(solution: camc.Solution) -> list[float]:
    """The first unknown of each further solution that the warning lists."""
    return [float(number) for number in re.findall(r"another is \w+ = ([-+.e\d]+)", solution.messages)]


class Planted(camc.TestCase):
    def assertFinds(self, solution: camc.Solution, name: str, roots: list[float], width: float) -> None:
        """`roots` start with the one to be taken."""
        if not roots:
            self.assertEqual(solution.codes, ["no-root"])
            self.assertIn("it is proved that there is none", solution.messages)
            return
        self.assertAlmostEqual(solution.si(name), roots[0], delta=1e-4 * width)
        self.assertIs(solution.values[name]["proved"], True)

    def test_one_unknown(self) -> None:
        for name, feature in FEATURES.items():
            for seed in SEEDS:
                draw = random.Random(f"{name} {seed}")
                size = 10 ** draw.uniform(-6, 6)
                low = size * draw.uniform(-2, 1)
                place, width = low + size * draw.uniform(0.02, 0.98), size * 10 ** draw.uniform(-7, -2)
                equation, offsets = feature(f"({place!r})", repr(width))
                roots = [place + offset * width for offset in offsets]
                search = f"in {low!r} .. {low + size!r}"
                if seed % 3 == 1:
                    search, roots = f"{search} near {place + 5 * width!r}", roots[::-1]
                if seed % 3 == 2:
                    search, roots = "", sorted(roots, key=lambda root: (root < 0, abs(root)))
                design = f"x = ? {search}\nrequire {equation}\n"
                with self.subTest(design=design):
                    solution = camc.solve(design)
                    self.assertFinds(solution, "x", roots, width)
                    if "near" not in search:
                        self.assertEqual(len(set(others(solution))), len(roots[1:]), solution.messages)

    def test_several_unknowns(self) -> None:
        """A line through a narrow well meets the contour at half its depth twice, and misses a deeper contour."""
        for seed in range(30):
            draw = random.Random(seed)
            count, width = 2 + seed % 5, 10 ** draw.uniform(-7, -2)
            places = [draw.uniform(0.05, 0.95) for _ in range(count)]
            leans = [1.0] + [draw.uniform(-2, 2) for _ in places[1:]]
            depth = 0.999 if seed % 3 == 0 else 2
            away = [f"(x{i} - {place!r})" for i, place in enumerate(places)]
            design = "".join(f"x{i} = ? in 0 .. 1\n" for i in range(count))
            design += f"require {depth} * exp(-({' + '.join(f'{a}^2' for a in away)}) / {width!r}^2) == 1\n"
            design += "".join(f"require {a} == {lean!r} * {away[0]}\n" for a, lean in zip(away[1:], leans[1:]))
            with self.subTest(design=design):
                solution = camc.solve(design)
                if depth < 1:
                    self.assertFinds(solution, "x0", [], width)
                    continue
                reach = math.copysign(width * HALF_HEIGHT / math.hypot(*leans), solution.si("x0") - places[0])
                self.assertFinds(solution, "x0", [places[0] + reach], width)
                self.assertEqual(len(others(solution)), 1, solution.messages)

    def test_a_narrow_pair_beside_a_plain_root_is_listed(self) -> None:
        for seed in SEEDS:
            draw = random.Random(seed)
            place, width = draw.uniform(0.6, 0.9), 10 ** draw.uniform(-7, -3)
            design = ("x = ? in 0 .. 1\ny = ? in 0 .. 1\nrequire y == x^2\n"
                      f"require x + y - 3 * exp(-((x - {place!r}) / {width!r})^2) == 0.39\n")
            with self.subTest(design=design):
                solution = camc.solve(design)
                self.assertFinds(solution, "x", [0.3], 1e-6)
                self.assertEqual([abs(x - place) < 3 * width + 1e-4 for x in others(solution)], [True, True])

    def test_a_double_joint_root_is_not_proved(self) -> None:
        solution = self.solved("x = ? in -2 .. 3\ny = ? in -2 .. 3\nrequire x^2 + y^2 == 2\nrequire x + y == 2\n")
        self.assertClose(solution.si("x"), 1, 1e-6)
        self.assertIs(solution.values["x"]["proved"], False)

    def test_the_selector_cams(self) -> None:
        values = camc.solve_file("examples/selector_cams.cam").values
        for part in ["raising", "lowering", "ring"]:
            self.assertIs(values[f"faster.{part}.angle"]["proved"], True)


if __name__ == "__main__":
    unittest.main()
