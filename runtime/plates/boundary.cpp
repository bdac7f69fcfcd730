#include "runtime/plates/boundary.h"

#include <fmt/format.h>

#include <algorithm>

namespace camc::plates {
namespace {

Point edgeVector(const Plate& plate, std::size_t edge) {
  const std::size_t count = plate.corners.size();
  return plate.corners[(edge + 1) % count].at - plate.corners[edge % count].at;
}

double turnAt(const Plate& plate, std::size_t corner) {
  return angleFrom(unit(edgeVector(plate, corner + plate.corners.size() - 1)), unit(edgeVector(plate, corner)));
}

std::string nameOf(const Piece& piece) {
  switch (piece.kind) {
    case Piece::Kind::Edge: return fmt::format("edge {}", piece.number + 1);
    case Piece::Kind::Fillet: return fmt::format("the fillet of corner {}", piece.number + 1);
    case Piece::Kind::Hole: break;
  }
  return fmt::format("hole {}", piece.number + 1);
}

// `later` comes after `earlier` in the boundary, so it is the hole if only one is.
[[noreturn]] void refuseContact(const Piece& earlier, const Piece& later) {
  if (later.kind == Piece::Kind::Hole) {
    throw PlateFault(fmt::format("{} cuts or touches {}: move it, or make it smaller", nameOf(later), nameOf(earlier)));
  }
  const bool inOrder = earlier.number <= later.number;
  throw PlateFault(fmt::format(
      "the outline crosses or touches itself, where {} meets {}: {}", nameOf(inOrder ? earlier : later),
      nameOf(inOrder ? later : earlier),
      earlier.isArc() || later.isArc() ? "make the radius smaller" : "give the corners in their order round the part"));
}

// Rounded down, so that radii of that share do fit.
double fittingPerCent(double share) {
  const double place = std::pow(10, std::floor(std::log10(100 * share)) - 2);
  return std::floor(100 * share / place + 1e-9) * place;
}

// Both are how much of the edge a fillet takes.
[[noreturn]] void refuseFillets(std::size_t edge, std::size_t next, double atStart, double atEnd) {
  const double fits = fittingPerCent(1 / (atStart + atEnd));
  if (atStart > 0 && atEnd > 0) {
    throw PlateFault(
        fmt::format("the fillets of corners {} and {} do not fit on edge {}: cut both radii to {:.3g} % or less",
                    edge + 1, next + 1, edge + 1, fits));
  }
  throw PlateFault(fmt::format("the fillet of corner {} does not fit on edge {}: cut its radius to {:.3g} % or less",
                               (atStart > 0 ? edge : next) + 1, edge + 1, fits));
}

}  // namespace

double setbackPerRadius(const Plate& plate, std::size_t corner) {
  return std::tan(std::abs(turnAt(plate, corner)) / 2);
}

Boundary::Boundary(const Plate& plate) : corners_(static_cast<int>(plate.corners.size())) {
  if (plate.corners.size() < 3) throw PlateFault("an outline needs at least three corners");
  if (plate.corners.size() > mostCorners || plate.holes.size() > mostHoles)
    throw PlateFault(fmt::format("a plate may have at most {} corners and {} holes", mostCorners, mostHoles));
  measure(plate);
  addOutline(plate);
  addHoles(plate);
}

void Boundary::measure(const Plate& plate) {
  Point low = plate.corners[0].at;
  Point high = low;
  for (const Corner& corner : plate.corners) {
    low = {std::min(low.x, corner.at.x), std::min(low.y, corner.at.y)};
    high = {std::max(high.x, corner.at.x), std::max(high.y, corner.at.y)};
  }
  middle_ = midpoint(low, high);
  size_ = std::max(high.x - low.x, high.y - low.y);
  constexpr double smallest = 1e-100, largest = 1e100;  // their squares neither vanish nor overflow
  if (!(size_ > smallest && size_ < largest)) throw PlateFault("the outline has no size, or is infinite");
  for (std::size_t i = 0; i < plate.corners.size(); ++i) {
    if (length(edgeVector(plate, i)) >= finestDetail * size_) continue;
    throw PlateFault(fmt::format("corners {} and {} coincide: remove one, since the outline closes by itself", i + 1,
                                 (i + 1) % plate.corners.size() + 1));
  }
}

void Boundary::addOutline(const Plate& plate) {
  const std::size_t count = plate.corners.size();
  std::vector<double> setbacks(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double turn = std::abs(turnAt(plate, i));
    const double radius = plate.corners[i].radius / size_;
    if (pi - turn < finestDetail)
      throw PlateFault(fmt::format("the outline crosses itself: it doubles back at corner {}", i + 1));
    if (radius == 0 || turn < finestDetail) continue;  // there is nothing to round on a straight side
    if (!(radius * turn >= finestDetail)) {
      throw PlateFault(fmt::format(
          "the fillet of corner {} is shorter than a millionth of the plate: give it a larger radius, or 0", i + 1));
    }
    setbacks[i] = radius * setbackPerRadius(plate, i);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    const int number = static_cast<int>(i);
    const double span = length(edgeVector(plate, i)) / size_;
    const Point along = unit(edgeVector(plate, i));
    const Point start = scaled(plate.corners[i].at) + setbacks[i] * along;
    if (setbacks[i] > 0) {
      const double turn = turnAt(plate, i);
      const Point centre = start + std::copysign(plate.corners[i].radius / size_, turn) * leftOf(along);
      pieces_.push_back({Piece::Kind::Fillet, number, centre + turned(start - centre, -turn), start, centre, turn});
    }
    const double left = span - setbacks[i] - setbacks[next];
    const double negligible = finestDetail * span;
    if (left < -negligible) refuseFillets(i, next, setbacks[i] / span, setbacks[next] / span);
    if (left > negligible) pieces_.push_back({Piece::Kind::Edge, number, start, start + left * along});
  }
  for (std::size_t i = 0; i < pieces_.size(); ++i) pieces_[i].to = pieces_[(i + 1) % pieces_.size()].from;
  reversed_ = area() < 0;
  if (reversed_) {
    std::ranges::reverse(pieces_);
    for (Piece& piece : pieces_) piece = piece.part(1, 0);
  }
  link(0);
  checkClearances();
}

void Boundary::addHoles(const Plate& plate) {
  const std::size_t ofOutline = pieces_.size();
  pieces_.reserve(ofOutline + 4 * plate.holes.size());
  for (std::size_t i = 0; i < plate.holes.size(); ++i) {
    const Point centre = scaled(plate.holes[i].centre);
    Point spoke{plate.holes[i].radius / size_, 0};
    if (!(spoke.x >= finestDetail))
      throw PlateFault(fmt::format("hole {} is smaller than a millionth of the plate: enlarge or remove it", i + 1));
    const Piece whole{Piece::Kind::Hole, static_cast<int>(i)};
    double winding = 0;
    for (std::size_t k = 0; k < ofOutline; ++k) {
      if (distance(pieces_[k], centre) < spoke.x + finestDetail) refuseContact(pieces_[k], whole);
      winding += angleSeenFrom(pieces_[k], centre);
    }
    if (!(winding > pi)) throw PlateFault(fmt::format("hole {} lies outside the outline: move it inside", i + 1));
    for (std::size_t k = ofOutline; k < pieces_.size(); k += 4) {
      if (length(pieces_[k].centre - centre) < pieces_[k].radius() + spoke.x + finestDetail)
        refuseContact(pieces_[k], whole);
    }
    for (int quarter = 0; quarter < 4; ++quarter) {
      const Point start = centre + spoke;
      spoke = -1 * leftOf(spoke);
      pieces_.push_back({whole.kind, whole.number, start, centre + spoke, centre, -pi / 2});
    }
    link(pieces_.size() - 4);
  }
}

// Makes a ring of the pieces from `first` on.
void Boundary::link(std::size_t first) {
  for (std::size_t i = first; i < pieces_.size(); ++i) {
    const std::size_t next = i + 1 < pieces_.size() ? i + 1 : first;
    pieces_[i].next = static_cast<int>(next);
    pieces_[next].previous = static_cast<int>(i);
  }
}

void Boundary::checkClearances() const {
  for (int i = 0; i < count(); ++i) {
    const Piece& a = (*this)[i];
    for (int k = i + 1; k < count(); ++k) {
      const Piece& b = (*this)[k];
      if (!mayBeWithin(a, b, finestDetail)) continue;
      if (a.next != k && a.previous != k) {
        // Pieces with only a very short one between them are as close as that is long.
        double gap = finestDetail;
        if (a.next == b.previous) gap = std::min(gap, (*this)[a.next].length() / 2);
        if (b.next == a.previous) gap = std::min(gap, (*this)[b.next].length() / 2);
        if (distance(a, b) < gap) refuseContact(a, b);
        continue;
      }
      for (const Point point : crossings(a, b)) {
        const auto isAt = [&](const Piece& later) { return length(point - later.from) < 1e-2 * later.length(); };
        if (!(a.next == k && isAt(b)) && !(a.previous == k && isAt(a))) refuseContact(a, b);
      }
    }
  }
}

const Piece* Boundary::edge(int number) const {
  const auto found = std::ranges::find_if(
      pieces_, [&](const Piece& piece) { return piece.kind == Piece::Kind::Edge && piece.number == number; });
  return found == pieces_.end() ? nullptr : &*found;
}

double Boundary::angleBefore(const Piece& piece) const {
  return pi - angleFrom((*this)[piece.previous].tangentAt(1), piece.tangentAt(0));
}

int Boundary::cornerBefore(const Piece& piece) const {
  if (piece.kind == Piece::Kind::Edge) return (piece.number + (reversed_ ? 1 : 0)) % corners_;
  return (piece.number + (reversed_ ? 1 : corners_ - 1)) % corners_;
}

double Boundary::area() const {
  double twice = 0;
  for (const Piece& piece : pieces_)
    twice += cross(piece.from, piece.to) + squared(piece.from - piece.centre) * (piece.sweep - std::sin(piece.sweep));
  return twice / 2;
}

}  // namespace camc::plates
