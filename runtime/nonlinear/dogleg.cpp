#include "runtime/nonlinear/dogleg.h"

namespace camc::nonlinear {
namespace {

// The trust region's first radius in logarithms. It is wide, because a linear model holds over decades there.
constexpr double firstLogRadius = 20;
// Logarithmic steps stop at this share of each row's scale, and leave the last digits to linear ones.
constexpr double logTolerance = 1e-4;
// A step that leaves more than this share of the residual is slow. A few of those in a row end the search.
constexpr double slowProgress = 0.99;

// The radius follows the ratio of the actual to the predicted reduction: it shrinks if that is poor, and grows if it
// is good.
constexpr double poorAgreement = 0.1;
constexpr double goodAgreement = 0.5;
constexpr double excellentAgreement = 0.9;
constexpr double radiusFactor = 3;

// An unknown's scale shrinks by at most this factor a step. If it followed the value, the value could never cross zero.
constexpr double sizeMemory = 0.7;
// When an end of a range turns out to be undefined, the step stops short of it by this share of the way.
constexpr double shortOfEnd = 0.1;

// At a multiple root Newton's step leaves a quarter of the residual or more. A step that leaves more than
// `shortfall` is doubled, as long as each doubling halves the residual.
constexpr double shortfall = 0.2;
constexpr int mostDoublings = 6;

// Roughly the operations in one step's algebra: a fixed part, a few passes over the Jacobian, and its factorisation.
// That of a large system is counted as it is made.
double algebraCost(const SparseMatrix& slopes) {
  const double unknowns = slopes.columns() > mostDenseUnknowns ? 0 : static_cast<double>(slopes.columns());
  return 2000 + static_cast<double>(slopes.entries.size()) * (20 + unknowns / 4);
}

// The Newton step if it is within `radius`. Else the point at that distance on the path that runs down the gradient
// to the Cauchy point, and from there to the Newton point.
Vector dogleg(const SparseMatrix& slopes, const Vector& gradient, const Vector& newton, double radius) {
  if (norm(newton) <= radius) return newton;
  const double steepness = norm(gradient);
  Vector step(gradient.size());
  if (steepness == 0) return step;
  for (std::size_t j = 0; j < step.size(); ++j) step[j] = -gradient[j] / steepness;
  const double curvature = norm(times(slopes, step));
  const double downhill = std::min(radius, steepness / (curvature * curvature));
  for (double& entry : step) entry *= downhill;
  if (downhill == radius || !std::isfinite(norm(newton))) return step;

  Vector onward(step.size());
  for (std::size_t j = 0; j < step.size(); ++j) onward[j] = newton[j] - step[j];
  const double a = dot(onward, onward), b = dot(step, onward), c = downhill * downhill - radius * radius;
  const double share = -c / (b + std::sqrt(b * b - a * c));
  for (std::size_t j = 0; j < step.size(); ++j) step[j] += share * onward[j];
  return step;
}

bool isWithinNoise(const Residual& row) {
  constexpr double share = 3 * noiseShare;  // looser than for one equation, since all rows must get there at once
  return row.noise > 0 && std::abs(row.value) <= share * row.noise;
}

class DoglegSolver {
 public:
  DoglegSolver(Evaluator& evaluator, Point start, const DoglegOptions& options)
      : evaluator_(evaluator),
        options_(options),
        point_(std::move(start)),
        usualSizes_(evaluator.sizesAt(point_.x)),
        radius_(isLogarithmic() ? firstLogRadius : std::sqrt(static_cast<double>(point_.x.size()))) {}

  Point run() {
    const int patience = evaluator_.isExpensive() ? 2 : 8;  // slow steps in a row
    int slowSteps = 0;
    for (int step = 0; step < options_.steps && slowSteps < patience && !hasArrived(); ++step) {
      linearise();
      const double left = advance();
      if (left >= 1) break;
      slowSteps = left > slowProgress ? slowSteps + 1 : 0;
    }
    return std::move(point_);
  }

