// What each arithmetic operation means. Compiled code is tested against this.
#pragma once

#include <limits>

#include "compiler/model/graph/graph.h"

namespace camc::graph {

inline constexpr double fault = std::numeric_limits<double>::quiet_NaN();

// A right angle is not exact in radians, so its tangent comes out near 1.6e16 instead of as a fault.
inline constexpr double largestTangent = 1e15;

double apply(Op op, double a, double b = 0, double c = 0);
double normalQuantile(double probability);

// As the language spells it.
const char* spelling(Op op);

}  // namespace camc::graph
