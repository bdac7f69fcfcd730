// Evaluates many points without searching from them, so that the best few can become starts.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

// The best first.
std::vector<Point> screenStarts(Problem& problem, std::uint64_t seed);

}  // namespace camc::optimize
