// What a drawing is made of: curves of straight edges and circular arcs. All lengths are in millimetres.
#pragma once

#include <optional>
#include <vector>

namespace camc::drawing {

struct Point {
  double x = 0;
  double y = 0;

  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
};

inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
double distance(Point a, Point b);
// From one direction to another, in radians, counterclockwise.
double angleBetween(Point from, Point to);
Point rotated(Point direction, double angle);

struct Edge {
  Point from;
  Point to;
  double sweep = 0;  // the angle that it turns through, in radians: 0 if straight, and positive counterclockwise

  // Of an arc.
  double radius() const;
  Point centre() const;

  double distanceTo(Point point) const;
};

struct Curve {
  std::vector<Point> vertices;  // if closed, the last repeats the first
  std::vector<double> sweeps;   // of the edge that leaves each vertex; those that are lacking are straight
  bool closed = false;

  std::size_t edgeCount() const { return vertices.size() - 1; }
  double sweep(std::size_t i) const { return i < sweeps.size() ? sweeps[i] : 0; }
  Edge edge(std::size_t i) const { return {vertices[i], vertices[i + 1], sweep(i)}; }
};

struct Box {
  Point low;
  Point high;

  void include(Point point);
  void include(const Edge& edge);
};

struct Drawing {
  std::vector<Curve> outlines;  // what is to be cut: at least one
  std::optional<Curve> pitch;
  double tolerance = 0;  // 0 if the curves are exact
  bool inStep = false;   // all curves are of chords, and have their vertices at the same places along them
};

// Closed curves from a table with a row for each vertex. Neighbouring rows with the same number in `loops` make one
// curve. Edges of no length are dropped, and arcs of more than a half turn are halved. Nothing if a curve has no area.
std::optional<std::vector<Curve>> closedCurves(const std::vector<Point>& vertices, const std::vector<double>& sweeps,
                                               const std::vector<double>& loops);

}  // namespace camc::drawing
