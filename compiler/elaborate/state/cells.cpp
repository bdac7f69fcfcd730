#include "compiler/elaborate/state/cells.h"

#include <algorithm>
#include <utility>

namespace camc::state {
namespace {

// Keeps an item on a stack until the end of a C++ scope.
template <typename Item>
class Pushed {
 public:
  Pushed(std::vector<Item>& stack, Item item) : stack_(stack) { stack_.push_back(item); }
  ~Pushed() { stack_.pop_back(); }
  Pushed(const Pushed&) = delete;
  Pushed& operator=(const Pushed&) = delete;

 private:
  std::vector<Item>& stack_;
};

}  // namespace

Cell* Cells::add(std::string name, Span span, Situation situation, std::function<Value()> compute) {
  return &cells_.emplace_back(Cell{std::move(name), span, situation, std::move(compute)});
}

Cell* Cells::addKnown(Span span, Value value) {
  return &cells_.emplace_back(Cell{.span = span, .state = Cell::State::Done, .value = std::move(value)});
}

Value Cells::compute(Cell& cell) {
  Pushed<Cell*> working(working_, &cell);
  cell.state = Cell::State::Working;
  cell.value = cell.compute();
  cell.state = abandoned_ ? Cell::State::Waiting : Cell::State::Done;
  return abandoned_ ? Value() : cell.value;
}

std::span<Cell* const> Cells::circleFrom(const Cell& cell) const {
  return {std::ranges::find(working_, &cell), working_.end()};
}

Value Cells::speculate(const std::function<Value()>& attempt) {
  if (abandoned_) return {};
  Pushed<std::size_t> speculation(speculations_, working_.size());
  Value value = attempt();
  return std::exchange(abandoned_, false) ? Value() : value;
}

bool Cells::abandonIfSpeculative(std::span<Cell* const> circle) {
  abandoned_ = !speculations_.empty() && working_.size() - circle.size() < speculations_.back();
  return abandoned_;
}

}  // namespace camc::state
