#include "compiler/present/explain/influence.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "compiler/model/graph/traversal.h"

namespace camc::explain {
namespace {

using graph::NodeId;
using graph::Op;
using model::DefinitionId;

void addNodesOf(const model::Model& model, const plan::Group& group, std::vector<NodeId>& nodes) {
  for (std::uint32_t index : group.equations)
    nodes.insert(nodes.end(), {model.equations[index].left, model.equations[index].right});
  if (!group.optimizes) return;
  nodes.push_back(model.objective->value);
  auto constrain = [&](NodeId condition) {
    if (model.graph[condition].has(graph::OnUnknown)) nodes.push_back(condition);
  };
  for (const model::Check& check : model.checks) std::ranges::for_each(check.conditions, constrain);
  for (const model::Guard& guard : model.guards) constrain(guard.condition);
  for (std::uint32_t index : group.unknowns) {
    const model::Variable& unknown = model.variables[index];
    nodes.insert(nodes.end(), unknown.lows.begin(), unknown.lows.end());
    nodes.insert(nodes.end(), unknown.highs.begin(), unknown.highs.end());
  }
}

Exactness exactnessOf(const graph::Procedure& procedure) {
  if (procedure.onMesh) return Exactness::Iterated;  // a mesh moves smoothly with a small change of its outline
  return procedure.samplesBody()
             ? (procedure.method == sampling::Method::Form ? Exactness::Simulated : Exactness::Sampled)
         : procedure.statesError() ? Exactness::Simulated
                                   : Exactness::Iterated;
}

std::set<DefinitionId> reachedFrom(const Chain& chain, NodeId start, Exactness& exactness) {
  const model::Model& model = chain.working().model();
  std::set<DefinitionId> named;
  std::set<const plan::Group*> groups;
  bool meshed = false;
  std::vector<bool> seen(model.graph.size());
  auto unseen = [&](NodeId id) { return !seen[id]; };
  for (std::vector<NodeId> roots{start}; !roots.empty();) {
    for (NodeId id : graph::reachable(model.graph, std::exchange(roots, {}), unseen, graph::Bodies::Enter)) {
      seen[id] = true;
      const graph::Node& node = model.graph[id];
      if (node.op == Op::Named) named.insert(node.index);
      if (node.op == Op::Call) exactness = std::max(exactness, exactnessOf(*model.graph.procedures[node.index]));
      meshed = meshed || (node.op == Op::Call && model.graph.procedures[node.index]->onMesh);
      const plan::Group* group = node.op == Op::Unknown ? chain.groupOfVariable(node.index) : nullptr;
      if (group == nullptr || !groups.insert(group).second) continue;
      if (group->optimizes) exactness = std::max(exactness, Exactness::Optimised);
      addNodesOf(model, *group, roots);
    }
  }
  // An unknown, though, is only solved to a share of the mesh's error.
  if (meshed && !groups.empty()) exactness = std::max(exactness, Exactness::Meshed);
  return named;
}

// The names in a formula that are an index or the end of a counted range.
void findCounts(const syntax::Expr& expr, bool counting, std::set<Span>& uses) {
  if (counting && (expr.kind == ExprKind::Name || expr.kind == ExprKind::Field)) uses.insert(expr.span);
  const std::string& name = expr.name.text;
  bool continuous =
      expr.kind == ExprKind::Call && (name == "highest" || name == "lowest" || name == "integral" || name == "root");
  if (continuous && !expr.operands.empty() && expr.operands[0].kind == ExprKind::Generator)
    return findCounts(expr.operands[0].operands[0], false, uses);
  bool calls = expr.kind == ExprKind::Call || expr.kind == ExprKind::FieldCall;
  for (std::size_t i = 0; i < expr.operands.size(); ++i) {
    bool counts = expr.kind == ExprKind::Range || (expr.kind == ExprKind::Index && i == 1);
    findCounts(expr.operands[i], counts || (counting && !calls), uses);
  }
}

std::set<DefinitionId> countsAmong(const Working& working, const std::vector<DefinitionId>& definitions) {
  std::set<DefinitionId> counts;
  for (DefinitionId id : definitions) {
    const model::Formula& formula = working.model().definitions[id].formula;
    std::set<Span> uses;
    if (formula.expr != nullptr) findCounts(*formula.expr, false, uses);
    for (const model::Reference& reference : formula.references) {
      if (uses.contains(reference.use)) counts.insert(reference.definition);
    }
  }
  // In `n = teeth`, if `n` is a count then so is `teeth`.
  for (DefinitionId id : definitions) {
    const model::Formula& formula = working.model().definitions[id].formula;
    if (counts.contains(id) && !formula.references.empty() && formula.expr != nullptr &&
        formula.references.back().use == formula.expr->span)
      counts.insert(formula.references.back().definition);
  }
  return counts;
}

bool isOriginal(const model::Model& model, const model::Definition& definition) {
  model::InstanceId root = definition.owner;
  while (root != model::none && model.instances[root].outer != model::none) root = model.instances[root].outer;
  return root == model::none || contains(model.instances[root].statement->span, definition.span);
}

}  // namespace

Influence findInfluence(const Chain& chain, DefinitionId target, NodeId node) {
  const model::Model& model = chain.working().model();
  Influence influence;
  std::set<DefinitionId> reached = reachedFrom(chain, node, influence.exactness);
  std::vector<DefinitionId> candidates = chain.behind(target);
  std::set<DefinitionId> counts = countsAmong(chain.working(), candidates);
  std::set<DefinitionId> listed(candidates.begin(), candidates.end());
  std::ranges::copy_if(reached, std::back_inserter(candidates), [&](DefinitionId id) { return !listed.contains(id); });

  std::map<Span, std::size_t> byStatement;
  for (DefinitionId id : candidates) {
    const model::Definition& definition = model.definitions[id];
    if (!chain.isInput(id)) continue;
    // Copies of one line by `like` move together. A kind's default is one line too, but counts for each instance apart.
    bool shared = !contains(definition.span, definition.declaration);
    std::size_t index = influence.inputs.size();
    if (shared) index = byStatement.try_emplace(definition.span, index).first->second;
    if (index == influence.inputs.size()) influence.inputs.emplace_back();
    std::vector<DefinitionId>& copies = influence.inputs[index].copies;
    copies.insert(isOriginal(model, definition) ? copies.begin() : copies.end(), id);
  }
  for (Influence::Input& input : influence.inputs) {
    auto among = [&](const std::set<DefinitionId>& set) {
      return std::ranges::any_of(input.copies, [&](DefinitionId id) { return set.contains(id); });
    };
    input.discrete = among(counts) || !among(reached);
  }
  return influence;
}

}  // namespace camc::explain
