"""Workbooks as openpyxl writes them, and tables too long to keep as cases."""
import datetime
import zipfile
from typing import Any

import openpyxl

import camc


class Workbooks(camc.TestCase):
    def workbook(self, **sheets: list[list[Any]]) -> Any:
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(self.folder / "book.xlsx")
        return book

    def test_a_title_dates_and_several_sheets(self) -> None:
        day = datetime.datetime(2026, 1, 31, 12, 30)
        book = self.workbook(Notes=[["On the rig"]], First=[["Force (N)"], [7]], Second=[
            ["Rig 4"], [], ["When", "Force (kN)", "Status", "Share"],
            [day, 1.625, "ok", 0.07], [day.date(), -3.5, "Broken", 0.125], [day.time(), 1e-7, None, 1]])
        book["Second"].merge_cells("A1:D1")
        for cell in book["Second"]["D"][3:]:
            cell.number_format = "0.0%"
        book.save(self.folder / "book.xlsx")
        solution = self.solved("""
            by_name = column("book.xlsx", "force", sheet = "Second")
            by_position = column("book.xlsx", 1, sheet = 2)
            broken = column("book.xlsx", "Status") == "Broken"
            dated = column("book.xlsx", "When")[1] == "2026-01-31 12:30:00"
            shares = column("book.xlsx", "Share")""")
        for got, wanted in zip(solution.si("by_name") + solution.si("shares"), [1625, -3500, 1e-4, 0.07, 0.125, 1]):
            self.assertClose(got, wanted)
        self.assertEqual([solution.si(name) for name in ("by_position", "broken", "dated")],
                         [[7], [False, True, False], True])
        self.assertEqual(solution.diagnostics, [])
        self.assertIn('sheet = "First"', self.solved('x = column("book.xlsx", "Force")', exit=2).messages)

    def test_a_table_of_two_variables(self) -> None:
        self.workbook(Notes=[["From a chart"]], Chart=[["d [mm]", 1.125, 1.375], [10, 1, 2], [20, 3, 8]])
        self.assertClose(self.solved('k = lookup("book.xlsx", 15 mm, 1.25)').si("k"), 3.5)

    def test_a_formula_has_no_value(self) -> None:
        self.workbook(Run=[["a", "b"], [1, "=A2*2"], [2, "=A3*2"]])
        self.assertEqual(self.solved('a = column("book.xlsx", "a")').si("a"), [1, 2])
        messages = self.solved('b = column("book.xlsx", "b")', exit=2).messages
        self.assertIn("in sheet `Run`, row 2 has a formula in column `b` that was saved without its value", messages)

    def test_the_limit_on_unpacking(self) -> None:
        self.workbook(Run=[["a"], [1]])
        with zipfile.ZipFile(self.folder / "book.xlsx") as small, \
                zipfile.ZipFile(self.folder / "large.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as large:
            for name in small.namelist():
                with large.open(name, "w") as part:
                    part.write(small.read(name))
                    for _ in range(512 if name.endswith("sheet1.xml") else 0):
                        part.write(b" " * 2**20)
        self.assertIn("limit of 512 MB", self.solved('a = column("large.xlsx", "a")', exit=2).messages)


class LongColumnsOfWords(camc.TestCase):
    def test_a_filter_on_words(self) -> None:
        self.write("log.csv", "life,status\n" + "".join(f"{i},{'ok' if i % 2 else 'Failed'}\n" for i in range(20000)))
        solution = self.solved("""
            lives = column("log.csv", "life")
            status = column("log.csv", "status")
            wanted = "Failed"
            total = sum(lives[i] for i in 1 .. count(lives) if status[i] == wanted)
            early = sum(1 for i in 1 .. 100 if (if "ok" != status[i] then "a" else "b") == "a")""")
        self.assertEqual([solution.si("total"), solution.si("early")], [sum(range(0, 20000, 2)), 50])

    def test_the_limit(self) -> None:
        design = 'n = count(column("log.csv", "status"))'
        self.write("log.csv", "status\n" + "ok\n" * 1_000_000)
        self.assertEqual(self.solved(design).si("n"), 1_000_000)
        self.write("log.csv", "status\n" + "ok\n" * 1_000_001)
        self.assertIn("the limit is 1000000", self.solved(design, exit=2).messages)
