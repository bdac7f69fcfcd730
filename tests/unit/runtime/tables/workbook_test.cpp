// The XML here is typed in the manner of Excel and LibreOffice. tests/python/test_workbooks.py has openpyxl's.
#include "tests/unit/runtime/tables/reading.h"
#include "tests/unit/runtime/tables/workbook_writer.h"

using namespace std::string_literals;

namespace {

const std::string header = R"(<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row>)";

std::string sheetOf(const std::string& rows, const std::string& after = "") {
  return "<worksheet><sheetData>" + rows + "</sheetData>" + after + "</worksheet>";
}

std::string workbookOf(const std::string& rows, const std::string& after = "") {
  return zipOf(partsWithSheet(sheetOf(rows, after)));
}

std::string number(const std::string& value, int style = 0) {
  return fmt::format(R"(<c s="{}"><v>{}</v></c>)", style, value);
}
std::string word(const std::string& text) { return R"(<c t="inlineStr"><is><t>)" + text + "</t></is></c>"; }
std::string row(const std::string& cells) { return "<row>" + cells + "</row>"; }

// A workbook whose column "force" has these cells.
std::string forces(const std::vector<std::string>& cells) {
  std::string rows = header;
  for (const std::string& cell : cells) rows += row(number("0") + cell);
  return workbookOf(rows);
}

doctest::String readSheet(const std::string& workbook, const ColumnKey& key, const camc::tables::SheetKey& sheet) {
  camc::tables::TableOptions options = optionsWith();
  options.sheet = sheet;
  return readAny(workbook, key, options);
}

}  // namespace

