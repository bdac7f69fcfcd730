#include "runtime/roots/multistart.h"

#include <utility>

#include "runtime/nonlinear/convergence.h"
#include "runtime/nonlinear/dogleg.h"
#include "runtime/nonlinear/start_points.h"
#include "runtime/roots/isolation.h"
#include "runtime/roots/joint_proof.h"
#include "runtime/scalar/golden_section.h"

namespace camc::roots {
namespace {

using nonlinear::Range;
using nonlinear::Residual;
using nonlinear::Scaling;
using nonlinear::StartPoints;
using nonlinear::System;

struct Allowance {
  int starts = 0;
  double work = 0;
};

// A search ends when either runs out. Failing to find a root is an error, and is worth about a second. A sweep has
// many rows to pay for, and further roots only add a warning.
constexpr Allowance fullSearch = {400, 1e9};
constexpr Allowance rowSearch = {24, 2e7};
constexpr Allowance searchForOthers = {24, 3e6};
// A draw outside the domain costs one evaluation and does not count as a start, so there may be many more draws.
constexpr int drawsPerStart = 20;
// With sides that differ by more than e to this power, Newton's method crawls unless it works in logarithms.
constexpr double farLogRatio = 5;
// Points that agree to this share of each unknown are one root.
constexpr double sameRootShare = 1e-5;
// A failed start replaces the closest so far only if it is clearly closer, so that rounding does not choose.
constexpr double clearlyCloser = 0.99;
// A row is reported as unmet if it misses by this share of the worst row's miss.
constexpr double reportedShare = 1e-3;
// From the root of a nearby system, Newton's method converges in a few steps or not at all.
constexpr int followingSteps = 15;

double relativeMiss(const Residual& row) {
  const double sides = std::max(row.plus, row.minus);
  return row.value == 0 ? 0 : std::abs(row.value) / std::max(sides > 0 ? sides : row.scale, std::abs(row.value));
}

double totalMiss(const Point& point) {
  double total = 0;
  for (const Residual& row : point.rows) total += relativeMiss(row);
  return total;
}

class Multistart {
 public:
  Multistart(const System& system, Effort effort)
      : effort_(effort),
        evaluator_(system),
        starts_(system.unknowns, 1),
        hasNear_(std::ranges::any_of(system.unknowns, [](const Range& range) { return range.near.has_value(); })) {}

  Roots run() {
    bool ranOutOfWork = false;
    try {
      const nonlinear::Budget budget(evaluator_.system().cost);
      search();
    } catch (const nonlinear::OutOfWork&) {
      ranOutOfWork = true;
      if (!closest_) closest_ = firstStart_;
    }
    Roots roots = result();
    roots.ranOutOfWork = ranOutOfWork;
    return roots;
  }

 private:
  void search() {
    if (effort_ == Effort::Quick) return searchUntil(rowSearch, [&] { return !roots_.empty() || continuum_; });
    // A search that fails takes long, and a proof often shows at once that it must.
    const auto isSettled = [&] { return effort_ == Effort::Terse && closest_ && listsAtMostOne(); };
    searchUntil(fullSearch, [&] { return !roots_.empty() || continuum_ || isSettled(); });
    if (continuum_ || (effort_ == Effort::Terse && reachedFromFirst_)) return;
    const bool isChosen = listsAtMostOne() || (reachedFromFirst_ && isProved());
    // A start from afar takes many times the work of the first, which in a large system is too much for a warning.
    const bool isCostly =
        evaluator_.isExpensive() || (evaluator_.system().isLarge() && evaluator_.work() > searchForOthers.work);
    if (!roots_.empty() && !isChosen && !isCostly)
      searchUntil(searchForOthers, [&] { return roots_.size() > 2 * mostOtherRoots; });
  }

  bool isProved() const { return listed_ && listed_->proof == intervals::Proof::Proved; }

  // Runs the proof, or runs it again if the search has found its first root since.
  bool listsAtMostOne() {
    if (!listed_ || listedBesideRoot_ == roots_.empty()) {
      listedBesideRoot_ = !roots_.empty();
      listed_ = listJointRoots(evaluator_.system(), listedBesideRoot_ ? std::optional(roots_.front().x) : std::nullopt,
                               [this](const Box& box) { return rootFrom(box); });
    }
    return isProved() && listed_->roots.size() <= 1;
  }

