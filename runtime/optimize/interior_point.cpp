#include "runtime/optimize/interior_point.h"

#include <array>

#include "runtime/optimize/curvature.h"
#include "runtime/optimize/problem.h"

namespace camc::optimize {
namespace {

using nonlinear::SparseMatrix;

// All of these are in scaled terms: each unknown by its size, and each row and the objective by their steepest slope.

// The start keeps this far inside its ranges and inequalities.
constexpr double startingRoom = 1e-2;
constexpr double firstBarrier = 0.1;
constexpr double lowestBarrier = 1e-24;
// The barrier alone would push an unknown that nothing else holds to infinity. This linear term stops it at ten.
constexpr double barrierPull = 0.1;
// A step goes at most this share of the way to a limit, and multiplies an unknown by at most this factor.
constexpr double shareToLimit = 0.995;
constexpr double boldestStep = 10;
constexpr double outgrownSize = 1e6;
// The objective is found to this share of itself, unless rounding allows less.
constexpr double objectiveAccuracy = 1e-13;
constexpr double roundingsInRow = 30;

class InteriorPoint {
 public:
  InteriorPoint(Evaluator& evaluator, const SmoothProgram& program, Vector sizes)
      : evaluator_(evaluator), kinds_(program.kinds), curvature_(program.couplings), sizes_(std::move(sizes)) {
    // The ends of the ranges become further rows. The costs have their place among the rows, but no entries.
    const nonlinear::Pattern& written = *evaluator.pattern();
    nonlinear::Pattern pattern{written.columns};
    for (std::size_t i = 0; i < written.rows(); ++i)
      kinds_[i] == RowKind::Cost ? pattern.addRow() : pattern.addRow(written.row(i));
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      const Range& range = evaluator.range(j);
      if (range.low == range.high) sizes_[j] = 0;
      for (const End end : {End{j, range.low, -1}, End{j, range.high, 1}}) {
        if (std::isinf(end.place) || sizes_[j] == 0) continue;
        ends_.push_back(end);
        kinds_.push_back(RowKind::Limited);
        pattern.addRow({&j, 1});
      }
    }
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      if (kinds_[i] == RowKind::Limited) limited_.push_back(i);
    }
    slopes_ = SparseMatrix(std::make_shared<nonlinear::Pattern>(std::move(pattern)));
  }

  InteriorResult run(const Vector& x, double mostWork) {
    const double lastWork = evaluator_.work() + mostWork;
    if (!begin(x)) return {x};
    // A change at one end of a chain may take a step for each link to reach the other.
    const std::size_t mostSteps = 300 + 5 * sizes_.size();
    for (std::size_t count = 0; count < mostSteps && evaluator_.work() < lastWork && !hasOutgrownSizes(); ++count) {
      linearise();
      if (!factorise(0)) break;
      Step step = stepFor(misses());
      if (isCentred(step) && barrier_ <= 2 * finalBarrier()) return finish(step);
      if (isCentred(step)) {
        barrier_ = std::max(finalBarrier(), barrier_ * (stepsAtBarrier_ <= 1 ? 0.03 : 0.2));
        stepsAtBarrier_ = 0;
        filter_.clear();
        step = stepFor(misses());
      }
      ++stepsAtBarrier_;
      if (!searchLine(step) && !retreat()) break;
    }
    return {now_.point.x};
  }

 private:
  struct End {
    std::size_t unknown = 0;
    double place = 0;
    double sign = 0;
  };

  struct Iterate {
    Point point;
    Vector values;  // scaled, with the ends of the ranges
    Vector slacks;  // by row; zero unless it is Limited
    double objective = 0;
  };

  struct Step {
    Vector x;  // in sizes
    Vector slacks;
    Vector multipliers;
  };

  struct Merit {
    double violation = 0;
    double cost = 0;  // with the barrier
  };

  std::size_t writtenRows() const { return evaluator_.system().rows; }

