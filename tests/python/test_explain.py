"""`camc explain`: the working, and sensitivities against closed forms."""
import json
import math
import unittest
from statistics import NormalDist
from typing import Any

import camc

BEAM = """
kind leaf {
  input modulus: Stress = 200 GPa
  input length: Length where length > 0
  input thickness: Length where thickness > 0
  input width: Length = 10 mm
  input load: Force
  stiffness = modulus * width * thickness^3 / (4 * length^3) -> N/mm
  stress = 6 * load * length / (width * thickness^2)
}
leaf a { length = 40 mm; thickness = ?; stiffness = 2 N/mm }
"""


def explained(design: str, name: str, *args: str) -> dict[str, Any]:
    done = camc.run("explain", "-", name, "--format", "json", *args, text=design)
    assert done.returncode in (0, 1), done.stderr
    return dict(json.loads(done.stdout))


def rows(design: str, name: str, *args: str) -> dict[str, Any]:
    return {row["input"]: row for row in explained(design, name, *args)["sensitivities"]}


def numbers(design: str, name: str) -> str:
    return str(explained(design, name)["steps"][0]["numbers"])


class Sensitivities(unittest.TestCase):
    def assertSlopes(self, design: str, name: str, wanted: dict[str, float], within: float = 1e-6) -> None:
        got = {path: row["sensitivity"] for path, row in rows(design, name).items()}
        self.assertEqual(sorted(got), sorted(wanted))
        for path, slope in wanted.items():
            self.assertAlmostEqual(got[path], slope, delta=within, msg=path)

    def test_a_formula_gives_its_powers_the_largest_first(self) -> None:
        design = "a = 2 mm\nb = 3 mm\nunused = 4\nc = 5\ny = c * a^3 / b^2"
        self.assertSlopes(design, "y", {"a": 3, "b": -2, "c": 1})
        self.assertEqual(list(rows(design, "y")), ["a", "b", "c"])

    def test_through_an_unknown_with_defaults_and_what_was_asked(self) -> None:
        self.assertSlopes(BEAM, "a.thickness",
                          {"a.length": 1, "a.stiffness": 1 / 3, "a.width": -1 / 3, "a.modulus": -1 / 3})

    def test_through_two_equations_at_once(self) -> None:
        # x = (s + sqrt(s^2 - 4 p)) / 2.
        design = "s = 5\np = 6\nx = ? near 3.2\ny = ? near 1.8\nrequire x + y == s\nrequire x * y == p"
        self.assertSlopes(design, "x", {"s": 5, "p": -2})

    def test_the_chosen_one_of_two_roots_is_followed(self) -> None:
        design = "s = 5\np = 6\nx = ? in 0 .. 10 near 3\nrequire x^2 + p == s * x"
        self.assertSlopes(design, "x", {"s": 5, "p": -2})

    def test_through_an_optimum_on_a_check(self) -> None:
        design = ("volume = 1000 cm^3\nprice = 3\nr = ? in 1 cm .. 20 cm\nh = ? in 1 cm .. 50 cm\n"
                  "check pi * r^2 * h >= volume\nminimize price * r^2 + r * h")
        self.assertSlopes(design, "r", {"volume": 1 / 3, "price": -1 / 3}, 1e-4)
        step = explained(design, "r")["steps"][0]
        self.assertEqual(step["objective"], "minimize price * r^2 + r * h")
        self.assertEqual([e["formula"] for e in step["equations"]], ["pi * r^2 * h >= volume"])

    def test_through_a_kernel_to_the_catalogue(self) -> None:
        design = ("compliant_face f { material = steel_shkh15; x = [0, 100] mm; y = [0, 0] mm; thickness = 0.1 mm\n"
                  'width = 5 mm; ends = "cantilever"; load_at = 2 }')
        got = rows(design, "f.stiffness")
        for path, slope in {"f.x": -3, "f.thickness": 3, "f.width": 1, "steel_shkh15.modulus": 1}.items():
            self.assertAlmostEqual(got[path]["sensitivity"], slope, delta=1e-4, msg=path)
        self.assertIsNone(got["f.load_at"]["sensitivity"])
        self.assertIn("whole", got["f.load_at"]["note"])

    def test_through_a_simulation_and_to_the_start_of_a_state(self) -> None:
        design = "tau = 2 s\nt = 3 s\nx = 5 mm\nx' = -x / tau\nleft = final(x, until = t)"
        self.assertSlopes(design, "left", {"x": 1, "tau": 1.5, "t": -1.5}, 1e-3)

    def test_through_sampling_with_a_tight_scatter(self) -> None:
        for sd in (10, 0.1):
            design = f"load ~ normal(100 N, sd = {sd} N)\nlimit = {100 + 2 * sd} N\np = probability(load > limit)"
            slope = (100 + 2 * sd) / sd * NormalDist().pdf(2) / NormalDist().cdf(-2)
            self.assertSlopes(design, "p", {"limit": -slope, "load": slope}, 0.08 * slope)

    def test_a_line_moves_with_its_copies_as_set_would(self) -> None:
        design = BEAM + "leaf b like a { stiffness = 4 N/mm }\nboth = a.thickness * b.thickness"
        length = rows(design, "both")["a.length"]
        self.assertAlmostEqual(length["sensitivity"], 2, places=6)
        self.assertEqual(length["copies"], ["b.length"])

    def test_a_cam_angle_has_the_papers_closed_form(self) -> None:
        # With no drag tan(angle) goes as speed^-1.1, and tan(45 deg) is 1.
        angle = math.atan((220 / 310)**1.1)
        got = rows((camc.ROOT / "examples/selector_cams.cam").read_text(), "faster.raising.angle")
        self.assertAlmostEqual(got["faster.speed"]["sensitivity"], -1.1 * math.sin(2 * angle) / (2 * angle), places=6)

    def test_a_corner_has_two_sides_and_a_step_has_none(self) -> None:
        corner = rows("a = 2\nb = 2\ny = max(a, b)", "y")["a"]
        self.assertIsNone(corner["sensitivity"])
        self.assertEqual((round(corner["rising"], 4), corner["falling"]), (1, 0))
        step = rows("a = 2\ny = floor(a)", "y")["a"]
        self.assertEqual((step["sensitivity"], step["rising"], step["falling"]), (None, 0, None))
        self.assertSlopes("a = 2\ny = 1 + (a - 2)^2", "y", {"a": 0})

    def test_an_if_on_its_edge_has_one_side(self) -> None:
        row = rows("a = 2\ny = if a >= 2 then a^3 else 0", "y")["a"]
        self.assertEqual((row["sensitivity"], round(row["rising"], 4), row["falling"]), (None, 3, None))
        self.assertSlopes("a = 3\nb = 5\ny = if a >= 2 then b^2 else 0", "y", {"a": 0, "b": 2})

    def test_a_span_of_a_cam_cannot_change_alone(self) -> None:
        design = ("cam_track t { diameter = 100 mm; speed = 100 rpm; segment up { span = 180 deg; lift = 5 mm }\n"
                  "segment down { span = 180 deg; lift = -5 mm } }")
        got = rows(design, "t.peak_acceleration")
        self.assertAlmostEqual(got["t.speed"]["sensitivity"], 2, places=6)
        self.assertIn("360 deg", got["t.up.span"]["note"])

    def test_through_an_equation_on_a_probability(self) -> None:
        design = ("load ~ normal(100 N, sd = 10 N)\nextra = 50 N\nstrength = ? in 100 N .. 300 N\nallowed = 0.001\n"
                  "require probability(load + extra > strength) == allowed")
        z = NormalDist().inv_cdf(0.999)
        strength = 150 + 10 * z
        self.assertSlopes(design, "strength", {"load": 1 - 50 / strength, "extra": 50 / strength,
                                               "allowed": -0.01 / NormalDist().pdf(z) / strength}, 0.03)

    def test_a_where_leaves_one_side(self) -> None:
        row = rows("kind k { input share: Number where share <= 1; y = share^2 }\nk a { share = 1 }", "a.y")["a.share"]
        self.assertEqual((row["sensitivity"], row["rising"]), (None, None))
        self.assertAlmostEqual(row["falling"], 2, places=6)

    def test_a_count_has_no_derivative(self) -> None:
        got = rows("n = 4\nk = 2\ny = sum(k * i / n for i in 1 .. n)", "y")
        self.assertAlmostEqual(got["k"]["sensitivity"], 1, places=6)
        self.assertEqual((got["n"]["rising"], got["n"]["falling"]), (None, None))

    def test_an_element_of_a_list(self) -> None:
        for count in (3, 100):
            design = f"a = 2\nys = [a^i for i in 1 .. {count}]"
            self.assertSlopes(design, "ys[3]", {"a": 3})
            self.assertIn("ys[1]", explained(design, "ys")["no_sensitivities"])

    def test_zero_has_no_per_cent(self) -> None:
        self.assertIn("zero", explained("a = 2\ny = a - 2", "y")["no_sensitivities"])

    def test_set_moves_the_point(self) -> None:
        self.assertAlmostEqual(rows("a = 1\ny = a + 1", "y", "--set", "a=3")["a"]["sensitivity"], 0.75, places=6)


