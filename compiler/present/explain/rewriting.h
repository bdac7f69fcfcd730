// Turns a formula's syntax tree into a term. What each name stands for is read from the references that the elaborator
// recorded with the formula.
#pragma once

#include "compiler/present/explain/working.h"

namespace camc::explain {

// Which of the library's private names are replaced by their formulas.
enum class Unfolding {
  None,
  Functions,  // and the values that have no number to put in
  All,
};

struct Rewriting {
  model::InstanceId owner = model::none;  // the instance that the formula belongs to
  bool numbers = false;                   // whether to put values in place of names
  bool inTime = false;                    // whether values that change in time stay names even so
  int depth = 0;                          // how many levels of calls to replace by the bodies of their functions
  Unfolding unfolding = Unfolding::None;
};

// Nothing if the term would be far too long to read.
std::optional<Term> rewrite(const Working& working, const model::Formula& formula, const Rewriting& rewriting);

// Nothing for an instance, a long list or a value that is absent.
std::optional<Term> termOfValue(const Working& working, model::DefinitionId id);

// Whether any node of a definition has one of these graph::Flags.
bool hasFlag(const model::Model& model, model::DefinitionId id, unsigned flags);

}  // namespace camc::explain
