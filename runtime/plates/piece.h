// A straight line or a circular arc of a boundary. The material is on its left.
#pragma once

#include <vector>

#include "runtime/plates/point.h"

namespace camc::plates {

struct Piece {
  enum class Kind { Edge, Fillet, Hole };

  Kind kind = Kind::Edge;
  int number = 0;  // of its edge, corner or hole
  Point from;
  Point to;
  Point centre;
  double sweep = 0;  // anticlockwise, and at most half a turn; 0 for a line
  int previous = 0;  // its neighbours along the boundary
  int next = 0;

  bool isArc() const { return sweep != 0; }
  bool isConcave() const { return sweep < 0; }
  double radius() const { return plates::length(from - centre); }
  double length() const { return isArc() ? radius() * std::abs(sweep) : plates::length(to - from); }

  // `along` runs from 0 to 1.
  Point at(double along) const;
  Point tangentAt(double along) const;
  Piece part(double start, double end) const;
};

double distance(const Piece& piece, Point point);

// 0 if they cross.
double distance(const Piece& a, const Piece& b);

// A quick test, which is false only if the distance between them is more than `gap`.
bool mayBeWithin(const Piece& a, const Piece& b, double gap);

// The points that lie on both.
std::vector<Point> crossings(const Piece& a, const Piece& b);

// The angle that the piece spans as seen from a point that is not on it, anticlockwise.
double angleSeenFrom(const Piece& piece, Point point);

}  // namespace camc::plates
