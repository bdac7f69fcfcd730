"""The `camc fmt` command: what it does to files. The layout itself is tested in tests/unit."""
import os
import re
import resource
import signal
import stat
import subprocess

import camc

UNTIDY = "width=3 mm  # as drawn\n\n\n\narea   = width*width\n"
TIDY = "width = 3 mm  # as drawn\n\narea = width * width\n"


class Format(camc.TestCase):
    def fmt(self, *args: str, text: str = "") -> subprocess.CompletedProcess[str]:
        return camc.run("fmt", *args, text=text, cwd=self.folder)

    def names(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())

    def test_rewrites_in_place_and_keeps_the_meaning(self) -> None:
        path = self.write("a.cam", UNTIDY)
        done = self.fmt("a.cam")
        self.assertEqual((done.returncode, done.stdout, path.read_text()), (0, "", TIDY))
        self.assertClose(camc.solve_file(path).si("area"), 9e-6)
        self.assertEqual(self.names(), ["a.cam"])

    def test_does_not_touch_a_tidy_file(self) -> None:
        path = self.write("a.cam", TIDY)
        os.utime(path, (1, 1))
        self.assertEqual(self.fmt("a.cam").returncode, 0)
        self.assertEqual(path.stat().st_mtime, 1)

    def test_check_names_the_files_and_changes_none(self) -> None:
        untidy = self.write("a.cam", UNTIDY)
        self.write("b.cam", TIDY)
        done = self.fmt("--check", "a.cam", "b.cam")
        self.assertEqual((done.returncode, done.stdout, untidy.read_text()), (1, "a.cam\n", UNTIDY))
        self.assertEqual(self.fmt("--check", "b.cam").returncode, 0)

    def test_a_broken_file_is_left_and_the_others_are_done(self) -> None:
        for content in (b"x=(1 +\n", "кут=1\n".encode("cp1251")):
            broken, other = self.write("a.cam", content), self.write("b.cam", UNTIDY)
            done = self.fmt("a.cam", "missing.cam", "b.cam")
            self.assertEqual((done.returncode, broken.read_bytes(), other.read_text()), (2, content, TIDY))
            self.assertIn("a.cam", done.stderr)
            self.assertIn("missing.cam", done.stderr)

    def test_choices_temperatures_sections_and_members_of_kinds_survive(self) -> None:
        tidy = ("use us_units\ndimension Stress -> kgf/mm^2\n\n### Sizes\n\nt = ? in -4 °F .. 80 °C step 5 K\n"
                "kind k {\n  dimension Lift = Angle\n  fn at(x: D, by: ΔD): D = x + by\n}\n"
                'require correlation(a, b) == 0.3\nr = root(x^2 == 2 for x in 0 .. 2)\ns: [k] = rows("a.csv")\n'
                'm = first(w for w in s if w.d > lookup("a.csv", t, r))\nplot "p" { field "f": xs, ys, values }\n')
        cramped = re.sub(r" (==|=|->|\.\.|>) ", r"\1", tidy).replace(", ", ",").replace("\n  ", "\n")
        for text in (tidy, cramped):
            self.assertEqual(self.fmt("-", text=text).stdout, tidy)

    def test_only_syntax_must_be_right(self) -> None:
        self.assertEqual(self.fmt("-", text="x=nothing+1 mm").stdout, "x = nothing + 1 mm\n")

    def test_standard_input_goes_to_standard_output(self) -> None:
        self.assertEqual(self.fmt("-", text=TIDY).stdout, TIDY)
        done = self.fmt("-", text="x = (")
        self.assertEqual((done.returncode, done.stdout), (2, ""))

    def test_keeps_the_mode_and_a_link(self) -> None:
        target = self.write("parts/a.cam", UNTIDY)
        target.chmod(0o640)
        link = self.folder / "link.cam"
        link.symlink_to("parts/a.cam")
        self.assertEqual(self.fmt("link.cam").returncode, 0)
        self.assertTrue(link.is_symlink())
        self.assertEqual((target.read_text(), stat.S_IMODE(target.stat().st_mode)), (TIDY, 0o640))

    def test_a_write_that_fails_loses_nothing(self) -> None:
        def allow_ten_bytes() -> None:
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

        path = self.write("a.cam", UNTIDY)
        done = subprocess.run([camc.BINARY, "fmt", path], preexec_fn=allow_ten_bytes, capture_output=True, text=True)
        self.assertEqual((done.returncode, path.read_text(), self.names()), (2, UNTIDY, ["a.cam"]))
        self.assertIn("cannot-write", done.stderr)
