"""The smallest rocker cam under its checks, by camc and by SciPy, as whole processes; and one cam's results alone."""
import json

from harness import CAMC, HERE, PYTHON, compare, require_close


def main() -> None:
    ours, theirs, _ = compare("The smallest rocker cam", {
        "camc solve": [CAMC, "solve", HERE / "designs/rocker.cam", "--format", "json"],
        "SciPy's SLSQP, from one start": [PYTHON, HERE / "peers/rocker_scipy.py"],
        "camc solve, one cam's results": [CAMC, "solve", HERE.parent / "cases/followers/elastic.cam"],
    })
    base_radius = json.loads(ours.output)["values"]["lobe.base_radius"]["si"]
    require_close("the base radius", base_radius, float(theirs.output), 1e-6)


if __name__ == "__main__":
    main()
