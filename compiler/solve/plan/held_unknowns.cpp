#include "compiler/solve/plan/held_unknowns.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "compiler/model/faults.h"
#include "compiler/model/graph/traversal.h"

namespace camc::plan {
namespace {

bool isEstimate(const graph::Graph& graph, graph::NodeId id) {
  return graph[id].op == graph::Op::Call && graph.procedures[graph[id].index]->samplesBody();
}

// The unknowns whose scatter would reach `roots` if they had any: not through `nominal`, or through an estimate.
std::vector<std::uint32_t> exposedUnknowns(const graph::Graph& graph, std::span<const graph::NodeId> roots) {
  const auto exposes = [&](graph::NodeId id) {
    const bool isNominal = graph[id].op == graph::Op::Hold && (graph[id].index & graph::OnRandom) != 0;
    return graph[id].has(graph::OnUnknown) && !isNominal && !isEstimate(graph, id);
  };
  std::vector<std::uint32_t> unknowns;
  for (graph::NodeId id : graph::reachable(graph, roots, exposes, graph::Bodies::Enter)) {
    if (graph[id].op == graph::Op::Unknown) unknowns.push_back(graph[id].index);
  }
  return unknowns;
}

struct Scatter {
  Span equation;                          // where it comes in
  std::vector<graph::NodeId> solvedFrom;  // the costly nodes of the unknown's own equations, in order
};

// By unknown.
std::map<std::uint32_t, Scatter> scatteringUnknowns(const model::Model& model, std::span<const Group> groups) {
  const graph::Graph& graph = model.graph;
  std::map<std::uint32_t, Scatter> found;
  for (const Group& group : groups) {
    if (group.optimizes) continue;
    Scatter scatter;
    std::vector<graph::NodeId> sides;
    for (std::uint32_t index : group.equations) {
      const model::Equation& equation = model.equations[index];
      sides.insert(sides.end(), {equation.left, equation.right});
      if (graph[equation.left].has(graph::OnRandom) || graph[equation.right].has(graph::OnRandom))
        scatter.equation = equation.span;
    }
    for (std::uint32_t unknown : found.empty() ? std::vector<std::uint32_t>() : exposedUnknowns(graph, sides)) {
      if (!scatter.equation.known() && found.contains(unknown)) scatter.equation = found.at(unknown).equation;
    }
    if (!scatter.equation.known()) continue;
    scatter.solvedFrom = graph::reachable(
        graph, sides, [&](graph::NodeId id) { return graph[id].has(graph::Costly); }, graph::Bodies::Enter);
    for (std::uint32_t unknown : group.unknowns) found[unknown] = scatter;
  }
  return found;
}

}  // namespace

void warnOfHeldUnknowns(const model::Model& model, std::span<const Group> groups, Diagnostics& diagnostics) {
  const graph::Graph& graph = model.graph;
  if (std::ranges::none_of(graph.procedures, &graph::Procedure::samplesBody)) return;
  const std::map<std::uint32_t, Scatter> scattering = scatteringUnknowns(model, groups);
  if (scattering.empty()) return;
  const auto isCostly = [&](graph::NodeId id) { return graph[id].has(graph::Costly); };
  for (graph::NodeId call : graph::reachable(graph, model::neededNodes(model), isCostly, graph::Bodies::Enter)) {
    if (!isEstimate(graph, call)) continue;
    for (std::uint32_t unknown : exposedUnknowns(graph, graph.captures(call))) {
      const auto scatter = scattering.find(unknown);
      if (scatter == scattering.end() || std::ranges::binary_search(scatter->second.solvedFrom, call)) continue;
      const std::string& name = model.variables[unknown].path;
      Diagnostic held = warning(
          "unknown-held", graph[call].origin.site,
          fmt::format("`{}` is solved once, from mean values, and does not scatter while samples are drawn", name));
      held.label(scatter->second.equation, "it depends on a random variable through this")
          .hint(fmt::format("if `{}` is sized once, say so: put `nominal(…)` around the random values in that equation",
                            name))
          .hint(fmt::format("if it follows each sample, replace the `?` and its equation by "
                            "`{0} = root(left == right for {1} in low .. high)`",
                            name, name.substr(name.rfind('.') + 1)));
      const auto isSame = [&](const Diagnostic& told) {
        return told.span == held.span && told.message == held.message;
      };
      if (std::ranges::none_of(diagnostics, isSame)) diagnostics.push_back(std::move(held));
    }
  }
}

}  // namespace camc::plan
