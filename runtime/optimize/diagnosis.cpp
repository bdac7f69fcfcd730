#include "runtime/optimize/diagnosis.h"

#include <array>

#include "runtime/nonlinear/start_points.h"
#include "runtime/optimize/kkt.h"
#include "runtime/optimize/local_search.h"
#include "runtime/optimize/polish.h"
#include "runtime/optimize/structured_search.h"

namespace camc::optimize {
namespace {

// Operations that each question may take. After that its answer is less complete.
constexpr double diagnosisWork = 3e8;

// Decades that an unknown has moved from its start. Past the first, a free one is brought back. Past the second, it
// is suspected of having no limit. Past the third, it has left all usual sizes.
constexpr double driftedDecades = 2;
constexpr double suspectDecades = 3;
constexpr double absurdDecades = 15;

// An unknown is free if a plainly visible step changes the objective by far less than its resolution. A mere
// resolution would also pass a flat minimum, such as that of x^6.
constexpr double visibleStep = 0.02;
constexpr double levelShare = 1e-3;

// The best feasible point with one unknown held at `value`.
std::optional<Point> bestWith(Problem& problem, const Point& from, std::size_t unknown, double value) {
  std::vector<Range> ranges = problem.ranges();
  if (!(value >= ranges[unknown].low && value <= ranges[unknown].high)) return std::nullopt;
  ranges[unknown].low = ranges[unknown].high = value;
  Problem held(problem, std::move(ranges));
  Point point = held.at(from.x);
  if (!point.defined()) return std::nullopt;
  if (held.structure() != nullptr) {
    LocalResult result = descendByStructure(held, point, diagnosisWork + 100 * problem.evaluator().system().cost);
    if (held.isFeasible(result.point)) return std::move(result.point);
    return std::nullopt;
  }
  point = problem.isExpensive() ? held.restoreFeasibility(point) : approachMinimum(held, point);
  return held.isFeasible(point) ? std::optional(std::move(point)) : std::nullopt;
}

// The most that the objective may rise and still count as level. The interior-point method stops a little short.
double levelRise(Problem& problem, const Point& optimum) {
  constexpr double structuredShare = 0.1;
  const double share = problem.structure() != nullptr ? structuredShare : levelShare;
  return std::max(share * objectiveResolution(optimum), problem.roundingOfFit(optimum));
}

// A constant of a fit may be all but zero, and a step of its own size then changes the misses by less than rounding.
// So the sizes are raised to where the misses feel them.
Vector feltByFit(Problem& problem, const Point& point, Vector sizes) {
  constexpr double feltShare = 1e-2;  // of the largest term of a miss
  if (problem.structure() == nullptr || problem.structure()->terms.empty()) return sizes;
  Evaluator parts(problem.structure()->parts);
  const nonlinear::SparseMatrix slopes = parts.sparseJacobian(parts.at(point.x));
  const double felt = feltShare * largestMagnitude(magnitudesOfTerms(slopes, point.x));
  const nonlinear::SparseMatrix columns = transposed(slopes);
  for (std::size_t j = 0; j < sizes.size(); ++j)
    sizes[j] = std::max(sizes[j], std::fmin(felt / largestMagnitude(columns.row(j)), typicalSize(problem.ranges()[j])));
  return sizes;
}

// The unknowns that the equations and the active constraints leave room to move.
std::vector<std::size_t> looseUnknowns(Problem& problem, const Point& point) {
  // A constraint with a smaller multiplier, relative to the objective, is not what holds the point.
  constexpr double weakMultiplier = 1e-7;
  constexpr double leastEntry = 1e-3;  // of a unit tangent
  const Linearisation model = linearise(problem, point);
  KktEstimate kkt = estimateMultipliers(problem, point, model, problem.isExpensive() ? activeTolerance(point) : 0);
  const double weight = model.rowSizes[0] / std::max(point.rows[0].scale, tiny);
  std::erase_if(kkt.active.rows, [&](std::size_t i) { return kkt.multipliers[i] * weight < weakMultiplier; });
  const std::vector<Vector> along = tangentBasis(problem, model, kkt.active);
  std::vector<std::size_t> loose;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    if (std::ranges::any_of(along, [&](const Vector& tangent) { return std::abs(tangent[j]) > leastEntry; }))
      loose.push_back(j);
  }
  return loose;
}

double decadesTravelled(const Problem& problem, const Point& point, std::size_t j) {
  const double ratio = std::abs(point.x[j] / defaultStart(problem.ranges()[j]));
  return std::isnormal(ratio) ? std::abs(std::log10(ratio)) : 0;
}

// A path along one unknown, measured in decades: away from zero towards infinity, or ever closer to an open end.
struct Ray {
  std::size_t unknown = 0;
  double origin = 0;
  double distance = 0;
  bool outwards = true;  // or towards `origin`

