#include "compiler/solve/enclosure/chain_rule.h"

namespace camc::enclosure {
namespace {

using intervals::forEach;
using intervals::Image;

constexpr Interval eitherTruth{0, 1};

// An overflow is a fault: from finite operands only finite values count.
Image imageOf(const graph::OpDefinition& row, Interval a, Interval b, bool sameOperand) {
  Image image = sameOperand && row.op == graph::Op::Multiply ? Image{square(a)} : row.image(a, b);
  if (image.values.isBounded() || row.code.growth != graph::Growth::MayOverflow) return image;
  image.mayFault = true;
  if (!a.isBounded() || !b.isBounded()) return image;
  constexpr Interval finite{-intervals::largest, intervals::largest};
  const bool alwaysOverflows = image.values.leastMagnitude() >= intervals::largest;
  image.values = alwaysOverflows ? Interval::empty() : intersect(image.values, finite);
  return image;
}

// What does not change over the box is computed just as compiled code does, so that both take the same branches.
bool isSettled(graph::Op op, const Enclosure& a, const Enclosure& b, Enclosure& result) {
  if (a.value.isEmpty() || b.value.isEmpty()) {
    result.setNumber(graph::fault);
    return true;
  }
  if (!a.isConstant() || !b.isConstant()) return false;
  result.setNumber(graph::apply(op, a.value.low, b.value.low));
  result.mayFault |= a.mayFault || b.mayFault;
  return true;
}

}  // namespace

// The rounding of the comparison itself is monotonic, so the two extreme pairs of operands decide it.
Interval truthOf(graph::Relation relation, Interval a, Interval b) {
  const bool mayBeLess = graph::apply(graph::Op::Less, a.low, b.high) != 0;
  const bool mayBeGreater = graph::apply(graph::Op::Greater, a.high, b.low) != 0;
  const bool mayBeEqual =
      graph::apply(graph::Op::Less, a.high, b.low) == 0 && graph::apply(graph::Op::Greater, a.low, b.high) == 0;
  Interval truth = Interval::empty();
  if (mayBeLess) truth.include(relation.less ? 1 : 0);
  if (mayBeEqual) truth.include(relation.equal ? 1 : 0);
  if (mayBeGreater) truth.include(relation.greater ? 1 : 0);
  return truth;
}

void ChainRule::seed(Enclosure& x, std::size_t direction, Interval range) {
  x.setConstant(range);
  if (direction >= intervals::mostDirections) return;
  x.centre = Interval::point(range.midpoint());
  x.directions = Directions{1} << direction;
  x.slopes[direction] = Interval::point(1);
  offsets_[direction] = range - x.centre;
}

Interval ChainRule::change(const Enclosure& x, Directions along) const {
  Interval sum;
  forEach(x.directions & along, [&](std::size_t i) { sum = sum + x.slopes[i] * offsets_[i]; });
  return sum;
}

void ChainRule::tighten(Enclosure& x) const {
  if (x.value.isBounded()) x.value = intersect(x.value, x.centre + change(x, x.directions));
}

void ChainRule::function(const graph::OpDefinition& row, const Enclosure& a, const Enclosure& b,
                         Enclosure& result) const {
  if (isSettled(row.op, a, b, result)) return;
  const Image image = imageOf(row, a.value, b.value, &a == &b);
  result.setConstant(image.values, image.mayFault || a.mayFault || b.mayFault);
  const Directions directions = a.directions | b.directions;
  if (directions == 0 || image.values.isEmpty() || image.values.isPoint()) return;

  if (const Image atCentre = imageOf(row, a.centre, b.centre, &a == &b); !atCentre.mayFault)
    result.centre = atCentre.values;
  if (image.mayFault || image.mayJump || row.derivative.overIntervals == nullptr) return result.jumpAlong(directions);
  result.directions = directions;
  auto slope = [&](Interval da, Interval db) {
    return row.derivative.overIntervals({a.value, b.value, result.value, da, db});
  };
  if (b.directions == 0 && !std::has_single_bit(directions)) {
    const Interval partial = slope(Interval::point(1), {});
    forEach(directions, [&](std::size_t i) { result.slopes[i] = partial * a.slopes[i]; });
  } else {
    forEach(directions, [&](std::size_t i) { result.slopes[i] = slope(a.slope(i), b.slope(i)); });
  }
  tighten(result);
}

void ChainRule::comparison(const graph::OpDefinition& row, const Enclosure& a, const Enclosure& b, Enclosure& result) {
  if (isSettled(row.op, a, b, result)) return;
  result.setConstant(truthOf(row.relation, a.value, b.value), a.mayFault || b.mayFault);
  if (result.value.isPoint()) return;
  result.centre = truthOf(row.relation, a.centre, b.centre);
  result.jumpAlong(a.directions | b.directions);
}

void ChainRule::select(const Enclosure& condition, const Enclosure& a, const Enclosure& b, Enclosure& result) {
  if (condition.value.isEmpty()) return result.setNumber(graph::fault);
  const bool undecided = condition.value.contains(0) && !condition.value.isZero();
  result.assign(condition.value.isZero() ? b : a);
  if (undecided) result.join(b);
  result.mayFault |= condition.mayFault;
  // Beside a branch that is always a fault, the other can be taken to hold for the whole box.
  if (!undecided || a.value.isEmpty() || b.value.isEmpty() || result.value.isPoint()) return;
  if (condition.centre.isZero()) result.centre = b.centre;
  if (!condition.centre.contains(0)) result.centre = a.centre;
  result.jumpAlong(condition.directions);
}

// An enclosure does not say along which inputs it may fault, so it could be any of them.
void ChainRule::defined(const Enclosure& a, Directions all, Enclosure& result) {
  if (a.value.isEmpty() || !a.mayFault) return result.setNumber(a.value.isEmpty() ? 0 : 1);
  result.setConstant(eitherTruth);
  result.jumpAlong(all);
}

}  // namespace camc::enclosure
