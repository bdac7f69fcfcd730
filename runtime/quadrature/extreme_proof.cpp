// Branch and bound (Moore and Skelboe): the box whose enclosure reaches highest is halved, until none reaches above the
// best value known. Where the function only rises along a variable, the box shrinks to its upper face.
#include <algorithm>
#include <optional>
#include <queue>
#include <ranges>
#include <utility>

#include "runtime/quadrature/box_extreme.h"
#include "runtime/quadrature/proof_limits.h"

namespace camc::quadrature {
namespace {

using intervals::Box;
using intervals::Enclosure;
using intervals::Interval;
using intervals::Proof;

// An extreme of zero has no relative error. It is proved to rounding: this share of the function's usual size, or so
// many times the rounding error at the extreme itself.
constexpr double shareOfUsualSize = 1e-14;
constexpr double roundingErrors = 64;
// A stretch without a value is looked for down to this share of the range. A single such point, as in sin(x) / x, is
// no fault.
constexpr double narrowestHole = 1e-9;
// A pole is told from a peak by how the function rises over this share of the range.
constexpr double reachRoundPole = 1e-6;

std::vector<double> midpointOf(const Box& box) {
  std::vector<double> point(box.size());
  std::ranges::transform(box, point.begin(), &Interval::midpoint);
  return point;
}

class ExtremeProof {
 public:
  ExtremeProof(const PointFunction& function, const intervals::BoxFunction& enclose, const Box& whole, Extreme& best)
      : function_(function), enclose_(enclose), whole_(whole), best_(best), reached_(best.value) {}

  Proof run() {
    examine(whole_);
    while (!open_.empty() && !std::isnan(best_.value) && work_ < proofBudget) {
      const Candidate candidate = open_.top();
      open_.pop();
      if (mayBeHigher(candidate.bound) || candidate.mayHideHole) divide(candidate);
    }
    if (highestBox_ && !std::isnan(best_.value)) polish(*highestBox_);
    return !open_.empty() && !std::isnan(best_.value) ? Proof::OutOfWork
           : undecided_                               ? Proof::Undecided
                                                      : Proof::Proved;
  }

 private:
  struct Candidate {
    Box box;
    double bound;
    std::size_t cut;
    bool mayHideHole;

    bool operator<(const Candidate& other) const { return bound < other.bound; }
  };

  Enclosure enclosureOf(const Box& box) {
    Enclosure enclosure;
    work_ += enclose_(box, {&enclosure, 1});
    return enclosure;
  }

  // Worked out only for an extreme that is small beside the bound, since it takes a few evaluations.
  double roundingFloor() {
    if (roundingFloor_) return *roundingFloor_;
    std::array<double, 5> sizes{};
    std::vector<double> point(whole_.size());
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      const double share = (static_cast<double>(k) + 0.5) / static_cast<double>(sizes.size());
      for (std::size_t i = 0; i < point.size(); ++i) point[i] = std::lerp(whole_[i].low, whole_[i].high, share);
      const double value = function_(point);
      sizes[k] = std::isfinite(value) ? std::abs(value) : 0;
    }
    std::ranges::sort(sizes);
    Box atBest(whole_.size());
    std::ranges::transform(best_.at, atBest.begin(), Interval::point);
    const Enclosure there = enclosureOf(atBest);
    // Across a jump the width is the jump's, and no rounding error.
    const bool smooth = std::ranges::all_of(std::views::iota(std::size_t{0}, whole_.size()),
                                            [&](std::size_t i) { return there.slope(i).isBounded(); });
    const double rounding = smooth && there.value.contains(0) ? roundingErrors * there.value.width() : 0;
    return *(roundingFloor_ = std::max(shareOfUsualSize * sizes[sizes.size() / 2], rounding));
  }

  bool mayBeHigher(double bound) {
    if (!std::isfinite(reached_)) return bound > reached_;
    return bound > reached_ + provedAccuracy * std::abs(reached_) && bound > reached_ + roundingFloor();
  }

  bool isWiderThanAHole(const Box& box) const {
    return !std::ranges::equal(box, whole_,
                               [](Interval part, Interval all) { return part.width() <= narrowestHole * all.width(); });
  }

