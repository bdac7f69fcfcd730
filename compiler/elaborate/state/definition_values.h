// What the elaborator knows of each of Model::definitions, beyond what later stages need.
#pragma once

#include "compiler/elaborate/state/value.h"

namespace camc::state {

class DefinitionValues {
 public:
  explicit DefinitionValues(Model& model) : definitions_(model.definitions) {}

  DefinitionId add(Definition definition) {
    known_.resize(definitions_.size());  // a Trial may have taken some away
    definitions_.push_back(std::move(definition));
    known_.emplace_back();
    return static_cast<DefinitionId>(known_.size() - 1);
  }

  const Value& valueOf(DefinitionId id) const { return known_[id].value; }
  void setValue(DefinitionId id, const Value& value) { known_[id].value = value; }

  // Whether the user chose its unit with a `->`, which a later `show` must then leave alone.
  bool hasChosenUnit(DefinitionId id) const { return known_[id].chosenUnit; }
  void markUnitChosen(DefinitionId id) { known_[id].chosenUnit = true; }

 private:
  struct Known {
    Value value;
    bool chosenUnit = false;
  };

  std::deque<Definition>& definitions_;
  std::vector<Known> known_;
};

}  // namespace camc::state
