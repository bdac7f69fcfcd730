// A formula as it is to be read: the syntax tree without its brackets, and perhaps with values in place of names.
// `explain` prints terms as text and `report` typesets them, so both show the same working.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/source/syntax/tree.h"

namespace camc::explain {

using syntax::ExprKind;
using syntax::Operator;

struct Term {
  ExprKind kind = ExprKind::Error;  // which here stands for something too long to show
  std::string text;                 // digits, words, or a name with its dots
  std::string unit;
  std::vector<Operator> operators;
  std::vector<Term> operands;
  std::optional<double> known;                  // in SI, where that is plain
  std::string instance;                         // the path of the one that a name stands for
  const syntax::Statement* function = nullptr;  // of a call, if it is written in the language

  std::size_t size() const;
  std::size_t count(ExprKind wanted) const;
};

Term binary(Term left, Operator op, Term right);

// A comparison, or conditions joined.
bool isCondition(const Term& term);

// Whether an operand must be bracketed when its parent is written along one line.
bool needsBrackets(const Term& parent, std::size_t operand);

// In the language's own notation.
std::string asText(const Term& term);

// The value of a term whose operands are known, if it is simple arithmetic or a condition that is clearly decided.
std::optional<double> fold(const Term& term);

}  // namespace camc::explain
