// Adaptive Gauss-Kronrod quadrature: the panel with the largest error is halved, again and again. Halving never gets
// past a point where the function is undefined or unbounded. Such a point is cut out with a sliver on each side, whose
// area is extrapolated from ever narrower strips. If the strips' areas do not shrink, the integral diverges.
#include <algorithm>
#include <array>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "runtime/quadrature/range.h"
#include "runtime/scalar/curve.h"

namespace camc::quadrature {
namespace {

using scalar::Curve;
using scalar::CurvePoint;
using scalar::roundingUnit;

// These give the first 150 or so samples, which set the narrowest feature that is sure to be seen.
constexpr int ruleNodes = 15;
constexpr int firstStrips = 10;
// Enough for thousands of waves or kinks.
constexpr int mostHalvings = 60'000;
// With more singular points than this, the function is taken to be undefined over a whole stretch.
constexpr int mostSingularPoints = 64;
// The strips of a sliver. Extrapolating from more would only magnify their rounding.
constexpr int strips = 7;

// Errors as shares of the area under the function's magnitude. Above the first, the integral is refused. Above the
// second, a panel that is too narrow to halve holds a singular point. Below the third, the result is zero.
constexpr double worstAccepted = 1e-7;
constexpr double singularError = 1e-11;
constexpr double cancelledShare = 4 * roundingUnit;

const char* const diverges = "the integral does not converge: the value grows without bound";
const char* const unsettled = "the integral does not settle: the value swings too often; narrow the range";

// The rule on -1 .. 1, with its nodes in rising order.
struct Rule {
  std::array<double, ruleNodes> nodes{};
  std::array<double, ruleNodes> kronrod{};
  std::array<double, ruleNodes> gauss{};
  std::array<double, ruleNodes> toRightEnd{};  // extrapolates the values at the nodes to +1

  Rule() {
    using Kronrod = boost::math::quadrature::gauss_kronrod<double, ruleNodes>;
    using Gauss = boost::math::quadrature::gauss<double, ruleNodes / 2>;
    for (int i = 0; i < ruleNodes; ++i) {
      const int fromMiddle = std::abs(i - ruleNodes / 2);
      nodes[i] = std::copysign(Kronrod::abscissa()[fromMiddle], 2 * i - ruleNodes);
      kronrod[i] = Kronrod::weights()[fromMiddle];
      gauss[i] = fromMiddle % 2 == 0 ? Gauss::weights()[fromMiddle / 2] : 0;
    }
    for (int i = 0; i < ruleNodes; ++i) {
      toRightEnd[i] = 1;
      for (int j = 0; j < ruleNodes; ++j) {
        if (j != i) toRightEnd[i] *= (1 - nodes[j]) / (nodes[i] - nodes[j]);
      }
    }
  }
};

struct Area {
  double value = 0;
  double magnitude = 0;  // the area under the absolute value
  double error = 0;

  void add(const Area& other, double sign = 1) {
    value += sign * other.value;
    magnitude += sign * other.magnitude;
    error += sign * other.error;
  }
};

struct Strip {
  CurvePoint left;
  CurvePoint middle;
  CurvePoint right;
  Area area;

  bool operator<(const Strip& other) const { return area.error < other.area.error; }
};

// The tolerance eases as the work grows, so that noise in the function does not use up all the halvings.
double toleranceAfter(int halvings) {
  constexpr int fewHalvings = 400, manyHalvings = 4'000;
  constexpr double tight = 1e-13, eased = 1e-11, loose = 1e-9;
  return halvings < fewHalvings ? tight : halvings < manyHalvings ? eased : loose;
}

// The limit of a sequence by Wynn's epsilon algorithm, from the column whose last entries agree best.
Area limitOf(std::vector<double> column) {
  Area best{.error = std::numeric_limits<double>::infinity()};
  std::vector<double> before(column.size() + 1, 0.0);
  for (int order = 0; column.size() > 1; ++order) {
    const double change = std::abs(column.back() - column[column.size() - 2]);
    if (order % 2 == 0 && change < best.error) best = {column.back(), std::abs(column.back()), change};
    std::vector<double> next(column.size() - 1);
    for (std::size_t i = 0; i < next.size(); ++i) next[i] = before[i + 1] + 1 / (column[i + 1] - column[i]);
    before = std::exchange(column, std::move(next));
  }
  return best;
}

class Quadrature {
 public:
  Quadrature(const Curve& function, double from, double to) : function_(function), from_(from), to_(to) {}

