#include "compiler/solve/proofs.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "compiler/model/faults.h"

#include "compiler/solve/choice_gaps.h"

namespace camc::solve {
namespace {

using graph::Op;
using intervals::Proof;

bool isOnMesh(const graph::Graph& graph, NodeId id) {
  return graph[id].op == Op::Call && graph.procedures[graph[id].index]->onMesh;
}

const char* whatIsProved(Claim::Subject subject) {
  switch (subject) {
    case Claim::Subject::OnlyRoot: return "the only root in its range";
    case Claim::Subject::OneOfRoots: return "one of several roots in its range, of which none was missed";
    case Claim::Subject::OnlyJointRoot: return "the only solution in the ranges";
    case Claim::Subject::OneOfJointRoots: return "one of several solutions in the ranges, of which none was missed";
    case Claim::Subject::Optimum: return "the best in the ranges";
    case Claim::Subject::BestChoice: return "the best of all the combinations";
    case Claim::Subject::FirstChoice: return "the first that meets its checks";
    case Claim::Subject::Extreme: return "the true extreme over its range";
    case Claim::Subject::Integral: return "the true integral over its range";
    case Claim::Subject::LowestRoot: return "the lowest root in its range";
    case Claim::Subject::Estimate:
    case Claim::Subject::Simulation:
    case Claim::Subject::Mesh: break;
  }
  return "";
}

const char* whatMayBeMissed(Claim::Subject subject) {
  switch (subject) {
    case Claim::Subject::OnlyRoot:
    case Claim::Subject::OneOfRoots: return "there may be other roots";
    case Claim::Subject::OnlyJointRoot:
    case Claim::Subject::OneOfJointRoots: return "there may be other solutions";
    case Claim::Subject::Optimum: return "there may be a better optimum";
    case Claim::Subject::BestChoice: return "there may be a better combination";
    case Claim::Subject::FirstChoice: return "an earlier value may hold";
    case Claim::Subject::Extreme:
    case Claim::Subject::Integral: return "a narrow peak may be missed";
    case Claim::Subject::LowestRoot: return "there may be a lower root";
    case Claim::Subject::Estimate: return "a statistical estimate";
    case Claim::Subject::Simulation: return "a simulation, whose error is only estimated";
    case Claim::Subject::Mesh: return "finite elements, whose error is only estimated";
  }
  return "";
}

}  // namespace

const char* whyNotProved(const Claim& claim) {
  switch (claim.proof) {
    case Proof::Proved: return "it rests on a value that is not proved";
    case Proof::NoEnclosure: return "a kernel, a probability or a simulation has no bounds";
    case Proof::OutOfWork: return "the proof ran out of work";
    case Proof::Undecided: return "the bounds do not close at some place";
    case Proof::EndlessRange: return "a proof needs a finite range for each unknown";
    case Proof::TooManyUnknowns: return "there are too many unknowns for a proof";
  }
  return "";
}

std::string describe(const Claim& claim) {
  if (claim.isProved()) return whatIsProved(claim.subject);
  std::string doubt = whatMayBeMissed(claim.subject);
  if (claim.subject >= Claim::Subject::Estimate) return doubt;
  return claim.proof == Proof::Proved ? whyNotProved(claim) : doubt + ": " + whyNotProved(claim);
}

std::string describeAbsence(const Claim& claim) {
  return claim.isProved() ? "it is proved that there is none"
                          : std::string("it is not proved that there is none: ") + whyNotProved(claim);
}

// Choices rest on what depends on them, so they are first taken as proved, to see whether the rest is.
Proofs::Proofs(const Solver& solver, const std::optional<Failure>& failure, Proof ofRivals)
    : solver_(solver),
      model_(solver.model()),
      standings_(model_.graph.size()),
      ofVariables_(model_.variables.size()),
      ofDefinitions_(model_.definitions.size()) {
  const std::vector<plan::Decision>& decisions = solver.plan().decisions;
  for (const plan::Decision& decision : decisions) standByChoices(decision, Standing::Proved);
  assessBlocks(failure ? failure->block + 1 : solver.plan().blocks.size());
  if (failure) return;
  for (std::size_t i = 0; i < decisions.size(); ++i) {
    if (!decisions_.emplace_back(claimOfDecision(i, ofRivals)).isProved())
      standByChoices(decisions[i], Standing::Unproved);
  }
  if (!std::ranges::all_of(decisions_, &Claim::isProved)) assessBlocks(solver.plan().blocks.size());
}

void Proofs::standByChoices(const plan::Decision& decision, Standing standing) {
  for (std::size_t block = decision.firstBlock; block < decision.endBlock(); ++block) {
    for (std::uint32_t unknown : solver_.plan().blocks[block].group.unknowns) ofVariables_[unknown] = standing;
  }
  std::vector<model::DefinitionId> pending;
  for (std::uint32_t index : decision.group.choices) {
    ofVariables_[model_.choices[index].variable] = standing;
    if (model_.choices[index].fixed) pending.push_back(model_.choices[index].definition);
  }
  if (pending.empty()) return;
  std::unordered_multimap<model::DefinitionId, model::DefinitionId> users;
  for (model::DefinitionId id = 0; id < model_.definitions.size(); ++id) {
    for (const model::Reference& reference : model_.definitions[id].formula.references)
      users.emplace(reference.definition, id);
  }
  while (!pending.empty()) {
    const model::DefinitionId id = pending.back();
    pending.pop_back();
    if (ofDefinitions_[id] >= standing) continue;
    ofDefinitions_[id] = standing;
    for (auto [user, end] = users.equal_range(id); user != end; ++user) pending.push_back(user->second);
  }
}

Claim Proofs::claimOfDecision(std::size_t decision, Proof ofRivals) const {
  const plan::Decision& made = solver_.plan().decisions[decision];
  Claim claim{.subject = made.group.optimizes ? Claim::Subject::BestChoice : Claim::Subject::FirstChoice,
              .proof = solver_.chosen()[decision].proof,
              .site = model_.variables[model_.choices[made.group.choices.front()].variable].span};
  for (std::uint32_t index : made.group.choices) {
    claim.names.push_back(model_.variables[model_.choices[index].variable].path);
    if (model_.choices[index].fixed && claim.proof == Proof::Proved) claim.proof = ofRivals;
  }
  std::vector<NodeId> inputs;
  if (made.group.optimizes) inputs.push_back(model_.objective->value);
  for (std::uint32_t check : made.group.checks) inputs.push_back(model_.checks[check].verdict);
  for (std::uint32_t guard : made.group.guards) inputs.push_back(model_.guards[guard].condition);
  for (std::size_t block = made.firstBlock; block < made.endBlock(); ++block)
    inputs.push_back(model_.variables[solver_.plan().blocks[block].group.unknowns.front()].node);
  claim.restsOnUnproved = worstOf(inputs) == Standing::Unproved || !gapsOfDecision(solver_, decision).empty();
  return claim;
}

// A block's unknowns rest on its equations, which in turn use those unknowns. So the nodes are taken block by block,
// and each block's twice: first to see what else its equations rest on, and then with that passed to its unknowns.
void Proofs::assessBlocks(std::size_t count) {
  const graph::Graph& graph = model_.graph;
  const std::vector<plan::Block>& blocks = solver_.plan().blocks;
  std::vector<std::size_t> stageOfVariable(model_.variables.size());
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (std::uint32_t unknown : blocks[i].group.unknowns) stageOfVariable[unknown] = i + 1;
  }
  std::vector<std::size_t> stages(graph.size());
  std::vector<std::vector<NodeId>> nodesByStage(blocks.size() + 1);
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (graph[id].has(graph::Folded) && model_.choices.empty()) continue;
    if (graph[id].op == Op::Unknown) stages[id] = stageOfVariable[graph[id].index];
    for (NodeId operand : graph.operands(id)) stages[id] = std::max(stages[id], stages[operand]);
    nodesByStage[stages[id]].push_back(id);
  }
  auto pass = [&](std::size_t stage, Standing ofUnknowns) {
    for (NodeId id : nodesByStage[stage]) standings_[id] = graph[id].op == Op::Unknown ? ofUnknowns : standingOf(id);
  };
  pass(0, Standing::Plain);
  restsOnUnproved_.clear();
  for (std::size_t i = 0; i < count; ++i) {
    pass(i + 1, Standing::Proved);
    restsOnUnproved_.push_back(std::max(worstOf(inputsOf(blocks[i])), ofVariables_[blocks[i].group.unknowns.front()]) ==
                               Standing::Unproved);
    if (!claimOf(i).isProved()) pass(i + 1, Standing::Unproved);
  }
}

