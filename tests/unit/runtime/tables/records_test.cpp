// Columns of words, catalogues, and tables of two variables.
#include "tests/unit/runtime/tables/reading.h"

TEST_CASE("a column of words") {
  CHECK(readAny("life,status\n410, Failed \n500,\n760,\"Ran, then \"\"failed\"\"\"\n9,\n", "status") ==
        "<Failed||Ran, then \"failed\"|>");
  CHECK(readAny("status;life\nFailed;410\nSuspended;500\n\nEnd of data;\n", 1U) == "<Failed|Suspended>");
  CHECK(readAny("Rig 4\n\npart,status\ncam,Failed\nneedle\n", "Status") == "<Failed|>");
  CHECK(readAny("grade\nDH\nSL\n", "grade") == "<DH|SL>");
  CHECK(readAny("grade,R\n65G,785\n70G,835\n", "grade") == "<65G|70G>");
  CHECK(readAny("n,size\n1,10 mm\n2,1 m\n", "size") == "<10 mm|1 m>");
  CHECK(readAny("n,size\n1,10 mm\n2,12 mm\n", "size") == "[10, 12] mm");
}

TEST_CASE("a faulty column of numbers is not one of words") {
  CHECK(readAny("t,F\n0,oops\n1,3\n", "F") == Contains("row 2 has `oops`"));
  CHECK(readAny("t,F\n0,NaN\n1,NaN\n", "F") == Contains("row 2 has `NaN`"));
  CHECK(readAny("t,F\n0,1 kN\n1,NaN\n2,3 kN\n", "F") == Contains("row 3 has `NaN`"));
  CHECK(readAny("t,status\n0,ok\n1,#REF!\n", "status") == Contains("row 3 has `#REF!`"));
  CHECK(readAny("Force, kgs\n12,5\n3,25\n", "force") == Contains("two ways"));
  std::string text = "t,F\n";
  for (int row = 0; row < 2000; ++row) text += "0,off\n";
  CHECK(readAny(text + "1,5\n", "F") == Contains("row 2 has `off`"));
}

TEST_CASE("a catalogue's fields") {
  const std::string wires =
      "Wires 2026\r\n\r\nGrade;Wire diameter [mm];Note;Life (hrs)\r\nDH;1,6;in stock;5\r\n# gone\r\n007;2;;\r\nSL;on "
      "request\r\n\r\nPrices may change;;;\r\n";
  CHECK(readRecords(wires, {"grade", "wire_diameter", "price", "life"}) ==
        "rows 4 6 7; Grade: DH|007=7|SL; Wire diameter mm: 1,6=1.6|2=2|on request; none; Life (hrs) h from hrs: 5=5||");
  CHECK(readRecords("name,d\n-,mm\nM8,6.8\n", {"d", "name"}) == "rows 3; d mm: 6.8=6.8; name: M8");
  CHECK(readRecords("name,d\nA,\nB,\nC,3\n", {"name", "d"}) == "rows 2 3 4; name: A|B|C; d: ||3=3");
  CHECK(readRecords("name,law\nA,cycloidal\n", {"law"}) == "rows 2; law: cycloidal");
  CHECK(readRecords("name,d\nA,10 mm\nB,12 mm\nC,1 m\n", {"d"}) == "rows 2 3 4; d mm: 10 mm=10|12 mm=12|1 m");
  CHECK(readRecords("d\n1,5\n2,5\n", {"d"}) == "rows 2 3; d: 1,5=1.5|2,5=2.5");
}

