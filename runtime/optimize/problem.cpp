#include "runtime/optimize/problem.h"

#include "runtime/nonlinear/convergence.h"
#include "runtime/nonlinear/dogleg.h"

namespace camc::optimize {
namespace {

bool contains(const std::vector<std::size_t>& indices, std::size_t index) {
  return std::ranges::find(indices, index) != indices.end();
}

Residual metRow(const Residual& row) { return {0, row.scale, row.noise, 1, 1}; }

// A design may use `infinity`. An inequality with an infinite side is simply met or violated, and has no slope.
System withoutInfinities(const System& written, std::size_t equations) {
  System system = written;
  system.evaluate = [evaluate = written.evaluate, equations](std::span<const double> x, std::span<Residual> rows) {
    evaluate(x, rows);
    if (rows[0].value == -infinity) rows[0] = {lowestObjective, -lowestObjective};
    for (Residual& row : rows.subspan(1 + equations)) {
      if (std::isinf(row.value)) row = {std::copysign(1.0, row.value), 1};
    }
  };
  if (!written.differentiate || nonlinear::isExpensive(written)) return system;
  system.differentiate = [written](std::span<const double> x, std::span<double> slopes) {
    written.differentiate(x, slopes);
    if (std::isfinite(norm(slopes))) return;
    std::vector<Residual> rows(written.rows);
    written.evaluate(x, rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (std::isinf(rows[i].value)) std::ranges::fill(written.slopesOf(i, slopes), 0);
    }
  };
  return system;
}

}  // namespace

Problem::Problem(const System& system, std::size_t equations, const Structure* structure)
    : system_(withoutInfinities(system, equations)),
      equations_(equations),
      evaluator_(system_),
      structure_(structure) {}

Problem::Problem(Problem& whole, std::vector<Range> ranges) : Problem(whole, whole.system_) {
  system_.unknowns = std::move(ranges);
  structure_ = whole.structure_;
}

Problem::Problem(Problem& whole, const std::vector<bool>& keptRows) : Problem(whole, whole.system_) {
  system_.evaluate = [&whole, keptRows](std::span<const double> x, std::span<Residual> rows) {
    whole.system_.evaluate(x, rows);
    for (std::size_t i = 1; i < rows.size(); ++i) rows[i] = keptRows[i] ? rows[i] : metRow({});
  };
  if (!system_.differentiate) return;
  system_.differentiate = [&whole, keptRows](std::span<const double> x, std::span<double> slopes) {
    whole.system_.differentiate(x, slopes);
    for (std::size_t i = 1; i < keptRows.size(); ++i) {
      if (!keptRows[i]) std::ranges::fill(whole.system_.slopesOf(i, slopes), 0);
    }
  };
}

Problem::Problem(Problem& whole, System system)
    : system_(std::move(system)), equations_(whole.equations_), evaluator_(system_), whole_(&whole) {}

Problem::~Problem() {
  if (whole_) whole_->evaluator_.absorb(work());
}

double Problem::roundingOfFit(const Point& point) {
  if (structure_ == nullptr || structure_->terms.empty()) return 0;
  // If a miss changes by more than this share of its terms, the point is on a jump, and that is no rounding.
  constexpr double mostRounding = 1e-10;
  Evaluator parts(structure_->parts);
  const Point misses = parts.at(point.x);
  if (!misses.defined()) return 0;
  const double terms = largestMagnitude(magnitudesOfTerms(parts.sparseJacobian(misses), point.x));
  const double size = std::max(terms, largestMagnitude(valuesOf(misses)));
  const bool isOnJump = largestMagnitude(roundingOf(parts, misses)) > mostRounding * size;
  evaluator_.absorb(parts.work());
  return isOnJump ? 0 : roundingOf(evaluator_, point).front();
}

bool Problem::isPlainlyBetter(const Point& point, const Point& than) {
  return isBetter(point, than) && objective(point) < objective(than) - roundingOfFit(than);
}

System Problem::constraints(const Point& point, const ActiveSet& active) {
  System part{.unknowns = ranges(), .rows = rows() - 1, .cost = system_.cost};
  if (system_.pattern) {
    nonlinear::Pattern pattern{unknowns()};
    for (std::size_t i = 1; i < rows(); ++i) pattern.addRow(system_.pattern->row(i));
    part.pattern = std::make_shared<nonlinear::Pattern>(std::move(pattern));
  }
  for (const std::size_t j : active.unknowns) part.unknowns[j].low = part.unknowns[j].high = point.x[j];
  const auto shifted = [active](const Point& whole, std::size_t i) {
    Residual row = whole.rows[i];
    if (!active.margins.empty()) row.value += active.margins[i];
    return row;
  };
  const auto isSlack = [this, held = active.rows](const Residual& row, std::size_t i) {
    return !isEquation(i) && !contains(held, i) && row.value <= 0;
  };
  part.evaluate = [=, this](std::span<const double> x, std::span<Residual> residuals) {
    const Point whole = at({x.begin(), x.end()});
    const bool isDefined = whole.defined();
    for (std::size_t i = 1; i < rows(); ++i) {
      const Residual row = shifted(whole, i);
      residuals[i - 1] = !isDefined ? Residual{NAN} : isSlack(row, i) ? metRow(row) : row;
    }
  };
  part.differentiate = [=, this](std::span<const double> x, std::span<double> entries) {
    const Point whole = at({x.begin(), x.end()});
    const nonlinear::SparseMatrix slopes = evaluator_.sparseJacobian(whole);
    auto next = entries.begin();
    for (std::size_t i = 1; i < rows(); ++i) {
      const bool slack = isSlack(shifted(whole, i), i);
      for (const double slope : slopes.row(i)) *next++ = slack ? 0 : slope;
    }
  };
  return part;
}

std::vector<std::size_t> Problem::violatedRows(const Point& point) {
  std::vector<std::size_t> violated;
  for (std::size_t i = 1; i < rows(); ++i) {
    if (!holds(point.rows[i]) && (isEquation(i) || !(point.rows[i].value <= 0))) violated.push_back(i);
  }
  if (violated.empty() || isExpensive()) return violated;
  // As for a root, a violation that rounding explains is accepted.
  return unmetRows(evaluator_, point, std::move(violated));
}

double Problem::violation(const Point& point) const {
  double total = 0;
  for (std::size_t i = 1; i < rows(); ++i) {
    const Residual& row = point.rows[i];
    if (row.value > 0 || (isEquation(i) && row.value < 0)) {
      total += std::isfinite(logRatio(row)) ? std::abs(logRatio(row)) : 1;
    }
  }
  return total;
}

Point Problem::restoreFeasibility(const Point& point, const ActiveSet& active) {
  if (!point.defined() || (active.rows.empty() && active.margins.empty() && violation(point) == 0)) return point;
  const System part = constraints(point, active);
  Evaluator evaluator(part);
  Point found = evaluator.at(point.x);
  const int steps = isExpensive() ? 6 : 40;  // restoration is called very often, mostly from close by
  // Beyond this ratio of a row's sides, logarithms save steps. That matters sooner if steps are expensive.
  const double farLogRatio = isExpensive() ? 0.3 : 2;
  // Logarithms need differences, which for a sum over thousands of unknowns take thousands of evaluations.
  if (exceedsLogRatio(found, farLogRatio) && !(isLarge() && structure_ != nullptr)) {
    found = solveByDogleg(evaluator, std::move(found), {.scaling = Scaling::Logarithmic, .steps = steps});
  }
  found = solveByDogleg(evaluator, std::move(found), {.steps = steps});
  if (!isExpensive()) evaluator_.absorb(evaluator.work());
  return at(std::move(found.x));
}

bool Problem::isOpenEnd(const Point& point, std::size_t unknown, double end) {
  if (std::isinf(end) || point.x[unknown] == end) return false;
  if (isExpensive()) return end == 0;
  Vector x = point.x;
  x[unknown] = end;
  return !at(std::move(x)).defined();
}

double objectiveResolution(const Point& point) {
  const Residual& row = point.rows.front();
  const double size = std::max(std::abs(row.value), row.scale);
  constexpr double leastShare = 10 * nonlinear::rootTolerance;  // the constraints are met only to a root's tolerance
  // Noisy constraints let the objective drift by a share of their error.
  return std::max({leastShare * size, row.noise, nonlinear::noiseShare * point.relativeNoise() * size, tiny});
}

}  // namespace camc::optimize
