// Files in the manner of loggers and oscilloscopes, typed for these tests.
#include "tests/unit/runtime/tables/reading.h"

using camc::tables::Gaps;

namespace {

doctest::String readWith(Gaps gaps, std::string_view text, const ColumnKey& key) {
  camc::tables::TableOptions options = optionsWith();
  options.gaps = gaps;
  return readAny(text, key, options);
}

}  // namespace

TEST_CASE("a spreadsheet's error is no comment, in any language") {
  for (const char* cell : {"#ЗНАЧЕННЯ!", "#ДІЛЕННЯ/0!", "#¡VALOR!", "#¿NOMBRE?", "#NV", "#YOK", "#HIÁNYZIK", "#ΤΙΜΗ!",
                           "#NENÍ_K_DISPOZICI", "#DĚLENÍ_NULOU!", "#GETTING_DATA", "#N/A N/A", "########"}) {
    CAPTURE(cell);
    CHECK(read(fmt::format("F\n1\n{}\n2\n", cell), "F") == Contains("refused: row 3"));
    CHECK(read(fmt::format("t;F\n0;1\n{};900\n2;3\n", cell), "F") == "[1, 900, 3]");
  }
  CHECK(read("F\n1\n#\xC7\xCD\xC0\xD7\xC5\xCD\xCD\xDF!\n2\n", "F") == Contains("row 3 has `#ЗНАЧЕННЯ!`"));
  CHECK(read("F\n1\n#увага!\n2\n", "F") == "[1, 2]");
}

TEST_CASE("hashes are a cell that is too narrow, or a rule") {
  CHECK(read("date;F\n########;900\n########;40\n", "F") == "[900, 40]");
  CHECK(read("date F\n2026-01-01 1\n######## 900\n2026-01-03 4.5\n", "F") == "[1, 900, 4.5]");
  CHECK(read("t;F\n0;1\n1;#####\n2;3\n", "F") == Contains("too wide (widen the column"));
  CHECK(read("F\n1\n#####\n#####\n2\n", "F") == Contains("row 3 has `#####`"));
  CHECK(read("#####\nF\n#####\n1\n#####\n# run 2\n#####\n2\n#####\n", "F") == "[1, 2]");
  CHECK(read("t F\n0 1.5\n### 1 2\n##### 2 #####\n#######\n2 3\n", "F") == "[1.5, 3]");
}

TEST_CASE("pandas numbers the columns that have no names") {
  CHECK(read(",0,1\n0,12.5,1.1\n1,13.5,1.2\n", 2U) == "[12.5, 13.5]");
  CHECK(read(",0,1\n0,12.5,1.1\n1,13.5,1.2\n", "1") == "[1.1, 1.2]");
  CHECK(read("\t0\n0\t12.5\n1\t13.5\n\t0\n2\t7\n", 2U) == "[12.5, 13.5, 7]");
  CHECK(read("Rig 4,,,\n\n,0.0,1.0,\n\n0,12.5,1.1,\n1,13.5,1.2,\n", 2U) == "[12.5, 13.5]");
  CHECK(read(",10,20\n0,12.5,1.1\n", 2U) == Contains("[10, 12.5]; warning: row 1 is read as data"));
  CHECK(read("t,a,b\n,0,1\n5,2,3\n", "b") == "[1, 3]");
  CHECK(read("0,1,2\n1.5,2.5,3.5\n", 2U) == Contains("[1, 2.5]; warning: row 1 is read as data"));
  CHECK(read("0.0,1,2\n1.5,2.5,3.5\n", 2U) == "[1, 2.5]");
  CHECK(read("#0,1,2\n1.5,2.5,3.5\n", 2U) == "[2.5]");
  CHECK(read("0;1\n1;2.5\n", 2U) == "[1, 2.5]");
}