TEST_CASE("a catalogue's faults name their row") {
  CHECK(readRecords("name;d\nA;1,600\n", {"d"}) == Contains("d: 1,600 refused: row 2 has `1,600` in column `d`"));
  CHECK(readRecords("name,d\nA,1\nB,2,5\nC,3\n", {"d"}) == Contains("row 3 has 3 cells"));
  CHECK(readRecords("name,d\nA,1\nB,#N/A\n", {"d"}) == Contains("row 3 has `#N/A` in column `d`"));
  CHECK(readRecords("name,d\nA,1\nB,2\nTotal,3\n", {"d"}) == Contains("row 4 looks like a total"));
  CHECK(readRecords("name,d\nA,1\n\nStainless,\nB,2\n", {"d"}) == Contains("row 4 has the text `Stainless,`"));
  CHECK(readRecords("d [mm],D [m]\n1.5,2\n", {"d", "D"}) == "rows 2; d mm: 1.5=1.5; D m: 2=2");
  CHECK(readRecords("d [mm],d [m]\n1.5,2\n", {"d"}) == Contains("both fit"));
  CHECK(readRecords("name,d\nA,1\n", {"x", "y"}) == Contains("no column is called `x` or `y`"));
}

TEST_CASE("a long catalogue") {
  std::string text = "name;d [mm]\n";
  for (int row = 0; row < 100000; ++row) text += fmt::format("part {0};{0},5\n", row);
  const auto outcome = camc::tables::Table({text}, optionsWith()).records(std::vector<std::string>{"name", "d"});
  const auto& records = std::get<camc::tables::Records>(outcome);
  CHECK(records.fields[0]->texts.at(99999) == "part 99999");
  CHECK(records.fields[1]->numbers.at(77777) == 77777.5);
  CHECK(records.placeOf(99999, *records.fields[1]) == "row 100001, column `d`");
}

TEST_CASE("a table of two variables") {
  for (const char* text : {"r/d,1.5,2\n0.1,5,6\n0.2,7,8\n", "Notch 4\n\n;1,5;2\n0,1;5;6\n0,2;7;8\n\nFrom a chart\n",
                           "x\t2\t1.5\n0.2\t8\t7\n0.1\t6\t5\n", "h/t 1.5 2\n0.1 5 6\n0.2 7 8\n",
                           ";;D/d;\n;r/d;1.5;2\n;0.1;5;6\n;0.2;7;8\n", "h / t,1.5,2,\n0.1,5,6,\n0.2,7,8,\n",
                           "Figure;3;\n0;1.5;2\n0.1;5;6\n0.2;7;8\n"}) {
    CAPTURE(text);
    CHECK(readGrid(text) == "x [0.1, 0.2], y [1.5, 2], values [5, 6] [7, 8]");
  }
  CHECK(readGrid("d [mm] \\ F (kN),1,2\n3,5,6\n4,7,8\n") == "x [3, 4] mm, y [1, 2] kN, values [5, 6] [7, 8]");
  CHECK(readGrid(",1 kN,2 kN\n3 mm,5%,6%\n4 mm,7%,8%\n") == "x [3, 4] mm, y [1, 2] kN, values [5, 6] [7, 8] %");
}

TEST_CASE("a faulty table of two variables") {
  CHECK(readGrid("x,1,2\n3,5,\n4,7,8\n") == Contains("row 2 has nothing in column 3"));
  CHECK(readGrid("x,1,2\n3,5,6\n,7,8\n") == Contains("row 3 has nothing in column 1"));
  CHECK(readGrid("x,1,two\n3,5,6\n4,7,8\n5,8,9\n") == Contains("row 1 has `two`"));
  CHECK(readGrid("x,1,3,2\n3,5,6,7\n4,7,8,9\n") == Contains("row 1 has `2` in column 4, which is out of order"));
  CHECK(readGrid("x,1,2\n3,5,6\n3,7,8\n") == Contains("row 3 has `3` in column 1, which is out of order"));
  CHECK(readGrid("x,a,b\n3,5,6\n4,7,8\n5,8,9\n") == Contains("looks like a row of values"));
  CHECK(readGrid("x,1 kN,2 N\n3,5,6\n4,7,8\n") == Contains("whose unit differs"));
  CHECK(readGrid("x,1\n3,5\n4,7\n") == Contains("two columns of values"));
  CHECK(readGrid("x,1,2\n3,5,6\n") == Contains("two rows of values"));
}
