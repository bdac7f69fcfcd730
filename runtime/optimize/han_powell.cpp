#include "runtime/optimize/han_powell.h"

#include <algorithm>
#include <cmath>

#include "runtime/optimize/quadratic_program.h"

namespace camc::optimize {
namespace {

using nonlinear::dot;
using nonlinear::Matrix;
using nonlinear::Vector;

// These are Powell's and Kraft's values.
constexpr double leastCurvatureKept = 0.2;  // of the Hessian's own along a step, which keeps it positive definite
constexpr double sufficientDecrease = 0.1;  // of what the slope promises
constexpr double sharpestCutBack = 0.1;
constexpr int mostCutBacks = 10;
constexpr int mostHessianResets = 5;
constexpr double relaxationPenalty = 1e4;

Matrix identityMatrix(std::size_t size) {
  Matrix matrix(size, size);
  for (std::size_t i = 0; i < size; ++i) matrix(i, i) = 1;
  return matrix;
}

bool allFinite(const Vector& values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

// Adds a variable from 0 to 1: the share of each violation that a step may leave. So there is always a solution.
QuadraticProgram relaxed(const QuadraticProgram& program) {
  const std::size_t size = program.low.size();
  QuadraticProgram wider{Matrix(size + 1, size + 1), program.values, Matrix(program.values.size(), size + 1),
                         program.equations,          program.low,    program.high};
  for (std::size_t i = 0; i < size; ++i) std::ranges::copy(program.hessian.row(i), wider.hessian.row(i).begin());
  wider.hessian(size, size) = relaxationPenalty;
  for (std::size_t i = 0; i < program.values.size(); ++i) {
    std::ranges::copy(program.slopes.row(i), wider.slopes.row(i).begin());
    if (i > 0 && (i <= program.equations || program.values[i] > 0)) wider.slopes(i, size) = -program.values[i];
  }
  wider.low.push_back(0);
  wider.high.push_back(1);
  return wider;
}

class HanPowell {
 public:
  HanPowell(const ScaledProgram& program, const StoppingRules& rules)
      : program_(program), rules_(rules), x_(program.low.size()), best_(x_) {
    local_ = {identityMatrix(x_.size()), evaluate(x_), {}, program.equations, program.low, program.high};
    penalties_.resize(local_.values.size());
  }

  Vector run() {
    if (isSpent_ || !allFinite(local_.values)) return best_;
    local_.slopes = program_.slopes();
    for (int resets = 0; !isSpent_ && resets <= mostHessianResets && allFinite(local_.slopes.entries);) {
      const Iteration iteration = iterate();
      if (iteration == Iteration::Converged) break;
      if (iteration == Iteration::Moved) continue;
      if (isHessianFresh_) break;
      local_.hessian = identityMatrix(x_.size());
      isHessianFresh_ = true;
      ++resets;
    }
    return best_;
  }

 private:
  enum class Iteration { Moved, Converged, Failed };

  double violationOf(const Vector& rows, std::size_t i) const {
    return i <= program_.equations ? std::abs(rows[i]) : std::max(rows[i], 0.0);
  }

  // Zero within the tolerance.
  double worstViolation(const Vector& rows) const {
    double worst = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) worst = std::max(worst, violationOf(rows, i));
    return worst > rules_.violation ? worst : 0;
  }

  double penaltyOf(const Vector& rows) const {
    double penalty = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) penalty += penalties_[i] * violationOf(rows, i);
    return penalty;
  }

  Vector evaluate(const Vector& x) {
    Vector rows = program_.rowsAt(x);
    isSpent_ = rows.empty() || ++evaluations_ >= rules_.evaluations;
    if (!rows.empty() && allFinite(rows) && std::pair(worstViolation(rows), rows[0]) < bestRank_)
      bestRank_ = {worstViolation(rows), rows[0]}, best_ = x;
    return rows;
  }

