// Fits a Gaussian to weighted points, for use as a sampling density. With many variables, most of a sample's mean and
// covariance is noise, and noise in a sampling density inflates the estimate's variance. So the fit is regularised: it
// takes up only the features that are statistically significant.
#pragma once

#include "runtime/sampling/mixture.h"

namespace camc::sampling {

struct WeightedPoint {
  const Point* point = nullptr;
  double weight = 0;
};

// Whatever the points are too few to estimate is kept from `previous`.
Gaussian fitGaussian(std::vector<WeightedPoint> points, const Gaussian& previous);

}  // namespace camc::sampling
