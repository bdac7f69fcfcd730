// Start points for a multistart search. The first is the designer's guess or the middle of the range. The rest are
// seeded random draws, which spread over more and more decades, since an unknown with no range may be of any size.
#pragma once

#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "runtime/nonlinear/system.h"

namespace camc::nonlinear {

// `near`, or else the middle of the range: the geometric mean, if the range spans decades.
double defaultStart(const Range& range);

bool hasEmptyRange(const System& system);
std::vector<double> lowEnds(const System& system);

class StartPoints {
 public:
  StartPoints(std::span<const Range> ranges, std::uint64_t seed) : ranges_(ranges), random_(seed) {}

  std::vector<double> next();

 private:
  double uniform();
  double drawFinite(const Range& range);
  double drawUnbounded(const Range& range, double sharedDecades);

  std::span<const Range> ranges_;
  std::mt19937_64 random_;
  int drawn_ = 0;
};

}  // namespace camc::nonlinear
