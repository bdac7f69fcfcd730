#include "runtime/intervals/enclosure.h"

#include <utility>

namespace camc::intervals {
namespace {

// Even where the slopes seem to explain it all, a jump keeps the mean-value form from being used, so it has its turn.
constexpr double leastShareOfAJump = 0.1;

}  // namespace

void Enclosure::join(const Enclosure& other) {
  const bool faults = mayFault || other.mayFault;
  if (value.isEmpty()) {
    assign(other);
  } else if (!other.value.isEmpty()) {
    value = hull(value, other.value);
    centre = hull(centre, other.centre);
    forEach(directions | other.directions, [&](std::size_t i) { slopes[i] = hull(slope(i), other.slope(i)); });
    directions |= other.directions;
  }
  mayFault = faults;
}

std::size_t inputToCut(std::span<const Interval> box, std::span<const Interval> whole, const Enclosure& enclosure) {
  // What the bounded slopes leave unexplained of the enclosure's width is put down to the unbounded ones.
  double explained = 0;
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (enclosure.slope(i).isBounded()) explained += enclosure.slope(i).magnitude() * box[i].width();
  }
  const double unexplained =
      std::isinf(explained) ? explained : std::max(enclosure.value.width() - explained, explained * leastShareOfAJump);
  std::size_t chosen = box.size();
  std::pair<double, double> greatest{-1, 0};
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!(std::nextafter(box[i].low, infinity) < box[i].high)) continue;
    const Interval slope = enclosure.slope(i);
    const std::pair gain{slope.isBounded() ? slope.magnitude() * box[i].width() : unexplained,
                         box[i].width() / whole[i].width()};
    if (gain <= greatest) continue;
    greatest = gain;
    chosen = i;
  }
  return chosen;
}

Interval meanValue(const Enclosure& enclosure, std::size_t input, Interval range) {
  if (range.isPoint()) return enclosure.centre;
  // The two halves are equal only to rounding.
  const Interval left = range.midpoint() - Interval::point(range.low);
  const Interval right = Interval::point(range.high) - range.midpoint();
  const Interval slope = enclosure.slope(input);
  const Interval width = left + right;
  return intersect(enclosure.value,
                   enclosure.centre + (slope * (right / width * right) - slope * (left / width * left)) * 0.5);
}

}  // namespace camc::intervals
