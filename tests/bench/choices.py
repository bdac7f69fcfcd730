"""The best of 5.8 million gear trains: the whole camc process against a Numba loop, with and without its compiling."""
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


if __name__ == "__main__":
    main()