 private:
  bool isLogarithmic() const { return options_.scaling == Scaling::Logarithmic; }
  bool movesByRatio(std::size_t unknown) const { return isLogarithmic() && point_.x[unknown] != 0; }

  bool hasArrived() const {
    const double share = isLogarithmic() ? logTolerance : epsilon / 4;
    return std::ranges::all_of(point_.rows, [&](const Residual& row) {
      return std::abs(row.value) <= share * row.scale || isWithinNoise(row);
    });
  }

  // The scaled residuals. An estimate that is already within its noise counts as zero, so that the noise does not hide
  // progress in the exact rows.
  Vector measure(const Point& point) const {
    Vector values = transformed(point);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (isWithinNoise(point_.rows[i]) && holds(point.rows[i])) values[i] = 0;
    }
    return values;
  }

  Vector transformed(const Point& point) const {
    Vector values(point.rows.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double scaled = point.rows[i].value / rowSizes_[i];
      values[i] = !isLogarithmic() ? scaled : asRatio_[i] ? logRatio(point.rows[i]) : std::asinh(scaled);
    }
    return values;
  }

  void linearise() {
    const std::size_t rows = point_.rows.size(), unknowns = point_.x.size();
    sizes_.resize(unknowns);
    for (std::size_t j = 0; j < unknowns; ++j) {
      usualSizes_[j] = std::max(std::abs(point_.x[j]), sizeMemory * usualSizes_[j]);
      const bool fixed = j == options_.pinned || evaluator_.range(j).low == evaluator_.range(j).high;
      sizes_[j] = fixed ? 0 : movesByRatio(j) ? point_.x[j] : usualSizes_[j];
    }
    rowSizes_.assign(rows, 1);
    isLogarithmic() ? lineariseRatios() : linearisePlain();
    values_ = measure(point_);
    evaluator_.charge(algebraCost(slopes_));
  }

  void linearisePlain() {
    slopes_ = evaluator_.sparseJacobian(point_);
    slopes_.scaleColumns(sizes_);
    for (std::size_t i = 0; i < slopes_.rows(); ++i) {
      const double size =
          std::max({point_.rows[i].scale, std::abs(point_.rows[i].value), largestMagnitude(slopes_.row(i))});
      if (size > 0) rowSizes_[i] = size;
      for (double& slope : slopes_.row(i)) slope = std::isfinite(size) ? slope / rowSizes_[i] : 0;
    }
  }

  void lineariseRatios() {
    asRatio_.clear();
    for (std::size_t i = 0; i < point_.rows.size(); ++i) {
      asRatio_.push_back(std::isfinite(logRatio(point_.rows[i])));
      if (point_.rows[i].scale > 0) rowSizes_[i] = point_.rows[i].scale;
    }
    slopes_ = SparseMatrix(evaluator_.pattern());
    for (std::size_t k = 0; k < slopes_.entries.size(); ++k)
      slopes_.entries[k] = sizes_[slopes_.pattern->indices[k]] == 0 ? 0 : NAN;
    evaluator_.fillByDifferences(point_, [this](const Point& point) { return transformed(point); }, slopes_);
    slopes_.scaleColumns(sizes_);
  }

  bool pushesOutside(std::size_t unknown, double step) const {
    const double x = point_.x[unknown], change = step * sizes_[unknown];
    return (x <= evaluator_.range(unknown).low && change < 0) || (x >= evaluator_.range(unknown).high && change > 0);
  }

  // Newton's step. An unknown at an end of its range is held there if both the step and the gradient push it outside.
  Vector newtonStep() {
    Vector target = values_;
    for (double& entry : target) entry = -entry;
    for (;;) {
      double work = 0;
      const Vector step = leastSquares(slopes_, target, 0, work), downhill = transposedTimes(slopes_, target);
      evaluator_.charge(work);
      Budget::demand();
      Vector kept(step.size(), 1);
      for (std::size_t j = 0; j < step.size(); ++j) {
        if (pushesOutside(j, step[j]) && (slopes_.rows() < slopes_.columns() || pushesOutside(j, downhill[j])))
          kept[j] = sizes_[j] = 0;
      }
      if (std::ranges::count(kept, 0) == 0) return step;
      slopes_.scaleColumns(kept);
    }
  }

