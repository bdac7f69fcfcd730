"""Rockers, blends, grooves, vibration and camshafts, each against a route that shares no formula with the library.

The outlines are read back from DXF, and a follower is lowered onto them. Forces come from the shape alone, by finite
differences. Blends are SciPy's splines, and the elastic follower is run in time until it repeats.
"""
import math
import unittest
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from scipy.integrate import cumulative_trapezoid, solve_ivp
from scipy.interpolate import make_interp_spline
from scipy.spatial import KDTree

import camc
from test_export import (BASE, MICROMETRE, ROLLER, SEGMENTS, Array, ExportCase, Points, disc_cam, flattened, kinks,
                         wanted_lift)

Motion: TypeAlias = Callable[[Array], Array]

ANGLES = np.radians(np.arange(0, 360, 2.9))
TURN = np.linspace(0, 2 * np.pi, 36001)
PIVOT, ARM, FACE_OFFSET = 110.0, 75.0, 6.0
SENSES = {"counterclockwise": 1, "clockwise": -1}
OMEGA = 600 * math.pi / 30


def rocker(inputs: str, degrees: float = 20) -> str:
    return (f"rocker_cam lobe {{\n base_radius = {BASE} mm; pivot_distance = {PIVOT} mm; arm_length = {ARM} mm\n"
            f"roller_radius = {ROLLER} mm; face_offset = {FACE_OFFSET} mm\n {inputs}\n"
            + SEGMENTS.replace("20 mm", f"{degrees} deg") + "}\n")


def swing(angles: Array, degrees: float = 20) -> Array:
    return np.asarray(np.radians(wanted_lift(np.mod(angles, 2 * np.pi)) * degrees / 20))


def derivatives(motion: Motion, angles: Array, h: float = 2e-4) -> tuple[Array, Array]:
    before, here, after = motion(angles - h), motion(angles), motion(angles + h)
    return (after - before) / (2 * h), (after - 2 * here + before) / h**2


def lowered(gap: Motion, clear: float, touching: float, count: int) -> Array:
    """Where each of `count` followers comes to rest, between a place where it is clear and one where it is not."""
    high, low = np.full(count, clear), np.full(count, touching)
    for _ in range(32):
        middle = (high + low) / 2
        is_clear = gap(middle) > 0
        high, low = np.where(is_clear, middle, high), np.where(is_clear, low, middle)
    return high


def distances(points: Points, closed: bool = True) -> Callable[[Points], Array]:
    """Gives the distance to the chords through `points`."""
    ends = np.roll(points, -1) if closed else np.append(points[1:], points[-1] + 1e-9)
    tree = KDTree(np.column_stack([points.real, points.imag]))

    def to(places: Points) -> Array:
        near = tree.query(np.column_stack([places.real, places.imag]), k=6)[1]
        chord, offset = (ends - points)[near], places[:, None] - points[near]
        return np.asarray(np.abs(offset - np.clip((offset / chord).real, 0, 1) * chord).min(axis=1))
    return to


def roller_centre(arm: Array) -> Points:
    return np.asarray(PIVOT - ARM * np.exp(-1j * arm))


def rolled_arm(outline: Points, sense: int) -> Array:
    """The arm's angle where its roller rests on the outline, as the cam turns."""
    to_outline, back = distances(outline), np.exp(-1j * sense * ANGLES)

    def gap(arm: Array) -> Array:
        centre = roller_centre(arm) * back
        beside = outline[np.abs(np.angle(outline / centre[:, None])).argmin(axis=1)]
        return np.asarray(np.where(np.abs(centre) > np.abs(beside), to_outline(centre) - ROLLER, -1))
    return lowered(gap, 1.5, 0.1, len(ANGLES))


def flat_arm(outline: Points, sense: int) -> Array:
    from_pivot = outline * np.exp(1j * sense * ANGLES)[:, None] - PIVOT
    return lowered(lambda arm: -FACE_OFFSET - (from_pivot * np.exp(1j * arm)[:, None]).imag.max(axis=1), 1.5, 0.1,
                   len(ANGLES))


