#include "runtime/optimize/hidden_constraint.h"

#include <array>

#include "runtime/optimize/kkt.h"

namespace camc::optimize {
namespace {

// How far away a hidden constraint is looked for, as a share of the unknown. A search that one has stopped is closer.
constexpr double searchDistance = 1e-3;
// The least jump that counts, as a share of its row. A smaller one may be the rounding of a nested search.
constexpr double leastJump = 1e-6;
// An unknown with less than this share of the direction of descent is not what runs into the constraint.
constexpr double leastDescentShare = 1e-6;
// Enough to reach neighbouring numbers.
constexpr int bisections = 70;
// Where the constraint is looked for once the other unknowns have moved, as shares of the unknown's size. The first
// stands for the place where it was found.
constexpr std::array placingDistances = {0.0, 1e-4, 1e-2, 0.1, 0.5, 0.9, 3.0, 30.0};

Point withValue(Problem& problem, Vector x, std::size_t unknown, double value) {
  x[unknown] = value;
  return problem.at(std::move(x));
}

// Halves the gap between two points along one unknown until there is none, or until `isBeyond` gives no answer.
void bisect(Problem& problem, Point& inside, Point& outside, std::size_t j,
            const std::function<std::optional<bool>(const Point&)>& isBeyond) {
  for (int step = 0; step < bisections; ++step) {
    const double x = inside.x[j] * outside.x[j] < 0 ? 0 : inside.x[j] / 2 + outside.x[j] / 2;
    if (x == inside.x[j] || x == outside.x[j]) return;
    Point middle = withValue(problem, inside.x, j, x);
    const std::optional<bool> beyond = isBeyond(middle);
    if (!beyond) return;
    (*beyond ? outside : inside) = std::move(middle);
  }
}

// The largest change between two points as a share of its row, and that row; infinite outside the domain.
std::pair<double, std::size_t> change(const Point& from, const Point& to, const Linearisation& model) {
  if (!to.defined()) return {infinity, 0};
  std::pair<double, std::size_t> largest;
  for (std::size_t i = 0; i < from.rows.size(); ++i) {
    largest = std::max(largest, {std::abs(to.rows[i].value - from.rows[i].value) / model.rowSizes[i], i});
  }
  return largest;
}

}  // namespace

HiddenConstraint::HiddenConstraint(Problem& problem, Point inside, Point outside, std::size_t unknown, double size,
                                   std::size_t row)
    : problem_(&problem),
      inside_(std::move(inside)),
      outside_(std::move(outside)),
      unknown_(unknown),
      size_(size),
      row_(row) {}

std::optional<HiddenConstraint> HiddenConstraint::ahead(Problem& problem, const Point& point) {
  if (problem.isExpensive() || point.relativeNoise() > leastJump) return std::nullopt;
  const Linearisation model = linearise(problem, point);
  const Vector descent = estimateMultipliers(problem, point, model, exactActiveTolerance).descent;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    if (std::abs(descent[j]) <= leastDescentShare * norm(descent)) continue;
    Point inside = point;
    Point outside =
        withValue(problem, point.x, j, point.x[j] + std::copysign(searchDistance * model.sizes[j], descent[j]));
    bisect(problem, inside, outside, j, [&](const Point& middle) -> std::optional<bool> {
      if (change(inside, outside, model).first <= leastJump) return std::nullopt;
      return !middle.defined() || change(inside, middle, model) > change(middle, outside, model);
    });
    const auto [jump, row] = change(inside, outside, model);
    const bool atEnd = outside.x[j] == problem.ranges()[j].low || outside.x[j] == problem.ranges()[j].high;
    if (jump <= leastJump || (atEnd && !outside.defined())) continue;
    return HiddenConstraint(problem, std::move(inside), std::move(outside), j, model.sizes[j], row);
  }
  return std::nullopt;
}

bool HiddenConstraint::isInside(const Point& point) const {
  if (!point.defined() || !outside_.defined()) return point.defined();
  const double value = point.rows[row_].value, near = inside_.rows[row_].value, far = outside_.rows[row_].value;
  const bool breaksConstraint = row_ > problem_->equations() && near <= 0 && far > 0;
  return breaksConstraint ? value <= 0 : std::abs(value - near) < std::abs(value - far);
}

Point HiddenConstraint::place(Vector x) const {
  const double from = inside_.x[unknown_], outwards = outside_.x[unknown_] > from ? 1 : -1;
  Point last = withValue(*problem_, std::move(x), unknown_, from);
  const bool startsInside = isInside(last);
  for (const double share : placingDistances) {
    const double value =
        share == 0 ? outside_.x[unknown_] : from + (startsInside ? outwards : -outwards) * share * size_;
    Point next = withValue(*problem_, last.x, unknown_, value);
    if (isInside(next) != startsInside) {
      if (!startsInside) std::swap(last, next);
      bisect(*problem_, last, next, unknown_, [this](const Point& middle) { return !isInside(middle); });
      return last;
    }
    last = std::move(next);
  }
  last.rows[0].value = NAN;
  return last;
}

System HiddenConstraint::system() const {
  System system{.unknowns = problem_->ranges(), .rows = problem_->rows()};
  system.unknowns[unknown_].low = system.unknowns[unknown_].high = inside_.x[unknown_];
  // Each evaluation is a whole bisection. It is exact all the same, so it must not get an expensive system's shortcuts.
  constexpr double usualBisections = 20;
  system.cost =
      std::min(usualBisections * (problem_->evaluator().system().cost + nonlinear::callOverhead), expensiveCost / 2);
  system.evaluate = [this](std::span<const double> x, std::span<Residual> rows) {
    std::ranges::copy(place({x.begin(), x.end()}).rows, rows.begin());
  };
  return system;
}

}  // namespace camc::optimize
