#include "runtime/optimize/diagnosis.h"

#include "runtime/nonlinear/start_points.h"
#include "runtime/optimize/kkt.h"
#include "runtime/optimize/local_search.h"
#include "runtime/optimize/polish.h"

namespace camc::optimize {
namespace {

constexpr double diagnosisWork = 3e8;

// The best feasible point with one unknown held at `value`.
std::optional<Point> bestWith(Problem& problem, const Point& from, std::size_t unknown, double value) {
  std::vector<Range> ranges = problem.ranges();
  if (!(value >= ranges[unknown].low && value <= ranges[unknown].high)) return std::nullopt;
  ranges[unknown].low = ranges[unknown].high = value;
  Problem held(problem, std::move(ranges));
  Point point = held.at(from.x);
  if (!point.defined()) return std::nullopt;
  point = problem.isExpensive() ? held.restoreFeasibility(point) : approachMinimum(held, point);
  return held.isFeasible(point) ? std::optional(std::move(point)) : std::nullopt;
}

// The unknowns that the equations and the firmly binding limits leave room to move.
std::vector<std::size_t> looseUnknowns(Problem& problem, const Point& point) {
  const Linearisation model = linearise(problem, point);
  KktEstimate kkt = estimateMultipliers(problem, point, model, problem.isExpensive() ? activeTolerance(point) : 0);
  const double weight = model.rowSizes[0] / std::max(point.rows[0].scale, 1e-300);
  std::erase_if(kkt.active.rows, [&](std::size_t i) { return kkt.multipliers[i] * weight < 1e-7; });
  const std::vector<Vector> along = tangentBasis(problem, model, kkt.active);
  std::vector<std::size_t> loose;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    if (std::ranges::any_of(along, [&](const Vector& tangent) { return std::abs(tangent[j]) > 1e-3; }))
      loose.push_back(j);
  }
  return loose;
}

double decadesTravelled(const Problem& problem, const Point& point, std::size_t j) {
  const double ratio = std::abs(point.x[j] / defaultStart(problem.ranges()[j]));
  return std::isnormal(ratio) ? std::abs(std::log10(ratio)) : 0;
}

// A way out of the range along one unknown, in decades from where it is: towards infinity, or an open end.
struct Ray {
  std::size_t unknown = 0;
  double origin = 0;
  double distance = 0;
  double factor = 10;

  double after(double decades) const { return origin + distance * std::pow(factor, decades); }
};

std::vector<Ray> raysFrom(Problem& problem, const Point& point, std::size_t j) {
  const Range& range = problem.ranges()[j];
  const double x = point.x[j];
  std::vector<Ray> rays;
  if ((x > 0 && std::isinf(range.high)) || (x < 0 && std::isinf(range.low))) rays.push_back({j, 0, x, 10});
  for (const double end : {range.low, range.high}) {
    if (problem.isOpenEnd(point, j, end)) rays.push_back({j, end, x - end, 0.1});
  }
  return rays;
}

// Whether the objective, level from here outwards, got so only by fading, and not round a corner.
bool hasFaded(Problem& problem, const Point& best, const Ray& ray) {
  const auto loss = [&](double decades) {
    const auto point = bestWith(problem, best, ray.unknown, ray.after(-decades));
    return point ? objective(*point) - objective(best) : infinity;
  };
  const double noticed = objectiveResolution(best);
  double level = 0, worse = 0.25;
  for (; loss(worse) <= noticed; worse *= 2) {
    if (worse > 100) return false;
    level = worse;
  }
  while (worse - level > 1e-3) {
    const double middle = (level + worse) / 2;
    (loss(middle) <= noticed ? level : worse) = middle;
  }
  return loss(worse + 2e-3) < 1e4 * noticed;
}

bool isUnboundedAlong(Problem& problem, const Point& best, const Ray& ray) {
  Point last = best;
  for (int decades = 1; decades <= (problem.isExpensive() ? 3 : 8); ++decades) {
    const double value = ray.after(decades);
    if (std::abs(value - ray.origin) <= 4 * epsilon * std::abs(ray.origin) || std::abs(value) > 1e300) break;
    const auto next = bestWith(problem, last, ray.unknown, value);
    if (!next && (std::abs(value) > 1e30 || std::abs(value) < 1e-30)) break;  // something overflows
    if (!next || isBetter(last, *next)) return false;
    last = *next;
  }
  const bool atLastNumber = last.x == best.x;
  return atLastNumber || isBetter(last, best) || (!problem.isExpensive() && hasFaded(problem, best, ray));
}

bool drivesOverflow(Problem& problem, const Point& best, std::size_t j) {
  if (objective(best) > -1e150 || objective(best) == lowestObjective) return false;
  Vector x = best.x;
  x[j] *= 0.99;
  return objective(problem.at(std::move(x))) != objective(best);
}

// Whether the objective is far less negative a hair's breadth away, wherever it is defined.
bool isAtPole(Problem& problem, const Point& best, std::size_t j) {
  if (objective(best) >= 0 || problem.isExpensive()) return false;
  bool steep = false;
  for (const double direction : {-1.0, 1.0}) {
    const auto riseAt = [&](double share) {
      Vector x = best.x;
      x[j] += direction * share * std::max(std::abs(x[j]), 1e-9 * typicalSize(problem.ranges()[j]));
      return objective(problem.at(std::move(x))) - objective(best);
    };
    const double close = riseAt(1e-9), far = riseAt(1e-7);
    if (std::isnan(close) || close == 0) continue;
    if (close < 0.01 * std::abs(objective(best)) || far > 3 * close) return false;
    steep = true;
  }
  return steep;
}

// Whether the rows can be met from any of a few starts.
bool canHold(Problem& problem, const Point& closest, const std::vector<bool>& keptRows, std::uint64_t seed) {
  Problem part(problem, keptRows);
  StartPoints starts(part.ranges(), seed);
  Point point = part.at(closest.x);
  for (int attempt = 0; attempt < 8; ++attempt, point = part.at(starts.next())) {
    if (part.isFeasible(part.restoreFeasibility(point))) return true;
  }
  return false;
}

}  // namespace

