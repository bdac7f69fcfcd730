"""Designs with any number of unknowns, for the tests and the benchmark. Each has one value named `result`."""


def unknowns(count: int, rest: str = "", name: str = "x") -> list[str]:
    return [f"{name}{i} = ? {rest}" for i in range(1, count + 1)]


def beside(i: int, count: int, end: str = "0") -> str:
    return f"x{i}" if 1 <= i <= count else end


def total(terms: list[str]) -> str:
    """In groups, since a statement may have only so many operations in a row."""
    return " + ".join(f"({' + '.join(terms[i:i + 1000])})" for i in range(0, len(terms), 1000))


def broyden(count: int) -> str:
    """Broyden's tridiagonal equations: Moré, Garbow and Hillstrom's problem 30."""
    rows = [f"require (3 - 2 * x{i}) * x{i} - {beside(i - 1, count)} - 2 * {beside(i + 1, count)} + 1 == 0"
            for i in range(1, count + 1)]
    return "\n".join([*unknowns(count, "near -1"), *rows, "result = x1"])


def bratu(count: int) -> str:
    """u'' + exp(u) = 0 between two zero ends, by differences. Its condition grows with the square of the count."""
    rows = [f"require {beside(i - 1, count)} - 2 * x{i} + {beside(i + 1, count)} + exp(x{i}) / {(count + 1)**2} == 0"
            for i in range(1, count + 1)]
    return "\n".join([*unknowns(count, "near 0"), *rows, f"result = x{(count + 1) // 2}"])


def cantilever(count: int) -> str:
    """The lightest stepped cantilever, under a limit on each step's stress and one on the tip's deflection."""
    arms = [(count - i) / count for i in range(count + 1)]
    checks = [f"check 6 * load * {arms[i - 1]} m / (width * x{i}^2) <= 150 MPa" for i in range(1, count + 1)]
    sags = [f"{arms[i - 1]**3 - arms[i]**3} m^3 / x{i}^3" for i in range(1, count + 1)]
    return "\n".join([*unknowns(count, "in 1 mm .. 200 mm"), "load = 1 kN; width = 20 mm", *checks,
                      f'check "sag": 4 * load / (200 GPa * width) * ({total(sags)}) <= 20 mm',
                      f"result = ({total([f'x{i}' for i in range(1, count + 1)])}) / {count}", "minimize result"])


def hanging_chain(links: int) -> str:
    """Rigid links, 2 m in all, that hang between two points 1 m apart. `result` is the mean height of the joints."""
    joints = [f"x{i} = ? near {i / links} m\ny{i} = ? near {-2 * min(i, links - i) / links} m" for i in range(1, links)]
    rows = [f"require (x{i} - x{i - 1})^2 + (y{i} - y{i - 1})^2 == ({2 / links} m)^2" for i in range(1, links + 1)]
    return "\n".join([f"x0 = 0 m; y0 = 0 m; x{links} = 1 m; y{links} = 0 m", *joints, *rows,
                      f"result = ({total([f'y{i}' for i in range(1, links)])}) / {links}", "minimize result"])
