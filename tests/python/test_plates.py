"""`plate` against CalculiX on fine meshes, and in the other commands."""
import json
import math
import re
import subprocess
import sys
from typing import Any

import ezdxf.filemanagement

import camc

PEER = camc.ROOT / "tests/bench/peers/plate_calculix.py"

BUTT = {"x": [0, 30, 30, 16, 16, 13, 13, 0], "y": [0, 0, 2.5, 2.5, 5.5, 5.5, 2.5, 2.5],
        "radii": [0, 0, 0, 0.4, 0, 0, 0.4, 0], "fixed": [1], "load": [4, -12, 0], "fine": 0.02, "coarse": 0.7}
# Given clockwise, with slanted edges and a slanted load.
BRACKET = {"x": [0, 0, 12, 14, 40, 40, 16, 12], "y": [0, 40, 40, 24, 22, 14, 12, 0], "radii": [0, 0, 3, 2, 0, 0, 5, 0],
           "holes": [[20, 19, 5], [31, 18, 3]], "fixed": [1], "load": [5, 40, -100], "fine": 0.1, "coarse": 0.9}


def design(part: dict[str, Any]) -> str:
    edge, x, y = part["load"]
    holes = [f"hole h{i} {{ x = {h[0]} mm; y = {h[1]} mm; diameter = {h[2]} mm }}"
             for i, h in enumerate(part.get("holes", []))]
    return "\n".join([
        "material steel { modulus = 211 GPa }", "plate part {", "material = steel; thickness = 0.5 mm",
        *(f"{name} = {part[name]} mm" for name in ("x", "y", "radii")), *holes,
        *(f"fixed_edge e{held} {{ edge = {held} }}" for held in part["fixed"]),
        f"edge_load push {{ edge = {edge}; x = {x} N; y = {y} N }}", "}", ""])


SIZED = "fillet = 0.4 mm\n" + design(BUTT).replace("0.4, 0, 0, 0.4, 0] mm", "1, 0, 0, 1, 0] * fillet")


class Calculix(camc.TestCase):
    def compare(self, part: dict[str, Any]) -> None:
        asked = json.dumps({**part, "thickness": 0.5, "modulus": 211_000})
        printed = subprocess.check_output([sys.executable, PEER, asked], timeout=camc.TIMEOUT)
        theirs = json.loads(printed.splitlines()[0])
        ours = self.solved(design(part))
        self.assertEqual(ours.codes, [])
        for name, in_si, promised in [("stress", 1e6, 0.01), ("stiffness", 1e3, 0.003), ("deflection", 1e-3, 0.01)]:
            with self.subTest(name):
                self.assertClose(ours.si(f"part.{name}"), theirs[name] * in_si, promised)
                shown = ours.values[f"part.{name}"]
                self.assertTrue(0 < shown["error"] <= promised * shown["value"], shown)

    def test_a_butt(self) -> None:
        self.compare(BUTT)

    def test_a_bracket_with_holes(self) -> None:
        self.compare(BRACKET)