std::vector<std::size_t> unboundedUnknowns(Problem& problem, const Point& best) {
  const double lastWork = problem.work() + diagnosisWork;
  const std::vector<std::size_t> loose = looseUnknowns(problem, best);

  std::vector<std::size_t> unbounded;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    bool runs = drivesOverflow(problem, best, j) || isAtPole(problem, best, j);
    // A dear function is asked only about an unknown that has already gone far.
    const double travel = decadesTravelled(problem, best, j);
    if (!runs && std::ranges::count(loose, j) > 0 &&
        (travel > 3 || (!problem.isExpensive() && problem.work() < lastWork))) {
      runs = std::ranges::any_of(raysFrom(problem, best, j),
                                 [&](const Ray& ray) { return isUnboundedAlong(problem, best, ray); });
    }
    if (runs) unbounded.push_back(j);
  }
  // One that has gone along with them may be too far out to be tried further.
  for (std::size_t j = 0; j < problem.unknowns() && !unbounded.empty(); ++j) {
    if (decadesTravelled(problem, best, j) > 15 && std::ranges::count(unbounded, j) == 0) unbounded.push_back(j);
  }
  std::ranges::sort(unbounded);
  return unbounded;
}

std::vector<std::size_t> freeUnknowns(Problem& problem, const Point& optimum) {
  if (optimum.relativeNoise() > 1e-9) return {};
  const double lastWork = problem.work() + diagnosisWork;
  const Vector sizes = linearise(problem, optimum).sizes;
  std::vector<std::size_t> free = looseUnknowns(problem, optimum);
  std::erase_if(free, [&](std::size_t j) {
    const auto isLevel = [&](double share) {
      const auto point = bestWith(problem, optimum, j, optimum.x[j] + share * sizes[j]);
      if (!point || isBetter(*point, optimum)) return false;
      return objective(*point) - objective(optimum) <= 1e-3 * objectiveResolution(optimum);
    };
    return problem.work() > lastWork || !(isLevel(0.02) || isLevel(-0.02));
  });
  return free;
}

Point withFreeUnknownsNearStart(Problem& problem, Point optimum, const std::vector<std::size_t>& free) {
  for (const std::size_t j : free) {
    if (decadesTravelled(problem, optimum, j) < 2) continue;
    const double start = defaultStart(problem.ranges()[j]);
    for (const double share : {0.0, 0.25, 0.5}) {
      auto point = bestWith(problem, optimum, j, start * std::pow(std::abs(optimum.x[j] / start), share));
      if (!point || isBetter(optimum, *point)) continue;
      optimum = std::move(*point);
      break;
    }
  }
  return optimum;
}

std::vector<std::size_t> irreducibleInfeasibleSet(Problem& problem, const Point& closest, std::uint64_t seed) {
  std::vector<std::size_t> violated = problem.violatedRows(closest);
  if (problem.isExpensive()) return violated;
  const double lastWork = problem.work() + diagnosisWork;
  std::vector<bool> kept(problem.rows(), true);
  // The rows that hold at the closest point are the likeliest to be innocent, and are let go first.
  for (const bool violatedOnes : {false, true}) {
    for (std::size_t i = problem.rows() - 1; i >= 1; --i) {
      if ((std::ranges::count(violated, i) > 0) != violatedOnes) continue;
      if (problem.work() > lastWork) return violated;
      kept[i] = false;
      kept[i] = canHold(problem, closest, kept, seed);
    }
  }
  std::vector<std::size_t> rows;
  for (std::size_t i = 1; i < problem.rows(); ++i) {
    if (kept[i]) rows.push_back(i);
  }
  return rows;
}

}  // namespace camc::optimize
