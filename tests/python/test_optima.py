"""Seeded minimisations with a planted answer that sampling cannot see, down to 1e-7 of the range wide.

camc must find it. Whatever it calls proved must be right, and all but a few must be proved.
"""
import itertools
import math
import random
import unittest
from collections.abc import Callable

import camc

SEEDS = range(20)
# A design whose objective is `cost`, and its least value.
Planted = tuple[str, float]


class Place:
    """Unknowns in ranges of any size and place, and a small ball somewhere inside them."""

    def __init__(self, draw: random.Random, fewest: int = 1, most: int = 4) -> None:
        self.centre = [draw.uniform(0.05, 0.95) for _ in range(draw.randint(fewest, most))]
        self.radius = 10 ** draw.uniform(-7, -2) / 2
        lines = []
        for i in range(len(self.centre)):
            width = 10 ** draw.uniform(-4, 6)
            low = width * draw.choice([0, draw.uniform(-2, 2)])
            # Each u runs from 0 to 1.
            lines += [f"x{i} = ? in {low!r} .. {low + width!r}", f"u{i} = (x{i} - {low!r}) / {width!r}"]
        squares = (f"((u{i} - {c!r}) / {self.radius!r})^2" for i, c in enumerate(self.centre))
        lines.append("apart = " + " + ".join(squares))
        lines.append("slope = " + " + ".join(f"u{i}" for i in range(len(self.centre))))
        self.lines = lines

    def design(self, *lines: str) -> str:
        return "\n".join([*self.lines, *lines, "minimize cost"])

    def least_slope(self) -> float:
        """Over the ball."""
        return sum(self.centre) - self.radius * math.sqrt(len(self.centre))


def well(draw: random.Random) -> Planted:
    """The ground is least at a corner, and a well cancels all of it at its centre."""
    shape = draw.choice(["exp(-apart)", "1 / (1 + apart)", "max(0, 1 - apart)", "(if apart < 1 then 1 - apart else 0)"])
    return Place(draw).design(f"cost = 1 + (0.5 + slope) * (1 - {shape})"), 1


def shallow_well(draw: random.Random) -> Planted:
    """The well is deeper than the corner by only ten times what a proof allows."""
    return Place(draw, most=2).design("cost = 1 + (1e-5 + slope) * (1 - exp(-apart))"), 1


def island(draw: random.Random) -> Planted:
    """Nothing is feasible but the ball."""
    place = Place(draw)
    inside = draw.choice(["exp(-apart) >= exp(-1)", "max(0, 2 - apart) >= 1", "min(apart, 3) <= 1"])
    return place.design(f"check {inside}", "cost = slope"), place.least_slope()


def island_off_a_coast(draw: random.Random) -> Planted:
    """A wide region is feasible too, and is worse."""
    place = Place(draw)
    coast = f"slope >= {len(place.centre) * 0.96!r}"
    inside = draw.choice([f"apart <= 1 or {coast}", f"exp(-apart) + (if {coast} then 1 else 0) >= exp(-1)"])
    return place.design(f"check {inside}", "cost = slope"), place.least_slope()


def island_of_an_equation(draw: random.Random) -> Planted:
    place = Place(draw, fewest=2, most=3)
    return place.design("require exp(-apart) == exp(-1)", "cost = slope"), place.least_slope()


def island_of_a_domain(draw: random.Random) -> Planted:
    """The objective has no value outside the ball."""
    return Place(draw).design("cost = 2 - sqrt(1 - apart)"), 1


def rounded(draw: random.Random) -> Planted:
    """Three whole numbers with a product in a narrow band, against a trial of them all."""
    prices = [draw.randint(1, 9) for _ in range(3)]
    product = math.prod(draw.randint(2, 20) for _ in range(3))
    band = draw.randint(0, 3)
    step = draw.choice([1, 0.1, 0.0254])
    lines = [f"x{i} = ? in {step!r} .. {20 * step!r}\n"
             f"n{i} = {draw.choice(['round', 'floor', 'ceil'])}(x{i}, {step!r}) / {step!r}" for i in range(3)]
    lines += [f"check n0 * n1 * n2 >= {product - band}", f"check n0 * n1 * n2 <= {product}",
              "cost = " + " + ".join(f"{price} * n{i}" for i, price in enumerate(prices)), "minimize cost"]
    return "\n".join(lines), min(sum(price * n for price, n in zip(prices, counts))
                                 for counts in itertools.product(range(1, 21), repeat=3)
                                 if product - band <= math.prod(counts) <= product)


class PlantedOptima(unittest.TestCase):
    def assertFound(self, plant: Callable[[random.Random], Planted]) -> None:
        proved = 0
        for seed in SEEDS:
            design, least = plant(random.Random(seed))
            with self.subTest(seed=seed, design=design):
                solution = camc.solve(design)
                self.assertAlmostEqual(solution.si("cost"), least, delta=1.01e-6 * least)
                proved += solution.values["cost"]["proved"]
        self.assertGreaterEqual(proved, len(SEEDS) - 2)

    def test_a_narrow_well(self) -> None:
        self.assertFound(well)

    def test_a_well_that_is_barely_deeper(self) -> None:
        self.assertFound(shallow_well)

    def test_a_narrow_island(self) -> None:
        self.assertFound(island)

    def test_an_island_beside_a_wide_region(self) -> None:
        self.assertFound(island_off_a_coast)

    def test_an_equation_that_holds_only_on_a_small_sphere(self) -> None:
        self.assertFound(island_of_an_equation)

    def test_a_small_domain(self) -> None:
        self.assertFound(island_of_a_domain)

    def test_rounded_unknowns(self) -> None:
        self.assertFound(rounded)

    def test_an_island_that_another_check_just_misses_is_proved_infeasible_and_both_are_blamed(self) -> None:
        for seed in SEEDS:
            place = Place(random.Random(seed))
            design = place.design('check "inside": exp(-apart) >= exp(-1)', 'check "innocent": slope >= 0.01',
                                  f'check "low": slope <= {place.least_slope() - place.radius / 10!r}', "cost = u0")
            with self.subTest(seed=seed, design=design):
                solution = camc.solve(design)
                self.assertEqual(solution.codes, ["infeasible"])
                for words in ["it is proved", '"inside"', '"low"']:
                    self.assertIn(words, solution.messages)
                self.assertNotIn("innocent", solution.messages)
