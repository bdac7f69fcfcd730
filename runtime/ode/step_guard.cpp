#include "runtime/ode/step_guard.h"

#include <numeric>

namespace camc::ode {
namespace {

using intervals::Enclosure;
using intervals::Interval;

// A search for a dip halves a step down to this share, as finely as a crossing is located.
constexpr double finestPiece = 1e-12;
// Enough to go that far down at two places. A margin that cancels to rounding noise would be halved for ever.
constexpr int mostHalvings = 200;
constexpr int mostFailedSearches = 8;
// A dip of fewer roundings than this, of the margin's inputs, may be only the rounding of the control points.
constexpr double noiseRoundings = 64;
// A step's error estimate is trusted to this factor.
constexpr double errorAllowance = 10;

// A curve is resolved if the doubt in its slopes could move it by at most this many times its size within the step.
// That lets an `exp` grow by some e^4 in a step and a `sin` turn by some two radians, which the error control then
// sees.
constexpr double mostDoubt = 4;
// A curve below this share of its largest size, or below any physical size, is the far tail of a pulse.
constexpr double tailShare = 1e-12;
constexpr double tailSize = 1e-30;
// Closing in on the narrowest pulse takes some 50 cuts. Each step in which the curve then does something repays a few.
// Far more that are not repaid come from loose enclosures.
constexpr int cutsRepaid = 8;
constexpr int mostIdleCuts = 200;
// A curve does something in a step if it changes by this share of its size, and bends by this share of its change.
constexpr double leastChange = 0.3;
constexpr double leastBend = 0.03;
// In the shortest step, a change by this share of its size is a jump or a pole, which repays all the cuts before it.
constexpr double leastJump = 1e-6;

// Whether the function is linear over its box, so that no narrower box could say more of its slopes.
bool isLinear(const Enclosure& enclosure, const Path& path) {
  constexpr double rounding = 1e-12;
  for (std::size_t i = 0; i < path.size(); ++i) {
    const Interval slope = enclosure.slope(i);
    if (path[i].range.isPoint()) continue;
    if (!slope.isBounded() || slope.width() > rounding * slope.magnitude()) return false;
  }
  return true;
}

// The sum of `weight(slope, coordinate)` over the coordinates that move and that the function may change with.
template <typename Weight>
double sumOverSlopes(const Enclosure& enclosure, const Path& path, Weight weight) {
  double sum = 0;
  intervals::forEach(enclosure.directions & ((intervals::Directions{1} << path.size()) - 1), [&](std::size_t i) {
    if (!path[i].range.isPoint()) sum += weight(enclosure.slopes[i], i);
  });
  return sum;
}

bool isNeverNegative(const Enclosure& gap, SwitchedSystem::Scale scale) {
  return (scale.sign > 0 ? gap.value.low : -gap.value.high) + scale.offset >= 0;
}

}  // namespace

// Halves the step, earlier half first, until each piece is cleared or a sample is negative.
class StepGuard::DipSearch {
 public:
  using Dip = std::optional<std::pair<CurvePoint, CurvePoint>>;

  DipSearch(StepGuard& guard, std::size_t signal, const Curve& margin)
      : guard_(guard), bounds_(guard.bounds_), whole_(guard.path_), signal_(signal), margin_(margin) {}

  Dip upTo(CurvePoint last) {
    const CurvePoint first{whole_.startTime(), guard_.step_->start().reading[signal_]};
    // Another margin's crossing may have been located beyond one of this margin's that no sample showed.
    if (last.y < -wobble(first.y) && first.y >= 0) return std::pair(first, last);
    if (last.x == whole_.endTime()) return withStandingBox(whole_, first, last);
    return withStandingBox(whole_.splitAt(last.x).first, first, last);
  }

  [[nodiscard]] bool ranOutOfWork() const { return halvingsLeft_ < 0; }

 private:
  Dip withStandingBox(const Path& piece, CurvePoint first, CurvePoint last) {
    do {
      if (isClear(bounds_[signal_], piece, first.y, last.y)) return std::nullopt;
    } while (!isLinear(bounds_[signal_], whole_) && bounds_.narrow(whole_));
    return halve(piece, first, last);
  }

