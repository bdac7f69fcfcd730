// Samples outside the function's domain could lie on either side of the answer, so their probability is an error of
// the estimate. A small one widens the stated error, and a large one leaves no estimate.
#pragma once

#include "runtime/sampling/tally.h"

namespace camc::sampling {

struct Outside {
  double probability = 0;
  std::uint64_t samples = 0;
  Point point;
};

// Whether the estimate is only to steer a search, and the plain run shows that most samples are inside the domain.
bool mayOverlook(const Margin& margin, const Tally& plain);

// From a run of plain sampling.
Outside outsideOf(const Tally& plain);

// From a search of its own, for estimates that are finer than the plain run can resolve. It aims the margin anew.
Outside searchOutside(Margin& margin, const Effort& effort, const Tally& plain);

// Records the outside samples in the estimate, and takes away its value if they outweigh `tolerated`.
void account(const Outside& outside, double tolerated, Estimate& estimate);

}  // namespace camc::sampling
