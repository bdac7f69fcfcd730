"""`shaft` against CalculiX's beam elements, on seeded random shafts, and its drawing."""
import itertools
import math
import random
import re
import subprocess
from dataclasses import dataclass

import camc

MODULUS, DENSITY = 210_000, 7.85e-9  # MPa and t/mm^3
PITCH = 25  # mm from node to node. Every step, support and load stands at the end of an element.
# CalculiX makes a solid of a beam, which also gives in shear. The shafts are slender, so that this adds little.
TOLERANCE = 0.003


@dataclass
class Shaft:
    steps: list[tuple[int, int, int]]  # length, diameter, bore
    supports: list[int]
    loads: list[tuple[int, int, int, int]]  # at, y, z, mass in kg

    @classmethod
    def drawn(cls, seed: int, supports: int) -> "Shaft":
        draw = random.Random(seed)
        steps = [(4 * PITCH * draw.randint(4, 12), draw.randint(8, 14), draw.choice([0, 0, 6])) for _ in range(5)]
        places = range(0, sum(step[0] for step in steps) + 1, 8 * PITCH)
        chosen = draw.sample(places, supports + 3)
        loads = [(at, draw.randint(-9, 9), draw.randint(-9, 9), draw.randint(1, 3)) for at in chosen[supports:]]
        return cls(steps, chosen[:supports], loads)

    def design(self) -> str:
        return "\n".join([
            f"material steel {{ modulus = {MODULUS} MPa; density = {DENSITY * 1e12} kg/m^3 }}",
            "shaft main {", "material = steel",
            *(f"shaft_step d{i} {{ length = {length} mm; diameter = {diameter} mm; bore = {bore} mm }}"
              for i, (length, diameter, bore) in enumerate(self.steps)),
            *(f"shaft_support b{i} {{ at = {at} mm }}" for i, at in enumerate(self.supports)),
            *(f"shaft_load f{i} {{ at = {at} mm; y = {y} N; z = {z} N; mass = {mass} kg }}"
              for i, (at, y, z, mass) in enumerate(self.loads)),
            "}", f"line = main.deflection_at({self.nodes()} mm)", f"moments = main.moment_at({self.nodes()} mm)"])

    def nodes(self) -> list[int]:
        return list(range(0, sum(step[0] for step in self.steps) + 1, PITCH))

    def deck(self, analysis: list[str]) -> str:
        lines = ["*NODE, NSET=NALL", *(f"{node(x)}, {x}, 0, 0" for x in self.nodes())]
        starts = itertools.accumulate((step[0] for step in self.steps), initial=0)
        for i, (start, (length, diameter, bore)) in enumerate(zip(starts, self.steps)):
            # CalculiX's round beams are rough, so each step is the square bar of the same stiffness and mass.
            area, second = math.pi / 4 * (diameter**2 - bore**2), math.pi / 64 * (diameter**4 - bore**4)
            side = (12 * second) ** 0.25
            lines += [f"*ELEMENT, TYPE=B32R, ELSET=D{i}",
                      *(f"{n}, {n}, {n + 1}, {n + 2}" for n in range(node(start), node(start + length), 2)),
                      f"*MATERIAL, NAME=M{i}", "*ELASTIC", f"{MODULUS}, 0",
                      "*DENSITY", f"{DENSITY * area / side**2:.8e}",
                      f"*BEAM SECTION, ELSET=D{i}, MATERIAL=M{i}, SECTION=RECT", f"{side:.8f}, {side:.8f}", "0, 1, 0"]
        for i, (at, _, _, mass) in enumerate(self.loads):
            lines += [f"*ELEMENT, TYPE=MASS, ELSET=P{i}", f"{1000 + i}, {node(at)}", f"*MASS, ELSET=P{i}",
                      f"{mass / 1000:.6e}"]
        first = node(self.supports[0])
        lines += ["*BOUNDARY", f"{first}, 1, 1", f"{first}, 4, 4", *(f"{node(at)}, 2, 3" for at in self.supports)]
        return "\n".join([*lines, "*STEP", *analysis, "*END STEP", ""])


def node(x: int) -> int:
    return x // PITCH + 1


