#include "runtime/optimize/sqp.h"

#include <utility>

#include "runtime/optimize/han_powell.h"
#include "runtime/optimize/kkt.h"

namespace camc::optimize {
namespace {

// One run moves an unknown by at most this factor; its scaling would mean nothing farther out.
constexpr double farthestFactor = 1e4;
// Operations for one run: a safeguard, far above what any usual run takes.
constexpr double runWork = 1e10;
// Beyond this, a log ratio says only that one side has vanished.
constexpr double largestLogRatio = 200;
// asinh(x * this) is the logarithm of x plus a constant, but stays defined if the objective changes its sign.
constexpr double logarithmicRange = 1e30;

// Roughly the operations in one quadratic subproblem.
double subproblemCost(double variables, double rows) {
  return 2000 + 3 * variables * variables * (3 * variables + rows);
}

// How the method's variable u stands for an unknown: `origin + size · u`, or `origin + size · exp(u)`.
struct Variable {
  std::size_t unknown = 0;
  bool byRatio = false;
  double origin = 0;
  double size = 1;
  double low = 0;
  double high = 0;

  double valueAt(double u) const { return origin + size * (byRatio ? std::exp(u) : u); }
  double slopeAt(double u) const { return byRatio ? size * std::exp(u) : size; }
};

class SqpRun {
 public:
  // No unknown moves by more than a factor of exp(`reach`).
  SqpRun(Problem& problem, const Point& start, Scaling scaling, double reach)
      : problem_(problem), scaling_(scaling), reach_(reach), start_(start), last_(start), point_(start) {
    const Linearisation model = linearise(problem, start);
    rowSizes_ = model.rowSizes;
    for (std::size_t j = 0; j < problem.unknowns(); ++j) {
      if (problem.ranges()[j].low < problem.ranges()[j].high) variables_.push_back(variableFor(j, model.sizes[j]));
    }
    for (const Residual& row : start.rows)
      asRatio_.push_back(scaling == Scaling::Logarithmic && std::isfinite(logRatio(row)));
    asRatio_[0] = scaling == Scaling::Logarithmic && isSumOfOneSign(start.rows[0]);
    chooseEquations(model.slopes);
    equations_ = rows_.size() - 1;
    for (std::size_t i = 1; i < problem.rows(); ++i) {
      if (!problem.isEquation(i)) rows_.push_back(i);
    }
  }

  // How far `point` is from the start, on the same logarithmic scale as `reach`.
  double distanceTo(const Point& point) const {
    double farthest = 0;
    for (const Variable& variable : variables_) {
      const double share = (point.x[variable.unknown] - variable.origin) / variable.size;
      farthest = std::max(farthest, variable.byRatio ? std::abs(std::log(share)) : std::log1p(std::abs(share)));
    }
    return farthest;
  }

  // The method's answer, and the last point that it tried. The answer is its best feasible point, so if it converged
  // from just outside the constraints, the last point is the better one.
  std::vector<Point> run() {
    if (variables_.size() <= equations_) return {};
    ScaledProgram program{.equations = equations_,
                          .rowsAt = [this](const Vector& u) { return moveTo(u); },
                          .slopes = [this] { return differentiate(); }};
    for (const Variable& variable : variables_)
      program.low.push_back(variable.low), program.high.push_back(variable.high);
    const Vector best = minimizeByHanPowell(program, stoppingRules());
    return {best == u_ ? point_ : problem_.at(unknownsAt(best)), last_};
  }

 private:
  static bool isSumOfOneSign(const Residual& row) { return row.value != 0 && std::abs(row.value) >= row.scale; }

