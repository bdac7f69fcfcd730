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
  ExprKind kind = ExprKind::Error;  // an Error stands for a part that is too long to show
  std::string text;                 // a number's digits, a text, or a name such as `a.b`
  std::string unit;
  std::vector<Operator> operators;
  std::vector<Term> operands;
  std::optional<double> known;  // its value in SI, if that is known
  std::string instance;         // for a name that stands for an instance, that instance's path
  // For a call, its function, unless that is built in. `p.f(x)` has several if `p` runs over instances of several
  // kinds.
  std::vector<const syntax::Statement*> functions;
  bool hidden = false;  // its text holds one of the library's private names

  // How many terms it is made of, itself included: all of them, or those of one kind.
  std::size_t size() const;
  std::size_t count(ExprKind wanted) const;
  bool hasHidden() const;
};

Term binary(Term left, Operator op, Term right);

// Whether it is a comparison, a `not`, an `and` or an `or`.
bool isCondition(const Term& term);

// Whether an operand must be bracketed when its parent is written along one line.
bool needsBrackets(const Term& parent, std::size_t operand);

// In the language's own notation.
std::string asText(const Term& term);

}  // namespace camc::explain
