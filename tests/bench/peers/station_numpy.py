"""examples/cam_station.cam in NumPy, as a careful engineer would nest its loops: station_numpy.py [RPM]"""
import itertools
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

RPM = float(sys.argv[1]) if len(sys.argv) > 1 else 500
OMEGA = RPM * np.pi / 30
LIFT, SPAN, ROLLER, WIDTH = 20, np.pi / 2, 13, 16  # All is in mm, N and MPa.
CATALOGUE = (Path(__file__).parents[3] / "stdlib/drives/bearing_sizes.cam").read_text()
BEARINGS = [(name, *map(float, re.findall(r"= ([\d.]+)", body)[:5]))
            for name, body in re.findall(r"ball_bearing_size (\w+) \{(.*?)\}", CATALOGUE, re.DOTALL)]
KEYS = [(8, 2, 1.2), (10, 3, 1.8), (12, 4, 2.5), (17, 5, 3), (22, 6, 3.5), (30, 7, 4), (38, 8, 5)]

# The modified sine. The fall mirrors the rise, so the rise holds every extreme.
U = np.linspace(0, 1, 2001)
SHAPE = np.where(abs(U - 0.5) < 3 / 8, np.cos(4 * np.pi / 3 * (U - 1 / 8)), np.sin(4 * np.pi * U))
BEND = LIFT / SPAN**2 * 4 * np.pi**2 / (np.pi + 4) * SHAPE
SLOPE = np.append(0, np.cumsum(BEND[1:] + BEND[:-1])) * SPAN * U[1] / 2
HEIGHT = np.append(0, np.cumsum(SLOPE[1:] + SLOPE[:-1])) * SPAN * U[1] / 2


def springs() -> Iterator[tuple[tuple[float, ...], float, np.ndarray]]:
    """Each that meets its checks, with its mass and the force along the follower."""
    shear = 81_500
    for d, mean, coils, least in itertools.product([3.2, 3.6, 4, 4.5, 5, 5.6, 6.3], range(25, 51, 5),
                                                   np.arange(3.5, 9), range(100, 501, 100)):
        index, strength = mean / d, 2211 / d**0.145
        rate, mass = shear * d / (8 * index**3 * coils), 7850e-9 * np.pi**2 * d**2 * mean * coils / 4
        stress = ((4 * index - 1) / (4 * index - 4) + 0.615 / index) * 8 * mean / (np.pi * d**3)
        most, solid = least + rate * LIFT, d * (coils + 2)
        free = np.ceil(solid + 1.15 * most / rate)
        usage = stress / 2 * ((most - least) * (1 - 534 / (0.67 * strength)) / 398 + (most + least) / (0.67 * strength))
        inertia = (3 + mass / 3) * BEND * OMEGA**2 / 1000
        if (1.2 * usage <= 1 and stress * rate * (free - solid) <= 0.45 * strength
                and free <= 2 * np.pi * mean * np.sqrt(2 * (206_000 - shear) / (2 * shear + 206_000))
                and np.sqrt(1000 * rate / mass) / 2 >= 20 * RPM / 60
                and (least + rate * HEIGHT + 1.1**2 * inertia).min() >= 0):
            yield (d, mean, coils, least), mass, least + rate * HEIGHT + inertia


def key_length(diameter: float, torque: float) -> float:
    height, depth = next(key[1:] for key in KEYS if diameter <= key[0])
    fitting = (length for length in range(6, 17, 2) if 2 * torque / (diameter * (height - depth) * length) <= 60)
    return next((length for length in fitting if length <= 1.5 * diameter), np.nan)


def section_holds(diameter: float, moment: float, torque: float, bending: float, torsion: float) -> bool:
    limit = 4.51 * 630**-0.265 * 1.24 * diameter**-0.107 * (1 - 0.08 * 2.326348) * 315
    return bool(16 * np.hypot(2 * bending * moment, 3**0.5 * torsion * torque) / (np.pi * diameter**3) <= limit / 1.5)


def shoulder_notch(small: float, large: float) -> float:
    ratio, ksi = (large - small) / 0.6, 630 / 6.894757
    fit = np.array([[1.232, 0.832, -0.008], [-3.813, 0.968, -0.26], [7.423, -4.868, 0.869], [-3.839, 3.07, -0.6]])
    peak = np.polyval((fit @ [1, ratio**0.5, ratio])[::-1], 1 - small / large)
    neuber = np.polyval([-2.67e-8, 1.51e-5, -3.08e-3, 0.246], ksi)
    return float(1 + (peak - 1) / (1 + neuber / (0.3 / 25.4)**0.5)) if ratio <= 20 else np.nan


