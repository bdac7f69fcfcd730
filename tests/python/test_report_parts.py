"""The parts of a report: its title block, its first page, its sections, and a working without private names."""
import json
import os
import re
import subprocess

import camc
from test_report import BAR, Node, ReportCase, parse

PRIVATE = re.compile(r"(?<!\w)_[a-z]\w*")
SPRING = "helical_spring s { material = music_wire; wire = 2 mm; diameter = 16 mm; coils = 8; force = 100 N }\n"
DISC = """disc_cam lobe {
  base_radius = 30 mm; roller_radius = 10 mm; width = 8 mm; material = steel_100cr6; speed = 300 rpm; mass = 0.4 kg
  spring_stiffness = 5 N/mm; preload = 60 N
  segment rise { span = 180 deg; lift = 10 mm }
  segment fall { span = 180 deg; lift = -10 mm }
}
"""
SECTIONS = """## Title: Pin
## What it is for.
### Loads
## From the duty sheet.

## The working load.
load = 12 kN
#########
### -----
peak_load = 1.4 * load

### Empty ###

### The <b>pin</b>
d = ? in 1 mm .. 50 mm
helical_spring s {
  ### No section
  material = music_wire; wire = 2 mm; diameter = 16 mm; coils = ?; stiffness = 5 N/mm
}
tau = peak_load / (pi * d^2 / 2)
require tau == 60 MPa
check "fits": d <= 15 mm
plot "Shear" { line "l": [0, 1], tau }
sweep loads { vary load in 1 kN .. 3 kN step 1 kN; show d }
"""


def words(node: Node) -> str:
    return " ".join(child if isinstance(child, str) else words(child) for child in node.children)


def by_section(page: Node) -> dict[str, str]:
    """The text under each main heading after the first page."""
    sections = {"": ""}
    for child in page.children:
        if isinstance(child, Node) and child.tag == "h2":
            sections[child.text] = ""
        elif isinstance(child, Node) and child.tag != "nav":
            sections[list(sections)[-1]] += child.text
    return sections


def cells(table: Node) -> list[list[str]]:
    return [[cell.text for cell in row.children if isinstance(cell, Node)] for row in table.find("tr")]


class TitleBlock(ReportCase):
    def git(self, *args: str) -> str:
        env = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
        return subprocess.run(["git", "-c", "user.name=Test", "-c", "user.email=test@example.org", *args],
                              cwd=self.folder, env={**env, "GIT_CONFIG_GLOBAL": os.devnull}, check=True,
                              capture_output=True, text=True).stdout

    def commit(self, env: dict[str, str] | None = None) -> str:
        done = camc.run("report", self.folder / "parts/a.cam", "-o", "-", env=env)
        return cells(parse(done.stdout).find("table", "identity")[0])[1][-1]

    def test_the_opening_comment_fills_it_and_the_rest_is_prose(self) -> None:
        page = self.page("## Title: Feed cam: station 3\n## project : KO-2\n## Author: A\n## Author: B\n## Checked:\n"
                         "## Revision: C\n## Note: no field.\n\n## Title: not the file's\nx = 1")
        self.assertEqual(page.find("h1")[0].text, "Feed cam: station 3")
        self.assertEqual(cells(page.find("table", "identity")[0]),
                         [["Project", "Revision", "Design", "Commit"],
                          ["KO-2", "C", "<stdin>", "none: not read from a file"]])
        self.assertEqual(cells(page.find("table", "signatures")[0])[1:],
                         [["Author", "A; B", "", ""], ["Checked", "", "", ""]])
        self.assertIn("Note: no field.", page.find("div", "first")[0].text)
        self.assertNotIn("Revision:", page.text)

    def test_its_text_stays_text_in_the_page_and_in_the_printed_footer(self) -> None:
        text = '</style><script>alert(1)</script>"; } body { display: none } \\ `a` &amp;'
        html = self.html("".join(f"## {field}: {text}\n" for field in ("Title", "Project", "Author", "Revision")))
        self.assertNotRegex(html, "<script")
        self.assertRegex(html, r'@bottom-left \{ content: "[^"{}<;]*"; \} \}\n</style>')
        self.assertEqual(parse(html).find("div", "title")[0].text.count(text), 4)

    def test_it_says_how_the_files_stand_to_the_commit(self) -> None:
        design = self.write("parts/a.cam", 'use "../b.cam"\nmost = max(column("f.csv", "force"))\n')
        self.write("b.cam", "y = 1\n")
        data = self.write("parts/f.csv", "force [N]\n1\n")
        self.assertEqual(self.commit({"GIT_CEILING_DIRECTORIES": str(self.folder.parent)}),
                         "none: git finds no repository")
        self.git("init", "-q")
        self.assertEqual(self.commit(), "none: nothing is committed yet")
        self.write(".gitignore", "*.csv\n")
        self.git("add", ".")
        self.git("commit", "-qm", "First")
        self.assertTrue(self.commit().endswith("differ from it: f.csv not committed"))
        self.git("add", "-f", str(data))
        self.git("commit", "-qm", "Second")
        head = self.git("rev-parse", "HEAD")[:12]
        self.assertEqual(self.commit(), f"{head}, with no changes")
        self.assertEqual(self.commit({"PATH": str(self.folder)}), "none: git could not be run")

        # Neither the report itself nor any other file that the design does not read is a change.
        first = camc.run("report", design, "-o", "-").stdout
        self.write("parts/a.html", first)
        self.write(".gitignore", "")
        self.assertEqual(camc.run("report", "a.cam", "-o", "-", cwd=design.parent).stdout, first)

        self.git("update-index", "--assume-unchanged", "b.cam")
        self.write("b.cam", "y = 2\n")
        self.assertEqual(self.commit(), f"{head}, but the files differ from it: b.cam changed")


