#include "runtime/sampling/form.h"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>

#include "runtime/sampling/rare_event.h"

namespace camc::sampling {
namespace {

constexpr int mostIterations = 300;
constexpr double gradientStep = 1e-3;  // in standard deviations; large, so that a simulation's noise does not swamp it

// In standard deviations. The search has converged when its step is below fineStep. If rounding or a simulation's error
// stops it sooner, a step below coarseStep is accepted.
constexpr double fineStep = 1e-7;
constexpr double coarseStep = 2e-3;

// Beyond this many standard deviations a probability is 0 in double precision.
constexpr double farthest = 40;

// A second limit that is about this much less likely than the first, or less, is not looked for.
constexpr double secondLimitShare = 0.02;

struct Plane {
  double value = 0;
  Point downhill;  // of length 1
  double slope = 0;

  bool usable() const { return std::isfinite(value) && std::isfinite(slope) && slope > 0; }
};

Plane planeAt(LimitState& limitState, const Point& point) {
  std::vector<Point> probes(2 * point.size() + 1, point);
  for (std::size_t k = 0; k < point.size(); ++k) {
    probes[2 * k][k] -= gradientStep;
    probes[2 * k + 1][k] += gradientStep;
  }
  const std::vector<double> values = limitState.at(probes);
  Point fall(point.size());
  for (std::size_t k = 0; k < point.size(); ++k) fall[k] = (values[2 * k] - values[2 * k + 1]) / (2 * gradientStep);
  return {values.back(), withLength(fall, 1), length(fall)};
}

// The candidates of a backtracking line search: the whole step, a half, a quarter, and so on, to be evaluated as one
// batch.
std::vector<Point> stepsTowards(const Point& from, const Point& goal) {
  std::vector<Point> steps;
  for (double part = 1; steps.size() < batchMultiple; part /= 2) steps.push_back(between(from, goal, part));
  return steps;
}

// Whether the limit is passed again where FORM's plane says that it is not, as on the other side of `x^2 > 9`. It looks
// opposite the design point, at its mirror image in each variable, and along each axis.
bool hasAnotherLimit(LimitState& limitState, const Point& designPoint, double limit) {
  const double index = length(designPoint);
  if (index == 0 || index > farthest) return false;
  const double radius = std::sqrt(square(index) - 2 * std::log(secondLimitShare));
  const Point outwards = withLength(designPoint, radius);
  std::vector<Point> probes{scaled(outwards, -1)};
  probes.reserve(2 + 3 * designPoint.size());
  for (std::size_t k = 0; k < designPoint.size(); ++k) {
    probes.push_back(outwards);
    probes.back()[k] *= -1;
    for (const double end : {-radius, radius}) probes.emplace_back(designPoint.size())[k] = end;
  }
  // A curved limit may come round a little way in front of its plane, and is still one limit.
  std::erase_if(probes, [&](const Point& probe) { return dot(probe, designPoint) > square(index) / 4; });
  probes.emplace_back(designPoint.size());
  const std::vector<double> values = limitState.at(probes);
  return std::ranges::any_of(
      values, [&](double value) { return std::isfinite(value) && (value < limit) != (values.back() < limit); });
}

// `limit` is the function's value at the design point.
Estimate result(LimitState& limitState, double value, const Plane& plane, const Point& designPoint, double limit) {
  Estimate estimate{.value = value, .method = method::form, .samples = limitState.evaluations()};
  for (const double cosine : plane.downhill) estimate.shares.push_back(square(cosine));
  estimate.shifts = plane.downhill;
  if (hasAnotherLimit(limitState, designPoint, limit)) {
    estimate.caveat =
        "FORM answers for one limit only, and the scatter reaches another on a different side; leave out `method` to "
        "sample every way to fail";
  }
  return estimate;
}

Estimate failure(const LimitState& limitState, const std::string& reason) {
  return {.value = notANumber,
          .method = method::form,
          .samples = limitState.evaluations(),
          .fault = "FORM " + reason + "; leave out `method` to sample instead"};
}

Estimate noSlope(const LimitState& limitState) {
  return failure(limitState, limitState.leftDomain()
                                 ? "reached values outside a formula's domain"
                                 : "needs a slope to follow, and reached values where there is none");
}

Estimate noConvergence(const LimitState& limitState) {
  return failure(limitState, "did not converge, as happens at a corner or a jump, or when the limit cannot be reached");
}

}  // namespace

// The Hasofer-Lind iteration, with a line search whose merit function is the squared distance from the origin plus a
// penalty for being off the boundary.
Estimate formProbability(LimitState& limitState) {
  Point point(limitState.variables());
  for (int iteration = 0; iteration < mostIterations; ++iteration) {
    const Plane plane = planeAt(limitState, point);
    if (!plane.usable()) return noSlope(limitState);
    const double index = dot(plane.downhill, point) + plane.value / plane.slope;
    const Point goal = scaled(plane.downhill, index);
    const double step = distance(point, goal);
    if (step < fineStep || std::min(length(point), std::abs(index)) > farthest) {
      return result(limitState, normalCdf(-index), plane, point, 0);
    }

    const double penalty = 2 * std::max(length(point), std::abs(index)) / plane.slope;
    const auto merit = [&](const Point& at, double value) { return dot(at, at) / 2 + penalty * std::abs(value); };
    const std::vector<Point> steps = stepsTowards(point, goal);
    std::vector<double> merits = limitState.at(steps);
    for (std::size_t s = 0; s < steps.size(); ++s) merits[s] = merit(steps[s], merits[s]);
    const auto best = std::ranges::min_element(merits);
    if (*best >= merit(point, plane.value) || iteration == mostIterations - 1) {
      return step < coarseStep ? result(limitState, normalCdf(-index), plane, point, 0) : noConvergence(limitState);
    }
    point = steps[static_cast<std::size_t>(best - merits.begin())];
  }
  return noConvergence(limitState);
}

// Inverse FORM: the function's lowest value on the sphere whose radius is the fraction's reliability index. For an
// upper tail, its highest value.
Estimate formPercentile(LimitState& limitState, double fraction) {
  const double sign = fraction > 0.5 ? -1 : 1;
  limitState.setEvent(sign < 0 ? View::Negated : View::Direct, 0);
  const double radius = std::numbers::sqrt2 * boost::math::erfc_inv(2 * std::min(fraction, 1 - fraction));
  Plane plane = planeAt(limitState, Point(limitState.variables()));
  Point point = scaled(plane.downhill, radius);
  for (int iteration = 0; iteration < mostIterations && plane.usable(); ++iteration) {
    plane = planeAt(limitState, point);
    if (!plane.usable()) break;
    const Point goal = scaled(plane.downhill, radius);
    const double step = distance(point, goal);
    if (step < fineStep) return result(limitState, sign * plane.value, plane, point, plane.value);

    std::vector<Point> steps = stepsTowards(point, goal);
    for (Point& candidate : steps) candidate = withLength(candidate, radius);
    const std::vector<double> values = limitState.at(steps);
    const auto best = std::ranges::min_element(values);
    if (*best >= plane.value || iteration == mostIterations - 1) {
      return step < coarseStep ? result(limitState, sign * plane.value, plane, point, plane.value)
                               : noConvergence(limitState);
    }
    point = steps[static_cast<std::size_t>(best - values.begin())];
  }
  return noSlope(limitState);
}

}  // namespace camc::sampling
