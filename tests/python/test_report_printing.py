"""A report on paper: printed by Chromium and read back by Poppler, and turned into Word by pandoc."""
import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import camc
from test_report import BAR, ReportCase, parse
from test_report_parts import DISC, SECTIONS

POINTS_PER_MM = 72 / 25.4
WIDE = ("".join(f"a_rather_long_name_{i} = {i}.2345 mm\n" for i in range(1, 13))
        + "wide = sqrt(" + " + ".join(f"a_rather_long_name_{i}^2" for i in range(1, 13)) + ") / (1 + 2 / 3)\n"
        + "k = 2\nletters = " + " * ".join(["k"] * 150) + f'\nword = "{"w" * 150}"\n'
        + f'same = if word == "{"w" * 150}" then 1 else 2\n')
CROWDED = ("## Title: A crowded first page\n## Project: P\n" + "## A long description of the design.\n" * 30 + "\n"
           + "kind k { input a: Number; input b: Number; input c: Number = ? in 0 .. 9; require c == a\n"
           + 'check "the first of the two checks, with a label that is long enough to wrap in a list": a > 50\n'
           + 'check "the second of the two checks, with a label that is long enough to wrap too": b > 0 }\n'
           + "".join(f"k instance_{i} {{ a = {i % 9} }}\n" for i in range(14))
           + 'f ~ normal(1, sd = 1)\np = probability(f > 2)\nq = ? in -5 .. 5\nrequire q^2 == 4\n'
           + 'plot "tall" { scale = "equal"; line "l": [0, 1], [0, 9] }\n')


class PaperCase(ReportCase):
    def tool(self, name: str, *args: str | Path) -> str:
        program = shutil.which(name)
        if program is None:
            self.skipTest(f"{name} is not installed")
        done = subprocess.run([program, *args], cwd=self.folder, capture_output=True, text=True, timeout=camc.TIMEOUT)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout


class Printing(PaperCase):
    # The report forbids scripts, so the measuring is done by a page around it, at the width of a printed sheet.
    FRAME = """<iframe src="report.html" width="860" height="600"></iframe><script>onload = () => {
      const all = query => [...frames[0].document.querySelectorAll(query)];
      const box = node => node.getBoundingClientRect();
      const stacked = all("mfrac").filter(f => box(f.children[0]).bottom <= box(f.children[1]).top + 1);
      const cut = all(".step").filter(f => f.scrollWidth > f.clientWidth + 1);
      const drawn = all("figure > svg").filter(svg => box(svg).height > 100);
      document.title = [stacked.length, cut.length, drawn.length].join(" ");
    }</script>"""

    def chromium(self, *args: str) -> str:
        return self.tool("chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                         "--disable-background-networking", "--disable-component-update", "--disable-sync",
                         "--allow-file-access-from-files", f"--user-data-dir={self.folder / 'profile'}",
                         *(["--no-sandbox"] if os.geteuid() == 0 else []), *args)

    def printed(self, html: str, paper: str) -> list[list[str]]:
        """The lines of each page. The paper is chosen as the dialogue for printing would, since a report names none."""
        page = self.write("paper.html", html.replace("</style>", f"@page {{ size: {paper} }}</style>"))
        self.chromium("--no-pdf-header-footer", "--print-to-pdf=paper.pdf", page.as_uri())
        boxes = self.tool("pdftotext", "-bbox", "paper.pdf", "-")
        width = float(re.findall(r'<page width="([\d.]+)"', boxes)[0])
        self.assertAlmostEqual(width / POINTS_PER_MM, {"A4": 210, "Letter": 215.9}[paper], delta=0.5)
        self.assertLess(max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))), width - 14 * POINTS_PER_MM)
        return [[" ".join(line.split()) for line in sheet.splitlines() if line.strip()]
                for sheet in self.tool("pdftotext", "-layout", "paper.pdf", "-").split("\f")[:-1]]

    def test_no_formula_is_cut_off(self) -> None:
        html = self.html(DISC + WIDE)
        self.write("report.html", html)
        page = parse(html)
        measured = self.chromium("--dump-dom", self.write("frame.html", self.FRAME).as_uri())
        self.assertIn(f"<title>{len(page.find('mfrac'))} 0 {len(page.find('figure'))}</title>", measured)

    def test_pages_are_numbered_and_none_ends_with_a_heading(self) -> None:
        html = camc.run("report", "examples/longer_life.cam", "-o", "-").stdout
        headings = [re.sub(r"^.*\.cam:\d+", "", heading.text)
                    for tag in ("h2", "h3") for heading in parse(html).find(tag)]
        for paper in ("A4", "Letter"):
            pages = self.printed(html, paper)
            self.assertIn(len(pages), range(4, 16))
            for number, lines in enumerate(pages, 1):
                self.assertRegex(lines[-1], rf"^Selector cams .* revision A.* Page {number} of {len(pages)}$")
                self.assertNotIn(re.sub(r" \S+\.cam:\d+$", "", lines[-2]), headings)

    def test_the_first_page_fits_one_sheet_however_much_there_is_to_say(self) -> None:
        pages = self.printed(self.html(CROWDED, "--set", "instance_1.a=2", exit=1), "Letter")
        self.assertIn("Checks that govern", pages[0])
        self.assertEqual(pages[1][0], "Description")

    def test_a_brief_report_takes_two_pages(self) -> None:
        html = camc.run("report", "examples/longer_life.cam", "--brief", "-o", "-").stdout
        self.assertLessEqual(len(self.printed(html, "Letter")), 2)


