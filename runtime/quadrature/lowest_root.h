// The lowest root of an equation in a range, by samples. The range is walked from its low end in cells, and a cell is
// divided wherever three samples bend enough to hide a root. A pole or a jump across zero is passed over.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <span>

#include "runtime/scalar/curve.h"
#include "runtime/scalar/root_bracket.h"

namespace camc::quadrature {

struct Residual {
  double gap = 0;    // the left side less the right; NaN outside the domain
  double side = 0;   // either of them, for the size of its rounding
  double error = 0;  // of the gap, where a side is sampled or simulated
};

// The caller evaluates the equation at `next` and gives the residual to `add`, until the search is done. So several
// searches can go on side by side, each on one lane of vector code.
class LowestRootSearch {
 public:
  void start(double from, double to);

  [[nodiscard]] bool isDone() const { return phase_ == Phase::Done; }
  [[nodiscard]] double next() const { return next_; }
  void add(const Residual& residual);

  // NaN if there is none.
  [[nodiscard]] double root() const { return root_; }
  [[nodiscard]] bool wasEverDefined() const { return wasEverDefined_; }

 private:
  enum class Phase { First, CellEnd, Inner, Narrowing, Probing, Done };

  // Without initial values, since a stack of these is made for every sample.
  struct Point {
    double x;
    double gap;
    bool isRoot;  // the sides are equal to within their rounding or their error
    bool endsPartOfSteadyCell;
  };

  void examine(Point inner);
  void walkOn();
  void passCell();
  void divideAt(Point inner);
  void narrow(Point a, Point b);
  void narrowOn();
  void probeBeside(Point candidate);
  void judge(Point probe);
  void finish(double root);
  [[nodiscard]] bool mayLeaveDomainAtRoot(Point inner) const;
  [[nodiscard]] Point last() const { return ahead_[depth_ - 1]; }

  static constexpr std::size_t deepest = 256;

  Phase phase_ = Phase::Done;
  double from_ = 0;
  double to_ = 0;
  double next_ = 0;
  double root_ = NAN;
  std::size_t cell_ = 0;
  int samples_ = 0;
  bool wasEverDefined_ = false;
  bool isOnPlateau_ = false;  // the sides are equal over a whole stretch, whose start is wanted
  Point first_{};             // no root lies below it
  Point candidate_{};         // where a bracket closed
  std::optional<scalar::RootBracket> bracket_;
  std::size_t depth_ = 0;
  std::array<Point, deepest> ahead_;  // the ends of the cells still to examine, the nearest last
};

inline constexpr std::size_t mostSearchesAtOnce = 16;

// Gives the gaps of all the lanes, then their sides, then their errors.
using ResidualsOnLanes = void (*)(const void* context, const double* x, double* residuals);

// `ends` holds the low ends of all the lanes, and then their high ends.
void findLowestRoots(ResidualsOnLanes residuals, const void* context, const double* ends, std::span<double> roots);

}  // namespace camc::quadrature
