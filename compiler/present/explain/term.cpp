#include "compiler/present/explain/term.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace camc::explain {
namespace {

enum class Binding { Choice, Or, And, Not, Comparison, Sum, Product, Sign, Quantity, Power, Atom };

Binding bindingOf(const Term& term) {
  switch (term.kind) {
    case ExprKind::If: return Binding::Choice;
    case ExprKind::Not: return Binding::Not;
    case ExprKind::Compare: return Binding::Comparison;
    case ExprKind::Negate: return Binding::Sign;
    case ExprKind::Number:
    case ExprKind::List:
      return term.text.starts_with('-')                                       ? Binding::Sign
             : !term.unit.empty() || term.text.find('e') != std::string::npos ? Binding::Quantity
                                                                              : Binding::Atom;
    case ExprKind::Binary: {
      constexpr std::array byOperator{Binding::Sum,   Binding::Sum, Binding::Product, Binding::Product,
                                      Binding::Power, Binding::And, Binding::Or};
      return byOperator[static_cast<std::size_t>(term.operators[0])];
    }
    default: return Binding::Atom;
  }
}

const char* spelling(Operator op) {
  constexpr std::array spellings{" + ", " - ",  " * ", " / ",  "^",    " and ", " or ",
                                 " < ", " <= ", " > ", " >= ", " == ", " != "};
  return spellings[static_cast<std::size_t>(op)];
}

std::string joined(std::span<const Term> terms, const char* between) {
  std::string text;
  for (const Term& term : terms) text += (text.empty() ? "" : between) + asText(term);
  return text;
}

std::optional<double> compare(const Term& left, Operator op, const Term& right) {
  if (left.kind == ExprKind::Text && right.kind == ExprKind::Text)
    return (left.text == right.text) == (op == Operator::Equal);
  if (!left.known || !right.known) return std::nullopt;
  double a = *left.known;
  double b = *right.known;
  // This close, rounding or the language's tolerance decides.
  if (a != b && std::abs(a - b) <= 1e-8 * std::min(std::abs(a), std::abs(b))) return std::nullopt;
  switch (op) {
    case Operator::Less: return a < b;
    case Operator::LessEqual: return a <= b;
    case Operator::Greater: return a > b;
    case Operator::GreaterEqual: return a >= b;
    default: return (a == b) == (op == Operator::Equal);
  }
}

std::optional<double> combine(std::optional<double> a, Operator op, std::optional<double> b) {
  if (op == Operator::And && (a == 0 || b == 0)) return 0;
  if (op == Operator::Or && (a == 1 || b == 1)) return 1;
  if (!a || !b) return std::nullopt;
  double value = op == Operator::Add        ? *a + *b
                 : op == Operator::Subtract ? *a - *b
                 : op == Operator::Multiply ? *a * *b
                 : op == Operator::Divide   ? *a / *b
                 : op == Operator::Power    ? std::pow(*a, *b)
                                            : *a;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace

std::size_t Term::size() const {
  std::size_t count = 1;
  for (const Term& operand : operands) count += operand.size();
  return count;
}

std::size_t Term::count(ExprKind wanted) const {
  std::size_t found = kind == wanted ? 1 : 0;
  for (const Term& operand : operands) found += operand.count(wanted);
  return found;
}

bool isCondition(const Term& term) { return bindingOf(term) >= Binding::Or && bindingOf(term) <= Binding::Comparison; }

Term binary(Term left, Operator op, Term right) {
  Term term{.kind = op >= Operator::Less ? ExprKind::Compare : ExprKind::Binary, .operators = {op}};
  term.operands.push_back(std::move(left));
  term.operands.push_back(std::move(right));
  return term;
}

bool needsBrackets(const Term& parent, std::size_t operand) {
  Binding inner = bindingOf(parent.operands[operand]);
  Binding outer = bindingOf(parent);
  switch (parent.kind) {
    case ExprKind::Field:
    case ExprKind::FieldCall:
    case ExprKind::Index: return operand == 0 && inner != Binding::Atom;
    case ExprKind::If: return operand < 2 && inner == Binding::Choice;
    case ExprKind::Not:
    case ExprKind::Negate:
    case ExprKind::Compare: return inner <= outer;
    case ExprKind::Binary: break;
    default: return false;
  }
  if (outer == Binding::Power) return inner != Binding::Atom;
  if (operand == 0) return inner < outer;
  if (inner == Binding::Sign && outer >= Binding::Sum) return true;
  if (parent.operators[0] == Operator::Divide) return inner <= outer || !parent.operands[1].unit.empty();
  return parent.operators[0] == Operator::Subtract ? inner <= outer : inner < outer;
}

std::string asText(const Term& term) {
  auto operand = [&](std::size_t i) {
    return needsBrackets(term, i) ? "(" + asText(term.operands[i]) + ")" : asText(term.operands[i]);
  };
  std::string unit = term.unit.empty() ? "" : " " + term.unit;
  switch (term.kind) {
    case ExprKind::Error: return "…";
    case ExprKind::Text: return '"' + term.text + '"';
    case ExprKind::List: return "[" + joined(term.operands, ", ") + "]" + unit;
    case ExprKind::Field: return operand(0) + "." + term.text;
    case ExprKind::Index: return operand(0) + "[" + operand(1) + "]";
    case ExprKind::Call: return term.text + "(" + joined(term.operands, ", ") + ")";
    case ExprKind::FieldCall:
      return operand(0) + "." + term.text + "(" + joined({term.operands.begin() + 1, term.operands.end()}, ", ") + ")";
    case ExprKind::Argument: return term.text + " = " + operand(0);
    case ExprKind::Negate: return "-" + operand(0);
    case ExprKind::Not: return "not " + operand(0);
    case ExprKind::If: return "if " + operand(0) + " then " + operand(1) + " else " + operand(2);
    case ExprKind::Generator: return joined(term.operands, " ");
    case ExprKind::For: return "for " + term.text + " in " + operand(0);
    case ExprKind::Filter: return "if " + operand(0);
    case ExprKind::Range:
      return operand(0) + " .. " + operand(1) + (term.operands.size() > 2 ? " step " + operand(2) : "");
    case ExprKind::Binary:
    case ExprKind::Compare: {
      std::string text = operand(0);
      for (std::size_t i = 0; i < term.operators.size(); ++i) text += spelling(term.operators[i]) + operand(i + 1);
      return text;
    }
    default: return term.text + unit;
  }
}

std::optional<double> fold(const Term& term) {
  const std::vector<Term>& operands = term.operands;
  switch (term.kind) {
    case ExprKind::Negate: return combine(0, Operator::Subtract, operands[0].known);
    case ExprKind::Not: return combine(1, Operator::Subtract, operands[0].known);
    case ExprKind::Binary: return combine(operands[0].known, term.operators[0], operands[1].known);
    case ExprKind::Compare: {
      std::optional<double> all = 1;
      for (std::size_t i = 0; i < term.operators.size(); ++i)
        all = combine(all, Operator::And, compare(operands[i], term.operators[i], operands[i + 1]));
      return all;
    }
    default: return std::nullopt;
  }
}

}  // namespace camc::explain