  // The point after a step. An end of a range may be undefined, as for `width > 0`, and is then only approached.
  Point stepped(const Vector& step) {
    Vector x = point_.x;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (sizes_[j] != 0) x[j] = movesByRatio(j) ? x[j] * std::exp(step[j]) : x[j] + step[j] * sizes_[j];
    }
    Point trial = evaluator_.at(x);
    if (trial.defined() || trial.x == x) return trial;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (trial.x[j] != x[j]) x[j] = trial.x[j] + shortOfEnd * (point_.x[j] - trial.x[j]);
    }
    return evaluator_.at(x);
  }

  double missAt(const Point& point) const {
    const double miss = point.defined() ? norm(measure(point)) : infinity;
    return std::isnan(miss) ? infinity : miss;
  }

  // Takes one step, and gives the share of the residual that is left.
  double advance() {
    const Vector newton = newtonStep(), gradient = transposedTimes(slopes_, values_);
    const double miss = norm(values_);
    const bool polishing = std::ranges::all_of(point_.rows, holds);
    // Each failure shrinks the region, and thirty shrink it to rounding. If the rows hold already, one failure is
    // enough.
    const int mostTries = polishing ? 1 : evaluator_.isExpensive() ? 5 : 30;
    for (int tries = 0; tries < mostTries; ++tries) {
      const Vector step = dogleg(slopes_, gradient, newton, radius_);
      Vector expected = times(slopes_, step);
      for (std::size_t i = 0; i < expected.size(); ++i) expected[i] += values_[i];
      Point trial = stepped(step);
      if (trial.x == point_.x) break;
      const double reached = missAt(trial);
      const double agreement = (miss - reached) / (miss - norm(expected));
      if (!(reached < miss) || agreement < poorAgreement) radius_ = norm(step) / radiusFactor;
      if (!(reached < miss)) continue;
      if (agreement > goodAgreement) radius_ = std::max(radius_, radiusFactor * norm(step));
      const bool fellShort = step == newton && reached > shortfall * miss && dot(measure(trial), values_) > 0;
      if (fellShort && !evaluator_.isExpensive()) trial = extended(step, std::move(trial));
      const double left = missAt(trial) / miss;
      point_ = std::move(trial);
      // A good step that only the radius cut short does not count as slow, since the radius is growing.
      return agreement > excellentAgreement && step != newton ? std::min(left, slowProgress) : left;
    }
    return 1;
  }

  // Doubles a Newton step that fell short, as it does on a high power and at a multiple root.
  Point extended(Vector step, Point best) {
    for (int doubling = 0; doubling < mostDoublings; ++doubling) {
      for (double& entry : step) entry *= 2;
      Point trial = stepped(step);
      if (!(missAt(trial) < missAt(best) / 2) || dot(measure(trial), values_) < 0) break;
      best = std::move(trial);
    }
    return best;
  }

  Evaluator& evaluator_;
  DoglegOptions options_;
  Point point_;
  Vector usualSizes_;
  double radius_;

  // The linear model at `point_`: `values_` + `slopes_` · step, where a step of one moves an unknown by its size.
  Vector sizes_;
  Vector rowSizes_;
  std::vector<bool> asRatio_;
  Vector values_;
  SparseMatrix slopes_;
};

}  // namespace

Point solveByDogleg(Evaluator& evaluator, Point start, const DoglegOptions& options) {
  return DoglegSolver(evaluator, std::move(start), options).run();
}

bool exceedsLogRatio(const Point& point, double limit) {
  return std::ranges::any_of(
      point.rows, [&](const Residual& row) { return std::isfinite(logRatio(row)) && std::abs(logRatio(row)) > limit; });
}

double logRatio(const Residual& row) {
  if (row.plus != 0 || row.minus != 0) return std::log(row.plus) - std::log(row.minus);
  return std::copysign(std::log1p(-std::abs(row.value) / row.scale), row.value);
}

}  // namespace camc::nonlinear
