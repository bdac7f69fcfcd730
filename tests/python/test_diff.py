"""`camc diff`, between two files and against a git revision."""
import json
import os
import subprocess
from pathlib import Path
from typing import Any
from unittest import mock

import camc

BAR = """
kind bar {
  input material: material
  input area: Area
  input force: Force = 100 N
  input ends: "free" | "held" = "free"
  stress = force / area
  strain = stress / material.modulus * (if ends == "held" then 0.5 else 1)
  check "strong enough": stress <= material.yield_strength
  show stress
}
material soft { modulus = 100 GPa; yield_strength = 150 MPa }
material hard { modulus = 200 GPa }
"""


class DiffCase(camc.TestCase):
    def run_diff(self, *args: str | Path, exit: int = 0, env: dict[str, str] | None = None) -> Any:
        done = camc.run("diff", "--format", "json", *args, cwd=self.folder, env=env)
        self.assertEqual(done.returncode, exit, done.stderr)
        return json.loads(done.stdout)

    def diff(self, old: str, new: str, *args: str, exit: int = 0) -> Any:
        self.write("old.cam", old)
        self.write("new.cam", new)
        return self.run_diff("old.cam", "new.cam", *args, exit=exit)

    def printed(self, format: str = "text") -> str:
        return camc.run("diff", "old.cam", "new.cam", "--format", format, cwd=self.folder).stdout

    def assertSame(self, old: str, new: str) -> None:
        found = self.diff(old, new)
        self.assertEqual((found["complete"], found["inputs"], found["results"], found["checks"]), (True, [], [], []))


def named(changes: list[Any]) -> dict[str, Any]:
    return {change["name"]: change for change in changes}


