#include "runtime/optimize/direct_search.h"

#include <array>

#include "runtime/optimize/kkt.h"
#include "runtime/scalar/golden_section.h"

namespace camc::optimize {
namespace {

// Lengths and radii here are shares of the unknowns' sizes.

// The radii within which gradients are sampled, from wide to narrow. Only a narrow one can show a point stationary.
constexpr std::array samplingRadii = {1e-2, 1e-4, 1e-6, 1e-8};
constexpr double widestStationaryRadius = 1e-4;
// A point is stationary if the shortest mixture of its scaled gradients is below this.
constexpr double stationaryGradient = 1e-4;

// The poll's steps: a long one to get off a flat, and shorter ones for a narrow way down.
constexpr double longPoll = 0.1;
constexpr double shortPoll = 1e-3;
constexpr std::array axisPolls = {0.5, 0.03, 1e-4};
// Operations that a poll may take, since its directions grow in number with the unknowns.
constexpr double pollWork = 5e8;

class DirectSearch {
 public:
  DirectSearch(Problem& problem, const Point& point)
      : problem_(problem), point_(point), model_(linearise(problem, point)) {}

  DescentResult descent() {
    DescentResult outcome;
    const double least = activeTolerance(point_);
    for (const double reach : samplingRadii) {
      // An expensive problem gets only the one radius that suits its noise.
      constexpr double justUnderSpacing = 99;
      if (problem_.isExpensive() && (reach > least || reach < least / justUnderSpacing)) continue;
      DescentResult found = descendWithin(reach);
      if (found.better) return found;
      outcome.stationary = outcome.stationary || (found.stationary && reach <= std::max(least, widestStationaryRadius));
    }
    return outcome;
  }

  std::optional<Point> poll() {
    const KktEstimate kkt = estimateMultipliers(problem_, point_, model_, activeTolerance(point_));
    std::vector<Vector> directions = tangentBasis(problem_, model_, kkt.active);
    if (problem_.isExpensive()) return tryAll(directions, {longPoll}, kkt.active);
    // A saddle such as x·y falls only between its axes, so mixtures of the directions are tried too.
    constexpr std::size_t spareMixtures = 4;
    const std::size_t count = directions.size();
    for (std::size_t mixture = 1; count > 1 && mixture <= spareMixtures + count; ++mixture) {
      Vector mixed(problem_.unknowns());
      for (std::size_t k = 0; k < count; ++k) {
        const double share = std::sin(nonlinear::goldenAngle * static_cast<double>(mixture * (k + 1) + k * k));
        for (std::size_t j = 0; j < mixed.size(); ++j) mixed[j] += share * directions[k][j];
      }
      directions.push_back(std::move(mixed));
    }
    if (auto better = tryAll(directions, {longPoll, shortPoll}, kkt.active)) return better;
    for (std::size_t j = 0; j < problem_.unknowns(); ++j) {
      Vector axis(problem_.unknowns());
      axis[j] = 1;
      const double typical = typicalSize(problem_.ranges()[j]) / model_.sizes[j];
      Vector lengths = {longPoll * typical};
      lengths.insert(lengths.end(), axisPolls.begin(), axisPolls.end());
      if (auto better = tryAll({axis}, lengths, {.unknowns = {j}})) return better;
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

  // Takes a step, and doubles it for as long as that improves the objective.
  std::optional<Point> searchLine(const Vector& direction, double length) {
    std::optional<Point> best = tryStep(direction, length, {}, point_);
    // Forty doublings take the narrowest radius to far beyond the size of the unknowns.
    const int mostDoublings = problem_.isExpensive() ? 8 : 40;
    for (int doubling = 0; best && doubling < mostDoublings; ++doubling) {
      std::optional<Point> farther = tryStep(direction, length *= 2, {}, *best);
      if (!farther) break;
      best = std::move(farther);
    }
    return best;
  }

  // The best feasible point on a short line, by golden section.
  std::optional<Point> bestAcross(const Point& centre, const Vector& across, double reach) {
    constexpr int sections = 44;  // narrow the line to a billionth of its length
    const auto pointAt = [&](double offset) {
      return problem_.restoreFeasibility(moved(problem_, centre, model_, across, offset));
    };
    const auto heightOf = [&](const Point& point) { return problem_.isFeasible(point) ? objective(point) : infinity; };
    Point best = pointAt(0);
    scalar::GoldenSection search({-reach, infinity}, {0, heightOf(best)}, {reach, infinity});
    for (int section = 0; section < sections; ++section) {
      const std::optional<double> offset = search.next();
      if (!offset) break;
      Point trial = pointAt(*offset);
      if (search.add({*offset, heightOf(trial)})) best = std::move(trial);
    }
    if (search.best().y == infinity) return std::nullopt;
    return best;
  }

  // A kink may form a curved valley with steep sides and a gently falling floor. A straight step climbs the side and
  // seems worse, so each step is followed by a search across the valley, back to its floor.
  std::optional<Point> followKink(const Vector& direction, std::span<const Matrix> nearby) {
    constexpr double leastKink = 1e-3;  // a smaller change of the scaled gradient is only curvature
    constexpr std::array lengths = {0.3, 0.1, 0.03, 1e-2, 3e-3, 1e-3};  // the valley's curvature is unknown
    Vector across(direction.size());
    for (const Matrix& slopes : nearby) {
      for (std::size_t i = 0; i < slopes.rows; ++i) {
        Vector turn(direction.size());
        std::ranges::transform(slopes.row(i), model_.slopes.row(i), turn.begin(), std::minus<>());
        if (norm(turn) > norm(across)) across = std::move(turn);
      }
    }
    const double sharpness = norm(across);
    if (sharpness < leastKink) return std::nullopt;
    for (std::size_t j = 0; j < across.size(); ++j) {
      const Range& range = problem_.ranges()[j];
      across[j] = point_.x[j] == range.low || point_.x[j] == range.high ? 0 : across[j] / sharpness;
    }
    std::optional<Point> best;
    for (const double length : lengths) {
      const Point ahead = moved(problem_, point_, model_, direction, length);
      std::optional<Point> trial = bestAcross(ahead, across, length);
      if (trial && isBetter(*trial, best ? *best : point_)) best = std::move(trial);
    }
    return best;
  }

  DescentResult descendWithin(double reach) {
    std::vector<Matrix> nearby;
    // Each round adds one gradient, and up to one more than there are unknowns may be needed.
    const std::size_t rounds = problem_.isExpensive() ? 3 : 6 + 2 * problem_.unknowns();
    for (std::size_t round = 0; round < rounds; ++round) {
      Vector direction = estimateMultipliers(problem_, point_, model_, reach, nearby).descent;
      const double steepness = norm(direction);
      for (double& entry : direction) entry /= std::max(steepness, tiny);
      if (steepness <= std::max(stationaryGradient, gradientNoise(point_))) {
        // What is left may be the gentle fall along a kink, if it is above rounding and the kink is right here.
        constexpr double leastFall = 1e-9;
        const bool mayFall = steepness > leastFall && reach <= exactActiveTolerance && !problem_.isExpensive();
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
