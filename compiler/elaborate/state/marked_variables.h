// Random variables and states. In the graph each is its ordinary value under a Random or a State node, whose index
// leads here.
#pragma once

#include <algorithm>

#include "compiler/elaborate/state/symbols.h"
#include "compiler/model/graph/builder.h"

namespace camc::state {

class RandomVariables {
 public:
  struct Random {
    std::string path;
    NodeId draw = noNode;  // its value, as a formula of the standard normal deviate
  };

  explicit RandomVariables(graph::Builder& builder) : deviate_(builder.newBinder()) {}

  // The binder whose input is that deviate.
  graph::Binder deviate() const { return deviate_; }

  std::uint32_t add(Random variable) {
    variables_.push_back(std::move(variable));
    return static_cast<std::uint32_t>(variables_.size() - 1);
  }
  const Random& operator[](std::uint32_t index) const { return variables_[index]; }
  std::size_t count() const { return variables_.size(); }
  // Whether one with this path was added since `count` gave `first`.
  bool wasAddedSince(std::size_t first, const std::string& path) const {
    return std::ranges::count(std::span(variables_).subspan(first), path, &Random::path) > 0;
  }

  // A `require correlation(a, b) == …`. An estimate may come before it in the text, so they are all listed first.
  struct StatedCorrelation {
    const Statement* statement = nullptr;
    const Scope* scope = nullptr;
    Cell* variables = nullptr;  // a Tuple of the two
    Cell* values = nullptr;     // a Tuple with a Tuple for each pair: both variables, and both of their correlations
    std::vector<Reference> references;
  };
  std::deque<StatedCorrelation> correlations;

 private:
  graph::Binder deviate_;
  std::vector<Random> variables_;
};

class StateVariables {
 public:
  struct State {
    const Member* member = nullptr;
    std::size_t element = 0;  // in a list of states
  };

  // The index of `time`, which has no member.
  static constexpr std::uint32_t clock = 0;

  std::uint32_t add(State state) {
    states_.push_back(state);
    return static_cast<std::uint32_t>(states_.size() - 1);
  }
  State operator[](std::uint32_t index) const { return states_[index]; }

 private:
  std::vector<State> states_{{}};
};

}  // namespace camc::state
