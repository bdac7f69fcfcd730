"""`camc doc`, and the reference that it writes."""
import re
from collections.abc import Iterator

import camc
import reference

DECLARATION = re.compile(r"(?:native |(?!native ))([a-z_]+) ([a-z]\w*)|([a-z]\w*) *[=:]")
FIELD = re.compile(r"  (?:(?:input|fn) ([a-z]\w*)|([a-z]\w*) *[=:~]|[a-z_]+ ([a-z]\w*) .*\{)")


def public_names() -> Iterator[tuple[str, str, bool]]:
    """Each public name of stdlib/, read without camc: its sort, its name, and whether `##` lines stand above it."""
    for path in sorted(camc.ROOT.glob("stdlib/*/*.cam")):
        kind = above = ""
        for line in path.read_text().splitlines():
            documented = above.lstrip().startswith("## ")
            if match := DECLARATION.match(line):
                kind = match[2] if match[1] == "kind" else ""
                yield match[1] or "value", match[2] or match[3], documented
            elif line == "}":
                kind = ""
            elif kind and (match := FIELD.match(line)) and not re.match(r"  (where|check|show|plot)\b", line):
                yield "field", f"{kind}.{match[1] or match[2] or match[3]}", documented
            above = line


class Doc(camc.TestCase):
    def doc(self, *args: str) -> str:
        done = camc.run("doc", *args)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def prose(self, name: str) -> str:
        return " ".join(self.doc(name).split())

    def test_the_reference_is_current(self) -> None:
        written = {path: path.read_text() for path in [camc.ROOT / "docs/library.md", *reference.FOLDER.iterdir()]}
        self.assertTrue(written == reference.pages(), "run `python3 tests/python/reference.py`")

    def test_the_subjects_together_are_the_whole_manual(self) -> None:
        def entries(page: str) -> list[str]:
            return [entry.strip() for entry in re.split(r"^###? ", page, flags=re.MULTILINE)[1:]]

        by_subject = [entry for path in reference.FOLDER.iterdir() for entry in entries(path.read_text())]
        self.assertEqual(sorted(by_subject), sorted(entries(self.doc("--format", "markdown"))))

    def test_the_contents_have_an_anchor_and_a_link_for_each_name(self) -> None:
        contents = self.doc("stdlib", "--format", "markdown")
        for sort, name, _ in public_names():
            if sort not in ("field", "unit", "dimension"):
                self.assertRegex(contents, rf'<a id="{name}"></a>\[`{name}`\]\(library/\w+\.md#{name}\)')

    def test_each_file_has_a_page_by_its_name(self) -> None:
        names = [path.stem for path in camc.ROOT.glob("stdlib/*/*.cam")]
        self.assertEqual(len(names), len(set(names)), "two files of the library have one name")
        for name in names:
            self.assertTrue(self.doc(name))

    def test_every_public_name_has_a_doc_comment(self) -> None:
        # A unit or a dimension is told by its definition.
        names = [(name, documented) for sort, name, documented in public_names() if sort not in ("unit", "dimension")]
        self.assertIn(("cam.angle", True), names)
        self.assertEqual([name for name, documented in names if not documented], [])

    def test_alone_it_lists_everything_public(self) -> None:
        words = set(self.doc().split())
        self.assertEqual([name for sort, name, _ in public_names() if sort != "field" and name not in words], [])

    def test_no_private_name_shows(self) -> None:
        self.assertEqual(re.findall(r"(?<![\w)])_[a-z]\w+", self.doc() + self.doc("--format", "markdown")), [])
        self.assertEqual(camc.run("doc", "_spread").returncode, 2)

    def test_a_kind_ends_with_a_block_that_parses_and_names_its_inputs(self) -> None:
        for kind in (name for sort, name, _ in public_names() if sort == "kind"):
            with self.subTest(kind):
                block = self.doc(kind).split("\n\n")[-1]
                self.assertIn(f"{kind} my_{kind} {{\n", block)
                for text in (block, re.sub(r"^  # ", "  ", block, flags=re.MULTILINE)):
                    self.assertEqual(camc.run("fmt", "-", text=text).stderr, "")
                self.assertNotIn("unknown-field", camc.solve(text).codes)

    def test_the_block_solves_once_it_is_filled_in(self) -> None:
        block = self.doc("helical_spring").split("\n\n")[-1].replace("my_material", "music_wire")
        self.assertEqual(camc.solve(block).exit, 2)
        for name, value in dict(wire="1 mm", diameter="10 mm", coils="8", force="5 N").items():
            block = block.replace(f" {name} = ?", f" {name} = {value}")
        self.assertEqual(self.solved(re.sub(r".* = \?.*\n", "", block)).si("my_helical_spring.index"), 10)

    def test_a_kind_has_its_source_fields_and_checks(self) -> None:
        for words in ("Source: Berezin", "Limits:", "diameter: Length", "`diameter > 0`", "survival meets the target"):
            self.assertIn(words, self.prose("cam_system"))

    def test_fields_functions_and_materials(self) -> None:
        self.assertIn("`0 < angle < 90 deg`", self.prose("cam.angle"))
        self.assertIn("length = lift / tan(angle)", self.prose("cam.length"))
        self.assertIn("fn normal(mean: D, sd: ΔD = automatic, cv: Number = automatic): D", self.prose("normal"))
        self.assertIn("modulus = 215 GPa", self.prose("steel_65g"))
        self.assertIn("steel_65g", self.prose("steels"))
        self.assertIn("circle", self.prose("pi"))

    def test_the_functions_of_a_kind(self) -> None:
        self.assertIn("Functions relative_damage(amplitude: Stress): Number The damage", self.prose("sn_curve"))
        self.assertIn("fn height_at(i, u) The follower's height", self.prose("cam_motion.height_at"))
        self.assertNotIn("Functions", self.prose("segment"))
        self.assertEqual(camc.run("doc", "disc_cam._lean").returncode, 2)

    def test_units_and_dimensions(self) -> None:
        self.assertIn("A unit of `Force`. 1 kgf is 9.80665 N.", self.prose("kgf"))
        self.assertIn("1 µm is 0.001 mm".replace("µ", "μ"), self.prose("µm"))
        self.assertRegex(self.prose("Stress"), "shown in `MPa`.* psi ")
        self.assertRegex(self.prose("min"), "(?=.*fn min)(?=.*1 min is 60 s)")

    def test_an_unknown_name_gets_the_nearest(self) -> None:
        for name, hint in [("helical_sprng", "`helical_spring`"), ("cam.angel", "`cam.angle`"), ("gap", "`stop.gap`"),
                           ("stdlib/cam", "`stdlib/cams`"),
                           ("helical", "`helical_spring`"), ("cam.qqqqqqq", "`camc doc cam`"), ("qqq", "`camc doc`")]:
            done = camc.run("doc", name)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(hint, done.stderr)
