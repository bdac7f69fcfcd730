#include "runtime/kernels/likelihood.h"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <tuple>

#include "runtime/kernels/fault.h"
#include "runtime/scalar/root_bracket.h"

namespace camc::kernels {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;
using Sample = Regression::Sample;

constexpr double roundingOfY = 1e-12;    // residuals below it are rounding, not scatter
constexpr double flatTolerance = 1e-10;  // a relative gain in log-likelihood too small for a line search to confirm

// Far more than a concave function needs: they only end a search on data that overflow.
constexpr int mostNewtonSteps = 500;
constexpr int mostHalvings = 200;
constexpr int mostWidenings = 24;

// One observation's log-likelihood, and its derivatives by the standardised residual z.
struct Term {
  double value, first, second;
};

Term normalSurvival(double z) {
  const double logDensity = -z * z / 2 - std::log(2 * std::numbers::pi) / 2;
  if (z > 30) {  // erfc is about to underflow: use its asymptotic series
    const double u = 1 / (z * z);
    const double hazard = z * (1 + u * (1 + u * (-2 + u * (10 - 74 * u))));
    return {logDensity - std::log(hazard), -hazard, u - 1};
  }
  const double beyond = std::erfc(std::abs(z) / std::numbers::sqrt2) / 2;
  const double logSurvival = z > 0 ? std::log(beyond) : std::log1p(-beyond);
  const double hazard = std::exp(logDensity - logSurvival);
  return {logSurvival, -hazard, hazard * (z - hazard)};
}

Term termOf(Noise noise, bool censored, double z) {
  if (noise == Noise::Normal) return censored ? normalSurvival(z) : Term{-z * z / 2, -z, -1};
  const double hazard = std::exp(z);
  return censored ? Term{-hazard, -hazard, -hazard} : Term{z - hazard, 1 - hazard, -hazard};
}

struct Likelihood {
  Vector3d at;  // (intercept, gradient, 1) / spread
  double value = 0;
  Vector3d slope = Vector3d::Zero();
  Matrix3d information = Matrix3d::Zero();
};

Likelihood likelihoodAt(const Sample& sample, const Vector3d& at) {
  if (at[2] <= 0) return {at, -std::numeric_limits<double>::infinity()};
  Likelihood sum{at};
  double uncensored = 0;
  for (const Observation& point : sample.points) {
    const Vector3d direction(-1, -point.x, point.y);
    const Term term = termOf(sample.noise, point.censored, direction.dot(at));
    sum.value += point.weight * term.value;
    sum.slope += point.weight * term.first * direction;
    sum.information -= point.weight * term.second * direction * direction.transpose();
    if (!point.censored) uncensored += point.weight;
  }
  sum.value += uncensored * std::log(at[2]);
  sum.slope[2] += uncensored / at[2];
  sum.information(2, 2) += uncensored / (at[2] * at[2]);
  return sum;
}

// The columns of `moves` are the directions in which the search may move. A column of zeros fixes that parameter.
Vector3d newtonStep(const Likelihood& here, const Matrix3d& moves) {
  Matrix3d information = moves.transpose() * here.information * moves;
  for (int i = 0; i < 3; ++i) {
    if (moves.col(i).isZero(0)) information(i, i) = 1;
  }
  return moves * (information.inverse() * (moves.transpose() * here.slope));
}

Likelihood maximise(const Sample& sample, const Vector3d& start, Matrix3d moves) {
  if (!sample.hasGradient) moves.col(1).setZero();
  Likelihood here = likelihoodAt(sample, start);
  for (int steps = 0; steps < mostNewtonSteps; ++steps) {
    Vector3d step = newtonStep(here, moves);
    const double predictedGain = here.slope.dot(step);
    if (!std::isfinite(predictedGain)) break;
    // This close to the maximum, rounding hides any gain. Two full Newton steps bring the error down to rounding too.
    if (std::abs(predictedGain) < flatTolerance * (1 + std::abs(here.value))) {
      here = likelihoodAt(sample, here.at + step);
      return likelihoodAt(sample, here.at + newtonStep(here, moves));
    }
    Likelihood next = likelihoodAt(sample, here.at + step);
    for (int halvings = 0; !(next.value > here.value) && halvings < mostHalvings; ++halvings) {
      step /= 2;
      next = likelihoodAt(sample, here.at + step);
    }
    if (!(next.value > here.value)) break;
    here = next;
  }
  throw KernelFault("the likelihood has no maximum that can be found: check the data for a misplaced decimal point");
}

// The highest likelihood among the parameters p with normal . p = 0, which is solved for p[pivot].
double highestOnPlane(const Sample& sample, Vector3d start, const Vector3d& normal, int pivot) {
  Matrix3d moves = Matrix3d::Identity();
  moves.row(pivot) -= normal.transpose() / normal[pivot];
  start = moves * start;
  // Halving the parameters doubles the spread and stays on the plane. It moves the start out of the exponential tail,
  // where Newton's steps are very short.
  double value = likelihoodAt(sample, start).value;
  for (int halvings = 0; halvings < mostHalvings; ++halvings) {
    const double wider = likelihoodAt(sample, start / 2).value;
    if (std::isfinite(value) && wider <= value) break;
    value = wider;
    start /= 2;
  }
  return maximise(sample, start, moves).value;
}

// Where a profile, which peaks at `estimate`, falls to `level` on the side that `step` points to.
std::optional<double> crossing(const std::function<double(double)>& profile, double level, double estimate,
                               double step) {
  const auto excess = [&](double distance) { return profile(estimate + distance * step) - level; };
  double inside = 0;
  double excessInside = excess(inside);
  if (excessInside <= 0) return estimate;
  for (int widenings = 0; widenings < mostWidenings; ++widenings) {
    const double outside = std::ldexp(1.0, widenings);
    const double excessOutside = excess(outside);
    if (excessOutside < 0) {
      constexpr double resolution = 1e-13;  // of the distance; the profile's own rounding allows no more
      const scalar::RootBracket root =
          scalar::narrowRoot(excess, {inside, excessInside}, {outside, excessOutside}, resolution * outside);
      return estimate + (root.negative().x + root.notNegative().x) / 2 * step;
    }
    inside = outside;
    excessInside = excessOutside;
  }
  return std::nullopt;
}

std::optional<Interval> crossings(const std::function<double(double)>& profile, double level, double estimate,
                                  double step) {
  if (step == 0) return Interval{estimate, estimate};
  const auto low = crossing(profile, level, estimate, -step);
  const auto high = crossing(profile, level, estimate, step);
  if (!low || !high) return std::nullopt;
  return Interval{*low, *high};
}

// Merges equal observations into one weighted one, for speed: the survivors of a fleet mostly share a few ages.
void mergeTies(std::vector<Observation>& points) {
  const auto key = [](const Observation& point) { return std::tuple(point.x, point.y, point.censored); };
  std::ranges::sort(points, {}, key);
  std::size_t kept = 0;
  for (const Observation& point : points) {
    if (kept > 0 && key(points[kept - 1]) == key(point)) {
      points[kept - 1].weight += point.weight;
    } else {
      points[kept++] = point;
    }
  }
  points.resize(kept);
}

}  // namespace

