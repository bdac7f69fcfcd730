#include "runtime/sampling/fit.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

namespace camc::sampling {
namespace {

constexpr std::size_t mostAxes = 8;  // each one adds to the cost of every sample

// These keep the density finite when the points coincide, or lie in a plane.
constexpr double leastVariance = 1e-24;
constexpr double leastAxisVariance = 1e-14;

constexpr double negligibleWeight = 1e-280;  // dividing by a smaller one could overflow

// The fewest points that give a usable mean, and the smallest effective sample size that gives usable variances.
constexpr std::size_t leastPointsForMean = 4;
constexpr double leastPointsForVariance = 20;

// Truncates the largest weights, so that a few points cannot decide the fit, and normalises all to a sum of 1. Returns
// the effective sample size.
double truncateWeights(std::vector<WeightedPoint>& points) {
  std::vector<double> weights;
  weights.reserve(points.size());
  for (const WeightedPoint& point : points) weights.push_back(point.weight);
  const auto capped = weights.begin() + static_cast<std::ptrdiff_t>(std::sqrt(points.size()) / 2);
  std::nth_element(weights.begin(), capped, weights.end(), std::greater());
  double sum = 0;
  for (WeightedPoint& point : points) sum += point.weight = std::min(point.weight / *capped, 1.0);
  double sumOfSquares = 0;
  for (WeightedPoint& point : points) sumOfSquares += square(point.weight /= sum);
  return 1 / sumOfSquares;
}

// Widens a small variance. Beyond a region's boundary the true density falls off exponentially, which is more slowly
// than a narrow Gaussian, and a sampling density must not have the lighter tail.
double withRoomForTail(double variance) { return std::max({variance, std::min(2 * variance, 0.3), leastVariance}); }

// Replaces the variances that are within three standard errors of the median by their mean.
Point pooledVariances(Point variances, double effective) {
  Point sorted = variances;
  std::ranges::sort(sorted);
  const double median = sorted[sorted.size() / 2];
  const auto ordinary = [&](double v) { return std::abs(std::log(v / median)) < 3 * std::sqrt(2 / effective); };
  double sum = 0;
  double count = 0;
  for (const double variance : variances) {
    sum += ordinary(variance) ? variance : 0;
    count += ordinary(variance) ? 1 : 0;
  }
  for (double& variance : variances) variance = ordinary(variance) ? sum / count : variance;
  return variances;
}

// The principal axes whose variance lies outside the Marchenko-Pastur range, which sampling noise alone would fill.
std::vector<Axis> significantAxes(const std::vector<WeightedPoint>& points, const Point& mean, const Point& scale,
                                  double effective) {
  const auto variables = static_cast<Eigen::Index>(mean.size());
  Eigen::MatrixXd whitened(variables, static_cast<Eigen::Index>(points.size()));
  double* cell = whitened.data();
  for (const WeightedPoint& point : points) {
    const double root = std::sqrt(point.weight);
    for (std::size_t k = 0; k < mean.size(); ++k) *cell++ = root * ((*point.point)[k] - mean[k]) / scale[k];
  }
  Eigen::MatrixXd covariance = Eigen::MatrixXd::Zero(variables, variables);
  covariance.selfadjointView<Eigen::Lower>().rankUpdate(whitened);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(covariance);
  if (solver.info() != Eigen::Success) return {};

  const double noise = std::sqrt(static_cast<double>(variables) / effective);
  std::vector<Axis> axes;
  for (Eigen::Index j = 0; j < variables; ++j) {
    const double variance = solver.eigenvalues()[j];
    if (variance > 0.7 * square(1 - noise) && variance < 1.2 * square(1 + noise)) continue;
    const double* direction = solver.eigenvectors().col(j).data();
    axes.push_back(
        {Point(direction, direction + variables), std::sqrt(withRoomForTail(std::max(variance, leastAxisVariance)))});
  }
  std::ranges::sort(axes, std::greater(), [](const Axis& axis) { return std::abs(std::log(axis.stretch)); });
  axes.resize(std::min(axes.size(), mostAxes));
  return axes;
}

}  // namespace

Gaussian fitGaussian(std::vector<WeightedPoint> points, const Gaussian& previous) {
  std::erase_if(points, [](const WeightedPoint& point) { return point.weight < negligibleWeight; });
  if (points.size() < leastPointsForMean) return previous;
  const double effective = truncateWeights(points);
  const std::size_t variables = previous.mean.size();
  const auto dimension = static_cast<double>(variables);

  Point mean(variables);
  Point variances(variables, leastVariance);
  for (const auto& [point, weight] : points) {
    for (std::size_t k = 0; k < variables; ++k) mean[k] += weight * (*point)[k];
  }
  for (const auto& [point, weight] : points) {
    for (std::size_t k = 0; k < variables; ++k) variances[k] += weight * square((*point)[k] - mean[k]);
  }

  Gaussian fitted = previous;
  if (effective >= leastPointsForVariance) {
    // A density that is too narrow costs far more than one that is too wide.
    const double caution = 1 + 0.3 / std::sqrt(dimension);
    const Point pooled = pooledVariances(variances, effective);
    for (std::size_t k = 0; k < variables; ++k) fitted.scale[k] = std::sqrt(pooled[k]);
    fitted.axes.clear();
    if (variables > 1 && effective > 3 * dimension)
      fitted.axes = significantAxes(points, mean, fitted.scale, effective);
    for (std::size_t k = 0; k < variables; ++k) fitted.scale[k] = std::sqrt(caution * withRoomForTail(pooled[k]));
  }
  // James-Stein shrinkage: move the mean only by the part of its step that exceeds the noise.
  const double step = square(fitted.deviationsTo(mean));
  const double noise = dimension / effective;
  fitted.mean = between(previous.mean, mean, step > noise ? 1 - noise / step : 0);
  return fitted;
}

}  // namespace camc::sampling
