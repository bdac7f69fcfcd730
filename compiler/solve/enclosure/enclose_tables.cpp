// The encloser's look-ups in tables. Where a box spans several intervals of a table, taking them all at once gives no
// bounds: `x[i + 1] - x[i]` could be zero. So the steps from the Locate to the value read off run once for each
// interval.
#include <algorithm>
#include <utility>

#include "compiler/solve/enclosure/encloser.h"

namespace camc::enclosure {
namespace {

using graph::Family;

// A look-up is a few dozen steps, even in a chart of two variables.
constexpr std::size_t longestLookUp = 200;
// A box that spans more of a table is better cut.
constexpr double mostCases = 1024;

}  // namespace

// The look-up that starts at `steps[first]` ends at the first step past its last At whose result alone is used later.
// Gives the position after that, and marks the steps that depend on a Locate.
std::size_t Encloser::findLookUp(std::span<const Step> steps, std::size_t first, const LastUses& lastUses,
                                 std::unordered_set<NodeId>& members) const {
  const std::size_t limit = std::min(steps.size(), first + longestLookUp);
  std::unordered_set<NodeId> positions;
  std::size_t usedUntil = first;  // by the members before the present one
  for (std::size_t i = first; i < limit; ++i) {
    const Step& step = steps[i];
    const std::span<const NodeId> operands = graph_.operands(step.node);
    auto usesAnyOf = [&](const std::unordered_set<NodeId>& nodes) {
      return std::ranges::any_of(operands, [&](NodeId id) { return nodes.contains(id); });
    };
    const bool locates = step.row->family == Family::Locate;
    if (!locates && !usesAnyOf(members)) continue;
    const bool hasReadTable =
        std::ranges::any_of(operands, [&](NodeId id) { return members.contains(id) && !positions.contains(id); });
    if (locates || (!hasReadTable && step.row->family != Family::At)) positions.insert(step.node);
    members.insert(step.node);
    if (usedUntil <= i && !positions.contains(step.node) && graph::givesNumber(step.row->op)) return i + 1;
    if (auto last = lastUses.find(step.node); last != lastUses.end()) usedUntil = std::max(usedUntil, last->second);
  }
  return limit;
}

// Moves the steps of each look-up into a routine of its own, which its first Locate runs.
void Encloser::groupLookUps(Routine& routine, std::span<const NodeId> outputs) {
  auto locates = [](const Step& step) { return step.row->family == Family::Locate; };
  if (std::ranges::none_of(routine.steps, locates)) return;
  const std::vector<Step> steps = std::exchange(routine.steps, {});
  LastUses lastUses;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    for (NodeId operand : graph_.operands(steps[i].node)) lastUses[operand] = i;
  }
  for (NodeId output : outputs) lastUses[output] = steps.size();

  for (std::size_t next = 0; next < steps.size();) {
    const Step& start = steps[next];
    std::unordered_set<NodeId> members;
    const std::size_t end = locates(start) ? findLookUp(steps, next, lastUses, members) : next + 1;
    Routine lookUp;
    bool givesLists = false;
    for (; next < end; ++next) {
      const Step& step = steps[next];
      (members.contains(step.node) ? lookUp : routine).steps.push_back(step);
      if (!members.contains(step.node) || lastUses[step.node] < end) continue;
      lookUp.outputs.push_back(step.result);
      givesLists = givesLists || !graph::givesNumber(step.row->op);
    }
    if (givesLists) {
      routine.steps.insert(routine.steps.end(), lookUp.steps.begin(), lookUp.steps.end());
    } else if (!members.empty()) {
      routine.steps.emplace_back(start).body = &routines_.emplace_back(std::move(lookUp));
    }
  }
}

void Encloser::lookUp(const Routine& routine, std::size_t first, double casesOpen) {
  for (std::size_t i = first; i < routine.steps.size(); ++i) {
    const Step& step = routine.steps[i];
    perform(step);
    if (step.row->family != Family::Locate) continue;
    const Interval places = registers_[step.result].value;
    const double cases = casesOpen * (places.width() + 1);
    if (places.low < places.high && cases <= mostCases) return lookUpEachCase(routine, i, cases);
  }
}

void Encloser::lookUpEachCase(const Routine& routine, std::size_t locate, double casesOpen) {
  const Step& step = routine.steps[locate];
  const List& table = lists_[step.operands[0]];
  Enclosure& x = registers_[step.operands[1]];
  Enclosure& place = registers_[step.result];
  const Enclosure wholeX = x;
  const Enclosure places = place;
  std::vector<Enclosure> joined(routine.outputs.size(), {.value = Interval::empty()});
  auto pointAt = [&](std::size_t position) {
    Enclosure point;
    fetch(table, position, point);
    return point.value;
  };
  for (auto passed = static_cast<std::size_t>(places.value.low); passed <= static_cast<std::size_t>(places.value.high);
       ++passed) {
    // Here x is only known to lie in this interval of the table, which keeps the line from being extended beyond it.
    Interval cell = Interval::entire();
    if (passed > 0) cell.low = pointAt(passed - 1).low;
    if (passed < table.size()) cell.high = pointAt(passed).high;
    cell = intersect(cell, wholeX.value);
    x.setConstant(cell.isEmpty() ? wholeX.value : cell, wholeX.mayFault);
    place.setConstant(Interval::point(static_cast<double>(passed)), places.mayFault);
    lookUp(routine, locate + 1, casesOpen);
    for (std::size_t k = 0; k < joined.size(); ++k) joined[k].join(registers_[routine.outputs[k]]);
  }
  x.assign(wholeX);
  for (std::size_t k = 0; k < joined.size(); ++k) {
    joined[k].jumpAlong(places.directions);
    registers_[routine.outputs[k]].assign(joined[k]);
  }
}

}  // namespace camc::enclosure
