// Fitting a Gaussian to weighted points. With many variables most of what a sample shows is noise, and noise in a
// sampling density multiplies its variance, so only what stands clear of the noise is taken up.
#pragma once

#include "runtime/sampling/mixture.h"

namespace camc::sampling {

struct WeightedPoint {
  const Point* point = nullptr;
  double weight = 0;
};

// What the points are too few to tell stays as it is in `previous`.
Gaussian fitGaussian(std::vector<WeightedPoint> points, const Gaussian& previous);

}  // namespace camc::sampling