class FirstPage(ReportCase):
    def test_it_names_what_fails_what_is_not_checked_and_what_is_not_proved(self) -> None:
        risk = "f ~ normal(1, sd = 1)\np = probability(f > 2)\n"
        verdict = self.page(BAR + SPRING + risk + 'check "short": d < 1 mm', exit=1).find("div", "verdict")[0]
        self.assertEqual([item.text.partition(" (")[0] for item in verdict.find("p", "item")],
                         ["Fails: short", "Not checked: s: stress is within its limit",
                          "Not proved: p: a statistical estimate"])
        self.assertTrue(self.page(BAR + risk).find("div", "incomplete"))

    def test_it_has_what_was_chosen_the_checks_that_govern_and_a_picture(self) -> None:
        limits = [50, 13, 90, 12, 70, 20, 60, 30, 80, 40]
        page = self.page('size = ? in [8, 10, 12] mm\ncheck "least": size >= 9 mm\n' + DISC.replace("30 mm", "3 * size")
                         + "".join(f'check "below {limit}": size < {limit} mm\n' for limit in limits))
        first = page.find("div", "first")[0]
        self.assertEqual(cells(first.find("table", "answers")[0])[0], ["size", "10 mm chosen of 3"])
        self.assertEqual([row[1] for row in cells(first.find("table", "checks")[0])[1:4]],
                         ["least", "below 12", "below 13"])
        self.assertEqual([caption.text for caption in first.find("figcaption")], ["lobe: Outline"])
        self.assertNotIn("below 90", first.text)
        self.assertIn("below 90", by_section(page)["All checks"])

    def test_long_lists_wait_for_the_results(self) -> None:
        page = self.page("xs = [i / 7 for i in 1 .. 12]\nmost = max(xs)")
        self.assertEqual(cells(page.find("table", "answers")[0]), [["most", "1.7143"]])
        self.assertIn("xs[0.14286, ", by_section(page)["Results"])

    def test_a_kinds_plots_come_together_in_their_order_before_the_working(self) -> None:
        page = self.page(DISC)
        self.assertEqual([caption.text for caption in page.find("div", "figures")[0].find("figcaption")][:4],
                         ["Outline", "Lift", "Velocity", "Acceleration"])
        titles = list(by_section(page))
        self.assertLess(titles.index("Plots"), titles.index("Calculation"))

    def test_a_brief_report_has_the_inputs_and_no_working(self) -> None:
        page = self.page(BAR + SPRING.replace("coils = 8", "coils = ?; stiffness = 5 N/mm")
                         + 'plot "p" { line "l": [0, 1], d }', "--brief")
        sections = by_section(page)
        self.assertEqual(list(sections)[1:], ["Inputs", "Results", "Checks", "Plots"])
        self.assertRegex(sections["Inputs"], r"(?s)load12 kN.*materialmusic_wire.*wire2 mm.*stiffness5 N/mm")
        self.assertIn("sigma_a150 MPa", sections["Results"])
        self.assertIn("Not checked", page.find("div", "verdict")[0].text)
        self.assertEqual(page.find("math"), [])


class Sections(ReportCase):
    def test_the_report_follows_the_files_sections(self) -> None:
        page = self.page(SECTIONS)
        sections = by_section(page)
        self.assertEqual(list(sections)[-3:], ["Loads", "Empty", "The <b>pin</b>"])
        self.assertIn("What it is for.", sections[""])
        self.assertRegex(sections["Loads"], r"(?s)^From the duty sheet\.\s*InputValue\s*load12 kNThe working load\."
                                            r".*peak_load=1\.4·load")
        self.assertRegex(sections["The <b>pin</b>"],
                         r"(?s)helical_spring s.*Solve for s\.coils.*material music_wire.*pin</b>, continued.*τ=.*"
                         r"Solve for d.*Check: fits.*Shear.*sweep loads")

    def test_a_used_files_working_comes_under_its_name(self) -> None:
        self.write("lib/parts.cam", "### Not the design's\nbase = 2 * 3 mm\n" + SPRING)
        sections = by_section(self.page('### Mine\nuse "lib/parts.cam"\ny = 2 * base'))
        self.assertEqual(list(sections)[-2:], ["From parts.cam", "Mine"])
        self.assertRegex(sections["From parts.cam"], r"(?s)base.*helical_spring s")

    def test_fmt_keeps_the_sections_and_what_belongs_to_them(self) -> None:
        def outline(design: str) -> list[str]:
            return [re.sub(r"<stdin>:\d+", "", text) for text in by_section(self.page(design)).values()]

        self.assertEqual(outline(camc.run("fmt", "-", text=SECTIONS).stdout), outline(SECTIONS))


