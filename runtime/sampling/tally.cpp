#include "runtime/sampling/tally.h"

#include <emmintrin.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>

namespace camc::sampling {
namespace {

constexpr std::uint64_t mostPieces = 1024;  // each holds a tally until the run ends
constexpr double leastPieceCost = 1e5;      // nanoseconds; a smaller piece is mostly overhead

// In units of the largest weight. A tally is reliable if that weight is under a tenth of the sum of squares, which
// decides the error, or is a negligible part of the sum.
constexpr double reliableSumOfSquares = 10;
constexpr double reliableSum = 300;

// A run grows by at most this factor before its variance is estimated again.
constexpr double fastestGrowth = 8;

// Moves the sums to the scale of a new heaviest weight.
void rescale(Tally& tally, double logHeaviest) {
  const double factor = std::exp(tally.logHeaviest - logHeaviest);
  tally.logHeaviest = logHeaviest;
  tally.sum *= factor;
  tally.sumOfSquares *= square(factor);
  for (double& moment : tally.firstMoments) moment *= factor;
  for (double& moment : tally.secondMoments) moment *= factor;
}

// One bit for each of 64 values, set for one that is below the threshold or NaN.
std::uint64_t notAtOrAbove(const double* values, double threshold) {
  std::uint64_t mask = 0;
#pragma GCC unroll 32
  for (unsigned i = 0; i < 64; i += 2) {
    mask |= static_cast<std::uint64_t>(_mm_movemask_pd(_mm_cmpnge_pd(_mm_loadu_pd(values + i), _mm_set1_pd(threshold))))
            << i;
  }
  return mask;
}

// Draws consecutive batches on one thread.
class PieceSampler {
 public:
  PieceSampler(LimitState& limitState, unsigned worker, const Source& source, Keep keep)
      : limitState_(limitState),
        worker_(worker),
        source_(source),
        keep_(keep),
        variables_(limitState.variables()),
        storage_(std::make_unique_for_overwrite<double[]>(variables_ * batchSize + cacheLine)) {
    void* start = storage_.get();
    std::size_t room = (variables_ * batchSize + cacheLine) * sizeof(double);
    u_ = static_cast<double*>(std::align(cacheLine, 1, start, room));
    tally_.firstMoments.resize(variables_);
    tally_.secondMoments.resize(variables_);
  }

  void drawBatch(std::uint64_t batch, std::size_t count) {
    stride_ = padded(count);
    fillNormals(limitState_.address(source_.stream, batch), {u_, variables_ * stride_});
    // A batch is divided among the mixture's parts in whole samples. Offsets that step by the golden ratio make that
    // rounding average out over the batches.
    const double offset = static_cast<double>((batch + 1) * 0x9E3779B97F4A7C15U >> 11U) * 0x1p-53;
    source_.mixture.transform({u_, count, stride_}, offset);
    limitState_.evaluate(worker_, u_, stride_, values_.data());
    tally_.samples += count;
    if (const std::size_t hits = moveHitsToFront(count); hits > 0) addHits(hits);
  }

  Tally take() { return std::move(tally_); }

 private:
  static constexpr std::size_t cacheLine = 64;

  Point pointAt(std::size_t i) const {
    Point point(variables_);
    for (std::size_t k = 0; k < variables_; ++k) point[k] = u_[k * stride_ + i];
    return point;
  }

  std::size_t moveHitsToFront(std::size_t count) {
    std::array<std::uint32_t, batchSize> chosen;
    std::size_t found = 0;
    const double threshold = limitState_.threshold();
    for (std::uint32_t first = 0; first < count; first += 64) {
      for (std::uint64_t mask = notAtOrAbove(&values_[first], threshold); mask != 0; mask &= mask - 1) {
        chosen[found] = first + std::countr_zero(mask);
        found += chosen[found] < count ? 1 : 0;
      }
    }
    std::size_t hits = 0;
    for (std::size_t j = 0; j < found; ++j) {
      if (!std::isnan(values_[chosen[j]])) {
        values_[hits] = values_[chosen[j]];
        chosen[hits++] = chosen[j];
      } else if (tally_.outside++ == 0) {
        tally_.outsidePoint = pointAt(chosen[j]);
      }
    }
    for (std::size_t k = 0; k < variables_; ++k) {
      double* x = u_ + k * stride_;
      for (std::size_t j = 0; j < hits; ++j) x[j] = x[chosen[j]];
    }
    return hits;
  }

  void addHits(std::size_t hits) {
    std::array<double, batchSize> weights;
    source_.mixture.logWeights({u_, hits, stride_}, weights);
    for (std::size_t j = 0; keep_ != Keep::Sums && j < hits; ++j) {
      tally_.kept.push_back({values_[j], weights[j], keep_ == Keep::Points ? pointAt(j) : Point()});
    }
    const double* heaviest = std::max_element(weights.data(), weights.data() + hits);
    if (*heaviest > tally_.logHeaviest) {
      rescale(tally_, *heaviest);
      tally_.heaviest = pointAt(static_cast<std::size_t>(heaviest - weights.data()));
    }
    tally_.hits += hits;
    for (std::size_t j = 0; j < hits; ++j) {
      weights[j] = source_.mixture.crude() ? 1 : std::exp(weights[j] - tally_.logHeaviest);
      tally_.sum += weights[j];
      tally_.sumOfSquares += square(weights[j]);
    }
    for (std::size_t k = 0; k < variables_; ++k) {
      const double* x = u_ + k * stride_;
      double first = 0;
      double second = 0;
      for (std::size_t j = 0; j < hits; ++j) {
        first += weights[j] * x[j];
        second += weights[j] * x[j] * x[j];
      }
      tally_.firstMoments[k] += first;
      tally_.secondMoments[k] += second;
    }
  }

