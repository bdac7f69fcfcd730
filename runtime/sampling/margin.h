// The caller's function as the methods see it: turned so that the set being measured is always "value < level", spread
// over the threads, and counted.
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

class Margin {
 public:
  explicit Margin(const Sampling& sampling);

  void aim(View view, double level);
  View view() const { return view_; }
  double level() const { return level_; }
  bool hit(double value) const { return value < level_; }

  std::size_t variables() const { return sampling_.variables; }
  Address address(std::uint32_t stream, std::uint64_t page) const { return {sampling_.seed, stream, page}; }

  // Of drawing and evaluating one sample, in nanoseconds, roughly.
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
  double level_ = 0;
  std::uint64_t evaluations_ = 0;
  bool leftDomain_ = false;
};

}  // namespace camc::sampling
