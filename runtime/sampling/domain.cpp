#include "runtime/sampling/domain.h"

#include "runtime/sampling/rare_event.h"

namespace camc::sampling {

bool mayIgnoreOutside(const LimitState& limitState, const Tally& crude) {
  constexpr std::uint64_t samplesPerIgnored = 50;  // more than 2 % outside would mislead even a search
  return limitState.steers() && crude.outside < crude.samples / samplesPerIgnored;
}

OutsideDomain outsideOf(const Tally& crude) {
  return {static_cast<double>(crude.outside) / static_cast<double>(crude.samples), crude.outside, crude.outsidePoint};
}

OutsideDomain searchOutside(LimitState& limitState, const Budget& budget, const Tally& crude) {
  constexpr std::uint64_t enoughToCount = 20;  // gives the probability to about a quarter, which is enough here
  if (!limitState.leftDomain() || crude.outside >= enoughToCount) return outsideOf(crude);
  limitState.setEvent(View::Domain, 0);
  const Measurement measurement = measureRareEvent(limitState, budget.coarse(), 0);
  if (measurement.tally.hits == 0) return outsideOf(crude);
  return {measurement.probability, crude.outside > 0 ? crude.outside : measurement.tally.hits,
          crude.outside > 0 ? crude.outsidePoint : measurement.tally.heaviest};
}

void recordOutside(const OutsideDomain& outside, double tolerated, Estimate& estimate) {
  estimate.outsideDomain = outside.samples;
  estimate.outsideProbability = outside.probability;
  estimate.outsidePoint = outside.point;
  if (outside.probability <= tolerated) return;
  estimate.value = notANumber;
  estimate.shares.clear();
  estimate.caveat.clear();
}

}  // namespace camc::sampling
