// What a number's dimension cannot tell: whether a 1/time counts cycles or radians, and whether a formula has a `pi`
// of its own. It decides how a value is shown, and which hints and warnings it gets, but never the value.
// typing/frequencies.h has the rules.
#pragma once

#include <cstdint>

#include "compiler/source/diagnostics/source.h"

namespace camc::state {

// What one unit of a rate stands for, as far as its formula says.
enum class Counts : std::uint8_t {
  Unsaid,
  Either,          // written in 1/s
  Cycles,          // written in Hz, or divided by `1 rev` or by `pi`
  Declared,        // cycles by its type, `Frequency`; but that is also the only name there is for 1/time
  Radians,         // from a square root or a factor of `pi`
  RadiansOfAngle,  // an angle or its speed, divided by `1 rad`
};

struct Turning {
  Counts counts = Counts::Unsaid;
  int pi = 0;       // 1 if it has a factor of `pi` that has not yet gone into `counts`, -1 if it is divided by one
  int lengths = 0;  // how many lengths its formula multiplies; with two or more, a `pi` is that of a round section
  Span doubled;     // a product in it that has the 2π of a turn twice

  bool inRadians() const { return counts == Counts::Radians || counts == Counts::RadiansOfAngle; }
  bool hasPiOfTurn() const { return pi != 0 && lengths < 2; }
};

}  // namespace camc::state