def lowest_arm(flat: bool) -> float:
    circle = BASE * np.exp(1j * np.linspace(0, 2 * np.pi, 9000))
    if flat:
        return float(lowered(lambda arm: -FACE_OFFSET - ((circle - PIVOT) * np.exp(1j * arm)).imag.max(keepdims=True),
                             1.5, 0.1, 1)[0])
    return float(lowered(lambda arm: np.abs(roller_centre(arm)) - BASE - ROLLER, 1.5, 0.1, 1)[0])


class Rockers(ExportCase):
    def test_a_roller_recovers_the_swing(self) -> None:
        for rotation, sense in SENSES.items():
            with self.subTest(rotation):
                outline = self.layers(rocker(f'rotation = "{rotation}"'))["OUTLINE"]
                self.assertWithin(ARM * (rolled_arm(outline, sense) - lowest_arm(False) - swing(ANGLES)), MICROMETRE)

    def test_a_flat_face_recovers_the_swing_from_arcs(self) -> None:
        for rotation, sense in SENSES.items():
            with self.subTest(rotation):
                line = self.polylines(rocker(f'follower = "flat"; rotation = "{rotation}"', 6), "--arcs")[0]
                self.assertWithin(kinks(line), 1e-6)
                arms = flat_arm(flattened(line, 5e-5), sense)
                self.assertWithin(PIVOT * (arms - lowest_arm(True) - swing(ANGLES, 6)), MICROMETRE)

    def assertFollowsFromShape(self, inputs: str, degrees: float, sense: int, flat: bool, groove: bool) -> None:
        """In metres. The curve is the roller's centre, or where neighbouring places of the face cross."""
        start = lowest_arm(flat)
        joints = np.radians([0, 90, 150, 280, 360])
        angles = np.concatenate([np.linspace(a + 1e-3, b - 1e-3, 2000) for a, b in zip(joints, joints[1:])])

        def curve(turned: Array) -> Points:
            if not flat:
                return np.asarray(roller_centre(start + swing(turned, degrees)) * np.exp(-1j * sense * turned) / 1000)
            (p, d), (q, e) = [((PIVOT - 1j * FACE_OFFSET * along) * back, along * back) for t in (-3e-4, 3e-4)
                              for along in [np.exp(-1j * (start + swing(turned + t, degrees)))]
                              for back in [np.exp(-1j * sense * (turned + t))]]
            return np.asarray((p + d * ((q - p) / e).imag / (d / e).imag) / 1000)

        before, here, after = (curve(angles + t) for t in (-6e-4, 0, 6e-4))
        bending = -2 * sense * np.sin(np.angle((after - here) / (here - before))) / np.abs(after - before)
        normal = 1j * sense * (after - before) / np.abs(after - before) * np.exp(1j * sense * angles)
        from_pivot = here * np.exp(1j * sense * angles) - PIVOT / 1000
        lever = -(from_pivot.conj() * normal).imag
        slope, bend = derivatives(lambda turned: swing(turned, degrees), angles)
        holding = 0 * angles if groove else 3 + 1 + 6 * swing(angles, degrees)
        moment = holding + 1e-3 * bend * OMEGA**2
        roller = 0 if flat else ROLLER / 1000
        surface = 1 / (np.sign(moment) * bending) - roller
        relative = 1 / surface + (0 if flat else 1 / roller)
        wanted = {
            "pressure_angle": np.arccos(lever / np.abs(from_pivot)).max(),
            "curvature_radius": 1 / (np.abs(bending) if groove else bending).max() - roller,
            "contact_force": np.abs(moment / lever).max(),
            "least_force": moment.min(),
            "peak_torque": np.abs(moment * slope).max(),
            "hertz_stress": np.sqrt(np.nanmax(np.abs(moment) / lever * relative) * 200e9 / 1.82 / (np.pi * 0.01)),
            "jump_speed": math.inf if groove else (-1e-3 * bend / holding).max()**-0.5,
            "largest_radius": np.abs(here).max() + (roller if groove else -roller),
            **({"face_width": np.ptp(lever)} if flat else {}),
        }
        spring = "groove = true" if groove else "preload = 3 N*m; load = 1 N*m; spring_stiffness = 6 N*m/rad"
        solution = self.solved("material steel { modulus = 200 GPa; poisson = 0.3 }\n" + rocker(
            f"{inputs}; {spring}; speed = 600 rpm; inertia = 1e-3 kg*m^2; width = 1 cm; material = steel", degrees))
        for name, value in wanted.items():
            with self.subTest(name, inputs=inputs, groove=groove):
                self.assertClose(solution.si(f"lobe.{name}"), value, 1e-3)

    def test_forces_and_stress_follow_from_the_shape(self) -> None:
        for rotation, sense in SENSES.items():
            self.assertFollowsFromShape(f'rotation = "{rotation}"', 20, sense, flat=False, groove=False)
            self.assertFollowsFromShape(f'rotation = "{rotation}"; follower = "flat"', 6, sense, flat=True,
                                        groove=False)
        with np.errstate(divide="ignore", invalid="ignore"):
            self.assertFollowsFromShape("phase = 10 deg", 20, 1, flat=False, groove=True)

    def test_any_input_can_be_unknown(self) -> None:
        usual = rocker("").replace("-20 deg", "-up.lift")
        wanted = self.solved(usual).si("lobe.largest_radius")
        for name, value, unknown in [("up.lift", math.radians(20), "?"), ("base_radius", BASE / 1000, "?"),
                                     ("arm_length", ARM / 1000, "? near 70 mm"), ("roller_radius", ROLLER / 1000, "?"),
                                     ("pivot_distance", PIVOT / 1000, "? in 105 mm .. 120 mm")]:
            with self.subTest(name):
                solution = self.solved(usual + f"require lobe.largest_radius == {wanted} m",
                                       "--set", f"lobe.{name} = {unknown}")
                self.assertClose(solution.si(f"lobe.{name}"), value, 1e-6)