class PrivateNames(ReportCase):
    def test_a_private_value_is_replaced_by_its_formula(self) -> None:
        page = self.page(SPRING)
        stress = next(line.text for line in page.find("div", "formula") if line.text.startswith("stress="))
        # Wahl's factor, (4C - 1) / (4C - 4) + 0.615 / C.
        self.assertIn("(4·index−14·index−4+0.615index)", stress)
        self.assertIn("(4·8−14·8−4+0.6158)", stress)
        self.assertRegex(page.text, r"Source: torsion of a round bar.*\sLimits: a small helix angle")

    def test_a_formula_that_cannot_be_told_without_them_gives_what_it_rests_on(self) -> None:
        design = "weibull_fit f { failures = [1, 2, 4] h; survivors = [5] h }"
        self.assertIn("It is worked out by the library from failures and survivors.", self.page(design).text)
        self.assertIn("worked out by the library from `failures` and `survivors`",
                      camc.run("explain", "-", "f.shape", text=design).stdout)
        self.assertIn('"formula":null,"numbers":null',
                      camc.run("explain", "-", "f.shape", "--format", "json", text=design).stdout)

    def test_a_designers_own_private_names_stay(self) -> None:
        page = self.page("kind k { input a: Number; _twice = 2 * a; b = _twice + 1 }\nk x { a = 1 }")
        self.assertIn("_twice=2·a", page.text)

    def test_the_numbers_that_replace_them_give_the_result(self) -> None:
        """Each line of numbers is itself a formula, so a checker's arithmetic on it can be repeated."""
        design = SPRING + DISC + (camc.ROOT / "examples/longer_life.cam").read_text() + """
            spiral_spring coil { material = steel_60s2a; arbor = 60 mm; case_diameter = 220 mm; torque = 26 N*m
              thickness = 1.8 mm; width = 36 mm; coils = 27; outer_end = "pinned" }
            two_mass_start start { motor_inertia = 0.018 kg*m^2; machine_inertia = 0.072 kg*m^2
              stiffness = 0.38 N*m/rad; start_torque = 48 N*m; limited_torque = 26 N*m; load_torque = 22 N*m }
            all = (s.stress + coil.stress) / 1 MPa + (coil.twist + coil.available_twist) / 1 rev + faster.damage +
              start.peak_torque / 1 N*m + lobe.rise.peak_acceleration / lobe.fall.peak_velocity * 1 s"""
        done = camc.run("explain", "-", "all", "--format", "json", "--digits", "12", text=design)
        steps = {step["name"]: step for step in json.loads(done.stdout)["steps"] if step["numbers"]}
        names = ["s.stress", "coil.stress", "coil.stiffness", "coil.available_twist", "start.peak_torque",
                 "faster.ring.forces", "faster.raising.damage", "old.lowering.cycles", "lobe.rise.peak_acceleration",
                 "lobe.fall.peak_velocity"]
        ratios = self.solved("".join(f"r{i} = ({steps[name]['numbers']}) / ({steps[name]['result']})\n"
                                     for i, name in enumerate(names)))
        for i in range(len(names)):
            self.assertClose(ratios.si(f"r{i}"), 1, 1e-8)

    def test_explain_has_none(self) -> None:
        for name in ("stroke", "hertz_stress", "pressure_angle", "jump_speed", "rise.peak_acceleration"):
            done = camc.run("explain", "-", f"lobe.{name}", "--all", text=DISC)
            self.assertEqual((done.returncode, PRIVATE.findall(done.stdout)), (0, []), name)
        self.assertIn("no value `lobe._flat`", camc.run("explain", "-", "lobe._flat", text=DISC).stderr)

    def test_the_examples_have_none(self) -> None:
        # The others only take longer, with the same kinds.
        designs = [path for path in sorted((camc.ROOT / "examples").glob("*.cam"))
                   if not re.search(r"^(sweep|minimize|maximize) ", path.read_text(), re.MULTILINE)]
        self.assertGreater(len(designs), 5)
        for path in designs:
            page = parse(camc.run("report", path, "-o", "-").stdout)
            self.assertEqual([name for name in PRIVATE.findall(words(page)) if name not in path.read_text()], [], path)
        self.assertEqual(PRIVATE.findall(words(self.page(DISC))), [])
