"""The least that each job could take: an empty process, reading the file, or the maths calls alone."""
import shutil
import subprocess
import tempfile
from pathlib import Path

from data import write_history
from harness import CAMC, HERE, compare


def main() -> None:
    designs = HERE / "designs"
    with tempfile.TemporaryDirectory() as folder:
        maths = Path(folder, "maths")
        subprocess.run(["g++", "-std=c++20", "-O3", "-march=native", "-ffast-math", "-pthread",
                        HERE / "peers/maths_alone.cpp", "-o", maths], check=True)
        compare("Start-up", {
            "an empty process": ["/bin/true"],
            "camc --version": [CAMC, "--version"],
            "camc solve startup.cam": [CAMC, "solve", designs / "startup.cam"],
            "camc solve simulation.cam": [CAMC, "solve", designs / "simulation.cam"],
        }, runs=21)
        compare("Four million rows", {
            "one tan and two powers a row, from libmvec": [maths, "sweep"],
            "camc sweep --summary": [CAMC, "sweep", designs / "sweep.cam", "--summary"],
        })
        compare("100 million samples", {
            "the formula's maths calls, from libmvec": [maths, "sampling"],
            "camc solve": [CAMC, "solve", designs / "sampling.cam"],
        })
        history = Path(folder, "history.csv")
        write_history(history, 10_000_000)
        compare("10 million rows", {
            "wc -l": ["wc", "-l", history],
            "camc solve": [CAMC, "solve", shutil.copy(designs / "data.cam", folder)],
        })


if __name__ == "__main__":
    main()