def shaft_holds(seat: float, bore: float, width: float, ratings: list[float], force: float, torque: float,
                cam_mass: float) -> bool:
    """By beam elements. A complex number holds both planes."""
    x = np.array([0, 15, 56 - width / 2, 56, 120, 204, 204 + width / 2, 220])
    loads = np.zeros(16, complex)
    loads[2], loads[8] = 2j * torque / 50, -force
    far = -(loads[2] * (15 - x[2]) + loads[8] * (120 - x[2])) / (x[6] - x[2])
    near = -loads.sum() - far
    radial = max(abs(near), abs(far))
    share = 0.05 + 0.95 * (np.log(0.95) / np.log(0.9))**(2 / 3)
    if share * (ratings[0] / radial)**3 * 1e6 / (60 * RPM) < 20_000 or radial > ratings[1]:
        return False
    stiffness, mass = np.zeros((16, 16)), np.zeros((16, 16))
    for i, (h, d) in enumerate(zip(np.diff(x), [bore, bore, bore, seat, seat, bore, bore])):
        scale, place = np.outer([1, h, 1, h], [1, h, 1, h]), np.s_[2 * i:2 * i + 4, 2 * i:2 * i + 4]
        stiffness[place] += 210_000 * np.pi * d**4 / 64 / h**3 * scale * np.array(
            [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        mass[place] += 7850e-12 * np.pi * d**2 / 4 * h / 420 * scale * np.array(
            [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
    mass[2, 2] += 0.8e-3
    mass[8, 8] += cam_mass / 1000
    stiffness[4, 4] = stiffness[12, 12] = 1e18
    moved = abs(np.linalg.solve(stiffness, loads))
    moments = [abs(loads[2] * (at - 15) + near * (at - x[2])) for at in (56, 120)]
    return bool(moved[8] <= 0.03 and max(moved[5], moved[13]) <= np.radians(0.06)
                and section_holds(seat, moments[1], torque, 2.14, 3) and section_holds(bore, 0, torque, 2.14, 3)
                and section_holds(bore, moments[0], torque, shoulder_notch(bore, seat), 2.2)
                and np.linalg.eigvals(np.linalg.solve(stiffness, mass)).real.max()**-0.5 >= 10 * OMEGA)


def main() -> None:
    shafts = sorted((np.pi / 4e9 * (7850 * (72 * bore**2 + 148 * seat**2) + 10400 * (outside**2 - bore**2) * width),
                     seat, name, bore, width, ratings)
                    for seat in [15, 18, 20, 22, 25, 28, 30, 35] for name, bore, outside, width, *ratings in BEARINGS
                    if seat >= bore + 3)
    least, best = np.inf, ""
    for (spring, spring_mass, axial), base in itertools.product(springs(), range(20, 61, 2)):
        cam_mass = 7812e-9 * np.pi * (base + LIFT / 2)**2 * WIDTH
        if cam_mass + spring_mass + shafts[0][0] >= least:
            continue
        reach = base + ROLLER + HEIGHT
        contact, torque = axial * np.hypot(1, SLOPE / reach), abs(axial * SLOPE).max()
        room = 1 - ROLLER * (reach**2 + 2 * SLOPE**2 - reach * BEND) / np.hypot(reach, SLOPE)**3
        modulus = 211_000 / (2 * (1 - (211 / 160 - 1)**2))
        if (room.min() <= 0 or (SLOPE / reach).max() > np.tan(np.pi / 6)
                or (modulus / (np.pi * WIDTH) * contact / (ROLLER * room)).max() > 450**2):
            continue
        for shaft_mass, seat, name, bore, width, ratings in shafts:
            if cam_mass + spring_mass + shaft_mass >= least:
                break
            keys = key_length(seat, torque), key_length(bore, torque)
            if (base >= seat / 2 + 2 * next(key[1] for key in KEYS if seat <= key[0]) and not np.isnan(keys).any()
                    and shaft_holds(seat, bore, width, ratings, contact.max(), torque, cam_mass)):
                least, best = cam_mass + spring_mass + shaft_mass, f"{base} {spring} {seat} {name} {keys}"
    print(best, least)


if __name__ == "__main__":
    main()
