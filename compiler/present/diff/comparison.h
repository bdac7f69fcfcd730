// What a change did to a design. Values are matched by path and compared in SI, so neither the order of statements nor
// the unit that a value is shown in makes a difference.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/present/diff/snapshot.h"

namespace camc::diff {

struct Side {
  std::string name;
  solve::Calculation calculation;
};

struct Change {
  std::optional<Value> before;  // nothing if it was added
  std::optional<Value> after;   // nothing if it was removed
  bool comparable = false;      // both are numbers of one dimension
  std::optional<double> percent;
  std::size_t moved = 0;     // of two lists of one length, how many elements moved
  std::size_t element = 0;   // the position of the one that moved most, which `percent` is of
  bool withinError = false;  // sampling alone could have moved it so far

  const Value& latest() const { return after ? *after : *before; }
};

struct CheckState {
  const model::Model* model = nullptr;
  const model::Check* check = nullptr;
  solve::Verdict verdict;
};

struct Flip {
  std::optional<CheckState> before;
  std::optional<CheckState> after;

  const CheckState& latest() const { return after ? *after : *before; }
};

// It refers to its two sides, which must outlive it. Results and checks are compared only if both were solved.
struct Comparison {
  const Side& before;
  const Side& after;
  std::vector<Change> inputs;
  std::vector<Change> results;
  std::vector<Flip> checks;

  bool complete() const { return before.calculation.solution && after.calculation.solution; }
};

Comparison compare(const Side& before, const Side& after);

}  // namespace camc::diff
