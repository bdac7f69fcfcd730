#include "compiler/present/drawing/interference.h"

#include <algorithm>
#include <cmath>

namespace camc::drawing {
namespace {

// Edges that are nearer than this touch. It allows for rounding where a curve crosses itself at a vertex.
constexpr double touching = 1e-9;
constexpr double mostPiecesOfArc = 2000;

// A curve's edges, halved again and again. Each stretch lies within `spread` of the chord between its ends, which is
// a far tighter bound on a smooth curve than a box is (Ballard's strip tree).
class StripTree {
 public:
  struct Strip {
    std::size_t begin = 0;
    std::size_t end = 0;
    Edge chord;
    double spread = 0;
    std::size_t second = 0;  // its second half; the first follows it directly

    bool isEdge() const { return end == begin + 1; }
  };

  explicit StripTree(const Curve& curve) {
    strips_.reserve(2 * curve.edgeCount());
    split(curve.vertices, 0, curve.edgeCount());
  }

  const Strip& operator[](std::size_t index) const { return strips_[index]; }

  // The lesser of `limit` and the distance to the curve.
  double distanceTo(Point point, double limit, std::size_t index = 0) const {
    const Strip& strip = strips_[index];
    const double nearest = strip.chord.distanceTo(point) - strip.spread;
    if (nearest >= limit || strip.isEdge()) return std::min(nearest, limit);
    return distanceTo(point, distanceTo(point, limit, index + 1), strip.second);
  }

 private:
  void split(const std::vector<Point>& vertices, std::size_t begin, std::size_t end) {
    const std::size_t index = strips_.size();
    strips_.push_back({begin, end, {vertices[begin], vertices[end]}});
    if (strips_[index].isEdge()) return;
    const std::size_t middle = (begin + end) / 2;
    split(vertices, begin, middle);
    const std::size_t second = strips_.size();
    split(vertices, middle, end);
    Strip& strip = strips_[index];
    strip.second = second;
    strip.spread =
        strip.chord.distanceTo(vertices[middle]) + std::max(strips_[index + 1].spread, strips_[second].spread);
  }

  std::vector<Strip> strips_;
};

double gapBetween(const Edge& a, const Edge& b) {
  const auto straddles = [](const Edge& line, const Edge& other) {
    const Point along = line.to - line.from;
    const double margin = touching * distance(line.from, line.to) / 2;
    const double first = cross(along, other.from - line.from);
    const double second = cross(along, other.to - line.from);
    return std::min(first, second) < -margin && std::max(first, second) > margin;
  };
  if (straddles(a, b) && straddles(b, a)) return 0;
  return std::min({a.distanceTo(b.from), a.distanceTo(b.to), b.distanceTo(a.from), b.distanceTo(a.to)});
}

// Where two edges that touch do so.
Point meetingOf(const Edge& a, const Edge& b) {
  const Point along = a.to - a.from;
  const double skew = cross(along, b.to - b.from);
  return a.from + (skew == 0 ? 0 : std::clamp(cross(b.from - a.from, b.to - b.from) / skew, 0.0, 1.0)) * along;
}

// Running sums along a curve, which give the size of the loop between any two of its edges.
class Loops {
 public:
  explicit Loops(const Curve& curve) : curve_(curve), lengths_(curve.vertices.size()), areas_(curve.vertices.size()) {
    for (std::size_t i = 0; i < curve.edgeCount(); ++i) {
      lengths_[i + 1] = lengths_[i] + distance(curve.vertices[i], curve.vertices[i + 1]);
      areas_[i + 1] = areas_[i] + cross(curve.vertices[i], curve.vertices[i + 1]);
    }
  }

