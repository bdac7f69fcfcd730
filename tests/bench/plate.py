"""The stress and stiffness of a selector's butt, by camc and by Gmsh with CalculiX, and a fillet's radius for a stress.

Both must be within 1 % of the stress and 0.3 % of the stiffness that CalculiX finds on a fine mesh. The peer gets the
mesh with the fewest elements that is, as if its user had known it beforehand, and its two programs alone are timed.
"""
import itertools
import json
import subprocess

from harness import CAMC, HERE, PYTHON, Command, compare, require_close

ACCURACY = {"stress": 0.01, "stiffness": 0.003}
IN_SI = {"stress": 1e6, "stiffness": 1e3}
BUTT = {"x": [0, 30, 30, 16, 16, 13, 13, 0], "y": [0, 0, 2.5, 2.5, 5.5, 5.5, 2.5, 2.5],
        "radii": [0, 0, 0, 0.4, 0, 0, 0.4, 0], "thickness": 0.5, "modulus": 211_000, "fixed": [1], "load": [4, -12, 0]}


def peer(fine: float, coarse: float) -> Command:
    return [PYTHON, HERE / "peers/plate_calculix.py", json.dumps({**BUTT, "fine": fine, "coarse": coarse})]


def answer(command: Command) -> dict[str, float]:
    return dict(json.loads(subprocess.check_output(command).splitlines()[0]))


def main() -> None:
    design = HERE / "designs/plate.cam"
    exact = answer(peer(0.01, 0.4))
    values = json.loads(subprocess.check_output([CAMC, "solve", design, "--format", "json"]))["values"]
    for name, accuracy in ACCURACY.items():
        require_close(name, values[f"part.{name}"]["si"] / IN_SI[name], exact[name], accuracy)
    meshes = itertools.product([0.16, 0.11, 0.08, 0.056, 0.04, 0.028], [1, 2, 4])
    tried = {sizes: answer(peer(*sizes)) for sizes in meshes}
    elements, sizes = min((found["elements"], sizes) for sizes, found in tried.items()
                          if all(abs(found[name] / exact[name] - 1) <= ACCURACY[name] for name in ACCURACY))
    compare("Stress at a fillet", {
        "camc solve": [CAMC, "solve", design],
        f"Gmsh and CalculiX, {elements} elements": peer(*sizes),
        "camc solve, the radius for a stress": [CAMC, "solve", HERE / "designs/plate_fillet.cam"]}, runs=9)


if __name__ == "__main__":
    main()
