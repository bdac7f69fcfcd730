// Sampling over a box: a survey of its corners and of points spread through it, then ascent along one variable at a
// time.
#include "runtime/quadrature/box_extreme.h"

#include <algorithm>
#include <cmath>

#include "runtime/quadrature/range.h"

namespace camc::quadrature {
namespace {

using intervals::Box;
using intervals::Interval;

// A worst case mostly lies at a corner, so all are tried while there are at most 1,024.
constexpr std::size_t mostVariablesWithCorners = 10;
constexpr std::size_t innerPointsPerVariable = 32;
constexpr std::size_t peaksClimbed = 3;
// Along a narrow ridge the ascent zigzags, and is cut off after this many rounds.
constexpr int mostRounds = 40;
constexpr double leastGain = 1e-14;  // relative; anything less is rounding

bool isFinal(const Extreme& extreme) { return !(extreme.value < intervals::infinity); }

std::vector<std::vector<double>> surveyPoints(const Box& box) {
  const std::size_t size = box.size();
  std::vector<std::vector<double>> points;
  auto add = [&](auto share) {
    std::vector<double>& point = points.emplace_back(size);
    for (std::size_t i = 0; i < size; ++i) point[i] = std::lerp(box[i].low, box[i].high, share(i));
  };
  for (std::size_t corner = 0; size <= mostVariablesWithCorners && corner >> size == 0; ++corner)
    add([corner](std::size_t i) { return static_cast<double>(corner >> i & 1U); });
  // A Kronecker sequence: each variable advances by an irrational step of its own.
  for (std::size_t k = 0; k < innerPointsPerVariable * size; ++k) {
    add([&](std::size_t i) {
      const double step = std::exp2(static_cast<double>(i + 1) / static_cast<double>(size + 1));
      return std::fmod(0.5 + static_cast<double>(k) * step, 1.0);
    });
  }
  return points;
}

Extreme highestAlong(const PointFunction& function, std::vector<double> point, std::size_t variable, Interval range) {
  RangeResult result = highest(
      [&](double x) {
        point[variable] = x;
        return function(point);
      },
      range.low, range.high);
  point[variable] = result.at;
  return {result.value, std::move(point), std::move(result.fault)};
}

}  // namespace

Extreme climbHighest(const PointFunction& function, const Box& box, Extreme start, std::vector<double> reach) {
  bool gained = true;
  for (int round = 0; round < mostRounds && gained; ++round) {
    gained = false;
    for (std::size_t i = 0; i < box.size() && !isFinal(start); ++i) {
      const Interval range = intersect(box[i], {start.at[i] - reach[i], start.at[i] + reach[i]});
      Extreme next = highestAlong(function, start.at, i, range);
      if (next.value <= start.value) continue;
      if (next.at[i] == range.low || next.at[i] == range.high) reach[i] *= 4;
      gained = gained || next.value - start.value > leastGain * std::abs(next.value);
      start = std::move(next);
    }
  }
  return start;
}

Extreme sampleHighest(const PointFunction& function, const Box& box) {
  if (box.size() == 1) return highestAlong(function, {0}, 0, box[0]);
  std::vector<Extreme> survey;
  for (std::vector<double>& point : surveyPoints(box)) {
    const double value = function(point);
    survey.push_back({value, std::move(point)});
    if (isFinal(survey.back())) return survey.back();
  }
  std::ranges::stable_sort(survey, std::greater(), &Extreme::value);
  std::vector<double> widths(box.size());
  std::ranges::transform(box, widths.begin(), &Interval::width);
  Extreme best = survey.front();
  for (std::size_t i = 0; i < peaksClimbed && !isFinal(best); ++i) {
    Extreme top = climbHighest(function, box, survey[i], widths);
    if (!(top.value <= best.value)) best = std::move(top);
  }
  return best;
}

}  // namespace camc::quadrature