class Walls(ExportCase):
    def test_the_roller_touches_both_walls_of_a_groove(self) -> None:
        on_rocker = roller_centre(lowest_arm(False) + swing(ANGLES)) * np.exp(-1j * ANGLES)
        on_disc = 1j * (BASE + ROLLER + wanted_lift(ANGLES)) * np.exp(-1j * ANGLES)
        for design, centres in [(rocker("groove = true"), on_rocker), (disc_cam("groove = true"), on_disc)]:
            lines = self.polylines(design)
            self.assertEqual([line.dxf.layer for line in lines], ["OUTLINE", "OUTLINE", "PITCH"])
            inner, outer = flattened(lines[0]), flattened(lines[1])
            self.assertAlmostEqual(np.abs(outer).min() - np.abs(inner).min(), 2 * ROLLER, 5)
            for wall in (inner, outer):
                self.assertWithin(distances(wall)(centres) - ROLLER, 0.25 * MICROMETRE)

    def test_a_roller_or_a_butt_touches_both_walls_of_a_track(self) -> None:
        centres = 50 * ANGLES + 1j * wanted_lift(ANGLES)
        for size, radius, shank in [("roller_radius = 8 mm", 8, 0), ("butt_height = 3 mm", 0, 1.5),
                                    ("butt_height = 3 mm; roller_radius = 0.4 mm", 0.4, 1.1)]:
            with self.subTest(size):
                lines = self.polylines(f"cam_track lobe {{ diameter = 100 mm; {size}\n {SEGMENTS} }}", "--arcs")
                for line, side in zip(lines, (-1, 1)):
                    wall = flattened(line, 1e-5)
                    self.assertAlmostEqual(wall[0], 1j * side * (radius + shank))
                    along = np.arange(0, wall[-1].real, 0.01)
                    dense = along + 1j * np.interp(along, wall.real, wall.imag)
                    self.assertWithin(distances(dense, closed=False)(centres + 1j * side * shank) - radius,
                                      0.25 * MICROMETRE)

    def test_the_csv_has_the_second_wall(self) -> None:
        header, first, *_ = self.export(disc_cam("groove = true"), "csv").read_text().splitlines()
        self.assertEqual(header, "x [mm],y [mm],pitch_x [mm],pitch_y [mm],wall_x [mm],wall_y [mm]")
        self.assertEqual(first, "0,40,0,52,0,64")

    def test_an_undercut_wall_is_refused(self) -> None:
        """The hollow at the foot of a short harmonic rise has the radius 52^2 / (20 * 4.5^2 / 2 - 52) = 18 mm."""
        steep = ("disc_cam lobe { base_radius = 32 mm; roller_radius = 20 mm; groove = true\n"
                 'segment up { span = 40 deg; lift = 20 mm; law = "harmonic" }\n'
                 "segment down { span = 320 deg; lift = -20 mm } }")
        self.assertClose(self.solved(steep, exit=1).si("lobe.curvature_radius"), 0.052**2 / 0.1505 - 0.02, 1e-6)
        for design in (steep, f"cam_track lobe {{ diameter = 40 mm; roller_radius = 15 mm\n {SEGMENTS} }}"):
            self.export(design, "dxf", exit=2)
            self.assertIn("undercut", self.said)

    def test_a_roller_that_would_touch_in_two_places_is_refused(self) -> None:
        """A tall lobe is a bulb on a neck. No bend is too tight, but the roller's two paths come close there."""
        lobe = segments([(30, 400, "harmonic"), (30, 0, "harmonic"), (30, -400, "harmonic"), (270, 0, "harmonic")])
        self.export(f"disc_cam lobe {{ base_radius = 10 mm; roller_radius = 10 mm\n{lobe} }}", "dxf")
        design = f"disc_cam lobe {{ base_radius = 2 mm; roller_radius = 18 mm\n{lobe} }}"
        self.solved(design)
        self.export(design, "dxf", exit=2)
        self.assertIn("two distant places", self.said)


