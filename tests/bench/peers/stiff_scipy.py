"""The first state at the end of designs/robertson.cam or designs/van_der_pol.cam, by solve_ivp with the Jacobian.

stiff_scipy.py PROBLEM METHOD TOLERANCE
"""
import sys
from collections.abc import Sequence

from scipy.integrate import solve_ivp


def robertson(_: float, state: Sequence[float]) -> list[float]:
    a, b, c = state
    return [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b]


def robertson_jacobian(_: float, state: Sequence[float]) -> list[list[float]]:
    b, c = state[1:]
    return [[-0.04, 1e4 * c, 1e4 * b], [0.04, -1e4 * c - 6e7 * b, -1e4 * b], [0, 6e7 * b, 0]]


def van_der_pol(_: float, state: Sequence[float]) -> list[float]:
    x, v = state
    return [v, ((1 - x * x) * v - x) * 1e6]


def van_der_pol_jacobian(_: float, state: Sequence[float]) -> list[list[float]]:
    x, v = state
    return [[0, 1], [(-2 * x * v - 1) * 1e6, (1 - x * x) * 1e6]]


def main() -> None:
    problem, method, tolerance = sys.argv[1], sys.argv[2], float(sys.argv[3])
    if problem == "robertson":
        run = solve_ivp(robertson, (0, 1e11), [1, 0, 0], method, jac=robertson_jacobian, rtol=tolerance,
                        atol=[1e-8 * tolerance, 1e-13 * tolerance, tolerance])
    else:
        run = solve_ivp(van_der_pol, (0, 2), [2, 0], method, jac=van_der_pol_jacobian, rtol=tolerance, atol=tolerance)
    print(run.y[0, -1])


if __name__ == "__main__":
    main()
