// The highest value over a range. The range is cut into panels of nine samples, and each panel is halved until a
// polynomial fits it. A peak between samples then shows as a peak among them, and those that could be the highest are
// refined by golden section.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "runtime/quadrature/range.h"
#include "runtime/scalar/golden_section.h"

namespace camc::quadrature {
namespace {

using scalar::Curve;
using scalar::CurvePoint;
using scalar::PeakBracket;
using scalar::roundingUnit;

// These give the first 150 or so samples, which set the narrowest feature that is sure to be seen.
constexpr int startPanels = 16;
constexpr int cells = 8;  // in a panel
// How far a panel may be from a polynomial: a share of the spread of all values, plus the rounding of its own.
constexpr double smoothness = 1e-7;
constexpr double roundingShare = 1e-12;
// A panel is far below the top if this many times its own spread would not lift it there. It is then halved only down
// to `narrowestLowPanel` of the range, so that kinks and jumps that cannot matter take few samples.
constexpr double spreadsBelowTop = 4;
constexpr double narrowestLowPanel = 1e-4;
// Cells narrower than a few roundings have no distinct samples.
constexpr double narrowestPanel = 4 * cells * roundingUnit;
// Enough for thousands of waves. Past the second number, the function is suspected of being noise.
constexpr std::size_t mostSamples = 500'000;
constexpr std::size_t samplesBeforeNoiseTest = 5'000;

using Weights = std::array<double, cells + 1>;
// Zero for any polynomial of degree seven or less.
constexpr Weights eighthDifference{1, -8, 28, -56, 70, -56, 28, -8, 1};

// A wave in step with the panel's grid looks constant, so one more sample is taken off the grid, this many cells in.
constexpr double offGridShift = 3.618033988749895;
constexpr Weights interpolateOffGrid = [] {
  Weights weights{};
  for (int i = 0; i <= cells; ++i) {
    weights[i] = 1;
    for (int j = 0; j <= cells; ++j) {
      if (j != i) weights[i] *= (offGridShift - j) / (i - j);
    }
  }
  return weights;
}();

struct Panel {
  std::array<CurvePoint, cells + 1> points;

  [[nodiscard]] double width() const { return points.back().x - points.front().x; }
  [[nodiscard]] double weighted(const Weights& weights) const {
    return std::inner_product(points.begin(), points.end(), weights.begin(), 0.0, std::plus<>(),
                              [](CurvePoint point, double weight) { return point.y * weight; });
  }
};

class HighestSearch {
 public:
  HighestSearch(const Curve& function, double from, double to) : function_(function), from_(from), to_(to) {}

  RangeResult run() {
    const bool resolved = resolve(firstPanels());
    if (!finished()) climbPeaks();
    if (undefinedAt_) return {std::nan(""), *undefinedAt_, ""};
    if (best_.y == HUGE_VAL || noisy_) return {best_.y, best_.x, ""};
    if (topIsPole()) return {std::nan(""), best_.x, "the value grows without bound"};
    if (!resolved) return {std::nan(""), best_.x, "the value swings too often to find its extreme; narrow the range"};
    return {best_.y, best_.x, ""};
  }

 private:
  CurvePoint sample(double x) {
    const CurvePoint point{x, function_(x)};
    ++samples_;
    if (std::isnan(point.y) && !undefinedAt_) undefinedAt_ = x;
    if (point.y > best_.y) best_ = point;
    return point;
  }

  [[nodiscard]] bool finished() const { return undefinedAt_ || best_.y == HUGE_VAL; }

  Panel panelBetween(CurvePoint first, CurvePoint last) {
    Panel panel;
    panel.points.front() = first;
    panel.points.back() = last;
    for (int i = 1; i < cells; ++i) panel.points[i] = sample(first.x + (last.x - first.x) * i / cells);
    return panel;
  }

  std::vector<Panel> firstPanels() {
    std::vector<Panel> panels;
    panels.reserve(startPanels);
    const std::vector<double> ends = scalar::unevenDivision(from_, to_, startPanels);
    CurvePoint first = sample(from_);
    for (int i = 1; i <= startPanels; ++i) {
      panels.push_back(panelBetween(first, sample(ends[i])));
      first = panels.back().points.back();
    }
    tolerance_ = toleranceFor(panels);
    return panels;
  }

  // The spread leaves out the lowest eighth of the values, so that one deep pit does not loosen the tolerance.
  [[nodiscard]] double toleranceFor(const std::vector<Panel>& panels) const {
    std::vector<double> heights;
    heights.reserve(panels.size());
    for (const Panel& panel : panels) {
      if (std::isfinite(panel.points[1].y)) heights.push_back(panel.points[1].y);
    }
    if (heights.empty()) return 0;
    std::ranges::sort(heights);
    const double median = heights[heights.size() / 2];
    const double spread = std::max(best_.y - median, median - heights[heights.size() / 8]);
    return smoothness * spread + roundingShare * std::abs(best_.y);
  }

