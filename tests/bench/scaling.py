"""Whether cost is linear in a design's size: a chain of definitions and a catalogue, each at three sizes."""
import tempfile
from pathlib import Path

from harness import CAMC, Command, compare


def chain(length: int) -> str:
    lines = [f"x{i} = x{i - 1} * 1.0001 + 1 mm" for i in range(1, length + 1)]
    return "\n".join(["x0 = ? in 0 m .. 1 m", *lines, "require x1 == 0.5 m"])


def catalogue(folder: str, count: int) -> Path:
    """A design that filters a table, sums over it, and takes the last row by a solved value."""
    rows = [f"W{i},{'DH' if i % 2 == 0 else 'SM'},{10 * i / count},{5 + i % 7}" for i in range(1, count + 1)]
    Path(folder, f"wires{count}.csv").write_text("\n".join(["Name,Grade,Diameter [mm],Price", *rows]))
    design = Path(folder, f"catalogue{count}.cam")
    design.write_text(f"""
        kind wire {{ input name: Text; input grade: Text; input diameter: Length; input price: Number }}
        stock: [wire] = rows("wires{count}.csv")
        hard = [w for w in stock if w.grade == "DH"]
        average = mean(w.price for w in hard)
        needed = ? in 0 mm .. 20 mm
        require needed^2 == 99.9999 mm^2
        mine = first(w for w in hard if w.diameter >= needed)
    """)
    return design


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        commands: dict[str, Command] = {}
        for length in [2_000, 20_000, 200_000]:
            design = Path(folder, f"chain{length}.cam")
            design.write_text(chain(length))
            commands[f"camc solve, {length} definitions"] = [CAMC, "solve", design]
        compare("A chain of definitions", commands, runs=3)
        compare("A catalogue", {f"camc solve, {count} rows": [CAMC, "solve", catalogue(folder, count)]
                                for count in [1_000, 10_000, 100_000]}, runs=3)


if __name__ == "__main__":
    main()
