#include "compiler/model/graph/limit_states.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/substitution.h"

namespace camc::graph {
namespace {

// Each split copies what lies between an `if` and its comparison, and every sample pays for the copies.
constexpr int mostSplits = 32;
constexpr int mostCostlySplits = 2;  // of a comparison that runs a kernel or a simulation
constexpr std::size_t mostNewNodes = 20'000;
// Up to this many `if`s are split in every combination. More are split one at a time, with the others left whole.
constexpr std::size_t mostCombined = 4;
// Deeper parts of a condition are left whole, to spare the stack.
constexpr int mostDepth = 500;

bool isRandom(const Graph& graph, NodeId id) { return graph[id].has(OnRandom); }

// Whether an operand scatters and was written apart from its user. The choices inside `interpolate` and `round` are
// not: they are pieces of one curve, and no separate limits.
bool isWrittenOperand(const Graph& graph, NodeId user, NodeId operand) {
  return isRandom(graph, operand) && graph[operand].origin.span != graph[user].origin.span;
}

bool isRandomIf(const Graph& graph, NodeId id) {
  return graph[id].op == Op::Select && isWrittenOperand(graph, id, graph.operand(id, 0));
}

// The random nodes whose values enter `roots`, last first. It passes over what is only required to hold, and goes no
// further than a node for which `stops` holds.
std::vector<NodeId> randomTerms(const Graph& graph, std::vector<NodeId> roots, const NodeTest& stops, Bodies bodies) {
  std::set<NodeId> seen;
  while (!roots.empty()) {
    const NodeId id = roots.back();
    roots.pop_back();
    if (!isRandom(graph, id) || !seen.insert(id).second || stops(id)) continue;
    const auto operands = graph.operands(id).subspan(graph[id].op == Op::Ensure ? 1 : 0);
    roots.insert(roots.end(), operands.begin(), operands.end());
    if (bodies == Bodies::Enter && graph[id].body != noBody)
      roots.insert(roots.end(), graph.body(id).outputs.begin(), graph.body(id).outputs.end());
  }
  return {seen.rbegin(), seen.rend()};
}

// Rewrites a condition with `and`, `or` and `not` in place of its `if`s. The result holds where the condition does,
// but need not have a fault where that has one.
class BranchSplitter {
 public:
  explicit BranchSplitter(Builder& builder)
      : builder_(builder), graph_(builder.graph()), nodeLimit_(graph_.size() + mostNewNodes) {}

  bool hasSplit() const { return hasSplit_; }

  NodeId split(NodeId condition) {
    if (!isRandom(graph_, condition) || depth_ > mostDepth) return condition;
    if (const auto found = done_.find(condition); found != done_.end()) return found->second;
    ++depth_;
    const NodeId result = splitAnew(condition);
    --depth_;
    return done_[condition] = result;
  }

 private:
  NodeId splitAnew(NodeId id) {
    const Op op = graph_[id].op;
    const auto part = [&](std::size_t i) { return split(graph_.operand(id, i)); };
    if (isIdentity(op)) return part(0);
    if (op == Op::Ensure) return part(1);
    if (op == Op::Not) return builder_.make(op, {part(0)});
    if (op == Op::And || op == Op::Or) return builder_.make(op, {part(0), part(1)});
    if (op == Op::Select && !isRandomIf(graph_, id))
      return builder_.make(op, {graph_.operand(id, 0), part(1), part(2)});
    if (op == Op::Select) {
      const NodeId first = part(1);
      return either(graph_.operand(id, 0), first, part(2));
    }
    if (!isComparison(op)) return id;
    std::set<NodeId> conditions;
    for (NodeId choice : ifsIn(id, false)) conditions.insert(graph_.skipIdentities(graph_.operand(choice, 0)));
    return conditions.size() <= mostCombined ? splitInCombination(id) : splitOneAtATime(id, id);
  }

  NodeId either(NodeId condition, NodeId ifTrue, NodeId ifFalse) {
    hasSplit_ = true;
    const NodeId holds = split(condition);
    return builder_.make(Op::Or, {both(holds, ifTrue), both(builder_.make(Op::Not, {holds}), ifFalse)});
  }

  // A constant has no margin to follow, and would only flatten that of the other part.
  NodeId both(NodeId first, NodeId second) {
    const std::optional<double> known = builder_.known(second);
    return !known ? builder_.make(Op::And, {first, second}) : *known != 0 ? first : second;
  }