class Table(ExportCase):
    def test_the_lift_at_each_step(self) -> None:
        for design, unit in [(disc_cam("phase = 30 deg"), "mm"), (rocker("phase = 30 deg"), "deg"),
                             (f"cam_track lobe {{ phase = 30 deg\n {SEGMENTS} }}", "mm")]:
            header, *rows = self.export(design, "csv", "--step", "0.25 deg").read_text().splitlines()
            self.assertEqual(header, f"angle [deg],lift [{unit}]")
            angles, lifts = np.loadtxt(rows, delimiter=",").T
            np.testing.assert_array_equal(angles, np.arange(1441) / 4)
            self.assertWithin(lifts - wanted_lift(np.radians((angles - 30) % 360)), 1e-8)

    def test_mistakes(self) -> None:
        for suffix, args, name, words in [("dxf", ["1 deg"], "lobe", ".csv"), ("csv", ["1"], "lobe", "unit"),
                                          ("csv", ["0 deg"], "lobe", "0.001 deg"),
                                          ("csv", ["1 deg"], "lobe.up", "`lobe`"),
                                          ("csv", ["1 deg", "--arcs"], "lobe", "--arcs")]:
            self.assertFalse(self.export(disc_cam(), suffix, "--step", *args, name=name, exit=2).exists())
            self.assertIn(words, self.said)


def segments(rows: Sequence[tuple[float, float, str]], unit: str = "mm") -> str:
    return "\n".join(f'segment s{i} {{ span = {span} deg; lift = {lift} {unit}; law = "{law}" }}'
                     for i, (span, lift, law) in enumerate(rows))


