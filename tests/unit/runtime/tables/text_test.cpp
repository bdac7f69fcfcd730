#include <filesystem>
#include <fstream>
#include <random>

#include "tests/unit/runtime/tables/reading.h"

using namespace camc::tables;
using namespace std::string_literals;

namespace {

std::string utf16(std::u16string_view text, bool bigEndian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(bigEndian ? unit >> 8 : unit);
    bytes += static_cast<char>(bigEndian ? unit : unit >> 8);
  }
  return bytes;
}

// Long enough to be read as two halves. Rows are of one length, and row r holds r.
constexpr std::size_t longRows = 40000;

std::string longFile(const std::function<std::string(std::size_t)>& cellInRow) {
  std::string text = "row;F\n";
  for (std::size_t row = 2; row <= longRows; ++row) text += fmt::format("{:06};{:>9}\n", row, cellInRow(row));
  return text;
}

}  // namespace

TEST_CASE("UTF-16 either way round, with or without its mark") {
  for (const bool bigEndian : {false, true}) {
    CHECK(read(utf16(u"\uFEFFЧас\tСила, кН\r\n0\t1,5\r\n", bigEndian), "сила") == "[1.5] кН");
    CHECK(read(utf16(u"Час\tСила, кН\r\n0\t1,5\r\n1\t2", bigEndian), "сила") == "[1.5, 2] кН");
  }
  CHECK(read("\uFEFF1.5\n2\n", 1U) == "[1.5, 2]");
}

TEST_CASE("half a surrogate pair spoils only its own cell") {
  for (const bool bigEndian : {false, true}) {
    for (const char16_t half : {char16_t{0xD83D}, char16_t{0xDE00}}) {
      const std::u16string start = u"\uFEFFF,note\n10,a\n20,b"s + half;
      CHECK(read(utf16(start + u"\n900,c\n", bigEndian), "F") == "[10, 20, 900]");
      CHECK(read(utf16(start, bigEndian), "F") == "[10, 20]");
      CHECK(read(utf16(u"\uFEFFF\n1"s + half + u"0\n2\n", bigEndian), "F") == Contains("refused: row 2"));
    }
  }
}

TEST_CASE("code pages") {
  const std::string cyrillic =
      "t;\xD1\xE8\xEB\xE0, \xEA\xCD\n0;1\xA0"
      "600,5\n1;\x96"
      "2\n";
  CHECK(read(cyrillic, "СИЛА") == "[1600.5, -2] кН");
  CHECK(read(cyrillic, 2U) == "[1600.5, -2] кН");
  CHECK(read(cyrillic, 2U, "", "Windows-1251") == "[1600.5, -2] кН");
  CHECK(read(cyrillic, "Сила", "", "windows-1252") == Contains("no column"));
  CHECK(read("t;F [\xCD]\n0;1\n", 2U) == "[1] Н");
  CHECK(read("L\xE4nge [\xB5m];\xC9tat [N/mm\xB2]\n0;1\n", 2U) == "[1] N/mm²");
  CHECK(read("t;\xC4\n0;1\n", "Ä") == "[1]");
  CHECK(read("t;\xC4\n0;1\n", "Д") == "[1]");
  CHECK(read("t;\x91\xA8\xAB\xA0\n0;1\n", "Сила") == Contains("encoding"));
  CHECK(read("t;\x91\xA8\xAB\xA0\n0;1\n", "Сила", "", "cp866") == "[1]");
  CHECK(read("t;\xF1\n0;1\n1;\xED\xE5\xF2\n", 2U) == Contains("row 3 has `нет`"));
  CHECK(read("1\n", 1U, "", "klingon") == Contains("no encoding called"));
}

TEST_CASE("what is not text") {
  CHECK(read("PK\3\4 1\n2\n", 1U) == Contains("workbook"));
  CHECK(read("time,force\n0,1\n1,\0\0"
             "2\n"s,
             2U) == Contains("row 3 holds binary data"));
  CHECK(read("time,force\n0,1\n\x1A\0\0\0"s, 2U) == "[1]");
}

TEST_CASE("a fault in a long file is found in its row, wherever the file is divided") {
  for (const std::size_t bad : {std::size_t{1500}, longRows / 2, longRows / 2 + 1, longRows / 2 + 2, longRows - 1}) {
    const auto with = [&](const char* cell) {
      return read(longFile([&](std::size_t row) { return row == bad ? cell : "0,5"; }), "F");
    };
    CHECK(with("") == Contains(fmt::format("row {} has a gap", bad).c_str()));
    CHECK(with("0.5") == Contains(fmt::format("row {} has `0.5` in column `F`, but row 2", bad).c_str()));
  }
}

TEST_CASE("the last row of a long file can settle the decimal mark of all") {
  const auto outcome = columnOf(longFile([](std::size_t row) { return row == longRows ? "2.5" : "1,600"; }), "F");
  std::vector<double> expected(longRows - 2, 1600);
  expected.push_back(2.5);
  CHECK(*std::get<Column>(outcome).values == expected);
}

TEST_CASE("a quoted cell may span the middle of a long file") {
  std::string half;
  for (int i = 0; i < 30000; ++i) half += "1,2.5,abcd\n";
  const auto outcome = columnOf("t,F,note\n" + half + "1,2.5,\"a long first line\nend\n7,7\n\"\n" + half, "F");
  CHECK(*std::get<Column>(outcome).values == std::vector<double>(60001, 2.5));
}

TEST_CASE("expected columns are read in the pass that reads the first") {
  std::string text = "a,b,c\n1,2,x\n3,4,5\n";
  Table table({text}, optionsWith());
  for (const char* name : {"b", "c", "absent"}) table.expect(name);
  CHECK(*std::get<Column>(table.column("a")).values == std::vector<double>{1, 3});
  text[text.find('4')] = '9';
  CHECK(*std::get<Column>(table.column(2U)).values == std::vector<double>{2, 4});
  CHECK(std::holds_alternative<TableFault>(table.column("c")));
}

TEST_CASE("a large file is mapped, and stays readable after its pages are given back") {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("camc-table-{}.csv", std::random_device()());
  std::string text = "a;b;note\n";
  for (int i = 0; i < 100000; ++i) text += fmt::format("{};{},5;{:80}\n", i, i, "");
  std::ofstream(path) << text;
  std::string why;
  const auto bytes = readFile(path, why);
  std::filesystem::remove(path);
  REQUIRE(bytes);
  CHECK(bytes->mapped);
  Table table(*bytes, optionsWith());
  CHECK(std::get<Column>(table.column("a")).values->size() == 100000);
  CHECK(std::get<Column>(table.column("b")).values->at(77777) == 77777.5);

  CHECK(!readFile(path, why));
  CHECK(why == "there is no such file");
  CHECK(!readFile(path.parent_path(), why));
  CHECK(why == "it is a folder");
}
