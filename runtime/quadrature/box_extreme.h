// The highest value of a function over a box of one or more variables: found by sampling, and then proved.
#pragma once

#include <string>

#include "runtime/intervals/enclosure.h"
#include "runtime/intervals/proof.h"

namespace camc::quadrature {

using PointFunction = std::function<double(std::span<const double>)>;

struct Extreme {
  double value = 0;        // NaN on failure
  std::vector<double> at;  // where the extreme is, or where the function failed
  std::string fault;       // as in RangeResult
};

// By samples alone, so a narrow peak can be missed.
Extreme sampleHighest(const PointFunction& function, const intervals::Box& box);

// Climbs from `start` to the top of its peak, looking at first only as far as `reach` along each variable.
Extreme climbHighest(const PointFunction& function, const intervals::Box& box, Extreme start,
                     std::vector<double> reach);

// Shows that nothing in the box is higher than `best` by more than 1e-6 of it, after replacing `best` by any higher
// peak or any stretch without a value that turns up.
intervals::Proof proveHighest(const PointFunction& function, const intervals::BoxFunction& enclose,
                              const intervals::Box& box, Extreme& best);

}  // namespace camc::quadrature
