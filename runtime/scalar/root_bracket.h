// The runtime's one root finder for a bracketed change of sign. It is Chandrupatla's method: inverse quadratic
// interpolation where the last three points show it to be safe, and bisection elsewhere.
//
// Boost's toms748_solve does not serve. It has no rule for NaN or infinity, which here mark holes in a domain and
// poles. It ends at an exact zero, where a simulation needs a point on each side. It bisects arithmetically, which
// takes hundreds of steps over many decades. And it hides the values at the ends, which tell a root from a jump.
#pragma once

#include <limits>
#include <optional>

#include "runtime/scalar/curve.h"

namespace camc::scalar {

// The caller evaluates each `next` point and gives it to `add`, and so decides when to stop. One end of the bracket
// is always negative and the other is not. Zero and NaN count as not negative.
class RootBracket {
 public:
  struct Point {
    double x = 0;
    double y = 0;
    double straightened = y;  // `y` through any function that keeps its sign and makes the curve nearer to a line
  };

  // The search is done when the ends are within `resolution`, or are neighbouring numbers.
  RootBracket(Point a, Point b, double resolution = 0) : newest_(a), across_(b), dropped_(a), resolution_(resolution) {}

  // Nothing when the search is done.
  std::optional<double> next();
  void add(Point point);

  [[nodiscard]] const Point& negative() const { return newest_.y < 0 ? newest_ : across_; }
  [[nodiscard]] const Point& notNegative() const { return newest_.y < 0 ? across_ : newest_; }

 private:
  [[nodiscard]] double interpolatedShare() const;

  Point newest_;
  Point across_;   // the other end
  Point dropped_;  // the end that the newest point replaced
  double resolution_;
  double widthAtCheck_ = std::numeric_limits<double>::infinity();
  int steps_ = 0;
};

// Runs the search to its end.
RootBracket narrowRoot(const Curve& curve, CurvePoint a, CurvePoint b, double resolution);

// Strictly between, with the ends in either order.
inline bool isBetween(double x, double a, double b) { return (a < x && x < b) || (b < x && x < a); }

// The midpoint, or the geometric mean if the ends are of very different size. If one end is zero, the decades between
// them are endless, and the point moves closer to zero the more `steps` have been taken.
double bisectionPoint(double a, double b, int steps);

}  // namespace camc::scalar
