"""Where a design is sound but likely means something else: ω beside hertz, and readings off a table.

Each rule is tested from both sides, since a warning that is often wrong is no longer read.
"""
import re
import unittest

import camc

PARTS = """k = 2000 N/mm; mass = 20 kg; n = 1450 rpm; d = 100 mm; f = 30 Hz; damping = 500 N*s/m
modulus = 210 GPa; density = 7850 kg/m^3; omega = sqrt(k / mass)
fn natural(k, m) = sqrt(k / m)
kind oscillator { input k: Stiffness; omega = sqrt(k / 20 kg); hertz = omega / (2 * pi) }
oscillator one { k = 2000 N/mm }
"""
CIRCULAR = [
    "sqrt(k / mass)", "(k / mass)^0.5", "1 / sqrt(mass / k)", "n / 1 rad", "2 * pi * f", "f * pi * 2",
    "2 * pi / (0.1 s)", "omega", "-abs(3 * omega / 2)", "omega + omega", "max(omega, 0)", "if d > 0 then omega else 0",
    "natural(k, mass)", "one.omega", "[omega, 2 * omega]", "[1, 2] * omega", "sqrt([1, 2] * k / mass)[2]",
    "sum(i * omega for i in 1 .. 50)", "damping / (2 * sqrt(k * mass)) * omega",
    "sqrt(omega^2 - (damping / (2 * mass))^2)", "2 * pi * one.hertz", "3.516 / d^2 * sqrt(modulus * 1 mm^2 / density)",
    "sqrt(modulus * pi * d^2 / 4 / d / mass)", "2 * pi * n / 1 rev", "sqrt(k / (density * pi * d^2 / 4 * d))",
    "highest(omega * x for x in 0 .. 1)", "round(omega, 1 s^-1)",
]
IN_HERTZ = [
    "f", "1 / (0.1 s)", "n / 1 rev", "omega / (2 * pi)", "omega / 2 / pi", "1 / (2 * pi) * omega",
    "n / 1 rad / (2 * pi)", "n / (2 * pi * 1 rad)", "1 / (2 * pi * sqrt(mass / k))", "1 / (2 * pi / omega)",
    "omega * 1 rad / 1 rev", "one.hertz", "sqrt(f^2 + f^2)", "sqrt(modulus / density) / (2 * d)",
    "3.516 / (2 * pi * d^2) * sqrt(modulus * 1 mm^2 / density)", "pi * d^2 / 4 * 1 m/s / 1 L",
    "pi * d / 5 mm * n / 1 rev", "1 / (sqrt(mass / k) + 1 s)",
]


class Frequencies(camc.TestCase):
    def test_a_circular_one_is_shown_per_second(self) -> None:
        for formulas, unit in [(CIRCULAR, "1/s"), (IN_HERTZ, "Hz")]:
            solution = self.solved(PARTS + "\n".join(f"x{i} = {text}" for i, text in enumerate(formulas)))
            self.assertEqual([text for i, text in enumerate(formulas) if solution.values[f"x{i}"]["unit"] != unit], [])
            self.assertEqual(solution.messages, "")

    def test_meeting_hertz_warns(self) -> None:
        for text in ["check omega >= 100 Hz", "check f < omega", "check one.omega > 2 * n / 1 rev", "x = omega > f",
                     "check [1, 2] * omega > [1, 2] kHz / 100", "check natural(k, mass) > 1 / (0.1 s)", "x = f / omega",
                     "m = ? in 1 kg .. 90 kg; require natural(k, m) == 200 Hz", "oscillator b { k = ?; omega = 50 Hz }",
                     "fn above(w) = w > f; check above(omega)", "x = abs(omega - f)", "x = min(omega, f)",
                     "x = omega -> Hz", "show omega -> kHz", "x: Frequency = omega / 2; check x < omega",
                     "x = interpolate([0, 500] Hz, [1, 2], omega)"]:
            with self.subTest(text):
                solution = self.solved(PARTS + text)
                self.assertEqual(solution.codes, ["circular-frequency"])
                self.assertIn("2π", solution.messages)

    def test_like_with_like_is_quiet(self) -> None:
        self.assertEqual(self.solved(PARTS + """
            check omega > 0; check omega > 100 s^-1; check omega > n / 1 rad; check omega > 2 * pi * f
            check one.hertz > f; check omega * 1 rad > n
            surge: Frequency = omega / 2; check surge > f
            decay = damping / (2 * mass) -> 1/s; check decay < omega
            zeta = damping / (2 * mass) / omega
            w: Frequency = 2 * pi * f; ratio = w / omega
            oscillator b { k = ?; omega = 200 s^-1 }
            unused = if false then omega > f else true
        """).messages, "")

    def test_pi_with_radians_warns_in_any_order(self) -> None:
        for text in ["x = pi * d * n / 1 rad", "x = n / 1 rad * pi * d", "x = d * (n / 1 rad) * pi",
                     "w = n / 1 rad; x = pi * d * w", "c = pi * d; x = c * n / 1 rad",
                     "check pi * d * n / 1 rad > 1 m/s", "x = 1 MPa * (pi * d * n / 1 rad)"]:
            with self.subTest(text):
                self.assertEqual(self.solved(PARTS + text).codes, ["pi-with-radians"])

    def test_other_speeds_are_quiet(self) -> None:
        self.assertEqual(self.solved(PARTS + """
            a = pi * d * n / 1 rev; b = d / 2 * n / 1 rad; c = 2 * pi * f * d; e = pi * d * (n / 1 rad) / (2 * pi)
            span = 60 deg / 1 rad
            harmonic = pi * d * (n / 1 rad) / (2 * span); again = pi * d / (2 * span) * n / 1 rad
            flow = pi * d^2 / 4 * d * n / 1 rad
        """).messages, "")