  Variable variableFor(std::size_t j, double size) {
    const Range& range = problem_.ranges()[j];
    const double x = start_.x[j];
    const bool openLow = problem_.isOpenEnd(start_, j, range.low), openHigh = problem_.isOpenEnd(start_, j, range.high);
    const double low = openLow ? range.low + (x - range.low) / farthestFactor : range.low;
    const double high = openHigh ? range.high + (x - range.high) / farthestFactor : range.high;

    if (scaling_ == Scaling::Logarithmic && range.low >= 0 && x > 0) {
      return {j, true, 0, x, std::max(std::log(low / x), -reach_), std::min(std::log(high / x), reach_)};
    }
    const double reach = std::expm1(reach_);
    return {j, false, x, size, std::max((low - x) / size, -reach), std::min((high - x) / size, reach)};
  }

  // The method fails on equations that depend on each other, so it gets an independent set. The rest are restored
  // afterwards.
  void chooseEquations(const Matrix& slopes) {
    std::vector<Vector> basis;
    for (std::size_t i = 1; i <= problem_.equations(); ++i) {
      Vector row;
      for (const Variable& variable : variables_) row.push_back(slopes(i, variable.unknown));
      if (extendBasis(basis, std::move(row), dependenceTolerance)) rows_.push_back(i);
    }
  }

  StoppingRules stoppingRules() const {
    const double noise = start_.relativeNoise();
    constexpr double constraintTolerance = 1e-9;  // restoration supplies the last digits
    // A logarithmic run has only finite differences, and is followed by a linear one, so it may stop sooner.
    const double stepTolerance = scaling_ == Scaling::Linear && !problem_.isExpensive() ? 1e-10 : 1e-6;
    const double objectiveTolerance = scaling_ == Scaling::Linear ? 1e-14 : 1e-11;
    // A minimum is flat, so noise blurs its place by about the noise's square root.
    constexpr double shareOfBlur = 0.05, loosest = 5e-3;
    const double noisyStepTolerance = std::min(shareOfBlur * std::sqrt(noise), loosest);
    // A quasi-Newton method needs a few steps for each variable. On a rough estimate, more would only chase the noise.
    constexpr double roughNoise = 1e-4;
    const int count = static_cast<int>(variables_.size());
    const int mostEvaluations = noise > roughNoise       ? 8 + 2 * count
                                : problem_.isExpensive() ? 20 + 5 * count
                                                         : 100 + 20 * count;
    return {std::max(constraintTolerance, noise), std::max(stepTolerance, noisyStepTolerance), objectiveTolerance,
            mostEvaluations};
  }

  Vector unknownsAt(const Vector& u) const {
    Vector x = start_.x;
    for (std::size_t k = 0; k < variables_.size(); ++k) x[variables_[k].unknown] = variables_[k].valueAt(u[k]);
    return x;
  }

  // The rows as the method sees them. A logarithm or asinh keeps each one's sign and order, and compresses its huge
  // values.
  Vector measure(const Point& point) const {
    Vector values(point.rows.size(), NAN);
    if (!point.defined()) return values;
    for (std::size_t i = 1; i < values.size(); ++i) {
      const double ratio = asRatio_[i] ? logRatio(point.rows[i]) : NAN;
      values[i] = std::isnan(ratio) ? std::asinh(point.rows[i].value / rowSizes_[i])
                                    : std::clamp(ratio, -largestLogRatio, largestLogRatio);
    }
    const double first = objective(start_);
    values[0] = asRatio_[0] ? std::copysign(1.0, first) * std::asinh(objective(point) / first * logarithmicRange) -
                                  std::copysign(std::asinh(logarithmicRange), first)
                            : (objective(point) - first) / rowSizes_[0];
    return values;
  }

