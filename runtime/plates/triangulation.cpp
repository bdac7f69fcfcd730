#include "runtime/plates/triangulation.h"

#include <algorithm>
#include <cstdint>

namespace camc::plates {

int orientation(Point a, Point b, Point c) {
  constexpr double beyondRounding = 1e-12;
  const double rough = cross(b - a, c - a);
  if (std::abs(rough) > beyondRounding) return rough > 0 ? 1 : -1;
  const auto gap = [](double to, double from) {
    return static_cast<__int128>(static_cast<std::int64_t>(to * 0x1p56) - static_cast<std::int64_t>(from * 0x1p56));
  };
  const __int128 exact = gap(b.x, a.x) * gap(c.y, a.y) - gap(b.y, a.y) * gap(c.x, a.x);
  return exact > 0 ? 1 : exact < 0 ? -1 : 0;
}

Side Triangulation::twin(Side side) const {
  Side other{triangles[side.triangle].neighbours[side.index], 0};
  while (from(other) != to(side)) ++other.index;
  return other;
}

double Triangulation::area(int triangle) const {
  const auto [a, b, c] = triangles[triangle].vertices;
  return cross(points[b] - points[a], points[c] - points[a]) / 2;
}

// Makes the triangle's neighbours point back at it.
void Triangulation::adopt(int triangle) {
  changed.push_back(triangle);
  for (int i = 0; i < 3; ++i) {
    if (isOnBoundary({triangle, i})) continue;
    const Side other = twin({triangle, i});
    triangles[other.triangle].neighbours[other.index] = triangle;
  }
}

bool Triangulation::canFlip(Side side) const {
  if (isOnBoundary(side)) return false;
  const Point near = points[apex(side)];
  const Point far = points[apex(twin(side))];
  return orientation(near, points[from(side)], far) > 0 && orientation(far, points[to(side)], near) > 0;
}

// The two angles that face the edge must not sum to more than half a turn. Near ties count as Delaunay, so that
// rounding cannot flip an edge to and fro.
bool Triangulation::isDelaunay(Side side) const {
  if (isOnBoundary(side)) return true;
  const Point a = points[from(side)], b = points[to(side)];
  const Point near = points[apex(side)], far = points[apex(twin(side))];
  const double first = cross(a - near, b - near) * dot(b - far, a - far);
  const double second = dot(a - near, b - near) * cross(b - far, a - far);
  constexpr double tie = 1e-7;
  return first + second >= -tie * (std::abs(first) + std::abs(second));
}

void Triangulation::flip(Side side) {
  const Side other = twin(side);
  const Triangle first = triangles[side.triangle];
  const Triangle second = triangles[other.triangle];
  const int a = from(side), b = to(side), near = apex(side), far = apex(other);
  // Each new triangle is asked what the old one under its centroid was.
  const bool liesNear = area(side.triangle) > area(other.triangle);
  const double mostArea = liesNear ? first.mostArea : second.mostArea;
  triangles[side.triangle] = {
      {far, near, a},
      {other.triangle, first.neighbours[before(side.index)], second.neighbours[after(other.index)]},
      mostArea};
  triangles[other.triangle] = {
      {near, far, b},
      {side.triangle, second.neighbours[before(other.index)], first.neighbours[after(side.index)]},
      mostArea};
  adopt(side.triangle);
  adopt(other.triangle);
}

void Triangulation::legalise(std::vector<Side> sides) {
  // More flips than this could only be rounding going round in a circle.
  for (std::size_t flips = 1000 + 100 * triangles.size(); !sides.empty() && flips > 0;) {
    const Side side = sides.back();
    sides.pop_back();
    if (isDelaunay(side) || !canFlip(side)) continue;
    const int other = twin(side).triangle;
    flip(side);
    --flips;
    sides.insert(sides.end(), {{side.triangle, 1}, {side.triangle, 2}, {other, 1}, {other, 2}});
  }
}

void Triangulation::fan(const std::vector<Side>& rim, bool isClosed) {
  const std::size_t count = rim.size();
  std::vector<Triangle> made;
  std::vector<Side> places;
  made.reserve(count);
  places.reserve(count);
  for (const Side side : rim) {
    const Triangle old = triangles[side.triangle];
    made.push_back({{from(side), to(side), points.count() - 1}, {old.neighbours[side.index]}, old.mostArea});
    const bool isTaken = std::ranges::count(places, side.triangle, &Side::triangle) > 0;
    places.push_back({isTaken ? triangles.count() : side.triangle, 0});
    if (isTaken) triangles.emplace_back();
  }
  for (std::size_t i = 0; i < count; ++i) {
    made[i].neighbours[1] = isClosed || i + 1 < count ? places[(i + 1) % count].triangle : nowhere;
    made[i].neighbours[2] = isClosed || i > 0 ? places[(i + count - 1) % count].triangle : nowhere;
    triangles[places[i].triangle] = made[i];
  }
  for (const Side place : places) adopt(place.triangle);
  legalise(std::move(places));
}

void Triangulation::bisect(Side side) {
  points.push_back(midpoint(points[from(side)], points[to(side)]));
  std::vector<Side> rim{{side.triangle, after(side.index)}, {side.triangle, before(side.index)}};
  if (!isOnBoundary(side)) {
    const Side other = twin(side);
    rim.insert(rim.end(), {{other.triangle, after(other.index)}, {other.triangle, before(other.index)}});
  }
  fan(rim, !isOnBoundary(side));
}

bool Triangulation::moveNewest(Point place) {
  points.back() = place;
  std::vector<Side> sides;
  for (const int triangle : changed) {
    if (!(area(triangle) > 0)) return false;
    sides.insert(sides.end(), {{triangle, 0}, {triangle, 1}, {triangle, 2}});
  }
  legalise(std::move(sides));
  return true;
}

}  // namespace camc::plates
