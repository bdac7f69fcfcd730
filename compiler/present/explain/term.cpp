#include "compiler/present/explain/term.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "compiler/source/syntax/operators.h"

namespace camc::explain {
namespace {

// How tightly a term holds together, the loosest first. A Quantity is a number with a unit or an exponent.
enum class Binding { Choice, Or, And, Not, Comparison, Sum, Product, Sign, Quantity, Power, Atom };

Binding bindingOf(Operator op) {
  switch (op) {
    case Operator::Or: return Binding::Or;
    case Operator::And: return Binding::And;
    case Operator::Less:
    case Operator::LessEqual:
    case Operator::Greater:
    case Operator::GreaterEqual:
    case Operator::Equal:
    case Operator::NotEqual: return Binding::Comparison;
    case Operator::Add:
    case Operator::Subtract: return Binding::Sum;
    case Operator::Multiply:
    case Operator::Divide: return Binding::Product;
    case Operator::Power: return Binding::Power;
  }
  __builtin_unreachable();
}

Binding bindingOf(const Term& term) {
  switch (term.kind) {
    case ExprKind::If: return Binding::Choice;
    case ExprKind::Not: return Binding::Not;
    case ExprKind::Negate: return Binding::Sign;
    case ExprKind::Binary:
    case ExprKind::Compare: return bindingOf(term.operators[0]);
    case ExprKind::Number:
    case ExprKind::List:
      if (term.text.starts_with('-')) return Binding::Sign;
      return !term.unit.empty() || term.text.find('e') != std::string::npos ? Binding::Quantity : Binding::Atom;
    case ExprKind::Error:
    case ExprKind::Bool:
    case ExprKind::Text:
    case ExprKind::Name:
    case ExprKind::Group:
    case ExprKind::Field:
    case ExprKind::Index:
    case ExprKind::Call:
    case ExprKind::FieldCall:
    case ExprKind::Argument:
    case ExprKind::Generator:
    case ExprKind::For:
    case ExprKind::Filter:
    case ExprKind::Range: return Binding::Atom;
  }
  __builtin_unreachable();
}

bool binaryNeedsBrackets(const Term& parent, std::size_t operand) {
  const Binding inner = bindingOf(parent.operands[operand]);
  const Binding outer = bindingOf(parent);
  if (outer == Binding::Power) return inner != Binding::Atom;
  if (operand == 0) return inner < outer;
  if (inner == Binding::Sign && outer >= Binding::Sum) return true;
  if (parent.operators[0] == Operator::Divide) return inner <= outer || !parent.operands[1].unit.empty();
  return parent.operators[0] == Operator::Subtract ? inner <= outer : inner < outer;
}

std::string spaced(Operator op) { return fmt::format("{0}{1}{0}", op == Operator::Power ? "" : " ", spelling(op)); }

std::string joined(std::span<const Term> terms, const char* between) {
  std::string text;
  for (const Term& term : terms) text += (text.empty() ? "" : between) + asText(term);
  return text;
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

bool Term::hasHidden() const { return hidden || std::ranges::any_of(operands, &Term::hasHidden); }

bool isCondition(const Term& term) { return bindingOf(term) >= Binding::Or && bindingOf(term) <= Binding::Comparison; }

Term binary(Term left, Operator op, Term right) {
  Term term{.kind = bindingOf(op) == Binding::Comparison ? ExprKind::Compare : ExprKind::Binary, .operators = {op}};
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
    case ExprKind::Binary: return binaryNeedsBrackets(parent, operand);
    case ExprKind::Error:
    case ExprKind::Number:
    case ExprKind::Bool:
    case ExprKind::Text:
    case ExprKind::Name:
    case ExprKind::List:
    case ExprKind::Group:
    case ExprKind::Call:
    case ExprKind::Argument:
    case ExprKind::Generator:
    case ExprKind::For:
    case ExprKind::Filter:
    case ExprKind::Range: return false;
  }
  __builtin_unreachable();
}

std::string asText(const Term& term) {
  auto operand = [&](std::size_t i) {
    return needsBrackets(term, i) ? "(" + asText(term.operands[i]) + ")" : asText(term.operands[i]);
  };
  std::string unit = term.unit.empty() ? "" : " " + term.unit;
  switch (term.kind) {
    case ExprKind::Error: return "…";
    case ExprKind::Number:
    case ExprKind::Bool:
    case ExprKind::Name: return term.text + unit;
    case ExprKind::Group: return "(" + operand(0) + ")";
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
      for (std::size_t i = 0; i < term.operators.size(); ++i) text += spaced(term.operators[i]) + operand(i + 1);
      return text;
    }
  }
  __builtin_unreachable();
}

}  // namespace camc::explain
