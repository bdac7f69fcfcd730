// Golden-section search, the runtime's one way to refine a bracketed extreme.
//
// Boost's brent_find_minima does not serve. It stops at half the digits of x, which is enough for a smooth extreme but
// not for one at a kink or a jump. It also cannot start from a known inner point, or stop when a sign changes.
#pragma once

#include <numbers>
#include <optional>

#include "runtime/scalar/curve.h"

namespace camc::scalar {

// The smaller part of a length that is cut in the golden ratio.
inline constexpr double goldenShare = 2 - std::numbers::phi;

// Narrows a bracket around a minimum. The caller evaluates each `next` point and gives it to `add`, and so decides
// when to stop. Values are only compared, so they need not be smooth or finite. NaN is never the best.
class GoldenSection {
 public:
  // `best` lies between the other two, or on one of them, and is no higher than either.
  GoldenSection(CurvePoint left, CurvePoint best, CurvePoint right) : left_(left), best_(best), right_(right) {}

  // Nothing once the bracket has shrunk to neighbouring numbers.
  [[nodiscard]] std::optional<double> next() const;
  // True if the point is the new best.
  bool add(CurvePoint point);

  [[nodiscard]] CurvePoint best() const { return best_; }
  // How far the best point lies below the higher end.
  [[nodiscard]] double depth() const;

 private:
  CurvePoint left_;
  CurvePoint best_;
  CurvePoint right_;
};

// `top` lies between the other two, or on one of them, and is no lower than either.
struct PeakBracket {
  CurvePoint left;
  CurvePoint top;
  CurvePoint right;

  // A generous estimate of how high the peak can be: twice the steeper slope, kept up over the whole width.
  [[nodiscard]] double ceiling() const;
};

// The top of a peak, to a relative `precision` in height.
CurvePoint climb(const Curve& curve, const PeakBracket& bracket, double precision);

}  // namespace camc::scalar
