// Declared types, and whether a value fits one.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

struct TypeSpec {
  Sort sort = Sort::Error;  // Error fits anything
  bool list = false;
  std::optional<DimensionId> dimension;  // nothing for a dimension variable that nothing has decided
  const Statement* kind = nullptr;
  std::vector<std::string> options;
};

// The inputs of an instance or the parameters of a call: they decide its dimension variables.
using Peers = std::vector<std::pair<const Statement*, Cell*>>;

Peers inputsWithDimensionVariables(const Instance& instance);

// Of `declared`, whose own value is `open` if it cannot decide a dimension itself.
TypeSpec resolveType(Context& context, const Statement& declared, const Scope* scope, const Peers& peers, bool open);

// Of a type that must be a dimension. Nothing after an error.
std::optional<DimensionId> dimensionOf(Context& context, const syntax::Type& type, const Scope* scope);

// Who is being given a value, and where.
struct Subject {
  std::string name;
  Span value;
  Span declaration;
};

// `value` as its type has it, or an Error. One value stands for a list of one, and the other way round.
Value conform(Context& context, Value value, const TypeSpec& type, const Subject& subject);

// A value of that type that is not known, for checking a function or a kind that nothing uses.
Value placeholder(Context& context, const TypeSpec& type);

}  // namespace camc::elaborate
