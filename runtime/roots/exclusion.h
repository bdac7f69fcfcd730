// What an equation's enclosure says about its roots in a box.
#pragma once

#include <array>

#include "runtime/nonlinear/system.h"

namespace camc::roots {

using intervals::Box;
using intervals::Enclosure;
using intervals::Interval;

// The residuals that count as zero somewhere in a box, given the enclosure of the equation's largest term.
Interval toleranceOver(const Enclosure& scale);

// Whether the equation holds nowhere in the box.
bool excludesRoots(const Enclosure& residual, const Enclosure& scale);

// One equation over an interval of its one unknown.
struct Bounds {
  Enclosure residual;
  Enclosure scale;

  bool hasNoRoot() const { return excludesRoots(residual, scale); }
  // 1 or -1 if it has a value all over and is clear of zero, and otherwise 0.
  int sign() const { return residual.mayFault || !hasNoRoot() ? 0 : residual.value.low > 0 ? 1 : -1; }
  // 1 if it has a value all over and rises strictly, -1 if it falls, and otherwise 0.
  int trend() const;
  // Whether it holds all over, or all but holds.
  bool isLevel() const;
};

class EnclosedEquation {
 public:
  // `enclose` is as System::enclose, and must outlive this.
  EnclosedEquation(const intervals::BoxFunction& enclose, Interval range);

  Bounds over(Interval x);
  Bounds at(double x) { return over(Interval::point(x)); }

  // The range, with an end that it lacks put at the largest size that is searched.
  Interval range() const { return range_; }
  // In the middle, or at the middle exponent where the sizes differ widely.
  double cutOf(Interval x) const { return intervals::splitPoint(x, scale_); }

  double work() const { return work_; }
  int boxes() const { return boxes_; }

 private:
  const intervals::BoxFunction& enclose_;
  Interval range_;
  double scale_;
  std::array<Enclosure, 2> outputs_;
  double work_ = 0;
  int boxes_ = 0;
};

}  // namespace camc::roots
