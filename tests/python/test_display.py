"""Units, digits and temperatures as each command shows them; `camc doc FILE`; and the order of `camc diff`."""
import re

import camc
from si import INCH
from test_diff import DiffCase
from test_lsp import ServerCase, edited

SPRING = """helical_spring spring { material = music_wire; wire = 0.05 in; diameter = 0.5 in; coils = 8; force = 5 lbf }
reach = 2 * spring.wire
"""
METRIC = re.compile(r"(?<![A-Za-z])(?:[mcµuk]?m|k?N|[kMG]?Pa|k?g|k?J|k?W|L)(?![A-Za-z])")


class Printing(camc.TestCase):
    def printed(self, command: str, text: str, *args: str, exit: int = 0) -> str:
        done = camc.run(command, "-", *args, text=text, cwd=self.folder)
        self.assertEqual(done.returncode, exit, done.stderr)
        return done.stdout + done.stderr


class UsUnits(Printing):
    def test_the_flag_and_the_file(self) -> None:
        self.write("part.cam", "use us_units\n")
        for first, args, unit in [("", "", "mm"), ("", "--units us", "in"), ("use us_units", "", "in"),
                                  ("use us_units", "--units si", "mm"), ('use "part.cam"', "", "mm")]:
            with self.subTest(first=first, args=args):
                solution = self.solved(f"{first}\n{SPRING}", *args.split())
                self.assertEqual(solution.values["reach"]["unit"], unit)
                self.assertClose(solution.si("reach"), 0.1 * INCH)

    def test_no_value_changes(self) -> None:
        si, us = (self.solved(SPRING, "--units", system) for system in ("si", "us"))
        self.assertEqual({path: si.si(path) for path in si.values}, {path: us.si(path) for path in us.values})

    def test_no_metric_unit_of_the_library_is_left(self) -> None:
        units = {path: value["unit"] for path, value in self.solved(SPRING, "--units", "us").values.items()}
        self.assertEqual([unit for unit in units.values() if METRIC.search(unit)], [])
        self.assertEqual([units["spring." + name] for name in ("stiffness", "mass", "energy", "surge_frequency")],
                         ["lbf/in", "lb", "lbf*in", "Hz"])

    def test_the_library_keeps_what_is_not_metric(self) -> None:
        values = camc.solve_file("examples/selector_cams.cam", "--units", "us").values
        units = [values["faster." + name]["unit"] for name in ("predicted_life", "raising.angle")]
        self.assertEqual(units, ["h", "deg"])

    def test_every_command(self) -> None:
        design = SPRING + 'sweep s { vary spring.coils in [8, 9]; show reach }\n'
        design += 'plot "p" { line "l": [1, 2], 2 * [reach, reach] }\n'
        self.assertIn("reach [in]", self.printed("sweep", design, "--units", "us"))
        self.assertIn("0.1 in", self.printed("explain", design, "reach", "--units", "us"))
        self.assertIn("a length (in)", self.printed("check", design + "x = reach + 1 s", "--units", "us", exit=2))
        report = self.printed("report", design, "-o", "-", "--units", "us")
        words = re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", report)
        self.assertRegex(words, r"modulus\s+29878\sksi")  # 206 GPa
        self.assertNotRegex(words, r"\b(mm|MPa)\b")
        self.write("old.cam", SPRING.replace("0.05 in", "0.06 in"))
        done = camc.run("diff", "old.cam", "-", "--units", "us", text=SPRING, cwd=self.folder)
        self.assertRegex(done.stdout, r"reach +0.12 in +-> +0.1 in")
        self.assertEqual(self.printed("fmt", "use   us_units\n"), "use us_units\n")

    def test_mistakes(self) -> None:
        self.assertIn("use us_units", self.printed("check", "use imperial_units", exit=2))
        self.assertIn("--units", self.printed("solve", "x = 1", "--units", "metric", exit=2))
        for digits in ("0", "18", "many"):
            self.assertIn("--digits", self.printed("solve", "x = 1", "--digits", digits, exit=2))


class Digits(Printing):
    def test_values(self) -> None:
        design = "x = 2 / 3 * 1 mm; big = 12345.678 N * 1; list = [1, 2] / 3\n"
        design += "sweep s { vary big in [1234.5] N; show x }"
        for digits, wanted in [("2", ["0.67 mm", "12000 N", "[0.33, 0.67]"]), ("8", ["0.66666667 mm", "12345.678 N"])]:
            for words in wanted:
                self.assertIn(words, self.printed("solve", design, "--digits", digits))
        self.assertIn("1234.5,0.67,ok", self.printed("sweep", design, "--digits", "2"))
        self.assertIn("0.66666667 mm", self.printed("explain", design, "x", "--digits", "8"))
        self.assertIn("0.66666667", self.printed("report", design, "-o", "-", "--digits", "8"))
        self.assertClose(self.solved(design, "--digits", "2").values["x"]["value"], 2 / 3, 1e-15)

    def test_a_check_tells_its_sides_apart(self) -> None:
        for check, wanted in [("1200.005 mm + 0.347 mm <= 1200.35 mm", "1200.352 mm > 1200.35 mm"),
                              ("1.0000001 <= 1", "1.0000001 > 1"), ("20.00001 °C <= 20 °C", "20.00001 °C > 20 °C")]:
            for args in ("", "--digits 1", "--digits 3"):
                with self.subTest(check, args=args):
                    self.assertIn(wanted, self.printed("solve", f'check "c": {check}', *args.split(), exit=1))


