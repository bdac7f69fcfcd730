#include "runtime/plates/problem.h"

#include <fmt/format.h>

#include <algorithm>

namespace camc::plates {
namespace {

// In radians: so slight a kink is rounding in the corners' places.
constexpr double straightWithin = 1e-4;

// A zone's radius, as a share of the distance to the nearest other feature. The stress rises as a power of the distance
// at the end of a support, and at most as its logarithm at the end of a load.
constexpr double supportZoneShare = 0.05;
constexpr double loadZoneShare = 0.02;

std::vector<Condition> conditionsOf(const Plate& plate, const Boundary& boundary) {
  std::vector<Condition> conditions(boundary.pieces().size());
  for (std::size_t i = 0; i < plate.corners.size(); ++i) {
    const Corner& corner = plate.corners[i];
    if (corner.support == Support::Free && corner.force == Point{}) continue;
    const Piece* piece = boundary.edge(static_cast<int>(i));
    if (piece == nullptr) {
      throw PlateFault(
          fmt::format("edge {} is held or loaded, but fillets take all of it: make their radii smaller", i + 1));
    }
    if (corner.support == Support::Fixed && corner.force != Point{})
      throw PlateFault(fmt::format("edge {} is both fixed and loaded, so its load does nothing: remove one", i + 1));
    conditions[static_cast<std::size_t>(piece - boundary.pieces().data())] = {corner.support,
                                                                              (1 / piece->length()) * corner.force};
  }
  return conditions;
}

// A sliding edge stops turning, and all movement but that along it.
void checkHeld(const Problem& problem) {
  const Piece* slides = nullptr;
  for (int i = 0; i < problem.boundary.count(); ++i) {
    const Piece& piece = problem.boundary[i];
    if (problem.on(i).support == Support::Fixed) return;
    if (problem.on(i).support == Support::Free) continue;
    if (slides == nullptr) slides = &piece;
    if (std::abs(cross(slides->tangentAt(0), piece.tangentAt(0))) > straightWithin) return;
  }
  if (slides == nullptr) throw PlateFault("nothing holds the part, so it is free to move: add a `fixed_edge`");
  throw PlateFault(fmt::format(
      "the part is free to move along edge {}: add a `fixed_edge`, or a `sliding_edge` in another direction",
      slides->number + 1));
}

// The distance from the start of a piece to the nearest other feature. An outside fillet there, with the edge beyond
// it, belongs to the corner itself. An inside one counts by its radius, so that a zone leaves its peak in sight.
double roomAt(const Boundary& boundary, int index) {
  const Piece& after = boundary[index];
  const Piece& before = boundary[after.previous];
  double room = 1;
  for (int i = 0; i < boundary.count(); ++i) {
    const Piece& piece = boundary[i];
    if (i == index || i == after.previous) {
      room = std::min(room, piece.isConcave() ? piece.radius() : piece.isArc() ? room : piece.length());
    } else if (piece.isArc() || !((i == after.next && after.sweep > 0) || (i == before.previous && before.sweep > 0))) {
      room = std::min(room, distance(piece, after.from));
    }
  }
  return room;
}

// Whether one state of stress can balance the tractions on both sides of a joint.
bool tractionsAgree(const Problem& problem, int index) {
  const Piece& piece = problem.boundary[index];
  const Point before = problem.on(piece.previous).traction;
  const Point after = problem.on(index).traction;
  const double negligible = 1e-9 * (length(before) + length(after));
  if (std::abs(problem.boundary.angleBefore(piece) - pi) <= straightWithin) return length(before - after) <= negligible;
  return std::abs(cross(before, piece.tangentAt(0)) - cross(after, problem.boundary[piece.previous].tangentAt(1))) <=
         negligible;
}

// Looks at the joint where a piece starts. A sliding edge is a mirror, so a corner on it counts with twice its angle.
void findSingularity(Problem& problem, int index) {
  const Piece& piece = problem.boundary[index];
  const Support before = problem.on(piece.previous).support;
  const Support after = problem.on(index).support;
  const Support weaker = std::min(before, after);
  const Support stronger = std::max(before, after);
  const double angle = problem.boundary.angleBefore(piece);
  const bool isInside = angle > pi + straightWithin;
  const bool isObtuse = angle > pi / 2 + straightWithin;
  const bool isStraight = std::abs(angle - pi) <= straightWithin;
  const bool isMirrored = before == Support::Sliding || after == Support::Sliding;

  std::string sharp;
  const int corner = problem.boundary.cornerBefore(piece) + 1;
  if (weaker == Support::Free && isInside) {
    sharp = fmt::format(
        "corner {} is a sharp inside corner, where the stress has no finite value: give it a fillet's radius in "
        "`radii`",
        corner);
  } else if (weaker == Support::Free && isMirrored && isObtuse && !isStraight) {
    sharp = fmt::format(
        "corner {} and its mirror image in the sliding edge make a sharp inside corner, where the stress has no finite "
        "value: draw both halves, with a fillet's radius there, or meet that edge squarely",
        corner);
  }
  const bool supportEnds = isMirrored           ? isObtuse && !(before == after && isStraight)
                           : weaker == stronger ? isInside
                                                : true;
  const bool loadEnds = stronger != Support::Fixed && !tractionsAgree(problem, index);
  if (supportEnds || loadEnds) {
    problem.zones.push_back({piece.from,
                             (supportEnds ? supportZoneShare : loadZoneShare) * roomAt(problem.boundary, index),
                             isMirrored && weaker == Support::Free && isStraight});
  }
  if (problem.sharpCorner.empty()) problem.sharpCorner = sharp;
}

}  // namespace

Problem::Problem(const Plate& plate)
    : boundary(plate), poisson(plate.poisson), conditions(conditionsOf(plate, boundary)) {
  isLoaded = std::ranges::any_of(plate.corners, [](const Corner& corner) { return corner.force != Point{}; });
  if (isLoaded) checkHeld(*this);
  for (int i = 0; i < boundary.count(); ++i) findSingularity(*this, i);
}

double Problem::clearance(Point point) const {
  double least = 1;
  for (const Zone& zone : zones) least = std::min(least, length(point - zone.centre) - zone.radius);
  return least;
}

}  // namespace camc::plates
