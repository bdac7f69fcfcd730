#include "compiler/solve/plan/sieve_planner.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "compiler/model/graph/traversal.h"

namespace camc::plan {
namespace {

// Fewer combinations are over before the parts would be compiled, and more cannot be numbered in 64 bits.
constexpr double fewestSifted = 257;
constexpr double mostSifted = 1e18;
// A longer list is better halved under bounds than gone through.
constexpr std::uint32_t longestSiftedList = 2000;
// In additions. A part that costs this much is worth remembering, and worth putting off.
constexpr double leastCostlyPart = 4000;

using ChoiceSet = std::uint64_t;  // a bit for each of the decision's choices
constexpr std::size_t mostSiftedChoices = 64;

class SievePlanner {
 public:
  SievePlanner(Plan& plan, const Decision& decision, Level level, Staging& staging)
      : plan_(plan), graph_(plan.graph), decision_(decision), level_(level), staging_(staging) {}

  std::optional<Sieve> plan() {
    for (std::size_t i = 0; i < decision_.positions.size(); ++i)
      origins_[decision_.positions[i]] = {decision_.counts[i] > 1 ? ChoiceSet{1} << i : 0};
    traceNodes();
    if (!sharesCostlyWork()) return std::nullopt;
    for (const Decision::Step& step : decision_.steps) {
      for (const Demand& demand : step.demands) addDemand(demand);
    }
    if (hasWriter(decision_.score)) {
      sieve_.parts[writerOf(decision_.score)].givesScore = true;
      sieve_.boundsScore = std::ranges::none_of(stepsFor({decision_.score}),
                                                [this](NodeId id) { return graph_[id].op == graph::Op::Call; });
    }
    addRoutines();
    orderChoices();
    orderTests();
    return std::move(sieve_);
  }

 private:
  // What a node rests on. Nodes of one origin make a part. No node has an earlier origin than its operands, so the
  // parts cannot need each other in a circle.
  struct Origin {
    ChoiceSet choices = 0;
    std::size_t lastCostly = 0;  // the Calls and the blocks, counted in the order in which they can run

    auto operator<=>(const Origin&) const = default;
  };

  bool isVariable(NodeId id) const { return graph::familyOf(graph_[id].op) == graph::Family::Variable; }
  bool isStep(NodeId id) const { return staging_.levelOf(id) >= level_ && !isVariable(id); }
  bool hasWriter(NodeId id) const { return isStep(id) || solvers_.contains(id); }

  std::vector<NodeId> stepsFor(const std::vector<NodeId>& outputs) const {
    return graph::reachable(graph_, outputs, [this](NodeId id) { return isStep(id); }, graph::Bodies::Skip);
  }

  // All that must be in the store before a block is solved.
  std::vector<NodeId> inputsOf(std::size_t index) const {
    const Block& block = plan_.blocks[index];
    std::vector<NodeId> inputs;
    for (const Limits& limits : block.limits) inputs.insert(inputs.end(), {limits.low, limits.high, limits.near});
    for (const Row& row : block.rows) inputs.insert(inputs.end(), {row.left, row.right, row.scale, row.noise});
    for (const Slope& slope : block.slopes) inputs.push_back(slope.node);
    inputs.insert(inputs.end(), block.guards.begin(), block.guards.end());
    std::erase(inputs, graph::noNode);
    auto isOwn = [&](NodeId id) { return staging_.levelOf(id) >= levelOfBlock(index); };
    inputs = graph::frontier(graph_, inputs, graph::reachable(graph_, inputs, isOwn, graph::Bodies::Skip));
    std::erase_if(inputs, [&](NodeId id) { return staging_.levelOf(id) < level_; });
    return inputs;
  }

  Level levelOfBlock(std::size_t index) const { return level_ + 1 + static_cast<Level>(index - decision_.firstBlock); }

  Origin jointOrigin(std::span<const NodeId> nodes) const {
    Origin joint;
    for (NodeId id : nodes) {
      const auto found = origins_.find(id);
      if (found == origins_.end()) continue;
      joint = {joint.choices | found->second.choices, std::max(joint.lastCostly, found->second.lastCostly)};
    }
    return joint;
  }

  Origin costlyOrigin(std::span<const NodeId> inputs) {
    costlyChoices_.push_back(jointOrigin(inputs).choices);
    return {costlyChoices_.back(), costlyChoices_.size()};
  }

