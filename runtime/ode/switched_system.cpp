#include "runtime/ode/switched_system.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace camc::ode {
namespace {

constexpr double free = -1;
constexpr double tiny = std::numeric_limits<double>::min();

// Solves `effects * shares = needs` for the share of each slide's far side; column j holds the effects of slide j.
// A slide whose far side no longer pushes back gets a share outside 0 .. 1, on the side that the motion leaves by.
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
    const double leaving = needs[i] > 0 ? 2 : -1;
    needs[i] = effects[i][i] > 0 ? std::clamp(needs[i] / effects[i][i], -1.0, 2.0) : leaving;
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

// A held branch need not be defined past its boundary.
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

// `outputs` arrives with every slide on its near side.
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
    if (std::abs(outputs[i]) < 1e-12 * largest) outputs[i] = 0;  // what is stuck does not creep
  }
  return true;
}

// The switches that have just run out and whose gaps are proportional to this one's, as those of `v > 0` and `v < 0`
// are. That is judged along two arbitrary directions.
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
    if (std::abs(product - second[i] * first[index]) < 1e-6 * std::abs(product)) group.push_back(i);
  }
  return group;
}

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
  const bool atBoundary = beyond[firstMargin() + index] <= 1e-2 * nudge_ * (arriving - leaving);
  if (arriving >= 0 && leaving < 0 && atBoundary) slides_.push_back(group);
}

void SwitchedSystem::allowFor(std::size_t index, double margin) {
  if (margin < 0) slack_[index] += tiny - 2 * margin;
}

void SwitchedSystem::release(std::size_t slide, double time, std::span<const double> state) {
  const Slide group = std::move(slides_[slide]);
  slides_.erase(slides_.begin() + static_cast<std::ptrdiff_t>(slide));
  if (farShares_[slide] > 1) flip(group);
  Reading reading(readingSize());
  read(time, state, reading);
  for (const std::size_t i : group) allowFor(i, reading[firstMargin() + i]);
}

// One change can call for another, since a gap may depend on other switches.
bool SwitchedSystem::settle(double time, std::span<const double> state) {
  Reading reading(readingSize());
  for (std::size_t round = 0; round < 16 + 8 * switches_; ++round) {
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
