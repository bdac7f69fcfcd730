// Each band is painted over the one below it, as the whole region in which the value reaches the band. That leaves no
// seams. The triangles' shared edges cancel, so only a region's border is written, however fine the triangles are.
#include "compiler/present/report/field.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <map>

#include "compiler/present/report/colour_key.h"

namespace camc::report {
namespace {

constexpr ColourKey::Palette heat{{{255, 250, 215}, {253, 190, 100}, {225, 70, 45}, {95, 10, 60}}};

// Places are rounded to this many parts of a point, which makes the two sides of a shared edge equal.
constexpr double partsOfPoint = 64;
constexpr double unseenDetour = 0.08;        // in points
constexpr std::size_t longestPath = 40'000;  // in bytes; only triangles that share no edges come near it

using Spot = std::pair<std::int64_t, std::int64_t>;

struct Vertex {
  Point at;
  double value = 0;
};

using Facet = std::array<Vertex, 3>;

Spot spotOf(Point point) { return {std::llround(point.x * partsOfPoint), std::llround(point.y * partsOfPoint)}; }

Point pointAt(Spot spot) {
  return {static_cast<double>(spot.first) / partsOfPoint, static_cast<double>(spot.second) / partsOfPoint};
}

double twiceArea(Point a, Point b, Point c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

// All turned the same way.
std::vector<Facet> facetsOf(std::span<const Point> corners, std::span<const double> values) {
  std::vector<Facet> facets;
  facets.reserve(corners.size() / 3);
  for (std::size_t i = 0; i + 2 < std::min(corners.size(), values.size()); i += 3) {
    Facet facet{{{corners[i], values[i]}, {corners[i + 1], values[i + 1]}, {corners[i + 2], values[i + 2]}}};
    if (std::ranges::any_of(facet,
                            [](const Vertex& corner) { return isGap(corner.at) || !std::isfinite(corner.value); }))
      continue;
    if (twiceArea(facet[0].at, facet[1].at, facet[2].at) < 0) std::swap(facet[1], facet[2]);
    facets.push_back(facet);
  }
  return facets;
}

// The border of a region that grows by polygons.
class Border {
 public:
  void add(const std::vector<Spot>& polygon) {
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      std::pair edge{polygon[i], polygon[(i + 1) % polygon.size()]};
      if (edge.first == edge.second) continue;
      if (auto opposite = edges_.find({edge.second, edge.first}); opposite == edges_.end()) {
        ++edges_[edge];
      } else if (--opposite->second == 0) {
        edges_.erase(opposite);
      }
    }
  }

  // Uses the border up.
  std::string path() {
    std::string text;
    while (!edges_.empty() && text.size() < longestPath) text += loopPath(takeLoop());
    return text;
  }

 private:
  // As many edges leave each spot as arrive there, so a walk ends where it began.
  std::vector<Point> takeLoop() {
    std::vector<Point> loop;
    const Spot start = edges_.begin()->first.first;
    Spot spot = start;
    do {
      loop.push_back(pointAt(spot));
      auto edge = edges_.lower_bound({spot, {INT64_MIN, INT64_MIN}});
      spot = edge->first.second;
      if (--edge->second == 0) edges_.erase(edge);
    } while (spot != start);
    return loop;
  }

  // Leaves out the points that a straight line passes closely enough.
  static std::string loopPath(std::vector<Point> loop) {
    constexpr std::size_t longestRun = 200;
    loop.push_back(loop.front());
    std::string text;
    std::size_t kept = 0;
    for (std::size_t from = 0; from + 1 < loop.size(); ++kept) {
      text += fmt::format("{}{:.1f} {:.1f}", from == 0 ? "M" : "L", loop[from].x, loop[from].y);
      auto reaches = [&](std::size_t to) {
        const double span = std::hypot(loop[to].x - loop[from].x, loop[to].y - loop[from].y);
        return std::all_of(&loop[from + 1], &loop[to], [&](Point between) {
          return std::abs(twiceArea(loop[from], loop[to], between)) < unseenDetour * span;
        });
      };
      std::size_t to = from + 1;
      while (to + 1 < std::min(loop.size(), from + longestRun) && reaches(to + 1)) ++to;
      from = to;
    }
    return kept < 3 ? "" : text + "Z";
  }

  std::map<std::pair<Spot, Spot>, int> edges_;
};

// The part of a triangle in which the value is at least `level`.
std::vector<Spot> partAbove(const Facet& facet, double level) {
  std::vector<Spot> polygon;
  for (std::size_t i = 0; i < facet.size(); ++i) {
    const Vertex& here = facet[i];
    const auto [low, high] = std::ranges::minmax({here, facet[(i + 1) % facet.size()]}, {}, &Vertex::value);
    if (here.value >= level) polygon.push_back(spotOf(here.at));
    if (low.value >= level || high.value < level) continue;
    const double share = (level - low.value) / (high.value - low.value);
    polygon.push_back(spotOf({std::lerp(low.at.x, high.at.x, share), std::lerp(low.at.y, high.at.y, share)}));
  }
  return polygon;
}

}  // namespace

void paintField(Canvas& canvas, std::span<const Point> corners, std::span<const double> values,
                const std::string& label) {
  const ColourKey key(values, heat, false);
  if (key.empty()) return;
  const std::vector<Facet> facets = facetsOf(corners, values);
  std::string outline;
  for (int band = 0; band < key.bands(); ++band) {
    // A uniform value on a band's limit would otherwise be split by its rounding errors.
    const double level = band == 0 ? -HUGE_VAL : std::lerp(key.lowestOf(band), key.lowestOf(band - 1), 1e-6);
    Border border;
    for (const Facet& facet : facets) border.add(partAbove(facet, level));
    const std::string region = border.path();
    if (band == 0) outline = region;
    canvas.marks += fmt::format(R"(<path class="band" d="{}{}" fill="{}"/>)", region, key.swatchOf(band, canvas),
                                key.colourOf(band));
  }
  canvas.marks += fmt::format(R"(<path class="rim" d="{}" fill="none" stroke="#24292f" stroke-width=".6"/>)", outline);
  canvas.marks += key.labels(canvas);
  if (label.empty()) return;
  canvas.addKey(fmt::format(R"(<path d="M4 1h9v10h-9Z" fill="{}"/><path d="M13 1h9v10h-9Z" fill="{}"/>)",
                            key.colourOf(key.bands() / 4), key.colourOf(3 * key.bands() / 4)),
                label);
}

}  // namespace camc::report