Regression::Regression(std::vector<Observation> observations, Noise noise) : sample_{std::move(observations), noise} {
  mergeTies(sample_.points);
  removeTrend();
  if (scale_ == 0) return;
  const Likelihood top = maximise(sample_, Vector3d(best_.data()), Matrix3d::Identity());
  best_ = {top.at[0], top.at[1], top.at[2]};
  highest_ = top.value;
}

// Working with residuals about the least-squares line keeps the search well conditioned when the scatter is small.
void Regression::removeTrend() {
  double weight = 0, squares = 0, products = 0;
  for (const Observation& point : sample_.points) {
    if (point.censored) continue;
    const double offX = point.x - meanX_;
    weight += point.weight;
    meanX_ += offX * (point.weight / weight);
    meanY_ += (point.y - meanY_) * (point.weight / weight);
    squares += point.weight * offX * (point.x - meanX_);
    products += point.weight * offX * (point.y - meanY_);
  }
  sample_.hasGradient = squares > 0;
  trend_ = sample_.hasGradient ? products / squares : 0;
  for (Observation& point : sample_.points) {
    point.y -= trendAt(point.x);
    point.x -= meanX_;
    scale_ = std::max(scale_, point.censored ? point.y : std::abs(point.y));
  }
  if (scale_ < roundingOfY) {
    scale_ = 0;
    return;
  }
  for (Observation& point : sample_.points) point.y /= scale_;
}

double Regression::yAt(double x) const { return trendAt(x) + spread() * (best_[0] + best_[1] * (x - meanX_)); }
double Regression::gradient() const { return trend_ + spread() * best_[1]; }
double Regression::spread() const { return scale_ / best_[2]; }

std::optional<Interval> Regression::boundsOfY(double x, double deviate) const {
  const auto profile = [&](double y) {
    return highestOnPlane(sample_, Vector3d(best_.data()), {1, x - meanX_, (trendAt(x) - y) / scale_}, 0);
  };
  return crossings(profile, highest_ - deviate * deviate / 2, yAt(x), spread());
}

std::optional<Interval> Regression::boundsOfX(double y, double deviate) const {
  // If the gradient may be 0, then x has no bounds.
  const auto gradients = boundsOfGradient(deviate);
  if (!gradients || gradients->low * gradients->high <= 0) return std::nullopt;
  const auto profile = [&](double x) {
    return highestOnPlane(sample_, Vector3d(best_.data()), {1, x - meanX_, (trendAt(x) - y) / scale_}, 0);
  };
  const double estimate = meanX_ + (y - yAt(meanX_)) / gradient();
  return crossings(profile, highest_ - deviate * deviate / 2, estimate, spread() / std::abs(gradient()));
}

std::optional<Interval> Regression::boundsOfGradient(double deviate) const {
  const auto profile = [&](double gradient) {
    return highestOnPlane(sample_, Vector3d(best_.data()), {0, 1, (trend_ - gradient) / scale_}, 1);
  };
  return crossings(profile, highest_ - deviate * deviate / 2, gradient(), spread());
}

std::optional<Interval> Regression::boundsOfSpread(double deviate) const {
  if (scale_ == 0) return Interval{0, 0};
  const auto profile = [&](double logRatio) {
    return maximise(sample_, Vector3d(best_.data()) / std::exp(logRatio), Vector3d(1, 1, 0).asDiagonal()).value;
  };
  const auto logRatios = crossings(profile, highest_ - deviate * deviate / 2, 0, 0.25);
  if (!logRatios) return std::nullopt;
  return Interval{spread() * std::exp(logRatios->low), spread() * std::exp(logRatios->high)};
}

}  // namespace camc::kernels
