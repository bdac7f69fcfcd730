// How much work an estimate may take. Everything follows from the function's stated cost, never from a clock or the
// number of threads, so that results repeat.
#pragma once

#include <algorithm>
#include <cstdint>

#include "runtime/sampling/point.h"

namespace camc::sampling {

// One standard error, relative to the smaller of p and 1 - p.
inline constexpr double promisedError = 0.01;

// Below this a probability gets only easy work: root searches pass through such designs, and nobody builds to them.
inline constexpr double remoteProbability = 1e-20;

struct Effort {
  double easy = 0;          // samples that take no noticeable time
  double most = 0;          // samples that one stage may take at worst
  std::size_t breadth = 0;  // samples in one step of a search
  double goal = promisedError / 2;
  double enough = promisedError * 0.9;

  // `cost` is of one sample, in nanoseconds.
  static Effort forCost(double cost) {
    const double most = std::max(4e9 / cost, 2048.0);
    return {.easy = std::max(3e7 / cost, 256.0),
            .most = most,
            .breadth = static_cast<std::size_t>(std::clamp(most / 200 / 256, 1.0, 32.0)) * 256};
  }

  // For a figure that needs only its size.
  Effort rough() const {
    return {.easy = easy / 16,
            .most = std::max(easy / 4, 1024.0),
            .breadth = std::max<std::size_t>(breadth / 1024, 1) * 256,
            .goal = 0.1,
            .enough = 0.2};
  }

  Effort limitedTo(double samples) const {
    Effort limited = *this;
    limited.most = std::min(most, samples);
    return limited;
  }

  // Reaches the goal if that is easy, and else just keeps the promise. `spread` is one sample's relative variance.
  double samplesFor(double spread) const {
    return std::min(most, std::max(std::min(spread / square(goal), easy), spread / square(enough)));
  }
};

}  // namespace camc::sampling