class Temperatures(Printing):
    def test_a_margin_is_a_difference(self) -> None:
        self.assertRegex(self.printed("solve", "t = 194 °F; check t <= 95 °C"), r"194 °F < 203 °F +margin 9 °F")
        self.assertRegex(self.printed("solve", "t = 1 °C; check t <= 0 °C", exit=1), r"1 °C > 0 °C +over by 1 K")
        check = self.solved("t = 20.1 °C; check t <= 30 °C").checks[0]
        self.assertEqual((check["left"], check["right"], check["unit"]), (20.1, 30, "°C"))
        self.assertClose(check["margin"], 9.9)

    def test_gaps_in_messages_are_differences(self) -> None:
        lists = "ts = [20 °C + i * 1 K for i in 1 .. 50]; check ts <= ts + 10 K"
        self.assertIn("-10 K < 0 K", self.printed("solve", lists))
        never = "t = ? in 0 °C .. 10 °C; require t == t + (t - 0 °C) + 5 K"
        self.assertIn("from -15 K to -5 K", self.printed("solve", never, exit=3))

    def test_set(self) -> None:
        design = "t = 20 °C; rise = t - 0 °C"
        self.assertClose(self.solved(design, "--set", "t=-4 °F").si("rise"), -20)
        for value in ("300 K", "0", "25"):
            self.assertEqual(self.solved(design, "--set", "t=" + value, exit=2).codes, ["dimension-mismatch"])

    def test_explain_takes_the_branch_that_is_taken(self) -> None:
        shown = self.printed("explain", "t = -10 °C; k = 3; x = if t < -5 °C then 7 * k else 9 * k", "x")
        self.assertIn("21", shown)
        self.assertNotRegex(shown, r"= 9 \* 3\n")

    def test_plots_and_sweeps_are_drawn_on_the_scale(self) -> None:
        design = ('t = 20 °C; twice = t + (t - 0 °C); sweep s { vary t in 10 °C .. 40 °C step 1 K; show twice }\n'
                  'plot "p" { line "l": [10, 40] °C, [50, 80] °F }')
        pictures = re.findall(r"<svg.*?</svg>", self.printed("report", design, "-o", "-"), re.S)
        ticks = [float(tick) for picture in pictures for tick in re.findall(r">(\d+)</text>", picture)]
        self.assertGreater(len(ticks), 8)
        self.assertLessEqual(max(ticks), 100)

    def test_columns(self) -> None:
        for heading, name in [("T [°C]", "T"), ("T (°C)", "T"), ("T [degC]", "T"), ("T [deg C]", "T"), ("T [℃]", "T"),
                              ("T [Celsius]", "T"), ("T [°C]", "T [°C]")]:
            with self.subTest(heading):
                self.write("t.csv", f"n,{heading}\n1,-5\n2,20.1\n")
                solution = self.solved(f'ts = column("t.csv", "{name}"); top = max(ts) - 0 °C')
                self.assertEqual((solution.values["ts"]["value"], solution.codes), ([-5, 20.1], []))
                self.assertClose(solution.si("top"), 20.1)

    def test_columns_and_unit(self) -> None:
        self.write("t.csv", "a [°C],b (°C),c\n" + "10,10,50\n" * 40)
        for call, kelvin, codes in [('"a", unit = "K"', 10, ["unknown-unit"]), ('"a", unit = "°F"', 283.15, []),
                                    ('"b (°C)"', 10, ["unit-not-applied"]), ('"b (°C)", unit = "°C"', 283.15, []),
                                    ('"c", unit = "°F"', 283.15, [])]:
            with self.subTest(call):
                solution = self.solved(f'x = mean(column("t.csv", {call}))')
                self.assertClose(solution.si("x"), kelvin)
                self.assertEqual(solution.codes, codes)

    def test_rows_and_lookup(self) -> None:
        self.write("oils.csv", "name,limit (°F),viscosity [cSt]\nthin,140,10\nthick,212,68\n")
        self.write("grid.csv", "t [°C] \\ v [m/s],0,10\n0,20 °C,40 °C\n100,120 °C,140 °C\n")
        solution = self.solved("""
            kind oil { input name: Text; input limit: TemperaturePoint; input viscosity: Area / Time }
            oils: [oil] = rows("oils.csv")
            mine = first(o for o in oils if o.limit >= 80 °C)
            spare = mine.limit - 80 °C; thickness = mine.viscosity
            read = lookup("grid.csv", 122 °F, 5 m/s)""")
        for path, wanted in [("spare", 20), ("thickness", 68e-6), ("read", 353.15)]:
            self.assertClose(solution.si(path), wanted)