  void traceNodes() {
    std::vector<NodeId> outputs{decision_.score};
    for (const Decision::Step& step : decision_.steps) {
      for (const Demand& demand : step.demands) std::ranges::copy(nodesOf(demand), std::back_inserter(outputs));
    }
    for (std::size_t block = decision_.firstBlock; block < decision_.endBlock(); ++block)
      std::ranges::copy(inputsOf(block), std::back_inserter(outputs));
    std::vector<NodeId> steps = stepsFor(outputs);
    std::ranges::stable_sort(steps, {}, [this](NodeId id) { return staging_.levelOf(id); });
    auto next = steps.begin();
    for (std::size_t block = decision_.firstBlock;; ++block) {
      for (; next != steps.end() && staging_.levelOf(*next) < levelOfBlock(block); ++next) {
        const std::span<const NodeId> operands = graph_.operands(*next);
        origins_[*next] = graph_[*next].op == graph::Op::Call ? costlyOrigin(operands) : jointOrigin(operands);
      }
      if (block == decision_.endBlock()) break;
      addBlock(block);
    }
  }

  void addBlock(std::size_t index) {
    const Origin origin = costlyOrigin(inputsOf(index));
    for (NodeId unknown : plan_.blocks[index].unknowns) {
      origins_[unknown] = origin;
      solvers_[unknown] = sieve_.parts.size();
    }
    addPart(origin).block = index;
  }

  // Whether something costly is the same in many combinations.
  bool sharesCostlyWork() const {
    const ChoiceSet all = jointOrigin(decision_.positions).choices;
    return std::ranges::any_of(costlyChoices_, [all](ChoiceSet choices) { return choices != all; });
  }

  static std::vector<NodeId> nodesOf(const Demand& demand) {
    std::vector<NodeId> nodes{demand.holds};
    for (const Demand::Sides& sides : demand.comparisons) nodes.insert(nodes.end(), {sides.left, sides.right});
    return nodes;
  }

  Sieve::Part& addPart(const Origin& origin) {
    drafts_.push_back({origin});
    Sieve::Part& part = sieve_.parts.emplace_back();
    for (std::size_t i = 0; i < decision_.positions.size(); ++i) {
      if ((origin.choices >> i & 1U) != 0) part.choices.push_back(i);
    }
    return part;
  }

  std::size_t partFor(const Origin& origin) {
    const auto [place, added] = partsByOrigin_.try_emplace(origin, sieve_.parts.size());
    if (added) addPart(origin);
    return place->second;
  }

  // The part that puts a number into the store.
  std::size_t writerOf(NodeId id) {
    if (const auto solver = solvers_.find(id); solver != solvers_.end()) return solver->second;
    const std::size_t part = partFor(origins_.at(id));
    drafts_[part].writes.insert(id);
    return part;
  }

  void need(std::size_t part, NodeId id) {
    if (!hasWriter(id)) return;
    const std::size_t writer = writerOf(id);
    if (writer != part) drafts_[part].needs.insert(writer);
  }

  void addDemand(Demand demand) {
    const Origin origin = jointOrigin({&demand.holds, 1});
    std::erase_if(demand.comparisons, [&](const Demand::Sides& sides) {
      return jointOrigin(std::array{demand.holds, sides.left, sides.right}) != origin;
    });
    const std::size_t part = partFor(origin);
    for (NodeId id : nodesOf(demand)) need(part, id);
    sieve_.parts[part].demands.push_back(std::move(demand));
  }

  // A list does not outlast its routine, so each part makes those that it reads.
  std::vector<NodeId> stepsOf(std::size_t part, const std::vector<NodeId>& writes) const {
    auto belongs = [&](NodeId id) {
      if (!isStep(id)) return false;
      return !graph::givesNumber(graph_[id].op) ||
             (!sieve_.parts[part].block && origins_.at(id) == drafts_[part].origin);
    };
    return graph::reachable(graph_, writes, belongs, graph::Bodies::Skip);
  }

  std::vector<NodeId> outputsOf(std::size_t part) const {
    if (const std::optional<std::size_t> block = sieve_.parts[part].block) return inputsOf(*block);
    return {drafts_[part].writes.begin(), drafts_[part].writes.end()};
  }

