#include <doctest/doctest.h>

#include "tests/unit/compiler/source/syntax/parsed.h"

namespace camc::syntax {
namespace {

struct Reading {
  std::string text;
  std::string tree;
};

void checkStatements(std::initializer_list<Reading> readings) {
  for (const Reading& reading : readings) {
    INFO(reading.text);
    CHECK(treeOf(reading.text) == reading.tree);
  }
}

void checkValues(std::initializer_list<Reading> readings) {
  for (const Reading& reading : readings) checkStatements({{"v = " + reading.text, "(define v " + reading.tree + ")"}});
}

TEST_CASE("operators bind in the documented order") {
  checkValues({
      {"1 + 2 * 3 - 4", "(- (+ 1 (* 2 3)) 4)"},
      {"a / b / c", "(/ (/ a b) c)"},
      {"-2^2", "(neg (^ 2 2))"},
      {"2^3^2", "(^ 2 (^ 3 2))"},
      {"10^-3 * a", "(* (^ 10 (neg 3)) a)"},
      {"-a * +b", "(* (neg a) b)"},
      {"0 < x <= 1", "(< <= 0 x 1)"},
      {"not a == b and c or true", "(or (and (not (== a b)) c) true)"},
      {"if a then 1 else if b then 2 else 3 + 4", "(if a 1 (if b 2 (+ 3 4)))"},
      {"a.b[1].c^2", "(^ (field c (index (field b a) 1)) 2)"},
      {"(a + b)² * x⁻¹", "(* (^ (group (+ a b)) 2) (^ x -1))"},
      {"a − b × c · d ≤ 1", "(<= (- a (* (* b c) d)) 1)"},
  });
}

TEST_CASE("a unit takes the touching tokens after a literal, and no more") {
  checkValues({
      {"1_000_000 + 2.15e5 + 1e−3", "(+ (+ 1000000 215000) 0.001)"},
      {"0.38 N*m/rad", "0.38[N m rad^-1]"},
      {"50 MPa*m^0.5", "50[MPa m^1/2]"},
      {"2 m^(1/3)", "2[m^1/3]"},
      {"3 N/(m*s)", "3[N m^-1 s^-1]"},
      {"3 N/(m/s^2)^2", "3[N m^-2 s^4]"},
      {"9.8 kg·m·s⁻²", "9.8[kg m s^-2]"},
      {"5 1/s", "5[s^-1]"},
      {"45° + 95% + 95 % + 5mm + 20 °C", "(+ (+ (+ (+ 45[°] 95[%]) 95[%]) 5[mm]) 20[°C])"},
      {"220 об/хв", "220[об хв^-1]"},
      {"[12, 16] in", "(list 12 16)[in]"},
      {"2 m * g", "(* 2[m] g)"},
      {"17 h / 1 h", "(/ 17[h] 1[h])"},
      {"10 mm/2", "(/ 10[mm] 2)"},
      {"10 mm/(2*n)", "(/ 10[mm] (group (* 2 n)))"},
      {"2 mm*sin(x)", "(* 2[mm] (call sin x))"},
      {"2 mm*part.count", "(* 2[mm] (field count part))"},
      {"x^2 / 4 in", "(/ (^ x 2) 4[in])"},
      {"3 / (4 in)", "(/ 3 (group 4[in]))"},
      {"(2 mm)^2", "(^ (group 2[mm]) 2)"},
      {"2e", "2[e]"},
  });
}

TEST_CASE("lists, calls and generators") {
  checkValues({
      {"[]", "(list)"},
      {"[1,2,3]", "(list 1 2 3)"},
      {"[0.5,1.5]", "(list 0.5 1.5)"},
      {"[1,-2,3,4]", "(list 1 (neg 2) 3 4)"},
      {"[1, 2,\n]", "(list 1 2)"},
      {"normal(3, sd = 1,)", "(call normal 3 (named sd 1))"},
      {"column(\"C:\\a #1.csv\", unit = “N”)", "(call column \"C:\\a #1.csv\" (named unit \"N\"))"},
      {"[x for x in xs if x > 2 if y]", "(list (generate x (for x xs) (filter (> x 2)) (filter y)))"},
      {"[v for v in [1, 2] in]", "(list (generate v (for v (list 1 2)[in])))"},
      {"sum(i for i in 1..5 for j in 1 .. i)", "(call sum (generate i (for i (range 1 5)) (for j (range 1 i))))"},
      {"f(v for v in 0 mm .. 1 mm step 0.1 mm, 2)", "(call f (generate v (for v (range 0[mm] 1[mm] 0.1[mm]))) 2)"},
      {"[i for i in 1 .. 9 step step]", "(list (generate i (for i (range 1 9 step))))"},
      {"[i for i in step .. step step 2]", "(list (generate i (for i (range step step 2))))"},
  });
}

TEST_CASE("every statement") {
  checkStatements({
      {"a: Force / Length^2 = 3 -> 1/s", "(define a :(/ Force (^ Length 2)) 3 -> [s^-1])"},
      {"a.b = ? in 1 in .. 2 in near 1.5 in -> in", "(define a.b (? 1[in] 2[in] near 1.5[in]) -> [in])"},
      {"a = ? in sizes", "(define a (? among sizes))"},
      {"a.b ~ normal(1, cv = 0.1)", "(random a.b (call normal 1 (named cv 0.1)))"},
      {"x' = -v; v’ = 2", "(rate x (neg v))\n(rate v 2)"},
      {"input x: [D] = ? where x > 0 -> % where \"why\": y",
       "(input x :list:D (?) where (> x 0) where \"why\" y -> [%])"},
      {"input law: \"a\" | \"b\" = \"a\"", "(input law :|\"a\"|\"b\" \"a\")"},
      {"input n: Number\n  where a\n  where b\nwhere c", "(input n :Number where a where b)\n(where where c)"},
      {"require a == b; check \"fits\": a; check \"x\" == y",
       "(require (== a b))\n(check \"fits\" a)\n(check (== \"x\" y))"},
      {"minimize a; maximize -a", "(minimize a)\n(maximize (neg a))"},
      {"show a, b -> mm, c", "(show a b -> [mm] c)"},
      {"use \"a.cam\"", "(use \"a.cam\")"},
      {"unit m: Length; unit in = 1 m; unit % = 0.01", "(unit m :Length)\n(unit in 1[m])\n(unit % 0.01)"},
      {"dimension L; dimension R = 1 / L -> 1/m", "(dimension L)\n(dimension R :(/ 1 L) -> [m^-1])"},
      {"fn f(a: L where a > 0, b = 2): L = a", "(fn f taking (input a :L where (> a 0)) taking (input b 2) :L a)"},
      {"fn f() { where c; h = 2; -h }", "(fn f (where where c) (define h 2) (neg h))"},
      {"native fn f(): (k: F / L, s: [L])", "(native f (input k :(/ F L)) (input s :list:L))"},
      {"native fn f(): (F / L)^2", "(native f :(^ (group (/ F L)) 2))"},
      {"kind k { input a }", "(kind k (input a))"},
      {"k b like a.c { k d {} }", "(instance k b (instance k d) (field c a))"},
      {"sweep s { vary a.b in 1 .. 2 step 1; show c }", "(sweep s (vary a.b (range 1 2 1)) (show c))"},
      {"plot \"t\" { x = \"n\"; line \"l\": a, b -> N }", "(plot \"t\" (define x \"n\") (mark line \"l\" a b -> [N]))"},
  });
}

TEST_CASE("the words that open statements are names elsewhere") {
  checkStatements({
      {"check = 3; unit = \"N\"; input.a = show", "(define check 3)\n(define unit \"N\")\n(define input.a show)"},
      {"input step: Length = vary", "(input step :Length vary)"},
      {"fn f(unit) { unit * 2 }", "(fn f taking (input unit) (* unit 2))"},
      {"kind plot {}\nplot a {}\nline b {}", "(kind plot)\n(instance plot a)\n(instance line b)"},
  });
}

TEST_CASE("a line goes on only where it is unfinished") {
  checkStatements({
      {"a =\n1 +  # why\n\n2\nb = (3\n- 4)", "(define a (+ 1 2))\n(define b (group (- 3 4)))"},
      {"a = if b\nthen\n1\nelse\n2", "(define a (if b 1 2))"},
      {"a = 2\nmm = 3", "(define a 2)\n(define mm 3)"},
      {"show a,\nb", "(show a b)"},
      {"check \"long\":\n  a", "(check \"long\" a)"},
      {"a: F /\nL = 1", "(define a :(/ F L) 1)"},
      {"k a\n{\n}", "(instance k a)"},
      {";;\n", ""},
  });
}

TEST_CASE("names are compared in one form") {
  checkValues({
      {"об’єм + обʼєм + об'єм", "(+ (+ об'єм об'єм) об'єм)"},
      {"\u00B5 + \u03BC", "(+ \u03BC \u03BC)"},
      {"и\u0306 + σ₁", "(+ \u0439 σ₁)"},
  });
  CHECK(normalName("\u00B5m") == "\u03BCm");
}

TEST_CASE("documentation belongs to the file or to the statement below") {
  checkStatements({
      {"## File.\n## More.\na = 1", "(doc \"File.\nMore.\")\n(define a 1)"},
      {"## Both.\nkind k {}", "(doc \"Both.\")\n(kind k (doc \"Both.\"))"},
      {"## File.\n\n## One.\n\n## Two.\n# no\na = 1 ## no\nb = 2",
       "(doc \"File.\")\n(define a 1 (doc \"One.\n\nTwo.\"))\n(define b 2)"},
      {"kind k {\n  ## In.\n  input a\n  ## Stray.\n}\n#####\nb = 1", "(kind k (input a (doc \"In.\")))\n(define b 1)"},
  });
}

TEST_CASE("a unit is read by itself") {
  const auto unit = parseUnit(" N·m/s² ");
  REQUIRE(unit);
  CHECK(unit->text == "N*m/s^2");
  CHECK(!unit->span.known());
  CHECK(unit->factors.at(2).numerator == -2);
  CHECK(unit->factors.at(2).divides);
  for (const char* text : {"", "N m", "N/", "3", "m^(1/0)", "m^1e99", "N #", "\xFF"}) CHECK(!parseUnit(text));
}

}  // namespace
}  // namespace camc::syntax