class Working(unittest.TestCase):
    def test_text_gives_the_equation_the_numbers_and_the_sensitivities(self) -> None:
        done = camc.run("explain", "-", "a.thickness", text=BEAM)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("a.stiffness == 2 N/mm", done.stdout)
        self.assertIn("= 200 GPa * 10 mm * (0.63496 mm)^3 / (4 * (40 mm)^3)", done.stdout)
        self.assertRegex(done.stdout, r"\+1 +a\.length +40 mm")

    def test_the_numbers_put_in_give_the_result_again(self) -> None:
        given = "a = -2 mm\nb = 3 mm\nc = 0.5\nfn f(x, k = 2) { half = x / k; half - (x - half) * 3 }\n"
        for formula in ("a - (b - a)", "b / (a * c) / (c / 4)", "-a^2 + (-b)^2", "(c^2)^3 + c^(2^3) * 2^-c",
                        "f(a + b) * f(k = c, x = b)", "(if a < 0 then b + b else a) * c", "-(a + b) * -a",
                        "sum(i * a for i in 1 .. 3)"):
            design = f"{given}y = {formula}"
            step = explained(design, "y")["steps"][0]
            again = camc.solve(f"{design}\nwritten = {step['formula']}\nfilled = {step['numbers']}")
            self.assertAlmostEqual(again.si("written") / again.si("y"), 1, places=12, msg=step)
            self.assertAlmostEqual(again.si("filled") / again.si("y"), 1, places=12, msg=step)

    def test_each_instance_has_its_own_numbers(self) -> None:
        design = ("kind part { input m: Mass }\nkind whole { m = sum(2 * p.m for p in parts) }\n"
                  "whole w { part a { m = 1 g }; part b { m = 5 g } }\nfn mass(p: part) = p.m\n"
                  "gap = mass(w.b) - mass(w.a)")
        self.assertEqual(numbers(design, "w.m"), "2 * 1 g + 2 * 5 g")
        self.assertEqual(numbers(design, "gap"), "5 g - 1 g")

    def test_what_is_sampled_stays_a_name(self) -> None:
        design = "load ~ normal(100 N, sd = 10 N)\nlimit = 120 N\np = probability(load > limit)"
        self.assertEqual(numbers(design, "p"), "probability(load > 120 N)")

    def test_a_long_chain_is_cut_and_has_each_value_once(self) -> None:
        design = "v0 = 1\n" + "".join(f"v{i + 1} = v{i} + v{i}\n" for i in range(40))
        self.assertIn("`--all`", camc.run("explain", "-", "v40", text=design).stdout)
        self.assertEqual(camc.run("explain", "-", "v40", "--all", text=design).stdout.count("  = v0 + v0\n"), 1)
        self.assertEqual([step["name"] for step in explained(design, "v40")["steps"]],
                         [f"v{i}" for i in range(40, 0, -1)])

    def test_text_stays_text(self) -> None:
        design = 'kind k { input t: Text; y = if t == "a" then 1 else 2 }\nk a { t = "<script>\\=1+1" }'
        self.assertEqual(explained(design, "a.t")["steps"][0]["result"], '"<script>\\=1+1"')


