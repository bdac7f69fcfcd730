#include "compiler/solve/plan/sparsity.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compiler/solve/plan/derivative.h"

namespace camc::plan {
namespace {

// Thousands of unknowns that all depend on each other would fill the memory, and could not be solved anyway.
constexpr std::size_t mostDependences = 10'000'000;

// The nodes between some unknowns and some values, with the way from each to its users.
class Dependents {
 public:
  Dependents(const graph::Graph& graph, std::span<const NodeId> values, const graph::NodeTest& varies)
      : steps_(graph::reachable(graph, values, varies, graph::Bodies::Enter)),
        users_(steps_.size()),
        rows_(steps_.size()),
        visits_(steps_.size()) {
    for (std::size_t user = 0; user < steps_.size(); ++user) {
      for (NodeId operand : graph.operands(steps_[user])) {
        if (const auto place = placeOf(operand)) users_[*place].push_back(user);
      }
    }
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (const auto place = placeOf(values[row])) rows_[*place].push_back(row);
    }
  }

  struct Reach {
    std::vector<NodeId> steps;      // in order
    std::vector<std::size_t> rows;  // places among the values
  };

  Reach of(NodeId unknown) {
    ++visit_;
    std::vector<std::size_t> found;
    if (const auto place = placeOf(unknown)) found.push_back(*place);
    for (std::size_t next = 0; next < found.size(); ++next) {
      for (std::size_t user : users_[found[next]]) {
        if (std::exchange(visits_[user], visit_) != visit_) found.push_back(user);
      }
    }
    std::ranges::sort(found);
    Reach reach;
    reach.steps.reserve(found.size());
    for (std::size_t place : found) {
      reach.steps.push_back(steps_[place]);
      reach.rows.insert(reach.rows.end(), rows_[place].begin(), rows_[place].end());
    }
    return reach;
  }

 private:
  std::optional<std::size_t> placeOf(NodeId id) const {
    const auto place = std::ranges::lower_bound(steps_, id);
    if (place == steps_.end() || *place != id) return std::nullopt;
    return static_cast<std::size_t>(place - steps_.begin());
  }

  std::vector<NodeId> steps_;
  std::vector<std::vector<std::size_t>> users_;
  std::vector<std::vector<std::size_t>> rows_;
  std::vector<std::size_t> visits_;
  std::size_t visit_ = 0;
};

}  // namespace

std::vector<Slope> slopesOf(graph::Builder& builder, std::span<const NodeId> values, std::span<const NodeId> unknowns,
                            const graph::NodeTest& varies) {
  Dependents dependents(builder.graph(), values, varies);
  std::vector<Slope> slopes;
  for (std::size_t column = 0; column < unknowns.size(); ++column) {
    const Dependents::Reach reach = dependents.of(unknowns[column]);
    std::vector<NodeId> reached(reach.rows.size());
    std::ranges::transform(reach.rows, reached.begin(), [&](std::size_t row) { return values[row]; });
    const std::vector<NodeId> derivatives = differentiate(builder, reach.steps, reached, unknowns[column]);
    for (std::size_t k = 0; k < derivatives.size(); ++k) {
      if (derivatives[k] != graph::noNode) slopes.push_back({reach.rows[k], column, derivatives[k]});
    }
    if (slopes.size() > mostDependences) throw graph::GraphTooLarge(builder.origin.site);
  }
  std::ranges::stable_sort(slopes, {}, &Slope::row);
  return slopes;
}

std::vector<std::vector<std::size_t>> couplingsOf(const graph::Graph& graph, std::span<const Slope> slopes,
                                                  std::span<const NodeId> unknowns, const graph::NodeTest& varies) {
  std::vector<NodeId> nodes(slopes.size());
  std::ranges::transform(slopes, nodes.begin(), &Slope::node);
  Dependents dependents(graph, nodes, varies);
  std::vector<std::vector<std::size_t>> couplings(unknowns.size());
  std::size_t count = 0;
  const auto couple = [&](std::size_t a, std::size_t b) {
    if (++count > mostDependences) throw graph::GraphTooLarge({});
    couplings[a].push_back(b);
    couplings[b].push_back(a);
  };
  for (std::size_t column = 0; column < unknowns.size(); ++column) {
    for (std::size_t slope : dependents.of(unknowns[column]).rows) couple(column, slopes[slope].column);
  }
  // A slope without a formula may depend on any unknown of its row.
  for (auto first = slopes.begin(); first != slopes.end();) {
    const auto last = std::find_if(first, slopes.end(), [&](const Slope& slope) { return slope.row != first->row; });
    for (auto slope = first; slope != last; ++slope) {
      if (!graph[slope->node].has(graph::Folded) || !std::isnan(graph[slope->node].value)) continue;
      for (auto other = first; other != last; ++other) couple(slope->column, other->column);
    }
    first = last;
  }
  for (std::vector<std::size_t>& others : couplings) {
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());
  }
  return couplings;
}

}  // namespace camc::plan
