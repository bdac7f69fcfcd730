"""Seeded simulations with a pulse planted at a random time, down to 1e-7 of the run wide, against closed forms."""
import math
import random
from collections.abc import Callable

import camc

SEEDS = range(12)

# A pulse of height 1 around `u == 0`, where `u` counts its widths, and its area in widths.
SHAPES = {
    "if": ("if abs(u) < 0.5 then 1 else 0", 1.0),
    "two comparisons": ("if -0.5 <= u <= 0.5 then 1 else 0", 1.0),
    "behind a plateau": ("if min(abs(u), 3) < 0.5 then 1 else 0", 1.0),
    "a bell in a comparison": ("if exp(-u^2) > exp(-1) then 1 else 0", 2.0),
    "max": ("max(0, 1 - abs(u))", 1.0),
    "floor": ("floor(1.5 / (1 + u^2 / 2))", 2.0),
    "ceil": ("ceil(exp(-u^2) - exp(-1))", 2.0),
    "round": ("round(1 / (1 + u^2))", 2.0),
    "short table": ("interpolate([-1, 0, 1], [0, 1, 0], u)", 1.0),
    "long table": ("interpolate([i for i in -50 .. 50], [if i == 0 then 1 else 0 for i in -50 .. 50], u)", 1.0),
    "gaussian": ("exp(-u^2)", math.sqrt(math.pi)),
    "rational": ("1 / (1 + u^4)^2", 3 * math.pi / 4 / math.sqrt(2)),
    "two smooth edges": ("normal_cdf(u + 10) - normal_cdf(u - 10)", 20.0),
    "in a loop": ("sum(exp(-(u - i / 100)^2) for i in 1 .. 50) / 50", math.sqrt(math.pi)),
}


class Plant:
    """A run, and a pulse in it that is read off the time or off a state that coasts."""

    def __init__(self, seed: int, name: str) -> None:
        chance = random.Random(f"{name} {seed}")
        self.run = 10 ** chance.uniform(-3, 3)
        self.centre = self.run * chance.uniform(0.1, 0.9)
        self.width = self.run * (1e-7 if seed < 4 else 10 ** chance.uniform(-7, -3))
        self.clock = "time" if seed % 2 == 0 else "x / (3 m/s)"
        self.until = f"until = {self.run!r} s"

    def design(self, shape: str, *statements: str) -> str:
        return "\n".join(["x = 0 m; x' = 3 m/s", f"u = ({self.clock} - {self.centre!r} s) / {self.width!r} s",
                          f"pulse = {shape}", *statements, ""])


class Pulses(camc.TestCase):
    def check(self, names: list[str], ask: Callable[[Plant, str, float], tuple[str, float, float]]) -> None:
        for name in names:
            for seed in SEEDS:
                design, expected, allowed = ask(Plant(seed, name), *SHAPES[name])
                with self.subTest(name=name, seed=seed, design=design):
                    self.assertAlmostEqual(self.solved(design).si("answer"), expected, delta=allowed)

    def test_a_pulse_in_a_rate_is_integrated(self) -> None:
        def ask(plant: Plant, shape: str, area: float) -> tuple[str, float, float]:
            return plant.design(shape, f"q = 0; q' = pulse / {plant.width!r} s",
                                f"answer = final(q, {plant.until})"), area, 1e-5 * area
        self.check(list(SHAPES), ask)

    def test_a_faint_pulse_is_not_lost_on_a_swinging_rate(self) -> None:
        def ask(plant: Plant, shape: str, area: float) -> tuple[str, float, float]:
            run = f"({plant.run!r} s)"
            rate = f"cos(9 rad * time / {run}) * 9 / {run} + 0.001 * pulse / ({plant.width!r} s)"
            return plant.design(shape, f"q = 0; q' = {rate}",
                                f"answer = final(q, {plant.until})"), math.sin(9) + 0.001 * area, 1e-5
        self.check(["if", "gaussian", "rational"], ask)

    def test_a_pulse_is_the_peak(self) -> None:
        def ask(plant: Plant, shape: str, _: float) -> tuple[str, float, float]:
            return plant.design(shape, f"answer = peak(5 + pulse, {plant.until})"), 6, 1e-5
        self.check([name for name in SHAPES if name != "in a loop"], ask)

    def test_a_pulse_is_awaited(self) -> None:
        def ask(plant: Plant, shape: str, _: float) -> tuple[str, float, float]:
            return plant.design(shape, f"answer = time_when(pulse > 0.9, {plant.until}) / 1 s"), \
                plant.centre, 20 * plant.width
        self.check(list(SHAPES), ask)
