// Drawing samples and summing those that hit. A run is cut into pieces by its length alone, and their sums are added
// in order, so the number of threads changes no digit. Memory does not grow with the number of samples.
#pragma once

#include "runtime/sampling/effort.h"
#include "runtime/sampling/margin.h"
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

// Weights are held relative to the heaviest, since the square of one near 1e-300 would underflow.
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
  double spread() const;
  double relativeError() const;

  // False when one sample carries so much that neither the estimate nor its error can be trusted.
  bool sound() const;

  // Each variable's part in the hits: how far they shift and reshape its distribution. For a linear margin these are
  // the squared direction cosines.
  std::vector<double> shares() const;
};

struct Source {
  Mixture mixture;
  std::uint32_t stream = 0;
};

// `count` samples from the one numbered `first`, which is a multiple of batchSize.
Tally draw(Margin& margin, const Source& source, std::uint64_t first, std::uint64_t count, Keep keep = Keep::Sums);

// Continues a run until its error is as small as the effort asks, or the effort is spent.
void refine(Margin& margin, const Source& source, const Effort& effort, Tally& tally);

std::uint64_t wholeBatches(double samples);

}  // namespace camc::sampling
