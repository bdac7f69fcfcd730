// The encloser's lists and loops. A list whose length changes within the box has no enclosure there.
#include <algorithm>

#include "compiler/solve/enclosure/encloser.h"

namespace camc::enclosure {
namespace {

// An enclosure is some forty times the size and the cost of a number, so longer loops are left to sampling.
constexpr double longestLoop = 1e5;
constexpr double elementWork = 3;

bool isLoopable(const Enclosure& length) { return length.value.isPoint() && length.value.low <= longestLoop; }

}  // namespace

void Encloser::fetch(const List& list, std::size_t position, Enclosure& element) {
  if (list.elements.empty()) {
    element.setNumber(list.numbers[position]);
  } else {
    element.assign(list.elements[position]);
  }
}

void Encloser::length(const Step& step) {
  const List& list = lists_[step.operands[0]];
  if (!list.known) return giveUp(registers_[step.result]);
  registers_[step.result].setNumber(list.broken ? graph::fault : static_cast<double>(list.size()));
}

void Encloser::element(const Step& step) {
  const List& list = lists_[step.operands[0]];
  const Enclosure& position = registers_[step.operands[1]];
  Enclosure& result = registers_[step.result];
  if (!list.known) return giveUp(result);
  const Interval asked{std::floor(position.value.low), std::floor(position.value.high)};
  const Interval inside = intersect(asked, {0, static_cast<double>(list.size()) - 1});
  if (list.broken || inside.isEmpty()) return result.setNumber(graph::fault);
  fetch(list, static_cast<std::size_t>(inside.low), result);
  if (!inside.isPoint()) {
    Enclosure next;
    for (auto i = static_cast<std::size_t>(inside.low) + 1; i <= static_cast<std::size_t>(inside.high); ++i) {
      fetch(list, i, next);
      result.join(next);
    }
    work_ += elementWork * inside.width();
    result.jumpAlong(position.directions);
  }
  result.mayFault |= position.mayFault || inside != asked;
}

void Encloser::locate(const Step& step) {
  const List& list = lists_[step.operands[0]];
  const Enclosure& x = registers_[step.operands[1]];
  Enclosure& result = registers_[step.result];
  if (!list.known) return giveUp(result);
  if (list.broken || x.value.isEmpty()) return result.setNumber(graph::fault);
  Directions directions = x.directions;
  if (list.elements.empty()) {
    const graph::List numbers{list.numbers.data(), static_cast<double>(list.size())};
    result.setConstant({graph::locate(numbers, x.value.low), graph::locate(numbers, x.value.high)}, x.mayFault);
  } else {
    // Where the list does not rise the answer is not used, since whoever asks also demands that it rises.
    result.setConstant({}, x.mayFault);
    for (const Enclosure& element : list.elements) {
      result.value.low += element.value.high <= x.value.low && !element.value.isEmpty() ? 1 : 0;
      result.value.high += element.value.low <= x.value.high ? 1 : 0;
      directions |= element.directions;
    }
    result.centre = result.value;
    work_ += elementWork * static_cast<double>(list.size());
  }
  if (!result.value.isPoint()) result.jumpAlong(directions);
}

void Encloser::reduce(const Step& step) {
  const Enclosure& length = registers_[step.operands[0]];
  Enclosure& total = registers_[step.result];
  const double leastLength = std::isinf(step.row->start) ? 1 : 0;
  if (length.value.high < leastLength) return total.setNumber(graph::fault);
  if (!isLoopable(length)) return giveUp(total);
  total.setConstant(Interval::point(step.row->start), length.mayFault);
  Enclosure before;
  for (std::size_t i = 0; i < static_cast<std::size_t>(length.value.low); ++i) {
    registers_[step.body->inputs[0]].setNumber(static_cast<double>(i));
    run(*step.body);
    before.assign(total);
    rule_.function(graph::definitionOf(step.row->combines), before, registers_[step.body->outputs[0]], total);
    work_ += elementWork;
  }
}

void Encloser::gather(const Step& step) {
  const Enclosure& length = registers_[step.operands[0]];
  List& list = lists_[step.result];
  list.elements.clear();
  list.broken = length.value.high < 0;
  list.known = list.broken || (isLoopable(length) && !length.mayFault);
  for (std::size_t i = 0; list.known && !list.broken && i < static_cast<std::size_t>(length.value.low); ++i) {
    registers_[step.body->inputs[0]].setNumber(static_cast<double>(i));
    run(*step.body);
    if (step.row->family == graph::Family::Collect) {
      const Enclosure& keep = registers_[step.body->outputs[1]];
      list.known = keep.value.isPoint() && !keep.mayFault;
      if (!keep.value.isZero()) list.elements.push_back(registers_[step.body->outputs[0]]);
      continue;
    }
    const List& more = lists_[step.body->outputs[0]];
    list.known = more.known && static_cast<double>(list.size() + more.size()) <= longestLoop;
    list.broken = more.broken;
    for (std::size_t k = 0; list.known && k < more.size(); ++k) fetch(more, k, list.elements.emplace_back());
  }
}

}  // namespace camc::enclosure
