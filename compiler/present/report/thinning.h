// Reduces a long series to fewer points that draw the same picture. Points are in pixels, and NaN is a gap in a line.
#pragma once

#include <cmath>
#include <vector>

namespace camc::report {

struct Point {
  double x = 0;
  double y = 0;
};

inline bool isGap(const Point& point) { return std::isnan(point.x) || std::isnan(point.y); }

// Keeps the ends and the extremes of every stretch that it shortens, so no peak is lost.
std::vector<Point> thinLine(const std::vector<Point>& line);

// Keeps one point of each cluster that would be drawn on the same spot.
std::vector<Point> thinPoints(const std::vector<Point>& points);

}  // namespace camc::report
