#include "compiler/solve/voucher.h"

#include <array>

namespace camc::solve {
namespace {

using intervals::Box;
using intervals::Enclosure;

// Solving one row in full takes about as much work as this many evaluations of its equation, and a few boxes more.
constexpr double evaluationsPerRow = 500;
constexpr double spareWorkPerRow = 1e4;
// However many rows there are: beyond this, halving the rows does more good.
constexpr double mostWorkOfVoucher = 1e7;

// By node of the graph: whether it depends on one of `inputs`.
std::vector<bool> dependentsOf(const graph::Graph& graph, std::span<const NodeId> inputs) {
  std::vector<bool> depends(graph.size());
  for (NodeId input : inputs) depends[input] = true;
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (std::ranges::any_of(graph.operands(id), [&](NodeId operand) { return bool{depends[operand]}; }))
      depends[id] = true;
  }
  return depends;
}

// What a block's root depends on: the equation, its largest term, the ends of the range, and `near` if it has one.
std::vector<NodeId> determinantsOf(const plan::Block& block) {
  const plan::Limits& limits = block.limits.front();
  std::vector<NodeId> nodes{block.rows.front().gap, block.rows.front().scale, limits.low, limits.high};
  if (limits.near != graph::noNode) nodes.push_back(limits.near);
  return nodes;
}

}  // namespace

bool BranchProver::suits(const plan::Plan& plan) {
  return std::ranges::all_of(plan.blocks, [&](const plan::Block& block) {
    return !block.group.optimizes && block.unknowns.size() == 1 &&
           enclosure::canEnclose(plan.graph, plan.routines[block.residuals].steps);
  });
}

BranchProver::BranchProver(const Solver& solver) {
  const plan::Plan& plan = solver.plan();
  auto encloserOf = [&](std::span<const NodeId> inputs, std::span<const NodeId> outputs) {
    const std::vector<bool> varies = dependentsOf(plan.graph, inputs);
    auto encloser =
        std::make_shared<enclosure::Encloser>(plan.graph, inputs, outputs, [&](NodeId id) { return varies[id]; });
    encloser->read([&](NodeId id) { return solver.store()[plan.slots[id]]; });
    return encloser;
  };
  std::vector<NodeId> given = plan.parameterNodes;
  blocks_.reserve(plan.blocks.size());
  for (auto block = plan.blocks.begin(); block != plan.blocks.end(); ++block) {
    std::vector<NodeId> inputs = block->unknowns;
    inputs.insert(inputs.end(), given.begin(), given.end());
    const std::vector<NodeId> outputs = determinantsOf(*block);
    const std::vector<bool> fed = dependentsOf(plan.graph, block->unknowns);
    auto isFed = [&](const plan::Block& later) {
      return std::ranges::any_of(determinantsOf(later), [&](NodeId id) { return fed[id]; });
    };
    blocks_.push_back({.equation = encloserOf(inputs, std::span(outputs).first(2)),
                       .limits = encloserOf(given, std::span(outputs).subspan(2)),
                       .hasNear = block->limits.front().near != graph::noNode,
                       .feedsLater = std::any_of(block + 1, plan.blocks.end(), isFed),
                       .cost = plan.routines[block->residuals].cost});
    given.push_back(block->unknowns.front());
  }
}

std::optional<roots::Branch> BranchProver::branchOf(const Block& block, const Box& given, std::uint64_t rows) {
  std::array<Enclosure, 3> limits;
  block.limits->enclose(given, std::span(limits).first(block.hasNear ? 3 : 2));
  const auto& [low, high, near] = limits;
  if (low.mayFault || high.mayFault || near.mayFault || !near.value.isBounded() || !(low.value.low < high.value.high))
    return std::nullopt;

  Box box{Interval{}};
  box.insert(box.end(), given.begin(), given.end());
  auto enclose = [&](std::span<const Interval> unknown, std::span<Enclosure> outputs) {
    box.front() = unknown.front();
    return block.equation->enclose(box, outputs);
  };
  const double budget = static_cast<double>(rows) * (evaluationsPerRow * block.cost + spareWorkPerRow);
  return roots::isolateBranch(enclose,
                              {low.value, high.value, block.hasNear ? std::optional(near.value) : std::nullopt},
                              block.feedsLater, std::min(budget, mostWorkOfVoucher));
}

std::optional<Voucher> BranchProver::vouch(const Box& parameters, std::uint64_t rows) {
  if (!blocks_.empty() && !std::ranges::all_of(parameters, &Interval::isBounded)) return std::nullopt;
  Voucher voucher;
  Box given = parameters;
  for (const Block& block : blocks_) {
    const std::optional<roots::Branch> branch = branchOf(block, given, rows);
    if (!branch) return std::nullopt;
    if (branch->window.isEmpty()) {
      // A row may take a rival of an earlier root, if a `where` refuses that one, and then have a solution after all.
      if (voucher.hasRivals()) return std::nullopt;
      voucher.hasNoSolution = true;
      break;
    }
    voucher.branches.push_back(*branch);
    given.push_back(branch->window);
  }
  return voucher;
}

}  // namespace camc::solve
