"""`camc sweep`: long sweeps on every vector width against closed forms, and what happens to its output."""
import csv
import itertools
import math
import os
import pty
import shutil
import signal
import subprocess
import unittest
from collections.abc import Callable
from typing import Any

import camc

# The root is atan((load / gain)^(1 / slope)). Some rows lie beyond the range, and some fail the check.
DESIGN = """
load = 1; gain = 2; slope = 10
angle = ? in 5 deg .. 50 deg
require gain * tan(angle)^slope == load
check angle <= 45 deg
sweep grid {
  vary slope in 3 .. 12 step 0.25
  vary load in 0.05 .. 10 step 0.05
  show angle
}
"""
ENDLESS = "x = 1\ny = x^2\nsweep long { vary x in 1 .. 1e11; show y }\n"


def rows(text: str, *args: str, lanes: str = "") -> list[list[str]]:
    done = camc.run("sweep", "-", *args, text=text, env={"CAMC_LANES": lanes})
    assert done.returncode == 0, done.stderr
    return list(csv.reader(done.stdout.splitlines()))[1:]


def cubic_roots(p: float) -> list[float]:
    """The real roots of x^3 - x + p, in rising order, by Viete's formulas."""
    size, q = 2 / math.sqrt(3), -p * math.sqrt(27) / 2
    if abs(q) > 1:
        return [math.copysign(size * math.cosh(math.acosh(abs(q)) / 3), q)]
    return sorted(size * math.cos((math.acos(q) + 2 * math.pi * k) / 3) for k in range(3))


class Branches(camc.TestCase):
    """Each row has the root that the rule takes, wherever the row before had its own."""

    def test_past_a_fold(self) -> None:
        rules: dict[str, Callable[[float], Any]] = {
            "in -3 .. 3": lambda x: x, "in -3 .. 3 near 0.9": lambda x: abs(x - 0.9), "": lambda x: (x < 0, abs(x))}
        for (search, rank), (step, lanes) in itertools.product(
                rules.items(), [(0.02, ""), (0.004, ""), (0.0005, ""), (0.0005, "1")]):
            design = (f"p = 0\nx = ? {search}\nrequire x^3 - x == -p\n"
                      f"sweep s {{ vary p in -2.0001 .. 1.9999 step {step} }}")
            with self.subTest(design=design, lanes=lanes):
                for p, x, _ in rows(design, lanes=lanes):
                    self.assertClose(float(x), min(cubic_roots(float(p)), key=rank), 1e-8)

    def test_a_notch_that_opens_for_a_few_rows(self) -> None:
        """Its depth passes 1 where p is within 0.01 sqrt(ln 2) of 0.6. A long sum keeps a sweep off the vectors."""
        for one, step in itertools.product(["1", "sum(p^0 / 64 for i in 1 .. 64)"], [0.001, 0.0001]):
            design = ("p = 1\nx = ? in 0 .. 10\ndepth = 2 * exp(-((p - 0.6) / 0.01)^2)\n"
                      f"require (8 + p - x) * ({one} - depth * exp(-((x - 3.3) / 1e-6)^2)) == 0\n"
                      f"sweep s {{ vary p in 0.1 .. 1 step {step}; show depth, x }}")
            with self.subTest(design=design):
                for p, depth, x, _ in rows(design):
                    wanted = 3.3 - 1e-6 * math.sqrt(math.log(float(depth))) if float(depth) > 1 else 8 + float(p)
                    self.assertClose(float(x), wanted, 1e-10)
                self.assertEqual(rows(design, "--threads", "1"), rows(design, "--threads", "5"))

    def test_a_later_block_folds_with_an_earlier_root(self) -> None:
        design = ("k = 1\np = ? in -3 .. 3\nx = ? in -3 .. 3\nrequire 2 * p + 4.0001 == k\nrequire x^3 - x == -p\n"
                  "sweep s { vary k in 0 .. 8 step 0.001; show x }")
        for k, x, _ in rows(design):
            self.assertClose(float(x), cubic_roots((float(k) - 4.0001) / 2)[0], 1e-8)

    def test_a_where_passes_the_turn_to_the_next_root(self) -> None:
        design = ("kind bar { input x: Number where x^3 > -8.001 }\nk = 1\nbar b { x = ? in -9 .. 9 }\n"
                  "require b.x^2 == k\nsweep s { vary k in 1 .. 7 step 0.001 }")
        for k, x, _ in rows(design):
            self.assertClose(float(x), math.sqrt(float(k)) * (-1 if float(k) <= 4 else 1))

    def test_joint_unknowns(self) -> None:
        design = ("p = 0\nx = ? in -3 .. 3\ny = ? in -9 .. 9\nrequire y == x^2\nrequire x * y - x == -p\n"
                  "sweep s { vary p in -2.0001 .. 1.9999 step 0.0008; show x }")
        for p, x, _ in rows(design)[::125]:
            self.assertClose(float(x), camc.solve(design, "--set", f"p={p}").si("x"))

    def test_a_round_number_decides_as_in_a_single_solve(self) -> None:
        for value, count in itertools.product(
                ["if tan(a) >= 1 then 1 else -1", "if tan(a) - 1 >= 0 then 1 else -1", "floor(tan(a))",
                 "floor(ln(n^3) / ln(n))", "ceil(exp(ln(n)))", "floor(root)", "sign(tan(a) - 1)"], [5000, 1_100_000]):
            design = (f"a = 45 deg\nn = 10\nk = 1\nroot = ? in 0 .. 99\nrequire root^3 + root == n\ny = {value}\n"
                      f"sweep s {{ vary k in 1 .. {count // 1000}; vary a in 1 deg .. 50 deg step 1 deg\n"
                      "vary n in 2 .. 21; show (if a == 45 deg and n == 10 then y else wanted) - wanted }\n")
            design += f"wanted = {camc.solve(design + 'wanted = 0').si('y')}"
            with self.subTest(design=design):
                self.assertRegex(camc.run("sweep", "-", "--summary", text=design).stdout, r"wanted +0( \.\. 0)?\n")

    def test_following_without_a_proof_warns_once(self) -> None:
        design = "p = 1\nx = ?\ny = ?\nrequire x + y^3 == p\nrequire x == y\nsweep s {{ vary p in 1 .. {} }}"
        for count, warnings in [(4095, 0), (4096, 1)]:
            self.assertEqual(camc.run("sweep", "-", text=design.format(count)).stderr.count("unproved-sweep"), warnings)
        self.assertEqual(camc.run("sweep", "-", text=DESIGN).stderr, "")


