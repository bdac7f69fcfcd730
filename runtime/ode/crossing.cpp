#include "runtime/ode/crossing.h"

#include "runtime/scalar/root_bracket.h"

namespace camc::ode {
namespace {

// A crossing is located to this share of its step, far finer than any run's tolerance, or else to a few roundings.
constexpr double crossingShare = 1e-12;
constexpr double leastRoundings = 4;
// A stretch narrower than this many resolutions has no room for distinct samples.
constexpr double narrowestStretch = 16;
// A margin that is only noise would be divided for ever.
constexpr int mostDivisions = 200;
// A margin that falls by this many bends is taken to fall all the way, and so to cross once. A parabola needs four.
constexpr double steadyFall = 8;
// Just after a switching, a margin starts from nearly zero: from this share of its last value. It has not dipped below
// zero if it ends this many bends up, which a parabola that starts level does.
constexpr double onBoundary = 1e-9;
constexpr double steadyRise = 3.5;

double resolutionOf(double duration, double time) {
  return std::max(crossingShare * duration, leastRoundings * roundingUnit * std::abs(time));
}

class CrossingSearch {
 public:
  CrossingSearch(const Curve& margin, const Stretch& whole)
      : margin_(margin), duration_(whole.last.x - whole.first.x), resolution_(resolutionOf(duration_, whole.last.x)) {}

  std::optional<Crossing> within(const Stretch& stretch) {
    const auto& [first, inner, last] = stretch;
    const bool crosses = inner.y < 0 || last.y < 0;
    if (!crosses && isHarmless(stretch)) return std::nullopt;
    const bool falls = crosses && steadyFall * stretch.bend() <= first.y - last.y;
    if (falls || last.x - first.x < narrowestStretch * resolution_ || --divisionsLeft_ < 0) {
      if (!crosses) return std::nullopt;
      return inner.y < 0 ? locateCrossing(margin_, first, inner, duration_)
                         : locateCrossing(margin_, inner, last, duration_);
    }
    if (const auto crossing = within(between(first, inner))) return crossing;
    return within(between(inner, last));
  }

 private:
  static bool isHarmless(const Stretch& stretch) {
    const auto& [first, inner, last] = stretch;
    const bool leavesBoundary = first.y <= onBoundary * last.y && steadyRise * stretch.bend() <= last.y;
    const bool undefined = std::isnan(first.y) && std::isnan(inner.y) && std::isnan(last.y);
    return stretch.staysClearOfZero() || leavesBoundary || undefined;
  }

  [[nodiscard]] Stretch between(CurvePoint first, CurvePoint last) const {
    const double x = first.x + innerFraction * (last.x - first.x);
    return {first, {x, margin_(x)}, last};
  }

  const Curve& margin_;
  double duration_;
  double resolution_;
  int divisionsLeft_ = mostDivisions;
};

}  // namespace

Crossing locateCrossing(const Curve& margin, CurvePoint before, CurvePoint after, double duration) {
  const scalar::RootBracket root = scalar::narrowRoot(margin, before, after, resolutionOf(duration, after.x));
  return {root.notNegative().x, root.negative().x};
}

std::optional<Crossing> firstCrossing(const Curve& margin, const Stretch& stretch) {
  return CrossingSearch(margin, stretch).within(stretch);
}

}  // namespace camc::ode