def slope(line: list[complex], index: int) -> float:
    """Of the cubic through a point and the three beside it, between which nothing changes."""
    way = 1 if index + 3 < len(line) else -1
    return abs(sum(weight * line[index + way * k] for k, weight in enumerate([-11, 18, -9, 2]))) / (6 * PITCH)


def table(printed: str, heading: str) -> dict[int, list[float]]:
    """The first block of numbers after a heading of the `.dat` file, by its first column."""
    rows = (line.split() for line in printed.split(heading)[1].splitlines())
    numbered = itertools.dropwhile(lambda row: not (row and row[0].isdigit()), rows)
    return {int(row[0]): [float(cell) for cell in row[1:]] for row in itertools.takewhile(bool, numbered)}


class Shafts(camc.TestCase):
    def calculix(self, shaft: Shaft, analysis: list[str]) -> str:
        self.write("shaft.inp", shaft.deck(analysis))
        subprocess.run(["ccx", "shaft"], cwd=self.folder, check=True, capture_output=True, timeout=camc.TIMEOUT)
        return (self.folder / "shaft.dat").read_text()

    def assertAllClose(self, ours: list[float], theirs: list[float]) -> None:
        self.assertEqual(len(ours), len(theirs))
        self.assertLess(max(abs(a - b) for a, b in zip(ours, theirs)), TOLERANCE * max(theirs), (ours, theirs))

    def compare(self, shaft: Shaft) -> None:
        ours = self.solved(shaft.design())
        forces = [f"{node(at)}, {axis}, {force}." for at, y, z, _ in shaft.loads for axis, force in ((2, y), (3, z))]
        printed = self.calculix(shaft, ["*STATIC", "*CLOAD", *forces, "*NODE PRINT, NSET=NALL", "U, RF"])
        moved, held = table(printed, "displacements"), table(printed, "forces")
        supports = [(f"main.b{i}", node(at)) for i, at in enumerate(shaft.supports)]
        self.assertAllClose([1e3 * y for y in ours.si("line")], [math.hypot(*row[1:3]) for row in moved.values()])
        line = [complex(*row[1:3]) for row in moved.values()]
        self.assertAllClose([ours.si(f"{name}.slope") for name, _ in supports],
                            [slope(line, n - 1) for _, n in supports])
        self.assertAllClose([ours.si(f"{name}.force") for name, _ in supports],
                            [math.hypot(*held[n][1:3]) for _, n in supports])
        acting = [(at, complex(y, z)) for at, y, z, _ in shaft.loads]
        acting += [(at, complex(*held[node(at)][1:3])) for at in shaft.supports]
        moments = [abs(sum(force * (x - at) for at, force in acting if at < x)) / 1e3 for x in shaft.nodes()]
        self.assertAllClose([*ours.si("moments"), ours.si("main.moment")], [*moments, max(moments)])
        modes = table(self.calculix(shaft, ["*FREQUENCY", "4"]), "E I G E N V A L U E")
        self.assertClose(ours.si("main.critical_speed"), modes[1][1], TOLERANCE)

    def test_random_shafts_on_two_to_six_supports(self) -> None:
        for seed, supports in enumerate([2, 2, 3, 3, 4, 6]):
            with self.subTest(seed=seed):
                self.compare(Shaft.drawn(seed, supports))

    def test_the_report_draws_it_to_scale_above_its_diagrams(self) -> None:
        design = self.write("shaft.cam", Shaft([(100, 20, 0), (100, 40, 0)], [0, 200], [(50, 10, 20, 0)]).design())
        page = camc.run("report", design, "-o", "-").stdout
        figures = dict(re.findall(r'(?s)<figure class="wide"><figcaption>(?:main: )?(.*?)<(.*?)</figure>', page))
        self.assertEqual(list(figures), ["The shaft", "Shear force", "Bending moment", "Torque", "Deflection"])
        lines = [re.findall(r'class="mark" d="(.*?)"', figure)[0] for figure in figures.values()]
        points = [[complex(float(x), float(y)) for x, y in re.findall(r"[ML]([\d.]+) ([\d.]+)", line)]
                  for line in lines]
        ends = {(min(p.real for p in line), max(p.real for p in line)) for line in points}
        self.assertEqual(len(ends), 1)
        left, right = ends.pop()
        self.assertClose(max(p.imag for p in points[0]) - min(p.imag for p in points[0]), (right - left) / 5, 0.002)