  Dip within(const Path& piece, CurvePoint first, CurvePoint last) {
    if (isClear(bounds_[signal_], piece, first.y, last.y)) return std::nullopt;
    if (!isLinear(bounds_[signal_], whole_) && isClear(bounds_.over(piece, signal_), piece, first.y, last.y))
      return std::nullopt;
    return halve(piece, first, last);
  }

  Dip halve(const Path& piece, CurvePoint first, CurvePoint last) {
    const double resolution = std::max(finestPiece * whole_.duration(), noiseRoundings * roundingUnit * last.x);
    if (last.x - first.x <= resolution || --halvingsLeft_ < 0) return std::nullopt;
    const double time = std::midpoint(first.x, last.x);
    const CurvePoint middle{time, margin_(time)};
    if (middle.y < -wobble(first.y)) return std::pair(first, middle);
    const auto [before, after] = piece.splitAt(time);
    if (const Dip dip = within(before, first, middle); dip || ranOutOfWork()) return dip;
    return middle.y < 0 ? within(after, {time, 0}, last) : within(after, middle, last);
  }

  // A margin that leaves its boundary gently may dip by the step's own error, which is no switching.
  [[nodiscard]] double wobble(double from) const {
    const std::vector<double>& errors = guard_.step_->errors();
    const double size = errorAllowance * sumOverSlopes(bounds_[signal_], whole_, [&](Interval slope, std::size_t i) {
                          return i == 0 || !slope.isBounded() ? 0 : slope.leastMagnitude() * std::abs(errors[i - 1]);
                        });
    return std::max(from, guard_.step_->start().reading[signal_]) <= size ? size : 0;
  }

  // Whether the margin is nowhere negative on a piece, at whose ends it is `first` and `last`.
  [[nodiscard]] bool isClear(const Enclosure& gap, const Path& piece, double first, double last) const {
    const double reach = sumOverSlopes(
        gap, piece, [&](Interval slope, std::size_t i) { return slope.magnitude() * piece[i].range.width(); });
    if (std::max(first, last) >= reach || gap.value.isEmpty()) return true;
    const SwitchedSystem::Scale scale = guard_.system_.scaleOfMargin(signal_);
    if (isNeverNegative(gap, scale)) return true;
    if (!std::isfinite(reach)) return false;

    // The slopes times the legs of the control polygon bound the legs of a Bézier curve that the margin stays above,
    // whether it is drawn forwards from `first` or backwards from `last`.
    const double noise = noiseRoundings * roundingUnit * sumOverSlopes(gap, piece, [&](Interval slope, std::size_t i) {
                           const double speed = whole_[i].range.width() / whole_.duration();
                           return slope.leastMagnitude() * (piece[i].range.magnitude() + speed * piece.endTime());
                         });
    const double lowest = -noise - wobble(first);
    const auto staysUp = [&](double height, bool forwards) {
      for (std::size_t k = 0; k < Path::degree && height >= lowest; ++k) {
        const std::size_t from = forwards ? k : Path::degree - k;
        const std::size_t to = forwards ? from + 1 : from - 1;
        height += sumOverSlopes(gap, piece, [&](Interval slope, std::size_t i) {
          const double leg = scale.sign * (piece[i].points[to] - piece[i].points[from]);
          return std::min(slope.low * leg, slope.high * leg);
        });
      }
      return height >= lowest;
    };
    return first < last ? staysUp(first, true) || staysUp(last, false) : staysUp(last, false) || staysUp(first, true);
  }

