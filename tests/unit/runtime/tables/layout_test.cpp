#include "tests/unit/runtime/tables/reading.h"

TEST_CASE("every delimiter, with every line end") {
  for (const char* d : {",", ";", "\t", "|", " ", "   ", ", ", " ; ", ",\t", ";\t"}) {
    for (const char* n : {"\n", "\r\n", "\r", "\r\r\n"}) {
      const std::string text = fmt::format("time [s]{0}force [kN]{1}0{0}12.5{1}1{0}-3{1}2{0}1600", d, n);
      CAPTURE(text);
      CHECK(read(text, "force") == "[12.5, -3, 1600] kN");
      CHECK(read(text, 1U) == "[0, 1, 2] s");
      CHECK(read(fmt::format("{1}{2}3{0}x{2}", d, text, n), 2U) == Contains("row 5 has `x`"));
    }
  }
  CHECK(read("sep=:\nt:F\n0:1,5\n", "F") == "[1.5]");
  CHECK(read("\"sep=;\"\r\nF\r\n1,5\r\n", 1U) == "[1.5]");
}

TEST_CASE("titles, settings, comments, rules and blank rows are passed over") {
  for (const char* top : {"Rig 4, run 17\n\n", "Rig 4;;\n;;\n", "Rate;1000\nGain;2,5\nUser;Ann\n", "2024-01-05\n",
                          "3\n", "# a \"b\n// c\n", "\"Rig 4\n", "Force test (kN)\n\n"}) {
    const std::string text = std::string(top) + "time;force\n----;-----\n0;1,5\n\n# pause; 5\n;\n1;2\n\n";
    CAPTURE(text);
    CHECK(read(text, "force") == "[1.5, 2]");
    CHECK(read(text, 2U) == "[1.5, 2]");
  }
  CHECK(read("Rig 4, run 17\n0 1.5\n1 2.5\n", 2U) == "[1.5, 2.5]");
  CHECK(read("Rate;1000\n\n0;1\n1;2\n", 2U) == "[1, 2]");
  CHECK(read("1000;2\ntime;force\n0;1\n", "force") == "[1]");
  CHECK(read("time;1;2\n0;5;6\n1;7;8\n", "2") == "[6, 8]");
}

TEST_CASE("other columns may hold anything") {
  CHECK(read("when,force,note\n2024-01-05 10:00:00,12,\"a, b\"\n2024-01-05 10:00:01,13,5\" pipe\n", "force") ==
        "[12, 13]");
  CHECK(read("05.01.2024 10:00:00,125;12,5\n05.01.2024 10:00:00,250;13\n", 2U) == "[12.5, 13]");
  CHECK(read("date time force\n05.01.2024 10:00 12,5\n05.01.2024 10:01 13,5\n", "force") == "[12.5, 13.5]");
  CHECK(read("when  force\n2024-01-05 10:00  12.5\n2024-01-05 10:01  13\n", "force") == "[12.5, 13]");
  CHECK(read("machine,life\nMachine 3,1200\nMachine 4,900\n", 2U) == "[1200, 900]");
  CHECK(read("id,life\nA7,1200\n12,900\n13,800\n", "life") == "[1200, 900, 800]");
  CHECK(read("#,life\n#1,1200\n#2,900\n", "life") == "[1200, 900]");
  CHECK(read("t,F,note\n0,1,\"two\nlines\"\nNaN,2\n#N/A,3,\n", "F") == "[1, 2, 3]");
  CHECK(read("t,F\n0,1,\n1,2,\n", "F") == "[1, 2]");
}

TEST_CASE("commas that may be decimal marks") {
  CHECK(read("force\n12,5\n3,25\n", "force") == "[12.5, 3.25]");
  CHECK(read("force [N]\n12,5\n3,25\n", 1U) == "[12.5, 3.25] N");
  CHECK(read("Force, N\n12,5\n3,25\n", "force") == "[12.5, 3.25] N");
  CHECK(read("12,5\n1600\n3,25\n", 1U) == "[12.5, 1600, 3.25]");
  CHECK(read("0 12,5\n1 3,25\n", 2U) == "[12.5, 3.25]");
  CHECK(read("time,force\n12,5\n3,25\n", 1U) == "[12, 3]");
  CHECK(read("Run 5\n1,10\n2,20\n", 2U) == "[10, 20]");
  for (const std::string text : {"12,5\n3,25\n", "Run 5\n12,5\n3,25\n", "force,N\n12,5\n3,25\n"}) {
    CAPTURE(text);
    CHECK(read(text, 1U) == Contains("can be read two ways: the column may hold `12` or `12,5` (add `decimal"));
    CHECK(read(text, 1U, ",") == Contains("[12.5, 3.25]"));
    CHECK(read(text, 1U, ".") == "[12, 3]");
  }
  CHECK(read("Force, kgs\n12,5\n3,25\n", "force") == Contains("two ways"));
}

TEST_CASE("a number split by the delimiter is refused") {
  CHECK(read("time,force\n0,12,5\n1,3,25\n", "force") == Contains("row 2 has 3 cells, but the header has 2"));
  CHECK(read("time,force\n0,12,5\n1,3,25\n", 2U) == Contains("row 2 has 3 cells"));
  CHECK(read("time,force\n0,950\n1,1,600.5\n2,3\n", "force") == Contains("row 3 has 3 cells"));
  CHECK(read("0,12,5\n1,13\n2,14,5\n", 2U) == Contains("row 2 has 2 cells, but the other rows have 3"));
  CHECK(read("t F\n0 950\n1 1 600\n2 3.5\n", "F") == Contains("row 3 has 3 cells"));
  CHECK(read("Axial force\n1 600\n2 400\n", 1U) == Contains("two ways"));
  CHECK(read("Axial force\n1 600\n2 400\n", "axial force") == "[1600, 2400]");
  CHECK(read("t  F\n0  1 600,5\n1  950\n", "F") == "[1600.5, 950]");
}

