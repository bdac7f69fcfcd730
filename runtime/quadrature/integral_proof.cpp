// The midpoint rule, with each strip's error bounded by its slopes. The strip with the widest bounds is halved until
// the bounds on the sum are close enough. The strips then crowd round every narrow feature, so if the sampled integral
// lies outside the bounds, integrating again over a few strips at a time gets it right.
#include "runtime/quadrature/integral_proof.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "runtime/quadrature/proof_limits.h"

namespace camc::quadrature {
namespace {

using intervals::Interval;
using intervals::Proof;

// Few enough that the first samples of `integral` fall in every strip, however their widths differ.
constexpr std::size_t stripsPerStretch = 16;
constexpr double mostWidthRatio = 4;
// Beside a point without a value, bounds never close. Strips this narrow, as a share of the range, are given up.
constexpr double narrowestSingularStrip = 1e-12;

class IntegralProof {
 public:
  IntegralProof(const intervals::BoxFunction& enclose, Interval whole) : enclose_(enclose), whole_(whole) {}

  Proof tighten() {
    add(whole_);
    while (!hole_ && !isTight()) {
      if (work_ > proofBudget) return Proof::OutOfWork;
      // Adding up is not free, so a quarter of the strips are halved between two sums.
      for (std::size_t count = open_.size() / 4 + 1; count > 0 && !open_.empty() && work_ <= proofBudget; --count)
        halveWorst();
    }
    return givenUp_.empty() ? Proof::Proved : Proof::Undecided;
  }

  // A place inside a stretch where the function has no value.
  std::optional<double> hole() const { return hole_; }

  Interval bounds() const {
    Interval sum = givenUp_.empty() ? Interval{} : Interval::entire();
    for (const Bounded& strip : open_) sum = sum + strip.area;
    return sum;
  }

  double tolerance() const {
    double magnitude = 0;
    for (const Bounded& strip : open_) magnitude += strip.area.leastMagnitude();
    return provedAccuracy * magnitude;
  }

  // Runs of neighbouring strips of about one width.
  std::vector<Interval> stretches() const {
    std::vector<Interval> strips = givenUp_;
    for (const Bounded& strip : open_) strips.push_back(strip.range);
    std::ranges::sort(strips, {}, &Interval::low);
    std::vector<Interval> runs;
    Interval widths = Interval::empty();
    std::size_t count = stripsPerStretch;
    for (Interval strip : strips) {
      widths.include(strip.width());
      if (++count <= stripsPerStretch && widths.high <= mostWidthRatio * widths.low) {
        runs.back().high = strip.high;
        continue;
      }
      runs.push_back(strip);
      widths = Interval::point(strip.width());
      count = 1;
    }
    return runs;
  }

  const std::vector<Interval>& singularStrips() const { return givenUp_; }

 private:
  struct Bounded {
    Interval range;
    Interval area;

    bool operator<(const Bounded& other) const { return area.width() < other.area.width(); }
  };

  bool isTight() const {
    double doubt = 0;
    for (const Bounded& strip : open_) doubt += strip.area.width();
    return doubt <= tolerance();
  }

  void add(Interval range) {
    intervals::Enclosure enclosure;
    work_ += enclose_({&range, 1}, {&enclosure, 1});
    const bool narrow = range.width() <= narrowestSingularStrip * std::max(whole_.width(), range.magnitude());
    if (enclosure.value.isEmpty() && !narrow) hole_ = range.midpoint();
    const bool singular = enclosure.value.isEmpty() || enclosure.value.magnitude() >= intervals::largest;
    if ((singular && narrow) || hole_ || !(std::nextafter(range.low, range.high) < range.high))
      return givenUp_.push_back(range);
    // A strip that may hide a stretch without a value must be halved, however small its area.
    const bool doubtful = singular || (enclosure.mayFault && !narrow);
    open_.push_back(
        {range, doubtful ? Interval::entire()
                         : intervals::meanValue(enclosure, 0, range) * (Interval::point(range.high) - range.low)});
    std::push_heap(open_.begin(), open_.end());
  }

  void halveWorst() {
    std::pop_heap(open_.begin(), open_.end());
    const Interval range = open_.back().range;
    open_.pop_back();
    add({range.low, range.midpoint()});
    add({range.midpoint(), range.high});
  }

  const intervals::BoxFunction& enclose_;
  Interval whole_;
  std::vector<Bounded> open_;  // a heap
  std::vector<Interval> givenUp_;
  std::optional<double> hole_;
  double work_ = 0;
};

// The stretches close round a singular point are integrated as one, since `integral` needs room to extrapolate there.
RangeResult integrateAgain(const std::function<double(double)>& function, const IntegralProof& proof, Interval whole) {
  constexpr double roomRoundSingularity = 1e-4;
  auto isNearSingularity = [&](double x) {
    return std::ranges::any_of(proof.singularStrips(), [&](Interval strip) {
      return std::abs(x - strip.midpoint()) < roomRoundSingularity * whole.width();
    });
  };
  RangeResult total{0, whole.low};
  double from = whole.low;
  for (Interval stretch : proof.stretches()) {
    if (stretch.high < whole.high && isNearSingularity(stretch.high)) continue;
    RangeResult part = integral(function, std::exchange(from, stretch.high), stretch.high);
    if (std::isnan(part.value)) return part;
    total.value += part.value;
  }
  return total;
}

}  // namespace

Proof proveIntegral(const std::function<double(double)>& function, const intervals::BoxFunction& enclose, double from,
                    double to, RangeResult& result) {
  if (from == to) return Proof::Proved;
  const Interval whole{std::min(from, to), std::max(from, to)};
  IntegralProof proof(enclose, whole);
  Proof outcome = proof.tighten();
  if (proof.hole()) {
    result = {std::nan(""), *proof.hole()};
    return Proof::Proved;
  }
  const double sign = from < to ? 1 : -1;
  const Interval bounds = proof.bounds();
  if (outcome == Proof::Proved && bounds.contains(sign * result.value)) return outcome;
  const RangeResult again = integrateAgain(function, proof, whole);
  if (outcome == Proof::Proved) {
    result.value =
        sign * (std::isnan(again.value) ? bounds.midpoint() : std::clamp(again.value, bounds.low, bounds.high));
  } else if (std::abs(sign * again.value - result.value) >
             std::max(proof.tolerance(), provedAccuracy * std::abs(again.value))) {
    result.value = sign * again.value;
  }
  return outcome;
}

}  // namespace camc::quadrature
