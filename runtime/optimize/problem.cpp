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
  if (!written.differentiate || written.cost >= expensiveCost) return system;
  system.differentiate = [written](std::span<const double> x, std::span<double> slopes) {
    written.differentiate(x, slopes);
    if (std::isfinite(norm(slopes))) return;
    std::vector<Residual> rows(written.rows);
    written.evaluate(x, rows);
    for (std::size_t k = 0; k < slopes.size(); ++k) slopes[k] = std::isinf(rows[k / x.size()].value) ? 0 : slopes[k];
  };
  return system;
}

}  // namespace

Problem::Problem(const System& system, std::size_t equations)
    : system_(withoutInfinities(system, equations)), equations_(equations), evaluator_(system_) {}

Problem::Problem(Problem& whole, std::vector<Range> ranges) : Problem(whole, whole.system_) {
  system_.unknowns = std::move(ranges);
}

Problem::Problem(Problem& whole, const std::vector<bool>& keptRows) : Problem(whole, whole.ranges()) {
  system_.evaluate = [&whole, keptRows](std::span<const double> x, std::span<Residual> rows) {
    whole.system_.evaluate(x, rows);
    for (std::size_t i = 1; i < rows.size(); ++i) rows[i] = keptRows[i] ? rows[i] : metRow({});
  };
  if (!system_.differentiate) return;
  system_.differentiate = [&whole, keptRows](std::span<const double> x, std::span<double> slopes) {
    whole.system_.differentiate(x, slopes);
    for (std::size_t k = x.size(); k < slopes.size(); ++k) slopes[k] = keptRows[k / x.size()] ? slopes[k] : 0;
  };
}

Problem::Problem(Problem& whole, System system)
    : system_(std::move(system)), equations_(whole.equations_), evaluator_(system_), whole_(&whole) {}

Problem::~Problem() {
  if (whole_) whole_->evaluator_.charge(work());
}

System Problem::constraints(const Point& point, const ActiveSet& active) {
  System part{.unknowns = ranges(), .rows = rows() - 1, .cost = system_.cost};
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
    for (std::size_t i = 1; i < rows(); ++i) {
      const Residual row = shifted(whole, i);
      residuals[i - 1] = !whole.defined() ? Residual{NAN} : isSlack(row, i) ? metRow(row) : row;
    }
  };
  part.differentiate = [=, this](std::span<const double> x, std::span<double> entries) {
    const Point whole = at({x.begin(), x.end()});
    const Matrix slopes = evaluator_.jacobian(whole);
    for (std::size_t i = 1; i < rows(); ++i) {
      const bool slack = isSlack(shifted(whole, i), i);
      for (std::size_t j = 0; j < x.size(); ++j) entries[(i - 1) * x.size() + j] = slack ? 0 : slopes(i, j);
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
  if (exceedsLogRatio(found, farLogRatio)) {
    found = solveByDogleg(evaluator, std::move(found), {.scaling = Scaling::Logarithmic, .steps = steps});
  }
  found = solveByDogleg(evaluator, std::move(found), {.steps = steps});
  if (!isExpensive()) evaluator_.charge(evaluator.work());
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
