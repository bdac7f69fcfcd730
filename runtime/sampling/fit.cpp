#include "runtime/sampling/fit.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

namespace camc::sampling {
namespace {

constexpr std::size_t mostAxes = 8;
constexpr double leastVariance = 1e-24;

// Caps the few heaviest weights, so that they cannot make the fit alone, and scales all to a sum of 1.
// Gives the effective number of points.
double temper(std::vector<WeightedPoint>& points) {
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

// A region's density falls off exponentially behind its boundary, more slowly than a narrow Gaussian does.
double withRoomForTail(double variance) { return std::max({variance, std::min(2 * variance, 0.3), leastVariance}); }

// Variances that cannot be told from the median share their mean.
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

// The principal axes whose variance lies outside the band that noise alone would fill (Marchenko and Pastur's).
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
    axes.push_back({Point(direction, direction + variables), std::sqrt(withRoomForTail(std::max(variance, 1e-14)))});
  }
  std::ranges::sort(axes, std::greater(), [](const Axis& axis) { return std::abs(std::log(axis.stretch)); });
  axes.resize(std::min(axes.size(), mostAxes));
  return axes;
}

}  // namespace

Gaussian fitGaussian(std::vector<WeightedPoint> points, const Gaussian& previous) {
  std::erase_if(points, [](const WeightedPoint& point) { return point.weight < 1e-280; });
  if (points.size() < 4) return previous;
  const double effective = temper(points);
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
  if (effective >= 20) {
    // A density that is too narrow costs far more than one that is too wide.
    const double caution = 1 + 0.3 / std::sqrt(dimension);
    const Point pooled = pooledVariances(variances, effective);
    for (std::size_t k = 0; k < variables; ++k) fitted.scale[k] = std::sqrt(pooled[k]);
    fitted.axes.clear();
    if (variables > 1 && effective > 3 * dimension)
      fitted.axes = significantAxes(points, mean, fitted.scale, effective);
    for (std::size_t k = 0; k < variables; ++k) fitted.scale[k] = std::sqrt(caution * withRoomForTail(pooled[k]));
  }
  // James and Stein's shrinkage: the mean moves by the part of its step that is not noise.
  const double step = square(fitted.deviationsTo(mean));
  const double noise = dimension / effective;
  fitted.mean = between(previous.mean, mean, step > noise ? 1 - noise / step : 0);
  return fitted;
}

}  // namespace camc::sampling