  LimitState& limitState_;
  unsigned worker_;
  const Source& source_;
  Keep keep_;
  std::size_t variables_;
  std::unique_ptr<double[]> storage_;
  double* u_ = nullptr;
  std::size_t stride_ = 0;
  alignas(cacheLine) std::array<double, batchSize> values_{};
  Tally tally_;
};

}  // namespace

void Tally::add(Tally other) {
  samples += other.samples;
  if (outside == 0) outsidePoint = std::move(other.outsidePoint);
  outside += other.outside;
  if (other.hits == 0) return;

  hits += other.hits;
  if (other.logHeaviest > logHeaviest) {
    rescale(*this, other.logHeaviest);
    heaviest = std::move(other.heaviest);
  } else {
    rescale(other, logHeaviest);
  }
  sum += other.sum;
  sumOfSquares += other.sumOfSquares;
  firstMoments.resize(other.firstMoments.size());
  secondMoments.resize(other.secondMoments.size());
  for (std::size_t k = 0; k < firstMoments.size(); ++k) {
    firstMoments[k] += other.firstMoments[k];
    secondMoments[k] += other.secondMoments[k];
  }
  kept.insert(kept.end(), std::move_iterator(other.kept.begin()), std::move_iterator(other.kept.end()));
}

double Tally::logProbability() const {
  return hits == 0 ? -infinity : logHeaviest + std::log(sum / static_cast<double>(samples));
}

double Tally::probability() const {
  return hits == 0 ? 0 : std::exp(logHeaviest) * (sum / static_cast<double>(samples));
}

double Tally::relativeVariance() const {
  return hits == 0 ? infinity : std::max(0.0, static_cast<double>(samples) * sumOfSquares / square(sum) - 1);
}

double Tally::relativeError() const { return std::sqrt(relativeVariance() / static_cast<double>(samples)); }

bool Tally::reliable() const { return sumOfSquares > reliableSumOfSquares || sum > reliableSum; }

void Tally::giveShares(Estimate& estimate) const {
  if (hits == 0) return;
  const double noise = 3 * std::sqrt(sumOfSquares) / sum;
  Point shifts(firstMoments.size());
  Point parts(shifts.size());
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    const double mean = firstMoments[k] / sum;
    const double reshaping = std::abs(secondMoments[k] / sum - square(mean) - 1);
    shifts[k] = std::abs(mean) > noise ? mean : 0;
    parts[k] = square(shifts[k]) + (reshaping > 2 * noise ? reshaping : 0);
  }
  const double total = std::accumulate(parts.begin(), parts.end(), 0.0);
  if (!(total > 0)) return;
  estimate.shares = scaled(parts, 1 / total);
  estimate.shifts = scaled(shifts, 1 / std::sqrt(total));
}

Tally draw(LimitState& limitState, const Source& source, std::uint64_t first, std::uint64_t count, Keep keep) {
  const double cost = limitState.cost() + source.mixture.cost();
  const std::uint64_t batches = (count + batchSize - 1) / batchSize;
  const std::uint64_t batchesInPiece =
      std::max(batches / mostPieces, static_cast<std::uint64_t>(leastPieceCost / (cost * batchSize))) + 1;
  std::vector<Tally> pieces((batches + batchesInPiece - 1) / batchesInPiece);
  limitState.forEachPiece(pieces.size(), cost * static_cast<double>(count), [&](unsigned worker, std::size_t index) {
    PieceSampler piece(limitState, worker, source, keep);
    const std::uint64_t end = std::min(batches, (index + 1) * batchesInPiece);
    for (std::uint64_t batch = index * batchesInPiece; batch < end; ++batch) {
      piece.drawBatch(first / batchSize + batch, std::min(batchSize, count - batch * batchSize));
    }
    pieces[index] = piece.take();
  });
  Tally total;
  for (Tally& piece : pieces) total.add(std::move(piece));
  limitState.countEvaluations(count);
  if (total.outside > 0) limitState.noteOutsideDomain();
  return total;
}

void refine(LimitState& limitState, const Source& source, const Budget& budget, Tally& tally) {
  const double least = budget.leastSamples();
  while (true) {
    const auto drawn = static_cast<double>(tally.samples);
    const double wanted =
        drawn < least ? least : std::min(budget.samplesFor(tally.relativeVariance()), fastestGrowth * drawn);
    if (wanted <= leastExtension * drawn) return;
    tally.add(draw(limitState, source, tally.samples, wholeBatches(wanted - drawn)));
  }
}

std::uint64_t wholeBatches(double samples) {
  return static_cast<std::uint64_t>(std::ceil(samples / batchSize)) * batchSize;
}

}  // namespace camc::sampling
