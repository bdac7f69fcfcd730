"""designs/choices.cam by hand: every combination in Numba on every core. Prints the time and the least error.

The time is that of compiling the loop and running it once. With `--compiled` it is that of a second run.
"""
import math
import sys
import time

import numpy as np
from numba import njit, prange

FEWEST, MOST = 12, 60


@njit(parallel=True)  # type: ignore[misc]
def least_errors(errors: "np.ndarray[tuple[int], np.dtype[np.float64]]") -> None:
    for i in prange(len(errors)):
        least = math.inf
        for second_driver in range(FEWEST, MOST + 1):
            for first_follower in range(FEWEST, MOST + 1):
                for second_follower in range(FEWEST, MOST + 1):
                    ratio = (FEWEST + i) * second_driver / (first_follower * second_follower)
                    least = min(least, (1 / 6.931 - ratio) ** 2)
        errors[i] = least


def main() -> None:
    errors = np.zeros(MOST - FEWEST + 1)
    if "--compiled" in sys.argv:
        least_errors(errors)
    start = time.perf_counter()
    least_errors(errors)
    print(f"seconds: {time.perf_counter() - start}\n{errors.min()}")


if __name__ == "__main__":
    main()
