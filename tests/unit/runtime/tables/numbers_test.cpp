#include <cstdlib>
#include <random>

#include "tests/unit/runtime/tables/reading.h"

TEST_CASE("numbers as they are typed") {
  CHECK(read("F\n+1.5\n.5\n5.\n-1E3\n1.5D+02\n−2\n–3\n 7 \n", "F") == "[1.5, 0.5, 5, -1000, 150, -2, -3, 7]");
  CHECK(read("t;F\n0;1 600,5\n1;-12\u00A0000\n2;1\u202F234\u202F567\n3;1,5e3\n", "F") ==
        "[1600.5, -12000, 1234567, 1500]");
  CHECK(read("t,F\n0,\"1,600.5\"\n1,\"2,400\"\n2,3\n", "F") == "[1600.5, 2400, 3]");
  CHECK(read("t;F\n0;1.600,5\n1;2.400\n", "F") == "[1600.5, 2400]");
  CHECK(read("t;F\n0;1'600.5\n1;2’400\n", "F") == "[1600.5, 2400]");
}

TEST_CASE("what only resembles a number is refused") {
  for (const std::string cell :
       {"1,60,0", "1 60", "12 3456", "1.2.3", "1e", "1e999", "0x10",    "12 N",  "5%",   "--1",        "+-1",
        "1,",     "(5)",  "NaN",     "inf",   "-",  "#N/A",  "1.600 5", "12:30", "<0.1", "1 600.000,5"}) {
    CAPTURE(cell);
    CHECK(read(fmt::format("t;F\n0;1\n1;{}\n2;3\n", cell), "F") == Contains("refused: row 3 has `"));
  }
}

TEST_CASE("a column that could be read two ways is refused, and `decimal` settles it") {
  for (const std::string text :
       {"t;F\n0;950\n1;1,600\n", "t\tF\n0\t950\n1\t1,600\n", "t,F\n0,950\n1,\"1,600\"\n", "F\n950\n1,600\n"}) {
    CAPTURE(text);
    CHECK(read(text, "F") ==
          Contains("row 3 has `1,600` in column `F`, which can be read two ways: as 1.6 or as 1600"));
    CHECK(read(text, "F", ",") == "[950, 1.6]");
    CHECK(read(text, "F", ".") == "[950, 1600]");
  }
  CHECK(read("t;F\n0;1.600\n", "F") == Contains("two ways"));
  CHECK(read("t\tF\n0\t950\n1\t1.600\n", "F") == Contains("two ways"));
  CHECK(read("t\tF\n0,5\t1.600\n", "F") == Contains("two ways"));
  CHECK(read("t;F\n1.2;1,600\n", "F") == Contains("two ways"));
  CHECK(read("t;F\n0;1,600\n1;1.600\n", "F") == Contains("two ways"));
  CHECK(read("F\n1\n", "F", ";") == Contains("not a decimal mark"));
}

TEST_CASE("one cell that can be read only one way settles its column, wherever it stands") {
  CHECK(read("t;F\n0;1,600\n1;0,600\n", "F") == "[1.6, 0.6]");
  CHECK(read("t;F\n0;1,600\n1;1234,567\n", "F") == "[1.6, 1234.567]");
  CHECK(read("t;F\n0;1,600\n1;1,234,567\n", "F") == "[1600, 1234567]");
  CHECK(read("t;F\n0;1.600\n1;2.500\n2;12,5\n", "F") == "[1600, 2500, 12.5]");
  CHECK(read("t;F\n0;1.600\n1;2.5e1\n", "F") == "[1.6, 25]");
}

TEST_CASE("the rest of the file may vouch for a decimal mark") {
  CHECK(read("t;F\n0,5;1,600\n", "F") == "[1.6]");
  CHECK(read("t;F\n0.5;1.600\n", "F") == "[1.6]");
  CHECK(read("t,F\n0.5,\"1,600\"\n", "F") == "[1600]");
  CHECK(read("t,F\n0,950\n1,1.600\n", "F") == "[950, 1.6]");
  CHECK(read("1 1.600\n2 2.500\n", 2U) == "[1.6, 2.5]");
}

TEST_CASE("mixed decimal marks are refused") {
  CHECK(read("t;F\n0;1,5\n1;2.5\n", "F") == Contains("row 3 has `2.5` in column `F`, but row 2 has `1,5`"));
  CHECK(read("t;F\n0;1,5\n", "F", ".") == Contains("row 2 has `1,5` in column `F`, but the decimal mark is a point"));
}

TEST_CASE("every length of number is read to the same bits as by strtod") {
  std::mt19937 random(1);
  std::string text = "t;F\n";
  std::vector<double> expected;
  for (int row = 0; row < 20000; ++row) {
    std::string cell = random() % 2 == 0 ? "-" : "";
    for (auto digits = 1 + random() % 10; digits > 0; --digits) cell += static_cast<char>('0' + random() % 10);
    if (row % 8 != 0) cell += '.';
    for (auto digits = random() % 11; digits > 0; --digits) cell += static_cast<char>('0' + random() % 10);
    expected.push_back(std::strtod(cell.c_str(), nullptr));
    text += "0;" + cell + "\n";
  }
  CHECK(*std::get<camc::tables::Column>(columnOf(text, "F")).values == expected);
}
