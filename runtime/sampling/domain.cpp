#include "runtime/sampling/domain.h"

#include "runtime/sampling/rare.h"

namespace camc::sampling {

bool mayOverlook(const Margin& margin, const Tally& plain) {
  return margin.steers() && plain.outside < plain.samples / 50;
}

Outside outsideOf(const Tally& plain) {
  return {static_cast<double>(plain.outside) / static_cast<double>(plain.samples), plain.outside, plain.outsidePoint};
}

Outside searchOutside(Margin& margin, const Effort& effort, const Tally& plain) {
  constexpr std::uint64_t enoughToCount = 20;
  if (!margin.leftDomain() || plain.outside >= enoughToCount) return outsideOf(plain);
  margin.aim(View::Domain, 0);
  const Measure measure = measureRare(margin, effort.rough(), 0);
  if (measure.tally.hits == 0) return outsideOf(plain);
  return {measure.probability, plain.outside > 0 ? plain.outside : measure.tally.hits,
          plain.outside > 0 ? plain.outsidePoint : measure.tally.heaviest};
}

void account(const Outside& outside, double tolerated, Estimate& estimate) {
  estimate.outsideDomain = outside.samples;
  estimate.outsideProbability = outside.probability;
  estimate.outsidePoint = outside.point;
  if (outside.probability <= tolerated) return;
  estimate.value = notANumber;
  estimate.shares.clear();
  estimate.caveat.clear();
}

}  // namespace camc::sampling
