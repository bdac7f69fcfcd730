// `vary`. In the sweep that the model is made for, it acts like `--set`. Over numbers its value is a parameter, so that
// one model serves all rows. Over options or instances it is the one that Options::choices names.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

struct Variation {
  model::Axis axis;
  state::Value like;  // has the type of its values; unusable after an error
  std::vector<state::Value> choices;
};

// What to call each of the options, instances or lists in `list`, which `source` gave.
std::vector<std::string> namesOfItems(state::Context& context, const state::Value& list, const syntax::Expr& source);

// "a.b" for `vary a.b in …`.
std::string pathOf(const syntax::Statement& statement);

Variation readVariation(state::Context& context, const syntax::Statement& vary, const state::Scope* scope);

// Of a `vary` in the active sweep.
state::Value variedValue(state::Context& context, const syntax::Statement& vary, const state::Scope* scope);

}  // namespace camc::statements
