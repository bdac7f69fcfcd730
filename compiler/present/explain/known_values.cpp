#include "compiler/present/explain/known_values.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "compiler/model/graph/operations.h"
#include "compiler/model/operators.h"

namespace camc::explain {
namespace {

using graph::Op;
using Known = std::optional<double>;

// Two sides that agree to this share may have compared either way in the solve, by rounding or by the solver's
// tolerance. The working then shows both branches rather than guess.
constexpr double tooCloseToCall = 1e-8;

// An unknown operand is passed as a fault, which spreads to the result unless the other operand settles it.
Known applyKnown(Op op, Known a, Known b = 0) {
  const double value = graph::apply(op, a.value_or(graph::fault), b.value_or(graph::fault));
  return std::isfinite(value) ? Known(value) : std::nullopt;
}

// Either side may settle an `and` or an `or`: `unknown and false` is false.
Known applyBinary(Op op, Known a, Known b) {
  const bool swaps = !a && (op == Op::And || op == Op::Or);
  return swaps ? applyKnown(op, b, a) : applyKnown(op, a, b);
}

Known compareTerms(const Term& left, Operator op, const Term& right) {
  if (left.kind == ExprKind::Text && right.kind == ExprKind::Text)
    return (left.text == right.text) == (op == Operator::Equal);
  if (!left.known || !right.known) return std::nullopt;
  const double a = *left.known;
  const double b = *right.known;
  if (a != b && std::abs(a - b) <= tooCloseToCall * std::min(std::abs(a), std::abs(b))) return std::nullopt;
  return applyKnown(model::opFor(op), a, b);
}

}  // namespace

Known valueOfOperation(const Term& term) {
  const std::vector<Term>& operands = term.operands;
  if (term.kind == ExprKind::Negate) return applyKnown(Op::Negate, operands[0].known);
  if (term.kind == ExprKind::Not) return applyKnown(Op::Not, operands[0].known);
  if (term.kind == ExprKind::Binary)
    return applyBinary(model::opFor(term.operators[0]), operands[0].known, operands[1].known);
  if (term.kind != ExprKind::Compare) return std::nullopt;
  Known all = 1;
  for (std::size_t i = 0; i < term.operators.size(); ++i)
    all = applyBinary(Op::And, all, compareTerms(operands[i], term.operators[i], operands[i + 1]));
  return all;
}

Known valueOfReduction(const std::string& function, const Term& list) {
  if (function != "count" && function != "sum") return std::nullopt;
  // In `[1, 2] mm` the elements are not yet scaled by the unit.
  const bool byElement = list.kind == ExprKind::List && (function == "count" || list.unit.empty());
  Known total = 0;
  for (const Term& item : byElement ? std::span(list.operands) : std::span(&list, 1)) {
    if (!item.known) return std::nullopt;
    total = applyKnown(Op::Add, total, function == "count" ? 1 : *item.known);
  }
  return total;
}

}  // namespace camc::explain
