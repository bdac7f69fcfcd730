#include "runtime/plates/mesh.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

namespace camc::plates {
namespace {

constexpr double widestSweep = 0.4;      // in radians, of one side on an arc
constexpr double bulgePerGap = 0.05;     // an arc stays this close to its chord, as a share of the gap to anything else
constexpr double leastAngleSine = 0.37;  // of a triangle: 22 degrees
constexpr double sharpTip = pi / 3;      // no triangles of a good shape fit into a sharper corner
constexpr double shortestSide = 1e-9;    // well clear of rounding

[[noreturn]] void refuseSize() {
  throw PlateFault(
      fmt::format("the plate needs more than {} elements: widen its thinnest sliver, leave out fine detail, or draw "
                  "only a part of it",
                  mostElements));
}

bool isFlatEnough(const Boundary& boundary, int index, const Piece& arc) {
  if (std::abs(arc.sweep) > widestSweep) return false;
  const double gap = arc.radius() * arc.sweep * arc.sweep / 8 / bulgePerGap;
  for (int i = 0; i < boundary.count(); ++i) {
    const Piece& other = boundary[i];
    if (i == index || !mayBeWithin(arc, other, gap)) continue;
    // What runs on smoothly from the arc is near it, but not in its way.
    const bool isAhead = i == arc.next || i == boundary[arc.next].next;
    const bool isBehind = i == arc.previous || i == boundary[arc.previous].previous;
    if (isAhead || isBehind ? distance(other, arc.at(0.5)) < gap / 2 : distance(arc, other) < gap) return false;
  }
  return true;
}

// Adds the places along a piece at which its sides start.
void divide(const Boundary& boundary, int index, double start, double end, std::vector<double>& places) {
  const Piece part = boundary[index].part(start, end);
  if (places.size() > mostElements) refuseSize();
  if (!part.isArc() || part.length() < shortestSide || isFlatEnough(boundary, index, part))
    return places.push_back(start);
  divide(boundary, index, start, (start + end) / 2, places);
  divide(boundary, index, (start + end) / 2, end, places);
}

// Dividing a skinny triangle at a sharp tip would only make a smaller one like it, so those in these discs are let be.
std::vector<Disc> sharpTips(const Boundary& boundary) {
  constexpr double shareOfRoom = 0.1;
  std::vector<Disc> tips;
  for (const Piece& piece : boundary.pieces()) {
    if (boundary.angleBefore(piece) > sharpTip) continue;
    double room = 1;
    for (const Piece& other : boundary.pieces()) {
      if (&other != &piece && &other != &boundary[piece.previous]) room = std::min(room, distance(other, piece.from));
    }
    tips.push_back({piece.from, shareOfRoom * room});
  }
  return tips;
}

// The area over the square of the longest side.
double fullness(const Triangulation& mesh, int triangle) {
  return mesh.area(triangle) / std::max({mesh.squaredLength({triangle, 0}), mesh.squaredLength({triangle, 1}),
                                         mesh.squaredLength({triangle, 2})});
}

}  // namespace

Mesh::Mesh(const Boundary& boundary) {
  Indexed<Point> points;
  Indexed<int> firstOf;
  firstOf.reserve(boundary.pieces().size());
  for (int i = 0; i < boundary.count(); ++i) {
    firstOf.push_back(points.count());
    std::vector<double> places;
    divide(boundary, i, 0, 1, places);
    for (const double along : places) {
      points.push_back(boundary[i].at(along));
      origins_.push_back({i, along});
    }
    if (points.size() > mostElements) refuseSize();
  }
  Indexed<int> next(points.size());
  for (int i = 0; i < next.count(); ++i) {
    const int piece = origins_[i].piece;
    next[i] = i + 1 < next.count() && origins_[i + 1].piece == piece ? i + 1 : firstOf[boundary[piece].next];
  }
  mesh_ = Triangulation::ofRings(points, next);
  // Even a plain rectangle needs some triangles, or their stresses could agree by chance.
  constexpr double fewestTriangles = 24;
  const double mostArea = boundary.area() / fewestTriangles;
  for (Triangle& triangle : mesh_.triangles) triangle.mostArea = mostArea;
  if (!improve(boundary)) refuseSize();
}

double Mesh::endAlong(Side side) const {
  const Origin& end = origins_[mesh_.to(side)];
  return end.piece == pieceOf(side) ? end.along : 1;
}

Point Mesh::middleOf(const Boundary& boundary, Side side) const {
  if (!mesh_.isOnBoundary(side)) return midpoint(mesh_.points[mesh_.from(side)], mesh_.points[mesh_.to(side)]);
  return boundary[pieceOf(side)].at((origins_[mesh_.from(side)].along + endAlong(side)) / 2);
}

Side Mesh::longestSide(int triangle) const {
  return std::ranges::max({Side{triangle, 0}, Side{triangle, 1}, Side{triangle, 2}}, {},
                          [this](Side side) { return mesh_.squaredLength(side); });
}

bool Mesh::isSkinny(int triangle, const std::vector<Disc>& tips) const {
  const Side shortest = std::ranges::min({Side{triangle, 0}, Side{triangle, 1}, Side{triangle, 2}}, {},
                                         [this](Side side) { return mesh_.squaredLength(side); });
  const double others =
      mesh_.squaredLength({triangle, after(shortest.index)}) * mesh_.squaredLength({triangle, before(shortest.index)});
  if (2 * mesh_.area(triangle) >= leastAngleSine * std::sqrt(others)) return false;
  const auto [a, b, c] = mesh_.triangles[triangle].vertices;
  const Point centre = (1.0 / 3) * (mesh_.points[a] + mesh_.points[b] + mesh_.points[c]);
  return std::ranges::none_of(tips, [&](const Disc& tip) { return length(centre - tip.centre) < tip.radius; });
}

// Follows ever longer sides to one that is the longest of both its triangles. If its middle would come close to a side
// on the boundary, that side is taken instead.
Side Mesh::sideToBisect(int triangle) const {
  Side side = longestSide(triangle);
  while (!mesh_.isOnBoundary(side)) {
    const Side further = longestSide(mesh_.twin(side).triangle);
    if (mesh_.squaredLength(further) <= mesh_.squaredLength(side)) break;
    side = further;
  }
  if (mesh_.isOnBoundary(side)) return side;
  const Point middle = midpoint(mesh_.points[mesh_.from(side)], mesh_.points[mesh_.to(side)]);
  for (const Side half : {side, mesh_.twin(side)}) {
    for (const Side near : {Side{half.triangle, after(half.index)}, Side{half.triangle, before(half.index)}}) {
      const Point a = mesh_.points[mesh_.from(near)] - middle, b = mesh_.points[mesh_.to(near)] - middle;
      if (mesh_.isOnBoundary(near) && dot(a, b) < -0.2 * length(a) * length(b)) return near;
    }
  }
  return side;
}

void Mesh::bisect(const Boundary& boundary, Side side) {
  const Origin origin = mesh_.isOnBoundary(side)
                            ? Origin{pieceOf(side), (origins_[mesh_.from(side)].along + endAlong(side)) / 2}
                            : Origin{.parents = {mesh_.from(side), mesh_.to(side)}};
  origins_.push_back(origin);
  mesh_.bisect(side);
  if (origin.piece == nowhere || !boundary[origin.piece].isArc()) return;
  if (!mesh_.moveNewest(boundary[origin.piece].at(origin.along)))
    throw PlateFault("a curve of the plate runs too close to another to be meshed: widen the narrowest gap");
}

bool Mesh::improve(const Boundary& boundary) {
  const std::vector<Disc> tips = sharpTips(boundary);
  std::deque<int> waiting;
  for (int i = 0; i < mesh_.triangles.count(); ++i) waiting.push_back(i);
  for (; !waiting.empty(); waiting.pop_front()) {
    const int triangle = waiting.front();
    if (mesh_.area(triangle) <= mesh_.triangles[triangle].mostArea && !isSkinny(triangle, tips)) continue;
    const Side side = sideToBisect(triangle);
    if (mesh_.squaredLength(side) < shortestSide * shortestSide) continue;
    if (mesh_.triangles.size() >= mostElements) return false;
    mesh_.changed.assign(1, triangle);
    bisect(boundary, side);
    waiting.insert(waiting.end(), mesh_.changed.begin(), mesh_.changed.end());
  }
  return true;
}

bool Mesh::refine(const Boundary& boundary, const Indexed<double>& divisions) {
  for (int i = 0; i < divisions.count(); ++i)
    mesh_.triangles[i].mostArea = divisions[i] > 1 ? mesh_.area(i) / divisions[i] : HUGE_VAL;
  return improve(boundary);
}

std::optional<Mesh> Mesh::moved(const Boundary& from, const Boundary& to) const {
  const auto isAlike = [](const Piece& a, const Piece& b) { return a.kind == b.kind && a.number == b.number; };
  if (!std::ranges::equal(from.pieces(), to.pieces(), isAlike)) return std::nullopt;
  Mesh copy = *this;
  Indexed<Point>& points = copy.mesh_.points;
  for (int i = 0; i < points.count(); ++i) {
    const Origin& origin = origins_[i];
    points[i] = origin.piece != nowhere ? to[origin.piece].at(origin.along)
                                        : midpoint(points[origin.parents[0]], points[origin.parents[1]]);
  }
  constexpr double leastFullnessKept = 0.5;
  for (int i = 0; i < mesh_.triangles.count(); ++i) {
    if (!(fullness(copy.mesh_, i) > leastFullnessKept * fullness(mesh_, i))) return std::nullopt;
  }
  return copy;
}

}  // namespace camc::plates
