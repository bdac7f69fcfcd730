// A closed spline of quintic pieces. Piece i runs from joint i to the next, and the last one ends at the first joint.
#pragma once

#include <span>
#include <vector>

namespace camc::kernels {

// One element a piece, for the joint at which it starts.
struct SplineConditions {
  std::span<const double> spans;
  std::span<const double> rises;
  std::span<const double> held;  // not 0 where the next two are given; elsewhere four derivatives are continuous
  std::span<const double> slopes;
  std::span<const double> bends;
};

// The first and second derivatives at each joint.
struct Joints {
  std::vector<double> slopes;
  std::vector<double> bends;
};

Joints closedQuinticSpline(const SplineConditions& given);

}  // namespace camc::kernels
