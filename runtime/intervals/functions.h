// What the elementary functions do to an interval, and whether they have a value, and no jump, all over it.
#pragma once

#include "runtime/intervals/interval.h"

namespace camc::intervals {

struct Image {
  Interval values;  // where the function has one; empty if it has none
  bool mayFault = false;
  bool mayJump = false;
};

// The error allowed to a function of the maths library, in units in the last place. glibc's manual lists up to 5 for
// those that are used, and 4 for their vector forms.
inline constexpr double libraryPlaces = 16;

using LibraryFunction = double (*)(double);

// For any function that never falls over its `domain`, and whose values lie in `range`. A result of zero is taken to be
// exact, unless `range` starts at zero, where it may have underflowed.
Image rising(LibraryFunction function, Interval x, Interval domain = Interval::entire(),
             Interval range = Interval::entire());
// For an exact function that rises in steps, such as `floor`.
Image stepped(LibraryFunction function, Interval x);

Image multiply(Interval a, Interval b);
Image divide(Interval a, Interval b);
Image power(Interval base, Interval exponent);
Image squareRoot(Interval x);
Image sine(Interval angle);
Image cosine(Interval angle);
Image tangent(Interval angle, double largestValue);
Image arcCosine(Interval x);
Image direction(Interval y, Interval x);  // atan2, where a zero has no sign

}  // namespace camc::intervals
