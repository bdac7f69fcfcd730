#include "runtime/roots/branch.h"

#include <algorithm>
#include <deque>

namespace camc::roots {
namespace {

// Bisections of each end of a window: a few to find its size, and the rest for three or four digits.
constexpr int narrowingSteps = 20;

// An interval over which the equation is monotonic, so that it has at most one root for any parameters.
struct Ramp {
  Interval x;
  int trend = 0;
};

class BranchFinder {
 public:
  BranchFinder(const intervals::BoxFunction& enclose, const MovingRange& range, double budget)
      : range_(range), equation_(enclose, {range.low.low, range.high.high}), budget_(budget) {}

  std::optional<Branch> run(bool narrows) {
    if (!findRamps()) return std::nullopt;
    if (ramps_.size() > 1 || narrows) {
      std::erase_if(ramps_,
                    [this](const Ramp& ramp) { return isBefore(ramp, ramp.x.high) || isAfter(ramp, ramp.x.low); });
    }
    if (ramps_.empty()) return Branch{};
    const bool hasRivals = ramps_.size() > 1;
    if (narrows || (hasRivals && (range_.near || std::isinf(range_.low.low)))) {
      for (Ramp& ramp : ramps_) narrow(ramp);
    }
    if (!hasRivals) return Branch{ramps_.front().x};
    const std::optional<Interval> window = preferredWindow();
    return window ? std::optional(Branch{*window, true}) : std::nullopt;
  }

 private:
  bool isBefore(const Ramp& ramp, double x) { return equation_.at(x).sign() == -ramp.trend; }
  bool isAfter(const Ramp& ramp, double x) { return equation_.at(x).sign() == ramp.trend; }

  // Covers all that cannot be excluded.
  bool findRamps() {
    std::vector<Ramp> pieces;
    for (std::deque<Interval> open{equation_.range()}; !open.empty(); open.pop_front()) {
      const Interval x = open.front();
      const Bounds bounds = equation_.over(x);
      if (bounds.hasNoRoot()) continue;
      if (bounds.trend() != 0) {
        pieces.push_back({x, bounds.trend()});
        continue;
      }
      // If even one point is undecided, the doubt comes from the parameters, and no cut will end it.
      const double cut = equation_.cutOf(x);
      const Bounds atCut = equation_.at(cut);
      if ((!atCut.hasNoRoot() && atCut.trend() == 0) || cut == x.low || cut == x.high || equation_.work() > budget_)
        return false;
      open.insert(open.end(), {{x.low, cut}, {cut, x.high}});
    }
    std::ranges::sort(pieces, {}, [](const Ramp& piece) { return piece.x.low; });
    for (const Ramp& piece : pieces) {
      if (!ramps_.empty() && ramps_.back().x.high == piece.x.low && ramps_.back().trend == piece.trend) {
        ramps_.back().x.high = piece.x.high;
      } else {
        ramps_.push_back(piece);
      }
    }
    return true;
  }

  void narrow(Ramp& ramp) {
    Interval lowEnd = ramp.x, highEnd = ramp.x;
    for (int step = 0; step < narrowingSteps; ++step) {
      const double lowCut = equation_.cutOf(lowEnd), highCut = equation_.cutOf(highEnd);
      (isBefore(ramp, lowCut) ? lowEnd.low : lowEnd.high) = lowCut;
      (isAfter(ramp, highCut) ? highEnd.high : highEnd.low) = highCut;
    }
    ramp.x = {lowEnd.low, highEnd.high};
  }

  std::optional<Interval> nearestWindow(Interval near) const {
    const auto farthest = [&](const Ramp& ramp) { return (ramp.x - near).magnitude(); };
    const Ramp& nearest = *std::ranges::min_element(ramps_, {}, farthest);
    const auto mayBeNearer = [&](const Ramp& ramp) { return (ramp.x - near).leastMagnitude() <= farthest(nearest); };
    return std::ranges::count_if(ramps_, mayBeNearer) == 1 ? std::optional(nearest.x) : std::nullopt;
  }

  // Without `near`, several roots need a warning. So that one row can stand for all in that, two of them must be sure.
  std::optional<Interval> preferredWindow() {
    if (range_.near) return nearestWindow(*range_.near);
    const auto isSure = [this](const Ramp& ramp) { return isBefore(ramp, ramp.x.low) && isAfter(ramp, ramp.x.high); };
    if (std::ranges::count_if(ramps_, isSure) < 2) return std::nullopt;
    if (std::isfinite(range_.low.low)) return ramps_.front().x;
    if (!range_.low.isPoint()) return std::nullopt;
    const auto first = std::ranges::find_if(ramps_, [](const Ramp& ramp) { return ramp.x.high >= 0; });
    return first == ramps_.end() ? ramps_.back().x : Interval{std::max(first->x.low, 0.0), first->x.high};
  }

  const MovingRange& range_;
  EnclosedEquation equation_;
  double budget_;
  std::vector<Ramp> ramps_;  // in rising order
};

}  // namespace

std::optional<Branch> isolateBranch(const intervals::BoxFunction& enclose, const MovingRange& range, bool narrows,
                                    double budget) {
  return BranchFinder(enclose, range, budget).run(narrows);
}

}  // namespace camc::roots
