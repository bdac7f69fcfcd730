"""The command line itself: its streams, its statuses and its outputs."""
import json
import os
import pty
import resource
import subprocess

import camc

DESIGN = 'x = ? in 0 mm .. 9 mm\nrequire x^2 == 4 mm^2\narea = x^2\ngiven = 3.75 in\ncheck "small": x <= 2.5 mm\n'


class Solve(camc.TestCase):
    def test_text_has_the_answer_first_and_each_margin(self) -> None:
        done = camc.run("solve", "-", text=DESIGN)
        self.assertEqual(done.stdout, "Solved\n  x  2 mm\n\nValues\n  area  4 mm^2\n\n"
                                      "Proofs\n  proved  x: the only root in its range\n\n"
                                      "Checks\n  holds  small  2 mm < 2.5 mm  margin 20 %\n\nThe check holds.\n")
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_all_adds_the_given_values(self) -> None:
        self.assertIn("given  3.75 in", camc.run("solve", "-", "--all", text=DESIGN).stdout)

    def test_an_absent_first_result_names_its_input(self) -> None:
        design = "kind k { input a: Length; input b: Length; first = 2 * a; second = 2 * b }\n"
        printed = camc.run("solve", "-", text=design + "k one { b = 1 mm }\nk two { a = 1 mm }").stdout
        self.assertTrue(printed.endswith("Left out\n  one.first  needs one.a\n"), printed)

    def test_a_conversion_is_printed(self) -> None:
        self.assertIn("25.4 mm", camc.run("solve", "-", text="a = 1 in -> mm\nb = 2 * a\n").stdout)

    def test_a_failed_check_says_by_how_much(self) -> None:
        done = camc.run("solve", "-", "--set", "x=? in 0 mm .. 9 mm", text=DESIGN.replace("2.5 mm", "1.6 mm"))
        self.assertIn("FAILS  small  2 mm > 1.6 mm  over by 25 %", done.stdout)
        self.assertEqual(done.returncode, 1)

    def test_json_has_the_promised_keys(self) -> None:
        result = json.loads(camc.run("solve", "-", "--format", "json", text=DESIGN).stdout)
        self.assertEqual((result["format"], result["status"], result["diagnostics"]), (1, "ok", []))
        self.assertEqual(result["values"]["given"], {"value": 3.75, "unit": "in", "si": 3.75 * 0.0254, "role": "given"})
        self.assertEqual([result["values"][name]["role"] for name in ("x", "area")], ["solved", "computed"])
        self.assertLessEqual({"label": "small", "instance": None, "passed": True}.items(), result["checks"][0].items())

    def test_json_is_printed_on_every_failure(self) -> None:
        for args, code in [(["nowhere.cam"], "missing-file"), (["-", "--sett"], "bad-command"),
                           (["-", "--set", "check 1 > 0"], "bad-setting"), (["-", "--set", "y=1"], "unknown-name")]:
            done = camc.run("solve", *args, "--format", "json", text=DESIGN)
            result = json.loads(done.stdout)
            self.assertEqual((done.returncode, result["status"], result["diagnostics"][0]["code"]), (2, "error", code))

    def test_a_long_list_is_reported_only_if_shown(self) -> None:
        self.assertNotIn("xs", self.solved("xs = [i for i in 1 .. 1001]").values)
        self.assertEqual(self.solved("xs = [i for i in 1 .. 1001]\nshow xs").si("xs"), list(range(1, 1002)))

    def test_a_fault_in_an_unreported_list_is_still_an_error(self) -> None:
        self.assertEqual(camc.solve("xs = [1 / (i - 1500) for i in 1 .. 2000]").codes, ["domain-error"])

    def test_a_label_cannot_act_on_the_terminal(self) -> None:
        done = camc.run("solve", "-", text='check "a\x1b[2Jb": 1 < 2\n')
        self.assertNotIn("\x1b", done.stdout + done.stderr)


class Command(camc.TestCase):
    def test_check_reads_every_file_and_solves_none(self) -> None:
        unsolvable = self.write("a.cam", "x = ? in 0 .. 1\nrequire x == 2\n")
        self.assertEqual(camc.run("check", unsolvable).returncode, 0)
        done = camc.run("check", self.write("b.cam", "x = ?\n"), "nowhere.cam", self.write("c.cam", "y = z\n"))
        self.assertEqual((done.returncode, done.stdout, done.stderr.count("error[")), (2, "", 3))

    def test_mistakes_get_the_nearest_spelling(self) -> None:
        for args, hint in [(["slove", "a.cam"], "camc solve"), (["a.cam"], "camc solve a.cam"),
                           (["solve", "-", "--al"], "--all"), (["solve", "-", "--set", "x=3", "mm"], "quotes")]:
            done = camc.run(*args)
            self.assertEqual(done.returncode, 2)
            self.assertIn(hint, done.stderr)

    def test_help_and_version(self) -> None:
        self.assertRegex(camc.run("--version").stdout, r"^camc \d+\.\d+\.\d+\n$")
        self.assertIn("--set", camc.run("solve", "--help").stdout)
        self.assertEqual([camc.run("--help").returncode, camc.run().returncode], [0, 2])

    def test_colour_is_for_terminals_that_want_it(self) -> None:
        def on_terminal(**variables: str) -> bytes:
            ours, theirs = pty.openpty()
            subprocess.run([camc.BINARY, "solve", "-"], input=b"x = y", stderr=theirs,
                           env={"TERM": "xterm", **variables})
            text = os.read(ours, 4096)
            os.close(ours)
            os.close(theirs)
            return text
        self.assertIn(b"\x1b[", on_terminal())
        self.assertNotIn(b"\x1b[", on_terminal(NO_COLOR="1"))
        self.assertNotIn("\x1b[", camc.run("solve", "-", text="x = y").stderr)

    def test_a_full_disk_is_not_success(self) -> None:
        with open("/dev/full", "w") as full:
            done = subprocess.run([camc.BINARY, "solve", "-"], input=DESIGN, stdout=full, stderr=subprocess.PIPE,
                                  text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot-write", done.stderr)

    def test_running_out_of_memory_is_told(self) -> None:
        if camc.SANITIZED:
            self.skipTest("the sanitizers cannot run under a cap on memory")
        done = subprocess.run([camc.BINARY, "solve", "-"], input="xs = [i for i in 1 .. 1e8]\nshow xs\n", text=True,
                              capture_output=True,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30,) * 2))
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot-run", done.stderr)
