"""Follows the compiler's advice blindly, and holds the number that results against a closed form.

Each design defines `x`. A quick fix is applied as an editor would apply it; a hint is pasted from its backticks.
"""
import math
import re
import unittest

import camc
from si import GRAVITY, INCH, POUND, size_of
from test_lsp import ServerCase, edited

TURNS = 1450 / 60  # a second
OMEGA = math.tau * TURNS
SHAFT = "n = 1450 rpm; d = 100 mm; torque = 20 N*m; power = 3 kW; k = 2000 N/mm; mass = 20 kg; tau = 40 MPa\n"
ROOT = math.sqrt(2000e3 / 20)
LBF = POUND * GRAVITY

# A formula, and the value in SI after each of its quick fixes. Where there is one, an editor applies it unasked.
ANGLES: list[tuple[str, list[float]]] = [
    ("x = pi * d * n -> m/s", [math.pi * 0.1 * TURNS]),
    ("x: Speed = n * d * pi", [math.pi * 0.1 * TURNS]),
    ("round = pi * d; x = round * n -> m/min", [math.pi * 0.1 * TURNS]),
    ("x = pi*d*n+pi*d*n -> m/s", [math.tau * 0.1 * TURNS]),
    ("x = pi * d * n * 2 -> m/s", [math.tau * 0.1 * TURNS]),
    ("x = pi * d * n + 1 m/s", [math.pi * 0.1 * TURNS + 1]),
    ("x = max(pi * d * n, 1 m/s)", [math.pi * 0.1 * TURNS]),
    ("x = power / (2 * pi * n) -> N*m", [3000 / OMEGA]),
    ("x = 2 * pi * n * torque -> kW", [20 * OMEGA]),
    ("x = 5000 km / (pi * d * n) -> h", [5e6 / (math.pi * 0.1 * TURNS)]),
    ("x = mass * d * (2 * pi * n)^2 -> N", [2 * OMEGA**2]),
    # Nothing says which is meant. The right one is first here, and then second.
    ("x = power / n -> N*m", [3000 / OMEGA, 3000 / TURNS]),
    ("x = mass * d * n^2 -> N", [2 * OMEGA**2, 2 * TURNS**2]),
    ("x = n -> Hz", [TURNS, OMEGA]),
    ("x = sqrt(k / mass) -> rpm", [ROOT, ROOT * math.tau]),
    ("x = sqrt(k / mass) / (2 * pi) -> rpm", [ROOT, ROOT / math.tau]),
    ("x = 300e6 / n -> h", [300e6 / OMEGA, 300e6 / TURNS]),
    # These have a pi that counts no turns.
    ("x = tau * pi * d^3 / 16 * n -> kW", [40e3 * math.pi / 16 * OMEGA, 40e3 * math.pi / 16 * TURNS]),
    ("x = tau * d * d * pi * d / 16 * n -> kW", [40e3 * math.pi / 16 * OMEGA, 40e3 * math.pi / 16 * TURNS]),
    ("x = n / (2 * pi) -> Hz", [TURNS, TURNS / math.tau]),
    ("x = 2 * pi * 50 Hz -> rad/s", [math.tau * 50, math.tau**2 * 50]),
    ("x = sin(pi / 6)", [0.5, math.sin(math.pi / 6 * math.tau)]),
]
WEIGHTS: list[tuple[str, list[float]]] = [
    ("x: Force = 500 lb", [500 * LBF]),
    ("x: Force = 2 t", [2000 * GRAVITY]),
    ("x: Force = 20 кг", [20 * GRAVITY]),
    ("x: Stress = 45 kg/mm^2", [45e6 * GRAVITY]),
    ("x: Torque = 30 oz*in", [30 / 16 * LBF * INCH]),
    ("load = 500 lb; x = load / 2 in^2 -> psi", [250 * LBF / INCH**2]),
    ("loads = [1, 2] kg; x = sum(loads) + 5 N", [3 * GRAVITY + 5]),
    ("x = 5 N + 2 kg", [2 * GRAVITY + 5]),
    ("x: Mass = 20 lbf", [20 * POUND]),
    ("x = 100 N -> lb", [100]),
]
SPELLINGS: list[tuple[str, list[float]]] = [
    ("w = 100; x = w / 2 pi", [100 / math.tau]),
    ("w = 100; x = w / 2pi", [100 / math.tau]),
    ("w = 100; a = 5; x = w / 2 a", [10, 250]),
    ("a = 5; x = 2 a", [10]),
    ("a = 3; x = 6 / (a + 1) %", [150]),
    ("a = 3; x = 8 N / (a + 1) mm", [2000]),
    ("a = 3; x = (a + 1) mm", [0.004]),
    ("x = 50 W/m K * 2 m * 3 K", [300]),
    ("x = 3/4 in", [0.75 * INCH, 0.75 / INCH]),
    ("x = 1 / 50 Hz", [0.02, 0.02]),
    ("x = 1450 rpm * 2 / 1 rev", [2 * TURNS]),
    ("x = 2 mm ^ 2", [2e-6, 4e-6]),
    ("x = 1 1/2 in", [1.5 * INCH]),
    ("x = 2 * 10^5 MPa", [2e11]),
    ("x = 1,5 mm", [0.0015]),
    ("x = 1,600 N", []),
    ("x = 1.234,567 N", []),
    ("x = 1234,567 N", [1234.567]),
    ("x = max(1,5)", [1.5, 5]),
    ("x = sum([4 -2]) * count([4])", [2, 2]),
    ("bore = 2.4 in; x = round(bore)", [2 * INCH]),
    ("x = 5 KN", [5000]),
    ("x = 5 Kg", [5]),
    ("x = 5 mpa", []),
    ("x = 5 kpsi", []),
    ("x = 5 krpm", []),
    ("x = 5 grad", []),
    ("x = 20 kg * g", []),
    ("x = 20 N * m", [20]),
    ("x = 20 N * h", []),
    ("x = log2(8)", []),
    ("x = cot(30 deg)", []),
    ("x = sqr(3)", []),
    ("load1 = 1; x = load2", []),
    ("stress_min = 1; x = stress_max", []),
    ("kind part { input size: Number }; part a { size = 1 }; part b { size = 2 }; x = size", [1, 2]),
]


