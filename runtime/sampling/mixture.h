// Gaussian mixtures, the densities that importance sampling draws from. Instead of a full covariance matrix, a Gaussian
// has a scale for each variable and a few stretched axes. That keeps it cheap in a hundred variables, while it can
// still follow a thin, slanted region.
#pragma once

#include <span>

#include "runtime/sampling/point.h"

namespace camc::sampling {

// Points side by side: variable k of point i is at data[k * stride + i].
struct Columns {
  double* data = nullptr;
  std::size_t count = 0;
  std::size_t stride = 0;

  double* variable(std::size_t k) const { return data + k * stride; }
};

struct Axis {
  Point direction;  // of length 1, and at right angles to the other axes
  double stretch = 1;
};

// A standard normal point is stretched along the axes, then scaled variable by variable, then moved to the mean.
struct Gaussian {
  Point mean;
  Point scale;
  std::vector<Axis> axes;

  static Gaussian around(const Point& mean, double scale = 1) { return {mean, Point(mean.size(), scale), {}}; }

  void transform(Columns points) const;

  // Leaves out the power of 2 pi, which cancels in every ratio.
  void logDensity(Columns points, double* out) const;

  double logVolume() const;

  // The Mahalanobis distance: from the mean to a point, in this Gaussian's own standard deviations.
  double deviationsTo(Point point) const;
};

class Mixture {
 public:
  // The variables' own density, under which every sample has weight 1.
  Mixture() = default;

  // The shares must come to 1.
  void add(Gaussian shape, double share);

  bool crude() const { return parts_.empty(); }

  // The rough cost of computing one sample's weight, in nanoseconds.
  double cost() const;

  // Turns standard normal points into points of the mixture. Each part takes a run of them in proportion to its share;
  // `offset`, in [0, 1), decides the rounding.
  void transform(Columns points, double offset) const;

  // The log importance weights: the variables' own density divided by the mixture's.
  void logWeights(Columns points, std::span<double> out) const;

 private:
  struct Part {
    Gaussian shape;
    double share = 0;
  };
  std::vector<Part> parts_;
};

}  // namespace camc::sampling
