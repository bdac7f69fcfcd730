#include "runtime/optimize/branch_and_bound.h"

#include "runtime/intervals/inverses.h"
#include "runtime/optimize/branching.h"
#include "runtime/optimize/linear_relaxation.h"

namespace camc::optimize {
namespace {

using intervals::Proof;

// The boxes needed grow by a factor with each unknown. The rest of an Enclosure's slopes are left to the switches.
constexpr std::size_t mostProvedUnknowns = 12;

// A few tenths of a second. Progress is first judged after a few milliseconds, and then each time that the work has
// grown fourfold.
constexpr double proofWork = 1e9;
constexpr double firstReview = 1e7;
constexpr double reviewFactor = 4;
// A proof that will end has by then closed this much of the gap between the lowest box and the cutoff.
constexpr double leastProgress = 0.3;

// Few proofs take fewer boxes than this for one unknown, times the factor for each further one, up to the limit.
constexpr double fewestBoxes = 100;
constexpr double boxesPerUnknown = 5;
constexpr double manyBoxes = 5000;
// An enclosure costs at least this many evaluations.
constexpr double enclosureFactor = 20;
constexpr double boxOverhead = 500;

// A box is narrowed again, instead of being cut, if that has left no more than this share of it.
constexpr double worthRepeating = 0.25;

// A middle that is not feasible is moved to a feasible point at this box, and then ever more rarely.
constexpr double firstRestoration = 8;
constexpr double restorationSpacing = 1.5;
// Boxes that are down to rounding before the proof is given up. The first few may yet hold a better point.
constexpr int mostUndecided = 16;

// Between this size and zero an unknown is not looked for. Everything underflows there, so at a corner where a formula
// is 0 / 0 the bounds would never close.
constexpr double leastUnknown = 1e-300;

bool dropVanishing(std::span<Interval> unknowns) {
  for (Interval& range : unknowns) {
    if (range.magnitude() >= leastUnknown) continue;
    if (!range.contains(0)) return false;
    range = {};
  }
  return true;
}

// Where the objective and every constraint in doubt gain by a move along an unknown, the best points of the box are
// on its face.
void moveToFaces(std::span<Interval> unknowns, std::span<const EnclosedRow> rows) {
  if (std::ranges::any_of(rows, [](const EnclosedRow& row) { return row.value.mayFault; })) return;
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    Interval harm = rows[0].value.slope(j);
    for (const EnclosedRow& row : rows.subspan(1)) {
      if (row.mayBeTooHigh()) harm = hull(harm, row.value.slope(j));
      if (row.mayBeTooLow()) harm = hull(harm, -row.value.slope(j));
    }
    if (harm.isZero() || (harm.low < 0 && harm.high > 0)) continue;
    const double face = harm.low >= 0 ? unknowns[j].low : unknowns[j].high;
    if (std::abs(face) < intervals::largest) unknowns[j] = Interval::point(face);
  }
}

double shareLeft(const Box& box, const Box& before) {
  double share = 1;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (box[j].width() < before[j].width()) share *= box[j].width() / before[j].width();
  }
  return share;
}

Box boxOf(std::span<const Range> ranges, std::size_t switches) {
  Box box(ranges.size() + switches, Interval::entire());
  for (std::size_t j = 0; j < ranges.size(); ++j)
    box[j] = {std::max(ranges[j].low, -intervals::largest), std::min(ranges[j].high, intervals::largest)};
  return box;
}

class BranchAndBound {
 public:
  BranchAndBound(Problem& problem, const EnclosedProblem& enclosed, Goal goal, std::span<const double> typical,
                 const Improver& improve)
      : problem_(problem),
        enclosed_(enclosed),
        goal_(std::move(goal)),
        improve_(improve),
        branching_(boxOf(problem.ranges(), enclosed.switches), problem.evaluator().sizesAt(typical)),
        rows_(problem.rows() + enclosed.switches),
        earlierWork_(problem.work()) {}

  Proof run() {
    if (!canAfford(enclosureFactor * problem_.evaluator().system().cost)) return Proof::OutOfWork;
    add({boxOf(problem_.ranges(), enclosed_.switches)});
    while (!open_.empty() && goal_.cutoff > -infinity) {
      if (undecided_ >= mostUndecided) return Proof::Undecided;
      if (!isPromising()) return isRemote(open_.front().box) ? Proof::EndlessRange : Proof::OutOfWork;
      std::pop_heap(open_.begin(), open_.end());
      Part part = std::move(open_.back());
      open_.pop_back();
      examine(std::move(part));
    }
    return undecided_ == 0 ? Proof::Proved : Proof::Undecided;
  }

 private:
  struct Part {
    Box box;
    double bound = -infinity;  // an estimate of its least objective, which only sets the order
    std::size_t age = 0;

    bool operator<(const Part& other) const { return std::pair(bound, age) > std::pair(other.bound, other.age); }
  };