TEST_CASE("a unit among the settings is suggested") {
  const std::string labView =
      "LabVIEW Measurement\t\nChannels\t2\t\nY_Unit_Label\tkN\tVolts\t\nX_Dimension\tTime\tTime\t\n"
      "***End_of_Header***\t\t\nX_Value\tLoad\tSupply\tComment\n0.0\t1.25\t5\n0.5\t2.5\t6\n";
  CHECK(read(labView, "Load") == "[1.25, 2.5] maybe kN");
  CHECK(read(labView, "Supply") == "[5, 6] maybe V from Volts");
  CHECK(read(labView, 1U) == "[0, 0.5]");
  const std::string scope = "Model,X\nHorizontal Units,s\nVertical Units,V\n\nTIME,CH1\n0,0.5\n1,1.5\n";
  CHECK(read(scope, "TIME") == "[0, 1] maybe s");
  CHECK(read(scope, "CH1") == "[0.5, 1.5] maybe V");
}

TEST_CASE("a Campbell logger's four rows of header") {
  for (const char* processing : {R"("","","Avg","Smp")", R"("","","Smp","Smp")", R"("","","Min","Max")"}) {
    const std::string text = fmt::format(R"("TOA5","rig","CR1000","1","os","CPU:a.CR1","2","Fast"
"TIMESTAMP","RECORD","Load","Batt"
"TS","RN","kN","Volts"
{}
"2024-01-01 00:00:00",0,1.25,12.1
"2024-01-01 00:00:01",1,2.5,"NAN"
)",
                                         processing);
    CAPTURE(processing);
    CHECK(read(text, "Load") == "[1.25, 2.5] kN");
    CHECK(read(text, 3U) == "[1.25, 2.5] kN");
    CHECK(read(text, "Batt") == Contains("row 6 has `NAN`"));
    CHECK(readWith(Gaps::Skip, text, "Batt") == "[12.1] V from Volts");
    CHECK(read(text, "RECORD") == "[0, 1] 1 from RN");
  }
  CHECK(read("n,a,b\n,min,min\n0,1.5,2\n", "a") == "[1.5] min");
  CHECK(read("t,F\ns,kN\nOVER,OVER\n0,1\n", "F") == Contains("row 3 has `OVER`"));
  CHECK(read("t,F\ns,kN\n,OVER\n0,1\n", "F") == Contains("row 3 has `OVER`"));
}

TEST_CASE("oscilloscopes' settings, beside or under the names") {
  const std::string rigol = "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1.2e-02,2e-05\n0,0.5,7,\n1,1.5,8,\n";
  CHECK(read(rigol, "CH2") == "[7, 8] V from Volt");
  CHECK(read(rigol, 2U) == "[0.5, 1.5] V from Volt");
  CHECK(read(rigol, "X") == "[0, 1]");
  CHECK(read("Time,F,,Gain,2\n0,1.5\n1,2.5\n", 2U) == "[1.5, 2.5]");
  CHECK(read("Time,F\nRange,10\nNullpunkt,0\nUnit,kN\n0,1.5\n1,2.5\n", "F") == "[1.5, 2.5] kN");
  CHECK(read("Time,F\nSample rate,10\n0,1.5\n1,2.5\n", 2U) == "[1.5, 2.5]");
  CHECK(read("Time,F\nMessbereich,10\nNullpunkt,0\n0,1.5\n1,2.5\n", "F") == Contains("row 2 looks like a total"));
  for (const char* third : {"", "Points"}) {
    const std::string tektronix = fmt::format(
        "Record Length,5,{0},0.0,0.5,\n\nVertical Units,V,,0.1,1.5,\n,,,0.2,2.5,\nSource,CH1,,0.3,3.5,\n,,,0.4,4.5,\n",
        third);
    CHECK(read(tektronix, 5U) == "[0.5, 1.5, 2.5, 3.5, 4.5] maybe V");
    CHECK(read(tektronix, 4U) == "[0, 0.1, 0.2, 0.3, 0.4]");
  }
}