  void addRoutines() {
    // What a part reads adds to the writes of others, and so to what those read.
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t part = 0; part < drafts_.size(); ++part) {
        const std::vector<NodeId> outputs = outputsOf(part);
        if (std::exchange(drafts_[part].traced, outputs.size()) == outputs.size()) continue;
        grew = true;
        for (NodeId read : graph::frontier(graph_, outputs, stepsOf(part, outputs))) need(part, read);
      }
    }
    for (std::size_t i = 0; i < drafts_.size(); ++i) {
      Sieve::Part& part = sieve_.parts[i];
      std::vector<NodeId> writes = outputsOf(i);
      std::vector<NodeId> steps = stepsOf(i, writes);
      std::erase_if(writes, [&](NodeId id) { return !std::ranges::binary_search(steps, id); });
      part.results = part.block ? plan_.blocks[*part.block].unknowns : writes;
      part.routine = staging_.addRoutine(std::move(steps), std::move(writes));
      part.isRemembered = part.block || plan_.routines[part.routine].cost >= leastCostlyPart;
      part.needs.assign(drafts_[i].needs.begin(), drafts_[i].needs.end());
    }
  }

  // The choices that most checks rest on come first. In a machine that is the order in which forces pass through it.
  void orderChoices() {
    std::vector<std::ptrdiff_t> checks(decision_.positions.size());
    for (const Sieve::Part& part : sieve_.parts) {
      for (std::size_t choice : part.choices)
        checks[choice] += std::ranges::count(part.demands, Demand::Kind::Check, &Demand::kind);
    }
    sieve_.order.resize(checks.size());
    std::iota(sieve_.order.begin(), sieve_.order.end(), 0);
    std::ranges::stable_sort(sieve_.order, std::greater(), [&](std::size_t choice) { return checks[choice]; });
  }

  std::size_t depthOf(const Sieve::Part& part) const {
    std::size_t depth = 0;
    for (std::size_t i = 0; i < sieve_.order.size(); ++i) {
      if (std::ranges::binary_search(part.choices, sieve_.order[i])) depth = i;
    }
    return depth;
  }

  // What a part and those that it needs cost anew for each value of its last choice. What rests on earlier choices
  // alone is shared by all those values.
  double costOfTest(std::size_t index, std::size_t depth, std::set<std::size_t>& counted) const {
    const Sieve::Part& part = sieve_.parts[index];
    if (depthOf(part) < depth || !counted.insert(index).second) return 0;
    constexpr double runsPerRoot = 100;
    double cost = plan_.routines[part.routine].cost;
    if (part.block) cost += leastCostlyPart + runsPerRoot * plan_.routines[plan_.blocks[*part.block].residuals].cost;
    for (std::size_t needed : part.needs) cost += costOfTest(needed, depth, counted);
    return cost;
  }

  void orderTests() {
    std::vector<std::pair<double, std::size_t>> tests;
    for (std::size_t i = 0; i < sieve_.parts.size(); ++i) {
      const Sieve::Part& part = sieve_.parts[i];
      std::set<std::size_t> counted;
      if (part.block || part.givesScore || !part.demands.empty())
        tests.emplace_back(costOfTest(i, depthOf(part), counted), i);
    }
    std::ranges::sort(tests);
    sieve_.depths.resize(sieve_.order.size());
    for (const auto& [cost, index] : tests) {
      Sieve::Depth& depth = sieve_.depths[depthOf(sieve_.parts[index])];
      (cost < leastCostlyPart ? depth.cheap : depth.costly).push_back(index);
    }
  }

  struct Draft {
    Origin origin;
    std::set<NodeId> writes{};
    std::set<std::size_t> needs{};
    std::size_t traced = 0;  // how many of its outputs have been followed to what they read
  };

  Plan& plan_;
  const graph::Graph& graph_;
  const Decision& decision_;
  Level level_;
  Staging& staging_;
  Sieve sieve_;
  std::vector<Draft> drafts_;  // by part
  std::unordered_map<NodeId, Origin> origins_;
  std::map<Origin, std::size_t> partsByOrigin_;
  std::unordered_map<NodeId, std::size_t> solvers_;  // the part that solves for each unknown
  std::vector<ChoiceSet> costlyChoices_;
};

}  // namespace

std::optional<Sieve> planSieve(Plan& plan, const Decision& decision, Level level, Staging& staging) {
  const auto blocks = std::span(plan.blocks).subspan(decision.firstBlock, decision.endBlock() - decision.firstBlock);
  // A continuous optimum answers to all the checks at once, so it has no parts.
  const bool hasOptimum = std::ranges::any_of(blocks, [](const Block& block) { return block.group.optimizes; });
  const double combinations = decision.combinations();
  if (hasOptimum || combinations < fewestSifted || combinations > mostSifted ||
      decision.counts.size() > mostSiftedChoices || std::ranges::max(decision.counts) > longestSiftedList)
    return std::nullopt;
  return SievePlanner(plan, decision, level, staging).plan();
}

}  // namespace camc::plan