  Iteration iterate() {
    for (std::size_t j = 0; j < x_.size(); ++j)
      local_.low[j] = program_.low[j] - x_[j], local_.high[j] = program_.high[j] - x_[j];
    std::optional<QuadraticSolution> step = solveQuadraticProgram(local_);
    double violationLeft = 0;
    if (!step) {
      step = solveQuadraticProgram(relaxed(local_));
      if (!step) return Iteration::Failed;
      violationLeft = step->x.back();
      step->x.pop_back();
    }
    for (std::size_t i = 1; i < penalties_.size(); ++i) {
      const double weight = std::abs(step->multipliers[i]);
      penalties_[i] = std::max(weight, (penalties_[i] + weight) / 2);
    }
    const double slope = dot(local_.slopes.row(0), step->x) - (1 - violationLeft) * penaltyOf(local_.values);
    return slope < 0 ? searchLine(*step, slope) : Iteration::Failed;
  }

  // `slope` is that of the penalty function. The last, tiny step is taken even uphill, since that crosses a kink.
  Iteration searchLine(const QuadraticSolution& step, double slope) {
    const double start = local_.values[0] + penaltyOf(local_.values);
    Vector x(x_.size());
    double share = 1;
    for (int cutBacks = 0;; ++cutBacks) {
      for (std::size_t j = 0; j < x.size(); ++j)
        x[j] = std::min(std::max(x_[j] + share * step.x[j], program_.low[j]), program_.high[j]);
      Vector rows = evaluate(x);
      if (isSpent_) return Iteration::Failed;
      const double promised = share * slope;
      const double change = allFinite(rows) ? rows[0] + penaltyOf(rows) - start : HUGE_VAL;
      if (change <= sufficientDecrease * promised || cutBacks == mostCutBacks)
        return std::isfinite(change) ? moveTo(x, std::move(rows), step.multipliers) : Iteration::Failed;
      // To the lowest point of the parabola through what is known.
      share *= std::max(promised / (2 * (promised - change)), sharpestCutBack);
    }
  }

  Iteration moveTo(const Vector& x, Vector rows, const Vector& multipliers) {
    Vector moved(x.size());
    std::ranges::transform(x, x_, moved.begin(), std::minus());
    const double distance = nonlinear::largestMagnitude(moved);
    if (worstViolation(rows) == 0 && (distance < rules_.step || std::abs(rows[0] - local_.values[0]) < rules_.gain))
      return Iteration::Converged;
    if (distance == 0) return Iteration::Failed;
    Matrix slopes = program_.slopes();
    Vector gradientChange(x.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < x.size() && multipliers[i] != 0; ++j)
        gradientChange[j] += multipliers[i] * (slopes(i, j) - local_.slopes(i, j));
    }
    updateHessian(moved, gradientChange);
    x_ = x;
    local_.values = std::move(rows);
    local_.slopes = std::move(slopes);
    return Iteration::Moved;
  }

  void updateHessian(const Vector& moved, Vector& gradientChange) {
    const Vector expected = times(local_.hessian, moved);
    const double oldCurvature = dot(moved, expected);
    double curvature = dot(moved, gradientChange);
    if (curvature < leastCurvatureKept * oldCurvature) {
      const double trusted = (1 - leastCurvatureKept) * oldCurvature / (oldCurvature - curvature);
      for (std::size_t j = 0; j < moved.size(); ++j)
        gradientChange[j] = std::lerp(expected[j], gradientChange[j], trusted);
      curvature = leastCurvatureKept * oldCurvature;
    }
    for (std::size_t i = 0; i < moved.size(); ++i) {
      for (std::size_t j = 0; j < moved.size(); ++j)
        local_.hessian(i, j) +=
            gradientChange[i] * gradientChange[j] / curvature - expected[i] * expected[j] / oldCurvature;
    }
    isHessianFresh_ = false;
  }

  const ScaledProgram& program_;
  const StoppingRules& rules_;
  Vector x_;
  Vector best_;
  std::pair<double, double> bestRank_{HUGE_VAL, HUGE_VAL};  // its violation, then its objective
  int evaluations_ = 0;
  bool isSpent_ = false;
  bool isHessianFresh_ = true;
  QuadraticProgram local_;  // the model of the program round `x_`
  Vector penalties_;
};

}  // namespace

Vector minimizeByHanPowell(const ScaledProgram& program, const StoppingRules& rules) {
  return HanPowell(program, rules).run();
}

}  // namespace camc::optimize