class Blends(ExportCase):
    def assertSpline(self, design: str, spline: Callable[..., Array], low: float, high: float, scale: float) -> None:
        """The spline runs from `low` to `high` degrees, and holds both the lowest and the highest place."""
        rows = self.export(design, "csv", "--step", "1 deg").read_text().splitlines()[1:]
        lifts = np.loadtxt(rows, delimiter=",")[:, 1]
        degrees, fine = np.arange(low, high), np.linspace(low, high, 200001)
        self.assertWithin(lifts[degrees.astype(int) % 360] - spline(degrees) + spline(fine).min(), 1e-7)
        solution = self.solved(design)
        self.assertClose(solution.si("lobe.stroke"), np.ptp(spline(fine)) * scale, 1e-8)
        self.assertClose(solution.si("lobe.peak_velocity"), np.abs(spline(fine, 1)).max() * 3600 * scale, 1e-8)
        self.assertClose(solution.si("lobe.peak_acceleration"), np.abs(spline(fine, 2)).max() * 3600**2 * scale, 1e-8)

    def test_blends_alone_are_periodic(self) -> None:
        rows = [(50, 4, "blend"), (100, 6, "blend"), (70, 0, "blend"), (140, -10, "blend")]
        spline = make_interp_spline([0, 50, 150, 220, 360], [0, 4, 10, 10, 0], k=5, bc_type="periodic")
        self.assertSpline(f"cam_track lobe {{ speed = 600 rpm\n{segments(rows)} }}", spline, 0, 360, 1e-3)

    def test_a_run_goes_round_the_circle_to_a_linear_stroke(self) -> None:
        rows = [(80, -3, "blend"), (60, 1, "blend"), (50, 3, "linear"), (50, 3, "linear"), (120, -4, "blend")]
        ends = [(1, 0.06), (2, 0.0)]
        spline = make_interp_spline([240, 360, 440, 500], [0, -4, -7, -6], k=5, bc_type=(ends, ends))
        design = f"rocker_cam lobe {{ speed = 600 rpm\n{segments(rows, 'deg')} }}"
        self.assertSpline(design, spline, 240, 500, math.pi / 180)

    def test_a_blend_meets_the_acceleration_of_a_harmonic_move(self) -> None:
        rows = [(180, 10, "harmonic"), (70, 2, "blend"), (110, -12, "blend")]
        bend = 5 * (math.pi / 180)**2
        spline = make_interp_spline([180, 250, 360], [10, 12, 0], k=5,
                                    bc_type=([(1, 0.0), (2, -bend)], [(1, 0.0), (2, bend)]))
        self.assertSpline(f"disc_cam lobe {{ speed = 600 rpm\n{segments(rows)} }}", spline, 180, 360, 1e-3)