  bool hasOutgrownSizes() const {
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      if (sizes_[j] > 0 && std::abs(now_.point.x[j]) > outgrownSize * sizes_[j]) return true;
    }
    return false;
  }

  Iterate measured(Point point) const {
    Iterate iterate{std::move(point), Vector(kinds_.size()), Vector(kinds_.size())};
    for (std::size_t i = 0; i < writtenRows(); ++i) {
      const double value = iterate.values[i] = iterate.point.rows[i].value / rowSizes_[i];
      iterate.objective += kinds_[i] == RowKind::Cost ? value : kinds_[i] == RowKind::Square ? value * value : 0;
    }
    for (std::size_t k = 0; k < ends_.size(); ++k) {
      const End& end = ends_[k];
      iterate.values[writtenRows() + k] = end.sign * (iterate.point.x[end.unknown] - end.place) / sizes_[end.unknown];
    }
    return iterate;
  }

  bool begin(Vector x) {
    for (const End& end : ends_) {
      const Range& range = evaluator_.range(end.unknown);
      const double room = startingRoom * std::min(sizes_[end.unknown], range.high - range.low);
      if (end.sign * (end.place - x[end.unknown]) < room) x[end.unknown] = end.place - end.sign * room;
    }
    Point point = evaluator_.at(std::move(x));
    if (!point.defined()) return false;
    SparseMatrix slopes = evaluator_.sparseJacobian(point);
    slopes.scaleColumns(sizes_);
    Vector weights(writtenRows());
    double size = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const double value = point.rows[i].value;
      weights[i] = kinds_[i] == RowKind::Cost ? 1 : kinds_[i] == RowKind::Square ? 2 * value : 0;
      size += std::abs(weights[i] * value);
    }
    const Vector gradient = transposedTimes(slopes, weights);
    constexpr double flatShare = 1e-6;  // of the objective's value, which stands in for its slope on a flat
    size = std::max(largestMagnitude(gradient), flatShare * size);
    if (size == 0) size = 1;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const double own = std::max(largestMagnitude(slopes.row(i)), flatShare * std::abs(point.rows[i].value));
      rowSizes_.push_back(kinds_[i] == RowKind::Cost     ? size
                          : kinds_[i] == RowKind::Square ? std::sqrt(size)
                          : own > 0                      ? own
                                                         : 1);
    }
    now_ = measured(std::move(point));
    // With many more limits than slopes, the barrier would otherwise swamp the objective and lose the start.
    double pull = 1;
    for (const double slope : gradient) pull += std::abs(slope) / size;
    barrier_ = firstBarrier * std::min(1.0, pull / static_cast<double>(limited_.size() + 1));
    multipliers_.assign(kinds_.size(), 0);
    for (const std::size_t i : limited_) {
      now_.slacks[i] = i < writtenRows() ? std::max(std::abs(now_.values[i]), startingRoom) : -now_.values[i];
      multipliers_[i] = barrier_ / now_.slacks[i];
    }
    constexpr double allowedRise = 10;
    mostViolation_ = allowedRise * std::max(meritOf(now_).violation, std::sqrt(static_cast<double>(kinds_.size())));
    return std::isfinite(now_.objective + mostViolation_);
  }

  void linearise() {
    constexpr double hugeMultiplier = 1e10;  // comes from equations that are singular here, and says nothing
    SparseMatrix written = evaluator_.sparseJacobian(now_.point);
    const Vector terms = magnitudesOfTerms(written, now_.point.x);
    Vector weights(writtenRows()), costs(writtenRows());
    roundings_.resize(kinds_.size());
    for (std::size_t i = 0; i < writtenRows(); ++i) {
      if (kinds_[i] == RowKind::Square) multipliers_[i] = 2 * now_.values[i];
      if (kinds_[i] == RowKind::Zero && std::abs(multipliers_[i]) > hugeMultiplier) multipliers_[i] = 0;
      if (kinds_[i] == RowKind::Cost) costs[i] = (multipliers_[i] = 1) / rowSizes_[i];
      weights[i] = multipliers_[i] / rowSizes_[i];
      roundings_[i] = epsilon * (terms[i] + now_.point.rows[i].scale) / rowSizes_[i];
    }
    hessian_ = curvature_.at(evaluator_, now_.point, written, weights, sizes_);
    written.scaleColumns(sizes_);
    gradient_ = transposedTimes(written, costs);
    for (std::size_t i = 0; i < writtenRows(); ++i) {
      if (kinds_[i] == RowKind::Cost) continue;
      std::ranges::transform(written.row(i), slopes_.row(i).begin(),
                             [&](double slope) { return slope / rowSizes_[i]; });
    }
    for (std::size_t k = 0; k < ends_.size(); ++k) {
      slopes_.row(writtenRows() + k).front() = ends_[k].sign;
      roundings_[writtenRows() + k] = epsilon * std::abs(now_.point.x[ends_[k].unknown]) / sizes_[ends_[k].unknown];
    }
    resolution_ = objectiveAccuracy * std::abs(now_.objective) + lowestBarrier;
    for (std::size_t i = 0; i < kinds_.size(); ++i) resolution_ += std::abs(multipliers_[i]) * roundings_[i];
  }

  // No slack may come down to the rounding of its row.
  double finalBarrier() const {
    double barrier = objectiveAccuracy * std::abs(now_.objective) / static_cast<double>(limited_.size() + 1);
    for (const std::size_t i : limited_) barrier = std::max(barrier, roundingsInRow * multipliers_[i] * roundings_[i]);
    return limited_.empty() ? barrier_ : std::max(barrier, lowestBarrier);
  }

  // Adds `least` to the curvature, and as much more as it takes to make it positive.
  bool factorise(double least) {
    constexpr double firstShift = 1e-4, lowestShift = 1e-20, highestShift = 1e20, rise = 8, fall = 4;
    Vector softness(kinds_.size(), 1), shifts(sizes_.size());
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      if (kinds_[i] == RowKind::Square) softness[i] = 0.5;
      if (kinds_[i] == RowKind::Zero) softness[i] = 0;
      if (kinds_[i] == RowKind::Limited) softness[i] = now_.slacks[i] / multipliers_[i];
    }
    // Against constraints that cannot be met, the multipliers grow until they overflow.
    if (!std::ranges::all_of(limited_, [&](std::size_t i) { return std::isnormal(softness[i]); })) return false;
    const double guess = lastShift_ > 0 ? std::max(lastShift_ / fall, lowestShift) : firstShift;
    for (shift_ = least; shift_ < highestShift; shift_ = shift_ == 0 ? guess : rise * shift_) {
      for (std::size_t j = 0; j < shifts.size(); ++j) shifts[j] = sizes_[j] == 0 ? 1 : shift_;
      const bool isPositive = equations_.factorise(hessian_, shifts, slopes_, softness);
      evaluator_.charge(equations_.takeWork());
      if (!isPositive) continue;
      if (shift_ > 0) lastShift_ = shift_;
      return true;
    }
    return false;
  }

  bool isConstraint(std::size_t i) const { return kinds_[i] == RowKind::Zero || kinds_[i] == RowKind::Limited; }

  Vector missesOf(const Iterate& iterate) const {
    Vector all(kinds_.size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = isConstraint(i) ? iterate.values[i] + iterate.slacks[i] : 0;
    return all;
  }
  Vector misses() const { return missesOf(now_); }

  // Newton's step on the first-order conditions of the barrier problem.
  Step stepFor(const Vector& missed) {
    Vector forces = multipliers_;
    for (const std::size_t i : limited_) forces[i] -= barrierPull * barrier_;
    Vector target = transposedTimes(slopes_, forces);
    const std::size_t unknowns = target.size();
    for (std::size_t j = 0; j < unknowns; ++j) target[j] = -target[j] - gradient_[j];
    for (const double miss : missed) target.push_back(-miss);
    for (const std::size_t i : limited_) target[unknowns + i] += now_.slacks[i] - barrier_ / multipliers_[i];
    Step step{equations_.solve(target), Vector(kinds_.size())};
    step.multipliers.assign(step.x.begin() + static_cast<std::ptrdiff_t>(unknowns), step.x.end());
    step.x.resize(unknowns);
    const Vector changes = times(slopes_, step.x);
    for (const std::size_t i : limited_) step.slacks[i] = -missed[i] - changes[i];
    return step;
  }

  // Whether Newton's step would gain no more than the barrier or rounding hides. That measure needs no scaling, and so
  // serves a badly conditioned problem too.
  bool isCentred(const Step& step) const {
    constexpr double metShare = 1e-13, shiftsInResolution = 1e7;
    const bool isLast = barrier_ <= 2 * finalBarrier();
    const Vector missed = misses(), changes = times(slopes_, step.x);
    double curved = dot(step.x, times(hessian_, step.x)) + shift_ * dot(step.x, step.x), gain = 0;
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      if (kinds_[i] == RowKind::Square) curved += 2 * changes[i] * changes[i];
      if (kinds_[i] == RowKind::Limited) curved += multipliers_[i] / now_.slacks[i] * step.slacks[i] * step.slacks[i];
      if (kinds_[i] == RowKind::Limited && now_.slacks[i] + step.slacks[i] <= 0) return false;
      const double allowed = std::max({roundingsInRow * roundings_[i], metShare, isLast ? 0 : 10 * barrier_});
      if (std::abs(missed[i]) > std::max(allowed, now_.slacks[i])) return false;
      gain += std::abs((multipliers_[i] + step.multipliers[i]) * missed[i]);
    }
    const double hidden = resolution_ + barrier_ * static_cast<double>(std::min(limited_.size(), sizes_.size()));
    // A large shift makes any step short.
    return std::abs(curved) + gain <= hidden && shift_ * largestMagnitude(step.x) <= shiftsInResolution * hidden;
  }

  Merit meritOf(const Iterate& iterate) const {
    Merit merit{0, iterate.objective};
    for (const double miss : missesOf(iterate)) merit.violation += std::abs(miss);
    for (const std::size_t i : limited_)
      merit.cost += barrier_ * (barrierPull * iterate.slacks[i] - std::log(iterate.slacks[i]));
    return merit;
  }

  double shareThatKeepsPositive(const Vector& values, const Vector& changes) const {
    double share = 1;
    for (const std::size_t i : limited_) {
      if (changes[i] < 0) share = std::min(share, -shareToLimit * values[i] / changes[i]);
    }
    return share;
  }

  double longestShare(const Step& step) const {
    double share = shareThatKeepsPositive(now_.slacks, step.slacks);
    for (std::size_t j = 0; j < sizes_.size(); ++j) {
      const double move = std::abs(step.x[j]) * sizes_[j];
      if (move > 0) share = std::min(share, boldestStep * std::max(sizes_[j], std::abs(now_.point.x[j])) / move);
    }
    return share;
  }

  Iterate stepped(const Step& step, double share) {
    Vector x = now_.point.x;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] += share * step.x[j] * sizes_[j];
    Iterate trial = measured(evaluator_.at(std::move(x)));
    for (const std::size_t i : limited_) {
      // A row that has curved a little is better met by its slack than counted as missed.
      const double linear = now_.slacks[i] + share * step.slacks[i];
      trial.slacks[i] = -trial.values[i] > linear / 2 ? -trial.values[i] : linear;
    }
    return trial;
  }

  double slopeOfCost(const Step& step) const {
    const Vector changes = times(slopes_, step.x);
    double slope = dot(gradient_, step.x);
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      if (kinds_[i] == RowKind::Square) slope += 2 * now_.values[i] * changes[i];
      if (kinds_[i] == RowKind::Limited) slope += barrier_ * step.slacks[i] * (barrierPull - 1 / now_.slacks[i]);
    }
    return slope;
  }

  // The filter takes a point that is better than each earlier one in either violation or cost. Where the violation is
  // small beside what the step promises, the cost must fall. The constants are Wächter and Biegler's.
  bool accepts(const Iterate& trial, const Merit& from, double slope, double share) {
    constexpr double margin = 1e-5, armijo = 1e-4, smallViolation = 1e-4, costPower = 2.3, violationPower = 1.1;
    if (!trial.point.defined()) return false;
    Merit to = meritOf(trial);
    if (!std::isfinite(to.cost) || !(to.violation <= mostViolation_)) return false;
    double rounding = 0;
    for (std::size_t i = 0; i < kinds_.size(); ++i) rounding += isConstraint(i) ? roundings_[i] : 0;
    to.cost -= resolution_;
    const auto beats = [&](const Merit& old) {
      return to.violation < (1 - margin) * old.violation || to.cost <= old.cost - margin * old.violation;
    };
    if (!std::ranges::all_of(filter_, beats)) return false;
    const bool seeksCost = slope < 0 && from.violation <= smallViolation &&
                           share * std::pow(-slope, costPower) > std::pow(from.violation, violationPower);
    if (seeksCost || from.violation <= rounding) return to.cost <= from.cost + armijo * share * std::min(slope, 0.0);
    if (!beats(from)) return false;
    filter_.push_back(from);
    return true;
  }

  void take(Iterate trial, const Step& step, double share) {
    constexpr double widestDrift = 1e10;  // of a multiplier, from the one that its slack implies
    now_ = std::move(trial);
    const double dualShare = shareThatKeepsPositive(multipliers_, step.multipliers);
    for (std::size_t i = 0; i < kinds_.size(); ++i)
      multipliers_[i] += (kinds_[i] == RowKind::Limited ? dualShare : share) * step.multipliers[i];
    for (const std::size_t i : limited_) {
      const double central = barrier_ / now_.slacks[i];
      multipliers_[i] = std::clamp(multipliers_[i], central / widestDrift, central * widestDrift);
    }
  }

  bool searchLine(const Step& step) {
    constexpr int mostHalvings = 25, mostCorrections = 3;
    const Merit from = meritOf(now_);
    const double slope = slopeOfCost(step);
    double share = longestShare(step);
    for (int halving = 0; halving < mostHalvings; ++halving, share /= 2) {
      Iterate trial = stepped(step, share);
      if (accepts(trial, from, slope, share)) return take(std::move(trial), step, share), true;
      // A good step along a curved constraint may only need bending back to it: a second-order correction.
      Vector missed = misses();
      double bentShare = share;
      for (int round = 0; halving == 0 && round < mostCorrections && trial.point.defined(); ++round) {
        if (round == 0 && meritOf(trial).violation <= from.violation) break;
        const Vector more = missesOf(trial);
        for (std::size_t i = 0; i < more.size(); ++i) missed[i] = bentShare * missed[i] + more[i];
        const Step bent = stepFor(missed);
        trial = stepped(bent, bentShare = longestShare(bent));
        if (accepts(trial, from, slope, share)) return take(std::move(trial), bent, bentShare), true;
      }
    }
    return false;
  }

  // After a failed line search: forgets the filter, and tries steps that lean more and more towards the gradient.
  bool retreat() {
    constexpr int mostRetreats = 10;
    if (++retreats_ > mostRetreats) return false;
    filter_.clear();
    return std::ranges::any_of(std::array{1e-4, 1e-1, 1e2},
                               [this](double least) { return factorise(least) && searchLine(stepFor(misses())); });
  }

  InteriorResult finish(const Step& step) {
    constexpr double widestActiveSlack = 1e-6;
    Iterate last = stepped(step, longestShare(step));
    if (last.point.defined() && last.objective <= now_.objective + 10 * resolution_) now_ = std::move(last);
    InteriorResult result{.x = now_.point.x, .converged = true, .mayBeSaddle = shift_ > 0};
    for (const std::size_t i : limited_) {
      if (now_.slacks[i] > std::min(multipliers_[i], widestActiveSlack)) continue;
      if (i < writtenRows()) {
        result.activeRows.push_back(i);
      } else {
        result.activeEnds.emplace_back(ends_[i - writtenRows()].unknown, ends_[i - writtenRows()].place);
      }
    }
    result.softest = equations_.softestDirection();
    for (std::size_t j = 0; j < sizes_.size(); ++j) result.softest[j] *= sizes_[j];
    return result;
  }

  Evaluator& evaluator_;
  std::vector<RowKind> kinds_;
  Curvature curvature_;
  Vector sizes_;  // zero for an unknown that cannot move
  Vector rowSizes_;
  std::vector<End> ends_;
  std::vector<std::size_t> limited_;

  Iterate now_;
  Vector multipliers_;
  double barrier_ = firstBarrier;
  int stepsAtBarrier_ = 0;
  std::vector<Merit> filter_;
  double mostViolation_ = 0;
  int retreats_ = 0;

  // The quadratic model at `now_`.
  Vector gradient_;  // of the costs
  SparseMatrix slopes_;
  SparseMatrix hessian_;
  Vector roundings_;       // by row
  double resolution_ = 0;  // of the objective
  double shift_ = 0;
  double lastShift_ = 0;
  nonlinear::SaddlePointSystem equations_;
};

}  // namespace

InteriorResult minimiseFromInside(Evaluator& evaluator, const SmoothProgram& program, const Vector& x, Vector sizes,
                                  double mostWork) {
  return InteriorPoint(evaluator, program, std::move(sizes)).run(x, mostWork);
}

}  // namespace camc::optimize