TEST_CASE("units in words") {
  for (const auto& [written, spelling] : std::vector<std::pair<std::string, std::string>>{{"sec", "s"},
                                                                                          {"Seconds", "s"},
                                                                                          {"hrs", "h"},
                                                                                          {"cycles", "1"},
                                                                                          {"kips", "kip"},
                                                                                          {"microstrain", "µm/m"},
                                                                                          {"µε", "µm/m"},
                                                                                          {"in-lbs", "in*lb"},
                                                                                          {"cycles per min", "1/min"},
                                                                                          {"mm/cycle", "mm"}}) {
    const doctest::String expected = fmt::format("[1.5] {} from {}", spelling, written).c_str();
    CHECK(read(fmt::format("t;x ({})\n0;1.5\n", written), "x") == expected);
    CHECK(read(fmt::format("t;x [{}]\n0;1.5\n", written), 2U) == expected);
    CHECK(read(fmt::format("t;x\nsec;{}\n0;1.5\n", written), "x") == expected);
  }
  CHECK(read("T [degrees K]\n1\n", "T") == "[1] degrees K");
  CHECK(read("x-axis,1\nsecond,Volt\n0,1.25\n0.1,2.5\n", "1") == "[1.25, 2.5] V from Volt");
}

TEST_CASE("a unit in words is only suggested where it could be part of a name") {
  CHECK(read("t;x (sec)\n0;1.5\n", 2U) == "[1.5] maybe s from sec");
  CHECK(read("t;x (sec)\n0;1.5\n", "x (sec)") == "[1.5] maybe s from sec");
  CHECK(read("t;x\nsec;kips\n0;1.5\n", 2U) == "[1.5] maybe kip from kips");
  CHECK(read("t;x\n# sec;kips\n0;1.5\n", "x") == "[1.5] maybe kip from kips");
  CHECK(read("Hours;Cycles\n0;1.5\n", "Hours") == "[0]");
  CHECK(read("F\n12.5 kN\n13 kN\n", 1U) == "[12.5, 13] maybe kN");
}

TEST_CASE("a row of units may hold only dashes") {
  for (const char* row : {"-;-", "--;--", "[-];[-]", "–;–", ";-"}) {
    CAPTURE(row);
    CHECK(read(fmt::format("n;ratio\n{}\n0;1.5\n", row), "ratio") == "[1.5]");
  }
  CHECK(read("ratio\n[-]\n1.5\n", "ratio") == "[1.5]");
  CHECK(read("n;ratio\n0;1.5\n-;-\n1;2\n", "ratio") == Contains("row 3 has `-`"));
}

TEST_CASE("a header that is repeated at each flush") {
  const auto block = [](const char* time, const char* units, const char* rows) {
    return fmt::format("Data Acquisition\t\tTime:\t{}\tSec\nClock\tForce\n{}\n{}\n", time, units, rows);
  };
  const std::string first = block("2.0", "s\tkN", "0.5\t1.25\n1\t2.5\n");
  CHECK(read(first + block("4.0", "s\tkN", "1.5\t3.5\n"), "Force") == "[1.25, 2.5, 3.5] kN");
  CHECK(read(first + block("4.0", "s\tN", "1.5\t3.5\n"), "Force") == Contains("row 9 has `N`"));
  CHECK(read("id,F\nA,1\nid,F\nB,2\n", "F") == "[1, 2]");
  CHECK(read("t,F\n0,1\nF,t\n2,3\n", "F") == Contains("refused: row 3"));
  const std::string segment = "Y_Unit_Label\t{}\nX_Value\tLoad\n0\t1.5\n\n";
  const auto in = [&](const char* unit) { return fmt::format(fmt::runtime(segment), unit); };
  CHECK(read(in("kN") + in("kN"), "Load") == "[1.5, 1.5] maybe kN");
  CHECK(read(in("kN") + in("N"), "Load") == Contains("refused: row 5"));

  std::string text;
  for (int flush = 0; flush < 20000; ++flush) text += first;
  CHECK(std::get<camc::tables::Column>(columnOf(text, "Force")).values->size() == 40000);
}

TEST_CASE("a unit after each number") {
  CHECK(read("F\n12.5 kN\n-3 kN\n", "F") == "[12.5, -3] kN");
  CHECK(read("t;F\n0 s;12,5кН\n1 s;1 600,5кН\n", 2U) == "[12.5, 1600.5] кН");
  CHECK(read("n,share\n1,45%\n2,1e1%\n", "share") == "[45, 10] %");
  CHECK(read("n;F\n1;1,600 kN\n", "F") == Contains("two ways"));
  CHECK(read("n,F\n1,12 kN\n2,900 N\n", "F") == Contains("row 3 has `900 N`"));
  CHECK(read("n,F\n1,12 kN\n2,900\n", "F") == Contains("row 3 has `900`"));
  CHECK(read("n,F\n1,12\n2,900 N\n", "F") == Contains("row 3 has `900 N`"));
  CHECK(read("n,F [N]\n1,12 kN\n", "F") == Contains("its numbers are followed by `kN`"));
}

