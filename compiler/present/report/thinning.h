// Fewer points that look the same. They are in the drawing's own units; NaN is a gap in a line.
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

// Keeps one of the points that lie together.
std::vector<Point> thinPoints(const std::vector<Point>& points);

}  // namespace camc::report