  RangeResult run() {
    addStretch({from_, isSingular(from_, to_ - from_)}, {to_, isSingular(to_, from_ - to_)});
    if (failure_) return *failure_;
    if (total_.error > worstAccepted * total_.magnitude) return {std::nan(""), worstAt_, unsettled};
    const bool cancels = std::abs(total_.value) < cancelledShare * total_.magnitude;
    return {cancels ? 0 : total_.value, from_, ""};
  }

 private:
  struct End {
    double x;
    bool singular;
  };

  [[nodiscard]] Curve magnitude() const {
    return [this](double x) { return std::abs(function_(x)); };
  }

  [[nodiscard]] bool isSingular(double end, double reach) const {
    return !std::isfinite(function_(end)) || scalar::risesWithoutBound(magnitude(), end, reach);
  }

  CurvePoint sample(double x) {
    const double y = function_(x);
    if (!std::isfinite(y) && !singularAt_) singularAt_ = x;
    return {x, y};
  }

  void fail(double at, const char* fault) {
    if (!failure_) failure_ = {std::nan(""), at, fault};
  }

  // If the function itself gave NaN, no fault is named here: the caller traces the cause in the formula.
  void failAtSingularPoint(double x) { fail(x, std::isnan(function_(x)) ? "" : diverges); }

  void add(const Area& area, double at) {
    if (area.error > total_.error) worstAt_ = at;
    total_.add(area);
  }

  Strip measure(CurvePoint left, CurvePoint right) {
    static const Rule rule;
    const double middle = std::midpoint(left.x, right.x);
    const double radius = (right.x - left.x) / 2;
    std::array<double, ruleNodes> values{};
    double magnitude = 0;
    for (int i = 0; i < ruleNodes; ++i) {
      values[i] = sample(middle + radius * rule.nodes[i]).y;
      magnitude += rule.kronrod[i] * std::abs(values[i]);
    }
    const auto weighted = [](const auto& weights, const auto& first) {
      return std::inner_product(weights.begin(), weights.end(), first, 0.0);
    };
    const double value = weighted(rule.kronrod, values.begin());
    // The ends are compared too: a kink or a jump beyond the last node is invisible to both rules.
    const double atEnds = std::abs(weighted(rule.toRightEnd, values.begin()) - right.y) +
                          std::abs(weighted(rule.toRightEnd, values.rbegin()) - left.y);
    const double error = std::abs(value - weighted(rule.gauss, values.begin())) + atEnds * (1 - rule.nodes.back());
    return {left, {middle, values[ruleNodes / 2]}, right, {value * radius, magnitude * radius, error * radius}};
  }

  static Area sum(const std::vector<Strip>& panels) {
    Area total;
    for (const Strip& panel : panels) total.add(panel.area);
    return total;
  }

  [[nodiscard]] bool isTooNarrow(const Strip& panel) const {
    constexpr double leastRoundings = 16;  // about one for each node
    constexpr double leastScale = 1e-12;   // of the range, or halving towards zero would never end
    const double scale = std::max(std::abs(panel.middle.x), leastScale * (to_ - from_));
    return panel.right.x - panel.left.x < leastRoundings * roundingUnit * scale;
  }

