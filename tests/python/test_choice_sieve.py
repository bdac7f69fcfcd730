"""Choices whose costly values rest on only some of them, against a loop over all their combinations."""
import itertools
import math
import random
import re

import camc

# The peak of u(p - u) is p²/4, the root of x³ + x = q³ + q is q, and the integral of ru over 0 .. 2 is 2r.
DESIGN = """
a = ? in {a}
b = ? in {b}
c = ? in {c}
d = ? in {d}
peak = highest(u * (a + b - u) for u in 0 .. 40)
x = ? in -30 .. 30
require x^3 + x == (b + c)^3 + b + c
area = integral(x * u for u in 0 .. 2)
middle = sort([a, c, 5.5])[2]
check "peak": peak >= {0}
check "area": area + middle <= {1}
check "mixed": peak / x + sqrt(d - 2) >= {2}
check "plain": a != d
minimize {cost}
"""
COSTS = ["3 * a + b + 2 * c + d", "a + b", "peak - area + d", "x", "abs(d - 5) - middle * b"]
LONGEST_ROOT = 30


def fate(a: int, b: int, c: int, d: int, limits: list[float], cost: str) -> tuple[float, float]:
    """By how much its checks fail, and its objective."""
    if b + c > LONGEST_ROOT or d < 2:
        return math.inf, math.nan
    peak, x, middle = (a + b) ** 2 / 4, b + c, sorted([a, c, 5.5])[1]
    area = 2 * x
    pairs = [(limits[0], peak), (area + middle, limits[1]), (limits[2], peak / x + math.sqrt(d - 2))]
    miss = sum(max(low - high, 0) / max(low, high) for low, high in pairs)
    return miss + (a == d), float(eval(cost))


class Sieve(camc.TestCase):
    def test_random_designs_agree_with_a_loop(self) -> None:
        for seed in range(10):
            draw = random.Random(seed)
            lists = {name: draw.sample(range(1, 19), 7) for name in "abcd"}
            limits = [draw.uniform(30, 150), draw.uniform(35, 70), draw.uniform(5, 10)]
            cost = COSTS[seed % len(COSTS)]
            fates = [(*fate(a, b, c, d, limits, cost), (a, b, c, d))
                     for a, b, c, d in itertools.product(*lists.values())]
            wanted = min((entry for entry in fates if entry[0] == 0), key=lambda entry: entry[1])[2]
            text = DESIGN.format(*limits, cost=cost, **lists)
            with self.subTest(text):
                solution = self.solved(text)
                self.assertEqual(tuple(solution.si(name) for name in "abcd"), wanted)

    def test_the_nearest_is_named_if_none_holds(self) -> None:
        lists = {name: list(range(1, 8)) for name in "abcd"}
        limits = [60.0, 12.0, 30.0]
        a, b, c, d = min(itertools.product(*lists.values()),
                         key=lambda one: fate(one[0], one[1], one[2], one[3], limits, "a")[0])
        solution = self.solved(DESIGN.format(*limits, cost="a", **lists), exit=3)
        self.assertIn(f"a = {a}, b = {b}, c = {c}, d = {d}", solution.messages)

    def test_each_row_of_a_sweep_chooses_anew(self) -> None:
        lists = {name: list(range(1, 8)) for name in "abcd"}
        text = DESIGN.format("least", 40, 3, cost=COSTS[0], **lists).replace("(a + b - u)", "(a + b - u) * gain")
        sweep = "least = 20\ngain = 1\nsweep gains { vary gain in [1, 0.5, 1]; show a, b }\n"
        rows = camc.run("sweep", "-", text=text + sweep).stdout.splitlines()[1:]
        # The peak is gain (a + b)² / 4, and b is the cheaper of the two.
        self.assertEqual(rows, ["1,2,7,ok", "0.5,6,7,ok", "1,2,7,ok"])

    def test_a_refused_root_is_passed_over_beside_a_list(self) -> None:
        solution = self.solved("""
            kind side { input x: Number; input y: Number = 0 where x > y }
            n = ? in [2, 3, 4]
            x = ? in -9 .. 9
            require x^2 == n^2
            side positive { x = x + 0 * n }
            check x >= 2.5
            kind note { input n: Number; input x: Number; ordered = sort([n, 7])[if x > 0 then 1 else 2] }
            note kept { n = n; x = x }""")
        self.assertEqual(solution.si("kept.ordered"), 3)

    def test_the_cam_station_tells_what_a_higher_speed_changes(self) -> None:
        station = camc.ROOT / "examples/cam_station.cam"
        faster = self.write("faster.cam", station.read_text().replace("speed = 500 rpm", "speed = 600 rpm"))
        printed = camc.run("diff", station, faster).stdout
        changed = printed.split("Choices changed\n")[1].split("\n\n")[0]
        # From tests/bench/peers/station_numpy.py.
        self.assertEqual(dict(re.findall(r"(\S+) .*->  (\S+)", changed)), {
            "lobe.base_radius": "24", "spring.diameter": "30", "spring.coils": "5.5", "main.seat.diameter": "22",
            "bearing.size": "bearing_6202", "cam_key.length": "8", "pulley_key.length": "12"})

    def test_of_many_choices_a_runner_up_names_only_what_differs(self) -> None:
        lists = {name: list(range(1, 8)) for name in "abcd"}
        design = self.write("design.cam", DESIGN.format(20, 40, 3, cost=COSTS[0], **lists))
        self.assertRegex(camc.run("explain", design, "a").stdout, r'\n +a = 1 +\d+ +fails "peak"')
