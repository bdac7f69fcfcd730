#include "runtime/optimize/levenberg_marquardt.h"

#include "runtime/optimize/problem.h"

namespace camc::optimize {
namespace {

using nonlinear::SparseMatrix;

// A fit that follows a narrow curved valley, as NIST's MGH10 does from its first start, takes thousands of steps.
constexpr int mostDampedSteps = 10'000;
// Each unknown is scaled so that its column has a length of at most one, and the damping is relative to that.
constexpr double firstDamping = 1e-3;
constexpr double lowestDamping = 1e-26;
constexpr double highestDamping = 1e20;
// Undamped steps give the last digits, where sums can no longer be told apart.
constexpr int mostFinalSteps = 30;

double sumOfSquares(const Point& point) {
  double sum = 0;
  for (const Residual& row : point.rows) sum += row.value * row.value;
  return std::isnan(sum) ? infinity : sum;
}

class LevenbergMarquardt {
 public:
  LevenbergMarquardt(Evaluator& evaluator, Point start)
      : evaluator_(evaluator), point_(std::move(start)), lengths_(point_.x.size()) {}

  LeastSquares run(double noise, double mostWork) {
    const double lastWork = evaluator_.work() + mostWork;
    bool moves = true;
    for (int step = 0; step < mostDampedSteps && moves && evaluator_.work() < lastWork; ++step) {
      linearise();
      // Heavy damping may hide a long, gentle valley, so the search ends only if no damping at all makes progress.
      moves = advance() || ((damping_ = lowestDamping), advance());
    }
    if (moves || !std::isfinite(sum_)) return {std::move(point_.x)};
    finish();
    LeastSquares result{point_.x, isStationary(noise)};
    if (!evaluator_.system().isLarge()) return result;
    constexpr double singularSlope = 1e-7;
    for (Vector& direction : nullSpace(slopes_, singularSlope)) result.softest = std::move(direction);
    for (std::size_t j = 0; j < result.softest.size(); ++j) result.softest[j] *= sizes_[j];
    return result;
  }

 private:
  bool pushesOutside(std::size_t j, double change) const {
    return (point_.x[j] <= evaluator_.range(j).low && change <= 0) ||
           (point_.x[j] >= evaluator_.range(j).high && change >= 0);
  }

  void linearise() {
    slopes_ = evaluator_.sparseJacobian(point_);
    target_ = valuesOf(point_);
    sum_ = sumOfSquares(point_);
    const Vector terms = magnitudesOfTerms(slopes_, point_.x);
    rounding_ = epsilon * sum_ * std::sqrt(static_cast<double>(terms.size()));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      const double error = epsilon * terms[i];
      rounding_ += error * (2 * std::abs(target_[i]) + error);
      target_[i] = -target_[i];
    }
    Vector squares(lengths_.size());
    for (std::size_t k = 0; k < slopes_.entries.size(); ++k)
      squares[slopes_.pattern->indices[k]] += slopes_.entries[k] * slopes_.entries[k];
    const Vector downhill = transposedTimes(slopes_, target_);
    sizes_.resize(lengths_.size());
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      lengths_[j] = std::max(lengths_[j], std::sqrt(squares[j]));
      sizes_[j] = lengths_[j] > 0 && !pushesOutside(j, downhill[j]) ? 1 / lengths_[j] : 0;
    }
    slopes_.scaleColumns(sizes_);
    evaluator_.charge(static_cast<double>(slopes_.entries.size()) * 20);
    if (!evaluator_.system().isLarge() && slopes_.rows() > 2 * slopes_.columns()) compress();
  }

  // However many rows there are, a triangle with one for each unknown gives the same steps.
  void compress() {
    const std::size_t unknowns = slopes_.columns();
    Matrix joined(slopes_.rows(), unknowns + 1);
    for (std::size_t i = 0; i < joined.rows; ++i) {
      for (std::size_t k = slopes_.pattern->starts[i]; k < slopes_.pattern->starts[i + 1]; ++k)
        joined(i, slopes_.pattern->indices[k]) = slopes_.entries[k];
      joined(i, unknowns) = target_[i];
    }
    evaluator_.charge(static_cast<double>(2 * joined.entries.size() * unknowns));
    const Matrix factor = triangularFactor(joined);
    slopes_ = SparseMatrix(nonlinear::fullPattern(unknowns, unknowns));
    target_.resize(unknowns);
    for (std::size_t i = 0; i < unknowns; ++i) {
      std::ranges::copy(factor.row(i).first(unknowns), slopes_.row(i).begin());
      target_[i] = factor(i, unknowns);
    }
  }