TABLE = "fn kt(r: Length) = interpolate([2, 5, 10] mm, [2.5, 2, 1.5], r{})\n"
LONG = "xs = [i for i in 2 .. 100] mm; fn kt(r: Length) = interpolate(xs, 2.5 - (xs - 2 mm) / 6 mm, r{})\n"
# Each is off the table for `end = 1 mm`, and on it for `end = 2 mm`.
READINGS = [
    "x = kt(end)",
    "r = ? in 0 mm .. 20 mm; require r^2 == end^2; x = kt(r)",
    "r = ? in 0 mm .. 20 mm; minimize r; check r >= end; check kt(r) > 0",
    "x = kt([5 mm, end])",
    "x = sum(kt(r) for r in end .. 9 mm step 1 um)",
    "x = [kt(r) for r in end .. 9 mm step 0.1 mm]",
    "kind notch { input r: Length; factor = kt(r) }; notch a { r = 3 mm }; notch b { r = end }",
    "x = highest(kt(r) for r in end .. 9 mm)",
    "x = integral(kt(r) for r in end .. 9 mm)",
    "r = 9 mm; r' = (end - 9 mm) / 1 s; y = 0 s; y' = kt(r); x = final(y, 0.99 s)",
]


class Tables(camc.TestCase):
    def test_a_reading_off_the_table_warns(self) -> None:
        for table in (TABLE, LONG):
            for text in READINGS:
                with self.subTest(text, table=table):
                    design = table.format("") + text
                    off = self.solved(design + "\nend = 1 mm")
                    self.assertEqual(off.codes, ["off-table"])
                    self.assertIn("runs from 2 mm to", off.messages)
                    self.assertEqual(self.solved(design + "\nend = 2 mm").messages, "")

    def test_saying_what_is_meant_is_quiet(self) -> None:
        for text in READINGS:
            with self.subTest(text):
                unsaid, held, extended, refused = (
                    camc.solve(TABLE.format(outside) + text + "\nend = 1 mm")
                    for outside in ("", ', outside = "hold"', ', outside = "extend"', ', outside = "error"'))
                self.assertEqual((held.messages, extended.messages), ("", ""))
                self.assertEqual(held.values, unsaid.values)
                self.assertNotIn("off-table", refused.codes)

    def test_the_end_lines_are_extended(self) -> None:
        for table, high in [(TABLE, 1.5 - 190 / 10), (LONG, 2.5 - 198 / 6)]:
            got = self.solved(table.format(', outside = "extend"') + "x = kt([-1, 3.5, 200] mm)").si("x")
            for value, wanted in zip(got, [3, 2.25, high], strict=True):
                self.assertClose(value, wanted)

    def test_an_error_gives_the_range(self) -> None:
        table = TABLE.format(', outside = "error"')
        self.assertIn("2 mm to 10 mm", self.solved(table + "x = kt(11 mm)", exit=2).messages)
        self.solved(table + "r = ? in 0 mm .. 20 mm; require r == 11 mm; x = kt(r)", exit=3)
        self.assertClose(self.solved(table + "r = ? in 0 mm .. 20 mm; require kt(r) == 1.75").si("r"), 0.0075)

    def test_what_does_not_count_is_quiet(self) -> None:
        self.assertEqual(self.solved(TABLE.format("") + """
            r = ? in 0 mm .. 20 mm; require kt(r) == 1.75
            a = if r > 8 mm then kt(2 * r) else 1
            b = r > 8 mm and kt(2 * r) > 1
            c = sum(kt(q) for q in 0 mm .. r step 0.1 mm if q >= 2 mm)
            e = highest(if q < 2 mm then 0 else kt(q) for q in 0 mm .. r)
            edge = interpolate([1, 3] in, [1, 2], 76.2 mm)
        """).messages, "")

    def test_the_warning_names_each_use(self) -> None:
        solution = self.solved(TABLE.format("") + "a = kt(1 mm); b = kt(3 mm); c = kt(12 mm); d = a + c")
        self.assertEqual(re.findall(r"read at (\d+) mm", solution.messages), ["1", "12"])

    def test_a_sweep_names_the_first_row(self) -> None:
        for step, row in [("1 mm", 10), ("0.1 um", 80_002)]:
            for last, warnings in [("12 mm", 1), ("10 mm", 0)]:
                design = f"r = 3 mm; x = kt(r); sweep s {{ vary r in 2 mm .. {last} step {step}; show x }}"
                done = camc.run("sweep", "-", text=TABLE.format("") + design)
                self.assertEqual((done.returncode, done.stderr.count("[off-table]")), (0, warnings), done.stderr)
                self.assertEqual(f"row {row};" in done.stderr, bool(warnings), done.stderr)
                held = camc.run("sweep", "-", text=TABLE.format(', outside = "hold"') + design)
                self.assertTrue(done.stdout == held.stdout)

    def test_the_library_says_what_it_means(self) -> None:
        for path in camc.ROOT.glob("stdlib/*/*.cam"):
            code = re.sub(r"#.*|native fn.*", "", path.read_text())
            self.assertLessEqual(code.count("interpolate("), code.count("outside = \""), path)


if __name__ == "__main__":
    unittest.main()
