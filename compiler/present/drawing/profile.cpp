#include "compiler/present/drawing/profile.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace camc::drawing {
namespace {

// A prime, so that the first samples do not all land on the same point of each lobe or tooth.
constexpr int firstStretches = 997;
constexpr std::size_t mostSamples = 4'000'000;
constexpr double narrowestStretch = 1e-14;

// The tolerance is shared between sampling and thinning. Sampling is charged twice, since between its samples the curve
// may stray twice as far from the chord as at them.
constexpr double samplingShare = 0.1;
constexpr double thinningShare = 1 - 2 * samplingShare;

double distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

double distanceToChord(Point point, Point from, Point to) {
  const Point chord{to.x - from.x, to.y - from.y};
  const double squared = chord.x * chord.x + chord.y * chord.y;
  const double projected = (point.x - from.x) * chord.x + (point.y - from.y) * chord.y;
  const double along = squared == 0 ? 0 : std::clamp(projected / squared, 0.0, 1.0);
  return distance(point, {from.x + along * chord.x, from.y + along * chord.y});
}

double deviation(const Station& station, const Station& from, const Station& to) {
  return std::max(distanceToChord(station.surface, from.surface, to.surface),
                  distanceToChord(station.pitch, from.pitch, to.pitch));
}

class Sampler {
 public:
  Sampler(const OutlineFunction& function, double tolerance) : function_(function), tolerance_(tolerance) {
    Sample from = sample(0);
    stations.push_back(from.station);
    for (int i = 1; i <= firstStretches && !fault; ++i) {
      const Sample to = sample(static_cast<double>(i) / firstStretches);
      follow(from, between(from, to), to);
      from = to;
    }
  }

  std::vector<Station> stations;
  std::optional<TraceFault> fault;

 private:
  struct Sample {
    double at;
    Station station;
  };

  Sample sample(double at) {
    const std::optional<Station> station = function_(at);
    if (!station && !fault) fault = {TraceFault::Cause::Undefined, at};
    return {at, station.value_or(Station{})};
  }

  Sample between(const Sample& from, const Sample& to) { return sample(std::midpoint(from.at, to.at)); }

  void follow(const Sample& from, const Sample& middle, const Sample& to) {
    const Sample early = between(from, middle);
    const Sample late = between(middle, to);
    if (fault) return;
    const auto fits = [&](const Sample& s) { return deviation(s.station, from.station, to.station) <= tolerance_; };
    if (fits(early) && fits(middle) && fits(late)) {
      stations.push_back(to.station);
    } else if (to.at - from.at < narrowestStretch || stations.size() > mostSamples) {
      fault = {TraceFault::Cause::TooIntricate, middle.at};
    } else {
      follow(from, early, middle);
      follow(middle, late, to);
    }
  }

  const OutlineFunction& function_;
  double tolerance_;
};

std::vector<Station> thin(const std::vector<Station>& stations, double tolerance) {
  std::vector<Station> kept{stations.front()};
  std::size_t from = 0;
  for (std::vector<std::size_t> ends{stations.size() - 1}; !ends.empty();) {
    const std::size_t to = ends.back();
    std::size_t furthest = to;
    double worst = tolerance;
    for (std::size_t i = from + 1; i < to; ++i) {
      const double off = deviation(stations[i], stations[from], stations[to]);
      if (off <= worst) continue;
      worst = off;
      furthest = i;
    }
    if (furthest != to) {
      ends.push_back(furthest);
      continue;
    }
    kept.push_back(stations[to]);
    from = to;
    ends.pop_back();
  }
  return kept;
}

Curve curveThrough(const std::vector<Station>& stations, Point Station::* point, double tolerance) {
  Curve curve;
  curve.vertices.reserve(stations.size());
  for (const Station& station : stations) curve.vertices.push_back(station.*point);
  curve.closed = distance(curve.vertices.front(), curve.vertices.back()) <= samplingShare * tolerance;
  if (curve.closed) curve.vertices.back() = curve.vertices.front();
  return curve;
}

}  // namespace

std::variant<Outline, TraceFault> trace(const OutlineFunction& function, bool hasPitch, double tolerance) {
  const Sampler sampler(function, samplingShare * tolerance);
  if (sampler.fault) return *sampler.fault;
  const std::vector<Station> stations = thin(sampler.stations, thinningShare * tolerance);
  Outline outline{curveThrough(stations, &Station::surface, tolerance), std::nullopt, tolerance};
  if (outline.surface.closed && stations.size() < 4) return TraceFault{TraceFault::Cause::NoExtent};
  if (hasPitch) outline.pitch = curveThrough(stations, &Station::pitch, tolerance);
  return outline;
}

}  // namespace camc::drawing