  // True if the box has shrunk.
  static bool keepUpperFaces(Box& box, const Enclosure& enclosure) {
    bool shrunk = false;
    for (std::size_t i = 0; i < box.size() && !enclosure.mayFault; ++i) {
      const Interval slope = enclosure.slope(i);
      if (box[i].isPoint() || (slope.low < 0 && slope.high > 0)) continue;
      box[i] = Interval::point(slope.low >= 0 ? box[i].high : box[i].low);
      shrunk = true;
    }
    return shrunk;
  }

  void examine(Box box) {
    const Enclosure enclosure = enclosureOf(box);
    const bool mayHideHole = enclosure.mayFault && isWiderThanAHole(box);
    if (enclosure.value.isEmpty()) {
      if (mayHideHole) best_ = {std::nan(""), midpointOf(box)};
      return;
    }
    // Only what is certain counts: beside a point without a value, a computed number may be all rounding error.
    if (enclosure.centre.low > reached_ && !(enclosure.mayFault && std::isnan(function_(midpointOf(box))))) {
      reached_ = enclosure.centre.low;
      highestBox_ = box;
    }
    if (!mayBeHigher(enclosure.value.high) && !mayHideHole) return;
    if (keepUpperFaces(box, enclosure)) return examine(std::move(box));
    const std::size_t cut = intervals::inputToCut(box, whole_, enclosure);
    if (cut == box.size()) return settle(box, enclosure);
    open_.push({std::move(box), enclosure.value.high, cut, mayHideHole});
  }

  void divide(const Candidate& candidate) {
    const std::size_t i = candidate.cut;
    Box lower = candidate.box;
    Box upper = candidate.box;
    lower[i].high = upper[i].low = intervals::splitPoint(candidate.box[i], whole_[i].width());
    examine(std::move(lower));
    if (!std::isnan(best_.value)) examine(std::move(upper));
  }

  // No double lies inside this box, and still its bound is too high. That is a jump or a pole.
  void settle(const Box& box, const Enclosure& enclosure) {
    if (!enclosure.mayFault) {
      const auto wide = std::ranges::find_if_not(box, &Interval::isPoint);
      // At a single point the enclosure has no more to say, and the computed value stands.
      if (wide == box.end()) return compare(box);
      const auto i = static_cast<std::size_t>(wide - box.begin());
      for (double end : {box[i].low, box[i].high}) {
        Box face = box;
        face[i] = Interval::point(end);
        examine(std::move(face));
      }
      return;
    }
    if (std::exchange(undecided_, true)) return;
    std::vector<double> reach(box.size());
    std::ranges::transform(whole_, reach.begin(), [](Interval range) { return reachRoundPole * range.width(); });
    Extreme top = climbHighest(function_, whole_, {-intervals::infinity, midpointOf(box)}, reach);
    if (!top.fault.empty()) best_ = std::move(top);
  }

  void compare(const Box& point) {
    const double value = function_(midpointOf(point));
    if (!(value > reached_)) return;
    reached_ = value;
    highestBox_ = point;
  }

  void polish(const Box& box) {
    Extreme start{function_(midpointOf(box)), midpointOf(box)};
    std::vector<double> reach(box.size());
    std::ranges::transform(box, reach.begin(), &Interval::width);
    Extreme top = climbHighest(function_, whole_, start, reach);
    // The climb may have met a single point without a value.
    if (std::isnan(top.value) && top.fault.empty()) top = std::move(start);
    if (!(top.value <= best_.value)) best_ = std::move(top);
  }

  const PointFunction& function_;
  const intervals::BoxFunction& enclose_;
  const Box& whole_;
  Extreme& best_;
  double reached_;
  std::optional<Box> highestBox_;  // whose midpoint reached it, if that is higher than the samples were
  std::optional<double> roundingFloor_;
  std::priority_queue<Candidate> open_;
  double work_ = 0;
  bool undecided_ = false;
};

}  // namespace

Proof proveHighest(const PointFunction& function, const intervals::BoxFunction& enclose, const Box& box,
                   Extreme& best) {
  return ExtremeProof(function, enclose, box, best).run();
}

}  // namespace camc::quadrature