class FunctionsInAKind(unittest.TestCase):
    ARMS = """
    kind arm {
      input length: Length
      input load: Force
      input brace: Length
      fn lever(x) = length - x
      fn moment_at(x: Length = 0 m) = self.load * lever(x)
      fn free() = if given(brace) then length - brace else length
      fn doubled() = 2 * outer.length
      middle = moment_at(length / 2)
    }
    arm a { length = 2 m; load = 10 N; arm tip { length = 1 m } }
    arm b { length = 3 m; load = 7 N; brace = 0.5 m; arm tip { length = 4 m } }
    """

    def test_a_call_inside_the_kind_has_its_instances_numbers(self) -> None:
        self.assertEqual(numbers(self.ARMS, "a.middle"), "10 N * (2 m - 2 m / 2)")
        self.assertEqual(numbers(self.ARMS, "b.middle"), "7 N * (3 m - 3 m / 2)")

    def test_calls_on_two_instances_keep_their_numbers_apart(self) -> None:
        for formula, wanted in [("a.moment_at(1 m) + b.moment_at()", "10 N * (2 m - 1 m) + 7 N * (3 m - 0 m)"),
                                ("a.lever(b.lever(a.length))", "2 m - (3 m - 2 m)"),
                                ("a.free() + b.free()", "2 m + 3 m - 0.5 m"),
                                ("a.tip.doubled() + b.tip.doubled()", "2 * 2 m + 2 * 3 m")]:
            step = explained(self.ARMS + "y = " + formula, "y")["steps"][0]
            self.assertEqual((step["formula"], step["numbers"]), (formula, wanted))

    def test_a_field_that_stays_a_name_says_whose_it_is(self) -> None:
        design = self.ARMS + "arm c { length ~ normal(2 m, sd = 0.1 m) }\np = probability(c.lever(1 m) < 0.9 m)"
        self.assertEqual(numbers(design, "p"), "probability(c.length - 1 m < 0.9 m)")

    def test_a_call_on_each_of_several_instances_lists_their_functions(self) -> None:
        design = self.ARMS + "kind stub { fn lever(x) = x }\nstub s {}\ny = sum(p.lever(1 m) for p in [a, s])"
        text = camc.run("explain", "-", "y", text=design).stdout
        for words in ("= sum(p.lever(1 m) for p in [a, s])\n", "arm.lever(x) = length - x", "stub.lever(x) = x"):
            self.assertIn(words, text)

    def test_sensitivities_reach_the_fields(self) -> None:
        found = rows(self.ARMS + "y = b.moment_at(1 m)", "y")
        self.assertEqual({name: round(row["sensitivity"], 6) for name, row in found.items()},
                         {"b.length": 3 / (3 - 1), "b.load": 1})

    def test_a_function_itself_is_refused_with_the_way_to_explain_it(self) -> None:
        done = camc.run("explain", "-", "a.lever", text=self.ARMS)
        self.assertEqual(done.returncode, 2)
        self.assertIn("x = a.lever(", done.stderr)


