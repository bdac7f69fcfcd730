"""Chains of joint equations and large optima, at sizes ten times apart, beside SciPy with exact derivatives."""
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import CAMC, HERE, PYTHON, Command, compare, require_close

sys.path.append(str(HERE.parent / "python"))
from large import bratu, broyden, cantilever, hanging_chain  # noqa: E402

# A design, its sizes, and those at which SciPy is run too.
PROBLEMS: dict[str, tuple[Callable[[int], str], list[int], list[int]]] = {
    "Broyden's tridiagonal equations": (broyden, [200, 2_000, 20_000], [2_000, 20_000]),
    "Bratu's equation by differences": (bratu, [200, 2_000, 20_000], []),
    "The lightest stepped cantilever": (cantilever, [200, 2_000, 20_000], [200]),
    "A hanging chain, with two unknowns for each link": (hanging_chain, [100, 1_000, 10_000], []),
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for title, (write, counts, peer_counts) in PROBLEMS.items():
            commands: dict[str, Command] = {}
            for count in counts:
                design = Path(folder, f"{count}.cam")
                design.write_text(write(count))
                commands[f"camc solve, {count}"] = [CAMC, "solve", design]
                if count not in peer_counts:
                    continue
                peer: Command = [PYTHON, HERE / "peers/sparse_scipy.py", write.__name__, str(count)]
                commands[f"SciPy, {count}"] = peer
                ours = json.loads(subprocess.check_output([CAMC, "solve", design, "--format", "json"]))
                require_close(title, ours["values"]["result"]["si"], float(subprocess.check_output(peer)), 1e-6)
            compare(title, commands, runs=3)


if __name__ == "__main__":
    main()