  std::vector<NodeId> ifsIn(NodeId root, bool outermost) const {
    // An `if` within a condition is split when that condition is.
    const auto stops = [&](NodeId id) {
      return (outermost && isRandomIf(graph_, id)) || (id != root && givesTruth(graph_[id].op));
    };
    std::vector<NodeId> found = randomTerms(graph_, {root}, stops, Bodies::Skip);
    std::erase_if(found, [this](NodeId id) { return !isRandomIf(graph_, id); });
    return found;
  }

  bool maySplit(NodeId comparison) {
    const int most = graph_[comparison].has(Costly) ? mostCostlySplits : mostSplits;
    if (splits_ >= most || graph_.size() >= nodeLimit_) return false;
    ++splits_;
    return true;
  }

  // The comparison with the `if`s on the condition of `choice` decided, and the copy of the branch that `choice` takes.
  std::pair<NodeId, NodeId> assume(NodeId comparison, NodeId choice, bool holds) {
    const NodeId condition = graph_.skipIdentities(graph_.operand(choice, 0));
    const auto isDecided = [&](NodeId id) {
      return isRandomIf(graph_, id) && graph_.skipIdentities(graph_.operand(id, 0)) == condition;
    };
    std::set<NodeId> affected;
    const auto isAffected = [&](NodeId id) { return affected.contains(id); };
    for (NodeId id :
         reachable(graph_, std::array{comparison}, [this](NodeId id) { return isRandom(graph_, id); }, Bodies::Enter)) {
      if (isDecided(id) || std::ranges::any_of(graph_.operands(id), isAffected)) affected.insert(id);
    }
    Substitution decided(graph_, builder_, isAffected, [&](NodeId original, NodeId copy) {
      return isDecided(original) ? graph_.operand(copy, holds ? 1 : 2) : copy;
    });
    return {decided(comparison), decided(choice)};
  }

  NodeId splitInCombination(NodeId comparison) {
    const std::vector<NodeId> choices = ifsIn(comparison, true);
    if (choices.empty() || !maySplit(comparison)) return comparison;
    const NodeId choice = choices.front();
    const NodeId ifTrue = splitInCombination(assume(comparison, choice, true).first);
    return either(graph_.operand(choice, 0), ifTrue, splitInCombination(assume(comparison, choice, false).first));
  }

  // Splitting any one `if` of `within` gives the same condition, so their `or` does too, and has all their margins.
  NodeId splitOneAtATime(NodeId comparison, NodeId within) {
    std::vector<NodeId> choices;
    for (NodeId choice : ifsIn(within, true)) {
      if (maySplit(comparison)) choices.push_back(choice);
    }
    NodeId ways = noNode;
    for (NodeId choice : choices) {
      if (graph_.size() >= nodeLimit_) break;
      const auto branch = [&](bool holds) {
        const auto [decided, taken] = assume(comparison, choice, holds);
        return splitOneAtATime(decided, taken);
      };
      const NodeId ifTrue = branch(true);
      const NodeId way = either(graph_.operand(choice, 0), ifTrue, branch(false));
      ways = ways == noNode ? way : builder_.make(Op::Or, {ways, way});
    }
    return ways == noNode ? comparison : ways;
  }

  Builder& builder_;
  const Graph& graph_;
  std::size_t nodeLimit_;
  std::map<NodeId, NodeId> done_;
  int splits_ = 0;
  int depth_ = 0;
  bool hasSplit_ = false;
};

}  // namespace

NodeId marginOfEveryBranch(Builder& builder, NodeId condition) {
  BranchSplitter splitter(builder);
  const NodeId ways = splitter.split(condition);
  return splitter.hasSplit() ? signedMargin(builder, condition, ways) : signedMargin(builder, condition);
}

NodeId findSeveralLimits(const Graph& graph, NodeId root) {
  for (NodeId id : randomTerms(graph, {root}, [](NodeId) { return false; }, Bodies::Enter)) {
    const Op op = graph[id].op;
    const std::span<const NodeId> operands = graph.operands(id);
    const auto scatters = [&](NodeId operand) { return isRandom(graph, operand); };
    const auto isWritten = [&](NodeId operand) { return isWrittenOperand(graph, id, operand); };
    if (isRandomIf(graph, id) || op == Op::Least || op == Op::Greatest) return id;
    if ((op == Op::And || op == Op::Or) && std::ranges::all_of(operands, scatters)) return id;
    if ((op == Op::Min || op == Op::Max || op == Op::Abs) && std::ranges::any_of(operands, isWritten)) return id;
  }
  return noNode;
}

}  // namespace camc::graph
