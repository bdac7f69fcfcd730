#include "runtime/ode/switched_system.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace camc::ode {
namespace {

constexpr double free = -1;
constexpr double tiny = std::numeric_limits<double>::min();

// The step of the differences that give the gaps' rates, as a share of the time in which the motion changes.
constexpr double nudgeShare = 1e-3;
// A share outside 0 .. 1 only says by which side the motion leaves, so it is kept between these.
constexpr double leavesByNearSide = -1;
constexpr double leavesByFarSide = 2;
// A blended rate below this share of its parts is rounding. It is set to zero, so that what is stuck does not creep.
constexpr double stuckShare = 1e-12;
// Gaps whose rates are proportional to within this share have the same boundary. Differences give no more digits.
constexpr double proportionalShare = 1e-6;
// The motion is at a boundary if it would get there within this share of a nudge.
constexpr double boundaryNudges = 1e-2;
// Switches that have changed more often than this in one instant are going round in a circle.
constexpr std::size_t spareChanges = 16;
constexpr std::size_t changesPerSwitch = 8;

// Solves `effects * shares = needs` for the share of each slide's far side in the blend. Column j holds how the far
// side of slide j changes the rate of every gap. If a far side no longer pushes back, its share is outside 0 .. 1.
std::vector<double> solveShares(std::vector<std::vector<double>> effects, std::vector<double> needs) {
  const std::size_t count = needs.size();
  for (std::size_t pivot = 0; pivot < count; ++pivot) {
    if (!(effects[pivot][pivot] > 0)) continue;
    for (std::size_t row = 0; row < count; ++row) {
      if (row == pivot) continue;
      const double factor = effects[pivot][row] / effects[pivot][pivot];
      for (std::vector<double>& column : effects) column[row] -= factor * column[pivot];
      needs[row] -= factor * needs[pivot];
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double leaving = needs[i] > 0 ? leavesByFarSide : leavesByNearSide;
    needs[i] = effects[i][i] > 0 ? std::clamp(needs[i] / effects[i][i], leavesByNearSide, leavesByFarSide) : leaving;
  }
  return needs;
}

}  // namespace

SwitchedSystem::SwitchedSystem(const Dynamics& dynamics, bool observing)
    : dynamics_(dynamics),
      observing_(observing),
      states_(dynamics.start.size()),
      switches_(dynamics.switches),
      inputs_(readingSize(), free),
      modes_(std::span(inputs_).last(switches_)),
      slack_(switches_, 0.0) {
  Reading outputs(readingSize());
  evaluate(0, dynamics.start, outputs);
  for (std::size_t i = 0; i < switches_; ++i) modes_[i] = outputs[firstMargin() + i] < 0 ? 1 : 0;
}

void SwitchedSystem::setTimeScale(double duration) { nudge_ = nudgeShare * duration; }

bool SwitchedSystem::isDefined(const Reading& outputs) const {
  double zeroIfFinite = 0;
  for (std::size_t i = 1; i <= states_; ++i) zeroIfFinite += 0 * outputs[i];
  return zeroIfFinite == 0 && !(observing_ && std::isnan(outputs[0]));
}

bool SwitchedSystem::evaluate(double time, std::span<const double> state, Reading& outputs) {
  inputs_[0] = time;
  for (std::size_t i = 0; i < states_; ++i) inputs_[1 + i] = state[i];
  dynamics_.evaluate(inputs_.data(), outputs.data());
  return isDefined(outputs) || evaluateFreely(outputs);
}

// A held branch may be undefined past its boundary, where a trial stage can land. The free formula then stands in.
bool SwitchedSystem::evaluateFreely(Reading& outputs) {
  undefinedInputs_ = inputs_;
  std::ranges::fill(std::span(undefinedInputs_).last(switches_), free);
  dynamics_.evaluate(undefinedInputs_.data(), outputs.data());
  return isDefined(outputs);
}

double SwitchedSystem::margin(std::size_t index, double gap) const {
  return (modes_[index] == 0 ? gap : gap == 0 ? -tiny : -gap) + slack_[index];
}

bool SwitchedSystem::readRates(double time, std::span<const double> state, Reading& reading) {
  return evaluate(time, state, reading) && (slides_.empty() || blendSlides(time, state, reading));
}

void SwitchedSystem::turnGapsToMargins(Reading& reading) const {
  double* margins = reading.data() + firstMargin();
  for (std::size_t i = 0; i < switches_; ++i) margins[i] = margin(i, margins[i]);
  for (std::size_t slide = 0; slide < slides_.size(); ++slide) {
    for (const std::size_t i : slides_[slide]) margins[i] = farShares_[slide] * (1 - farShares_[slide]);
  }
}

bool SwitchedSystem::read(double time, std::span<const double> state, Reading& reading) {
  const bool defined = readRates(time, state, reading);
  if (defined) {
    turnGapsToMargins(reading);
  } else {
    std::ranges::fill(std::span(reading).last(switches_), std::numeric_limits<double>::quiet_NaN());
  }
  return defined;
}

void SwitchedSystem::flip(const Slide& switches) {
  for (const std::size_t i : switches) modes_[i] = 1 - modes_[i];
}

// How fast each gap changes, as the time and the states move at the given rates.
std::vector<double> SwitchedSystem::gapRates(double time, std::span<const double> state, double timeRate,
                                             const Reading& rates) {
  std::vector<double> result(switches_, 0.0);
  std::vector<double> moved(states_);
  Reading outputs(readingSize());
  for (const double step : {-nudge_, nudge_}) {
    for (std::size_t i = 0; i < states_; ++i) moved[i] = state[i] + step * rates[1 + i];
    evaluate(time + step * timeRate, moved, outputs);
    for (std::size_t i = 0; i < switches_; ++i) result[i] += outputs[firstMargin() + i] / (2 * step);
  }
  return result;
}

// Blends in the far side of each slide. `outputs` must hold the values with every slide on its near side.
bool SwitchedSystem::blendSlides(double time, std::span<const double> state, Reading& outputs) {
  const std::vector<double> nearRates = gapRates(time, state, 1, outputs);
  const auto inwards = [&](const Slide& slide) { return modes_[slide.front()] == 0 ? 1.0 : -1.0; };
  std::vector<Reading> farSides(slides_.size(), outputs);
  std::vector<std::vector<double>> effects(slides_.size());
  std::vector<double> needs;
  for (std::size_t j = 0; j < slides_.size(); ++j) {
    flip(slides_[j]);
    const bool defined = evaluate(time, state, farSides[j]);
    const std::vector<double> farRates = gapRates(time, state, 1, farSides[j]);
    flip(slides_[j]);
    if (!defined) return false;
    for (const Slide& slide : slides_) {
      effects[j].push_back(inwards(slide) * (farRates[slide.front()] - nearRates[slide.front()]));
    }
    needs.push_back(-inwards(slides_[j]) * nearRates[slides_[j].front()]);
  }
  farShares_ = solveShares(std::move(effects), std::move(needs));
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    const double near = outputs[i];
    double largest = 0;
    for (std::size_t j = 0; j < slides_.size(); ++j) {
      if (farSides[j][i] == near) continue;
      outputs[i] += farShares_[j] * (farSides[j][i] - near);
      largest = std::max(largest, std::abs(farSides[j][i] - near));
    }
    if (std::abs(outputs[i]) < stuckShare * largest) outputs[i] = 0;
  }
  return true;
}