  // Sets `singularAt_` and stops if it meets a point that halving cannot get past.
  Area overRegular(double from, double to, int count) {
    const std::vector<double> ends = scalar::unevenDivision(from, to, count);
    std::vector<Strip> panels{measure(sample(from), sample(ends[1]))};
    for (int i = 2; i <= count; ++i) panels.push_back(measure(panels.back().right, sample(ends[i])));
    if (singularAt_) return {};
    std::make_heap(panels.begin(), panels.end());
    Area total = sum(panels);
    for (int halvings = 0; halvings < mostHalvings; ++halvings) {
      if (total.error <= toleranceAfter(halvings) * total.magnitude) break;
      const Strip worst = panels.front();
      if (isTooNarrow(worst)) {
        if (worst.area.error > singularError * total.magnitude) singularAt_ = worst.middle.x;
        break;
      }
      const std::array halves{measure(worst.left, worst.middle), measure(worst.middle, worst.right)};
      if (singularAt_) break;
      std::pop_heap(panels.begin(), panels.end());
      panels.pop_back();
      total.add(worst.area, -1);
      for (const Strip& half : halves) {
        panels.push_back(half);
        std::push_heap(panels.begin(), panels.end());
        total.add(half.area);
      }
      // Taking a much larger error out of the running sums leaves them few digits, so they are summed afresh.
      constexpr double muchLarger = 1e3;
      if (worst.area.error > muchLarger * total.error) total = sum(panels);
    }
    return sum(panels);
  }

  // Adds the area next to a singular point, and gives the place where that area ends.
  double addSliver(double point, double reach) {
    // The sliver is as narrow as it can be before the rounding of positions spoils its strips. Its width is a power of
    // two, so that halving it is exact.
    constexpr double shareOfPoint = 1e-5, shareOfReach = 1e-11;
    const double wanted = std::max(shareOfPoint * std::abs(point), shareOfReach * std::abs(reach));
    const double width = std::copysign(std::exp2(std::floor(std::log2(std::min(wanted, std::abs(reach) / 4)))), reach);
    std::vector<double> sums{0};
    std::array<double, strips> magnitudes{};
    for (int strip = 0; strip < strips; ++strip) {
      const double outer = point + std::ldexp(width, -strip);
      const double inner = point + std::ldexp(width, -strip - 1);
      const Area area = measure(sample(std::min(inner, outer)), sample(std::max(inner, outer))).area;
      sums.push_back(sums.back() + area.value);
      magnitudes[strip] = area.magnitude;
    }
    if (singularAt_) failAtSingularPoint(*singularAt_);
    constexpr double noShrinking = 0.999;  // the strips of 1 / x are all equal, but for rounding
    if (magnitudes.back() > noShrinking * magnitudes[strips - 2]) fail(point, diverges);
    add(limitOf(sums), point);
    return point + width;
  }

  void addStretch(End from, End to) {
    if (failure_) return;
    const Area before = total_;
    const double first = from.singular ? addSliver(from.x, to.x - from.x) : from.x;
    const double last = to.singular ? addSliver(to.x, from.x - to.x) : to.x;
    if (failure_) return;
    const Area area = overRegular(first, last, firstStrips);
    if (!singularAt_) return add(area, std::midpoint(first, last));

    const double point = *std::exchange(singularAt_, std::nullopt);
    if (++singularPoints_ > mostSingularPoints || point == first || point == last) return failAtSingularPoint(point);
    total_ = before;
    addStretch(from, {point, true});
    addStretch({point, true}, to);
  }

  const Curve& function_;
  double from_;
  double to_;
  Area total_;
  double worstAt_ = from_;
  int singularPoints_ = 0;
  std::optional<double> singularAt_;
  std::optional<RangeResult> failure_;
};

}  // namespace

RangeResult integral(const Curve& function, double from, double to) {
  if (!std::isfinite(to - from)) return {std::nan(""), from, "the ends of the range must be finite"};
  if (from == to) return {0, from, ""};
  RangeResult result = Quadrature(function, std::min(from, to), std::max(from, to)).run();
  if (to < from) result.value = 0 - result.value;
  return result;
}

}  // namespace camc::quadrature