class Editor(ServerCase):
    def test_hover_and_completion(self) -> None:
        self.assertIn("warm = 86 °F", self.hover("use us_units\nwa¦rm = 20 °C + 10 K"))
        self.assertIn("TemperaturePoint", self.hover("t: Temperature¦Point = 20 °C"))
        self.assertIsNone(self.ask("definition", "use us_¦units"))
        self.check("use ¦", {"us_units"}, {"sqrt"})
        self.check("x = 20 ¦", {"°C", "degF", "mil"}, set())

    def test_both_readings_are_offered_and_right(self) -> None:
        for text, wanted in [("x = max(1 K, 40 °C)", [40, 313.15]), ("x = 2 * 90 °F", [100, 2 * 549.67 / 1.8]),
                             ("x: Temperature = -5 °C", [-5, 268.15])]:
            with self.subTest(text):
                problem, = self.diagnostics(text)
                place = {"textDocument": {"uri": self.uri()}, "range": problem["range"]}
                context = {"context": {"diagnostics": [problem]}}
                actions = self.client.result("textDocument/codeAction", place | context)
                for action, value in zip(actions, wanted, strict=True):
                    mended = edited(text, action["edit"]["changes"][self.uri()][0])
                    self.assertClose(self.solved(mended).si("x"), value)


class DocOfDesign(Printing):
    DESIGN = """## Our brackets.

use "shared.cam"
## A plate on edge. It is loaded at its tip.
## Limits: small deflections.
kind bracket {
  input material: material
  ## From the wall.
  input reach: Length where reach > 0
  stiffness = material.modulus * reach -> N/mm
  _scratch = 1
  check "short": reach < 1 m
}
x = 1
"""

    def setUp(self) -> None:
        super().setUp()
        self.write("shared.cam", "## Twice as much.\nfn double(x: D): D = 2 * x\nfn _hidden(x) = x\n")

    def test_the_list(self) -> None:
        listed = self.printed("doc", self.DESIGN)
        for words in (r"Our brackets\.", r"bracket +A plate on edge\.\n", r"double +Twice as much\."):
            self.assertRegex(listed, words)
        self.assertNotRegex(listed, "_hidden|helical_spring")
        self.assertIn("From the wall.", self.printed("doc", self.DESIGN, "--format", "markdown"))

    def test_one_name(self) -> None:
        self.write("a.cam", self.DESIGN)
        page = camc.run("doc", "a.cam", "bracket", cwd=self.folder).stdout
        for words in ("small deflections", "reach > 0", "stiffness -> N/mm", "short", "material = my_material"):
            self.assertIn(words, page)
        self.assertNotIn("_scratch", page)
        self.assertIn("From the wall.", self.printed("doc", self.DESIGN, "bracket.reach"))
        self.assertIn("fn double(x: D): D", self.printed("doc", self.DESIGN, "double"))

    def test_mistakes(self) -> None:
        self.assertIn("did you mean `bracket`", self.printed("doc", self.DESIGN, "braket", exit=2))
        self.assertIn("camc doc helical_spring", self.printed("doc", self.DESIGN, "helical_spring", exit=2))
        self.assertIn("A plate on edge", self.printed("doc", self.DESIGN + "y = (", "bracket", exit=2))
        self.assertIn("missing-file", camc.run("doc", "none.cam", cwd=self.folder).stderr)


class OrderOfDiff(DiffCase):
    def test_checks_and_choices_lead_and_the_rest_is_ranked(self) -> None:
        design = """a = {}; b = {}; size = ? in [1, 2, 5]; check "fits": size >= a
            slight = a + 100; steep = a^3; linear = 3 * a; falling = 1 / a
            check "mends": a > 1.5; check "breaks": a < 1.5"""
        found = self.diff(design.format(1, 1), design.format(2, 5), exit=1)
        names = [line.split()[0] for line in self.printed().splitlines()[2:-2] if line]
        self.assertEqual(names, ["Checks", "breaks", "mends", "Choices", "size", "Inputs", "b", "a",
                                 "Results", "steep", "linear", "falling", "slight"])
        self.assertEqual(re.findall(r"### (\w+)", self.printed("markdown")), ["Checks", "Choices", "Inputs", "Results"])
        self.assertEqual([change["name"] for change in found["results"] if change.get("choice")], ["size"])

    def test_a_choice_of_options(self) -> None:
        design = 'a = {}; law = ? in ["soft", "hard"]; check (if law == "soft" then 1 else 3) >= a'
        self.diff(design.format(1), design.format(2))
        self.assertRegex(self.printed(), r'Choices changed\n +law +"?soft"? +-> +"?hard')

    def test_temperatures(self) -> None:
        self.assertSame("t = 20 °C; u = t + 1 K", "use us_units\nt = 68 °F; u = t + 1 K")
        change, = self.diff("t = 20 °C", "t = 25 °C")["inputs"]
        self.assertEqual((change["percent"], change["new"]["value"]), (None, 25))
        self.assertRegex(self.printed(), r"20 °C +-> +25 °C +\+5 K")
        self.assertEqual(len(self.diff("t = 20 °C", "t = 293.15 K")["inputs"]), 1)
