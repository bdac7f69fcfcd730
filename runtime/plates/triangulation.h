// Triangles with their neighbours, kept Delaunay by flipping edges (Lawson). A side without a neighbour is on the
// boundary, and is never flipped.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "runtime/plates/point.h"

namespace camc::plates {

inline constexpr int nowhere = -1;

// A vector that is indexed by `int`, as the triangles' links are.
template <typename T>
struct Indexed : std::vector<T> {
  using std::vector<T>::vector;
  T& operator[](int index) { return this->data()[index]; }
  const T& operator[](int index) const { return this->data()[index]; }
  int count() const { return static_cast<int>(this->size()); }
};

// Round a triangle.
inline int after(int corner) { return corner == 2 ? 0 : corner + 1; }
inline int before(int corner) { return corner == 0 ? 2 : corner - 1; }

struct Triangle {
  std::array<int, 3> vertices{};    // anticlockwise
  std::array<int, 3> neighbours{};  // across side i, which runs from vertex i to the next
  double mostArea = HUGE_VAL;       // asked of it, and of whatever takes its place
};

struct Side {
  int triangle = nowhere;
  int index = 0;
};

// Positive if the points run anticlockwise. The sign is exact for coordinates below 16, rounded to 2^-56.
int orientation(Point a, Point b, Point c);

struct Triangulation {
  // The constrained Delaunay triangulation of what lies to the left of closed rings that do not cross. `next` gives
  // each point's successor in its ring. The points lie within 1 of the origin.
  static Triangulation ofRings(const Indexed<Point>& points, const Indexed<int>& next);

  int from(Side side) const { return triangles[side.triangle].vertices[side.index]; }
  int to(Side side) const { return from({side.triangle, after(side.index)}); }
  int apex(Side side) const { return from({side.triangle, before(side.index)}); }
  bool isOnBoundary(Side side) const { return triangles[side.triangle].neighbours[side.index] == nowhere; }
  // The same edge, in the neighbour.
  Side twin(Side side) const;
  double squaredLength(Side side) const { return squared(points[to(side)] - points[from(side)]); }
  double area(int triangle) const;

  // Adds a vertex in the middle of a side.
  void bisect(Side side);
  // Moves the vertex that `bisect` has just put on the boundary. False if that would turn a triangle over.
  bool moveNewest(Point place);

  // Replaces an edge by the other diagonal of its two triangles, which becomes side 0 of both.
  void flip(Side side);
  bool canFlip(Side side) const;
  // Flips these sides, and any that a flip affects, until all are Delaunay.
  void legalise(std::vector<Side> sides);
  // Joins the newest point to each of these sides, which surround it in order, in place of their triangles.
  void fan(const std::vector<Side>& rim, bool isClosed);

  Indexed<Point> points;
  Indexed<Triangle> triangles;
  std::vector<int> changed;  // the triangles that were made or altered, for the caller to clear

 private:
  bool isDelaunay(Side side) const;
  void adopt(int triangle);
};

}  // namespace camc::plates
