// The limit-state function, as the methods see it. It wraps the caller's function so that the event being measured is
// always "value < threshold", and the methods need no special case for an upper tail or a complement. It also spreads
// evaluations over the threads, and counts them.
#pragma once

#include <span>

#include "runtime/sampling/estimate.h"
#include "runtime/sampling/normals.h"
#include "runtime/sampling/point.h"

namespace camc::sampling {

enum class View {
  Direct,
  Negated,
  Domain,  // -1 outside the function's domain, +1 inside
};

constexpr std::size_t padded(std::size_t count) { return (count + batchMultiple - 1) / batchMultiple * batchMultiple; }

class LimitState {
 public:
  explicit LimitState(const Sampling& sampling);

  // From now on, a hit is a sample whose value under `view` is below `threshold`.
  void setEvent(View view, double threshold);
  View view() const { return view_; }
  double threshold() const { return threshold_; }
  bool hit(double value) const { return value < threshold_; }

  std::size_t variables() const { return sampling_.variables; }
  Address address(std::uint32_t stream, std::uint64_t page) const { return {sampling_.seed, stream, page}; }

  // The rough cost of drawing and evaluating one sample, in nanoseconds.
  double cost() const;
  std::uint64_t evaluations() const { return evaluations_; }
  void countEvaluations(std::uint64_t count) { evaluations_ += count; }
  bool steers() const { return sampling_.steers; }
  bool leftDomain() const { return leftDomain_; }
  void noteOutsideDomain() { leftDomain_ = true; }

  // Runs `work(worker, piece)` for every piece, on several threads if the pieces' total cost repays starting them.
  void forEachPiece(std::size_t pieces, double totalCost, const std::function<void(unsigned, std::size_t)>& work);

  // One batch, in the layout of BatchFunction.
  void evaluate(unsigned worker, const double* u, std::size_t count, double* out);

  // The value at each point; +infinity outside the domain.
  std::vector<double> at(std::span<const Point> points);

 private:
  const Sampling& sampling_;
  std::vector<BatchFunction> functions_;
  View view_ = View::Direct;
  double threshold_ = 0;
  std::uint64_t evaluations_ = 0;
  bool leftDomain_ = false;
};

}  // namespace camc::sampling