Proofs::Standing Proofs::worstOf(std::span<const NodeId> nodes) const {
  Standing worst = Standing::Plain;
  for (NodeId id : nodes) worst = std::max(worst, standings_[id]);
  return worst;
}

Proofs::Standing Proofs::standingOf(NodeId id) const {
  const graph::Graph& graph = model_.graph;
  const Standing inherited = worstOf(graph.operands(id));
  if (graph[id].op == Op::Parameter && graph[id].index < ofVariables_.size()) return ofVariables_[graph[id].index];
  if (graph[id].op == Op::Named && graph[id].index < ofDefinitions_.size())
    return std::max(inherited, ofDefinitions_[graph[id].index]);
  if (graph[id].body == graph::noBody && !isOnMesh(graph, id)) return inherited;
  if (graph[id].op != Op::Call) return std::max(inherited, worstOf(graph.body(id).outputs));
  return std::max(inherited, ownClaimOf(id).isProved() ? Standing::Proved : Standing::Unproved);
}

std::vector<NodeId> Proofs::inputsOf(const plan::Block& block) const {
  std::vector<NodeId> nodes;
  auto add = [&](std::span<const NodeId> more) { nodes.insert(nodes.end(), more.begin(), more.end()); };
  if (block.group.optimizes) nodes.push_back(model_.objective->value);
  for (const plan::Row& row : block.rows) {
    if (row.equation != model::none)
      add(std::array{model_.equations[row.equation].left, model_.equations[row.equation].right});
    if (row.check != model::none) add(model_.checks[row.check].conditions);
    if (row.guard != model::none) nodes.push_back(model_.guards[row.guard].condition);
  }
  for (std::uint32_t unknown : block.group.unknowns) {
    add(model_.variables[unknown].lows);
    add(model_.variables[unknown].highs);
  }
  return nodes;
}

