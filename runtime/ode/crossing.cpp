#include "runtime/ode/crossing.h"

#include <numeric>

namespace camc::ode {
namespace {

class CrossingSearch {
 public:
  CrossingSearch(const Curve& margin, const Stretch& whole)
      : margin_(margin),
        resolution_(std::max(1e-12 * (whole.last.x - whole.first.x), 4 * roundingUnit * std::abs(whole.last.x))) {}

  std::optional<Crossing> within(const Stretch& stretch) {
    const auto& [first, inner, last] = stretch;
    const bool crosses = inner.y < 0 || last.y < 0;
    if (!crosses && isHarmless(stretch)) return std::nullopt;
    const bool falls = crosses && 8 * stretch.bend() <= first.y - last.y;
    if (falls || last.x - first.x < 16 * resolution_ || --divisionsLeft_ < 0) {
      if (!crosses) return std::nullopt;
      return inner.y < 0 ? locate(first, inner) : locate(inner, last);
    }
    if (const auto crossing = within(between(first, inner))) return crossing;
    return within(between(inner, last));
  }

 private:
  static bool isHarmless(const Stretch& stretch) {
    const auto& [first, inner, last] = stretch;
    const bool leavesBoundary = first.y <= 1e-9 * last.y && 3.5 * stretch.bend() <= last.y;
    const bool undefined = std::isnan(first.y) && std::isnan(inner.y) && std::isnan(last.y);
    return stretch.staysClearOfZero() || leavesBoundary || undefined;
  }

  [[nodiscard]] Stretch between(CurvePoint first, CurvePoint last) const {
    const double x = first.x + innerFraction * (last.x - first.x);
    return {first, {x, margin_(x)}, last};
  }

  // Secants through the last two points, with a bisection whenever three of them fail to halve the bracket.
  [[nodiscard]] Crossing locate(CurvePoint before, CurvePoint after) const {
    CurvePoint older = before;
    CurvePoint newer = after;
    double widthToHalve = after.x - before.x;
    for (int trial = 1; after.x - before.x > resolution_; ++trial) {
      double x = newer.x - newer.y * (newer.x - older.x) / (newer.y - older.y);
      const bool slow = trial % 4 == 0 && after.x - before.x > widthToHalve / 2;
      if (slow || !(x >= before.x && x <= after.x)) x = std::midpoint(before.x, after.x);
      if (trial % 4 == 0) widthToHalve = after.x - before.x;
      x = std::max(before.x + resolution_ / 2, std::min(x, after.x - resolution_ / 2));
      older = newer;
      newer = {x, margin_(x)};
      (newer.y < 0 ? after : before) = newer;
    }
    return {before.x, after.x};
  }

  const Curve& margin_;
  double resolution_;
  int divisionsLeft_ = 200;  // a margin that is only noise would be divided for ever
};

}  // namespace

std::optional<Crossing> firstCrossing(const Curve& margin, const Stretch& stretch) {
  return CrossingSearch(margin, stretch).within(stretch);
}

}  // namespace camc::ode
