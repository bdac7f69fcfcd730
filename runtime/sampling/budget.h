// How many samples an estimate may take, and how precise it should be. The budget follows from the function's stated
// cost, never from a clock or the number of threads, so that results are reproducible.
#pragma once

#include <algorithm>
#include <cstdint>

#include "runtime/sampling/point.h"

namespace camc::sampling {

// The precision that the manual promises: one standard error, relative to the smaller of p and 1 - p.
inline constexpr double promisedError = 0.01;

// A probability below this is estimated only cheaply. A root search may pass through such designs, but nobody designs
// for them.
inline constexpr double remoteProbability = 1e-20;

// A result gets a caveat only when it misses the promise clearly, since its error is itself an estimate.
inline constexpr double errorNeedingCaveat = 1.5 * promisedError;

// A run is not extended for less than this factor in length, which would hardly change its error.
inline constexpr double leastExtension = 1.02;

// The work, in nanoseconds, that a user does not notice, and the most that one stage of an estimate may take.
inline constexpr double unnoticedTime = 3e7;
inline constexpr double longestStageTime = 4e9;

struct Budget {
  double cheapSamples = 0;                       // as many as take no noticeable time
  double mostSamples = 0;                        // for one stage of the estimate
  std::size_t stepSamples = 0;                   // for one step of a search or one trial
  double targetError = promisedError / 2;        // aimed for while samples are cheap
  double acceptableError = promisedError * 0.9;  // aimed for beyond that

  // `cost` is of one sample, in nanoseconds.
  static Budget forCost(double cost) {
    const double mostSamples = std::max(longestStageTime / cost, 2048.0);
    return {.cheapSamples = std::max(unnoticedTime / cost, 256.0),
            .mostSamples = mostSamples,
            .stepSamples = static_cast<std::size_t>(std::clamp(mostSamples / 200 / 256, 1.0, 32.0)) * 256};
  }

  // For a probability of which only the order of magnitude matters.
  Budget coarse() const {
    return {.cheapSamples = cheapSamples / 16,
            .mostSamples = std::max(cheapSamples / 4, 1024.0),
            .stepSamples = std::max<std::size_t>(stepSamples / 1024, 1) * 256,
            .targetError = 0.1,
            .acceptableError = 0.2};
  }

  // The fewest samples whose error is believed. In a shorter run, rare hits of large weight may not have shown yet.
  double leastSamples() const { return std::max(static_cast<double>(stepSamples), std::min(cheapSamples / 2, 1e5)); }

  Budget limitedTo(double samples) const {
    Budget limited = *this;
    limited.mostSamples = std::min(mostSamples, samples);
    return limited;
  }

  // The samples needed for targetError if those are cheap, and otherwise for acceptableError.
  double samplesFor(double relativeVariance) const {
    return std::min(mostSamples, std::max(std::min(relativeVariance / square(targetError), cheapSamples),
                                          relativeVariance / square(acceptableError)));
  }
};

}  // namespace camc::sampling
