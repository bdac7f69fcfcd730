"""Narrow features planted at seeded places, down to 1e-7 of the range wide, against their closed forms."""
import math
import random
from collections.abc import Callable

import camc

# A formula of `u`, which is the distance from the feature's middle in widths; its height is 1. Then its area in widths.
SHAPES = {
    "bell": ("exp(-{u}^2)", math.sqrt(math.pi)),
    "block": ("(if abs({u}) < 1 then 1 else 0)", 2),
    "tent": ("max(0, 1 - abs({u}))", 1),
    "table": ("interpolate([-1e9, -1, 0, 2, 1e9], [0, 0, 1, 0, 0], {u})", 1.5),
    "long table": ("interpolate([k for k in -40 .. 40], [max(0, 1 - abs(k) / 2) for k in -40 .. 40], "
                   "min(max({u}, -40), 40))", 2),
}
COUNT = 40


class PlantedFeatures(camc.TestCase):
    def check(self, plant: Callable[[random.Random], tuple[str, float]]) -> None:
        draw = random.Random(1)
        planted = [plant(draw) for _ in range(COUNT)]
        design = self.write("planted.cam", "".join(f"v{i} = {formula}\n" for i, (formula, _) in enumerate(planted)))
        values = camc.solve_file(design).values
        for i, (formula, expected) in enumerate(planted):
            with self.subTest(formula):
                self.assertAlmostEqual(values[f"v{i}"]["si"] / expected, 1, delta=1e-6)
                self.assertTrue(values[f"v{i}"]["proved"])

    @staticmethod
    def feature(draw: random.Random, variable: str) -> tuple[str, float]:
        shape, area = draw.choice(list(SHAPES.values()))
        width = 10 ** draw.uniform(-7, -2)
        return shape.format(u=f"(({variable} - {draw.uniform(0.1, 0.9)!r}) / {width!r})"), area * width

    def test_a_spike_is_the_highest(self) -> None:
        def plant(draw: random.Random) -> tuple[str, float]:
            spike, _ = self.feature(draw, "x")
            return f"highest(max(sin(x * 20 rad), 3 * {spike} - 1) for x in 0 .. 1)", 2
        self.check(plant)

    def test_a_pit_in_a_square_is_the_lowest(self) -> None:
        def plant(draw: random.Random) -> tuple[str, float]:
            (across, _), (along, _) = self.feature(draw, "x"), self.feature(draw, "y")
            return f"lowest(min(x + y, 1 - 3 * {across} * {along}) for x in 0 .. 1 for y in 0 .. 1)", -2
        self.check(plant)

    def test_a_patch_counts_in_an_integral(self) -> None:
        def plant(draw: random.Random) -> tuple[str, float]:
            patch, area = self.feature(draw, "x")
            return f"integral(x^2 + {patch} / {area!r} for x in 0 .. 1)", 4 / 3
        self.check(plant)