class TwoFiles(DiffCase):
    def test_inputs_results_and_checks(self) -> None:
        design = BAR + "bar b { material = soft; area = %s }"
        found = self.diff(design % "1 mm^2", design % "0.5 mm^2", exit=1)
        self.assertEqual((found["status"], found["old"]["status"]), ("failed", "ok"))
        self.assertEqual(list(named(found["inputs"])), ["b.area"])
        self.assertClose(found["inputs"][0]["percent"], -50)
        stress = named(found["results"])["b.stress"]
        for got, wanted in [(stress["old"]["value"], 100), (stress["new"]["si"], 200e6), (stress["percent"], 100)]:
            self.assertClose(got, wanted)
        (check,) = found["checks"]
        self.assertEqual((check["instance"], check["old"]["passed"], check["new"]["passed"]), ("b", True, False))
        self.assertRegex(self.printed(), r"b\.stress +100 MPa +-> +200 MPa +\+100 %")
        self.assertRegex(self.printed(), r"b: strong enough +holds +-> +FAILS +200 MPa > 150 MPa")
        self.assertIn("| b.stress | 100 MPa | 200 MPa | +100 % |", self.printed("markdown"))

    def test_options_and_instances_are_inputs(self) -> None:
        found = self.diff(BAR + "bar b { material = soft; area = 1 mm^2 }",
                          BAR + 'bar b { material = hard; area = 1 mm^2; ends = "held" }')
        self.assertEqual({c["name"]: (c["old"]["text"], c["new"]["text"]) for c in found["inputs"]},
                         {"b.material": ("soft", "hard"), "b.ends": ('"free"', '"held"')})
        self.assertClose(named(found["results"])["b.strain"]["percent"], -75)
        self.assertEqual(found["checks"][0]["new"], {"passed": None})

    def test_added_and_removed(self) -> None:
        found = self.diff(BAR + "gone = 1\ncheck gone > 0", BAR + "bar b { material = soft; area = 1 mm^2 }")
        self.assertEqual({c["name"]: c["old"] is None for c in found["inputs"]},
                         {"b": True, "b.material": True, "b.area": True, "b.force": True, "b.ends": True,
                          "gone": False})
        self.assertEqual(list(named(found["results"])), ["b.stress"])
        self.assertEqual([(c["label"], c["new"] is None) for c in found["checks"]],
                         [("strong enough", False), ("gone > 0", True)])

    def test_order_layout_units_and_rounding_are_no_change(self) -> None:
        self.assertSame("a = 0.1 m\nb = a * 3\ncheck a<b", "check a < b\nb = a + a + a -> in\na = 100 mm")
        self.assertSame("a = 25.4 mm\nshare = 50 %", "a = 1 in\nshare = 0.5")
        self.assertSame("a = 0.1; b = 0.3; left = a * 3 - b", "a = 0.1; b = 0.3; left = a - b / 3")
        self.assertSame("unit span = 2 m\na = 1 span", "unit pace = 1 m\na = 2 pace")
        self.assertSame("x = ? in 0 .. 9\nrequire x^2 == 2", "x = ? near 1.5\nrequire x * x == 2")
        self.assertIn("No input, result or verdict changed.", self.printed())

    def test_another_dimension_is_a_change(self) -> None:
        (change,) = self.diff("a = 1 m", "a = 1 kg")["inputs"]
        self.assertEqual((change["old"]["unit"], change["new"]["unit"], change["percent"]), ("m", "kg", None))

    def test_small_values_and_small_moves_are_seen(self) -> None:
        found = self.diff("a = 1\np = a * 1e-30", "a = 1.0000001\np = a * 2e-30")
        self.assertClose(found["results"][0]["percent"], 100.00002)
        self.assertRegex(self.printed(), r"a +1 +-> +1\.0000001 ")

    def test_zero_infinity_and_booleans_have_no_per_cent(self) -> None:
        found = self.diff("a = 0 mm; b = 1; c = true", "a = 1 mm; b = infinity; c = false")
        self.assertEqual([(c["new"]["value"], c["percent"]) for c in found["inputs"]],
                         [(1, None), ("inf", None), (False, None)])

    def test_lists(self) -> None:
        found = named(self.diff("a = [1, 2, 4] N; b = [1]", "a = [1.1, 2, 6] N; b = [1, 2]")["inputs"])
        self.assertEqual((found["a"]["moved"], found["a"]["element"], found["a"]["percent"]), (2, 3, 50))
        self.assertEqual((found["b"]["new"]["count"], found["b"]["percent"]), (2, None))

    def test_a_long_column_is_compared_row_by_row(self) -> None:
        rows = [str(i) for i in range(1, 3001)]
        self.write("a.csv", "\n".join(["f [N]", *rows]))
        self.write("b.csv", "\n".join(["f [N]", *rows[:1999], "3000", *rows[2000:]]))
        self.write("c.csv", "\n".join(["f [kN]", *(f"{row}e-3" for row in rows)]))
        design = 'f = column("%s.csv", "f")\ntop = max(f)'
        found = self.diff(design % "a", design % "b")
        self.assertEqual([(c["element"], c["moved"], c["percent"]) for c in found["inputs"]], [(2000, 1, 50)])
        self.assertSame(design % "a", design % "c")

    def test_scatter_is_an_input(self) -> None:
        design = "x ~ normal(10, sd = %s)\np = probability(x > 12)"
        found = self.diff(design % 1, design % 2)
        self.assertEqual(found["inputs"][0]["new"]["text"], "~ normal(10, sd = 2)")
        self.assertNotIn("within_error", found["results"][0])
        self.assertTrue(self.diff(design % 1, design % 1.001)["results"][0]["within_error"])

    def test_a_result_that_is_set_is_an_input(self) -> None:
        design = BAR + "bar b { material = soft; area = ?; stress = %s MPa }"
        found = self.diff(design % 50, design % 100)
        self.assertEqual(list(named(found["inputs"])), ["b.stress"])
        self.assertClose(named(found["results"])["b.area"]["percent"], -50)

    def test_an_input_that_becomes_unknown(self) -> None:
        (change,) = self.diff("x = 2", "x = ? in 0 .. 5\nrequire x^2 == 4")["inputs"]
        self.assertEqual((change["old"]["role"], change["new"]["role"]), ("given", "solved"))

    def test_a_side_that_does_not_solve(self) -> None:
        design = "goal = %s\nx = ? in 0 .. 2\nrequire x^2 == goal"
        found = self.diff(design % 1, design % 9, exit=3)
        self.assertEqual((found["complete"], list(named(found["inputs"])), found["results"]), (False, ["goal"], []))
        self.assertEqual(found["new"]["diagnostics"][0]["code"], "no-root")
        self.assertIn("New: Does not solve", self.printed("markdown"))
        self.assertEqual(self.diff(design % 9, design % 1)["old"]["status"], "error")
        self.assertEqual(self.diff(design % 1, design % "(", exit=2)["inputs"], [])
        self.assertEqual(self.diff(design % 1, 'use "none.cam"', exit=2)["inputs"], [])

    def test_a_setting_acts_on_both(self) -> None:
        (change,) = self.diff("a = 1; b = 2 * a", "a = 2; b = 3 * a", "--set", "a=10")["results"]
        self.assertEqual((change["old"]["value"], change["new"]["value"]), (20, 30))

    def test_a_label_stays_text(self) -> None:
        label = "<script>a|b</script> *c* [d](http://e) `f` _g_ \\"
        design = 'x = %d\ncheck "' + label + '": x < 2'
        self.assertEqual(self.diff(design % 1, design % 3, exit=1)["checks"][0]["label"], label)
        self.assertIn(r"| &lt;script&gt;a&#124;b&lt;/script&gt; \*c\* \[d\](http\://e) \`f\` \_g\_ \\ | holds |",
                      self.printed("markdown"))

    def test_wrong_commands(self) -> None:
        self.write("a.cam", "x = 1")
        for args in (["a.cam"], ["a.cam"] * 3, ["a.cam", "a.cam", "--rev", "HEAD"], ["-", "-"], ["-", "--rev", "HEAD"]):
            self.assertEqual(self.run_diff(*args, exit=2)["diagnostics"][0]["code"], "bad-command")
        self.assertEqual(self.run_diff("none.cam", "a.cam", exit=2)["diagnostics"][0]["code"], "missing-file")


