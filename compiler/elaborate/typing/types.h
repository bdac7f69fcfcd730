// Declared types, and whether a value fits one.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

struct TypeSpec {
  state::Sort sort = state::Sort::Error;  // Error fits anything
  bool list = false;
  std::optional<model::DimensionId> dimension;  // nothing for a dimension variable that nothing has decided
  const syntax::Statement* kind = nullptr;
  std::vector<std::string> options;
  bool mayBePicked = false;   // otherwise its text must be known before solving
  bool countsCycles = false;  // it is written `Frequency`, and not `1 / Time`
};

// The inputs of an instance or the parameters of a call. Their values decide its dimension variables, such as `D`.
using Peers = std::vector<std::pair<const syntax::Statement*, state::Cell*>>;

// What is being given a value, for the message if it does not fit.
struct Subject {
  std::string name;
  Span value;
  Span declaration;
};

Peers inputsWithDimensionVariables(const state::Instance& instance);

// The type of `declared`. The first peer with a dimension decides a dimension variable. Only the peers before
// `declared` count, unless it is `open`: its own value, such as a bare 0 or a `?`, has no dimension to offer.
TypeSpec resolveType(state::Context& context, const syntax::Statement& declared, const state::Scope* scope,
                     const Peers& peers, bool open);

// Of a type that must be a dimension. Nothing after an error.
std::optional<model::DimensionId> dimensionOf(state::Context& context, const syntax::Type& type,
                                              const state::Scope* scope);

// `value` as its type has it, or an Error. One value stands for a list of one, and the other way round.
state::Value conform(state::Context& context, state::Value value, const TypeSpec& type, const Subject& subject);

// A value of that type that is not known, for checking a function or a kind that nothing uses.
state::Value placeholder(state::Context& context, const TypeSpec& type);

}  // namespace camc::typing
