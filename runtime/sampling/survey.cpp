#include "runtime/sampling/survey.h"

#include <algorithm>
#include <utility>

#include "runtime/sampling/nearest.h"
#include "runtime/sampling/tally.h"

namespace camc::sampling {
namespace {

// Centres closer than this, in standard deviations, are one.
constexpr double sameCentre = 1;

// Hits under ever wider scatter, the narrowest first, until they are common.
std::vector<Point> widenedHits(Margin& margin, const Effort& effort) {
  constexpr double widths[] = {1, 1.4, 2, 3, 4.5, 7, 12, widestScatter};
  std::vector<Point> hits;
  constexpr std::size_t mostNumbersKept = 300'000;
  // A region that needs many variables to conspire shows only well after the others have become common.
  int rungsLeft = effort.breadth >= 1024 ? 3 : 1;
  std::size_t rung = 0;
  for (const double width : widths) {
    Source source{{}, streamFor(Purpose::Widening, rung++)};
    source.mixture.add(Gaussian::around(Point(margin.variables()), width), 1);
    Tally tally = draw(margin, source, 0, effort.breadth, Keep::Points);
    tally.kept.resize(std::min(tally.kept.size(), mostNumbersKept / margin.variables()));
    for (Hit& hit : tally.kept) hits.push_back(std::move(hit.point));
    if (width >= 2 && tally.hits >= tally.samples / 16 && --rungsLeft == 0) break;
  }
  return hits;
}

// True for a hit that lies beyond the plane that touches the region at its centre.
auto explainedBy(const Point& centre) {
  return [&centre, plane = 0.98 * dot(centre, centre)](const Point& hit) { return dot(centre, hit) >= plane; };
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

Survey survey(Margin& margin, const Effort& effort) {
  Survey found{.descent = descend(margin, effort, remoteProbability)};
  std::vector<Point> widened = widenedHits(margin, effort);
  std::vector<Point> descended = found.descent.hits;

  const std::size_t wave = std::clamp<std::size_t>(effort.breadth / 128, 8, 16);
  const std::uint64_t limit = margin.evaluations() + static_cast<std::uint64_t>(effort.most / 8);
  int idleWaves = 0;
  while (idleWaves < 2 && found.centres.size() < mostRegions && margin.evaluations() < limit) {
    std::vector<Point> starts;
    takeStarts(descended, wave / 4, starts);
    takeStarts(widened, wave - starts.size(), starts);
    std::vector<Point> centres = nearestHits(margin, effort, std::move(starts));
    std::ranges::sort(centres, {}, length);
    ++idleWaves;
    for (const Point& centre : centres) {
      const auto same = [&](const Point& known) { return distance(known, centre) < sameCentre; };
      const auto covers = [&](const Point& known) { return explainedBy(known)(centre); };
      if (std::ranges::any_of(found.centres, same)) continue;
      if (std::ranges::none_of(found.centres, covers)) idleWaves = 0;
      found.centres.push_back(centre);
      std::erase_if(widened, explainedBy(centre));
      std::erase_if(descended, explainedBy(centre));
    }
  }
  found.cutShort = idleWaves == 0 && !widened.empty();
  return found;
}

}  // namespace camc::sampling
