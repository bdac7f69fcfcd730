"""The smallest cam of designs/rocker.cam, by SLSQP, with each extreme taken over 20,001 points of a move."""
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

PIVOT, ROLLER, WIDTH, INERTIA, SPRING, OMEGA = 0.08, 0.008, 0.008, 4e-4, 6.0, 1100 * np.pi / 30
MODULUS, SWING, PRELOAD = 211e9 / (2 * (1 - 0.3**2)), np.radians(25), 3.0
U = np.linspace(0, 1, 20001)
SPANS, SIGNS = np.radians([[110], [140]]), np.array([[1], [-1]])
LIFT = SWING * ((1 - SIGNS) / 2 + SIGNS * (U - np.sin(2 * np.pi * U) / (2 * np.pi)))
SLOPE = SWING * SIGNS / SPANS * (1 - np.cos(2 * np.pi * U))
BEND = SWING * SIGNS / SPANS**2 * 2 * np.pi * np.sin(2 * np.pi * U)


def margins(x: NDArray[np.float64]) -> NDArray[np.float64]:
    base, arm = x / 100
    angle = np.arccos((PIVOT**2 + arm**2 - (base + ROLLER)**2) / (2 * PIVOT * arm)) + LIFT
    lever = -arm * np.exp(-1j * angle)
    centre, velocity, acceleration = PIVOT + lever, -1j * SLOPE * lever, (-1j * BEND - SLOPE**2) * lever
    first, second = velocity - 1j * centre, acceleration - 2j * velocity - centre
    curvature = -(first.conj() * second).imag / np.abs(first)**3
    cosine = np.abs((first.conj() * lever).real) / (np.abs(first) * arm)
    moment = PRELOAD + SPRING * LIFT + INERTIA * BEND * OMEGA**2
    squared_stress = moment / (arm * cosine) * MODULUS / (np.pi * WIDTH * ROLLER * (1 - ROLLER * curvature))
    return np.concatenate([cosine.min(axis=1) - np.cos(np.radians(30)), moment.min(axis=1),
                           1 - squared_stress.max(axis=1) / 280e6**2])


def main() -> None:
    best = minimize(lambda x: x[0], [4, 6.5], method="SLSQP", bounds=[(1.5, 5), (5, 8)],
                    constraints={"type": "ineq", "fun": margins}, tol=1e-10)
    print(best.x[0] / 100)


if __name__ == "__main__":
    main()
