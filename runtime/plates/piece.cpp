#include "runtime/plates/piece.h"

#include <algorithm>

namespace camc::plates {
namespace {

// Whether a point of the piece's whole line or circle lies on the piece itself.
bool covers(const Piece& piece, Point point) {
  if (!piece.isArc()) return dot(point - piece.from, point - piece.to) <= 0;
  return piece.sweep * cross(piece.from - piece.centre, point - piece.centre) >= 0 &&
         piece.sweep * cross(point - piece.centre, piece.to - piece.centre) >= 0;
}

Point footOn(const Piece& line, Point point) {
  const Point along = line.tangentAt(0);
  return line.from + dot(point - line.from, along) * along;
}

// Of the whole lines and circles. If only one is an arc, it is the first.
std::vector<Point> curveCrossings(const Piece& a, const Piece& b) {
  if (!a.isArc()) {
    const double fromSide = cross(b.to - b.from, a.from - b.from);
    const double toSide = cross(b.to - b.from, a.to - b.from);
    if (fromSide == toSide) return {};
    return {a.from + fromSide / (fromSide - toSide) * (a.to - a.from)};
  }
  // Two crossings lie to either side of a foot, on a chord of the first circle.
  Point foot;
  Point chord;
  if (b.isArc()) {
    const Point apart = b.centre - a.centre;
    if (squared(apart) == 0) return {};
    foot = a.centre + (0.5 + (a.radius() - b.radius()) * (a.radius() + b.radius()) / (2 * squared(apart))) * apart;
    chord = leftOf(unit(apart));
  } else {
    foot = footOn(b, a.centre);
    chord = b.tangentAt(0);
  }
  const double halfSquared = squared(a.from - a.centre) - squared(foot - a.centre);
  if (halfSquared < 0) return {};
  return {foot + std::sqrt(halfSquared) * chord, foot - std::sqrt(halfSquared) * chord};
}

}  // namespace

Point Piece::at(double along) const {
  if (along == 0 || along == 1) return along == 0 ? from : to;
  return isArc() ? centre + turned(from - centre, along * sweep) : from + along * (to - from);
}

Point Piece::tangentAt(double along) const { return unit(isArc() ? sweep * leftOf(at(along) - centre) : to - from); }

Piece Piece::part(double start, double end) const {
  return {kind, number, at(start), at(end), centre, (end - start) * sweep, previous, next};
}

double distance(const Piece& piece, Point point) {
  if (piece.isArc() && covers(piece, point)) return std::abs(length(point - piece.centre) - piece.radius());
  if (!piece.isArc() && covers(piece, footOn(piece, point))) return length(point - footOn(piece, point));
  return std::min(length(point - piece.from), length(point - piece.to));
}

std::vector<Point> crossings(const Piece& a, const Piece& b) {
  std::vector<Point> points = a.isArc() ? curveCrossings(a, b) : curveCrossings(b, a);
  std::erase_if(points, [&](Point point) { return !covers(a, point) || !covers(b, point); });
  return points;
}

// The nearest points are at an end, or else on a line that is square to both pieces.
double distance(const Piece& a, const Piece& b) {
  if (!a.isArc() && b.isArc()) return distance(b, a);
  if (!crossings(a, b).empty()) return 0;
  double least = std::min({distance(a, b.from), distance(a, b.to), distance(b, a.from), distance(b, a.to)});
  const Point square = b.isArc() ? b.centre - a.centre : leftOf(b.to - b.from);
  if (!a.isArc() || squared(square) == 0) return least;
  for (const double side : {-1.0, 1.0}) {
    const Point point = a.centre + side * a.radius() * unit(square);
    if (covers(a, point)) least = std::min(least, distance(b, point));
  }
  return least;
}

// A piece lies within the circle that has its chord as a diameter.
bool mayBeWithin(const Piece& a, const Piece& b, double gap) {
  const double reach = (length(a.to - a.from) + length(b.to - b.from)) / 2 + gap;
  return squared(midpoint(a.from, a.to) - midpoint(b.from, b.to)) <= reach * reach;
}

double angleSeenFrom(const Piece& piece, Point point) {
  const double ofChord = angleFrom(piece.from - point, piece.to - point);
  // From inside its circle an arc is always seen to run the way that it turns.
  const bool isInside = piece.isArc() && length(point - piece.centre) < piece.radius();
  return isInside && ofChord * piece.sweep < 0 ? ofChord + std::copysign(2 * pi, piece.sweep) : ofChord;
}

}  // namespace camc::plates