def quoted(solution: camc.Solution, pattern: str) -> str:
    """The first piece of the hints, in backticks, that has `pattern` in it."""
    pieces = [piece for piece in re.findall(r"`([^`]*)`", solution.messages) if re.search(pattern, piece)]
    if not pieces:
        raise AssertionError(f"no hint has {pattern}: {solution.messages}")
    return str(pieces[0])


class QuickFixes(ServerCase):
    def assertFixesGive(self, cases: list[tuple[str, list[float]]], before: str = "") -> None:
        for formula, wanted in cases:
            with self.subTest(formula):
                text = before + formula
                self.solved(text, exit=2)
                edits = [action["edit"]["changes"][self.uri()][0] for action in self.ask("codeAction", text)]
                self.assertEqual(len(edits), len(wanted), edits)
                for edit, value in zip(edits, wanted):
                    self.assertClose(self.solved(edited(text, edit)).si("x"), value)

    def test_turns_and_radians(self) -> None:
        self.assertFixesGive(ANGLES, SHAFT)

    def test_masses_and_weights(self) -> None:
        self.assertFixesGive(WEIGHTS)

    def test_spellings(self) -> None:
        self.assertFixesGive(SPELLINGS)


class Hints(camc.TestCase):
    def test_each_reading_has_the_value_that_it_gives(self) -> None:
        for formula, wanted in ANGLES:
            if not (match := re.fullmatch(r"x = (.*) -> (\S+)", formula)):
                continue
            with self.subTest(formula):
                messages = self.solved(SHAFT + formula, exit=2).messages
                readings = re.findall(r"write `([^`]*)`, which is (\S+) (\S+)", messages)
                self.assertEqual(len(readings), len(wanted), messages)
                for (text, number, unit), value in zip(readings, wanted):
                    self.assertClose(float(number) * size_of(unit), value, 1e-4)
                    self.assertClose(self.solved(f"{SHAFT}x = {text} -> {match[2]}").si("x"), value)

    def test_the_odd_side_of_a_check_is_mended(self) -> None:
        for check in ("check {} <= 8 m/s", "check 8 m/s >= {}"):
            mended = quoted(self.solved(SHAFT + check.format("pi * d * n"), exit=2), "1 rev")
            self.assertEqual(mended, "pi * d * n / 1 rev")
            self.assertEqual(self.solved(SHAFT + check.format(mended)).codes, [])

    def test_a_circular_frequency_becomes_hertz(self) -> None:
        mended = quoted(self.solved(SHAFT + "check sqrt(k / mass) >= 100 Hz"), "2 . pi")
        solution = self.solved(f"{SHAFT}x = {mended}; check x >= 100 Hz", exit=1)
        self.assertClose(solution.si("x"), ROOT / math.tau)
        self.assertEqual((solution.codes, solution.values["x"]["unit"]), ([], "Hz"))

    def test_pi_with_radians_becomes_turns(self) -> None:
        text = SHAFT + "w = n / 1 rad; x = pi * d * w"
        solution = self.solved(text.replace("/ 1 rad", quoted(self.solved(text), "1 rev")))
        self.assertClose(solution.si("x"), math.pi * 0.1 * TURNS)
        self.assertEqual(solution.codes, [])

    def test_gravity(self) -> None:
        text = "x = 20 kg * g\n"
        self.assertClose(self.solved(text + quoted(self.solved(text, exit=2), "g =")).si("x"), 20 * 9.81)
        text = "x = 20 kg * 3 g -> N"
        mended = text.replace(" g ", f" {quoted(self.solved(text, exit=2), '9.81')} ")
        self.assertClose(self.solved(mended).si("x"), 60 * 9.81)
        weight = quoted(self.solved("x: Force = 2 kg+3 kg", exit=2), "9.81")
        self.assertClose(self.solved(f"x: Force = {weight}").si("x"), 5 * 9.81)

    def test_a_percentage_can_be_taken_off(self) -> None:
        factor = quoted(self.solved("x = 200 N - 5 %", exit=2), "1 -")
        self.assertClose(self.solved(f"x = 200 N * {factor}").si("x"), 190)

    def test_a_bare_angle_is_offered_in_radians_too(self) -> None:
        angle = quoted(self.solved("x = sin(0.5)", exit=2), "rad")
        self.assertClose(self.solved(f"x = sin({angle})").si("x"), math.sin(0.5))

    def test_a_prefix_keeps_its_size(self) -> None:
        for unit, size in [("kpsi", size_of("ksi")), ("krpm", 1000 * size_of("rpm")), ("Mg", 1000)]:
            text = f"x = 5 {unit}\n"
            self.assertClose(self.solved(text + quoted(self.solved(text, exit=2), "^unit")).si("x"), 5 * size)

    def test_a_missing_function_is_written_out(self) -> None:
        for name, argument, value in [("log2", "8", 3), ("cot", "30 deg", math.sqrt(3)), ("cbrt", "27", 3),
                                      ("sqr", "3", 9), ("expm1", "1", math.e - 1), ("acot", "1", math.pi / 4)]:
            formula = quoted(self.solved(f"y = {name}({argument})", exit=2), r"\bx\b")
            self.assertClose(self.solved(f"x = {argument}; y = {formula}").si("y"), value)

    def test_feet_and_inches_are_added(self) -> None:
        length = quoted(self.solved("x = 2 * 5 ft 3 in", exit=2), r"\+")
        self.assertClose(self.solved(f"x = 2 * {length}").si("x"), 126 * INCH)

    def test_a_divisor_stays_whole(self) -> None:
        divisor = quoted(self.solved("a = 12; x = a / 2(a - 9)", exit=2), "^/").replace("(…)", "(a - 9)")
        self.assertClose(self.solved(f"a = 12; x = a {divisor}").si("x"), 2)


class OddSide(camc.TestCase):
    def test_the_error_points_at_it(self) -> None:
        for line in ["x = ¦load + d + d", "x = d + ¦load + d", "x = [¦1 N, 2 mm, 3 mm]", "x = max(¦load, d, 2 * d)",
                     "check ¦load / d <= 200 MPa", "check 200 MPa >= ¦load / d", "check ¦5 kg <= load",
                     "x = ¦load * d * d * d + d", "x = ¦5 + 30 deg", "check ¦load <= 3 mm"]:
            with self.subTest(line):
                (error,) = self.solved("load = 5 N; d = 2 mm\n" + line.replace("¦", ""), exit=2).diagnostics
                self.assertEqual(error["column"], line.index("¦") + 1)


if __name__ == "__main__":
    unittest.main()
