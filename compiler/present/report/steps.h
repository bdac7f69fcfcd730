// The steps of the working: an input, a formula, a check, or the equations that decide some unknowns.
#pragma once

#include "compiler/present/explain/chain.h"
#include "compiler/present/report/content.h"

namespace camc::report {

// Whether it is stated or solved for, and so has no formula to show.
bool isListedAsInput(const explain::Chain& chain, model::DefinitionId id);
// "12 kN (default)".
Text inputText(const explain::Chain& chain, model::DefinitionId id);

// It remembers what it has written, so a kind's comments and formulas stand in full only at its first instance.
class StepWriter {
 public:
  explicit StepWriter(const explain::Chain& chain)
      : chain_(chain), working_(chain.working()), model_(working_.model()) {}

  Row inputRow(model::DefinitionId id);
  Group formulaStep(model::DefinitionId id);
  Group checkStep(std::size_t index);
  Group groupStep(const plan::Group& group);
  // Its heading, its own comment, and its kind's with the source and the limits.
  Blocks opening(model::InstanceId id);
  // Those that the steps so far have called.
  Blocks functions();

  // A measure of how much has been written, in terms of formulas. A page holds about 200.
  std::size_t size() const { return size_; }

 private:
  bool isNew(Span span, const std::string& what) { return told_.emplace(span, what).second; }
  std::string docOf(const model::Definition& definition);
  Group step(std::string place, Blocks about, Blocks formulas);
  Formula condition(const explain::Worked& worked);

  const explain::Chain& chain_;
  const explain::Working& working_;
  const model::Model& model_;
  std::map<const syntax::Statement*, std::string> firstOfKind_;
  std::set<std::pair<Span, std::string>> told_;
  std::vector<const syntax::Statement*> functions_;
  std::size_t size_ = 0;
};

// Says that `count` things were not written; nothing if there are none.
Blocks leftOutNotice(std::size_t count, const char* what);

}  // namespace camc::report
