#include "runtime/solving/diagnosis.h"

#include "runtime/solving/local.h"
#include "runtime/solving/polish.h"
#include "runtime/solving/starts.h"
#include "runtime/solving/stationarity.h"

namespace camc::solving {
namespace {

constexpr double diagnosisWork = 3e8;

// The best feasible point with one unknown held at `value`.
std::optional<Point> bestWith(Programme& programme, const Point& from, std::size_t unknown, double value) {
  std::vector<Search> ranges = programme.ranges();
  if (!(value >= ranges[unknown].low && value <= ranges[unknown].high)) return std::nullopt;
  ranges[unknown].low = ranges[unknown].high = value;
  Programme held(programme, std::move(ranges));
  Point point = held.at(from.x);
  if (!point.defined()) return std::nullopt;
  point = programme.isDear() ? held.restored(point) : approach(held, point);
  return held.isFeasible(point) ? std::optional(std::move(point)) : std::nullopt;
}

// The unknowns that the equations and the firmly binding limits leave room to move.
std::vector<std::size_t> looseUnknowns(Programme& programme, const Point& point) {
  const Linearisation model = linearise(programme, point);
  Balance forces = balance(programme, point, model, programme.isDear() ? touchingReach(point) : 0);
  const double weight = model.rowSizes[0] / std::max(point.rows[0].scale, 1e-300);
  std::erase_if(forces.binding.rows, [&](std::size_t i) { return forces.multipliers[i] * weight < 1e-7; });
  const std::vector<Vector> along = tangents(programme, model, forces.binding);
  std::vector<std::size_t> loose;
  for (std::size_t j = 0; j < programme.unknowns(); ++j) {
    if (std::ranges::any_of(along, [&](const Vector& tangent) { return std::abs(tangent[j]) > 1e-3; }))
      loose.push_back(j);
  }
  return loose;
}

double decadesTravelled(const Programme& programme, const Point& point, std::size_t j) {
  const double ratio = std::abs(point.x[j] / middleOf(programme.ranges()[j]));
  return std::isnormal(ratio) ? std::abs(std::log10(ratio)) : 0;
}

// A way out of the range along one unknown, in decades from where it is: towards infinity, or an open end.
struct Escape {
  std::size_t unknown = 0;
  double origin = 0;
  double distance = 0;
  double factor = 10;

