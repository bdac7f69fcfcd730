// From a formula's syntax tree to a term, by the references that elaboration recorded.
#pragma once

#include "compiler/present/explain/working.h"

namespace camc::explain {

struct Rewriting {
  model::InstanceId owner = model::none;
  bool numbers = false;
  bool inTime = false;  // what changes in time stays a name
  int depth = 0;        // to which functions are written out
};

// Nothing if the term would be far too long to read.
std::optional<Term> rewrite(const Working& working, const model::Formula& formula, const Rewriting& rewriting);

// Nothing for an instance, a long list or a value that is absent.
std::optional<Term> termOfValue(const Working& working, model::DefinitionId id);

bool hasFlag(const model::Model& model, model::DefinitionId id, unsigned flags);

}  // namespace camc::explain
