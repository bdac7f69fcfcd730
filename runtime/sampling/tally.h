// Draws samples, and sums the weights of those that hit. How a run is cut into pieces does not depend on the number of
// threads, and the pieces' sums are added in order, so the result is the same on any number of them. Unless hits are
// kept, memory does not grow with the number of samples.
#pragma once

#include "runtime/sampling/budget.h"
#include "runtime/sampling/limit_state.h"
#include "runtime/sampling/mixture.h"

namespace camc::sampling {

// Small enough that a batch of a few variables stays in the first-level cache.
inline constexpr std::size_t batchSize = 256;

enum class Keep { Sums, Values, Points };

struct Hit {
  double value = 0;
  double logWeight = 0;
  Point point;
};

// Weights are stored relative to the largest one, since the square of a weight near 1e-300 would underflow.
struct Tally {
  std::uint64_t samples = 0;
  std::uint64_t hits = 0;
  double logHeaviest = -infinity;
  Point heaviest;
  double sum = 0;
  double sumOfSquares = 0;
  Point firstMoments;
  Point secondMoments;
  std::uint64_t outside = 0;
  Point outsidePoint;
  std::vector<Hit> kept;

  void add(Tally other);

  double logProbability() const;
  double probability() const;

  // The variance of one sample over the probability squared; infinite without hits.
  double relativeVariance() const;
  double relativeError() const;

  // False when the largest weight is so much of the total that neither the estimate nor its error can be trusted.
  bool reliable() const;

  // Each variable's importance: how far its mean and variance among the hits are from 0 and 1. For a linear limit state
  // these are the squared direction cosines.
  void giveShares(Estimate& estimate) const;
};

struct Source {
  Mixture mixture;
  std::uint32_t stream = 0;
};

// `count` samples from the one numbered `first`, which is a multiple of batchSize.
Tally draw(LimitState& limitState, const Source& source, std::uint64_t first, std::uint64_t count,
           Keep keep = Keep::Sums);

// Continues a run until its error is as small as the budget asks, or the budget is spent.
void refine(LimitState& limitState, const Source& source, const Budget& budget, Tally& tally);

std::uint64_t wholeBatches(double samples);

}  // namespace camc::sampling