  Matrix differentiate() {
    Matrix slopes(rows_.size(), variables_.size());
    const Matrix exact = scaling_ == Scaling::Linear ? problem_.evaluator().jacobian(point_) : Matrix();
    for (std::size_t k = 0; k < variables_.size(); ++k) {
      const std::size_t j = variables_[k].unknown;
      Vector column(problem_.rows());
      if (scaling_ == Scaling::Linear) {
        for (std::size_t i = 0; i < column.size(); ++i) {
          column[i] = exact(i, j) / (i == 0 ? rowSizes_[0] : std::hypot(rowSizes_[i], point_.rows[i].value));
        }
      } else {
        column = problem_.evaluator().differences(point_, j, [this](const Point& point) { return measure(point); });
      }
      for (std::size_t i = 0; i < rows_.size(); ++i) slopes(i, k) = column[rows_[i]] * variables_[k].slopeAt(u_[k]);
    }
    problem_.evaluator().charge(
        subproblemCost(static_cast<double>(variables_.size()), static_cast<double>(problem_.rows())));
    return slopes;
  }

  Vector moveTo(const Vector& u) {
    if (problem_.work() > lastWork_) return {};
    u_ = u;
    point_ = problem_.at(unknownsAt(u));
    if (point_.defined()) last_ = point_;
    const Vector all = measure(point_);
    Vector values(rows_.size());
    std::ranges::transform(rows_, values.begin(), [&](std::size_t row) { return all[row]; });
    return values;
  }

  Problem& problem_;
  Scaling scaling_;
  double reach_;
  const Point& start_;
  std::vector<Variable> variables_;
  Vector rowSizes_;
  std::vector<bool> asRatio_;
  std::vector<std::size_t> rows_{0};  // those that the method is given: the objective, equations, inequalities
  std::size_t equations_ = 0;
  double lastWork_ = problem_.work() + runWork;

  Point last_;  // the last point that was defined
  Vector u_;
  Point point_;
};

struct Step {
  Point best;
  double taken = 0;  // the distance to `best`
  double tried = 0;  // the distance to where the run ended
};

Step stepWithin(Problem& problem, const Point& start, Scaling scaling, double reach) {
  Step step{start};
  bool feasible = problem.isFeasible(start);
  Vector seen = start.x;
  SqpRun run(problem, start, scaling, reach);
  for (const Point& end : run.run()) {
    if (!end.defined() || end.x == std::exchange(seen, end.x)) continue;
    step.tried = std::max(step.tried, run.distanceTo(end));
    Point trial = problem.restoreFeasibility(end);
    const bool trialFeasible = problem.isFeasible(trial);
    const bool better = feasible ? trialFeasible && objective(trial) < objective(step.best)
                                 : trialFeasible || problem.violation(trial) < problem.violation(step.best);
    if (!better) continue;
    step.best = std::move(trial);
    feasible = trialFeasible;
  }
  step.taken = run.distanceTo(step.best);
  return step;
}

}  // namespace

// The method has no trust region, so it may step across a discontinuity and never return. Bounds on the move serve as
// one: they shrink after a run that went far and gained little, and a run that they cut short is continued.
Point runSqp(Problem& problem, const Point& start, Scaling scaling) {
  constexpr int mostRuns = 12;
  constexpr double farMove = 0.02, littleGained = 0.1, shrinking = 4, cutShort = 0.7;
  constexpr double expensiveFactor = 10;  // extreme values can make a simulation very slow
  const double widest = std::log(problem.isExpensive() ? expensiveFactor : farthestFactor);
  // The operations for all runs together. An expensive problem needs more, even for one.
  const double budget = problem.isExpensive() ? 2e9 : 1e8;
  const double lastWork = problem.work() + budget;
  double reach = widest;
  Point point = start;
  for (int round = 0; round < mostRuns && problem.work() < lastWork; ++round) {
    Step step = stepWithin(problem, point, scaling, reach);
    point = std::move(step.best);
    const bool strayed = step.tried > farMove && step.taken < littleGained * step.tried && problem.isFeasible(point);
    const bool heldBack = reach < widest && step.taken > cutShort * reach;
    if (!strayed && !heldBack) break;
    reach = strayed ? step.tried / shrinking : reach;
  }
  return point;
}

}  // namespace camc::optimize