  StepGuard& guard_;
  PathBounds& bounds_;
  const Path& whole_;
  std::size_t signal_;
  const Curve& margin_;
  int halvingsLeft_ = mostHalvings;
};

StepGuard::StepGuard(const Dynamics& dynamics, const SwitchedSystem& system, bool awaits, double until)
    : system_(system),
      isOn_(dynamics.enclose != nullptr),
      path_(std::min(dynamics.layout.boundedStates, intervals::mostDirections - 1)),
      bounds_(dynamics, system, until),
      records_(system.readingSize()) {
  for (std::size_t i = awaits ? 1 : 0; i < system.firstMargin(); ++i) records_[i].givenUp = true;
  for (std::size_t i = system.endOfMargins() - dynamics.layout.equalities; i < system.endOfMargins(); ++i)
    records_[i].givenUp = true;
}

void StepGuard::follow(const Step& step, const Moment& inner) {
  if (!isOn_) return;
  step_ = &step;
  inner_ = &inner;
  path_.follow(step, inner);
  bounds_.cover(path_);
  if (edition_ != bounds_.edition()) readBounds();
  doubtful_.clear();
  if (open_.empty()) return;
  const std::size_t size = path_.size();
  std::array<double, intervals::mostDirections> widths;
  for (std::size_t i = 0; i < size; ++i) widths[i] = path_[i].range.high - path_[i].range.low;
  const double* steepness = steepness_.data();
  for (const std::size_t signal : open_) {
    const double change = std::inner_product(widths.begin(), widths.begin() + size, steepness, 0.0);
    steepness += size;
    if (!(inner.reading[signal] >= change)) doubtful_.push_back(signal);
  }
}

void StepGuard::readBounds() {
  edition_ = bounds_.edition();
  open_.clear();
  steepness_.clear();
  for (std::size_t signal = 0; signal < system_.endOfMargins(); ++signal) {
    const Enclosure& gap = bounds_[signal];
    // The margin of a switch that slides is not its gap.
    records_[signal].isGuarded = !records_[signal].givenUp && !gap.value.isEmpty() && !system_.slides(signal);
    if (!guards(signal) || isNeverNegative(gap, system_.scaleOfMargin(signal))) continue;
    open_.push_back(signal);
    for (std::size_t i = 0; i < path_.size(); ++i) steepness_.push_back(gap.slope(i).magnitude());
  }
}

std::optional<std::pair<CurvePoint, CurvePoint>> StepGuard::findDip(std::size_t signal, const Curve& margin,
                                                                    CurvePoint last) {
  if (last.x <= path_.startTime()) return std::nullopt;
  DipSearch search(*this, signal, margin);
  const DipSearch::Dip dip = search.upTo(last);
  Record& record = records_[signal];
  if (search.ranOutOfWork() && ++record.failures == mostFailedSearches) {
    record.givenUp = true;
    edition_ = 0;
  }
  return dip;
}

bool StepGuard::mayHidePulse(std::size_t signal, bool crossesSwitch, bool canCut) {
  const Stretch samples{
      {0, step_->start().reading[signal]}, {0, inner_->reading[signal]}, {0, step_->end().reading[signal]}};
  if (!std::isfinite(samples.first.y + samples.inner.y + samples.last.y)) return false;
  const auto [low, high] = std::minmax({samples.first.y, samples.inner.y, samples.last.y});
  const double size = std::max(-low, high);
  Record& record = records_[signal];
  record.largest = std::max(record.largest, size);
  if (!canCut) {
    if (high - low > leastJump * size) record.failures = 0;
    return false;
  }
  const double tail = std::max(tailSize, tailShare * record.largest);
  const auto isResolved = [&](const Enclosure& curve) {
    const double doubt = sumOverSlopes(
        curve, path_, [&](Interval slope, std::size_t i) { return slope.width() * path_[i].range.width(); });
    return doubt <= mostDoubt * size || curve.value.isEmpty() || curve.value.magnitude() <= tail;
  };
  do {
    if (isResolved(bounds_[signal])) break;
  } while (bounds_.narrow(path_));
  // A held branch may be undefined past its switch, and no shorter step that reaches the switch would mend that.
  if (!isResolved(bounds_[signal]) && !(crossesSwitch && bounds_[signal].mayFault)) {
    record.givenUp = ++record.failures > mostIdleCuts;
    return true;
  }
  if (high - low > leastChange * size && samples.bend() > leastBend * (high - low))
    record.failures = std::max(0, record.failures - cutsRepaid);
  return false;
}

bool StepGuard::isTooLong(bool crossesSwitch, bool canCut) {
  for (std::size_t signal = system_.firstCurve(); isOn_ && signal < system_.readingSize(); ++signal) {
    if (!records_[signal].givenUp && mayHidePulse(signal, crossesSwitch, canCut)) return true;
  }
  return false;
}

}  // namespace camc::ode
