// Accounts for samples at which the function is undefined, such as the root of a negative number. Nobody can say
// whether they are hits, so their probability is an uncertainty of the estimate. If it is small it widens the stated
// error; if it is large there is no estimate.
#pragma once

#include "runtime/sampling/tally.h"

namespace camc::sampling {

struct OutsideDomain {
  double probability = 0;
  std::uint64_t samples = 0;
  Point point;
};

// Whether such samples may be ignored: the estimate only guides a search, and a crude Monte Carlo run met few of them.
bool mayIgnoreOutside(const LimitState& limitState, const Tally& crude);

// Counted in a crude Monte Carlo run.
OutsideDomain outsideOf(const Tally& crude);

// Estimated as a rare event of its own, for a probability too small for the crude run to show. This changes the event
// that `limitState` measures.
OutsideDomain searchOutside(LimitState& limitState, const Budget& budget, const Tally& crude);

// Records the samples in the estimate, and voids it if their probability exceeds `tolerated`.
void recordOutside(const OutsideDomain& outside, double tolerated, Estimate& estimate);

}  // namespace camc::sampling
