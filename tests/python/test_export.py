"""`camc export`, judged as a machinist would: the file is read back, and a follower is rolled over what it holds."""
import csv
import math
import unittest
from pathlib import Path
from typing import Any, TypeAlias
from xml.etree import ElementTree

import ezdxf
import numpy as np
from numpy.typing import NDArray

import camc

Array: TypeAlias = NDArray[np.float64]
Points: TypeAlias = NDArray[np.complex128]

MICROMETRE = 1e-3
BASE, ROLLER = 40.0, 12.0
ANGLES = np.radians(np.arange(0, 360, 0.7))

SEGMENTS = """
  segment up { span = 90 deg; lift = 20 mm }
  segment top { span = 60 deg }
  segment down { span = 130 deg; lift = -20 mm; law = "harmonic" }
  segment rest { span = 80 deg }
"""

ELLIPSE = """
kind ellipse {
  input long: Length
  input outline_at: Number
  outline_x = long * cos(outline_at * 1 rev)
  outline_y = 20 mm * sin(outline_at * 1 rev)
}
"""

LINK = """
kind link {
  input hole_at: Length = 80 mm
  fn vertex_x() = [0 mm, 80 mm, 80 mm, 80 mm, 0 mm, -4 mm, 4 mm, hole_at - 4 mm, hole_at + 4 mm]
  fn vertex_y() = [-10, -10, -10, 10, 10, 0, 0, 0, 0] mm
  fn vertex_sweep() = [0, 90, 180, 0, 180, -180, -180, 180, 180] deg
  fn vertex_loop() = [1, 1, 1, 1, 1, 2, 2, 3, 3]
}
link lobe {}
"""


def disc_cam(inputs: str = "") -> str:
    return f"disc_cam lobe {{\n base_radius = {BASE} mm; roller_radius = {ROLLER} mm\n {inputs}\n {SEGMENTS} }}\n"


def wanted_lift(angles: Array) -> Array:
    rise = np.clip(np.degrees(angles) / 90, 0, 1)
    fall = np.clip((np.degrees(angles) - 150) / 130, 0, 1)
    return np.asarray(20 * (rise - np.sin(2 * np.pi * rise) / (2 * np.pi)) - 10 * (1 - np.cos(np.pi * fall)))


def roller_height(outline: Points, offset: float) -> float:
    """Where a roller's centre comes to rest on the line x = offset, lowered onto the vertices and the chords."""
    near = outline[np.abs(outline.real - offset) < ROLLER]
    on_vertices = near.imag + np.sqrt(ROLLER**2 - (near.real - offset)**2)
    chords = np.roll(outline, -1) - outline
    rightwards = np.where(chords.real > 0, chords, -chords)
    lifted = outline + ROLLER * 1j * rightwards / np.abs(chords)
    along = (offset - lifted.real) / chords.real
    on_chords = (lifted + along * chords).imag[(along >= 0) & (along <= 1)]
    return float(np.concatenate([on_vertices, on_chords]).max())


def edges(line: Any) -> list[tuple[complex, complex, float]]:
    """A polyline's edges, each with the angle that it turns through."""
    points = [complex(p.x, p.y) for p in line.points()]
    ends = points[1:] + points[:1] if line.is_closed else points[1:]
    return [(a, b, 4 * math.atan(vertex.dxf.bulge)) for a, b, vertex in zip(points, ends, line.vertices)]


def flattened(line: Any, sag: float = 2e-6) -> Points:
    """Points along a polyline, whose arcs are ezdxf's reading of the bulges."""
    pieces = []
    for start, end, sweep in edges(line):
        if abs(sweep) < 1e-7:
            pieces.append(np.array([start]))
            continue
        centre = complex(*ezdxf.math.bulge_center((start.real, start.imag), (end.real, end.imag), math.tan(sweep / 4)))
        count = math.ceil(abs(sweep) * math.sqrt(abs(start - centre) / (8 * sag)))
        pieces.append(centre + (start - centre) * np.exp(1j * sweep * np.arange(count) / count))
    return np.concatenate(pieces if line.is_closed else [*pieces, [end]])


def kinks(line: Any) -> Array:
    """The angle between each edge and the next, where they meet."""
    start, end, sweep = (np.array(column) for column in zip(*edges(line)))
    leaving, arriving = (end - start) * np.exp(-0.5j * sweep), (end - start) * np.exp(0.5j * sweep)
    return np.asarray(np.abs(np.angle(np.roll(leaving, -1) / arriving))[:None if line.is_closed else -1])


