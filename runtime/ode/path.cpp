#include "runtime/ode/path.h"

#include "runtime/ode/crossing.h"

namespace camc::ode {
namespace {

// The ends of a step and their rates give four control points. The middle two follow from the states at
// `innerFraction` and here.
constexpr double lateFraction = 0.75;

constexpr std::array<double, Path::degree + 1> bernsteinBasis(double s) {
  const double r = 1 - s;
  return {r * r * r * r * r,      5 * s * r * r * r * r, 10 * s * s * r * r * r,
          10 * s * s * s * r * r, 5 * s * s * s * s * r, s * s * s * s * s};
}

}  // namespace

void Path::Coordinate::findRange() {
  range = intervals::Interval::point(points[0]);
  for (std::size_t k = 1; k <= degree; ++k) range.include(points[k]);
}

void Path::follow(const Step& step, const Moment& inner) {
  constexpr auto early = bernsteinBasis(innerFraction);
  constexpr auto late = bernsteinBasis(lateFraction);
  constexpr double inverse = 1 / (early[2] * late[3] - early[3] * late[2]);
  const Moment& start = step.start();
  const Moment& end = step.end();
  const double duration = end.time - start.time;
  const double leg = duration / degree;
  coordinates_[0] = {{start.time, start.time + leg, start.time + 2 * leg, end.time - 2 * leg, end.time - leg, end.time},
                     {start.time, end.time}};
  if (size() == 1) return;
  lateState_.resize(start.state.size());
  step.stateAt(start.time + lateFraction * duration, lateState_);
  for (std::size_t i = 0; i + 1 < size(); ++i) {
    // These are measured from the start, so that a state at rest stays exactly where it is.
    const double from = start.state[i];
    const double last = end.state[i] - from;
    const double second = leg * step.startRates()[i];
    const double fifth = last - leg * step.endRates()[i];
    const double a = inner.state[i] - from - early[1] * second - early[4] * fifth - early[5] * last;
    const double b = lateState_[i] - from - late[1] * second - late[4] * fifth - late[5] * last;
    coordinates_[1 + i].points = {from,
                                  from + second,
                                  from + (a * late[3] - b * early[3]) * inverse,
                                  from + (b * early[2] - a * late[2]) * inverse,
                                  from + fifth,
                                  end.state[i]};
    coordinates_[1 + i].findRange();
  }
}

// De Casteljau's algorithm.
std::pair<Path, Path> Path::splitAt(double time) const {
  const double share = (time - startTime()) / duration();
  std::pair parts{Path(size() - 1), Path(size() - 1)};
  for (std::size_t i = 0; i < size(); ++i) {
    Coordinate& before = parts.first.coordinates_[i];
    Coordinate& after = parts.second.coordinates_[i];
    after = coordinates_[i];
    for (std::size_t round = 0; round <= degree; ++round) {
      before.points[round] = after.points[0];
      for (std::size_t k = 0; k + round < degree; ++k)
        after.points[k] += share * (after.points[k + 1] - after.points[k]);
    }
    if (i == 0) before.points.back() = after.points.front() = time;
    before.findRange();
    after.findRange();
  }
  return parts;
}

}  // namespace camc::ode
