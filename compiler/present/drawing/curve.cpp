#include "compiler/present/drawing/curve.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace camc::drawing {
namespace {

// The files give eight decimal places, so a shorter edge would be written as two equal vertices.
constexpr double shortestEdge = 1e-7;

void append(Curve& curve, const Edge& edge) {
  if (distance(edge.from, edge.to) < shortestEdge) return;
  const bool halved = std::abs(edge.sweep) > std::numbers::pi * (1 + 1e-9);
  curve.vertices.push_back(edge.from);
  if (halved) curve.vertices.push_back(edge.centre() + rotated(edge.from - edge.centre(), edge.sweep / 2));
  curve.sweeps.resize(curve.vertices.size(), halved ? edge.sweep / 2 : edge.sweep);
}

}  // namespace

double distance(Point a, Point b) { return std::sqrt(dot(a - b, a - b)); }

double angleBetween(Point from, Point to) { return std::atan2(cross(from, to), dot(from, to)); }

Point rotated(Point direction, double angle) {
  return std::cos(angle) * direction + std::sin(angle) * Point{-direction.y, direction.x};
}

double Edge::radius() const { return distance(from, to) / (2 * std::abs(std::sin(sweep / 2))); }

Point Edge::centre() const {
  const Point half = 0.5 * (to - from);
  return from + half + (1 / std::tan(sweep / 2)) * Point{-half.y, half.x};
}

// It works from the tangent and the curvature, since the centre of a nearly straight arc is too far off to be exact.
double Edge::distanceTo(Point point) const {
  const double length = distance(from, to);
  const Point offset = point - from;
  if (length == 0) return distance(point, from);
  const Point along = (1 / length) * (to - from);
  const Point leaving = sweep == 0 ? along : rotated(along, -sweep / 2);
  const Point arriving = sweep == 0 ? along : rotated(along, sweep / 2);
  if (dot(offset, leaving) < 0 || dot(point - to, arriving) > 0)
    return std::min(distance(point, from), distance(point, to));
  if (sweep == 0) return std::abs(cross(along, offset));
  const double curvature = 2 * std::sin(sweep / 2) / length;
  const double power = curvature * dot(offset, offset) - 2 * cross(leaving, offset);
  return std::abs(power) / (1 + std::sqrt(std::max(0.0, 1 + curvature * power)));
}

void Box::include(Point point) {
  low = {std::min(low.x, point.x), std::min(low.y, point.y)};
  high = {std::max(high.x, point.x), std::max(high.y, point.y)};
}

void Box::include(const Edge& edge) {
  include(edge.from);
  include(edge.to);
  if (std::abs(edge.sweep) < 1e-6) return;
  for (const Point direction : {Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1}}) {
    const Point furthest = edge.centre() + edge.radius() * direction;
    if (cross(edge.to - edge.from, furthest - edge.from) * edge.sweep < 0) include(furthest);
  }
}

std::optional<std::vector<Curve>> closedCurves(const std::vector<Point>& vertices, const std::vector<double>& sweeps,
                                               const std::vector<double>& loops) {
  std::vector<Curve> curves;
  for (std::size_t first = 0, end = 0; first < vertices.size(); first = end) {
    while (end < vertices.size() && loops[end] == loops[first]) ++end;
    Curve& curve = curves.emplace_back(Curve{.vertices = {}, .sweeps = {}, .closed = true});
    for (std::size_t i = first; i < end; ++i)
      append(curve, {vertices[i], vertices[i + 1 < end ? i + 1 : first], sweeps[i]});
    const bool straight = std::ranges::all_of(curve.sweeps, [](double sweep) { return sweep == 0; });
    if (curve.vertices.size() < (straight ? 3U : 2U)) return std::nullopt;
    curve.vertices.push_back(curve.vertices.front());
  }
  return curves.empty() ? std::nullopt : std::optional(std::move(curves));
}

}  // namespace camc::drawing