  double after(double decades) const { return origin + distance * std::pow(outwards ? 10 : 0.1, decades); }
};

std::vector<Ray> raysFrom(Problem& problem, const Point& point, std::size_t j) {
  const Range& range = problem.ranges()[j];
  const double x = point.x[j];
  std::vector<Ray> rays;
  if ((x > 0 && std::isinf(range.high)) || (x < 0 && std::isinf(range.low))) rays.push_back({j, 0, x, true});
  for (const double end : {range.low, range.high}) {
    if (problem.isOpenEnd(point, j, end)) rays.push_back({j, end, x - end, false});
  }
  return rays;
}

// The objective is level from here outwards. That is an asymptote if, going back, it begins to rise gradually, and a
// true plateau if it rises from a corner. So the place where it begins to rise is bracketed and examined.
bool hasFaded(Problem& problem, const Point& best, const Ray& ray) {
  const auto loss = [&](double decades) {
    const auto point = bestWith(problem, best, ray.unknown, ray.after(-decades));
    return point ? objective(*point) - objective(best) : infinity;
  };
  const double noticed = std::max(objectiveResolution(best), problem.roundingOfFit(best));
  constexpr double firstDecades = 0.25, mostDecades = 100, resolution = 1e-3;  // all in decades
  constexpr double cornerRise = 1e4;  // in resolutions of the objective; just past a corner the loss is larger
  double level = 0, worse = firstDecades;
  for (; loss(worse) <= noticed; worse *= 2) {
    if (worse > mostDecades) return false;
    level = worse;
  }
  while (worse - level > resolution) {
    const double middle = (level + worse) / 2;
    (loss(middle) <= noticed ? level : worse) = middle;
  }
  return loss(worse + 2 * resolution) < cornerRise * noticed;
}

bool isUnboundedAlong(Problem& problem, const Point& best, const Ray& ray) {
  Point last = best;
  const int mostDecades = problem.isExpensive() ? 3 : 8;  // a minimum farther out than this is of no use to a design
  constexpr double absurdlyLarge = 1e30, absurdlySmall = 1e-30;  // a failure out there is overflow, not a constraint
  for (int decades = 1; decades <= mostDecades; ++decades) {
    const double value = ray.after(decades);
    if (std::abs(value - ray.origin) <= nonlinear::roundingError * std::abs(ray.origin) ||
        std::abs(value) > nonlinear::huge)
      break;
    const auto next = bestWith(problem, last, ray.unknown, value);
    if (!next && (std::abs(value) > absurdlyLarge || std::abs(value) < absurdlySmall)) break;
    if (!next || problem.isPlainlyBetter(last, *next)) return false;
    last = *next;
  }
  const bool atLastNumber = last.x == best.x;
  return atLastNumber || problem.isPlainlyBetter(last, best) ||
         (!problem.isExpensive() && hasFaded(problem, best, ray));
}

// Whether the objective has fallen so far that its square would overflow, and depends on this unknown.
bool drivesOverflow(Problem& problem, const Point& best, std::size_t j) {
  constexpr double nearOverflow = -1e150, slightlyLess = 0.99;
  if (objective(best) > nearOverflow || objective(best) == lowestObjective) return false;
  Vector x = best.x;
  x[j] *= slightlyLess;
  return objective(problem.at(std::move(x))) != objective(best);
}

// Whether the point is at a pole of the objective: a tiny step to either side loses a good share of the objective, and
// a step a hundred times as long loses little more. At a true minimum the loss would grow with the step.
bool isAtPole(Problem& problem, const Point& best, std::size_t j) {
  constexpr double tinyStep = 1e-9, longerStep = 1e-7, goodShare = 0.01, littleMore = 3;
  if (objective(best) >= 0 || problem.isExpensive()) return false;
  bool steep = false;
  for (const double direction : {-1.0, 1.0}) {
    const auto riseAt = [&](double share) {
      Vector x = best.x;
      x[j] += direction * share * std::max(std::abs(x[j]), tinyStep * typicalSize(problem.ranges()[j]));
      return objective(problem.at(std::move(x))) - objective(best);
    };
    const double close = riseAt(tinyStep), far = riseAt(longerStep);
    if (std::isnan(close) || close == 0) continue;
    if (close < goodShare * std::abs(objective(best)) || far > littleMore * close) return false;
    steep = true;
  }
  return steep;
}

// Whether the rows can be met from any of a few starts.
bool canHold(Problem& problem, const Point& closest, const std::vector<bool>& keptRows, std::uint64_t seed) {
  constexpr int attempts = 8;  // few, since this is asked once for every constraint
  Problem part(problem, keptRows);
  StartPoints starts(part.ranges(), seed);
  Point point = part.at(closest.x);
  for (int attempt = 0; attempt < attempts; ++attempt, point = part.at(starts.next())) {
    if (part.isFeasible(part.restoreFeasibility(point))) return true;
  }
  return false;
}

}  // namespace

