// Lazy evaluation. A cell holds a value that is computed when it is first asked for, and then remembered. Ask for one
// with Context::force, which also reports definitions that depend on each other in a circle.
#pragma once

#include <deque>
#include <functional>

#include "compiler/elaborate/state/situation.h"
#include "compiler/elaborate/state/value.h"

namespace camc::state {

struct Cell {
  enum class State { Waiting, Working, Done };

  std::string name;  // for the message about a circle; empty for a function's argument
  Span span;
  Situation situation;
  std::function<Value()> compute;
  State state = State::Waiting;
  Value value;
};

class Cells {
 public:
  Cell* add(std::string name, Span span, Situation situation, std::function<Value()> compute);
  Cell* addKnown(Span span, Value value);

  // Of a Waiting cell.
  Value compute(Cell& cell);
  // The cells that are being computed, from a Working `cell` to the one that now asks for it again.
  std::span<Cell* const> circleFrom(const Cell& cell) const;

  // A speculation evaluates something that the design may not need, so a circle that it alone closes is no fault.
  // Instead it is abandoned: it gives an Error, and the cells that it had begun go back to Waiting.
  Value speculate(const std::function<Value()>& attempt);
  // Abandons the speculation in hand if that is what closes the circle, and says whether it did.
  bool abandonIfSpeculative(std::span<Cell* const> circle);
  bool abandoned() const { return abandoned_; }

 private:
  std::deque<Cell> cells_;
  std::vector<Cell*> working_;
  std::vector<std::size_t> speculations_;  // how deep `working_` was at the start of each
  bool abandoned_ = false;
};

}  // namespace camc::state