class Refusals(unittest.TestCase):
    def refused(self, design: str, name: str, code: str, status: int = 2) -> str:
        done = camc.run("explain", "-", name, "--format", "json", text=design)
        self.assertEqual(done.returncode, status)
        diagnostic = json.loads(done.stdout)["diagnostics"][0]
        self.assertEqual(diagnostic["code"], code)
        return camc.wording(diagnostic)

    def test_an_unknown_name_gets_the_nearest(self) -> None:
        self.assertIn("`a.thickness`", self.refused(BEAM, "a.thicknes", "unknown-value"))
        self.assertIn("`a.thickness`", self.refused(BEAM, "thickness", "unknown-value"))
        self.assertIn("is an instance", self.refused(BEAM, "a", "unknown-value"))
        for position in (0, 3):
            self.assertIn("2 elements", self.refused("y = [1, 2]", f"y[{position}]", "unknown-value"))

    def test_an_absent_value_names_the_missing_input(self) -> None:
        self.assertIn("needs `a.load`", self.refused(BEAM, "a.stress", "no-value"))

    def test_the_status_is_that_of_solve(self) -> None:
        self.refused("x = ? in 1 .. 2\nrequire x == 3", "x", "no-root", 3)
        self.assertEqual(camc.run("explain", "-", "x", text="x = 1\ncheck x > 2").returncode, 1)