  // An unknown at an end of its range is held there if the step would take it outside.
  Vector stepWith(double damping) {
    constexpr double stepOverhead = 5000;
    constexpr int mostHoldings = 4;  // any that are left are cut off by the evaluator
    SparseMatrix slopes = slopes_;
    for (int round = 0;; ++round) {
      double work = stepOverhead;
      Vector step = leastSquares(slopes, target_, damping, work), kept(step.size(), 1);
      evaluator_.charge(work);
      for (std::size_t j = 0; j < step.size(); ++j) kept[j] = step[j] != 0 && pushesOutside(j, step[j]) ? 0 : 1;
      if (round == mostHoldings || std::ranges::count(kept, 0) == 0) return step;
      slopes.scaleColumns(kept);
    }
  }

  double expectedGain(const Vector& step) const {
    const Vector change = times(slopes_, step);
    return 2 * dot(change, target_) - dot(change, change);
  }

  Point stepped(const Vector& step) {
    Vector x = point_.x;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] += step[j] * sizes_[j];
    return evaluator_.at(std::move(x));
  }

  // Raises the damping until a step lowers the sum. False if what a step could gain is then only rounding.
  bool advance() {
    constexpr double fastestFall = 0.1, fastestRise = 100;
    for (double factor = 2; damping_ < highestDamping; damping_ *= factor, factor = std::min(2 * factor, fastestRise)) {
      const Vector step = stepWith(damping_);
      const double expected = expectedGain(step);
      if (!(expected > rounding_)) return false;
      Point trial = stepped(step);
      const double gain = sum_ - sumOfSquares(trial);
      if (!(gain > rounding_ / 2)) continue;
      // Nielsen's rule: the better the linear model has done, the less damping it needs.
      const double agreement = std::min(gain / expected, 1.0);
      damping_ = std::max(lowestDamping, damping_ * std::max(fastestFall, 1 - std::pow(2 * agreement - 1, 3)));
      point_ = std::move(trial);
      return true;
    }
    return false;
  }

  void finish() {
    const double highestSum = sum_ + 2 * rounding_;
    double lastGain = infinity;
    for (int round = 0; round < mostFinalSteps; ++round) {
      const Vector step = stepWith(lowestDamping);
      const double gain = expectedGain(step);
      if (!(gain < lastGain / 2)) return;
      lastGain = gain;
      Point trial = stepped(step);
      if (trial.x == point_.x || !(sumOfSquares(trial) <= highestSum)) return;
      point_ = std::move(trial);
      linearise();
    }
  }

  // Whether no unknown alone could gain much more than rounding. At a kink or the edge of the domain one could, and
  // yet no step succeeds.
  bool isStationary(double noise) const {
    constexpr double roundings = 1e3, shareOfSum = 1e-10;
    const double steepest = largestMagnitude(transposedTimes(slopes_, target_));
    return steepest * steepest <= std::max(roundings * rounding_, std::max(shareOfSum, noise) * sum_);
  }

  Evaluator& evaluator_;
  Point point_;
  Vector lengths_;  // the longest that each column has been (Moré): it keeps an unknown from leaping on to a plateau
  double damping_ = firstDamping;

  // The linear model at `point_`: the rows are `slopes_` · step less `target_`, where a step of one moves an unknown by
  // its size.
  Vector sizes_;
  SparseMatrix slopes_;
  Vector target_;
  double sum_ = 0;
  double rounding_ = 0;  // of the sum
};

}  // namespace

LeastSquares minimiseSquares(Evaluator& evaluator, Point start, double noise, double mostWork) {
  return LevenbergMarquardt(evaluator, std::move(start)).run(noise, mostWork);
}

}  // namespace camc::optimize
