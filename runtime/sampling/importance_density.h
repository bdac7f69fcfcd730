// Adaptive importance sampling: builds the density that the samples of a rare event are drawn from.
//
// The density is a mixture with one Gaussian for each failure region, centred at first on the region's design point.
// Each trial run refits the Gaussians to its weighted hits, and a hit of very large weight, which marks a place that
// the density neglects, gets a new Gaussian. A fixed share of the samples comes from wider Gaussians (a defensive
// mixture), which bounds the weights where a fit is too narrow. Trial samples are left out of the estimate, to keep it
// unbiased.
#pragma once

#include "runtime/sampling/failure_regions.h"
#include "runtime/sampling/tally.h"

namespace camc::sampling {

class ImportanceDensity {
 public:
  // `regions` must hold at least one design point.
  ImportanceDensity(LimitState& limitState, const Budget& budget, const FailureRegions& regions);

  // Runs trials and refits, until the variance is low or has stopped falling.
  void improve();

  // Adds a Gaussian at a hit where the density is too low.
  void cover(const Point& hit);

  Mixture mixture() const;

  // Whether the search for regions ran out of budget, and no single wide Gaussian has since replaced them.
  bool mayMissRegions() const { return incomplete_ && !merged_; }

 private:
  struct Region {
    Gaussian shape;
    double share = 0;      // of the probability
    bool settled = false;  // its last refit hardly moved it
  };

  Mixture blend(double evenness) const;
  void refit(const Tally& trial);
  void pruneRegions(double logProbability);
  bool mergeRegions(const Tally& trial);
  void addSubsetHits();
  void addRegion(Gaussian shape);

  LimitState& limitState_;
  Budget budget_;
  const SubsetRun& subsetRun_;
  bool incomplete_;
  std::vector<Region> regions_;
  std::size_t trials_ = 0;
  bool subsetHitsAdded_ = false;
  bool merged_ = false;
};

}  // namespace camc::sampling
