#include "compiler/present/report/mathml.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "compiler/present/report/html.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::report {
namespace {

using explain::ExprKind;
using explain::Operator;
using explain::Term;

constexpr std::size_t widestPiece = 92;  // in characters, which fits a printed page

// A piece of MathML, with an estimate of its width in characters.
struct Box {
  std::string markup;
  std::size_t width = 0;
  std::vector<Box> parts;  // of a row that is too wide: it may be cut between them
  bool tall = false;
};

Box token(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return {fmt::format("<{0}{1}>{2}</{0}>", tag, attributes, escaped(text)), unicode::countCharacters(text)};
}

Box sign(std::string_view text) {
  Box box = token("mo", text, text == "⟶" ? R"( lspace="1em" rspace="1em" class="scope")" : "");
  ++box.width;
  return box;
}

Box tight(std::string_view text) { return token("mo", text, R"( lspace="0" rspace="0" stretchy="false")"); }
Box upright(std::string_view text) { return token("mi", text, R"( mathvariant="normal")"); }
Box word(const std::string& text) { return token("mo", text, R"( lspace=".4em" rspace=".4em")"); }
Box thinSpace() { return {R"(<mspace width=".2em"></mspace>)"}; }

Box join(std::vector<Box> parts) {
  Box box{"<mrow>"};
  for (const Box& part : parts) {
    box.markup += part.markup;
    box.width += part.width;
    box.tall = box.tall || part.tall;
  }
  box.markup += "</mrow>";
  if (box.width > widestPiece) box.parts = std::move(parts);
  return box;
}

Box stack(std::string_view tag, const std::vector<Box>& parts, std::size_t width, bool tall) {
  std::string markup;
  for (const Box& part : parts) markup += part.markup;
  return {fmt::format("<{0}>{1}</{0}>", tag, markup), width, {}, tall};
}

Box fenced(Box inner, std::string_view open = "(", std::string_view close = ")") {
  auto fence = [&](std::string_view text) {
    bool stretches = inner.tall && inner.width + 2 <= widestPiece;
    return stretches ? token("mo", text, R"( lspace="0" rspace="0" stretchy="true")") : tight(text);
  };
  return join({fence(open), inner, fence(close)});
}

std::string greek(const std::string& name) {
  static const std::map<std::string, std::string> letters{
      {"alpha", "α"}, {"beta", "β"},   {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"}, {"zeta", "ζ"},
      {"eta", "η"},   {"theta", "θ"},  {"iota", "ι"},  {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},
      {"nu", "ν"},    {"xi", "ξ"},     {"pi", "π"},    {"rho", "ρ"},   {"sigma", "σ"},   {"tau", "τ"},
      {"phi", "φ"},   {"chi", "χ"},    {"psi", "ψ"},   {"omega", "ω"}, {"Gamma", "Γ"},   {"Delta", "Δ"},
      {"Theta", "Θ"}, {"Lambda", "Λ"}, {"Phi", "Φ"},   {"Psi", "Ψ"},   {"Omega", "Ω"},   {"infinity", "∞"}};
  auto letter = letters.find(name);
  return letter == letters.end() ? name : letter->second;
}

// A name that starts with a single letter, as `sigma_a` and `F1` do, gets a subscript. Other names are set as written.
Box symbol(const std::string& path) {
  if (path.ends_with('\'')) return join({symbol(path.substr(0, path.size() - 1)), tight("′")});
  if (path.find_first_of(" ([") != std::string::npos) return token("mi", path);
  if (std::size_t dot = path.rfind('.'); dot != std::string::npos) {
    return join({token("mi", path.substr(0, dot + 1), R"( class="scope")"), symbol(path.substr(dot + 1))});
  }
  std::size_t end = path.find_first_of("_0123456789");
  std::string base = greek(path.substr(0, end));
  if (end == std::string::npos) return token("mi", base);
  std::string below = path.substr(path[end] == '_' ? end + 1 : end);
  if (unicode::countCharacters(base) != 1 || below.empty()) return token("mi", path);
  Box subscript = upright(greek(below));
  return stack("msub", {token("mi", base), subscript}, 1 + subscript.width, false);
}

Box boxOf(const Term& term);

bool isReduction(const Term& term) {
  constexpr std::array<std::string_view, 7> names{"sum", "product", "integral", "highest", "lowest", "max", "min"};
  return term.kind == ExprKind::Call && term.functions.empty() && term.operands.size() == 1 &&
         term.operands[0].kind == ExprKind::Generator && term.operands[0].operands.size() == 2 &&
         std::ranges::count(names, term.text) > 0;
}

Box operand(const Term& parent, std::size_t index) {
  Box box = boxOf(parent.operands[index]);
  // Without brackets, the Σ in `sum(…) * k` would seem to include the `k`.
  bool reaches = parent.kind == ExprKind::Binary && index == 0 && isReduction(parent.operands[0]);
  return reaches || explain::needsBrackets(parent, index) ? fenced(box) : box;
}

Box withUnit(Box box, const std::string& unit) {
  if (unit.empty()) return box;
  return unit == "deg" || unit == "°" ? join({box, upright("°")}) : join({box, thinSpace(), upright(typeset(unit))});
}

Box commas(std::span<const Term> terms) {
  std::vector<Box> parts;
  for (const Term& term : terms) {
    if (!parts.empty()) parts.push_back(sign(","));
    parts.push_back(boxOf(term));
  }
  return join(std::move(parts));
}

bool isFraction(const Term& term) { return term.kind == ExprKind::Binary && term.operators[0] == Operator::Divide; }

Box power(const Term& term) {
  Box base = operand(term, 0);
  const Term& above = term.operands[1];
  Box exponent = isFraction(above) ? join({operand(above, 0), tight("/"), operand(above, 1)}) : boxOf(above);
  std::size_t width = base.width + exponent.width * 3 / 4;
  if (width > widestPiece) return join({base, tight("^"), fenced(exponent)});
  return stack("msup", {base, exponent}, width, base.tall);
}

bool isProduct(const Term& term) { return term.kind == ExprKind::Binary && term.operators[0] == Operator::Multiply; }

bool hasFraction(const Term& term) {
  return isFraction(term) || (isProduct(term) && std::ranges::any_of(term.operands, hasFraction));
}

// `a / b / c` and `a / b * c / d` are set without one fraction on top of another.
Box fraction(const Term& term) {
  const Term& left = term.operands[0];
  const Term& right = term.operands[1];
  if (isFraction(left))
    return fraction(explain::binary(left.operands[0], Operator::Divide,
                                    explain::binary(left.operands[1], Operator::Multiply, right)));
  if (isProduct(left) && hasFraction(left.operands[0]))
    return boxOf(explain::binary(left.operands[0], Operator::Multiply,
                                 explain::binary(left.operands[1], Operator::Divide, right)));
  Box above = boxOf(left);
  Box below = boxOf(right);
  std::size_t width = std::max(above.width, below.width) + 1;
  if (width <= widestPiece) return stack("mfrac", {above, below}, width, true);
  auto side = [&](std::size_t i, const Box& box) { return explain::needsBrackets(term, i) ? fenced(box) : box; };
  return join({side(0, above), sign("/"), side(1, below)});
}

Box signOf(Operator op) {
  switch (op) {
    case Operator::Add: return sign("+");
    case Operator::Subtract: return sign("−");
    case Operator::Multiply: return sign("·");
    case Operator::Divide: return sign("/");
    case Operator::Power: return sign("^");
    case Operator::And: return word("and");
    case Operator::Or: return word("or");
    case Operator::Less: return sign("<");
    case Operator::LessEqual: return sign("≤");
    case Operator::Greater: return sign(">");
    case Operator::GreaterEqual: return sign("≥");
    case Operator::Equal: return sign("=");
    case Operator::NotEqual: return sign("≠");
  }
  __builtin_unreachable();
}

Box operation(const Term& term) {
  if (term.operators[0] == Operator::Power) return power(term);
  if (isFraction(term)) return fraction(term);
  std::vector<Box> parts{operand(term, 0)};
  for (std::size_t i = 0; i < term.operators.size(); ++i) {
    parts.push_back(signOf(term.operators[i]));
    parts.push_back(operand(term, i + 1));
  }
  return join(std::move(parts));
}

Box cases(const Term& term) {
  std::vector<std::pair<Box, Box>> lines;
  const Term* rest = &term;
  for (; rest->kind == ExprKind::If; rest = &rest->operands[2])
    lines.emplace_back(boxOf(rest->operands[1]), join({word("if"), boxOf(rest->operands[0])}));
  lines.emplace_back(boxOf(*rest), word("otherwise"));
  std::size_t values = 0;
  std::size_t conditions = 0;
  for (const auto& [value, condition] : lines) {
    values = std::max(values, value.width);
    conditions = std::max(conditions, condition.width);
  }
  // Each condition goes beside its value if there is room, or else below it. Failing both, the cases are set in a row.
  bool abreast = values + conditions + 4 <= widestPiece;
  std::size_t width = 4 + (abreast ? values + conditions : std::max(values, conditions));
  std::string markup;
  std::vector<Box> inLine;
  for (const auto& [value, condition] : lines) {
    const char* between = abreast ? "</mtd><mtd>" : R"(</mtd></mtr><mtr><mtd><mspace width="2em"></mspace>)";
    markup += "<mtr><mtd>" + value.markup + between + condition.markup + "</mtd></mtr>";
    if (!inLine.empty()) inLine.push_back(sign(";"));
    inLine.insert(inLine.end(), {value, condition});
  }
  if (width > widestPiece) return fenced(join(std::move(inLine)), "{", "}");
  return {R"(<mrow><mo>{</mo><mtable displaystyle="true">)" + markup + "</mtable></mrow>", width, {}, true};
}

Box bigOperator(const std::string& name, const Term& clause) {
  const Term& source = clause.operands[0];
  bool plainRange = source.kind == ExprKind::Range && source.operands.size() == 2;
  Box head = name == "sum"        ? sign("∑")
             : name == "product"  ? sign("∏")
             : name == "integral" ? sign("∫")
                                  : upright(name == "highest"  ? "max"
                                            : name == "lowest" ? "min"
                                                               : name);
  Box variable = symbol(clause.text);
  std::vector<Box> parts{head};
  if (!plainRange) {
    parts.push_back(join({variable, sign("∈"), boxOf(source)}));
  } else if (name == "highest" || name == "lowest") {
    parts.push_back(join({boxOf(source.operands[0]), sign("≤"), variable, sign("≤"), boxOf(source.operands[1])}));
  } else if (name == "min" || name == "max") {
    parts.push_back(join({variable, sign("="), boxOf(source)}));
  } else {
    Box from = boxOf(source.operands[0]);
    parts.insert(parts.end(),
                 {name == "integral" ? from : join({variable, sign("="), from}), boxOf(source.operands[1])});
  }
  std::size_t width = std::max({head.width, parts[1].width * 3 / 4, parts.back().width * 3 / 4});
  return stack(parts.size() == 2 ? "munder" : name == "integral" ? "msubsup" : "munderover", parts, width, true);
}

Box reduction(const Term& call) {
  const Term& loop = call.operands[0];
  const Term& body = loop.operands[0];
  bool plain = isFraction(body) ||
               (body.kind != ExprKind::Binary && body.kind != ExprKind::Negate && body.kind != ExprKind::Compare);
  std::vector<Box> parts{bigOperator(call.text, loop.operands[1]), thinSpace(),
                         plain ? boxOf(body) : fenced(boxOf(body))};
  if (call.text == "integral") parts.insert(parts.end(), {thinSpace(), upright("d"), symbol(loop.operands[1].text)});
  return join(std::move(parts));
}

Box call(const Term& term) {
  bool builtIn = term.functions.empty() && term.operands.size() == 1;
  if (isReduction(term)) return reduction(term);
  Box arguments = commas(term.operands);
  if (builtIn && term.text == "abs") return fenced(arguments, "|", "|");
  if (builtIn && term.text == "sqrt" && arguments.width + 2 <= widestPiece)
    return stack("msqrt", {arguments}, arguments.width + 2, arguments.tall);
  static const std::map<std::string, std::string> signs{
      {"sum", "Σ"}, {"normal_cdf", "Φ"}, {"normal_quantile", "Φ⁻¹"}, {"log10", "log₁₀"}, {"probability", "P"}};
  auto usual = term.functions.empty() ? signs.find(term.text) : signs.end();
  return join({upright(usual != signs.end() ? usual->second : term.text), fenced(arguments)});
}

Box boxOf(const Term& term) {
  std::vector<Box> parts;
  switch (term.kind) {
    case ExprKind::Number: return withUnit(token("mn", typeset(term.text)), term.unit);
    case ExprKind::Name: return symbol(term.text);
    case ExprKind::Bool: return upright(term.text);
    case ExprKind::Text: return upright("“" + term.text + "”");
    case ExprKind::List: return withUnit(fenced(commas(term.operands), "[", "]"), term.unit);
    case ExprKind::Field: return join({operand(term, 0), tight("."), symbol(term.text)});
    case ExprKind::Index: return join({operand(term, 0), fenced(operand(term, 1), "[", "]")});
    case ExprKind::Call: return call(term);
    case ExprKind::FieldCall:
      return join({operand(term, 0), tight("."), upright(term.text),
                   fenced(commas({term.operands.begin() + 1, term.operands.end()}))});
    case ExprKind::Argument: return join({upright(term.text), sign("="), operand(term, 0)});
    case ExprKind::Negate:
      return join({tight("−"), isFraction(term.operands[0]) ? boxOf(term.operands[0]) : operand(term, 0)});
    case ExprKind::Not: return join({word("not"), operand(term, 0)});
    case ExprKind::Binary:
    case ExprKind::Compare: return operation(term);
    case ExprKind::If: return cases(term);
    case ExprKind::For: return join({word("for"), symbol(term.text), sign("∈"), operand(term, 0)});
    case ExprKind::Filter: return join({word("if"), operand(term, 0)});
    case ExprKind::Generator:
      for (const Term& part : term.operands) parts.push_back(boxOf(part));
      return join(std::move(parts));
    case ExprKind::Range:
      parts = {operand(term, 0), word("…"), operand(term, 1)};
      if (term.operands.size() > 2) parts.insert(parts.end(), {word("step"), operand(term, 2)});
      return join(std::move(parts));
    case ExprKind::Group: return fenced(operand(term, 0));
    case ExprKind::Error: return upright("…");
  }
  __builtin_unreachable();
}

void cut(const Box& box, std::vector<Box>& pieces) {
  if (box.parts.empty()) return pieces.push_back(box);
  for (const Box& part : box.parts) cut(part, pieces);
}

}  // namespace

std::string mathml(const Term& term, std::string_view relation) {
  std::vector<Box> pieces;
  cut(relation == "=" && explain::isCondition(term) ? fenced(boxOf(term)) : boxOf(term), pieces);
  // The empty rows act as operands, so that an operator at the start or end of a piece keeps its usual spacing.
  const std::string open = R"(<math displaystyle="true"><mrow></mrow>)";
  std::string markup = open + (relation.empty() ? "" : sign(relation).markup);
  constexpr std::size_t leastPiece = 12;
  std::size_t width = 0;
  for (const Box& piece : pieces) {
    if (width >= leastPiece && piece.width > 2) {
      markup += "<mrow></mrow></math><wbr>" + open;
      width = 0;
    }
    markup += piece.markup;
    width += piece.width;
  }
  return markup + "<mrow></mrow></math>";
}

}  // namespace camc::report
