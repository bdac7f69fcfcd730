// What is known of a function over a whole box of inputs. Every proof is built on this.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "runtime/intervals/interval.h"

namespace camc::intervals {

using Box = std::vector<Interval>;

// Slopes are kept for this many inputs. Any further ones count as constants that are only known to lie in their range.
inline constexpr std::size_t mostDirections = 16;

using Directions = std::uint32_t;  // a bit for each input

template <typename Visit>
void forEach(Directions directions, Visit visit) {
  for (; directions != 0; directions &= directions - 1) visit(static_cast<std::size_t>(std::countr_zero(directions)));
}

// Where the function has no value in part of the box, these describe a function that has one everywhere and agrees with
// it in the rest. So they can always exclude a root or an optimum, but show that one exists only if `mayFault` is
// false.
struct Enclosure {
  Interval value;   // over the box; empty if the function has no value anywhere in it
  Interval centre;  // at the midpoint of each input
  bool mayFault = false;
  Directions directions = 0;  // the inputs that it may change with

  // For each of `directions`, the divided differences between any two points that differ in that input alone. So the
  // mean-value theorem holds across a kink too. A jump makes them unbounded: bounded slopes mean a continuous function.
  std::array<Interval, mostDirections> slopes;

  Interval slope(std::size_t input) const {
    if (input >= mostDirections) return Interval::entire();
    return (directions >> input & 1U) != 0 ? slopes[input] : Interval{};
  }
  bool isConstant() const { return directions == 0 && value.isPoint(); }

  // These leave `slopes` alone, which is most of an Enclosure's size.
  void setConstant(Interval range, bool faults = false) {
    value = centre = range;
    mayFault = faults;
    directions = 0;
  }
  void setNumber(double x) { setConstant(std::isnan(x) ? Interval::empty() : Interval::point(x), std::isnan(x)); }
  void assign(const Enclosure& other) {
    value = other.value;
    centre = other.centre;
    mayFault = other.mayFault;
    directions = other.directions;
    forEach(directions, [&](std::size_t i) { slopes[i] = other.slopes[i]; });
  }
  void jumpAlong(Directions jumping) {
    directions |= jumping;
    forEach(jumping, [this](std::size_t i) { slopes[i] = Interval::entire(); });
  }

  // Widens it to cover `other` too.
  void join(const Enclosure& other);
};

// Encloses each output of a function over a bounded box. It gives the work that this took, in the units of all budgets:
// about one addition of compiled code.
using BoxFunction = std::function<double(std::span<const Interval> box, std::span<Enclosure> outputs)>;

// The input along which a cut does most good: where slope times width is largest, or, among unbounded slopes, where
// the box is widest compared with `whole`. It is `box.size()` if no input can be cut.
std::size_t inputToCut(std::span<const Interval> box, std::span<const Interval> whole, const Enclosure& enclosure);

// The function's mean along one input, over that input's `range`, by the midpoint rule with a bound on its error.
Interval meanValue(const Enclosure& enclosure, std::size_t input, Interval range);

}  // namespace camc::intervals
