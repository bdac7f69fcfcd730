#include "runtime/ode/error_control.h"

#include <algorithm>
#include <cmath>

namespace camc::ode {
namespace {

// A state that starts from zero would need many short steps to keep its relative error. An earlier run has shown how
// large it gets, so this share of that is used as its size from the start.
constexpr double knownShare = 1e-3;

// A state has sunk if it stays below this share of its largest size for this many steps: it is not just passing zero.
constexpr double sunkShare = 1e-4;
constexpr int stepsToSink = 3;
constexpr int notFallen = -1;  // in place of a count: a state that is small because it is leaving zero has not sunk
constexpr double risenShare = 10 * sunkShare;
// How far down a state is followed to its own relative error, where that is asked for.
constexpr double deepestShare = 1e-60;

// The first step of a state that leaves zero is in order if its error is below this share of where it ends.
constexpr double errorOfStart = 1e-3;
constexpr int mostRetriedStarts = 40;
constexpr double shortestRetriedStart = 1e-10;  // as a share of the time

}  // namespace

ErrorControl::ErrorControl(std::size_t states, const RunSettings& settings, double until, const RunOutcome* earlier)
    : tolerance_(settings.tolerance),
      until_(until),
      histories_(states),
      knownSizes_(states),
      smallestSizes_(states, settings.smallestSize),
      stepsSunk_(states, notFallen),
      sizes_(states) {
  for (const std::size_t i : settings.followedDown) smallestSizes_[i] = deepestShare;
  for (std::size_t i = 0; earlier != nullptr && i < states; ++i) {
    knownSizes_[i] = knownShare * earlier->states[i].largest;
    // If that run let a state rise too far, this one is misled about its size, and may not see it sink.
    histories_[i] = {.hasSunk = earlier->states[i].hasSunk, .hasRisen = earlier->states[i].hasRisen};
  }
}

// A state that is only now leaving zero has no size to measure its error by. If it grows as a high power of the time,
// its relative error is the same in a step of any length. But a large one may also mean that the step is unstable, so
// shorter steps are tried first.
bool ErrorControl::excusesStart(const Step& step, double error, double size) {
  const double duration = step.end().time - step.start().time;
  if (duration > briefStep * until_) return false;
  return error <= errorOfStart * size || duration < shortestRetriedStart * step.start().time ||
         duration < shortestStep * until_ / briefStep || ++retriedStarts_ > mostRetriedStarts;
}

double ErrorControl::errorOf(const Step& step, std::size_t& blamed) {
  double worst = 0;
  for (std::size_t i = 0; i < histories_.size(); ++i) {
    const double before = std::abs(step.start().state[i]);
    const double largest = largestOf(i);
    const double size = std::max({before, std::abs(step.end().state[i]), smallestSizes_[i] * largest});
    const double error = std::abs(step.errors()[i]);
    if (error <= worst * size || (largest == 0 && excusesStart(step, error, size))) continue;
    worst = error / size;
    blamed = i;
  }
  return worst / tolerance_;
}

const std::vector<double>& ErrorControl::sizesAt(const Moment& moment) {
  for (std::size_t i = 0; i < sizes_.size(); ++i)
    sizes_[i] = std::max(std::abs(moment.state[i]), smallestSizes_[i] * largestOf(i));
  return sizes_;
}

void ErrorControl::follow(const Moment& now) {
  for (std::size_t i = 0; i < histories_.size(); ++i) {
    StateHistory& history = histories_[i];
    const double size = std::abs(now.state[i]);
    history.largest = std::max(history.largest, size);
    int& steps = stepsSunk_[i];
    if (size > risenShare * history.largest) {
      history.hasRisen |= steps >= stepsToSink;
      steps = 0;
    } else if (size == 0) {
      steps = notFallen;
    } else if (size < sunkShare * history.largest && steps != notFallen) {
      history.hasSunk |= ++steps >= stepsToSink;
    }
  }
}

}  // namespace camc::ode
