#include "compiler/model/graph/workspace.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/graph/operations.h"

namespace camc::graph {
namespace {

constexpr std::size_t largestKeptForReuse = 1 << 16;

}  // namespace

Workspace::Block& Workspace::allocate() {
  if (used_ == blocks_.size()) blocks_.push_back(std::make_unique<Block>());
  Block& block = *blocks_[used_++];
  block.list = {};
  block.numbers.clear();
  block.slots.clear();
  return block;
}

Workspace::Block& Workspace::allocateList(double length) {
  Block& block = allocate();
  if (length >= 0 && length <= maxListLength) {
    block.numbers.resize(static_cast<std::size_t>(length));
    block.publish();
  } else {
    block.list.length = fault;
  }
  return block;
}

void Workspace::release(std::size_t mark) {
  for (; used_ > mark; --used_) {
    std::vector<double>& numbers = blocks_[used_ - 1]->numbers;
    if (numbers.capacity() > largestKeptForReuse) numbers = std::vector<double>();
  }
}

void append(Workspace::Block& block, const List& more) {
  if (!(block.list.length + more.length <= maxListLength)) {
    block.list.length = fault;
    return;
  }
  block.numbers.insert(block.numbers.end(), more.view().begin(), more.view().end());
  block.publish();
}

double elementAt(const List& list, double position) {
  return position >= 0 && position < list.length ? list.data[static_cast<std::size_t>(position)] : fault;
}

double locate(const List& list, double x) {
  if (std::isnan(x) || std::isnan(list.length)) return fault;
  return static_cast<double>(std::ranges::upper_bound(list.view(), x) - list.view().begin());
}

}  // namespace camc::graph
