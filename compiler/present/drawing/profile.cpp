#include "compiler/present/drawing/profile.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "compiler/present/drawing/arcs.h"
#include "compiler/present/drawing/interference.h"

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

// Beside a corner, chords are halved down to this share of the sampling's tolerance, for the sake of arcs.
constexpr double cornerShare = 0.05;

struct Sample {
  double at;
  Station station;
};

using Member = Point Station::*;

double squaredDistanceToChord(Point point, Point from, Point to) {
  const Point chord{to.x - from.x, to.y - from.y};
  const double squared = chord.x * chord.x + chord.y * chord.y;
  const double projected = (point.x - from.x) * chord.x + (point.y - from.y) * chord.y;
  const double along = squared == 0 ? 0 : std::clamp(projected / squared, 0.0, 1.0);
  const Point off{point.x - from.x - along * chord.x, point.y - from.y - along * chord.y};
  return off.x * off.x + off.y * off.y;
}

double deviation(const Sample& sample, const Sample& from, const Sample& to) {
  const auto of = [&](Member point) {
    return squaredDistanceToChord(sample.station.*point, from.station.*point, to.station.*point);
  };
  return std::sqrt(std::max(std::max(of(&Station::surface), of(&Station::pitch)), of(&Station::wall)));
}

class Sampler {
 public:
  Sampler(const OutlineFunction& function, double tolerance) : function_(function), tolerance_(tolerance) {
    Sample from = sample(0);
    samples.push_back(from);
    for (int i = 1; i <= firstStretches && !fault; ++i) {
      const Sample to = sample(static_cast<double>(i) / firstStretches);
      follow(from, between(from, to), to);
      from = to;
    }
  }

  // One curve's samples, with more wherever its chords turn sharply, so that only a true corner is left as one.
  std::vector<Sample> smoothed(Member point) {
    std::vector<Sample> finer = samples;
    const auto same = std::ranges::unique(finer, [&](const Sample& a, const Sample& b) {
      return distance(a.station.*point, b.station.*point) < 1e-3 * cornerShare * tolerance_;
    });
    finer.erase(same.begin(), same.end());
    for (std::size_t before = 0; finer.size() > before && finer.size() < mostSamples;) {
      before = finer.size();
      finer = halvedAtTurns(finer, point);
    }
    return finer;
  }

  std::vector<Sample> samples;
  std::optional<TraceFault> fault;

 private:
  std::vector<Sample> halvedAtTurns(const std::vector<Sample>& coarse, Member point) {
    const std::size_t chords = coarse.size() - 1;
    const auto chord = [&](std::size_t i) { return coarse[i + 1].station.*point - coarse[i].station.*point; };
    // The first chord is taken to follow the last. If the curve is open, that only costs a few samples.
    const auto turnsAt = [&](std::size_t i) {
      const Point in = chord((i + chords - 1) % chords);
      const Point out = chord(i % chords);
      return std::abs(cross(in, out)) > gentlestCorner * dot(in, out);
    };
    std::vector<Sample> finer{coarse.front()};
    for (std::size_t i = 0; i < chords; ++i) {
      if ((turnsAt(i) || turnsAt(i + 1)) && coarse[i + 1].at - coarse[i].at > narrowestStretch) {
        const Sample middle = between(coarse[i], coarse[i + 1]);
        const auto isApartFrom = [&](const Sample& end) {
          return distance(middle.station.*point, end.station.*point) > cornerShare * tolerance_;
        };
        if (isApartFrom(coarse[i]) && isApartFrom(coarse[i + 1])) finer.push_back(middle);
      }
      finer.push_back(coarse[i + 1]);
    }
    return finer;
  }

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
    const auto fits = [&](const Sample& s) { return deviation(s, from, to) <= tolerance_; };
    if (fits(early) && fits(middle) && fits(late)) {
      samples.push_back(to);
    } else if (to.at - from.at < narrowestStretch || samples.size() > mostSamples) {
      fault = {TraceFault::Cause::TooIntricate, middle.at};
    } else {
      follow(from, early, middle);
      follow(middle, late, to);
    }
  }

  const OutlineFunction& function_;
  double tolerance_;
};

std::vector<Sample> thin(const std::vector<Sample>& stations, double tolerance) {
  std::vector<Sample> kept{stations.front()};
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

Curve curveThrough(const std::vector<Sample>& samples, Member point, double tolerance) {
  Curve curve;
  curve.vertices.reserve(samples.size());
  for (const Sample& sample : samples) curve.vertices.push_back(sample.station.*point);
  curve.closed = distance(curve.vertices.front(), curve.vertices.back()) <= samplingShare * tolerance;
  if (curve.closed) curve.vertices.back() = curve.vertices.front();
  return curve;
}

Drawing drawingOf(const Tracing& tracing, const std::function<Curve(Member)>& curveOf) {
  Drawing drawing{{curveOf(&Station::surface)}, std::nullopt, tracing.tolerance, !tracing.arcs};
  if (tracing.hasWall) drawing.outlines.push_back(curveOf(&Station::wall));
  if (tracing.hasPitch) drawing.pitch = curveOf(&Station::pitch);
  return drawing;
}

Drawing chordsThrough(const std::vector<Sample>& samples, const Tracing& tracing) {
  return drawingOf(tracing, [&](Member point) { return curveThrough(samples, point, tracing.tolerance); });
}

// It looks at all the samples, so that a coarse tolerance hides little.
std::optional<TraceFault> findInterference(const std::vector<Sample>& samples, const Tracing& tracing) {
  const Drawing fine = chordsThrough(samples, tracing);
  const double error = 2 * samplingShare * tracing.tolerance;
  if (fine.pitch) {
    if (const std::optional<Approach> approach = findApproach(*fine.pitch, fine.outlines, tracing.clearance - error))
      return TraceFault{.cause = TraceFault::Cause::TooClose, .place = approach->onPath, .gap = approach->gap};
  }
  if (const std::optional<Point> crossing = findCrossing(fine.outlines, error))
    return TraceFault{.cause = TraceFault::Cause::Crossing, .place = *crossing};
  return std::nullopt;
}

}  // namespace

std::variant<Drawing, TraceFault> trace(const OutlineFunction& function, const Tracing& tracing) {
  const double tolerance = tracing.tolerance;
  Sampler sampler(function, samplingShare * tolerance);
  if (sampler.fault) return *sampler.fault;
  Drawing drawing = chordsThrough(thin(sampler.samples, thinningShare * tolerance), tracing);
  if (drawing.outlines[0].closed && drawing.outlines[0].edgeCount() < 3) return TraceFault{TraceFault::Cause::NoExtent};
  if (const std::optional<TraceFault> fault = findInterference(sampler.samples, tracing)) return *fault;
  if (!tracing.arcs) return drawing;
  drawing = drawingOf(tracing, [&](Member point) {
    return fitArcs(curveThrough(sampler.smoothed(point), point, tolerance), thinningShare * tolerance);
  });
  if (sampler.fault) return *sampler.fault;
  return drawing;
}

}  // namespace camc::drawing