  std::optional<Vector> rootFrom(const Box& box) {
    Vector middle(box.size());
    std::ranges::transform(box, middle.begin(), &Interval::midpoint);
    Point point = evaluator_.at(std::move(middle));
    if (!point.defined()) return std::nullopt;
    point = solveByDogleg(evaluator_, std::move(point), {.steps = followingSteps});
    // Zero may be another root, outside the box.
    Point zeroed = withExactZeros(evaluator_, point);
    bool staysInside = true;
    for (std::size_t j = 0; j < box.size(); ++j) staysInside &= zeroed.x[j] == point.x[j] || box[j].contains(0);
    if (staysInside) point = std::move(zeroed);
    if (!unmetRows(evaluator_, point).empty() || continuumThrough(evaluator_, point, Effort::Quick))
      return std::nullopt;
    return std::move(point.x);
  }

  void searchUntil(const Allowance& limits, const std::function<bool()>& isDone) {
    const double lastWork = evaluator_.work() + limits.work;
    // These are made even past the budget, so that one slow start does not decide the matter.
    const int fewestStarts = !roots_.empty() ? 0 : evaluator_.isExpensive() ? 2 : 4;
    int started = 0;
    for (int draw = 0; draw < limits.starts * drawsPerStart && started < limits.starts && !isDone(); ++draw) {
      if (evaluator_.work() > lastWork && (started >= fewestStarts || draw >= drawsPerStart)) break;
      const Point start = evaluator_.at(starts_.next());
      if (!start.defined()) continue;
      ++started;
      if (!firstStart_) firstStart_ = start;
      const bool first = draw == 0 && roots_.empty();
      // From the designer's guess, linear steps come first: logarithmic ones may leap to a distant root. So they do
      // in a large system, where the differences that logarithms need may take an evaluation for each unknown.
      const bool ratiosFirst =
          exceedsLogRatio(start, farLogRatio) && !(hasNear_ && first) && !evaluator_.system().isLarge();
      if (!tryFrom(start, ratiosFirst)) tryFrom(start, !ratiosFirst);
      reachedFromFirst_ = reachedFromFirst_ || (first && !roots_.empty());
    }
  }

  bool tryFrom(Point point, bool byRatios) {
    const int steps = evaluator_.isExpensive() ? 20 : 150;  // a multiple root converges only linearly
    const int roughSteps = steps / 3;                       // logarithms need only bring it close
    if (byRatios)
      point = solveByDogleg(evaluator_, std::move(point), {.scaling = Scaling::Logarithmic, .steps = roughSteps});
    point = withExactZeros(evaluator_, solveByDogleg(evaluator_, std::move(point), {.steps = steps}));
    if (!unmetRows(evaluator_, point).empty()) {
      if (!closest_ || totalMiss(point) < clearlyCloser * totalMiss(*closest_)) closest_ = std::move(point);
      return false;
    }
    if (std::ranges::any_of(roots_, [&](const Point& root) { return isSame(root, point); })) return true;
    std::optional<Continuum> continuum = continuumThrough(evaluator_, point, effort_);
    if (!continuum) {
      roots_.push_back(std::move(point));
    } else if (continuum->fading) {
      if (!closest_) closest_ = std::move(point);
      return false;
    } else if (roots_.empty()) {
      continuum_ = Roots{RootStatus::NotUnique, point.x, {}, continuum->freeUnknowns, continuum->dependentRows};
    }
    return true;
  }

  // A multiple root is found only roughly, so two points also count as one root if the rows hold between them. That is
  // tested off centre, where a third root is unlikely to be.
  bool isSame(const Point& a, const Point& b) {
    Vector between(a.x.size());
    bool close = true;
    for (std::size_t j = 0; j < between.size(); ++j) {
      between[j] = a.x[j] + scalar::goldenShare * (b.x[j] - a.x[j]);
      close = close && std::abs(a.x[j] - b.x[j]) <= sameRootShare * std::max(std::abs(a.x[j]), std::abs(b.x[j]));
    }
    return close || unmetRows(evaluator_, evaluator_.at(std::move(between))).empty();
  }

