"""Times whole processes side by side, with their peak memory, and prints a table.

A benchmark is a script in this folder that imports this module; `./run bench` runs them all. Peers are in peers/, and
designs in designs/.
"""
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
CAMC = Path(os.environ.get("CAMC", HERE.parents[1] / "build/release/camc")).resolve()
RELEASE = os.environ.get("CAMC_RELEASE")  # an earlier camc, to run in turns with this one
PYTHON = sys.executable

Command = Sequence[str | Path]


@dataclass
class Timing:
    """The runs of one command."""

    name: str
    runs: list[float] = field(default_factory=list)
    megabytes: float = 0
    output: str = ""

    @property
    def seconds(self) -> float:
        return statistics.median(self.runs)


def _run(command: Command) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")
    seconds = time.perf_counter() - start
    if done.returncode != 0 and not (done.returncode == 1 and "Checks" in done.stdout):  # a design may fail a check
        sys.exit(f"{' '.join(map(str, command))} exited {done.returncode}:\n{done.stderr}")
    return seconds, done.stdout


def _peak_megabytes(command: Command) -> float:
    # Through GNU time, because a child of this process would start with this process's own peak.
    with tempfile.NamedTemporaryFile("r") as report:
        _run(["/usr/bin/time", "--format=%M", f"--output={report.name}", *command])
        return int(report.read()) * 1024 / 1e6


def measure(commands: dict[str, Command], runs: int = 5) -> list[Timing]:
    """Runs each command once for its memory, which also warms the caches, and then `runs` times in turns.

    A command that prints a line `seconds: 1.25` is given that time, so that a peer can leave out its own start-up.
    """
    timings = [Timing(name, megabytes=_peak_megabytes(command)) for name, command in commands.items()]
    for _ in range(runs):
        for timing in timings:
            seconds, timing.output = _run(commands[timing.name])
            own = re.search(r"^seconds: (\S+)$", timing.output, re.MULTILINE)
            timing.runs.append(float(own[1]) if own else seconds)
    return timings


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"


def print_table(title: str, timings: list[Timing]) -> None:
    """Prints Markdown, with each time also as a multiple of the first."""
    rows = [["Program", "Median", "Range", "Relative", "Peak memory"]]
    for t in timings:
        rows.append([t.name, f"{t.seconds:.3f} s", f"{min(t.runs):.3f} to {max(t.runs):.3f} s",
                     f"{t.seconds / timings[0].seconds:.1f}", f"{t.megabytes:.0f} MB"])
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows.insert(1, ["-" * width for width in widths])
    print(f"\n{title} ({len(timings[0].runs)} runs; {machine()})\n")
    for row in rows:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")


def _with_release(commands: dict[str, Command]) -> dict[str, Command]:
    """Those of camc's commands that the earlier release can run too."""
    earlier: dict[str, Command] = {f"{name} (earlier release)": [RELEASE, *command[1:]]
                                   for name, command in commands.items() if RELEASE and command[0] == CAMC}
    return {name: command for name, command in earlier.items()
            if subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0}


def compare(title: str, commands: dict[str, Command], runs: int = 5) -> list[Timing]:
    """Measures the commands and prints their table. Put camc first."""
    timings = measure({**commands, **_with_release(commands)}, runs)
    print_table(title, timings)
    return timings[:len(commands)]


def require_close(what: str, ours: float, theirs: float, relative: float) -> None:
    """Stops the benchmark unless both sides found the same answer."""
    if not abs(ours - theirs) <= relative * abs(theirs):
        sys.exit(f"{what}: camc gives {ours} and its peer {theirs}")
