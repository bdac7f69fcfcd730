#include "runtime/sampling/failure_regions.h"

#include <algorithm>
#include <utility>

#include "runtime/sampling/design_point.h"
#include "runtime/sampling/tally.h"

namespace camc::sampling {
namespace {

// Design points closer than this, in standard deviations, count as one.
constexpr double sameDesignPoint = 1;

// Samples with ever wider scatter until hits are common. Returns the hits, those of the narrowest scatter first.
std::vector<Point> widenedHits(LimitState& limitState, const Budget& budget) {
  constexpr double widths[] = {1, 1.4, 2, 3, 4.5, 7, 12, widestScatter};
  std::vector<Point> hits;
  constexpr std::size_t mostNumbersKept = 300'000;  // coordinates, for each width: bounds the memory
  // Go on for a few widths after hits become common: a region where many variables must be extreme at once shows late.
  int widthsLeft = budget.stepSamples >= 1024 ? 3 : 1;
  std::size_t widthIndex = 0;
  for (const double width : widths) {
    Source source{{}, streamFor(Purpose::Widening, widthIndex++)};
    source.mixture.add(Gaussian::around(Point(limitState.variables()), width), 1);
    Tally tally = draw(limitState, source, 0, budget.stepSamples, Keep::Points);
    tally.kept.resize(std::min(tally.kept.size(), mostNumbersKept / limitState.variables()));
    for (Hit& hit : tally.kept) hits.push_back(std::move(hit.point));
    if (width >= 2 && tally.hits >= tally.samples / 16 && --widthsLeft == 0) break;
  }
  return hits;
}

// A test for the hits that belong to a known region: those beyond the tangent plane at its design point.
auto explainedBy(const Point& centre) {
  constexpr double slack = 0.98;  // since the design point is only approximate
  return [&centre, plane = slack * dot(centre, centre)](const Point& hit) { return dot(centre, hit) >= plane; };
}

// Takes up to `count` points out of `from`: half from the front, where the likeliest are, and half from all over.
void takeStarts(std::vector<Point>& from, std::size_t count, std::vector<Point>& starts) {
  count = std::min(count, from.size());
  const std::size_t front = (count + 1) / 2;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t at = i < front ? i : front + (i - front) * (from.size() - front) / (count - front);
    starts.push_back(std::exchange(from[at], {}));
  }
  std::erase_if(from, [](const Point& point) { return point.empty(); });
}

}  // namespace

FailureRegions findFailureRegions(LimitState& limitState, const Budget& budget) {
  FailureRegions found{.subsetRun = runSubsetSimulation(limitState, budget, remoteProbability)};
  std::vector<Point> widened = widenedHits(limitState, budget);
  std::vector<Point> subsetHits = found.subsetRun.hits;

  const std::size_t wave = std::clamp<std::size_t>(budget.stepSamples / 128, 8, 16);
  const std::uint64_t limit = limitState.evaluations() + static_cast<std::uint64_t>(budget.mostSamples / 8);
  int idleWaves = 0;
  while (idleWaves < 2 && found.designPoints.size() < mostRegions && limitState.evaluations() < limit) {
    std::vector<Point> starts;
    takeStarts(subsetHits, wave / 4, starts);
    takeStarts(widened, wave - starts.size(), starts);
    std::vector<Point> designPoints = findDesignPoints(limitState, budget, std::move(starts));
    std::ranges::sort(designPoints, {}, length);
    ++idleWaves;
    for (const Point& centre : designPoints) {
      const auto same = [&](const Point& known) { return distance(known, centre) < sameDesignPoint; };
      const auto covers = [&](const Point& known) { return explainedBy(known)(centre); };
      if (std::ranges::any_of(found.designPoints, same)) continue;
      if (std::ranges::none_of(found.designPoints, covers)) idleWaves = 0;
      found.designPoints.push_back(centre);
      std::erase_if(widened, explainedBy(centre));
      std::erase_if(subsetHits, explainedBy(centre));
    }
  }
  found.incomplete = idleWaves == 0 && !widened.empty();
  return found;
}

}  // namespace camc::sampling