std::vector<std::size_t> unboundedUnknowns(Problem& problem, const Point& best, bool isProved) {
  const double lastWork = problem.work() + diagnosisWork;
  const std::vector<std::size_t> loose = looseUnknowns(problem, best);

  std::vector<std::size_t> unbounded;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    // A proof rules out a pole, except at zero, which it does not approach all the way.
    const bool mayBePole = !isProved || (best.x[j] != 0 && std::abs(best.x[j]) < nonlinear::smallestUsualSize);
    bool runs = drivesOverflow(problem, best, j) || (mayBePole && isAtPole(problem, best, j));
    // For an expensive problem, only an unknown that has already gone far is tested.
    const double travel = decadesTravelled(problem, best, j);
    if (!runs && std::ranges::count(loose, j) > 0 &&
        (travel > suspectDecades || (!problem.isExpensive() && problem.work() < lastWork))) {
      runs = std::ranges::any_of(raysFrom(problem, best, j),
                                 [&](const Ray& ray) { return isUnboundedAlong(problem, best, ray); });
    }
    if (runs) unbounded.push_back(j);
  }
  // An unknown that was dragged along with those may be too far out to test, and is reported with them.
  for (std::size_t j = 0; j < problem.unknowns() && !unbounded.empty(); ++j) {
    if (decadesTravelled(problem, best, j) > absurdDecades && std::ranges::count(unbounded, j) == 0)
      unbounded.push_back(j);
  }
  std::ranges::sort(unbounded);
  return unbounded;
}

std::vector<std::size_t> freeUnknowns(Problem& problem, const Point& optimum) {
  if (optimum.isNoisy()) return {};
  const double rise = levelRise(problem, optimum);
  const double lastWork = problem.work() + diagnosisWork;
  const Vector sizes = feltByFit(problem, optimum, linearise(problem, optimum).sizes);
  std::vector<std::size_t> free = looseUnknowns(problem, optimum);
  std::erase_if(free, [&](std::size_t j) {
    const auto isLevel = [&](double share) {
      const auto point = bestWith(problem, optimum, j, optimum.x[j] + share * sizes[j]);
      if (!point || problem.isPlainlyBetter(*point, optimum)) return false;
      return objective(*point) - objective(optimum) <= rise;
    };
    return problem.work() > lastWork || !(isLevel(visibleStep) || isLevel(-visibleStep));
  });
  return free;
}

Looseness loosenessOfLarge(Problem& problem, const LocalResult& best) {
  constexpr double besideEnd = 1e-9;  // of the typical size
  const Point& point = best.point;
  const double lastWork = problem.work() + diagnosisWork;
  Looseness found;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    const Range& range = problem.ranges()[j];
    const auto isApproached = [&](double end) {
      return std::abs(point.x[j] - end) < besideEnd * typicalSize(range) && problem.work() < lastWork &&
             problem.isOpenEnd(point, j, end);
    };
    const bool isFarOut = std::abs(point.x[j]) > nonlinear::largestUsualSize && !isFinite(range) &&
                          decadesTravelled(problem, point, j) > suspectDecades;
    if (isFarOut || isApproached(range.low) || isApproached(range.high)) found.unbounded.push_back(j);
  }
  if (!found.unbounded.empty() || !best.optimal || best.softest.empty()) return found;

  Vector sizes = feltByFit(problem, point, problem.evaluator().sizesAt(point.x)), shares(sizes.size());
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    constexpr double leastShare = 0.1;  // of the typical size, for an unknown that happens to be near zero
    sizes[j] = std::max(sizes[j], leastShare * typicalSize(problem.ranges()[j]));
    shares[j] = std::abs(best.softest[j]) / sizes[j];
  }
  const auto leading = static_cast<std::size_t>(std::ranges::max_element(shares) - shares.begin());
  if (!(shares[leading] > 0)) return found;
  const double rise = levelRise(problem, point);
  const auto levelAt = [&](double value) {
    std::optional<Point> other = bestWith(problem, point, leading, value);
    return other && objective(*other) - objective(point) <= rise ? other : std::nullopt;
  };
  const double x = point.x[leading], step = std::copysign(visibleStep * sizes[leading], x);
  std::optional<Point> other = levelAt(x + step);
  if (!other && !problem.isExpensive()) other = levelAt(x - step);
  if (!other) return found;
  constexpr double movedShare = 1e-3;  // of the step
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    if (std::abs(other->x[j] - point.x[j]) > movedShare * visibleStep * sizes[j]) found.free.push_back(j);
  }
  // What is level from here outwards, and worse on the way back, is an asymptote.
  const Range& range = problem.ranges()[leading];
  if (std::isinf(x > 0 ? range.high : range.low) && levelAt(10 * x)) {
    const std::optional<Point> back = bestWith(problem, point, leading, defaultStart(range));
    if (back && objective(*back) - objective(point) > objectiveResolution(point) + rise) found.unbounded = {leading};
  }
  return found;
}

Point withFreeUnknownsNearStart(Problem& problem, Point optimum, const std::vector<std::size_t>& free) {
  for (const std::size_t j : free) {
    if (decadesTravelled(problem, optimum, j) < driftedDecades) continue;
    const double start = defaultStart(problem.ranges()[j]);
    constexpr std::array sharesOfDrift = {0.0, 0.25, 0.5};  // in decades; the start itself may not be feasible
    for (const double share : sharesOfDrift) {
      auto point = bestWith(problem, optimum, j, start * std::pow(std::abs(optimum.x[j] / start), share));
      if (!point || problem.isPlainlyBetter(optimum, *point)) continue;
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
  // The rows that hold at the closest point are the least likely to be in the conflict, so they are left out first.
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
