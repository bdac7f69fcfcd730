#include "runtime/kernels/rainflow.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace camc::kernels {
namespace {

constexpr std::size_t batch = 1024;  // samples; small enough for the first-level cache

// The inner loops have no branches, because the processor cannot predict whether a noisy signal reverses or a reversal
// closes a cycle. Each step writes its result to a small buffer regardless, and advances the index by 0 or 1.
class Counter {
 public:
  Counter(double first, Residue residue, std::size_t samples) : residue_(residue), open_{first}, latest_(first) {
    // Reserve for the worst case. Memory that is never written costs nothing, while a growing vector needs two copies
    // at once.
    for (auto* list : {&cycles_.ranges, &cycles_.means, &cycles_.counts}) list->reserve(samples);
  }

  void read(std::span<const double> samples) {
    for (std::size_t at = 0; at < samples.size(); at += batch) {
      std::array<double, batch> reversals;
      const std::size_t found = findReversals(samples.subspan(at, std::min(batch, samples.size() - at)), reversals);
      addReversals(std::span(reversals).first(found));
    }
  }

  Cycles finish() && {
    if (direction_ != 0) addReversals({&latest_, 1});
    for (std::size_t i = 1; i < open_.size(); ++i) record({open_[i - 1], open_[i]}, 0.5);
    return std::move(cycles_);
  }

 private:
  struct Swing {
    double from, to;
  };

  std::size_t findReversals(std::span<const double> samples, std::span<double> reversals) {
    std::size_t found = 0;
    double latest = latest_;
    int direction = direction_;
    for (const double sample : samples) {
      const int step = static_cast<int>(sample > latest) - static_cast<int>(sample < latest);
      reversals[found] = latest;
      found += static_cast<std::size_t>(step * direction < 0);
      direction = step != 0 ? step : direction;
      latest = sample;
    }
    latest_ = latest;
    direction_ = direction;
    return found;
  }

  void addReversals(std::span<const double> reversals) {
    while (!reversals.empty()) {
      if (open_.size() > 2) {
        reversals = reversals.subspan(addInside(reversals));
      } else if (open_.size() == 2 && std::abs(reversals[0] - open_[1]) >= std::abs(open_[0] - open_[1])) {
        closeAtStart();
      } else {
        open_.push_back(reversals[0]);
        reversals = reversals.subspan(1);
      }
    }
  }

  // Adds reversals while the latest open range does not include the signal's start, which has a rule of its own.
  // Returns how many it took.
  std::size_t addInside(std::span<const double> reversals) {
    std::array<Swing, batch / 2> closed;
    std::size_t depth = open_.size(), taken = 0, found = 0;
    open_.resize(depth + reversals.size());
    while (taken < reversals.size() && depth > 2 && found < closed.size()) {
      const Swing swing{open_[depth - 2], open_[depth - 1]};
      const auto closes =
          static_cast<std::size_t>(std::abs(reversals[taken] - swing.to) >= std::abs(swing.from - swing.to));
      closed[found] = swing;
      open_[depth] = reversals[taken];
      found += closes;
      taken += 1 - closes;
      depth = depth + 1 - 3 * closes;
    }
    open_.resize(depth);
    for (std::size_t i = 0; i < found; ++i) record(closed[i], 1);
    return taken;
  }

  void closeAtStart() {
    const bool half = residue_ == Residue::Half;
    record({open_[0], open_[1]}, half ? 0.5 : 1);
    open_.erase(open_.begin(), open_.begin() + (half ? 1 : 2));
  }

  void record(Swing swing, double count) {
    cycles_.ranges.push_back(std::abs(swing.to - swing.from));
    cycles_.means.push_back(swing.from / 2 + swing.to / 2);
    cycles_.counts.push_back(count);
  }

  Residue residue_;
  std::vector<double> open_;
  double latest_;
  int direction_ = 0;  // of the last change; 0 until there is one
  Cycles cycles_;
};

}  // namespace

Cycles countCycles(std::span<const double> signal, Residue residue) {
  if (signal.empty()) return {};
  // A repeating block is read from its highest peak round to that peak, which closes every cycle.
  const std::size_t start = residue == Residue::Repeat ? std::ranges::max_element(signal) - signal.begin() : 0;
  Counter counter(signal[start], residue, signal.size());
  counter.read(signal.subspan(start));
  if (residue == Residue::Repeat) counter.read(signal.first(start + 1));
  return std::move(counter).finish();
}

Outline outlineOf(std::span<const double> signal, std::size_t strips) {
  Outline outline;
  const auto keep = [&](std::size_t index) {
    const auto position = static_cast<double>(index + 1);
    if (!outline.positions.empty() && outline.positions.back() == position) return;
    outline.positions.push_back(position);
    outline.values.push_back(signal[index]);
  };
  if (signal.empty()) return outline;
  const std::size_t length = (signal.size() + strips - 1) / strips;
  keep(0);
  for (std::size_t at = 0; at < signal.size(); at += length) {
    const auto [low, high] = std::ranges::minmax_element(signal.subspan(at, std::min(length, signal.size() - at)));
    keep(std::min(low, high) - signal.begin());
    keep(std::max(low, high) - signal.begin());
  }
  keep(signal.size() - 1);
  return outline;
}

}  // namespace camc::kernels