class ExportCase(camc.TestCase):
    def export(self, design: str, suffix: str, *args: str, name: str = "lobe", exit: int = 0) -> Path:
        path = self.folder / f"out.{suffix}"
        done = camc.run("export", self.write("design.cam", design), name, "-o", path, *args)
        self.assertEqual(done.returncode, exit, done.stderr)
        self.said = done.stderr
        return path

    def polylines(self, design: str, *args: str) -> list[Any]:
        drawing = ezdxf.readfile(self.export(design, "dxf", *args))
        self.assertEqual(drawing.units, ezdxf.units.MM)
        audit = drawing.audit()
        self.assertEqual((audit.errors, audit.fixes), ([], []))
        return list(drawing.modelspace())

    def layers(self, design: str, *args: str, closed: bool = True) -> dict[str, Points]:
        lines = self.polylines(design, *args)
        self.assertEqual({line.is_closed for line in lines}, {closed})
        return {line.dxf.layer: np.array([complex(p.x, p.y) for p in line.points()]) for line in lines}

    def assertWithin(self, errors: Array, limit: float) -> None:
        self.assertLess(np.abs(errors).max(), limit)


class Export(ExportCase):
    def test_the_dxf_is_a_version_that_has_units_with_all_that_it_requires(self) -> None:
        """ezdxf fills in what a file lacks, so the groups are read here. The list is from its "Minimal DXF Content"."""
        lines = self.export(disc_cam(), "dxf").read_text().splitlines()
        groups = [(int(code), value) for code, value in zip(lines[::2], lines[1::2], strict=True)]
        after = dict(zip(groups, groups[1:]))
        self.assertEqual((after[9, "$ACADVER"], after[9, "$INSUNITS"]), ((1, "AC1015"), (70, "4")))
        self.assertEqual([name for opening, (_, name) in zip(groups, groups[1:]) if opening[1] in ("SECTION", "TABLE")],
                         "HEADER CLASSES TABLES VPORT LTYPE LAYER STYLE VIEW UCS APPID DIMSTYLE BLOCK_RECORD BLOCKS "
                         "ENTITIES OBJECTS".split())
        for name in ("*Active", "ByBlock", "ByLayer", "CONTINUOUS", "0", "Standard", "ACAD", "*Model_Space"):
            self.assertIn((2, name), groups)
        seed, *handles = [int(value, 16) for code, value in groups if code in (5, 105)]
        self.assertEqual(len(set(handles)), len(handles))
        self.assertGreater(seed, max(handles))
        self.assertLessEqual({int(value, 16) for code, value in groups if code in (330, 340, 350, 390)}, {0, *handles})
        entities = groups[groups.index((2, "ENTITIES")):groups.index((2, "OBJECTS")) - 2]
        self.assertEqual({value for code, value in entities if code == 0}, {"POLYLINE", "VERTEX", "SEQEND"})

    def test_a_roller_recovers_the_lift(self) -> None:
        for offset in [0, 15, -9]:
            with self.subTest(offset=offset):
                outline = self.layers(disc_cam(f"offset = {offset} mm"))["OUTLINE"]
                heights = np.array([roller_height(outline * np.exp(1j * angle), offset) for angle in ANGLES])
                lowest = math.sqrt((BASE + ROLLER)**2 - offset**2)
                self.assertWithin(heights - lowest - wanted_lift(ANGLES), MICROMETRE)

    def test_a_flat_face_recovers_the_lift(self) -> None:
        outline = self.layers(disc_cam('follower = "flat"'))["OUTLINE"]
        heights = np.array([(outline * np.exp(1j * angle)).imag.max() for angle in ANGLES])
        self.assertWithin(heights - BASE - wanted_lift(ANGLES), MICROMETRE)

    def test_the_pitch_curve_is_the_path_of_the_rollers_centre(self) -> None:
        pitch = self.layers(disc_cam())["PITCH"]
        angles = np.mod(np.pi / 2 - np.angle(pitch), 2 * np.pi)
        self.assertWithin(np.abs(pitch) - BASE - ROLLER - wanted_lift(angles), 1e-6)

    def test_a_clockwise_cam_is_the_mirror_image(self) -> None:
        usual = self.layers(disc_cam("offset = 5 mm"))["OUTLINE"]
        mirrored = self.layers(disc_cam('offset = 5 mm; rotation = "clockwise"'))["OUTLINE"]
        self.assertWithin(np.abs(mirrored + usual.conj()), 1e-6)

    def test_a_track_is_unrolled(self) -> None:
        layers = self.layers(f"cam_track lobe {{ diameter = 100 mm\n {SEGMENTS} }}", closed=False)
        self.assertEqual(list(layers), ["OUTLINE"])
        track = layers["OUTLINE"]
        self.assertAlmostEqual(track[-1], 100 * np.pi, 6)
        self.assertWithin(np.interp(50 * ANGLES, track.real, track.imag) - wanted_lift(ANGLES), MICROMETRE)

    def test_a_users_own_kind_with_a_solved_size(self) -> None:
        design = ELLIPSE + "ellipse lobe { long = ? in 1 mm .. 1 m }\nrequire lobe.long^2 == 900 mm^2"
        outline = self.layers(design)["OUTLINE"]
        self.assertWithin(np.hypot(outline.real / 30, outline.imag / 20) - 1, 1e-8)

    def test_the_tolerance_bounds_each_chord(self) -> None:
        for text, tolerance in [("0.05 mm", 0.05), ("2 um", 0.002), ("0.001in", 0.0254)]:
            with self.subTest(text):
                circle = self.layers(ELLIPSE + "ellipse lobe { long = 20 mm }", "--tolerance", text)["OUTLINE"]
                sag = (20 - np.abs(circle + np.roll(circle, 1)) / 2).max()
                self.assertTrue(tolerance / 8 < sag <= tolerance, sag)

    def test_all_formats_hold_the_same_points(self) -> None:
        layers = self.layers(disc_cam())
        header, *rows = csv.reader(self.export(disc_cam(), "csv").read_text().splitlines())
        self.assertEqual(header, ["x [mm]", "y [mm]", "pitch_x [mm]", "pitch_y [mm]"])
        self.assertEqual(rows[-1], rows[0])
        table = np.array(rows[:-1], dtype=float).view(complex)
        np.testing.assert_array_equal(table.T, [layers["OUTLINE"], layers["PITCH"]])

        svg = ElementTree.parse(self.export(disc_cam(), "SVG")).getroot()
        self.assertEqual(svg.attrib["width"], svg.attrib["viewBox"].split()[2] + "mm")
        paths = svg.findall("{*}path")
        self.assertEqual(len(paths), 2)
        for path in paths:
            numbers = np.array([word.lstrip("ML") for word in path.attrib["d"].split()[:-1]], dtype=float)
            np.testing.assert_array_equal(numbers.view(complex).conj(), layers[path.attrib["id"].upper()])

    def test_set_changes_the_outline(self) -> None:
        outline = self.layers(disc_cam(), "--set", "lobe.base_radius=2 in")["OUTLINE"]
        self.assertAlmostEqual(np.abs(outline).min(), 50.8, 6)

    def test_a_failed_check_is_told_and_the_file_is_written(self) -> None:
        self.assertTrue(self.export(disc_cam("max_pressure_angle = 10 deg"), "dxf", exit=1).exists())
        self.assertIn("exported-unfit", self.said)
        self.assertIn("pressure angle", self.said)

    def test_a_refusal_says_why_and_keeps_the_old_file(self) -> None:
        angle_outline = ELLIPSE.replace("20 mm", "20 deg") + "ellipse lobe { long = 1 mm }"
        partial = ELLIPSE.replace("cos(outline_at * 1 rev)", "sqrt(0.5 - outline_at)") + "ellipse lobe { long = 1 m }"
        refusals: list[tuple[str, str, list[str], int, str]] = [
            (disc_cam('follower = "flat"'), "lobe", ["--set", "lobe.base_radius=5 mm"], 2, "undercut"),
            (disc_cam(), "lobo", [], 2, "`lobe`"),
            (disc_cam(), "lobe.up", [], 2, "no-outline"),
            (disc_cam(), "lobe", ["--tolerance", "1 m"], 2, "no extent"),
            (disc_cam(), "lobe", ["--tolerance", "0.01"], 2, "mm"),
            (disc_cam(), "lobe", ["--tolerance", "0 mm"], 2, "tolerance"),
            (disc_cam(), "lobe", ["--tolerance", "3 deg"], 2, "length"),
            (f"disc_cam lobe {{ base_radius = 9 mm\n {SEGMENTS} }}", "lobe", [], 2, "roller_radius"),
            (angle_outline, "lobe", [], 2, "outline_y"),
            (partial, "lobe", [], 3, "sqrt"),
        ]
        for design, name, args, status, words in refusals:
            with self.subTest(words):
                self.write("out.dxf", "old")
                self.assertEqual(self.export(design, "dxf", *args, name=name, exit=status).read_text(), "old")
                self.assertIn(words, self.said)

    def test_an_unknown_format_is_refused(self) -> None:
        self.assertFalse(self.export(disc_cam(), "step", exit=2).exists())
        self.assertIn(".dxf", self.said)


