"""A flat part in plane stress, meshed by Gmsh and solved by CalculiX: plate_calculix.py PART

PART is JSON, in mm, N and MPa, with the members of `Part`. It prints the results as JSON, and then the seconds that the
two programs took, which leaves out this script's own work.
"""
import cmath
import json
import math
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

THIN = 1e-3  # CalculiX makes a solid of a plate, and only a thin one is in plane stress


@dataclass
class Part:
    x: list[float]
    y: list[float]
    radii: list[float]
    thickness: float
    modulus: float
    fixed: list[int]
    load: list[float]  # the edge, and the force along x and y
    fine: float  # the size of the elements on fillets and holes
    coarse: float  # and at the sharp corners
    holes: list[list[float]] = field(default_factory=list)  # x, y and diameter


def geometry(part: Part) -> str:
    """Edge i is the line i, from point 10 i + 1 to point 10 (i + 1)."""
    corners = [complex(x, y) for x, y in zip(part.x, part.y)]
    count = len(corners)
    points, curves, loop = [], [], []

    def point(number: int, at: complex, size: float) -> None:
        points.append(f"Point({number}) = {{{at.real!r}, {at.imag!r}, 0, {size}}};")

    def arrival(i: int) -> int:
        return 10 * i + (0 if part.radii[i - 1] > 0 else 1)

    for i, (corner, radius) in enumerate(zip(corners, part.radii), 1):
        back, ahead = ((other - corner) / abs(other - corner) for other in (corners[i - 2], corners[i % count]))
        half = abs(cmath.phase(back / ahead)) / 2
        point(10 * i + 1, corner + ahead * radius / math.tan(half), part.fine if radius > 0 else part.coarse)
        if radius > 0:
            point(10 * i, corner + back * radius / math.tan(half), part.fine)
            point(10 * i + 2, corner + (back + ahead) / abs(back + ahead) * radius / math.sin(half), part.fine)
            curves.append(f"Circle({1000 + i}) = {{{10 * i}, {10 * i + 2}, {10 * i + 1}}};")
            loop.append(1000 + i)
        curves.append(f"Line({i}) = {{{10 * i + 1}, {arrival(i % count + 1)}}};")
        loop.append(i)
    loops = [loop]
    for h, (x, y, diameter) in enumerate(part.holes):
        first = 10_000 + 10 * h
        point(first + 4, complex(x, y), part.fine)
        for k in range(4):
            point(first + k, complex(x, y) + diameter / 2 * 1j ** k, part.fine)
            curves.append(f"Circle({first + k}) = {{{first + k}, {first + 4}, {first + (k + 1) % 4}}};")
        loops.append([first + k for k in range(4)])
    return "\n".join([
        *points, *curves,
        *(f"Curve Loop({n}) = {{{', '.join(map(str, each))}}};" for n, each in enumerate(loops, 1)),
        f"Plane Surface(1) = {{1:{len(loops)}}};", f"Physical Curve(1) = {{1:{count}}};",
        "Physical Surface(1) = {1};", ""])


class Mesh:
    def __init__(self, text: str) -> None:
        def rows(section: str) -> list[list[str]]:
            return [row.split() for row in text.split(f"${section}\n")[1].split("\n$End")[0].splitlines()[1:]]

        self.nodes = {int(row[0]): complex(float(row[1]), float(row[2])) for row in rows("Nodes")}
        self.sides: dict[int, list[list[int]]] = defaultdict(list)  # by edge: two ends and the middle
        self.triangles = []
        for row in rows("Elements"):
            nodes = [int(node) for node in row[5:]]
            if len(nodes) == 3:
                self.sides[int(row[4])].append(nodes)
                continue
            a, b, c = (self.nodes[node] for node in nodes[:3])
            self.triangles.append(nodes if ((c - a) / (b - a)).imag > 0 else [nodes[i] for i in (0, 2, 1, 5, 4, 3)])

    def shares(self, edge: int) -> dict[int, float]:
        """Of a force that is spread evenly along the edge."""
        weights: dict[int, float] = defaultdict(float)
        for side in self.sides[edge]:
            for node, weight in zip(side, (1, 1, 4)):
                weights[node] += weight * abs(self.nodes[side[1]] - self.nodes[side[0]])
        total = sum(weights.values())
        return {node: weight / total for node, weight in weights.items()}


def deck(part: Part, mesh: Mesh) -> str:
    held = sorted({node for edge in part.fixed for side in mesh.sides[edge] for node in side})
    return "\n".join([
        "*NODE, NSET=NALL", *(f"{node}, {at.real:.10f}, {at.imag:.10f}" for node, at in mesh.nodes.items()),
        "*ELEMENT, TYPE=CPS6, ELSET=PART",
        *(", ".join(map(str, [number, *nodes])) for number, nodes in enumerate(mesh.triangles, 1)),
        "*MATERIAL, NAME=STEEL", "*ELASTIC", f"{part.modulus}, 0.3",
        "*SOLID SECTION, ELSET=PART, MATERIAL=STEEL", f"{THIN}",
        "*BOUNDARY", *(f"{node}, 1, 2" for node in held), "*STEP", "*STATIC", "*CLOAD",
        *(f"{node}, {axis}, {share * part.load[axis] * THIN / part.thickness:.9e}"
          for node, share in mesh.shares(int(part.load[0])).items() for axis in (1, 2)),
        "*NODE FILE, OUTPUT=2D", "U", "*EL FILE, OUTPUT=2D", "S, NOE", "*END STEP", ""])


def results(frd: str, name: str) -> dict[int, list[float]]:
    """One block of a result file, whose rows have fixed columns."""
    block = frd.split(f" -4  {name}")[1].split("\n -3")[0]
    return {int(row[3:13]): [float(row[at:at + 12]) for at in range(13, len(row), 12)]
            for row in block.splitlines() if row.startswith(" -1")}


def timed(command: list[str], folder: Path) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    part = Part(**json.loads(sys.argv[1]))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "part.geo").write_text(geometry(part))
        seconds = timed(["gmsh", "-2", "-order", "2", "-format", "msh22", "part.geo"], folder)
        mesh = Mesh((folder / "part.msh").read_text())
        (folder / "part.inp").write_text(deck(part, mesh))
        seconds += timed(["ccx", "part"], folder)
        frd = (folder / "part.frd").read_text()
    moves, stresses = results(frd, "DISP"), results(frd, "STRESS")
    edge, fx, fy = part.load
    work = sum(share * (fx * moves[node][0] + fy * moves[node][1]) for node, share in mesh.shares(int(edge)).items())
    print(json.dumps({
        "stiffness": (fx ** 2 + fy ** 2) / work,
        "stress": max(math.sqrt(s[0] ** 2 - s[0] * s[1] + s[1] ** 2 + 3 * s[3] ** 2) for s in stresses.values()),
        "deflection": max(math.hypot(move[0], move[1]) for move in moves.values()),
        "elements": len(mesh.triangles)}))
    print(f"seconds: {seconds}")


if __name__ == "__main__":
    main()