TEST_CASE("a sheet as Excel writes it") {
  const std::string book = zipOf(partsWithSheet(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:x14ac="ac"><dimension ref="B1:D7"/>
<sheetData><row r="1" spans="2:4" x14ac:dyDescent="0.25"><c r="B1" t="inlineStr"><is><t>Rig 4</t></is></c><c r="C1" s="1"/></row>
<row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c></row>
<row r="4"><c r="B4" s="1"><v>46023</v></c><c r="C4"><v>1.6000000000000001</v></c><c r="D4" t="s"><v>2</v></c></row>
<row r="5"><c r="B5" s="2"><v>46023.75</v></c><c r="C5"><f t="shared" ref="C5:C6" si="0">C4*2</f><v>-1.625</v></c></row>
<row r="7"><c r="B7" s="4"><v>1.5</v></c><c r="C7" s="5"><f t="shared" si="0"/><v>1.2E+3</v></c></row></sheetData>
<mergeCells count="1"><mergeCell ref="B1:D1"/></mergeCells></worksheet>)"));
  CHECK(read(book, "force") == "[1.6, -1.625, 1200] kN");
  CHECK(read(book, 3U) == "[1.6, -1.625, 1200] kN");
  CHECK(read(book, 3U, ",") == "[1.6, -1.625, 1200] kN");
  CHECK(readAny(book, "time") == "<2026-01-01|2026-01-01 18:00:00|36:00:00>");
  CHECK(read(book, "time") == Contains("in sheet `Run`, row 4 has `2026-01-01`"));
  CHECK(readRecords(book, {"force"}) == "rows 4 5 7; force kN: 1.6=1.6|-1.625=-1.625|1200=1200");
}

TEST_CASE("a sheet as LibreOffice writes it, and one with prefixes") {
  Parts parts = partsWithSheet(sheetOf(header + R"(<row r="2" customFormat="false" ht="12.8" hidden="false">
<c r="A2" s="1" t="n"><v>44561</v></c><c r="B2" s="0" t="n"><f aca="false">1+1</f><v>2</v></c></row>)"));
  parts["xl/workbook.xml"] = R"(<workbook xmlns:r="r"><workbookPr backupFile="false" date1904="true"/>
<sheets><sheet name="Run" sheetId="1" state="visible" r:id="rId1"/></sheets><calcPr iterate="false"/></workbook>)";
  CHECK(read(zipOf(parts), "force") == "[2] kN");
  CHECK(readAny(zipOf(parts), "time") == "<2026-01-01>");
  CHECK(read(zipOf(partsWithSheet(R"(<x:worksheet xmlns:x="m"><x:sheetData><x:row><x:c><x:v>7</x:v></x:c></x:row>
</x:sheetData></x:worksheet>)")),
             1U) == "[7]");
}

TEST_CASE("the rules for text hold in a workbook") {
  CHECK(read(forces({number("1.5"), word("2,5"), word(" 1 600 ")}), "force") == "[1.5, 2.5, 1600] kN");
  CHECK(read(forces({number("1.5"), word("1,600")}), "force") == Contains("two ways"));
  CHECK(read(forces({number("1"), "<c/>", number("2")}), "force") == Contains("row 3 has a gap"));
  CHECK(read(forces({number("1"), R"(<c t="e"><f>1/0</f><v>#DIV/0!</v></c>)"}), "force") == Contains("`#DIV/0!`"));
  CHECK(read(forces({number("1"), R"(<c t="b"><v>1</v></c>)"}), "force") == Contains("row 3 has `TRUE`"));
  CHECK(read(forces({number("1"), R"(<c t="str"><f>""</f><v></v></c>)"}), "force") == "[1] kN");
  CHECK(readAny(forces({word("\"a\"&#9;b"), word("5\" &amp; up")}), "force") == "<\"a\" b|5\" & up>");
  CHECK(read(workbookOf(row(word("share")) + row(number("0.07", 3)) + row(number("0.125", 3))), "share") ==
        "[7, 12.5] %");
  CHECK(read(workbookOf(row(word("t (sec)")) + row(number("2"))), 1U) == "[2] s from sec");
  CHECK(readGrid(workbookOf(
            row("<c/>" + number("1.125") + number("2")) + row(number("0.5") + number("5") + number("6")) +
            row(number("1") + number("7") + number("8")))) == "x [0.5, 1], y [1.125, 2], values [5, 6] [7, 8]");
}

TEST_CASE("a merged cell holds for each of its rows") {
  const std::string rows = row(word("grade") + word("d") + word("e")) + row("<c/>" + word("mm")) +
                           row(word("DH") + number("1.5")) + row("<c/>" + number("2") + number("3"));
  CHECK(readRecords(workbookOf(rows, R"(<mergeCells><mergeCell ref="A3:A4"/><mergeCell ref="A1:A2"/>
<mergeCell ref="B3:C3"/></mergeCells>)"),
                    {"grade", "d", "e"}) == "rows 3 4; grade: DH|DH; d mm: 1.5=1.5|2=2; e: 1.5=1.5|3=3");
}

TEST_CASE("a formula that was saved without its value") {
  for (const char* cell : {"<c><f>A2*2</f></c>", "<c><f>A2*2</f><v/></c>"}) {
    CHECK(readAny(forces({number("1"), cell}), "force") == Contains("row 3 has a formula in column `force` that was"));
    CHECK(read(forces({number("1"), cell}), "time") == "[0, 0]");
    CHECK(read(workbookOf(header + row(cell + std::string(cell))), 2U) == Contains("row 2 has a formula"));
  }
  Parts parts = partsWithSheet(sheetOf(header + row(number("1") + "<c><f>A2*2</f><v>0</v></c>")));
  CHECK(read(zipOf(parts), "force") == "[0] kN");
  parts["xl/workbook.xml"] = R"(<workbook><sheet name="Run" r:id="rId1"/><calcPr fullCalcOnLoad="1"/></workbook>)";
  CHECK(read(zipOf(parts), "force") == Contains("without its value"));
}

TEST_CASE("the sheet is named, or is the only one with the heading") {
  Parts parts = partsWithSheet(sheetOf(header + row(number("0") + number("5"))));
  parts["xl/workbook.xml"] = R"(<workbook><sheet name="Chart" r:id="rId5"/><sheet name="Run 2" r:id="rId4"/>
<sheet name="Run" r:id="rId1"/></workbook>)";
  parts["xl/worksheets/other.xml"] = sheetOf(row(word("time") + word("speed")) + row(number("1") + number("7")));
  const std::string book = zipOf(parts);
  CHECK(read(book, "force") == "[5] kN");
  CHECK(read(book, "speed") == "[7]");
  CHECK(read(book, "time") == Contains("any of the sheets `Run 2`, `Run` (say which"));
  CHECK(readSheet(book, "time", "run 2") == "[1]");
  CHECK(readSheet(book, "time", 3U) == "[0]");
  CHECK(readSheet(book, "time", 4U) == Contains("there is no sheet 4"));
  CHECK(readSheet(book, "time", "Run 3") == Contains("its sheets are `Chart`, `Run 2`, `Run`"));
  CHECK(readSheet("t\n1\n", "t", 1U) == Contains("has no sheets"));
  CHECK(std::get<camc::tables::TableFault>(columnOf(book, "forse")).columns ==
        std::vector<std::string>{"time", "speed", "force"});
}

TEST_CASE("workbooks that are not read") {
  const std::string compound = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";
  CHECK(read(compound, 1U) == Contains(".xls workbook"));
  CHECK(read(compound + "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e\0"s, 1U) == Contains("is encrypted"));
  CHECK(read(zipOf({{"content.xml", "<a/>"}}), 1U) == Contains("OpenDocument"));
  CHECK(read(zipOf({{"run.csv", "1\n"}}), 1U) == Contains("zip archive, not a workbook"));

  std::string book = forces({number("12345")});
  CHECK(read(book.substr(0, book.size() / 2), 1U) == Contains("cut short"));
  book[book.find("12345")] = '9';
  CHECK(read(book, 2U) == Contains("checksum"));
  CHECK(read(workbookOf("<row>"), 1U) == Contains("XML is faulty"));
  CHECK(read(zipOf(partsWithSheet(R"(<!DOCTYPE a [<!ENTITY b "c">]><a/>)")), 1U) == Contains("DOCTYPE"));
  CHECK(read(workbookOf(header + header), 1U) == Contains("out of order"));
  CHECK(read(forces({R"(<c t="s"><v>9</v></c>)"}), 1U) == Contains("a text that it does not have"));
  CHECK(read(forces({R"(<c r="ZZZZ2"><v>9</v></c>)"}), 1U) == Contains("no valid address"));
}

TEST_CASE("a workbook may not unpack past the limit") {
  camc::tables::TableOptions options = optionsWith();
  options.mostUnpacked = 1 << 20;
  CHECK(readAny(workbookOf(std::string(1 << 20, ' ')), 1U, options) == Contains("limit of 1 MB"));
  std::string farCells;
  for (int i = 1; i < 100; ++i) farCells += fmt::format(R"(<row><c r="XFD{}"><v>1</v></c></row>)", i);
  CHECK(readAny(workbookOf(farCells), 1U, options) == Contains("limit of 1 MB"));
}