class Arcs(ExportCase):
    def test_a_roller_recovers_the_lift_from_few_tangent_arcs(self) -> None:
        outline, pitch = self.polylines(disc_cam(), "--arcs")
        self.assertLess(len(outline), 100)
        self.assertWithin(np.concatenate([kinks(outline), kinks(pitch)]), 1e-6)
        points = flattened(outline)
        heights = np.array([roller_height(points * np.exp(1j * angle), 0) for angle in ANGLES])
        self.assertWithin(heights - BASE - ROLLER - wanted_lift(ANGLES), 0.25 * MICROMETRE)

    def test_the_tolerance_bounds_each_arc(self) -> None:
        for text, tolerance in [("0.05 mm", 0.05), ("2 um", 0.002), ("10 nm", 1e-5)]:
            with self.subTest(text):
                line, = self.polylines(ELLIPSE + "ellipse lobe { long = 50 mm }", "--arcs", "--tolerance", text)
                points = flattened(line, 1e-4)
                x, y = points.real / 50, points.imag / 20
                off = np.abs(x**2 + y**2 - 1) / (2 * np.hypot(x / 50, y / 20))
                self.assertTrue(tolerance / 8 < off.max() <= tolerance, off.max())
                self.assertWithin(kinks(line), 1e-6)

    def test_corners_and_straight_edges_are_kept(self) -> None:
        half_disc = ELLIPSE.replace("sin(outline_at * 1 rev)", "max(sin(outline_at * 1 rev + 1 deg), 0)")
        half_disc = half_disc.replace("1 rev)", "1 rev + 1 deg)")
        line, = self.polylines(half_disc + "ellipse lobe { long = 20 mm }", "--arcs")
        self.assertLessEqual(len(line), 7)
        np.testing.assert_allclose([kink for kink in kinks(line) if kink > 1e-5], [np.pi / 2] * 2, atol=1e-3)
        (start, end, _), = [edge for edge in edges(line) if edge[2] == 0]
        np.testing.assert_allclose([start, end], [-20, 20], atol=2e-4)

    def test_vertices_give_exact_arcs_and_holes(self) -> None:
        outside, first, second = self.polylines(LINK)
        self.assertEqual([(len(line), line.is_closed) for line in (outside, first, second)],
                         [(4, True), (2, True), (2, True)])
        points = flattened(outside)
        self.assertWithin(np.abs(points - np.clip(points.real, 0, 80)) - 10, 1e-7)
        self.assertAlmostEqual(points.real.max(), 90, 4)
        self.assertWithin(np.abs(np.concatenate([flattened(first), flattened(second) - 80])) - 4, 1e-7)

    def test_the_other_formats_hold_the_arcs(self) -> None:
        rows = self.export(LINK, "csv").read_text().splitlines()
        self.assertEqual(rows[:3], ["curve,x [mm],y [mm],sweep [deg]", "outline,0,-10,0", "outline,80,-10,180"])
        self.assertEqual(rows[6], "outline_2,-4,0,-180")
        svg = ElementTree.parse(self.export(LINK, "svg")).getroot()
        self.assertEqual(svg.attrib["viewBox"], "-12 -12 104 24")
        self.assertEqual(" ".join(svg.findall("{*}path")[0].attrib["d"].split()),
                         "M0 10 L80 10 A10 10 0 0 0 80 -10 L0 -10 A10 10 0 0 0 0 10 Z")