def nodes(tree: Any) -> list[dict[str, Any]]:
    """Every node of pandoc's tree."""
    inner = tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else []
    return ([tree] if isinstance(tree, dict) and "t" in tree else []) + [node for each in inner for node in nodes(each)]


class Word(PaperCase):
    def markdown(self, design: str, name: str = "report.md", exit: int = 0) -> Path:
        done = camc.run("report", "-", "-o", name, text=design, cwd=self.folder)
        self.assertEqual(done.returncode, exit, done.stderr)
        return self.folder / name

    def test_pandoc_makes_a_docx_with_real_equations_and_the_pictures(self) -> None:
        if shutil.which("rsvg-convert") is None:
            self.skipTest("rsvg-convert is not installed")
        more = ("a = 2\nb = 3\ny = integral(x^a for x in 0 .. b) + sum(i for i in 1 .. 3) + max(abs(-a), 1e9)\n"
                "check y < 1000_000_020\nsweep m { vary a in 1 .. 10; vary b in 1 .. 10; show y }\n")
        text = self.markdown(SECTIONS + DISC + WIDE + more, "my (pin).md").read_text()
        self.tool("pandoc", "--fail-if-warnings", "my (pin).md", "-o", "pin.docx")
        pictures = sorted(self.folder.glob("my (pin)-figure-*.svg"))
        self.assertGreaterEqual(len(pictures), 9)
        with zipfile.ZipFile(self.folder / "pin.docx") as docx:
            document = ElementTree.fromstring(docx.read("word/document.xml"))
            embedded = {docx.read(name) for name in docx.namelist() if name.endswith(".svg")}
        self.assertEqual(embedded, {picture.read_bytes() for picture in pictures})
        for picture in pictures:
            drawing = ElementTree.parse(picture)
            self.assertEqual(drawing.find(".//{*}pattern") is not None, "url(#hatch)" in picture.read_text())
        self.assertEqual(len(document.findall(".//{*}oMath")), len(re.findall(r"^\$\$", text, re.MULTILINE)))
        self.assertIn(["peak_load", "π⋅d22"], [["".join(side.itertext()) for side in fraction][1:]
                                               for fraction in document.findall(".//{*}f")])
        self.assertTrue(document.findall(".//{*}rad") and document.findall(".//{*}nary"))
        self.assertNotRegex("".join(document.itertext()), r"\\(text|frac)")

    def test_a_users_text_stays_text(self) -> None:
        text = r'<script>x</script> *a* _b_ [c](d) ![e](f) $g$ ^h^ ~i~ @j {#k} | &amp; \l "m" -- # n'
        label = text.replace('"', "")
        fields = ["Title", "Project", "Author", "Checked", "Revision"]
        starts = ["1. one", "(a) two", "+ three", "Table: four", ": five", "> six", "% seven", "--- eight"]
        self.markdown("".join(f"## {field}: {text}\n" for field in fields)
                      + "".join(f"## {start}\n##\n" for start in starts) + f'\n### {text}\nt = "{label}`"\n'
                      f'check "{label}": t == "{label}`"\nplot "{label}" {{ line "{label}": 0, 1 }}\n')
        self.tool("pandoc", "--fail-if-warnings", "report.md", "--mathml", "--metadata=title=t", "-o", "report.html")
        for dialect in ("markdown", "gfm"):
            tree = json.loads(self.tool("pandoc", "-f", dialect, "-t", "json", "report.md"))
            kinds = {node["t"] for node in nodes(tree)}
            self.assertEqual(kinds & {"RawInline", "RawBlock", "Link", "Cite", "Superscript", "Subscript", "Strikeout",
                                      "InlineMath", "OrderedList", "BulletList", "DefinitionList", "Quoted"}, set())
        plain = self.tool("pandoc", "-t", "plain", "--columns=2000", "report.md")
        self.assertEqual(plain.count(text), 6)
        for start in starts:
            self.assertIn(f"\n{start}\n", plain)

    def test_it_gives_the_same_bytes_and_writes_over_none_of_the_designs_files(self) -> None:
        design = BAR + 'plot "p" { line "l": [0, 1], d }\n'
        first = self.markdown(design).read_bytes()
        self.assertEqual(self.markdown(design).read_bytes(), first)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["report-figure-1.svg", "report.md"])
        used = self.write("other-figure-1.svg", "z = 1\n")
        self.assertFalse(self.markdown(design + f'use "{used.name}"', "other.md", exit=2).exists())
        self.assertEqual(used.read_text(), "z = 1\n")

    def test_asking_for_word_or_pdf_says_how_to_get_it(self) -> None:
        code = "report-format"
        for name, hint in (("a.docx", "pandoc"), ("a.PDF", "browser")):
            done = camc.run("report", "-", "-o", name, text=BAR, cwd=self.folder)
            self.assertRegex(done.stderr, f"(?s){code}.*{hint}")