  double distance(const Point& root, const std::function<double(std::size_t)>& place) const {
    double total = 0;
    for (std::size_t j = 0; j < root.x.size(); ++j)
      total += std::asinh(std::abs(root.x[j] - place(j)) / typicalSize(evaluator_.range(j)));
    return total;
  }

  double remoteness(const Point& root) const {
    return distance(root, [this](std::size_t j) { return defaultStart(evaluator_.range(j)); });
  }

  // Puts the root to take first, and the others by their distance from the first start. The root reached from that
  // start is preferred, and then any that the search found.
  void rankRoots() {
    const auto rankFrom = [this](std::ptrdiff_t first) {
      std::ranges::stable_sort(roots_.begin() + first, roots_.end(), {},
                               [this](const Point& root) { return remoteness(root); });
    };
    rankFrom(reachedFromFirst_ ? 1 : 0);
    if (!listed_ || listed_->roots.empty()) return;
    // A proof tells close roots apart, so its list stands, and the search only adds to it.
    const std::vector<Point> searched = std::exchange(roots_, {});
    for (const Vector& x : listed_->roots) roots_.push_back(evaluator_.at(x));
    for (const Point& root : searched) {
      const auto isIt = [&](const Point& other) { return isSame(root, other); };
      if (std::ranges::none_of(roots_, isIt)) roots_.push_back(root);
    }
    if (searched.empty()) return rankFrom(0);
    const auto taken = std::ranges::min_element(roots_, {}, [&](const Point& root) {
      return distance(root, [&](std::size_t j) { return searched.front().x[j]; });
    });
    *taken = searched.front();
    std::iter_swap(roots_.begin(), taken);
    rankFrom(1);
  }

  Roots result() {
    if (continuum_) return *continuum_;
    rankRoots();
    Roots roots;
    if (!roots_.empty()) {
      roots = {RootStatus::Found, roots_.front().x};
      roots.hasMore = roots_.size() > 1 + mostOtherRoots;
      for (std::size_t i = 1; i < roots_.size() && i <= mostOtherRoots; ++i) roots.others.push_back(roots_[i].x);
      std::ranges::sort(roots.others);
    } else if (closest_) {
      roots.x = closest_->x;
      roots.faultyRows = worstRows(*closest_);
    } else {
      roots.status = RootStatus::NeverDefined;
      for (const Range& range : evaluator_.system().unknowns) roots.x.push_back(defaultStart(range));
    }
    if (listed_) roots.proof = listed_->proof;
    return roots;
  }

  static std::vector<std::size_t> worstRows(const Point& point) {
    const double worst = relativeMiss(*std::ranges::max_element(point.rows, {}, relativeMiss));
    std::vector<std::size_t> rows;
    for (std::size_t i = 0; i < point.rows.size(); ++i) {
      if (relativeMiss(point.rows[i]) >= reportedShare * worst) rows.push_back(i);
    }
    return rows;
  }

  Effort effort_;
  Evaluator evaluator_;
  StartPoints starts_;
  bool hasNear_;
  bool reachedFromFirst_ = false;
  std::vector<Point> roots_;  // in the order found
  std::optional<Roots> continuum_;
  std::optional<Point> firstStart_;
  std::optional<Point> closest_;
  std::optional<JointProof> listed_;
  bool listedBesideRoot_ = false;
};

}  // namespace

Roots searchJointRoots(const System& system, Effort effort) { return Multistart(system, effort).run(); }

Roots followJointRoot(const System& system, std::span<const double> previous) {
  Roots lost{RootStatus::NoRoot, {previous.begin(), previous.end()}};
  Evaluator evaluator(system);
  try {
    const nonlinear::Budget budget(system.cost);
    Point point = evaluator.at(lost.x);
    if (!point.defined()) return lost;
    point = withExactZeros(evaluator, solveByDogleg(evaluator, std::move(point), {.steps = followingSteps}));
    if (!unmetRows(evaluator, point).empty() || continuumThrough(evaluator, point, Effort::Quick)) return lost;
    return {RootStatus::Found, std::move(point.x)};
  } catch (const nonlinear::OutOfWork&) {
    return lost;
  }
}

}  // namespace camc::roots
