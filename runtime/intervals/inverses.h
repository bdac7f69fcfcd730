// Interval arithmetic backwards: given bounds on an operation's result, each rule narrows the operands, and keeps every
// pair of them whose exact result is within those bounds. An operand is left empty if there is no such pair.
#pragma once

#include "runtime/intervals/functions.h"

namespace camc::intervals {

// No interval may be empty to begin with. A function of one operand ignores `b`.
using Inverse = void (*)(Interval result, Interval& a, Interval& b);

void invertSum(Interval result, Interval& a, Interval& b);
void invertDifference(Interval result, Interval& a, Interval& b);
void invertProduct(Interval result, Interval& a, Interval& b);
void invertQuotient(Interval result, Interval& a, Interval& b);
void invertPower(Interval result, Interval& base, Interval& exponent);
void invertMinimum(Interval result, Interval& a, Interval& b);
void invertMaximum(Interval result, Interval& a, Interval& b);
void invertMagnitude(Interval result, Interval& a, Interval& b);
void invertSquareRoot(Interval result, Interval& a, Interval& b);

// Those of `x` that give `product` when multiplied by some number of `other`.
Interval factorWithin(Interval x, Interval product, Interval other);

// Those of `x` at which a rising function gives `result`, by way of its `inverse`, which is defined over `domain`.
Interval preimageWithin(Interval x, Interval result, LibraryFunction inverse, Interval domain = Interval::entire());

// Those of `x` that are rounded to a whole number in `result`. `step` holds all that is rounded to zero,
// but for a `share` of its size.
Interval unroundedWithin(Interval x, Interval result, Interval step, double share);

inline Interval wholeNumbersIn(Interval x) { return intersect({std::ceil(x.low), std::floor(x.high)}, x); }

// Keeps the pairs for which `a <= b`, or nearly: `a` may be greater by `share` of the size of either.
void keepInOrder(Interval& a, Interval& b, double share);

}  // namespace camc::intervals