class Interference(ExportCase):
    def test_an_outline_that_crosses_itself_is_refused(self) -> None:
        eight = ELLIPSE.replace("sin(outline_at * 1 rev)", "sin(outline_at * 2 rev)") + "ellipse lobe { long = 1 in }"
        for design, place in [(eight, "0.000, "), (LINK.replace("{}", "{ hole_at = 88 mm }"), "(89.")]:
            with self.subTest(place):
                self.assertFalse(self.export(design, "dxf", exit=2).exists())
                self.assertIn("outline-interferes", self.said)
                self.assertIn(place, self.said)

    def test_a_cusp_is_no_crossing(self) -> None:
        astroid = ELLIPSE.replace("1 rev)", "1 rev + 1 rad)^3") + "ellipse lobe { long = 1 in }"
        for args in [["--tolerance", "0.2 um"], ["--arcs"]]:
            points = flattened(self.polylines(astroid, *args)[0])
            self.assertAlmostEqual(points.real.max(), 25.4, 3)

    def test_vertices_that_make_no_outline_are_refused(self) -> None:
        for old, new, words in [("2, 2, 3, 3]", "2, 2, 3]", "differ in length"), ("3, 3]", "3, 4]", "no area"),
                                ("[0, 90,", "[360, 90,", "whole turn"), ("] deg", "] mm", "an angle")]:
            with self.subTest(words):
                self.export(LINK.replace(old, new), "dxf", exit=2)
                self.assertIn(words, self.said)


if __name__ == "__main__":
    unittest.main()