class Commands(camc.TestCase):
    def output(self, *args: str, text: str) -> str:
        done = camc.run(*args, text=text, cwd=self.folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_a_sweep_has_the_digits_of_solve_on_any_number_of_threads(self) -> None:
        text = SIZED + "sweep radius { vary fillet in 0.4 mm .. 0.5 mm step 0.02 mm; show part.stress }\n"
        one, two = (self.output("sweep", "-", "--threads", count, text=text) for count in "12")
        self.assertEqual(one, two)
        stresses = [float(row.split(",")[1]) for row in one.splitlines()[1:]]
        self.assertEqual(stresses, sorted(stresses, reverse=True))
        self.assertClose(stresses[3] * 1e6, self.solved(SIZED, "--set", "fillet = 0.46 mm").si("part.stress"), 1e-8)

    def test_sensitivities_obey_similarity(self) -> None:
        """Stress is a force over a thickness and a length."""
        found = json.loads(self.output("explain", "-", "part.stress", "--format", "json", text=SIZED))
        slopes = {each["input"]: each["sensitivity"] for each in found["sensitivities"]}
        self.assertClose(slopes["part.push.x"], 1, 1e-6)
        self.assertClose(slopes["part.thickness"], -1, 1e-6)
        self.assertClose(slopes["part.x"] + slopes["part.y"] + slopes["fillet"], -1, 1e-3)

    def test_an_optimum_lies_on_the_limit_of_stress(self) -> None:
        """CalculiX gives 50 MPa at 0.672 mm."""
        text = SIZED.replace("0.4 mm", "? in 0.2 mm .. 1.2 mm") + "minimize fillet\ncheck part.stress <= 50 MPa\n"
        self.assertClose(self.solved(text).si("fillet"), 0.672e-3, 0.03)

    def test_a_strip_too_slender_for_the_promised_accuracy_is_never_wrong_in_silence(self) -> None:
        """A cantilever of depth 1 has the stiffness E t / 4 L³."""
        warned = 0
        for span in (700, 1200, 1500, 1800, 2200, 2700):
            found = camc.solve(design({"x": [0, span, span, 0], "y": [0, 0, 1, 1], "radii": [0], "fixed": [4],
                                       "load": [2, 0, 1]}))
            if "stiffness is known only to" in found.messages:
                warned += "part.stiffness" in found.values and "rough-estimate" in found.codes
            else:
                self.assertClose(found.si("part.stiffness"), 211e9 * 0.5e-3 / (4 * span ** 3), 0.003)
        self.assertGreater(warned, 0)

    def test_the_radius_that_a_message_asks_for_fits(self) -> None:
        refused = camc.solve(SIZED, "--set", "fillet = 7 mm")
        share = re.search(r"cut its radius to (\S+) %", refused.messages)
        assert share is not None, refused.messages
        self.assertClose(7 * float(share[1]) / 100, 3, 0.003)
        self.solved(SIZED, "--set", f"fillet = 7 mm * {share[1]} %")

    def test_export_writes_true_arcs(self) -> None:
        part = {"x": [0, 0, 20, 20, 40, 40], "y": [0, 30, 30, 10, 10, 0], "radii": [0, 0, 4, 2, 0, 0],
                "holes": [[10, 15, 6]], "fixed": [1], "load": [5, 1, 0]}
        self.output("export", "-", "part", "-o", "part.dxf", text=design(part))
        curves: list[Any] = list(ezdxf.filemanagement.readfile(self.folder / "part.dxf").modelspace())
        arcs = [[(round(e.dxf.center.x, 6), round(e.dxf.center.y, 6), round(e.dxf.radius, 6))
                 for e in curve.virtual_entities() if e.dxftype() == "ARC"] for curve in curves]
        self.assertEqual([sorted(each) for each in arcs], [[(16, 26, 4), (22, 12, 2)], [(10, 15, 3)] * 4])
        self.assertTrue(all(curve.is_closed for curve in curves))

    def test_the_report_draws_the_stress(self) -> None:
        page = self.output("report", "-", "-o", "-", text=SIZED)
        for words in ("Stress in the plate", "Round the largest stress", "von Mises stress [MPa]", ">fixed<", ">load<"):
            self.assertIn(words, page)
        self.assertLess(len(page), 200_000)

    def test_a_field_is_cut_into_bands_of_the_right_area(self) -> None:
        """On a square whose value is x + y, the part above v <= 1 is 1 - v² / 2 of the whole."""
        page = self.output("report", "-", "-o", "-", text="""plot "Slope" {
            field "<sum>": [0, 1, 1, 0, 0, 1], [0, 0, 1, 0, 1, 1], [0, 1, 2, 0, 1, 2] MPa }""")
        self.assertIn("&lt;sum&gt; [MPa]", page)
        areas = []
        for path in re.findall(r'class="band" d="M([^Z]*)Z', page):
            points = [complex(*map(float, point.split())) for point in path.split("L")]
            areas.append(abs(math.fsum((a.conjugate() * b).imag for a, b in zip(points, points[1:] + points[:1]))))
        for band in range(len(areas) // 2):
            self.assertClose(areas[band] / areas[0], 1 - (2 * band / len(areas)) ** 2 / 2, 0.002)
        self.assertGreaterEqual(len(areas), 8)