// This switch, and the others that must change now and have the same boundary, as `v > 0` and `v < 0` do. Their gaps
// are then proportional, which is tested along two arbitrary directions.
SwitchedSystem::Slide SwitchedSystem::onSameBoundary(std::size_t index, double time, std::span<const double> state,
                                                     const Reading& reading) {
  Slide others;
  for (std::size_t i = index + 1; i < switches_; ++i) {
    const auto holds = [i](const Slide& slide) { return std::ranges::count(slide, i) > 0; };
    if (reading[firstMargin() + i] < 0 && std::ranges::none_of(slides_, holds)) others.push_back(i);
  }
  Slide group{index};
  if (others.empty()) return group;
  const auto along = [&](double seed) {
    Reading direction = reading;
    for (std::size_t i = 1; i <= states_; ++i) direction[i] *= 1 + std::fmod(seed * static_cast<double>(i * i), 1);
    return gapRates(time, state, 1, direction);
  };
  const std::vector<double> first = along(std::numbers::phi);
  const std::vector<double> second = along(std::numbers::sqrt2);
  for (const std::size_t i : others) {
    const double product = first[i] * second[index];
    if (std::abs(product - second[i] * first[index]) < proportionalShare * std::abs(product)) group.push_back(i);
  }
  return group;
}

