"""Robertson's reactions and van der Pol's oscillator, by camc and by each of SciPy's stiff methods, as whole processes.

Both must be within 1e-6 of the answer in the Bari test set. Each of SciPy's methods is given the Jacobian, the size of
each state, and the loosest tolerance at which it is.
"""
import json
import subprocess

from harness import CAMC, HERE, PYTHON, Command, compare, require_close

ACCURACY = 1e-6
ANSWERS = {"robertson": 2.083340149701255e-8, "van_der_pol": 1.706167732170483}


def peer(problem: str, method: str, tolerance: float) -> Command:
    return [PYTHON, HERE / "peers/stiff_scipy.py", problem, method, str(tolerance)]


def is_accurate(problem: str, method: str, tolerance: float) -> bool:
    return abs(float(subprocess.check_output(peer(problem, method, tolerance))) / ANSWERS[problem] - 1) <= ACCURACY


def main() -> None:
    for problem, exact in ANSWERS.items():
        design = HERE / f"designs/{problem}.cam"
        values = json.loads(subprocess.check_output([CAMC, "solve", design, "--format", "json"]))["values"]
        require_close(problem, values["last"]["si"], exact, ACCURACY)
        commands: dict[str, Command] = {"camc solve": [CAMC, "solve", design]}
        for method in ["LSODA", "Radau", "BDF"]:
            tolerance = next(t for t in (10.0**-digits for digits in range(4, 13)) if is_accurate(problem, method, t))
            commands[f"SciPy, {method} at {tolerance:.0e}"] = peer(problem, method, tolerance)
        compare(f"Stiff: {problem}", commands, runs=9)


if __name__ == "__main__":
    main()