TEST_CASE("a header that does not line up with the rows is refused") {
  CHECK(read("a;b\n1;2;3\n2;4;5\n", "a") == Contains("row 2 has 3 cells"));
  CHECK(read("Force, left,time,x\n1.5,2,3\n", "time") == Contains("the header in row 1 does not divide into the 3"));
  CHECK(read("time force [kN]\n1 2 3.5\n", 3U) == Contains("the header in row 1 does not divide"));
  CHECK(read("a b c\n1 2 3\n4 6.5\n7 8 9\n", "b") == Contains("row 3 has 2 cells"));
}

TEST_CASE("a gap or text inside a column is refused with its row, even in the first row") {
  for (const ColumnKey& key : {ColumnKey("force"), ColumnKey(2U)}) {
    CHECK(read("time,force\n0,1\n1,\n2,3\n", key) == Contains("row 3 has a gap in column `force`"));
    CHECK(read("time,force\n0,1\n1\n2,3\n", key) == Contains("row 3 has a gap"));
    CHECK(read("time,force\n0,\n1,3\n", key) == Contains("row 2 has a gap"));
    CHECK(read("time,force\n0,oops\n1,3\n", key) == Contains("row 2 has `oops`"));
    CHECK(read("time,force\nNaN,NaN\n1,3\n", key) == Contains("row 2 has `NaN`"));
    CHECK(read("time,force\n10:00,oops\n10:01,3\n", key) == Contains("row 2 has `oops`"));
    CHECK(read("id,force\nA,oops\nB,3\n", key) == Contains("row 2 has `oops`"));
    CHECK(read("time,force\n0,1\npaused\n1,3\n", key) == Contains("row 3 has the text `paused`"));
    CHECK(read("time,force\n0,1\nclock,force\n1,3\n", key) == Contains("row 3 repeats the heading"));
    CHECK(read("time,force,x\n0,1,\"\n1,2,a\n2,3,\"\n", key) == Contains("row 2 opens a quote"));
  }
  for (const std::string cell :
       {"#N/A", "#DIV/0!", "#ЗНАЧ!", "NaN", "n/a", "N/A", "about 12.5", "\"\"", "---", "1.2.3"}) {
    CAPTURE(cell);
    CHECK(read(fmt::format("F\n1\n{}\n2\n", cell), 1U) == Contains("refused: row 3"));
    CHECK(read(fmt::format("F\n{}\n2\n", cell), 1U) == Contains("refused: row 2"));
  }
  CHECK(read("F [N]\noops\n2\n", 1U) == Contains("row 2 has `oops`"));
  CHECK(read("F\noops\n2\n", "F") == Contains("row 2 has `oops`"));
  CHECK(read("a,b\n1,\n2,\n", "b") == Contains("column 2 is empty"));
}

TEST_CASE("lists of different lengths may stand side by side") {
  for (const std::string text :
       {"failed,running\n1,5\n2,\n3,\n", "failed,running\n1,5\n2\n3\n", "failed;running\n1;5\n2\n3"}) {
    CHECK(read(text, "failed") == "[1, 2, 3]");
    CHECK(read(text, "running") == "[5]");
  }
  CHECK(read("failed,running\n1,5\n,6\n", "failed") == "[1]");
}

TEST_CASE("words under the data are passed over, but a total is refused") {
  CHECK(read("t,F\n0,1\n1,2\n\nEnd of data\n", 1U) == "[0, 1]");
  CHECK(read("t F\n0 1\n1 2\nEnd of data\n", "F") == "[1, 2]");
  CHECK(read("t,F\n0,1\n1,2\n\nPeak,2\n", "F") == Contains("row 5 looks like a total"));
  CHECK(read("id;F\nA;1\nB;2\nРАЗОМ:;3\n", "F") == Contains("row 4 looks like a total"));
  CHECK(read("n;id;F\n1;A;1\n2;B;2\n;Total;3\n", "F") == Contains("row 4 looks like a total"));
  CHECK(read("t,F\n0,1\nOVER,OVER\n", "F") == Contains("row 3 has `OVER`"));
}

TEST_CASE("a last row that was cut short is refused") {
  CHECK(read("t,F,x\n0,12.5,1\n1,12", "F") == Contains("row 3 seems cut short at `12`"));
  CHECK(read("t,F,x\n0,12.5,1\n1,12\n", "F") == "[12.5, 12]");
  std::string text;
  for (int i = 0; i < 9; ++i) text += "0 1.25E+03\n";
  CHECK(read(text + "0 1.25E+0", 2U) == Contains("row 10 seems cut short"));
  CHECK(read(text + "0 1.25E+01", 2U) == Contains("1250, 12.5]"));
}

TEST_CASE("files without a table") {
  for (const std::string text : {"", "\n\n", "time,force\n", "sep=;"})
    CHECK(read(text, 1U) == Contains("no row of numbers"));
  CHECK(read("1,2.5\n", 3U) == Contains("there is no column 3: the table has only 2"));
  CHECK(read("1,2.5\n", 0U) == Contains("count from 1"));
  CHECK(read("1,2.5\n", "force") == Contains("by its position"));
}