  void add(Part part) {
    part.age = added_++;
    open_.push_back(std::move(part));
    std::push_heap(open_.begin(), open_.end());
  }

  bool isRemote(const Box& box) const {
    for (std::size_t j = 0; j < problem_.unknowns(); ++j) {
      if (branching_.isRemote(j, box[j].low) || branching_.isRemote(j, box[j].high)) return true;
    }
    return false;
  }

  bool canAfford(double workPerBox) const {
    const double boxes = fewestBoxes * std::pow(boxesPerUnknown, static_cast<double>(problem_.unknowns()) - 1);
    return std::min(boxes, manyBoxes) * workPerBox <= proofWork;
  }

  bool isPromising() {
    const double work = work_ + problem_.work() - earlierWork_;
    if (work > proofWork || (boxes_ > 0 && !canAfford(work_ / boxes_))) return false;
    if (work < nextReview_) return true;
    const double gap = goal_.cutoff - open_.front().bound;
    const auto open = static_cast<double>(open_.size());
    const bool advanced =
        nextReview_ == firstReview || gap < (1 - leastProgress) * reviewedGap_ || open < reviewedOpen_;
    nextReview_ = reviewFactor * work;
    reviewedGap_ = gap;
    reviewedOpen_ = open;
    return advanced;
  }

  // False if nothing is left of it. `rows_` are then enclosed over about what is left, unless that is not bounded.
  bool narrow(Part& part) {
    Box& box = part.box;
    const std::span<Interval> unknowns = std::span(box).first(problem_.unknowns());
    do {
      boxes_ += 1;
      work_ += boxOverhead;
      if (!enclosed_.contract(box, goal_, work_) || !dropVanishing(unknowns)) return false;
      if (!std::ranges::all_of(box, &Interval::isBounded)) return true;
      enclosed_.enclose(box, goal_, rows_, work_);
      auto isBroken = [](const EnclosedRow& row) { return intersect(row.value.value, row.mayBeAllowed()).isEmpty(); };
      before_ = box;
      if (std::ranges::any_of(rows_, isBroken) || !relaxation_.narrow(box, rows_, work_)) return false;
      part.bound = std::max(part.bound, relaxation_.leastObjective());
      moveToFaces(unknowns, rows_);
      for (Interval& range : std::span(box).subspan(unknowns.size())) range = intervals::wholeNumbersIn(range);
      if (std::ranges::any_of(box, &Interval::isEmpty) || !dropVanishing(unknowns)) return false;
    } while (shareLeft(box, before_) <= worthRepeating);
    return true;
  }

  void examine(Part part) {
    if (!narrow(part)) return;
    const bool isEnclosed = std::ranges::all_of(part.box, &Interval::isBounded);
    const std::optional<std::size_t> input =
        branching_.inputToCut(part.box, std::span(rows_).first(isEnclosed ? rows_.size() : 0));
    if (findsBetterPoint(part.box, !input)) return add(std::move(part));
    if (!input) {
      ++undecided_;
      return;
    }
    Part upper = part;
    std::tie(part.box[*input], upper.box[*input]) = branching_.halves(upper.box, *input);
    add(std::move(part));
    add(std::move(upper));
  }

  bool findsBetterPoint(const Box& box, bool isLastChance) {
    Vector x(problem_.unknowns());
    for (std::size_t j = 0; j < x.size(); ++j) {
      x[j] = branching_.middle(box, j);
      if (branching_.isRemote(j, x[j])) return false;
    }
    Point point = problem_.at(std::move(x));
    if (!point.defined()) return false;
    if (problem_.violation(point) > 0) {
      if (boxes_ < nextRestoration_ && !isLastChance) return false;
      nextRestoration_ = restorationSpacing * boxes_;
      point = problem_.restoreFeasibility(point);
      if (!problem_.isFeasible(point)) return false;
    }
    if (objective(point) > goal_.cutoff) return false;
    goal_.cutoff = improve_(point);
    reviewedGap_ = infinity;
    return true;
  }

  Problem& problem_;
  const EnclosedProblem& enclosed_;
  Goal goal_;
  const Improver& improve_;
  Branching branching_;
  LinearRelaxation relaxation_;
  std::vector<Part> open_;  // a heap
  std::vector<EnclosedRow> rows_;
  Box before_;
  std::size_t added_ = 0;
  int undecided_ = 0;

  double earlierWork_;  // of the problem's own, before the proof
  double work_ = 0;
  double boxes_ = 0;
  double nextRestoration_ = firstRestoration;
  double nextReview_ = firstReview;
  double reviewedGap_ = infinity;
  double reviewedOpen_ = 0;
};

}  // namespace

Proof excludeAll(Problem& problem, const EnclosedProblem& enclosed, Goal goal, std::span<const double> typical,
                 const Improver& improve) {
  if (problem.unknowns() > mostProvedUnknowns) return Proof::TooManyUnknowns;
  return BranchAndBound(problem, enclosed, std::move(goal), typical, improve).run();
}

}  // namespace camc::optimize
