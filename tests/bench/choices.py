"""Choices: the whole camc process against a Numba loop over gear trains, and against NumPy on the cam station."""
import json

from harness import CAMC, HERE, PYTHON, compare, require_close


def main() -> None:
    peer = HERE / "peers/choices_numba.py"
    ours, theirs, _ = compare("A gear train of 5.8 million combinations", {
        "camc solve": [CAMC, "solve", HERE / "designs/choices.cam", "--format", "json"],
        "Numba (compiling and loop)": [PYTHON, peer],
        "Numba (loop only)": [PYTHON, peer, "--compiled"],
    })
    least = json.loads(ours.output)["values"]["squared_error"]["si"]
    require_close("the least error", least, float(theirs.output.split()[-1]), 1e-9)
    ours, theirs = compare("The cam station, of 251 million combinations", {
        "camc solve": [CAMC, "solve", HERE / "../../examples/cam_station.cam", "--format", "json"],
        "NumPy (nested loops)": [PYTHON, HERE / "peers/station_numpy.py"],
    })
    solved = json.loads(ours.output)["values"]
    masses = [solved[path]["si"] for path in ("cam_mass", "spring.mass", "main.mass", "bearing_mass", "bearing_mass")]
    require_close("the least mass", sum(masses), float(theirs.output.split()[-1]), 1e-9)


if __name__ == "__main__":
    main()
