#include "runtime/solving/local.h"

#include "runtime/solving/polish.h"
#include "runtime/solving/probes.h"
#include "runtime/solving/sqp.h"
#include "runtime/solving/walls.h"

namespace camc::solving {
namespace {

constexpr double settlingWork = 1e9;
// Each wall met multiplies the work by the length of a bisection.
constexpr int mostWalls = 3;

bool hasMoved(const Point& point, const Point& from) {
  for (std::size_t j = 0; j < point.x.size(); ++j) {
    if (std::abs(point.x[j] - from.x[j]) > 0.5 * std::min(std::abs(from.x[j]), std::abs(point.x[j]))) return true;
  }
  return false;
}

Settled settleWithin(Programme& programme, Point point, int wallsLeft);

std::optional<Settled> settleOnWall(Programme& programme, const Point& point, int wallsLeft) {
  const std::optional<Wall> wall = Wall::ahead(programme, point);
  if (!wall) return std::nullopt;
  Programme along(programme, wall->system());
  const Point start = along.restored(along.at(point.x));
  if (!along.isFeasible(start)) return std::nullopt;
  Settled settled = settleWithin(along, runSqp(along, start, Form::Plain), wallsLeft - 1);
  settled.point = wall->place(settled.point.x);
  if (isBetter(point, settled.point)) return std::nullopt;
  // The best point on the wall is an optimum only if there is no way down from it either.
  settled.optimal =
      settled.optimal && !probeDownhill(programme, settled.point).better && !poll(programme, settled.point);
  return settled;
}

Settled settleWithin(Programme& programme, Point point, int wallsLeft) {
  const double lastWork = programme.work() + settlingWork;
  const int rounds = programme.isDear() ? 4 : 40;
  for (int round = 0; round < rounds && (round < 2 || programme.work() < lastWork); ++round) {
    Polished polished = polish(programme, std::move(point));
    point = std::move(polished.point);
    if (!polished.stationary && wallsLeft > 0) {
      if (std::optional<Settled> settled = settleOnWall(programme, point, wallsLeft)) {
        if (settled->optimal) return std::move(*settled);
        point = std::move(settled->point);
      }
    }
    Probe probe = polished.stationary ? Probe{.stationary = true} : probeDownhill(programme, point);
    if (!probe.better) probe.better = poll(programme, point);
    if (!probe.better) return {std::move(point), probe.stationary};
    point = runSqp(programme, *probe.better, programme.isDear() ? Form::Logarithmic : Form::Plain);
  }
  return {std::move(point), false};
}

}  // namespace

Point approach(Programme& programme, const Point& start) {
  Point point = programme.restored(start);
  for (int round = 0; round < 5; ++round) {
    const Point before = point;
    point = runSqp(programme, point, Form::Logarithmic);
    if (!programme.isDear()) point = runSqp(programme, point, Form::Plain);
    // A run is scaled for where it starts, and is repeated if it has gone far from there.
    if (!hasMoved(point, before) || (programme.isDear() && round > 0)) break;
    if (round > 0 && !programme.isFeasible(point)) break;
  }
  return point;
}

Settled settle(Programme& programme, Point point) { return settleWithin(programme, std::move(point), mostWalls); }

}  // namespace camc::solving
