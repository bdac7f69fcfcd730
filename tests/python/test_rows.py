"""Rows of a table in every command, at size, and with text that must stay text."""
import csv
import io
import json
import random

import camc

KIND = 'kind part { input name: Text; input size: Length }\nstock: [part] = rows("parts.csv")\n'
DESIGN = KIND + """
needed = 1.5 mm
mine = first(p for p in stock if p.size >= needed)
label = mine.name
room = 2 * mine.size + needed
sweep sizes {
  vary needed in [1, 2, 3, 4] mm
  show mine
}
"""
NAMES = ["=1+1", "<b>1e3</b>", 'a "b", c', "2e3"]


def table(rows: list[tuple[str, float]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([("Name", "Size [mm]"), *rows])
    return text.getvalue()


class Rows(camc.TestCase):
    def setUp(self) -> None:
        super().setUp()
        self.write("parts.csv", table([(name, size) for size, name in enumerate(NAMES, 1)]))
        self.design = self.write("design.cam", DESIGN)

    def test_json_keeps_text(self) -> None:
        for size, name in enumerate(NAMES, 1):
            values = camc.solve_file(self.design, "--set", f"needed={size} mm").values
            self.assertEqual([values["mine"]["value"], values["label"]["value"]], [name, name])

    def test_csv_keeps_text(self) -> None:
        rows = list(csv.reader(camc.run("sweep", self.design).stdout.splitlines()))
        self.assertEqual([row[1] for row in rows[1:]], ["'=1+1", *NAMES[1:]])

    def test_report_keeps_text(self) -> None:
        report = self.design.with_suffix(".html")
        self.assertEqual(camc.run("report", self.design, "-o", report).stderr, "")
        self.assertIn("&lt;b&gt;1e3&lt;/b&gt;", report.read_text())
        self.assertNotIn("<b>1e3", report.read_text())
        self.assertNotIn("10³", report.read_text())

    def test_explain_puts_the_cell_in(self) -> None:
        text = camc.run("explain", self.design, "room").stdout
        self.assertIn("2 * 2 mm + 1.5 mm", text)
        self.assertIn(NAMES[1], text)

    def test_diff_names_both_rows(self) -> None:
        other = self.write("other.cam", DESIGN.replace("1.5 mm", "2.5 mm"))
        changes = json.loads(camc.run("diff", self.design, other, "--format", "json").stdout)["results"]
        mine = next(change for change in changes if change["name"] == "mine")
        self.assertEqual([mine["old"]["text"], mine["new"]["text"]], NAMES[1:3])

    def test_more_rows_than_instances_allowed(self) -> None:
        draw = random.Random(1)
        rows = [(f"p{i}", draw.randrange(1, 10**6) / 1000) for i in range(100_000)]
        self.write("parts.csv", table(rows))
        values = camc.solve_file(self.write("large.cam", KIND + """
            needed = ? in 0 mm .. 2000 mm
            require 2 * needed == 1999.9 mm
            mine = first(p for p in stock if p.size >= needed)
            last = first(p.size for p in stock if p.name == "p99999")
            small = [p for p in stock if p.size < 500 mm]
            total = sum(p.size for p in small)
        """)).values
        self.assertEqual(values["mine"]["value"], next(name for name, size in rows if size >= 999.95))
        self.assertAlmostEqual(values["last"]["value"], rows[-1][1])
        self.assertAlmostEqual(values["total"]["value"] / sum(size for _, size in rows if size < 500), 1)
