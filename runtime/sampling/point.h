// Points in the space of standard normal variables, where distance from the origin measures how unlikely a point is.
#pragma once

#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <vector>

namespace camc::sampling {

using Point = std::vector<double>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double notANumber = std::numeric_limits<double>::quiet_NaN();

inline double square(double x) { return x * x; }
inline double normalCdf(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }

inline double dot(const Point& a, const Point& b) { return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0); }
inline double length(const Point& a) { return std::sqrt(dot(a, a)); }

inline double distance(const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) sum += square(a[k] - b[k]);
  return std::sqrt(sum);
}

inline Point scaled(Point a, double factor) {
  for (double& x : a) x *= factor;
  return a;
}

inline Point withLength(const Point& a, double wanted) {
  const double now = length(a);
  return now > 0 ? scaled(a, wanted / now) : a;
}

// The point that lies `part` of the way from a to b.
inline Point between(Point a, const Point& b, double part) {
  for (std::size_t k = 0; k < a.size(); ++k) a[k] += part * (b[k] - a[k]);
  return a;
}

}  // namespace camc::sampling
