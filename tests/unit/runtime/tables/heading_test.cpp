#include "tests/unit/runtime/tables/reading.h"

TEST_CASE("the forms of a unit") {
  for (const char* header :
       {"t;force [kN]", "t;force[kN]", "t;force (kN)", "t;force, kN", "t;force / kN", "t;force, [kN]", "t;FORCE (KN)",
        "t;\"force\n[kN]\"", "t;force\ns;kN", "t;force\n[s];[kN]", "t;force\n;(kN)", "date;force\ndd.mm.yyyy;kN",
        "t;force\n-;kN", "# t;force [kN]", "# t;force\n# s;kN", "t;force\n# s;kN", "t;force [kN]\ns;kN"}) {
    const std::string text = std::string(header) + "\n0;1,5\n1;2\n";
    CAPTURE(text);
    CHECK(read(text, "force") == "[1.5, 2] kN");
    CHECK(read(text, 2U) == "[1.5, 2] kN");
  }
  CHECK(read("s;kN\n0;1\n", 2U) == "[1] kN");
  CHECK(read("force\nkN\n1\n", "force") == "[1] kN");
  CHECK(read("time, s,force, kN\n0,1.5\n", "force") == "[1.5] kN");
  CHECK(read("\"time, s\",\"force, kN\"\n0,1.5\n", "force") == "[1.5] kN");
  CHECK(read("Time, s Force, kN\n0 1.5\n", "force") == "[1.5] kN");
  CHECK(read("Run time (s) Axial force (kN)\n0 1.5\n", "axial force") == "[1.5] kN");
  CHECK(read("# time force\n# [s] [kN]\n0 1.5\n", "force") == "[1.5] kN");
}

TEST_CASE("units are respelt for the language only where that is certain") {
  CHECK(read("T (N·m)\n1\n", "T") == "[1] N*m");
  CHECK(read("T [N m]\n1\n", "T") == "[1] N*m");
  CHECK(read("S, N/mm2\n1\n", "S") == "[1] N/mm^2");
  CHECK(read("СИЛА, КН\n1\n", 1U) == "[1] кН");
  CHECK(read("STRESS (MPA)\n1\n", 1U) == "[1] MPa");
  CHECK(read("force [k N]\n1\n", 1U) == "[1] k N");
  CHECK(read("force (mn)\n1\n", 1U) == "[1] mn");
  CHECK(read("force [kgs]\n1\n", 1U) == "[1] kgs");
  CHECK(read("force (kgs)\n1\n", "force") == "[1] kgs");
  CHECK(read("t;force\ns;kgs\n0;1\n", "force") == "[1] kgs");
  CHECK(read("t;force [N]\ns;kN\n0;1\n", "force") == Contains("the row of units says `kN`"));
}

TEST_CASE("what is not a unit") {
  CHECK(read("Force (left);Force (right)\n1;2\n", "force (right)") == "[2]");
  CHECK(read("ch[0];ch[1]\n1;2\n", "ch[1]") == "[2]");
  CHECK(read("count [-]\n1\n", "count") == "[1]");
  CHECK(read("Failures (n)\n1\n", 1U) == "[1]");
  CHECK(read("Rig 4;\nS;N\n300;1000\n", 2U) == "[1000]");
  CHECK(read("Rig;four\nS;N\n300;1000\n", "N") == "[1000]");
}

TEST_CASE("a name is found with or without its unit, in any case and spelling") {
  for (const char* name : {"Axial force", "AXIAL  FORCE", " axial force [kN]", "Axial force (kN)", "axial force, kN"}) {
    CHECK(read("t;Axial\u00A0force [kN] \n0;1\n", name) == "[1] kN");
  }
  CHECK(read("t;Force [kN]\n0;1\n", "force [N]") == Contains("no column is called"));
  CHECK(read("ОБ’ЄМ;Краи\u0306\n1;2\n", "об'єм") == "[1]");
  CHECK(read("ОБ’ЄМ;Краи\u0306\n1;2\n", "край") == "[2]");
  CHECK(read("t,\"a \"\"b\"\"\"\n0,1.5\n", "a \"b\"") == "[1.5]");
}

TEST_CASE("a name must fit one column") {
  CHECK(read("F;f\n1;2\n", "f") == "[2]");
  CHECK(read("F [N];F [kN]\n1;2\n", "F [kN]") == "[2] kN");
  CHECK(read("F [N];F [kN]\n1;2\n", "F") == Contains("columns 1 (`F [N]`) and 2 (`F [kN]`) in row 1 both fit"));
  CHECK(read("F;t;F\n1;2;3\n", "F") == Contains("columns 1 (`F`) and 3 (`F`)"));
  const auto outcome = columnOf("time [s],force [N]\n0,1\n", "forse");
  CHECK(std::get<camc::tables::TableFault>(outcome).columns == std::vector<std::string>{"time", "force"});
}
