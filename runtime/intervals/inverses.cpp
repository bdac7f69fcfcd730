#include "runtime/intervals/inverses.h"

namespace camc::intervals {
namespace {

constexpr Interval zeroOrMore{0, infinity};

// Those of `x` that are in `positive`, or whose opposite is in `negative`.
Interval onEitherSide(Interval x, Interval positive, Interval negative) {
  return hull(intersect(x, positive), intersect(x, -negative));
}

// The bases that are not negative and whose power is in `result`.
Interval rootOf(Interval result, double exponent) {
  result = intersect(result, zeroOrMore);
  if (result.isEmpty()) return result;
  if (exponent == 2) return squareRoot(result).values;
  return power(result, Interval::point(1) / Interval::point(exponent)).values;
}

}  // namespace

void invertSum(Interval result, Interval& a, Interval& b) {
  a = intersect(a, result - b);
  if (!a.isEmpty()) b = intersect(b, result - a);
}

void invertDifference(Interval result, Interval& a, Interval& b) {
  a = intersect(a, result + b);
  if (!a.isEmpty()) b = intersect(b, a - result);
}

Interval factorWithin(Interval x, Interval product, Interval other) {
  if (other.contains(0) && product.contains(0)) return x;
  if (other.isZero()) return Interval::empty();
  if (!other.isBounded() && !product.isBounded()) return x;
  if (other.low >= 0 || other.high <= 0) return intersect(x, product / other);
  return hull(intersect(x, product / Interval{other.low, 0}), intersect(x, product / Interval{0, other.high}));
}

void invertProduct(Interval result, Interval& a, Interval& b) {
  a = factorWithin(a, result, b);
  if (!a.isEmpty()) b = factorWithin(b, result, a);
}

void invertQuotient(Interval result, Interval& a, Interval& b) {
  if (!b.isBounded() && result.contains(0)) return;  // anything divided by infinity is zero
  a = intersect(a, result * b);
  if (!a.isEmpty()) b = factorWithin(b, a, result);
}

void invertPower(Interval result, Interval& base, Interval& exponent) {
  const double p = exponent.low;
  if (!exponent.isPoint() || !std::isnormal(p)) return;
  const bool whole = p == std::floor(p);
  if (!whole && base.low == -infinity) return;  // which the maths library gives a power
  const Interval positive = rootOf(result, p);
  if (!whole || base.low >= 0) {
    base = intersect(base, positive);
  } else {
    base = onEitherSide(base, positive, std::fmod(p, 2) == 0 ? positive : rootOf(-result, p));
  }
}

void invertMinimum(Interval result, Interval& a, Interval& b) {
  const Interval notBelow{result.low, infinity};
  const bool isNotA = a.low > result.high;
  a = intersect(a, b.low > result.high ? result : notBelow);
  b = intersect(b, isNotA ? result : notBelow);
}

void invertMaximum(Interval result, Interval& a, Interval& b) {
  a = -a;
  b = -b;
  invertMinimum(-result, a, b);
  a = -a;
  b = -b;
}

void invertMagnitude(Interval result, Interval& a, Interval& /*unused*/) {
  result = intersect(result, zeroOrMore);
  a = onEitherSide(a, result, result);
}

void invertSquareRoot(Interval result, Interval& a, Interval& /*unused*/) {
  result = intersect(result, zeroOrMore);
  a = result.isEmpty() ? result : intersect(a, square(result));
}

Interval preimageWithin(Interval x, Interval result, LibraryFunction inverse, Interval domain) {
  const Interval found = rising(inverse, result, domain).values;
  // A zero may have underflowed.
  return found.isEmpty() ? found : intersect(x, found + Interval{-smallest, smallest});
}

Interval unroundedWithin(Interval x, Interval result, Interval step, double share) {
  result = wholeNumbersIn(result);
  if (result.isEmpty()) return result;
  const Interval exact = result + step;
  return intersect(x, outward(exact.low, exact.high, share / lastPlace));
}

void keepInOrder(Interval& a, Interval& b, double share) {
  const double places = share / lastPlace;
  a = intersect(a, {-infinity, roundUp(b.high, places)});
  if (!a.isEmpty()) b = intersect(b, {roundDown(a.low, places), infinity});
}

}  // namespace camc::intervals
