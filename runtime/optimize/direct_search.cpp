#include "runtime/optimize/direct_search.h"

#include <utility>

#include "runtime/optimize/kkt.h"
#include "runtime/optimize/polish.h"

namespace camc::optimize {
namespace {

// The slopes balance if what is left of them is less than this share.
constexpr double balanced = 1e-4;
constexpr double pollWork = 5e8;

class DirectSearch {
 public:
  DirectSearch(Problem& problem, const Point& point)
      : problem_(problem), point_(point), model_(linearise(problem, point)) {}

  DescentResult descent() {
    DescentResult outcome;
    const double least = activeTolerance(point_);
    for (const double reach : {1e-2, 1e-4, 1e-6, 1e-8}) {
      if (problem_.isExpensive() && (reach > least || reach < least / 99)) continue;
      DescentResult found = descendWithin(reach);
      if (found.better) return found;
      outcome.stationary = outcome.stationary || (found.stationary && reach <= std::max(least, 1e-4));
    }
    return outcome;
  }

  std::optional<Point> poll() {
    const KktEstimate kkt = estimateMultipliers(problem_, point_, model_, activeTolerance(point_));
    std::vector<Vector> directions = tangentBasis(problem_, model_, kkt.active);
    if (problem_.isExpensive()) return tryAll(directions, {0.1}, kkt.active);
    // A saddle such as x·y falls only between its axes.
    const std::size_t count = directions.size();
    for (std::size_t mixture = 1; count > 1 && mixture <= 4 + count; ++mixture) {
      Vector mixed(problem_.unknowns());
      for (std::size_t k = 0; k < count; ++k) {
        const double share = std::sin(2.4 * static_cast<double>(mixture * (k + 1) + k * k));
        for (std::size_t j = 0; j < mixed.size(); ++j) mixed[j] += share * directions[k][j];
      }
      directions.push_back(std::move(mixed));
    }
    if (auto better = tryAll(directions, {0.1, 1e-3}, kkt.active)) return better;
    for (std::size_t j = 0; j < problem_.unknowns(); ++j) {
      Vector axis(problem_.unknowns());
      axis[j] = 1;
      const double typical = typicalSize(problem_.ranges()[j]) / model_.sizes[j];
      if (auto better = tryAll({axis}, {0.1 * typical, 0.5, 0.03, 1e-4}, {.unknowns = {j}})) return better;
    }
    return std::nullopt;
  }

 private:
  std::optional<Point> tryStep(const Vector& direction, double length, const ActiveSet& active, const Point& toBeat) {
    Point trial = moved(problem_, point_, model_, direction, length);
    if (trial.x == point_.x) return std::nullopt;
    trial = problem_.restoreFeasibility(trial, active);
    if (!trial.defined() || !isBetter(trial, toBeat) || !problem_.isFeasible(trial)) return std::nullopt;
    return trial;
  }

  std::optional<Point> tryAll(const std::vector<Vector>& directions, const Vector& lengths, const ActiveSet& active) {
    for (const double length : lengths) {
      for (const Vector& direction : directions) {
        if (problem_.work() > lastWork_) return std::nullopt;
        if (auto better = tryStep(direction, length, active, point_)) return better;
        if (auto better = tryStep(direction, -length, active, point_)) return better;
      }
    }
    return std::nullopt;
  }

  // Doubles a step that has paid for as long as it goes on paying.
  std::optional<Point> searchLine(const Vector& direction, double length) {
    std::optional<Point> best = tryStep(direction, length, {}, point_);
    for (int doubling = 0; best && doubling < (problem_.isExpensive() ? 8 : 40); ++doubling) {
      std::optional<Point> farther = tryStep(direction, length *= 2, {}, *best);
      if (!farther) break;
      best = std::move(farther);
    }
    return best;
  }

  // The best feasible point on a short line, by golden section.
  std::optional<Point> bestAcross(const Point& centre, const Vector& across, double reach) {
    std::optional<Point> best;
    double low = -reach, high = reach, middle = 0;
    for (int step = 0; step < 45; ++step) {
      const bool upwards = high - middle > middle - low;
      const double offset = step == 0 ? 0 : middle + nonlinear::goldenShare * ((upwards ? high : low) - middle);
      Point trial = problem_.restoreFeasibility(moved(problem_, centre, model_, across, offset));
      if (problem_.isFeasible(trial) && (!best || objective(trial) < objective(*best))) {
        if (step > 0) (upwards ? low : high) = std::exchange(middle, offset);
        best = std::move(trial);
      } else if (step > 0) {
        (upwards ? high : low) = offset;
      }
    }
    return best;
  }

  // A straight step leaves a curved crease, and its steep sides then hide a gentle fall along it. So the step is
  // followed by a search across the crease.
  std::optional<Point> followKink(const Vector& direction, std::span<const Matrix> nearby) {
    Vector across(direction.size());
    for (const Matrix& slopes : nearby) {
      for (std::size_t i = 0; i < slopes.rows; ++i) {
        Vector turn(direction.size());
        std::ranges::transform(slopes.row(i), model_.slopes.row(i), turn.begin(), std::minus<>());
        if (norm(turn) > norm(across)) across = std::move(turn);
      }
    }
    const double sharpness = norm(across);
    if (sharpness < 1e-3) return std::nullopt;
    for (std::size_t j = 0; j < across.size(); ++j) {
      const Range& range = problem_.ranges()[j];
      across[j] = point_.x[j] == range.low || point_.x[j] == range.high ? 0 : across[j] / sharpness;
    }
    std::optional<Point> best;
    for (const double length : {0.3, 0.1, 0.03, 1e-2, 3e-3, 1e-3}) {
      const Point ahead = moved(problem_, point_, model_, direction, length);
      std::optional<Point> trial = bestAcross(ahead, across, length);
      if (trial && isBetter(*trial, best ? *best : point_)) best = std::move(trial);
    }
    return best;
  }

  DescentResult descendWithin(double reach) {
    std::vector<Matrix> nearby;
    const std::size_t rounds = problem_.isExpensive() ? 3 : 6 + 2 * problem_.unknowns();
    for (std::size_t round = 0; round < rounds; ++round) {
      Vector direction = estimateMultipliers(problem_, point_, model_, reach, nearby).descent;
      const double steepness = norm(direction);
      for (double& entry : direction) entry /= std::max(steepness, 1e-300);
      if (steepness <= std::max(balanced, 2 * std::sqrt(point_.relativeNoise()))) {
        const bool mayFall = steepness > 1e-9 && reach <= 1e-6 && !problem_.isExpensive();
        return {mayFall ? followKink(direction, nearby) : std::nullopt, true};
      }
      if (auto better = searchLine(direction, reach)) return {std::move(better)};
      const Point beyond = moved(problem_, point_, model_, direction, reach);
      if (!beyond.defined()) break;
      nearby.push_back(slopesAt(problem_, beyond, model_));
    }
    return {};
  }

  Problem& problem_;
  const Point& point_;
  Linearisation model_;
  double lastWork_ = problem_.work() + pollWork;
};

}  // namespace

DescentResult descendByGradientSampling(Problem& problem, const Point& point) {
  return DirectSearch(problem, point).descent();
}

std::optional<Point> poll(Problem& problem, const Point& point) { return DirectSearch(problem, point).poll(); }

}  // namespace camc::optimize
