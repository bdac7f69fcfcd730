#include "compiler/solve/choice_bounds.h"

#include <algorithm>
#include <queue>

namespace camc::solve {
namespace {

using graph::NodeId;
using intervals::Interval;

// The loosest tolerance that a root is ever held to, as a share of its equation's largest term.
constexpr double loosestRoot = 1e-8;
// An enclosure needs a bounded box, and this stands for no bound.
constexpr Interval anyNumber{-intervals::largest, intervals::largest};

std::vector<bool> nodesDependingOn(const graph::Graph& graph, std::span<const NodeId> inputs) {
  std::vector<bool> depends(graph.size());
  for (NodeId input : inputs) depends[input] = true;
  for (NodeId id = 0; id < graph.size(); ++id) {
    if (std::ranges::any_of(graph.operands(id), [&](NodeId operand) { return depends[operand]; })) depends[id] = true;
  }
  return depends;
}

}  // namespace

double shortfall(graph::Op relation, Interval left, Interval right) {
  if (left.isEmpty() || right.isEmpty() || relation == graph::Op::NotEqual) return 0;
  const double above = left.low - right.high;
  const double below = right.low - left.high;
  const double excess = relation == graph::Op::Equal        ? std::max(above, below)
                        : graph::smallerSide(relation) == 0 ? above
                                                            : below;
  if (!(excess > 0)) return 0;
  // Against zero every miss would be the whole of its side, and none would be nearer than another.
  if (left.isZero() || right.isZero()) return std::isinf(excess) ? 1 : excess / (1 + excess);
  const double size = std::max(left.magnitude(), right.magnitude());
  return std::isinf(excess) ? 1 : excess / size;
}

ChoiceBounds::ChoiceBounds(const plan::Plan& plan, const plan::Decision& decision, Aim aim)
    : plan_(plan), decision_(decision), aim_(aim) {
  std::vector<NodeId> inputs;
  for (const plan::Block& block : blocks()) inputs.insert(inputs.end(), block.unknowns.begin(), block.unknowns.end());
  inputs.insert(inputs.end(), decision.positions.begin(), decision.positions.end());
  const std::vector<bool> varies = nodesDependingOn(plan.graph, inputs);

  std::vector<NodeId> outputs;
  auto add = [&](std::initializer_list<NodeId> nodes) {
    for (NodeId node : nodes) {
      if (places_.emplace(node, outputs.size()).second) outputs.push_back(node);
    }
  };
  add({decision.score});
  for (const plan::Block& block : blocks()) {
    for (const plan::Limits& limits : block.limits) add({limits.low, limits.high});
    for (const plan::Row& row : block.rows) {
      if (aim == Aim::Score || row.equation == model::none || !varies[row.gap]) continue;
      equations_.push_back(&row);
      add({row.gap, row.scale, row.noise});
    }
  }
  for (const plan::Decision::Step& step : judgedSteps()) {
    for (const plan::Demand& demand : step.demands) {
      add({demand.holds});
      for (const plan::Demand::Sides& sides : demand.comparisons) add({sides.left, sides.right});
    }
  }
  enclosures_.resize(outputs.size());
  encloser_.emplace(plan.graph, inputs, outputs, [&](NodeId id) { return varies[id]; });
}

std::span<const plan::Block> ChoiceBounds::blocks() const {
  return std::span(plan_.blocks).subspan(decision_.firstBlock, decision_.endBlock() - decision_.firstBlock);
}

std::span<const plan::Decision::Step> ChoiceBounds::judgedSteps() const {
  return std::span(decision_.steps).first(aim_ == Aim::Score ? 0 : decision_.steps.size());
}

void ChoiceBounds::read(const graph::Slot* store) {
  encloser_->read([&](NodeId id) { return store[plan_.slots[id]]; });
  ranges_.clear();
  if (blocks().empty()) return;
  intervals::Box everywhere;
  for (const plan::Block& block : blocks()) everywhere.insert(everywhere.end(), block.unknowns.size(), anyNumber);
  for (std::uint32_t count : decision_.counts) everywhere.push_back({0, count - 1.0});
  encloser_->enclose(everywhere, enclosures_);
  for (const plan::Block& block : blocks()) {
    for (const plan::Limits& limits : block.limits) {
      const Interval range = intersect({at(limits.low).value.low, at(limits.high).value.high}, anyNumber);
      ranges_.push_back(range.isEmpty() ? anyNumber : range);
    }
  }
}

bool ChoiceBounds::excludesRoots() const {
  return std::ranges::any_of(equations_, [this](const plan::Row* row) {
    const Interval gap = at(row->gap).value;
    const double tolerance = loosestRoot * at(row->scale).value.magnitude() + 2 * at(row->noise).value.magnitude();
    return gap.isEmpty() || gap.leastMagnitude() > tolerance;
  });
}

double ChoiceBounds::leastShortfall(const plan::Demand& check) const {
  double worst = 0;
  for (const plan::Demand::Sides& sides : check.comparisons)
    worst = std::max(worst, shortfall(sides.relation, at(sides.left).value, at(sides.right).value));
  return worst;
}

double ChoiceBounds::scoreOf(const intervals::Box& box) {
  work_ += encloser_->enclose(box, enclosures_);
  if (excludesRoots()) return combinations::ruledOut;
  double miss = 0;
  for (const plan::Decision::Step& step : judgedSteps()) {
    for (const plan::Demand& demand : step.demands) {
      if (at(demand.holds).value.contains(1)) continue;
      if (aim_ == Aim::Best || demand.kind != plan::Demand::Kind::Check) return combinations::ruledOut;
      miss += leastShortfall(demand);
    }
  }
  const Interval score = at(decision_.score).value;
  return aim_ == Aim::Nearest ? miss : score.isEmpty() ? combinations::ruledOut : score.low;
}

// The one that has been cut least, of those with a finite range. It is their count if there is none.
std::size_t ChoiceBounds::unknownToCut(const intervals::Box& box) const {
  constexpr double finestShare = 1e-9;
  std::size_t widest = ranges_.size();
  double widestShare = finestShare;
  for (std::size_t i = 0; i < ranges_.size(); ++i) {
    const double share = ranges_[i].magnitude() < intervals::largest ? box[i].width() / ranges_[i].width() : 0;
    if (share > widestShare) std::tie(widest, widestShare) = std::pair(i, share);
  }
  return widest;
}

combinations::Bound ChoiceBounds::over(const combinations::Box& box, double cutoff, double effort) {
  work_ = 0;
  std::priority_queue<Piece, std::vector<Piece>, std::greater<>> pieces;
  auto add = [&](Piece piece) {
    const double score = scoreOf(piece.box);
    piece.score = std::max(score, piece.score);
    if (!std::isnan(score)) pieces.push(std::move(piece));
  };
  Piece whole{ranges_, -HUGE_VAL};
  for (std::size_t i = 0; i < box.low.size(); ++i)
    whole.box.push_back({static_cast<double>(box.low[i]), static_cast<double>(box.high[i])});
  add(std::move(whole));
  while (!pieces.empty() && pieces.top().score <= cutoff && work_ < effort) {
    const std::size_t unknown = unknownToCut(pieces.top().box);
    if (unknown == ranges_.size()) break;
    Piece lower = pieces.top();
    pieces.pop();
    Piece upper = lower;
    lower.box[unknown].high = upper.box[unknown].low = lower.box[unknown].midpoint();
    add(std::move(lower));
    add(std::move(upper));
  }
  return {pieces.empty() ? combinations::ruledOut : pieces.top().score, work_};
}

}  // namespace camc::solve