  Panel half(const Panel& whole, int firstPoint) {
    Panel panel;
    for (int i = 0; i <= cells; i += 2) panel.points[i] = whole.points[firstPoint + i / 2];
    for (int i = 1; i < cells; i += 2) {
      panel.points[i] = sample(std::midpoint(panel.points[i - 1].x, panel.points[i + 1].x));
    }
    return panel;
  }

  bool isSmooth(const Panel& panel) {
    const double tolerance = tolerance_ + roundingShare * std::abs(panel.points[cells / 2].y);
    if (!(std::abs(panel.weighted(eighthDifference)) <= tolerance)) return false;
    const CurvePoint offGrid = sample(panel.points.front().x + panel.width() * offGridShift / cells);
    return std::abs(offGrid.y - panel.weighted(interpolateOffGrid)) <= tolerance;
  }

  bool needsHalving(const Panel& panel) {
    const double range = to_ - from_;
    if (panel.width() < narrowestPanel * std::max(range, std::abs(panel.points.front().x))) return false;
    const auto [low, high] = std::ranges::minmax(panel.points, {}, &CurvePoint::y);
    if (high.y == -HUGE_VAL) return false;
    const bool farBelowTop = high.y + spreadsBelowTop * (high.y - low.y) < best_.y;
    if (farBelowTop && panel.width() < narrowestLowPanel * range) return false;
    return !isSmooth(panel);
  }

  // Whether the function is rough even in tiny panels at arbitrary places. That is noise, which halving never resolves.
  bool isNoise() {
    constexpr int placesTried = 8;
    const std::vector<double> places = scalar::unevenDivision(from_, to_, placesTried + 1);
    constexpr double tinyShare = 1e-8;  // of the range: far below any wave that the samples could follow
    const double width = tinyShare * (to_ - from_);
    const auto isRough = [&](double x) { return !isSmooth(panelBetween(sample(x), sample(x + width))); };
    return std::count_if(places.begin() + 1, places.end() - 1, isRough) > 1;
  }

  // Halves the panels, all of one size before any of the next. False if the samples ran out first.
  bool resolve(std::vector<Panel> open) {
    std::vector<Panel> halves;
    points_.reserve(2 * open.size() * cells);
    bool givingUp = false;
    while (!open.empty() && !finished()) {
      noisy_ = samples_ > samplesBeforeNoiseTest && isNoise();
      givingUp = noisy_ || samples_ > mostSamples;
      for (const Panel& panel : open) {
        if (!givingUp && needsHalving(panel)) {
          halves.push_back(half(panel, 0));
          halves.push_back(half(panel, cells / 2));
        } else {
          points_.insert(points_.end(), panel.points.begin() + (panel.points.front().x == from_ ? 0 : 1),
                         panel.points.end());
        }
      }
      open.swap(halves);
      halves.clear();
    }
    return !givingUp;
  }

  void climbPeaks() {
    if (!std::ranges::is_sorted(points_, {}, &CurvePoint::x)) std::ranges::sort(points_, {}, &CurvePoint::x);
    const Curve sampled = [this](double x) { return sample(x).y; };
    for (std::size_t i = 0; i < points_.size() && !finished(); ++i) {
      const PeakBracket bracket{points_[i == 0 ? 0 : i - 1], points_[i], points_[std::min(i + 1, points_.size() - 1)]};
      if (bracket.top.y < std::max(bracket.left.y, bracket.right.y)) continue;
      if (mayBeHighest(bracket, i)) climb(sampled, bracket, 2 * roundingUnit);
    }
  }

  // At an end of the range there is one neighbour, which cannot show how the curve bends, so the next is used too.
  [[nodiscard]] bool mayBeHighest(const PeakBracket& bracket, std::size_t index) const {
    if (bracket.ceiling() > best_.y) return true;
    if (index != 0 && index + 1 != points_.size()) return false;
    const CurvePoint further = points_[index == 0 ? 2 : index - 2];
    return bracket.top.y + std::abs(bracket.top.y - further.y) > best_.y;
  }

  [[nodiscard]] bool topIsPole() const {
    // A climb towards a pole at zero ends at some tiny number, which stands for zero.
    const bool atEnd = best_.x == from_ || best_.x == to_;
    const double x = !atEnd && std::abs(best_.x) < roundingUnit * (to_ - from_) ? 0 : best_.x;
    return (x > from_ && scalar::risesWithoutBound(function_, x, from_ - x)) ||
           (x < to_ && scalar::risesWithoutBound(function_, x, to_ - x));
  }

  const Curve& function_;
  double from_;
  double to_;
  double tolerance_ = 0;
  std::size_t samples_ = 0;
  bool noisy_ = false;
  CurvePoint best_{from_, -HUGE_VAL};
  std::optional<double> undefinedAt_;
  std::vector<CurvePoint> points_;
};

}  // namespace

RangeResult highest(const Curve& function, double from, double to) {
  if (!std::isfinite(to - from)) return {std::nan(""), from, "the ends of the range must be finite"};
  if (from == to) return {function(from), from, ""};
  return HighestSearch(function, std::min(from, to), std::max(from, to)).run();
}

}  // namespace camc::quadrature