TEST_CASE("a quoted cell of two lines") {
  CHECK(read("F,note\n10,a\n20,\"b\n5,6\"\n900,c\n", "F") == Contains("[10, 20, 900]; warning: row 3 has a quoted"));
  CHECK(read("F,note\n10,\"a\n20,b\n30,c\n40,5\"\n", "F") == Contains("row 2 opens a quote"));
}

TEST_CASE("a row that starts with a word is data, unless something shows that it is a total") {
  for (const char* rows : {"pilot,410\n1,500\n2,760\n", "1,410\nspare,500\n2,760\n", "1,410\n2,500\nspare,760\n"}) {
    CAPTURE(rows);
    CHECK(read(fmt::format("specimen,life\n{}", rows), "life") == Contains("[410, 500, 760]; warning: row"));
  }
  CHECK(read("grade,R\n65G,785\nTitanium,900\n60S2A,1375\n", "R") == "[785, 900, 1375]");
  for (const char* row : {"Yhteensä,910", "Keskiarvo,455", "Suurin,500", "\nOsa,7", "Std dev,64", "Gain:,2"}) {
    CAPTURE(row);
    CHECK(read(fmt::format("n,life\n1,410\n2,500\n{}\n", row), "life") == Contains("looks like a total"));
  }
  CHECK(read("n,life\n1,410\nSubtotal,410\n2,500\n", "life") == Contains("row 3 looks like a total"));
  CHECK(read("n,a,b\n1,4,5\nFoo,7\n2,5,6\n", "a") == Contains("row 3 looks like a total"));
}

TEST_CASE("gaps are skipped or interpolated on request") {
  const std::string text = "t,F\n0,1\n1,\n2,NaN\n3,7\n4,#N/A\n5,8\n6,\n";
  CHECK(readWith(Gaps::Refuse, text, "F") == Contains("refused: row 4"));
  CHECK(readWith(Gaps::Skip, text, "F") == "[1, 7, 8]");
  CHECK(readWith(Gaps::Interpolate, text, "F") == "[1, 3, 5, 7, 7.5, 8]");
  CHECK(readWith(Gaps::Skip, "t,F\n0,NaN\n1,2\n2,NaN\n", "F") == "[2]");
  CHECK(readWith(Gaps::Interpolate, "t,F\n0,NaN\n1,2\n", "F") == Contains("row 2 has a gap in column `F`, with no"));
  CHECK(readWith(Gaps::Interpolate, "t,F\n0,2\n1,NaN\n", "F") == Contains("no number after it"));
  for (const char* cell : {"inf", "OVERLOAD", "#DIV/0!", "#####", "oops"}) {
    CAPTURE(cell);
    CHECK(readWith(Gaps::Skip, fmt::format("t,F\n0,1\n1,{}\n2,3\n", cell), "F") == Contains("refused: row 3"));
  }
}

TEST_CASE("gaps are interpolated alike wherever a long file is divided") {
  constexpr std::size_t rows = 60000;
  for (const std::size_t gap : {std::size_t{5}, rows / 2 - 3, rows / 2 + 9}) {
    std::string text = "t;F\n";
    std::vector<double> expected;
    for (std::size_t row = 0; row < rows; ++row) {
      text += row >= gap && row < gap + 7 ? fmt::format("{:06};   NaN\n", row) : fmt::format("{0:06};{0:6}\n", row);
      expected.push_back(static_cast<double>(row));
    }
    camc::tables::TableOptions options = optionsWith();
    options.gaps = Gaps::Interpolate;
    CHECK(*std::get<camc::tables::Column>(camc::tables::Table({text}, options).column("F")).values == expected);
  }
}