  double after(double decades) const { return origin + distance * std::pow(factor, decades); }
};

std::vector<Escape> escapesOf(Programme& programme, const Point& point, std::size_t j) {
  const Search& range = programme.ranges()[j];
  const double x = point.x[j];
  std::vector<Escape> escapes;
  if ((x > 0 && std::isinf(range.high)) || (x < 0 && std::isinf(range.low))) escapes.push_back({j, 0, x, 10});
  for (const double end : {range.low, range.high}) {
    if (programme.isOpenEnd(point, j, end)) escapes.push_back({j, end, x - end, 0.1});
  }
  return escapes;
}

// Whether the objective, level from here outwards, got so only by fading, and not round a corner.
bool hasFaded(Programme& programme, const Point& best, const Escape& escape) {
  const auto loss = [&](double decades) {
    const auto point = bestWith(programme, best, escape.unknown, escape.after(-decades));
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

bool runsAway(Programme& programme, const Point& best, const Escape& escape) {
  Point last = best;
  for (int decades = 1; decades <= (programme.isDear() ? 3 : 8); ++decades) {
    const double value = escape.after(decades);
    if (std::abs(value - escape.origin) <= 4 * epsilon * std::abs(escape.origin) || std::abs(value) > 1e300) break;
    const auto next = bestWith(programme, last, escape.unknown, value);
    if (!next && (std::abs(value) > 1e30 || std::abs(value) < 1e-30)) break;  // something overflows
    if (!next || isBetter(last, *next)) return false;
    last = *next;
  }
  const bool atLastNumber = last.x == best.x;
  return atLastNumber || isBetter(last, best) || (!programme.isDear() && hasFaded(programme, best, escape));
}

bool drivesOverflow(Programme& programme, const Point& best, std::size_t j) {
  if (objective(best) > -1e150 || objective(best) == unbeatable) return false;
  Vector x = best.x;
  x[j] *= 0.99;
  return objective(programme.at(std::move(x))) != objective(best);
}

// Whether the objective is far less negative a hair's breadth away, wherever it is defined.
bool isAtPole(Programme& programme, const Point& best, std::size_t j) {
  if (objective(best) >= 0 || programme.isDear()) return false;
  bool steep = false;
  for (const double direction : {-1.0, 1.0}) {
    const auto riseAt = [&](double share) {
      Vector x = best.x;
      x[j] += direction * share * std::max(std::abs(x[j]), 1e-9 * typicalSize(programme.ranges()[j]));
      return objective(programme.at(std::move(x))) - objective(best);
    };
    const double close = riseAt(1e-9), far = riseAt(1e-7);
    if (std::isnan(close) || close == 0) continue;
    if (close < 0.01 * std::abs(objective(best)) || far > 3 * close) return false;
    steep = true;
  }
  return steep;
}

// Whether the rows can be met from any of a few starts.
bool canHold(Programme& programme, const Point& closest, const std::vector<bool>& keptRows, std::uint64_t seed) {
  Programme part(programme, keptRows);
  Starts starts(part.ranges(), seed);
  Point point = part.at(closest.x);
  for (int attempt = 0; attempt < 8; ++attempt, point = part.at(starts.next())) {
    if (part.isFeasible(part.restored(point))) return true;
  }
  return false;
}

}  // namespace

std::vector<std::size_t> runawayUnknowns(Programme& programme, const Point& best) {
  const double lastWork = programme.work() + diagnosisWork;
  const std::vector<std::size_t> loose = looseUnknowns(programme, best);

  std::vector<std::size_t> runaways;
  for (std::size_t j = 0; j < programme.unknowns(); ++j) {
    bool runs = drivesOverflow(programme, best, j) || isAtPole(programme, best, j);
    // A dear function is asked only about an unknown that has already gone far.
    const double travel = decadesTravelled(programme, best, j);
    if (!runs && std::ranges::count(loose, j) > 0 &&
        (travel > 3 || (!programme.isDear() && programme.work() < lastWork))) {
      runs = std::ranges::any_of(escapesOf(programme, best, j),
                                 [&](const Escape& escape) { return runsAway(programme, best, escape); });
    }
    if (runs) runaways.push_back(j);
  }
  // One that has gone along with them may be too far out to be tried further.
  for (std::size_t j = 0; j < programme.unknowns() && !runaways.empty(); ++j) {
    if (decadesTravelled(programme, best, j) > 15 && std::ranges::count(runaways, j) == 0) runaways.push_back(j);
  }
  std::ranges::sort(runaways);
  return runaways;
}

std::vector<std::size_t> idleUnknowns(Programme& programme, const Point& optimum) {
  if (optimum.relativeNoise() > 1e-9) return {};
  const double lastWork = programme.work() + diagnosisWork;
  const Vector sizes = linearise(programme, optimum).sizes;
  std::vector<std::size_t> idle = looseUnknowns(programme, optimum);
  std::erase_if(idle, [&](std::size_t j) {
    const auto isLevel = [&](double share) {
      const auto point = bestWith(programme, optimum, j, optimum.x[j] + share * sizes[j]);
      if (!point || isBetter(*point, optimum)) return false;
      return objective(*point) - objective(optimum) <= 1e-3 * objectiveResolution(optimum);
    };
    return programme.work() > lastWork || !(isLevel(0.02) || isLevel(-0.02));
  });
  return idle;
}

Point withIdleRecalled(Programme& programme, Point optimum, const std::vector<std::size_t>& idle) {
  for (const std::size_t j : idle) {
    if (decadesTravelled(programme, optimum, j) < 2) continue;
    const double start = middleOf(programme.ranges()[j]);
    for (const double share : {0.0, 0.25, 0.5}) {
      auto point = bestWith(programme, optimum, j, start * std::pow(std::abs(optimum.x[j] / start), share));
      if (!point || isBetter(optimum, *point)) continue;
      optimum = std::move(*point);
      break;
    }
  }
  return optimum;
}

std::vector<std::size_t> conflictingRows(Programme& programme, const Point& closest, std::uint64_t seed) {
  std::vector<std::size_t> broken = programme.brokenRows(closest);
  if (programme.isDear()) return broken;
  const double lastWork = programme.work() + diagnosisWork;
  std::vector<bool> kept(programme.rows(), true);
  // The rows that hold at the closest point are the likeliest to be innocent, and are let go first.
  for (const bool brokenOnes : {false, true}) {
    for (std::size_t i = programme.rows() - 1; i >= 1; --i) {
      if ((std::ranges::count(broken, i) > 0) != brokenOnes) continue;
      if (programme.work() > lastWork) return broken;
      kept[i] = false;
      kept[i] = canHold(programme, closest, kept, seed);
    }
  }
  std::vector<std::size_t> rows;
  for (std::size_t i = 1; i < programme.rows(); ++i) {
    if (kept[i]) rows.push_back(i);
  }
  return rows;
}

}  // namespace camc::solving
