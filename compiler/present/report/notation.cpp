#include "compiler/present/report/notation.h"

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "compiler/source/diagnostics/unicode.h"

namespace camc::report {
namespace {

using explain::ExprKind;
using explain::Operator;
using explain::Term;
using Shape = Box::Shape;

Box join(std::vector<Box> parts) {
  Box box{.parts = std::move(parts)};
  for (const Box& part : box.parts) {
    box.width += part.width;
    box.tall = box.tall || part.tall;
  }
  return box;
}

// In tenths of a digit's width.
std::size_t breadthOf(char32_t code) {
  auto isAmong = [code](std::u32string_view codes) { return codes.find(code) != std::u32string_view::npos; };
  return isAmong(U"mw") || (code >= 'A' && code <= 'Z') ? 15
         : isAmong(U"fijlrt.")                          ? 6
                                                        : 10 * static_cast<std::size_t>(unicode::displayWidth(code));
}

// A very long name or text is a row of stretches, so that it can be cut too.
Box token(Shape shape, std::string_view text) {
  constexpr std::size_t longest = 56;
  std::vector<Box> stretches{{shape}};
  std::size_t tenths = 0;
  for (std::size_t at = 0; at < text.size();) {
    const unicode::Character character = unicode::characterAt(text, at);
    if (stretches.back().width >= longest) {
      stretches.push_back({shape});
      tenths = 0;
    }
    tenths += breadthOf(character.code);
    stretches.back().text += text.substr(at, character.size);
    stretches.back().width = (tenths + 7) / 10;
    at += character.size;
  }
  return stretches.size() == 1 ? std::move(stretches.front()) : join(std::move(stretches));
}

Box spaced(Shape shape, std::string_view text, std::size_t room) {
  Box box = token(shape, text);
  box.width += room;
  return box;
}

Box sign(std::string_view text) { return spaced(Shape::Sign, text, text == "⟶" ? 5 : 1); }
Box word(std::string_view text) { return spaced(Shape::Word, text, 1); }
Box tight(std::string_view text) { return token(Shape::Tight, text); }
Box upright(std::string_view text) { return token(Shape::Upright, text); }
Box thinSpace() { return {Shape::Space}; }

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
  if (path.find_first_of(" ([") != std::string::npos) return token(Shape::Name, path);
  if (std::size_t dot = path.rfind('.'); dot != std::string::npos)
    return join({token(Shape::Scope, path.substr(0, dot + 1)), symbol(path.substr(dot + 1))});
  std::size_t end = path.find_first_of("_0123456789");
  std::string base = greek(path.substr(0, end));
  if (end == std::string::npos) return token(Shape::Name, base);
  std::string below = path.substr(path[end] == '_' ? end + 1 : end);
  if (unicode::countCharacters(base) != 1 || below.empty()) return token(Shape::Name, path);
  Box subscript = upright(greek(below));
  return {Shape::Subscript, "", {token(Shape::Name, base), subscript}, 1 + subscript.width};
}

bool isReduction(const Term& term) {
  constexpr std::array<std::string_view, 7> names{"sum", "product", "integral", "highest", "lowest", "max", "min"};
  return term.kind == ExprKind::Call && term.functions.empty() && term.operands.size() == 1 &&
         term.operands[0].kind == ExprKind::Generator && term.operands[0].operands.size() == 2 &&
         std::ranges::count(names, term.text) > 0;
}

Box withUnit(Box box, const std::string& unit) {
  if (unit.empty()) return box;
  return unit == "deg" || unit == "°" ? join({box, upright("°")}) : join({box, thinSpace(), upright(typeset(unit))});
}

bool isFraction(const Term& term) { return term.kind == ExprKind::Binary && term.operators[0] == Operator::Divide; }

bool isProduct(const Term& term) { return term.kind == ExprKind::Binary && term.operators[0] == Operator::Multiply; }

bool hasFraction(const Term& term) {
  return isFraction(term) || (isProduct(term) && std::ranges::any_of(term.operands, hasFraction));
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

// Only a row can be cut, so whatever would be wider than `widest` is set as one.
class Setter {
 public:
  explicit Setter(std::size_t widest) : widest_(widest) {}

  Box fenced(Box inner, std::string_view open = "(", std::string_view close = ")") const {
    Box box = join({token(Shape::Opening, open), std::move(inner), tight(close)});
    if (box.tall && box.width <= widest_) box.shape = Shape::Fenced;
    return box;
  }

  Box boxOf(const Term& term) const {
    std::vector<Box> parts;
    switch (term.kind) {
      case ExprKind::Number: return withUnit(token(Shape::Number, typeset(term.text)), term.unit);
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
        parts.reserve(term.operands.size());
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

  void cut(Box box, std::vector<Box>& pieces) const {
    if (box.shape != Shape::Row || box.width <= widest_) return pieces.push_back(std::move(box));
    for (Box& part : box.parts) cut(std::move(part), pieces);
  }

 private:
  Box operand(const Term& parent, std::size_t index) const {
    Box box = boxOf(parent.operands[index]);
    // Without brackets, the Σ in `sum(…) * k` would seem to include the `k`.
    bool reaches = parent.kind == ExprKind::Binary && index == 0 && isReduction(parent.operands[0]);
    return reaches || explain::needsBrackets(parent, index) ? fenced(std::move(box)) : box;
  }

  Box commas(std::span<const Term> terms) const {
    std::vector<Box> parts;
    for (const Term& term : terms) {
      if (!parts.empty()) parts.push_back(sign(","));
      parts.push_back(boxOf(term));
    }
    return join(std::move(parts));
  }

  Box power(const Term& term) const {
    Box base = operand(term, 0);
    const Term& above = term.operands[1];
    Box exponent = isFraction(above) ? join({operand(above, 0), tight("/"), operand(above, 1)}) : boxOf(above);
    std::size_t width = base.width + exponent.width * 3 / 4;
    if (width > widest_ && base.parts.size() == 3 && base.parts[0].shape == Shape::Opening &&
        exponent.width < widest_ / 2) {
      // The exponent stands on the closing bracket, and the rest may be cut.
      const Box closing{Shape::Superscript, "", {base.parts[2], exponent}, 1 + exponent.width};
      return join({base.parts[0], base.parts[1], closing});
    }
    if (width > widest_) return join({base, tight("^"), fenced(exponent)});
    return {Shape::Superscript, "", {base, exponent}, width, base.tall};
  }

  // `a / b / c` and `a / b * c / d` are set without one fraction on top of another.
  Box fraction(const Term& term) const {
    const Term& left = term.operands[0];
    const Term& right = term.operands[1];
    if (isFraction(left))
      return fraction(explain::binary(left.operands[0], Operator::Divide,
                                      explain::binary(left.operands[1], Operator::Multiply, right)));
    // Nor does `a / (b / 1 rad)` need three storeys.
    if (isFraction(right) && right.operands[1].text == "1" && !right.operands[1].unit.empty())
      return fraction(explain::binary(explain::binary(left, Operator::Multiply, right.operands[1]), Operator::Divide,
                                      right.operands[0]));
    if (isProduct(left) && hasFraction(left.operands[0]))
      return boxOf(explain::binary(left.operands[0], Operator::Multiply,
                                   explain::binary(left.operands[1], Operator::Divide, right)));
    Box above = boxOf(left);
    Box below = boxOf(right);
    std::size_t width = std::max(above.width, below.width) + 1;
    if (width <= widest_) return {Shape::Fraction, "", {above, below}, width, true};
    auto side = [&](std::size_t i, const Box& box) { return explain::needsBrackets(term, i) ? fenced(box) : box; };
    return join({side(0, above), sign("/"), side(1, below)});
  }

  Box operation(const Term& term) const {
    if (term.operators[0] == Operator::Power) return power(term);
    if (isFraction(term)) return fraction(term);
    std::vector<Box> parts;
    parts.reserve(2 * term.operands.size());
    for (std::size_t i = 0; i < term.operands.size(); ++i) {
      if (i > 0) parts.push_back(signOf(term.operators[i - 1]));
      parts.push_back(operand(term, i));
    }
    return join(std::move(parts));
  }

  Box cases(const Term& term) const {
    std::vector<Box> parts;
    const Term* rest = &term;
    for (; rest->kind == ExprKind::If; rest = &rest->operands[2])
      parts.insert(parts.end(), {boxOf(rest->operands[1]), join({word("if"), boxOf(rest->operands[0])})});
    parts.insert(parts.end(), {boxOf(*rest), word("otherwise")});
    std::array<std::size_t, 2> widths{};  // of the values and of the conditions
    for (std::size_t i = 0; i < parts.size(); ++i) widths[i % 2] = std::max(widths[i % 2], parts[i].width);
    // Each condition goes beside its value if there is room, or else below it. Failing both, the cases are set in a
    // row.
    bool abreast = widths[0] + widths[1] + 4 <= widest_;
    std::size_t width = 4 + (abreast ? widths[0] + widths[1] : std::max(widths[0], widths[1]));
    if (width <= widest_) return {abreast ? Shape::Cases : Shape::TallCases, "", std::move(parts), width, true};
    for (auto at = std::ssize(parts) - 2; at > 0; at -= 2) parts.insert(parts.begin() + at, sign(";"));
    return fenced(join(std::move(parts)), "{", "}");
  }

  Box bigOperator(const std::string& name, const Term& clause) const {
    const Term& source = clause.operands[0];
    bool plainRange = source.kind == ExprKind::Range && source.operands.size() == 2;
    Box head = name == "sum"        ? sign("∑")
               : name == "product"  ? sign("∏")
               : name == "integral" ? sign("∫")
                                    : upright(name == "highest" || name == "max" ? "max" : "min");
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
    return {parts.size() == 3 && name == "integral" ? Shape::Scripts : Shape::Limits, "", parts, width, true};
  }

  // Nothing if its limits are too wide.
  std::optional<Box> reduction(const Term& call) const {
    const Term& loop = call.operands[0];
    const Term& body = loop.operands[0];
    bool plain = isFraction(body) ||
                 (body.kind != ExprKind::Binary && body.kind != ExprKind::Negate && body.kind != ExprKind::Compare);
    Box head = bigOperator(call.text, loop.operands[1]);
    if (head.width > widest_) return std::nullopt;
    std::vector<Box> parts{head, thinSpace(), plain ? boxOf(body) : fenced(boxOf(body))};
    if (call.text == "integral") parts.insert(parts.end(), {thinSpace(), upright("d"), symbol(loop.operands[1].text)});
    return join(std::move(parts));
  }

  Box call(const Term& term) const {
    bool builtIn = term.functions.empty() && term.operands.size() == 1;
    if (std::optional<Box> box = isReduction(term) ? reduction(term) : std::nullopt) return *box;
    Box arguments = commas(term.operands);
    if (builtIn && term.text == "abs") return fenced(arguments, "|", "|");
    if (builtIn && term.text == "sqrt" && arguments.width + 2 <= widest_)
      return {Shape::Root, "", {arguments}, arguments.width + 2, arguments.tall};
    static const std::map<std::string, std::string> signs{{"sum", "Σ"},        {"sqrt", "√"},
                                                          {"normal_cdf", "Φ"}, {"normal_quantile", "Φ⁻¹"},
                                                          {"log10", "log₁₀"},  {"probability", "P"}};
    auto usual = term.functions.empty() ? signs.find(term.text) : signs.end();
    return join({upright(usual != signs.end() ? usual->second : term.text), fenced(arguments)});
  }

  std::size_t widest_;
};

}  // namespace

std::vector<Box> piecesOf(const Formula::Side& side, std::size_t widest) {
  // Room for the relation before a piece, and for the signs that stay behind it.
  constexpr std::size_t margin = 6;
  constexpr std::size_t leastPiece = 12;
  const Setter setter(widest - margin);
  Box whole = setter.boxOf(side.term);
  std::vector<Box> parts;
  setter.cut(side.relation == "=" && explain::isCondition(side.term) ? setter.fenced(whole) : whole, parts);
  std::vector<Box> pieces(1);
  auto put = [&](Box part) {
    pieces.back().width += part.width;
    pieces.back().parts.push_back(std::move(part));
  };
  if (!side.relation.empty())
    put(unicode::countCharacters(side.relation) == 1 ? sign(side.relation) : word(side.relation));
  for (Box& part : parts) {
    const std::size_t width = pieces.back().width;
    const bool follows = &part != &parts.front() && (&part - 1)->shape == Shape::Opening;
    const bool starts = part.shape == Shape::Opening ? &part != &parts.front() && (&part - 1)->shape == Shape::Sign
                                                     : part.width > 2 && &part != &parts.front() && !follows;
    // A long row of one-letter names has no wider part to break before.
    const bool overflows = width + part.width > widest && part.shape != Shape::Tight;
    if ((starts && width >= leastPiece) || overflows) pieces.emplace_back();
    put(std::move(part));
  }
  return pieces;
}

}  // namespace camc::report
