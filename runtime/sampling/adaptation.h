// Shapes the density for importance sampling. It starts with one Gaussian on each region that the survey found, and
// refits them to weighted trial samples, adding one where a sample's weight shows a gap. Part of every draw goes to
// wider Gaussians, which bound the weights where the fit is too tight. Trial samples never enter an estimate.
#pragma once

#include "runtime/sampling/survey.h"
#include "runtime/sampling/tally.h"

namespace camc::sampling {

class Adaptation {
 public:
  // The survey must have found a region.
  Adaptation(Margin& margin, const Effort& effort, const Survey& survey);

  // Runs trials until more of them would not repay their cost.
  void improve();

  // Adds a region for a hit that the density gives too few samples.
  void cover(const Point& hit);

  Mixture mixture() const { return blend(0.05); }

  // True if the survey was cut short, and nothing since has covered for the regions that it may have missed.
  bool mayMissRegions() const { return cutShort_ && !united_; }

 private:
  struct Region {
    Gaussian shape;
    double share = 0;      // of the probability
    bool settled = false;  // its last refit hardly moved it
  };

  Mixture blend(double evenness) const;
  void refit(const Tally& trial);
  void dropNeedless(double logProbability);
  bool unite(const Tally& trial);
  void addDescent();
  void addRegion(Gaussian shape);

  Margin& margin_;
  Effort effort_;
  const Descent& descent_;
  bool cutShort_;
  std::vector<Region> regions_;
  std::size_t trials_ = 0;
  bool descentAdded_ = false;
  bool united_ = false;
};

}  // namespace camc::sampling