class Revisions(DiffCase):
    DESIGN = 'use "../parts/factor.cam"\ntotal = factor * sum(column("loads.csv", "f"))\n'

    def setUp(self) -> None:
        super().setUp()
        alone = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
        alone.update(GIT_CONFIG_GLOBAL=os.devnull, GIT_CEILING_DIRECTORIES=str(self.folder.parent))
        self.enterContext(mock.patch.dict(os.environ, alone, clear=True))
        self.write("repo/designs/a.cam", self.DESIGN)
        self.write("repo/designs/loads.csv", "f [N]\n1\n2\n")
        self.write("repo/parts/factor.cam", "factor = 2\n")
        self.git("init", "-q")
        self.commit()

    def git(self, *args: str) -> None:
        subprocess.run(["git", "-c", "user.name=test", "-c", "user.email=", *args], check=True,
                       cwd=self.folder / "repo")

    def commit(self) -> None:
        self.git("add", "-A")
        self.git("commit", "-q", "-m", "first words")

    def totals(self, design: str = "repo/designs/a.cam", revision: str = "HEAD",
               env: dict[str, str] | None = None) -> tuple[float, float]:
        (change,) = self.run_diff(f"--rev={revision}", "--", design, env=env)["results"]
        return change["old"]["si"], change["new"]["si"]

    def test_used_and_data_files_come_from_the_revision(self) -> None:
        self.write("repo/parts/factor.cam", "factor = 5\n")
        self.write("repo/designs/loads.csv", "f [N]\n1\n3\n")
        for revision in ("HEAD", ":/first words"):
            self.assertEqual(self.totals(revision=revision), (6, 20))
        self.assertEqual(self.totals(env={"GIT_DIR": str(self.folder / "repo/.git")}), (6, 20))
        self.commit()
        self.assertEqual(self.totals(revision="HEAD~1"), (6, 20))

    def test_gits_variables_are_read_from_the_current_folder(self) -> None:
        self.write("repo/a.cam", "total = 100 N")
        self.commit()
        self.write("repo/parts/factor.cam", "factor = 5\n")
        self.assertEqual(self.totals(env={"GIT_DIR": "repo/.git", "GIT_WORK_TREE": "repo"}), (6, 15))
        done = camc.run("diff", "designs/a.cam", "--rev", "HEAD", cwd=self.folder / "repo", env={"GIT_WORK_TREE": "."})
        self.assertRegex(done.stdout, r"total +6 N +-> +15 N")
        self.git("init", "-q", "../other")
        self.assertEqual(self.totals(env={"GIT_DIR": "other/.git", "GIT_WORK_TREE": "other"}), (6, 15))

    def test_a_repository_that_is_kept_apart_from_its_tree(self) -> None:
        (self.folder / "repo/.git").rename(self.folder / "store")
        self.write("repo/parts/factor.cam", "factor = 5\n")
        self.assertEqual(self.totals(env={"GIT_DIR": "store", "GIT_WORK_TREE": "repo"}), (6, 15))
        done = camc.run("diff", "designs/a.cam", "--rev", "HEAD", cwd=self.folder / "repo", env={"GIT_DIR": "../store"})
        self.assertRegex(done.stdout, r"total +6 N +-> +15 N")
        self.git("--git-dir=../store", "config", "core.worktree", "../repo")
        self.assertEqual(self.totals(env={"GIT_DIR": "store"}), (6, 15))

    def test_an_old_file_has_its_working_tree_encoding(self) -> None:
        """Git takes the heading's bytes for Latin-1 and stores each as two, so only a converted file has it."""
        self.write("repo/.gitattributes", "loads.csv working-tree-encoding=ISO-8859-1\n"
                                          "*.cam working-tree-encoding=UTF-16LE-BOM eol=crlf\n")
        (self.folder / "repo/parts/factor.cam").write_text("factor = 2\r\n", "utf-16")
        (self.folder / "repo/designs/a.cam").write_text(self.DESIGN.replace('"f"', '"сила"'), "utf-16")
        self.write("repo/designs/loads.csv", "сила [N]\n1\n2\n")
        self.commit()
        self.write("repo/designs/loads.csv", "сила [N]\n1\n3\n")
        self.assertEqual(self.totals(), (6, 8))

    def test_an_old_file_passes_through_its_filter(self) -> None:
        for step in ("clean", "smudge"):
            self.git("config", f"filter.swap.{step}", "tr 12 89" if step == "clean" else "tr 89 12")
        self.write("repo/.gitattributes", "*.csv filter=swap\n")
        self.git("add", "--renormalize", ".")
        self.commit()
        self.write("repo/parts/factor.cam", "factor = 5\n")
        self.assertEqual(self.totals(), (6, 15))
        self.git("config", "filter.swap.smudge", "false")
        self.git("config", "filter.swap.required", "true")
        found = self.run_diff("repo/designs/a.cam", "--rev", "HEAD")
        self.assertIn("git cannot convert it", found["old"]["diagnostics"][0]["message"])

    def test_a_renamed_design_is_followed(self) -> None:
        self.git("tag", "start")
        self.git("mv", "designs/a.cam", "designs/b [1].cam")
        self.write("repo/parts/factor.cam", "factor = 5\n")
        self.assertEqual(self.totals("repo/designs/b [1].cam"), (6, 15))
        self.commit()
        self.write("repo/designs/b [1].cam", "total = 7 N")
        self.commit()
        self.git("mv", "designs/b [1].cam", "кут.cam")
        self.commit()
        self.write("repo/кут.cam", "total = 2 * 4 N")
        self.assertEqual(self.totals("repo/кут.cam", "start"), (6, 8))
        self.assertEqual(self.run_diff("repo/кут.cam", "--rev", "start")["old"]["name"], "designs/a.cam at start")

    def test_a_design_that_has_another_name_in_a_later_commit(self) -> None:
        self.git("mv", "designs/a.cam", "designs/b.cam")
        self.write("repo/parts/factor.cam", "factor = 5\n")
        self.commit()
        self.git("tag", "later")
        self.git("checkout", "-q", "HEAD~1")
        self.assertEqual(self.totals(revision="later"), (15, 6))

    def test_a_copy_is_not_taken_for_a_rename(self) -> None:
        self.write("repo/designs/b.cam", self.DESIGN)
        self.commit()
        found = self.run_diff("repo/designs/b.cam", "--rev", "HEAD~1", exit=2)
        self.assertEqual(found["diagnostics"][0]["code"], "missing-file")

    def test_a_used_file_that_is_gone_now(self) -> None:
        (self.folder / "repo/parts/factor.cam").unlink()
        self.write("repo/designs/a.cam", "total = 2 * 4 N")
        self.assertEqual(self.totals(), (6, 8))

    def test_links_and_absolute_paths_stay_in_the_revision(self) -> None:
        (self.folder / "repo/link.cam").symlink_to("parts/factor.cam")
        (self.folder / "elsewhere").symlink_to("repo")
        self.write("repo/b.cam", 'use "link.cam"\ntotal = 3 * factor')
        self.write("repo/c.cam", f'use "{self.folder}/repo/parts/factor.cam"\ntotal = 3 * factor')
        self.commit()
        self.write("repo/parts/factor.cam", "factor = 5\n")
        for design in ("repo/b.cam", "elsewhere/b.cam", "repo/c.cam"):
            self.assertEqual(self.totals(design), (6, 15))

    def test_a_file_outside_the_repository_is_read_with_a_warning(self) -> None:
        self.write("shared.cam", "factor = 2")
        self.write("repo/parts/b.cam", 'use "../../shared.cam"')
        self.commit()
        found = self.run_diff("repo/parts/b.cam", "--rev", "HEAD")
        self.assertEqual([d["code"] for d in found["old"]["diagnostics"]], ["outside-repository"])

    def test_an_untracked_file_is_not_taken_from_the_working_tree(self) -> None:
        self.write("repo/b.cam", 'use "late.cam"')
        self.commit()
        self.write("repo/late.cam", "x = 1")
        found = self.run_diff("repo/b.cam", "--rev", "HEAD")
        self.assertEqual((found["complete"], found["old"]["diagnostics"][0]["code"]), (False, "missing-file"))
        found = self.run_diff("repo/late.cam", "--rev", "HEAD", exit=2)
        self.assertIn("`HEAD` has no such file", found["diagnostics"][0]["message"])

    def test_odd_names_stay_names(self) -> None:
        name = "repo/--help; $(touch made) кут.cam"
        self.write(name, "x = 1\ntotal = 2 * x")
        self.commit()
        self.git("tag", "-a", "-m", "tag", "v;$x")
        self.write(name, "x = 2\ntotal = 2 * x")
        self.assertEqual(self.totals(name, "v;$x"), (2, 4))
        for revision in ("--output=made", "--help", "$(touch made)", "HEAD\nHEAD", "^HEAD", "HEAD:parts", "deadbeef00"):
            found = self.run_diff(name, f"--rev={revision}", exit=2)
            self.assertEqual(found["diagnostics"][0]["code"], "bad-revision", revision)
        self.assertEqual(list(self.folder.rglob("made")), [])

    def test_the_script_in_the_manual(self) -> None:
        script = (camc.ROOT / "docs/git.md").read_text().split("```sh\n")[1].split("```")[0]

        def run_script() -> int:
            path = f"{camc.BINARY.parent}:{os.environ['PATH']}"
            return subprocess.run(["sh", "-c", script], cwd=self.folder / "repo", env={**os.environ, "PATH": path},
                                  capture_output=True, timeout=camc.TIMEOUT).returncode

        self.git("update-ref", "refs/remotes/origin/main", "HEAD")
        self.write("repo/parts/factor.cam", "factor = 4\n")
        self.write("repo/designs/new.cam", "x = 1\n")
        self.commit()
        self.assertEqual(run_script(), 0)
        self.assertIn("| total | 6 N | 12 N | +100 % |", (self.folder / "repo/review.md").read_text())
        for fault in ("x=1\n", "check 1 > 2\n"):
            self.write("repo/designs/new.cam", fault)
            self.assertEqual(run_script(), 1)

    def test_no_repository_and_no_git(self) -> None:
        self.write("a.cam", "x = 1")
        self.assertIn("repository", self.run_diff("a.cam", "--rev", "HEAD", exit=2)["diagnostics"][0]["message"])
        found = self.run_diff("repo/designs/a.cam", "--rev", "HEAD", exit=2, env={"PATH": str(self.folder)})
        self.assertIn("needs git", found["diagnostics"][0]["message"])
