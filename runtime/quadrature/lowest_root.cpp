#include "runtime/quadrature/lowest_root.h"

#include <algorithm>

namespace camc::quadrature {
namespace {

using scalar::roundingUnit;

constexpr int rootCells = 12;
// Off centre, so that a symmetric or periodic formula does not look straight.
constexpr double innerShare = 0.4637;
// A parabola dips one bend below its chord, and is monotonic if it changes by four. The rest is for higher terms.
constexpr double clearBends = 4;
constexpr double steadyBends = 8;
// After this many samples only a change of sign is followed up. A formula that is all noise would be divided for ever.
constexpr int mostRootSamples = 4000;

constexpr double equalRoundings = 4 * roundingUnit;
// A root this many roundings outside the range is at its end, as that of `sin(x) == 0` is at 180 deg.
constexpr double endRoundings = 8 * roundingUnit;
// At a root, unlike at a jump or a pole, the gap is below this share of what it is a little way off.
constexpr double shareAtRoot = 0.1;
constexpr double probeShare = 1e-7;  // of the root, or of that share of the range
// The edge of the domain is closed in on to this share of the range, and further only if the gap may yet reach zero.
constexpr double edgeShare = 1e-6;
constexpr double stepsToZero = 1000;

const std::vector<double>& cellEnds() {
  static const std::vector<double> shares = scalar::unevenDivision(0, 1, rootCells);
  return shares;
}

bool haveOppositeSigns(double a, double b) { return (a < 0 && b >= 0) || (a > 0 && b <= 0); }

}  // namespace

void LowestRootSearch::start(double from, double to) {
  phase_ = from <= to ? Phase::First : Phase::Done;
  next_ = from_ = from;
  to_ = to;
  root_ = NAN;
  cell_ = depth_ = 0;
  samples_ = 0;
  wasEverDefined_ = isOnPlateau_ = false;
}

void LowestRootSearch::finish(double root) {
  root_ = root;
  phase_ = Phase::Done;
}

void LowestRootSearch::add(const Residual& residual) {
  const double gap = residual.gap;
  const double allowed = equalRoundings * std::abs(residual.side) + residual.error;
  const Point point{next_, gap, std::abs(gap) <= allowed && std::isfinite(gap), false};
  wasEverDefined_ |= !std::isnan(gap);
  ++samples_;
  switch (phase_) {
    case Phase::First: first_ = point; return walkOn();
    case Phase::CellEnd: ahead_[depth_++] = point; return walkOn();
    case Phase::Inner: return examine(point);
    case Phase::Narrowing:
      if (std::isnan(gap)) return divideAt(point);
      if (point.isRoot) return gap == 0 ? probeBeside(point) : finish(point.x);
      bracket_->add({point.x, first_.gap < 0 ? gap : -gap});
      return narrowOn();
    case Phase::Probing: return judge(point);
    case Phase::Done: return;
  }
}

// Asks for what the next cell needs.
void LowestRootSearch::walkOn() {
  if (first_.isRoot) return finish(first_.x);
  if (depth_ == 0) {
    if (++cell_ > rootCells) return finish(NAN);
    next_ = cell_ == rootCells ? to_ : std::lerp(from_, to_, cellEnds()[cell_]);
    phase_ = Phase::CellEnd;
    return;
  }
  next_ = first_.x + innerShare * (last().x - first_.x);
  phase_ = Phase::Inner;
  if (first_.x < next_ && next_ < last().x && depth_ < deepest && samples_ < 2 * mostRootSamples) return;
  if (last().isRoot || !haveOppositeSigns(first_.gap, last().gap)) return passCell();
  narrow(first_, last());
}

void LowestRootSearch::passCell() {
  first_ = ahead_[--depth_];
  walkOn();
}

void LowestRootSearch::divideAt(Point inner) {
  if (depth_ == deepest || samples_ >= 2 * mostRootSamples) return passCell();
  ahead_[depth_++] = inner;
  walkOn();
}

// For a cell of which a part is outside the domain.
bool LowestRootSearch::mayLeaveDomainAtRoot(Point inner) const {
  const Point far = std::isnan(first_.gap) ? last() : first_;
  if (std::isnan(far.gap) && std::isnan(inner.gap)) return false;
  if (std::isnan(far.gap + inner.gap) || last().x - first_.x > edgeShare * (to_ - from_)) return true;
  return haveOppositeSigns(far.gap, inner.gap) ||
         stepsToZero * (std::abs(far.gap) - std::abs(inner.gap)) >= std::abs(inner.gap);
}

void LowestRootSearch::examine(Point inner) {
  const Point end = last();
  const bool isTired = samples_ > mostRootSamples;
  if (std::isnan(first_.gap + inner.gap + end.gap))
    return !isTired && mayLeaveDomainAtRoot(inner) ? divideAt(inner) : passCell();
  const double change = std::abs(end.gap - first_.gap);
  const double bend = std::abs(inner.gap - first_.gap - innerShare * (end.gap - first_.gap));
  // Three samples also line up across an inflection, so a cell must look steady at two scales in a row.
  const bool looksSteady = steadyBends * bend <= change && std::isfinite(change);
  const bool isSteady = looksSteady && end.endsPartOfSteadyCell;
  inner.endsPartOfSteadyCell = ahead_[depth_ - 1].endsPartOfSteadyCell = looksSteady;
  const auto isAtEnd = [&](Point point, double limit) {
    return looksSteady && point.x == limit &&
           std::abs(point.gap) * (end.x - first_.x) <= endRoundings * std::abs(point.x) * change;
  };
  if (isAtEnd(first_, from_)) return finish(from_);
  const bool crossesEarly = haveOppositeSigns(first_.gap, inner.gap);
  if (crossesEarly || haveOppositeSigns(first_.gap, end.gap)) {
    if (isOnPlateau_ || !(isSteady || isTired)) return divideAt(inner);
    return crossesEarly ? narrow(first_, inner) : narrow(inner, end);
  }
  if (isAtEnd(end, to_)) return finish(to_);
  const double nearest = std::min({std::abs(first_.gap), std::abs(inner.gap), std::abs(end.gap)});
  if (!inner.isRoot && (isSteady || isTired || nearest >= clearBends * bend + change || std::isinf(nearest)))
    return passCell();
  divideAt(inner);
}

// The bracket sees the gap with the sign that makes it negative below the root.
void LowestRootSearch::narrow(Point a, Point b) {
  if (b.gap == 0) return probeBeside(b);
  const double sign = first_.gap < 0 ? 1 : -1;
  bracket_.emplace(scalar::RootBracket::Point{a.x, sign * a.gap}, scalar::RootBracket::Point{b.x, sign * b.gap});
  narrowOn();
}

void LowestRootSearch::narrowOn() {
  if (const std::optional<double> x = bracket_->next()) {
    next_ = *x;
    phase_ = Phase::Narrowing;
    return;
  }
  const scalar::RootBracket::Point below = bracket_->negative();
  const scalar::RootBracket::Point above = bracket_->notNegative();
  probeBeside(-below.y < above.y ? Point{below.x, below.y, false} : Point{above.x, above.y, false});
}

void LowestRootSearch::probeBeside(Point candidate) {
  candidate_ = candidate;
  const double reach = probeShare * std::max(std::abs(candidate.x), probeShare * (to_ - from_));
  const double below = std::max(from_, candidate.x - reach);
  const double above = std::min(to_, candidate.x + reach);
  next_ = candidate.gap == 0 || 2 * (candidate.x - below) >= above - candidate.x ? below : above;
  phase_ = Phase::Probing;
}

void LowestRootSearch::judge(Point probe) {
  if (candidate_.gap == 0) {
    isOnPlateau_ = probe.gap == 0 && probe.x > first_.x && probe.x < candidate_.x;
    return isOnPlateau_ ? divideAt(probe) : finish(candidate_.x);
  }
  if (std::abs(candidate_.gap) <= shareAtRoot * std::abs(probe.gap)) return finish(candidate_.x);
  // A jump or a pole. The walk goes on from its far side.
  const scalar::RootBracket::Point beyond = bracket_->notNegative();
  if (beyond.x >= last().x) return passCell();
  first_ = {beyond.x, first_.gap < 0 ? beyond.y : -beyond.y, false};
  walkOn();
}

void findLowestRoots(ResidualsOnLanes residuals, const void* context, const double* ends, std::span<double> roots) {
  const std::size_t lanes = roots.size();
  std::array<LowestRootSearch, mostSearchesAtOnce> searches;
  std::array<double, 3 * mostSearchesAtOnce> out;
  for (std::size_t i = 0; i < lanes; ++i) searches[i].start(ends[i], ends[lanes + i]);
  for (bool goesOn = true; goesOn;) {
    for (std::size_t i = 0; i < lanes; ++i) roots[i] = searches[i].next();
    residuals(context, roots.data(), out.data());
    goesOn = false;
    for (std::size_t i = 0; i < lanes; ++i) {
      if (searches[i].isDone()) continue;
      searches[i].add({out[i], out[lanes + i], out[2 * lanes + i]});
      goesOn |= !searches[i].isDone();
    }
  }
  for (std::size_t i = 0; i < lanes; ++i) roots[i] = searches[i].root();
}

}  // namespace camc::quadrature
