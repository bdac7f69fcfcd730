#include "runtime/nonlinear/dogleg.h"

namespace camc::nonlinear {
namespace {

// The Newton step if it is within `radius`, and else the point at that distance on the path that first runs downhill.
Vector dogleg(const Matrix& slopes, const Vector& gradient, const Vector& newton, double radius) {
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

bool isWithinNoise(const Residual& row) { return row.noise > 0 && std::abs(row.value) <= 3 * noiseShare * row.noise; }

class DoglegSolver {
 public:
  DoglegSolver(Evaluator& evaluator, Point start, const DoglegOptions& options)
      : evaluator_(evaluator),
        options_(options),
        point_(std::move(start)),
        usualSizes_(evaluator.sizesAt(point_.x)),
        radius_(isLogarithmic() ? 20 : std::sqrt(static_cast<double>(point_.x.size()))) {}

  Point run() {
    const int patience = evaluator_.isExpensive() ? 2 : 8;
    int slowSteps = 0;
    for (int step = 0; step < options_.steps && slowSteps < patience && !hasArrived(); ++step) {
      linearise();
      const double left = advance();
      if (left >= 1) break;
      slowSteps = left > 0.99 ? slowSteps + 1 : 0;
    }
    return std::move(point_);
  }

 private:
  bool isLogarithmic() const { return options_.scaling == Scaling::Logarithmic; }
  bool movesByRatio(std::size_t unknown) const { return isLogarithmic() && point_.x[unknown] != 0; }

  bool hasArrived() const {
    const double share = isLogarithmic() ? 1e-4 : epsilon / 4;
    return std::ranges::all_of(point_.rows, [&](const Residual& row) {
      return std::abs(row.value) <= share * row.scale || isWithinNoise(row);
    });
  }

  // The rows as this step sees them. An estimate that is close enough must not drown the last digits of the others.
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
      // An unknown's first size is forgotten slowly, so that it can pass through zero.
      usualSizes_[j] = std::max(std::abs(point_.x[j]), 0.7 * usualSizes_[j]);
      const bool fixed = j == options_.pinned || evaluator_.range(j).low == evaluator_.range(j).high;
      sizes_[j] = fixed ? 0 : movesByRatio(j) ? point_.x[j] : usualSizes_[j];
    }
    rowSizes_.assign(rows, 1);
    isLogarithmic() ? lineariseRatios() : linearisePlain();
    values_ = measure(point_);
    evaluator_.charge(2000 + static_cast<double>(rows * unknowns) * (20 + static_cast<double>(unknowns) / 4));
  }

  void linearisePlain() {
    slopes_ = evaluator_.jacobian(point_);
    for (std::size_t i = 0; i < slopes_.rows; ++i) {
      for (std::size_t j = 0; j < slopes_.columns; ++j) slopes_(i, j) *= sizes_[j];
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
    slopes_ = Matrix(point_.rows.size(), point_.x.size());
    for (std::size_t j = 0; j < slopes_.columns; ++j) {
      if (sizes_[j] == 0) continue;
      const Vector column =
          evaluator_.differences(point_, j, [this](const Point& point) { return transformed(point); });
      for (std::size_t i = 0; i < slopes_.rows; ++i) slopes_(i, j) = column[i] * sizes_[j];
    }
  }

  bool pushesOutside(std::size_t unknown, double step) const {
    const double x = point_.x[unknown], change = step * sizes_[unknown];
    return (x <= evaluator_.range(unknown).low && change < 0) || (x >= evaluator_.range(unknown).high && change > 0);
  }

  // Newton's step, with the unknowns left out that it and the gradient both press against an end of their range.
  Vector newtonStep() {
    Vector target = values_;
    for (double& entry : target) entry = -entry;
    for (;;) {
      const Vector step = leastSquares(slopes_, target), downhill = times(transposed(slopes_), target);
      bool blocked = false;
      for (std::size_t j = 0; j < step.size(); ++j) {
        if (!pushesOutside(j, step[j]) || (slopes_.rows >= slopes_.columns && !pushesOutside(j, downhill[j]))) continue;
        for (std::size_t i = 0; i < slopes_.rows; ++i) slopes_(i, j) = 0;
        sizes_[j] = 0;
        blocked = true;
      }
      if (!blocked) return step;
    }
  }

  // An end of a range may be outside the domain (`width > 0`), and is then approached instead.
  Point stepped(const Vector& step) {
    Vector x = point_.x;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (sizes_[j] != 0) x[j] = movesByRatio(j) ? x[j] * std::exp(step[j]) : x[j] + step[j] * sizes_[j];
    }
    Point trial = evaluator_.at(x);
    if (trial.defined() || trial.x == x) return trial;
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (trial.x[j] != x[j]) x[j] = trial.x[j] + 0.1 * (point_.x[j] - trial.x[j]);
    }
    return evaluator_.at(x);
  }

  double missAt(const Point& point) const {
    const double miss = point.defined() ? norm(measure(point)) : infinity;
    return std::isnan(miss) ? infinity : miss;
  }

  // Takes one step, and gives the share of the miss that is left.
  double advance() {
    const Vector newton = newtonStep(), gradient = times(transposed(slopes_), values_);
    const double miss = norm(values_);
    const bool polishing = std::ranges::all_of(point_.rows, holds);
    for (int tries = polishing ? 1 : evaluator_.isExpensive() ? 5 : 30; tries > 0; --tries) {
      const Vector step = dogleg(slopes_, gradient, newton, radius_);
      Vector expected = times(slopes_, step);
      for (std::size_t i = 0; i < expected.size(); ++i) expected[i] += values_[i];
      Point trial = stepped(step);
      if (trial.x == point_.x) break;
      const double reached = missAt(trial);
      const double agreement = (miss - reached) / (miss - norm(expected));
      if (!(reached < miss) || agreement < 0.1) radius_ = norm(step) / 3;
      if (!(reached < miss)) continue;
      if (agreement > 0.5) radius_ = std::max(radius_, 3 * norm(step));
      const bool fellShort = step == newton && reached > 0.2 * miss && dot(measure(trial), values_) > 0;
      if (fellShort && !evaluator_.isExpensive()) trial = extended(step, std::move(trial));
      const double left = missAt(trial) / miss;
      point_ = std::move(trial);
      // A step held back by a region that is still growing is not slow progress.
      return agreement > 0.9 && step != newton ? std::min(left, 0.9) : left;
    }
    return 1;
  }

  // Newton's step falls short on a high power and at a multiple root, so it is doubled while that pays well.
  Point extended(Vector step, Point best) {
    for (int doubling = 0; doubling < 6; ++doubling) {
      for (double& entry : step) entry *= 2;
      Point trial = stepped(step);
      if (!(missAt(trial) < 0.5 * missAt(best)) || dot(measure(trial), values_) < 0) break;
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
  Matrix slopes_;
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