class Rows(camc.TestCase):
    def assertMatchesClosedForm(self, table: list[list[str]]) -> None:
        self.assertEqual(len(table), 37 * 200)
        for number, (slope, load, angle, status) in enumerate(table):
            self.assertClose(float(slope), 3 + 0.25 * (number // 200))
            self.assertClose(float(load), 0.05 * (1 + number % 200))
            wanted = math.degrees(math.atan((float(load) / 2) ** (1 / float(slope))))
            self.assertEqual(status, "no solution" if wanted > 50 else "failed" if wanted > 45 + 1e-9 else "ok")
            self.assertClose(float(angle or wanted), wanted, 1e-10)

    def test_every_vector_width(self) -> None:
        for lanes in ["1", "2", "4", "8", "16"]:
            with self.subTest(lanes=lanes):
                self.assertMatchesClosedForm(rows(DESIGN, lanes=lanes))

    def test_a_design_with_a_loop_in_it(self) -> None:
        self.assertMatchesClosedForm(rows(DESIGN.replace("== load", "== sum(load / 50 for i in 1 .. 50)")))

    def test_threads_change_no_digit(self) -> None:
        self.assertEqual(rows(DESIGN, "--threads", "1"), rows(DESIGN, "--threads", "7"))

    def test_blocks_feed_each_other(self) -> None:
        design = "k = 1\na = ? in 0 .. 1e4\nb = ? in 0 .. 1e4\nrequire a^2 == k\nrequire b^3 == a\n"
        for k, _, b, _ in rows(design + "sweep s { vary k in 1 .. 9000 }"):
            self.assertClose(float(b), float(k) ** (1 / 6), 1e-10)

    def test_of_two_roots_each_row_takes_the_lowest(self) -> None:
        design = "k = 0\nx = ? in -20 .. 20\nrequire x^2 == k^2 + 1\nsweep s { vary k in -9 .. 9 step 0.004 }"
        for k, x, _ in rows(design):
            self.assertClose(float(x), -math.hypot(float(k), 1), 1e-10)
        self.assertIn("several-roots", camc.run("sweep", "-", "--summary", text=design).stderr)

    def test_a_pole_is_no_root_in_any_lane(self) -> None:
        design = "k = 1\nx = ? in 1 .. 2\nrequire 1 / (x - 1.3) == k\nsweep s { vary k in -6 .. 6 step 0.0017 }"
        for k, x, status in rows(design):
            wanted = 1.3 + 1 / float(k)
            self.assertEqual(status, "ok" if 1 <= wanted <= 2 else "no solution")
            self.assertClose(float(x or wanted), wanted, 1e-10)

    def test_summary(self) -> None:
        design = "a = 4\nx = ? in 0 .. 5\nrequire x^2 == a\ncheck x <= 3\nsweep s { vary a in [4, 16, 36]; show x }"
        self.assertEqual(camc.run("sweep", "-", "--summary", text=design).stdout,
                         "3 rows: 1 ok, 1 failed, 1 no solution\n  a  4 .. 36\n  x  2 .. 4\n"
                         "In the 1 ok row:\n  a  4 .. 4\n  x  2 .. 2\n")

    def test_the_summary_keeps_the_ok_rows_of_a_long_sweep_apart(self) -> None:
        design = ('law = "a"\nn = 1\ny = 2 * n\ncheck 100 <= y <= 60000 and law != "b"\n'
                  'sweep s { vary law in ["a", "b", "c"]; vary n in 1 .. 50000; show y }')
        self.assertEqual(camc.run("sweep", "-", "--summary", text=design).stdout.splitlines()[1:],
                         ["  law  a, b, c", "  n    1 .. 50000", "  y    2 .. 100000", "In the 59902 ok rows:",
                          "  law  a, c", "  n    50 .. 30000", "  y    100 .. 60000"])

    def test_the_summary_has_one_table_if_all_rows_are_ok_or_none(self) -> None:
        for limit in (0, 9):
            design = f"n = 1\ncheck n <= {limit}\nsweep s {{ vary n in 1 .. 3 }}"
            self.assertEqual(camc.run("sweep", "-", "--summary", text=design).stdout.splitlines()[1:], ["  n  1 .. 3"])

    def test_text_is_not_a_spreadsheet_formula(self) -> None:
        design = 'name = "a"\nx = 1\nsweep s { vary name in ["=1+1", "a,b"]; show -x }'
        self.assertEqual(camc.run("sweep", "-", text=design).stdout, "name,'-x,status\n'=1+1,-1,ok\n\"a,b\",-1,ok\n")

    def test_the_sweep_must_be_named_if_there_are_several(self) -> None:
        design = "x = 1\nsweep a { vary x in [2]; show 2 * x }\nsweep b { vary x in [3]; show 2 * x }\n"
        self.assertEqual(rows(design, "b"), [["3", "6", "ok"]])
        commands: list[tuple[str, list[str]]] = [(design, []), (design, ["c"]), ("x = 1", [])]
        for text, names in commands:
            done = camc.run("sweep", "-", *names, text=text)
            self.assertEqual((done.returncode, "unknown-sweep" in done.stderr), (2, True))


class Output(camc.TestCase):
    def test_a_failed_run_leaves_the_file(self) -> None:
        old = self.write("out.csv", "old")
        self.assertEqual(camc.run("sweep", "-", "-o", old, text=DESIGN + "y = z").returncode, 2)
        self.assertEqual(old.read_text(), "old")
        self.assertEqual(camc.run("sweep", "-", "-o", old, text=DESIGN).returncode, 0)
        self.assertTrue(old.read_text().startswith("slope,load,angle [deg],status\n"))

    def test_the_design_is_never_written_over(self) -> None:
        design = self.write("a.cam", DESIGN)
        self.assertEqual(camc.run("sweep", design, "-o", design).returncode, 2)
        self.assertEqual(design.read_text(), DESIGN)

    def test_a_terminal_sees_progress_and_ctrl_c_loses_nothing(self) -> None:
        old = self.write("out.csv", "old")
        ours, theirs = pty.openpty()
        with subprocess.Popen([camc.BINARY, "sweep", self.write("a.cam", ENDLESS), "--summary", "-o", old],
                              stderr=theirs, env={"TERM": "xterm"}) as process:
            os.close(theirs)
            progress = os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
        os.close(ours)
        self.assertIn(b"% of 100000000000 rows", progress)
        self.assertEqual((process.returncode, old.read_text()), (130, "old"))
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a.cam", "out.csv"])

    def test_rows_stream(self) -> None:
        with subprocess.Popen([camc.BINARY, "sweep", self.write("a.cam", ENDLESS)], stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            lines = [process.stdout.readline() for _ in range(3)]
            process.stdout.close()
        self.assertEqual(lines, [b"x,y,status\n", b"1,1,ok\n", b"2,4,ok\n"])


class Shards(camc.TestCase):
    def test_joined_they_are_the_whole_run(self) -> None:
        few = DESIGN.replace("step 0.25", "step 3").replace("step 0.05", "step 3")
        many = DESIGN.replace("step 0.05", "step 0.01")
        for design, count in ((few, 3), (few, 17), (DESIGN.replace("step 0.25", "step 3"), 3), (many, 3)):
            parts = [camc.run("sweep", "-", "--shard", f"{k + 1}/{count}", text=design).stdout for k in range(count)]
            self.assertTrue(all(parts[:3]))
            self.assertTrue("".join(parts) == camc.run("sweep", "-", text=design).stdout)

    @unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
    def test_with_gnu_parallel(self) -> None:
        design = self.write("a.cam", DESIGN.replace("step 0.05", "step 0.01"))
        command = ["parallel", "--keep-order", "--quote", str(camc.BINARY), "sweep", str(design), "--shard", "{}/4"]
        done = subprocess.run([*command, ":::", *"1234"], capture_output=True, text=True, check=True,
                              env={**os.environ, "HOME": str(self.folder)}, timeout=camc.TIMEOUT)
        self.assertTrue(done.stdout == camc.run("sweep", design).stdout)

    def test_a_part_that_does_not_exist_is_refused(self) -> None:
        for shard in ("0/3", "4/3", "3", "1/", "/2", "1/2x", "-1/2", "1/99999999999999999999"):
            done = camc.run("sweep", "-", f"--shard={shard}", text=DESIGN)
            self.assertEqual((done.returncode, done.stdout), (2, ""), shard)
            self.assertIn("from 1 to N", done.stderr)
        self.assertEqual(camc.run("sweep", "-", "--shard", "1/2", "--summary", text=DESIGN).returncode, 2)
