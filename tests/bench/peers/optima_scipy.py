"""The least cost of one of the designs, by differential_evolution: optima_scipy.py NAME POPULATION SEED.

The whole population is evaluated at once with NumPy, which is SciPy's quickest way.
"""
import sys

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution


def eggholder(point: np.ndarray) -> np.ndarray:
    x, y = point
    return np.asarray(-(y + 47) * np.sin(np.sqrt(abs(x / 2 + y + 47))) - x * np.sin(np.sqrt(abs(x - (y + 47)))))


def rastrigin(point: np.ndarray) -> np.ndarray:
    z = point.T - np.array([1.3, -2.7, 3.1, -0.6, 2.2])
    return np.asarray(50 + (z**2 - 10 * np.cos(2 * np.pi * z)).sum(axis=-1))


def beam_cost(point: np.ndarray) -> np.ndarray:
    weld, seam, depth, width = point
    return np.asarray(1.10471 * weld**2 * seam + 0.04811 * depth * width * (14 + seam))


def beam_excesses(point: np.ndarray) -> np.ndarray:
    weld, seam, depth, width = point
    load, span, modulus, shear_modulus = 6000, 14, 30e6, 12e6
    direct = load / (np.sqrt(2) * weld * seam)
    radius = np.sqrt(seam**2 / 4 + ((weld + depth) / 2)**2)
    polar_moment = 2 * np.sqrt(2) * weld * seam * (seam**2 / 12 + ((weld + depth) / 2)**2)
    twisting = load * (span + seam / 2) * radius / polar_moment
    buckling = 4.013 * modulus * depth * width**3 / (6 * span**2)
    buckling *= 1 - depth / (2 * span) * np.sqrt(modulus / (4 * shear_modulus))
    return np.array([np.sqrt(direct**2 + direct * twisting * seam / radius + twisting**2) - 13600,
                     6 * load * span / (width * depth**2) - 30000, weld - width, 0.125 - weld,
                     4 * load * span**3 / (modulus * depth**3 * width) - 0.25, load - buckling,
                     0.10471 * weld**2 + 0.04811 * depth * width * (span + seam) - 5])


def main() -> None:
    name, population, seed = sys.argv[1:]
    settings = {"popsize": int(population), "seed": int(seed), "vectorized": True, "updating": "deferred"}
    if name == "welded_beam":
        # Polishing, by trust-constr, is slower here than evolving to the same accuracy.
        result = differential_evolution(beam_cost, [(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)], tol=1e-6, polish=False,
                                        constraints=NonlinearConstraint(beam_excesses, -np.inf, 0), **settings)
    elif name == "rastrigin":
        result = differential_evolution(rastrigin, [(-5.12, 5.12)] * 5, atol=1e-3, **settings)
    else:
        result = differential_evolution(eggholder, [(-512, 512)] * 2, **settings)
    print(result.fun)


if __name__ == "__main__":
    main()