// Flips a switch at its boundary. If the other side pushes the motion straight back, the switch starts to slide.
void SwitchedSystem::cross(std::size_t index, double time, std::span<const double> state, const Reading& reading) {
  const Slide group = onSameBoundary(index, time, state, reading);
  const double onwards = modes_[index] == 0 ? -1 : 1;
  const double arriving = onwards * gapRates(time, state, 1, reading)[index];
  flip(group);
  for (const std::size_t i : group) slack_[i] = 0;
  Reading beyond(readingSize());
  if (!read(time, state, beyond)) return;
  const double leaving = onwards * gapRates(time, state, 1, beyond)[index];
  // A gap may also jump across zero, and then the motion is not at its boundary.
  const bool atBoundary = beyond[firstMargin() + index] <= boundaryNudges * nudge_ * (arriving - leaving);
  if (arriving >= 0 && leaving < 0 && atBoundary) slides_.push_back(group);
}

// Gives a switch enough slack for a margin that rounding has left just below zero.
void SwitchedSystem::allowFor(std::size_t index, double margin) {
  if (margin < 0) slack_[index] += tiny - 2 * margin;
}

// Ends a slide, on the side that the motion leaves by.
void SwitchedSystem::release(std::size_t slide, double time, std::span<const double> state) {
  const Slide group = std::move(slides_[slide]);
  slides_.erase(slides_.begin() + static_cast<std::ptrdiff_t>(slide));
  if (farShares_[slide] > 1) flip(group);
  Reading reading(readingSize());
  read(time, state, reading);
  for (const std::size_t i : group) allowFor(i, reading[firstMargin() + i]);
}

// Changes switches until no margin is negative. One change can call for another, since a gap may depend on a switch.
bool SwitchedSystem::settle(double time, std::span<const double> state) {
  Reading reading(readingSize());
  for (std::size_t round = 0; round < spareChanges + changesPerSwitch * switches_; ++round) {
    if (!read(time, state, reading)) return true;  // the caller's own reading will fail too
    const auto margins = std::span(reading).last(switches_);
    const auto spent = std::ranges::find_if(margins, [](double margin) { return margin < 0; });
    if (spent == margins.end()) return true;
    const auto index = static_cast<std::size_t>(spent - margins.begin());
    const auto slide = std::ranges::find_if(slides_, [&](const Slide& s) { return std::ranges::count(s, index) > 0; });
    if (slide == slides_.end()) {
      cross(index, time, state, reading);
    } else {
      release(static_cast<std::size_t>(slide - slides_.begin()), time, state);
    }
  }
  return false;
}

bool SwitchedSystem::switchAt(double time, std::span<const double> before, std::span<double> state) {
  const std::size_t slidesBefore = slides_.size();
  if (!settle(time, state)) return false;
  const bool stuck = slides_.size() > slidesBefore;
  const auto passedZero = [&](std::size_t i) {
    return before[i] == 0 ? stuck && state[i] != 0 : state[i] != 0 && (before[i] < 0) != (state[i] < 0);
  };
  std::vector<double> zeroed(state.begin(), state.end());
  for (std::size_t i = 0; i < states_; ++i) {
    if (passedZero(i)) zeroed[i] = 0;
  }
  Reading past(readingSize());
  Reading atZero(readingSize());
  if (std::ranges::equal(zeroed, state) || !read(time, state, past) || !read(time, zeroed, atZero)) return true;
  std::ranges::copy(zeroed, state.begin());
  for (std::size_t i = 0; i < switches_; ++i) {
    const std::size_t at = firstMargin() + i;
    if (-atZero[at] < past[at] / 2) allowFor(i, atZero[at]);
  }
  return settle(time, state);
}

}  // namespace camc::ode