  // A loop's mean thickness is twice its area over its length. A closed curve has a loop on each side of the meeting.
  bool areThicker(std::size_t first, std::size_t second, Point meeting, double thickness) const {
    const Point leaving = curve_.vertices[first + 1];
    const Point arriving = curve_.vertices[second];
    const double area = cross(meeting, leaving) + areas_[second] - areas_[first + 1] + cross(arriving, meeting);
    const double length =
        distance(meeting, leaving) + lengths_[second] - lengths_[first + 1] + distance(arriving, meeting);
    const auto isThicker = [thickness](double twiceArea, double around) {
      return around > thickness && std::abs(twiceArea) > thickness * around;
    };
    return isThicker(area, length) && (!curve_.closed || isThicker(areas_.back() - area, lengths_.back() - length));
  }

 private:
  const Curve& curve_;
  std::vector<double> lengths_;
  std::vector<double> areas_;  // doubled
};

struct CrossingSearch {
  const StripTree& first;
  const StripTree& second;
  const Loops* loops;  // if the two are the same curve
  double tolerance;

  std::optional<Point> between(std::size_t i, std::size_t j) const {
    const StripTree::Strip& a = first[i];
    const StripTree::Strip& b = second[j];
    if (loops != nullptr && b.end <= a.begin + 2) return std::nullopt;
    const bool neighbours = loops != nullptr && a.begin <= b.end && b.begin <= a.end;
    if (!neighbours && gapBetween(a.chord, b.chord) > a.spread + b.spread + touching) return std::nullopt;
    if (a.isEdge() && b.isEdge()) {
      const Point meeting = meetingOf(a.chord, b.chord);
      const bool counts = loops == nullptr || loops->areThicker(a.begin, b.begin, meeting, tolerance);
      return counts ? std::optional(meeting) : std::nullopt;
    }
    const bool halveFirst = a.end - a.begin >= b.end - b.begin;
    if (std::optional<Point> found = halveFirst ? between(i + 1, j) : between(i, j + 1)) return found;
    return halveFirst ? between(a.second, j) : between(i, b.second);
  }
};

Curve withoutArcs(const Curve& curve, double tolerance) {
  if (curve.sweeps.empty()) return curve;
  Curve chords{.vertices = {curve.vertices.front()}, .sweeps = {}, .closed = curve.closed};
  for (std::size_t i = 0; i < curve.edgeCount(); ++i) {
    const Edge edge = curve.edge(i);
    // The sag falls with the square of the number of pieces.
    const double sag = distance(edge.from, edge.to) / 2 * std::abs(std::tan(edge.sweep / 4));
    const auto pieces = static_cast<int>(std::min(std::ceil(std::sqrt(sag / tolerance)), mostPiecesOfArc));
    for (int k = 1; k < pieces; ++k)
      chords.vertices.push_back(edge.centre() + rotated(edge.from - edge.centre(), edge.sweep * k / pieces));
    chords.vertices.push_back(edge.to);
  }
  return chords;
}

}  // namespace

std::optional<Point> findCrossing(std::span<const Curve> given, double tolerance) {
  std::vector<Curve> curves;
  curves.reserve(given.size());
  for (const Curve& curve : given) curves.push_back(withoutArcs(curve, tolerance));
  const std::vector<StripTree> trees(curves.begin(), curves.end());
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const Loops loops(curves[i]);
    for (std::size_t j = i; j < curves.size(); ++j) {
      const CrossingSearch search{trees[i], trees[j], i == j ? &loops : nullptr, tolerance};
      if (std::optional<Point> found = search.between(0, 0)) return found;
    }
  }
  return std::nullopt;
}

std::optional<Approach> findApproach(const Curve& path, std::span<const Curve> curves, double clearance) {
  std::optional<Approach> nearest;
  for (const Curve& curve : curves) {
    const StripTree tree(curve);
    for (const Point point : path.vertices) {
      const double limit = nearest ? nearest->gap : clearance;
      if (const double gap = tree.distanceTo(point, limit); gap < limit) nearest = {point, gap};
    }
  }
  return nearest;
}

}  // namespace camc::drawing
