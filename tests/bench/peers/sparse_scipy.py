"""A large problem with exact derivatives: sparse_scipy.py broyden|cantilever COUNT."""
import sys

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, minimize
from scipy.sparse.linalg import spsolve


def broyden(count: int) -> float:
    """SciPy has no sparse root finder that takes a Jacobian, so this is plain Newton's method."""
    x = -np.ones(count)
    for _ in range(50):
        padded = np.pad(x, 1)
        rows = (3 - 2 * x) * x - padded[:-2] - 2 * padded[2:] + 1
        if abs(rows).max() < 1e-12:
            break
        x -= spsolve(sparse.diags([-1, 3 - 4 * x, -2], [-1, 0, 1], (count, count), format="csc"), rows)
    return float(x[0])


def cantilever(count: int) -> float:
    """Depths are in cm, and the limits on stress are given as the bounds that they come to.

    SLSQP is dense, but far quicker on this than trust-constr, which is SciPy's sparse method.
    """
    arms = np.linspace(1, 0, count + 1)
    shares = -np.diff(arms**3) * 4e3 / (200e9 * 0.02) * 1e6 / 0.02
    stressed = 100 * np.sqrt(6e3 * arms[:-1] / (0.02 * 150e6))
    sag = {"type": "ineq", "fun": lambda x: 1 - (shares / x**3).sum(), "jac": lambda x: 3 * shares / x**4}
    found = minimize(np.sum, np.full(count, 10.0), jac=np.ones_like, method="SLSQP", bounds=Bounds(stressed, 20),
                     constraints=sag, options={"ftol": 1e-6, "maxiter": 1000})
    return float(found.fun / count / 100)


if __name__ == "__main__":
    print({"broyden": broyden, "cantilever": cantilever}[sys.argv[1]](int(sys.argv[2])))
