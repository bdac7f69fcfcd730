#include "compiler/solve/block_structure.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/nonlinear/start_points.h"

namespace camc::solve {
namespace {

using optimize::Role;

// The Jacobian of a longer fit would take gigabytes.
constexpr std::size_t mostFitEntries = 30'000'000;

// A part's values or slopes. A slope that has no formula is a single NaN, even for a list.
std::span<const double> numbersOf(const plan::Plan& plan, const graph::Slot* store, graph::NodeId node) {
  const graph::Slot& slot = store[plan.slots[node]];
  return graph::givesNumber(plan.graph[node].op) ? std::span(&slot.number, 1) : slot.list->view();
}

double numberAt(std::span<const double> numbers, std::size_t position) {
  return position < numbers.size() ? numbers[position] : NAN;
}

// A list has a row for each element. False if there are none or too many.
bool addRows(const plan::Block& block, std::span<const std::size_t> lengths, optimize::Structure& structure) {
  const nonlinear::SharedPattern byPart = patternOf(block.partSlopes, block.parts.size(), block.unknowns.size());
  nonlinear::Pattern pattern{block.unknowns.size()};
  std::size_t firstGroup = 0, lastPlanned = 0;
  for (std::size_t k = 0; k < block.parts.size(); ++k) {
    const plan::Part& part = block.parts[k];
    if (pattern.indices.size() + lengths[k] * byPart->row(k).size() > mostFitEntries) return false;
    const bool isGrouped = part.role == Role::Contender || part.role == Role::Magnitude;
    if (isGrouped && std::exchange(lastPlanned, part.group) != part.group) firstGroup = structure.groups;
    for (std::size_t i = 0; i < lengths[k]; ++i) {
      pattern.addRow(byPart->row(k));
      structure.terms.push_back({part.role, firstGroup + (part.eachAlone ? i : 0)});
      if (isGrouped) structure.groups = std::max(structure.groups, structure.terms.back().group + 1);
    }
  }
  structure.parts.rows = pattern.rows();
  structure.parts.pattern = std::make_shared<nonlinear::Pattern>(std::move(pattern));
  return !structure.terms.empty();
}

}  // namespace

nonlinear::SharedPattern patternOf(std::span<const plan::Slope> slopes, std::size_t rows, std::size_t columns) {
  nonlinear::Pattern pattern{columns};
  for (auto slope = slopes.begin(); pattern.rows() < rows; pattern.addRow()) {
    for (; slope != slopes.end() && slope->row == pattern.rows(); ++slope) pattern.indices.push_back(slope->column);
  }
  return std::make_shared<nonlinear::Pattern>(std::move(pattern));
}

std::optional<optimize::Structure> structureOf(const plan::Plan& plan, const plan::Block& block,
                                               const nonlinear::System& system, const RunAndRead& run) {
  if (block.parts.empty() && !system.isLarge()) return std::nullopt;
  optimize::Structure structure;
  if (system.isLarge()) {
    nonlinear::Pattern couplings{block.unknowns.size()};
    for (const std::vector<std::size_t>& others : block.couplings) couplings.addRow(others);
    structure.couplings = std::make_shared<nonlinear::Pattern>(std::move(couplings));
  }
  if (block.parts.empty()) return structure;

  // The lengths of the lists do not depend on the unknowns, so any point will do.
  std::vector<std::size_t> lengths;
  lengths.reserve(block.parts.size());
  run(block.partValues, nonlinear::StartPoints(system.unknowns, 0).next(), [&](const graph::Slot* store) {
    for (const plan::Part& part : block.parts) lengths.push_back(numbersOf(plan, store, part.value).size());
  });
  if (!addRows(block, lengths, structure)) return std::nullopt;

  nonlinear::System& parts = structure.parts;
  parts.unknowns = system.unknowns;
  parts.cost = system.cost;
  parts.workDone = system.workDone;
  parts.evaluate = [&plan, &block, run, lengths](std::span<const double> x, std::span<nonlinear::Residual> rows) {
    run(block.partValues, x, [&](const graph::Slot* store) {
      auto row = rows.begin();
      for (std::size_t k = 0; k < lengths.size(); ++k) {
        const std::span<const double> values = numbersOf(plan, store, block.parts[k].value);
        for (std::size_t i = 0; i < lengths[k]; ++i) *row++ = {numberAt(values, i), std::abs(numberAt(values, i))};
      }
    });
  };
  parts.differentiate = [&plan, &block, run, lengths](std::span<const double> x, std::span<double> entries) {
    run(block.partJacobian, x, [&](const graph::Slot* store) {
      for (auto rest = std::span(block.partSlopes); !rest.empty();) {
        const std::size_t part = rest.front().row;
        std::size_t width = 0;
        while (width < rest.size() && rest[width].row == part) ++width;
        for (std::size_t j = 0; j < width; ++j) {
          const std::span<const double> slopes = numbersOf(plan, store, rest[j].node);
          for (std::size_t i = 0; i < lengths[part]; ++i) entries[i * width + j] = numberAt(slopes, i);
        }
        entries = entries.subspan(width * lengths[part]);
        rest = rest.subspan(width);
      }
    });
  };
  return structure;
}

}  // namespace camc::solve
