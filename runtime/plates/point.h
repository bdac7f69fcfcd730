// A point or a vector in the plane.
#pragma once

#include <cmath>
#include <numbers>

namespace camc::plates {

inline constexpr double pi = std::numbers::pi;

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double squared(Point a) { return dot(a, a); }
inline double length(Point a) { return std::sqrt(squared(a)); }
inline Point unit(Point a) { return (1 / length(a)) * a; }
inline Point leftOf(Point a) { return {-a.y, a.x}; }
inline Point midpoint(Point a, Point b) { return 0.5 * (a + b); }
inline Point turned(Point a, double angle) { return std::cos(angle) * a + std::sin(angle) * leftOf(a); }

// From -pi to pi, anticlockwise.
inline double angleFrom(Point a, Point b) { return std::atan2(cross(a, b), dot(a, b)); }

}  // namespace camc::plates
