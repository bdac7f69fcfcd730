#include "compiler/present/drawing/arcs.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace camc::drawing {
namespace {

// The share of the tolerance that may go in tidying: merging vertices at a corner, or making a flat arc straight.
constexpr double tidyingShare = 0.1;

// The direction at `middle` of the circle through three points.
Point tangentAt(Point before, Point middle, Point after) {
  const Point in = middle - before;
  const Point out = after - middle;
  return dot(out, out) * in + dot(in, in) * out;
}

// The same at `first`, which is the mirror image of that in the first chord.
Point tangentAtEnd(Point first, Point second, Point third) {
  return rotated(second - first, -angleBetween(second - first, tangentAt(first, second, third)));
}

class ArcFitter {
 public:
  ArcFitter(const Curve& chords, double tolerance)
      : fitted_{.vertices = {chords.vertices.front()}, .sweeps = {}, .closed = chords.closed},
        slack_(tidyingShare * tolerance),
        tolerance_(tolerance - slack_) {
    const std::vector<Point>& all = chords.vertices;
    const auto isCorner = [&all](std::size_t before, std::size_t i, std::size_t after) {
      return std::abs(angleBetween(all[i] - all[before], all[after] - all[i])) > gentlestCorner;
    };
    const std::size_t last = all.size() - 1;
    if (chords.closed && last > 1 && !isCorner(last - 1, 0, 1)) acrossSeam_ = tangentAt(all[last - 1], all[0], all[1]);
    for (std::size_t begin = 0, end = 1; end <= last; ++end) {
      if (end < last && !isCorner(end - 1, end, end + 1)) continue;
      fitRun(std::span(all).subspan(begin, end - begin + 1), begin == 0, end == last);
      begin = end;
    }
    if (fitted_.vertices.size() > 1) fitted_.vertices.back() = all.back();
  }

  Curve result() && { return std::move(fitted_); }

 private:
  void add(const Edge& edge) {
    const bool flat = std::abs(edge.sweep) * distance(edge.from, edge.to) < slack_ * 1e-3;
    fitted_.vertices.push_back(edge.to);
    fitted_.sweeps.push_back(flat ? 0 : edge.sweep);
  }

  void fitRun(std::span<const Point> run, bool opens, bool closes) {
    // The chords beside a corner may cut across it, so they would give a wrong tangent.
    const Point start = fitted_.vertices.back();
    points_ = {start};
    for (const Point point : run) {
      if (distance(point, points_.back()) > slack_ && distance(point, run.back()) > slack_) points_.push_back(point);
    }
    if (points_.size() == 1 && distance(start, run.back()) <= slack_) return;
    points_.push_back(run.back());
    const std::size_t last = points_.size() - 1;
    const Edge straight{start, run.back()};
    if (std::ranges::all_of(points_, [&](Point point) { return straight.distanceTo(point) <= slack_; }))
      return add(straight);

    tangents_.resize(points_.size());
    for (std::size_t i = 1; i < last; ++i) tangents_[i] = tangentAt(points_[i - 1], points_[i], points_[i + 1]);
    tangents_[0] = opens && acrossSeam_ ? *acrossSeam_ : tangentAtEnd(points_[0], points_[1], points_[2]);
    tangents_[last] =
        closes && acrossSeam_ ? *acrossSeam_ : -1 * tangentAtEnd(points_[last], points_[last - 1], points_[last - 2]);
    for (std::size_t from = 0; from < last;) from = advance(from, last);
  }

  // Adds the longest biarc that a bisection finds, and gives where it ends.
  std::size_t advance(std::size_t from, std::size_t last) {
    std::size_t reach = from;
    std::size_t tooFar = last + 1;
    for (std::size_t stride = 1; reach + 1 < tooFar; stride *= 2) {
      const std::size_t to = tooFar > last ? std::min(from + stride, last) : (reach + tooFar) / 2;
      (fits(from, to) ? reach : tooFar) = to;
    }
    if (reach == from) {
      // Only a corner that is too gentle to have been found does this.
      add({points_[from], points_[from + 1]});
      return from + 1;
    }
    const auto [first, second] = biarc(from, reach);
    if (std::abs(first.sweep - second.sweep) < 1e-9 && std::abs(first.sweep) <= std::numbers::pi / 2) {
      add({first.from, second.to, first.sweep + second.sweep});
    } else {
      add(first);
      add(second);
    }
    return reach;
  }

  // Of all the biarcs between two points, this is the one whose arcs have equal chords.
  std::pair<Edge, Edge> biarc(std::size_t from, std::size_t to) const {
    const Point chord = points_[to] - points_[from];
    const double leaving = angleBetween(chord, tangents_[from]);
    const double arriving = angleBetween(chord, tangents_[to]);
    const double aside = (leaving - arriving) / 4;
    const Point joint = points_[from] + (0.5 / std::cos(aside)) * rotated(chord, aside);
    return {{points_[from], joint, 2 * (aside - leaving)}, {joint, points_[to], 2 * (arriving + aside)}};
  }

  bool fits(std::size_t from, std::size_t to) const {
    const std::pair<Edge, Edge> arcs = biarc(from, to);
    if (std::abs(arcs.first.sweep) + std::abs(arcs.second.sweep) > std::numbers::pi) return false;
    const auto isNear = [&](Point point) {
      return arcs.first.distanceTo(point) <= tolerance_ || arcs.second.distanceTo(point) <= tolerance_;
    };
    for (std::size_t i = from; i < to; ++i) {
      if (!isNear(points_[i]) || !isNear(0.5 * (points_[i] + points_[i + 1]))) return false;
    }
    // Over a single chord, each arc could swing wide of the points above.
    const Point chord = points_[to] - points_[from];
    return to > from + 1 || (isNear(points_[from] + 0.25 * chord) && isNear(points_[from] + 0.75 * chord));
  }

  Curve fitted_;
  double slack_;
  double tolerance_;
  std::optional<Point> acrossSeam_;  // the tangent where a closed curve starts, unless that is a corner
  std::vector<Point> points_;        // of the run that is being fitted
  std::vector<Point> tangents_;
};

}  // namespace

Curve fitArcs(const Curve& chords, double tolerance) { return ArcFitter(chords, tolerance).result(); }

}  // namespace camc::drawing
