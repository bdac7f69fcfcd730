#include "runtime/ode/switched_system.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace camc::ode {
namespace {

constexpr double free = -1;
constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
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
// Two forms of one comparison round differently. So a twin may be short of its own boundary by this share of a nudge,
// or by this many roundings of the time or the states.
constexpr double twinNudges = 1e-6;
constexpr double twinRoundings = 256 * std::numeric_limits<double>::epsilon();
// The rate that a state at rest is given when gaps are compared, as a share of the fastest state's.
constexpr double restingShare = 1e-2;
// Switches that have changed more often than this in one instant are going round in a circle.
constexpr std::size_t spareChanges = 16;
constexpr std::size_t changesPerSwitch = 8;

// A factor from 1 to 2 for state `i`, with no pattern that a formula could cancel.
double unevenFactor(double seed, std::size_t i) {
  const double multiple = seed * static_cast<double>(i * i);
  return 1 + multiple - std::floor(multiple);
}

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
      switches_(dynamics.layout.switches),
      stairs_(dynamics.layout.stairs),
      inputs_(inputCount(), free),
      modes_(std::span(inputs_).subspan(firstMargin(), switches_)),
      levels_(std::span(inputs_).last(stairs_)),
      slack_(switches_, 0.0) {
  Reading outputs(readingSize());
  std::ranges::fill(levels_, undefined);
  evaluate(0, dynamics.start, outputs);
  for (std::size_t i = 0; i < switches_; ++i) modes_[i] = outputs[firstMargin() + i] < 0 ? 1 : 0;
  climbStairs(outputs);
}

SwitchedSystem::Scale SwitchedSystem::scaleOfMargin(std::size_t signal) const {
  if (signal < firstMargin()) return {};
  const std::size_t index = signal - firstMargin();
  return {modes_[index] == 0 ? 1.0 : -1.0, slack_[index]};
}

void SwitchedSystem::fillHeldInputs(std::span<intervals::Interval> box) const {
  using intervals::Interval;
  for (std::size_t i = firstMargin(); i < inputCount(); ++i)
    box[i] = std::isnan(inputs_[i]) ? Interval::empty() : Interval::point(inputs_[i]);
  for (const Slide& slide : slides_) {
    for (const std::size_t i : slide) box[firstMargin() + i] = {0, 1};
  }
}

// The slide that holds a switch, or the number of slides if none does.
std::size_t SwitchedSystem::slideOf(std::size_t index) const {
  const auto holds = [index](const Slide& slide) { return std::ranges::count(slide, index) > 0; };
  return static_cast<std::size_t>(std::ranges::find_if(slides_, holds) - slides_.begin());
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

void SwitchedSystem::differentiate(const Moment& moment, std::span<double> slopes) {
  if (!dynamics_.differentiate || !slides_.empty()) return;
  inputs_[0] = moment.time;
  std::ranges::copy(moment.state, inputs_.begin() + 1);
  dynamics_.differentiate(inputs_.data(), slopes.data());
}

// A held branch may be undefined past its boundary, where a trial stage can land. The free formula then stands in.
bool SwitchedSystem::evaluateFreely(Reading& outputs) {
  undefinedInputs_ = inputs_;
  std::ranges::fill(std::span(undefinedInputs_).subspan(firstMargin(), switches_), free);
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
    std::ranges::fill(std::span(reading).subspan(firstMargin()), undefined);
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
  for (std::size_t i = firstCurve(); i < readingSize(); ++i) {
    // A curve counts in full, whichever side it belongs to.
    for (const Reading& far : farSides) outputs[i] = outputs[i] == 0 ? far[i] : outputs[i];
  }
  for (std::size_t i = 0; i < endOfMargins(); ++i) {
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

// How far each gap may be from that of a twin, only because the states are rounded.
std::vector<double> SwitchedSystem::gapRoundings(double time, std::span<const double> state) {
  constexpr double shift = 1e-8;  // of each state: far above its rounding, and far below any feature
  Reading direction(firstMargin());
  for (std::size_t i = 1; i <= states_; ++i)
    direction[i] = state[i - 1] * unevenFactor(std::numbers::phi, i) * shift / nudge_;
  std::vector<double> roundings = gapRates(time, state, 0, direction);
  for (double& size : roundings) size = tiny + twinRoundings * std::abs(size) * nudge_ / shift;
  return roundings;
}

// This switch and its twins: the others that have the same boundary, as `a > b`, `b > a` and `2 * a <= 2 * b` do. Their
// gaps are proportional, which is tested along two arbitrary directions. Each twin is put on the side that this one is
// on, since on the boundary itself they may be in a combination that is found on neither side.
SwitchedSystem::Slide SwitchedSystem::joinTwins(std::size_t index, double time, std::span<const double> state,
                                                const Reading& reading, std::span<const double> tolerances) {
  Slide group{index};
  Slide near;
  for (std::size_t i = 0; i < switches_; ++i) {
    const bool arrived = reading[firstMargin() + i] <= slack_[i] + tolerances[i];
    if (i != index && arrived && slideOf(i) == slides_.size()) near.push_back(i);
  }
  if (near.empty()) return group;
  // A state at rest is moved too, or two gaps could seem alike only because what tells them apart stands still.
  double fastest = 0;
  for (std::size_t i = 1; i <= states_; ++i) fastest = std::max(fastest, std::abs(reading[i]));
  const auto along = [&](double seed) {
    Reading direction = reading;
    for (std::size_t i = 1; i <= states_; ++i) {
      if (direction[i] == 0) direction[i] = restingShare * fastest;
      direction[i] *= unevenFactor(seed, i);
    }
    return gapRates(time, state, 1, direction);
  };
  const std::vector<double> first = along(std::numbers::phi);
  const std::vector<double> second = along(std::numbers::sqrt2);
  // A gap in the time alone cannot slide, and its neighbour may be the other edge of a very short pulse.
  if (first[index] == second[index]) return group;
  for (const std::size_t i : near) {
    const double product = first[i] * second[index];
    if (!(std::abs(product - second[i] * first[index]) < proportionalShare * std::abs(product))) continue;
    modes_[i] = product > 0 ? modes_[index] : 1 - modes_[index];
    group.push_back(i);
  }
  return group;
}

// How fast a gap rises with the switches as they are now held. It leaves the reading there in `reading`.
double SwitchedSystem::speedAcross(std::size_t index, double time, std::span<const double> state, Reading& reading) {
  return read(time, state, reading) ? gapRates(time, state, 1, reading)[index] : undefined;
}

// Flips switches at their boundary, where the first one's gap rises at `arriving`. If the other side pushes the motion
// straight back, they start to slide, and the result is true.
bool SwitchedSystem::flipOrSlide(const Slide& group, double time, std::span<const double> state, double arriving) {
  const std::size_t index = group.front();
  const double onwards = modes_[index] == 0 ? -1 : 1;
  flip(group);
  for (const std::size_t i : group) slack_[i] = 0;
  Reading beyond(readingSize());
  const double leaving = speedAcross(index, time, state, beyond);
  // A gap may also jump across zero, and then the motion is not at its boundary.
  const bool atBoundary = beyond[firstMargin() + index] <= boundaryNudges * nudge_ * onwards * (arriving - leaving);
  if (onwards * arriving >= 0 && onwards * leaving < 0 && atBoundary) {
    slides_.push_back(group);
    return true;
  }
  for (const std::size_t i : std::span(group).subspan(1)) allowFor(i, beyond[firstMargin() + i]);
  return false;
}

// Takes a switch, with its twins, over its boundary.
void SwitchedSystem::cross(std::size_t index, double time, std::span<const double> state, const Reading& reading) {
  const std::vector<double> rates = gapRates(time, state, 1, reading);
  std::vector<double> tolerances = switches_ > 1 ? gapRoundings(time, state) : std::vector<double>(1);
  const double instant = std::max(twinNudges * nudge_, twinRoundings * time);
  for (std::size_t i = 0; i < switches_; ++i) tolerances[i] += instant * std::abs(rates[i]);
  const Slide group = joinTwins(index, time, state, reading, tolerances);
  Reading joined = reading;
  flipOrSlide(group, time, state, group.size() == 1 ? rates[index] : speedAcross(index, time, state, joined));
}

void SwitchedSystem::startSlides() {
  const std::span<const double> state = dynamics_.start;
  Reading reading(readingSize());
  if (switches_ < 2 || !(nudge_ > 0) || !read(0, state, reading)) return;
  const std::vector<double> tolerances = gapRoundings(0, state);
  for (std::size_t i = 0; i < switches_; ++i) {
    if (!(reading[firstMargin() + i] <= tolerances[i]) || slideOf(i) < slides_.size()) continue;
    const std::vector<double> modes(modes_.begin(), modes_.end());
    const Slide group = joinTwins(i, 0, state, reading, tolerances);
    if (std::ranges::equal(modes, modes_)) continue;
    Reading joined = reading;
    const double arriving = speedAcross(i, 0, state, joined);
    if (arriving != 0 && flipOrSlide(group, 0, state, arriving)) continue;
    std::ranges::copy(modes, modes_.begin());
    std::ranges::fill(slack_, 0);
  }
}

// Gives a new level to each stair that has moved off its own, or has none yet. The boundary that it crossed is then
// that of its other switch. False if no stair changed.
bool SwitchedSystem::climbStairs(const Reading& reading) {
  bool changed = false;
  for (std::size_t k = 0; dynamics_.holdsStairs && k < stairs_; ++k) {
    const double count = reading[endOfMargins() + k];
    if (std::isnan(levels_[k]) && !std::isnan(count)) {
      levels_[k] = count;
      changed = true;
    }
    for (const std::size_t i : {2 * k, 2 * k + 1}) {
      if (modes_[i] == 0 || slideOf(i) < slides_.size()) continue;
      levels_[k] = i == 2 * k ? std::min(levels_[k] - 1, count) : std::max(levels_[k] + 1, count);
      modes_[i] = 0;
      ++stairsClimbed_;
      slack_[i ^ 1U] = std::exchange(slack_[i], 0);
      changed = true;
    }
  }
  return changed;
}

// Gives a switch enough slack for a margin that rounding has left just below zero.
void SwitchedSystem::allowFor(std::size_t index, double margin) {
  if (margin < 0) slack_[index] += tiny - 2 * margin;
}

void SwitchedSystem::ignoreRounding(double time, std::span<const double> state) {
  Reading reading(readingSize());
  if (!read(time, state, reading)) return;
  const std::vector<double> roundings = gapRoundings(time, state);
  for (std::size_t i = 0; i < switches_; ++i) {
    if (reading[firstMargin() + i] < roundings[i] && roundings[i] > tiny) slack_[i] = std::max(slack_[i], roundings[i]);
  }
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
    if (climbStairs(reading)) continue;
    const auto margins = std::span(reading).subspan(firstMargin(), switches_);
    const auto spent = std::ranges::find_if(margins, [](double margin) { return margin < 0; });
    if (spent == margins.end()) return true;
    const auto index = static_cast<std::size_t>(spent - margins.begin());
    if (const std::size_t slide = slideOf(index); slide == slides_.size()) {
      cross(index, time, state, reading);
    } else {
      release(slide, time, state);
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
