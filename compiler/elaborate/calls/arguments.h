// Matches the arguments of a call, by position or by name, with its parameters.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

struct Parameter {
  std::string name;
  bool optional = false;
};

struct NumberArguments {
  std::vector<state::Value> values;  // all usable, or just the one that is not
  std::vector<Span> spans;

  bool usable() const { return values.front().usable(); }
};

// The expression for each parameter, or null for an optional one that is left out. Nothing after an error.
std::optional<std::vector<const syntax::Expr*>> matchArguments(state::Context& context, const syntax::Expr& call,
                                                               const std::vector<Parameter>& parameters);

// Matches and evaluates arguments that must all be numbers.
NumberArguments numberArguments(state::Context& context, const syntax::Expr& call, const state::Scope* scope,
                                const std::vector<Parameter>& parameters);
// The same for arguments that are matched already.
NumberArguments evaluateNumbers(state::Context& context, const syntax::Expr& call, const state::Scope* scope,
                                std::span<const syntax::Expr*> matched);

// "the argument of `sin`", for messages.
std::string argumentOf(const syntax::Expr& call);

// For a function of a list that would add or multiply points on a temperature scale.
state::Value refusePointsIn(state::Context& context, const state::Value& list, const syntax::Expr& call);

}  // namespace camc::calls
