"""Global optima, proved by camc and found by differential_evolution, as whole processes.

SciPy gets the smallest population at which nine seeds in ten find the same optimum, to 1e-6. One of those is timed.
"""
import json
import subprocess
import sys

from harness import CAMC, HERE, PYTHON, Command, compare

ACCURACY = 1e-6
SEEDS = range(10)
POPULATIONS = [15 * 2**doublings for doublings in range(8)]  # for each unknown; the first is SciPy's default
TITLES = {"eggholder": "Eggholder", "rastrigin": "Rastrigin in five unknowns", "welded_beam": "Welded beam"}


def peer(name: str, population: int, seed: int) -> Command:
    return [PYTHON, HERE / "peers/optima_scipy.py", name, str(population), str(seed)]


def reliable_settings(name: str, least: float) -> tuple[int, int]:
    for population in POPULATIONS:
        missed: list[int] = []
        for seed in SEEDS:
            found = float(subprocess.check_output(peer(name, population, seed)))
            if abs(found - least) > ACCURACY * max(1, abs(least)):
                missed.append(seed)
            if len(missed) > 1:
                break
        else:
            return population, min(set(SEEDS) - set(missed))
    sys.exit(f"{name}: SciPy does not find camc's optimum, {least}")


def main() -> None:
    for name, title in TITLES.items():
        design = HERE / f"designs/{name}.cam"
        cost = json.loads(subprocess.check_output([CAMC, "solve", design, "--format", "json"]))["values"]["cost"]
        if not cost["proved"]:
            sys.exit(f"{name}: camc does not prove its optimum")
        population, seed = reliable_settings(name, cost["si"])
        compare(title, {"camc solve, proved": [CAMC, "solve", design],
                        f"SciPy, popsize {population}": peer(name, population, seed)}, runs=9)


if __name__ == "__main__":
    main()