Claim Proofs::ownClaimOf(NodeId call) const {
  const graph::Procedure& procedure = *model_.graph.procedures[model_.graph[call].index];
  Claim claim{.site = model_.graph[call].origin.site};
  if (procedure.searchesRange()) {
    claim.subject = procedure.kind == graph::ProcedureKind::Integral ? Claim::Subject::Integral
                    : procedure.kind == graph::ProcedureKind::Root   ? Claim::Subject::LowestRoot
                                                                     : Claim::Subject::Extreme;
    claim.proof = solver_.proofOf(procedure);
  } else {
    claim.subject = procedure.samplesBody() ? Claim::Subject::Estimate
                    : procedure.onMesh      ? Claim::Subject::Mesh
                                            : Claim::Subject::Simulation;
  }
  return claim;
}

Claim Proofs::claimOf(std::size_t block) const {
  const std::vector<std::uint32_t>& unknowns = solver_.plan().blocks[block].group.unknowns;
  const Attempt& attempt = solver_.attempts()[block];
  Claim claim{.subject = Claim::Subject::Optimum,
              .proof = std::visit([](const auto& result) { return result.proof; }, attempt.result),
              .restsOnUnproved = restsOnUnproved_[block],
              .site = model_.variables[unknowns.front()].span};
  if (const auto* roots = std::get_if<roots::Roots>(&attempt.result)) {
    const bool several = !roots->others.empty();
    claim.subject = unknowns.size() == 1 ? (several ? Claim::Subject::OneOfRoots : Claim::Subject::OnlyRoot)
                                         : (several ? Claim::Subject::OneOfJointRoots : Claim::Subject::OnlyJointRoot);
  }
  for (std::uint32_t unknown : unknowns) {
    const std::string& path = model_.variables[unknown].path;
    if (claim.names.empty() || claim.names.back() != path) claim.names.push_back(path);
  }
  return claim;
}

std::optional<bool> Proofs::isProved(const model::Quantity& quantity) const {
  Standing standing = worstOf(quantity.nodes);
  if (quantity.list != graph::noNode) standing = std::max(standing, standings_[quantity.list]);
  return standing == Standing::Plain ? std::nullopt : std::optional(standing == Standing::Proved);
}

std::vector<Claim> Proofs::claims(const Solution& solution) const {
  const graph::Graph& graph = model_.graph;
  std::vector<Claim> all = decisions_;
  all.reserve(all.size() + restsOnUnproved_.size());
  for (std::size_t block = 0; block < restsOnUnproved_.size(); ++block) all.push_back(claimOf(block));

  // Each search is named after the first reported value whose own formula holds it.
  std::unordered_set<NodeId> seen;
  auto gather = [&](std::vector<NodeId> pending, model::DefinitionId owner) {
    while (!pending.empty()) {
      const NodeId id = pending.back();
      pending.pop_back();
      const graph::Node& node = graph[id];
      const bool isAnothers = node.op == Op::Named && node.index != owner && model_.definitions[node.index].reported;
      if (!node.has(graph::Costly) || isAnothers || !seen.insert(id).second) continue;
      // What a kernel makes of a proved extreme is no proved extreme.
      const bool isKernel = node.op == Op::Call && node.body == graph::noBody;
      if (isKernel && standings_[id] != Standing::Unproved) continue;
      pending.insert(pending.end(), graph.operands(id).begin(), graph.operands(id).end());
      if (node.body == graph::noBody && !isOnMesh(graph, id)) continue;
      if (node.op != Op::Call) {
        pending.insert(pending.end(), graph.body(id).outputs.begin(), graph.body(id).outputs.end());
        continue;
      }
      Claim& claim = all.emplace_back(ownClaimOf(id));
      claim.restsOnUnproved =
          standings_[id] == Standing::Unproved || (owner != model::none && !*solution.values[owner]->proved);
      if (owner != model::none) claim.names = {model_.definitions[owner].path};
    }
  };
  for (model::DefinitionId id : model_.order) {
    const std::optional<model::Quantity>& quantity = model_.definitions[id].quantity;
    if (!solution.values[id] || !solution.values[id]->proved) continue;
    gather(quantity->nodes, id);
    if (quantity->list != graph::noNode) gather({quantity->list}, id);
  }
  gather(model::neededNodes(model_), model::none);
  return all;
}

}  // namespace camc::solve