class Vibration(camc.TestCase):
    def assertRepeats(self, law: str, stiffness: float, damping_ratio: float) -> None:
        """A rise of 10 mm in 120 deg, a dwell of 60 deg, and a fall in 180 deg."""
        shapes: dict[str, Callable[[float], tuple[float, float]]] = {
            "linear": lambda u: (u, 1),
            "harmonic": lambda u: ((1 - math.cos(math.pi * u)) / 2, math.pi / 2 * math.sin(math.pi * u)),
            "parabolic": lambda u: (2 * u * u, 4 * u) if u < 0.5 else (1 - 2 * (1 - u)**2, 4 * (1 - u)),
        }
        mass, spring, preload = 0.4, 8e3, 900
        damper = 2 * damping_ratio * math.sqrt((stiffness + spring) * mass)
        state, seen = np.array([-preload / (stiffness + spring), 0]), np.zeros((0, 3))
        for _ in range(20):
            start, seen = state, np.zeros((0, 3))
            for seconds, level, lift in [(1 / 30, 0, 0.01), (1 / 60, 0.01, 0), (1 / 20, 0.01, -0.01)]:
                def measured(t: float, y: float, velocity: float) -> tuple[float, float, float]:
                    made, rate = shapes[law](t / seconds)
                    squeeze = level + lift * made - y
                    force = stiffness * squeeze + damper * (lift * rate / seconds - velocity)
                    return (force - spring * y - preload) / mass, force, squeeze
                run = solve_ivp(lambda t, x: [x[1], measured(t, *x)[0]], (0, seconds), state, "DOP853",
                                np.linspace(0, seconds, 3001), rtol=1e-10, atol=1e-13)
                state, seen = run.y[:, -1], np.vstack([seen, [measured(*point) for point in zip(run.t, *run.y)]])
            if np.allclose(state, start, rtol=0, atol=1e-9):
                break
        solution = camc.solve(
            "disc_cam lobe { speed = 600 rpm; mass = 0.4 kg; preload = 800 N; load = 100 N; spring_stiffness = 8 N/mm\n"
            + segments([(120, 10, law), (60, 0, law), (180, -10, law)])
            + f"}}\nelastic_follower v {{ cam = lobe; stiffness = {stiffness} N/m; damping_ratio = {damping_ratio} }}")
        for name, value in [("peak_acceleration", np.abs(seen[:, 0]).max()), ("least_force", seen[:, 1].min()),
                            ("peak_force", seen[:, 1].max()), ("position_error", np.abs(seen[:, 2]).max())]:
            with self.subTest(name, law=law):
                self.assertClose(solution.si(f"v.{name}"), value, 2e-5)

    def test_against_a_simulation(self) -> None:
        self.assertRepeats("harmonic", 9e5, 0.02)
        self.assertRepeats("parabolic", 4e4, 1.5)
        self.assertRepeats("linear", 2e5, 0.1)


class Camshafts(camc.TestCase):
    def test_against_sums_of_samples(self) -> None:
        """The track's return is one quintic that overshoots both ways, so its drag works over more than the stroke."""
        ends = [(1, 8e-3 / np.radians(100)), (2, 0.0)]
        back = make_interp_spline(np.radians([100, 360]), [8e-3, 0], k=5, bc_type=(ends, ends))

        def track(angles: Array) -> Array:
            turned = np.mod(angles + np.radians(50), 2 * np.pi)
            return np.asarray(np.where(turned < np.radians(100), ends[0][1] * turned, back(turned)))

        def arm(angles: Array) -> Array:
            return swing(angles - np.radians(400))

        (rise, bend), (arm_rise, arm_bend) = derivatives(track, TURN), derivatives(arm, TURN)
        torque = (1.5 + 2 * bend * OMEGA**2 * rise + 60 * np.abs(rise)
                  + (3 + 6 * arm(TURN) + 1e-3 * arm_bend * OMEGA**2) * arm_rise)
        energy = cumulative_trapezoid(torque - torque[1:].mean(), TURN)
        solution = self.solved(
            rocker("speed = 600 rpm; inertia = 1e-3 kg*m^2; preload = 3 N*m; spring_stiffness = 6 N*m/rad\n"
                   "phase = 400 deg")
            + "cam_track t { speed = 600 rpm; mass = 2 kg; drag = 60 N; phase = -50 deg\n"
            + segments([(100, 8, "linear"), (260, -8, "blend")])
            + "}\ncamshaft s { cams = [lobe, t]; load_torque = 1.5 N*m; speed_fluctuation = ?\n"
            "flywheel_inertia = 0.01 kg*m^2 }")
        for name, value in [("peak_torque", np.abs(torque).max()), ("rms_torque", np.sqrt((torque[1:]**2).mean())),
                            ("energy_swing", np.ptp(energy)), ("speed_fluctuation", np.ptp(energy) / 0.01 / OMEGA**2)]:
            with self.subTest(name):
                self.assertClose(solution.si(f"s.{name}"), value, 1e-5)


if __name__ == "__main__":
    unittest.main()
