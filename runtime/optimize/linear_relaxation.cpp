#include "runtime/optimize/linear_relaxation.h"

#include "runtime/intervals/inverses.h"

namespace camc::optimize {
namespace {

using intervals::mostDirections;

// Of one product and one sum of intervals, in additions of compiled code.
constexpr double termWork = 15;
// An end is not worth a program of its own if an earlier program's point was this near to it, as a share of the radius.
constexpr double nearEnd = 0.05;

}  // namespace

void LinearRelaxation::gather(std::span<const EnclosedRow> rows) {
  inequalities_.clear();
  for (const EnclosedRow& row : rows) {
    const intervals::Enclosure& value = row.value;
    const Interval allowed = row.mayBeAllowed();
    if (!value.centre.isBounded() || value.centre.isEmpty()) continue;
    for (const bool upper : {true, false}) {
      if (upper ? value.value.high <= allowed.high : value.value.low >= allowed.low) continue;
      Inequality& added = inequalities_.emplace_back();
      added.constant = upper ? value.centre - allowed.high : allowed.low - value.centre;
      for (std::size_t j = 0; j < inputs_.size(); ++j)
        added.slopes[j] = upper ? value.slope(inputs_[j]) : -value.slope(inputs_[j]);
    }
  }
}

bool LinearRelaxation::narrowBy(const Inequality& inequality) {
  const std::size_t columns = inputs_.size();
  work_ += 3 * termWork * static_cast<double>(columns);
  // The least that the terms from each column on can add up to, and then the same for those before it.
  std::array<double, mostDirections + 1> after{};
  std::array<Interval, mostDirections> terms;
  for (std::size_t j = columns; j-- > 0;) {
    terms[j] = inequality.slopes[j] * offsets_[j];
    after[j] = intervals::roundDown(after[j + 1] + terms[j].low);
  }
  double before = inequality.constant.low;
  if (before + after[0] > 0) return false;
  for (std::size_t j = 0; j < columns; ++j) {
    const double room = -intervals::roundDown(before + after[j + 1]);
    before = intervals::roundDown(before + terms[j].low);
    if (terms[j].high <= room) continue;
    offsets_[j] = intervals::factorWithin(offsets_[j], {-intervals::infinity, room}, inequality.slopes[j]);
    if (offsets_[j].isEmpty()) return false;
  }
  return true;
}

void LinearRelaxation::addPlanes() {
  simplex_.reset(inputs_.size());
  planes_.clear();
  for (std::size_t i = 0; i < inequalities_.size(); ++i) {
    Inequality& inequality = inequalities_[i];
    double limit = -inequality.constant.low;
    double reach = 0;
    for (std::size_t j = 0; j < inputs_.size(); ++j) {
      // Under a slope that is only known to lie in a range, the best line joins the least values at the two ends.
      const Interval slope = inequality.slopes[j];
      const Interval offset = offsets_[j];
      const double atLow = std::min(slope.low * offset.low, slope.high * offset.low);
      const double atHigh = std::min(slope.low * offset.high, slope.high * offset.high);
      const double secant = offset.isPoint() ? 0 : (atHigh - atLow) / offset.width();
      coefficients_[j] = secant * radii_[j];
      limit -= atLow - secant * offset.low;
      reach += std::abs(coefficients_[j]);
    }
    if (!std::isfinite(limit) || !std::isnormal(reach) || limit >= reach) continue;
    inequality.size = reach;
    for (double& coefficient : coefficients_) coefficient /= reach;
    simplex_.addRow(coefficients_, limit / reach);
    planes_.push_back(i);
  }
  work_ += termWork * static_cast<double>(inequalities_.size() * inputs_.size());
}

bool LinearRelaxation::narrowAlong(std::span<const double> cost) {
  for (std::size_t j = 0; j < inputs_.size(); ++j)
    scaled_[j] = {offsets_[j].low / radii_[j], offsets_[j].high / radii_[j]};
  simplex_.minimise(cost, scaled_);
  Inequality sum{};
  std::size_t terms = 0;
  for (std::size_t k = 0; k < planes_.size(); ++k) {
    const Inequality& part = inequalities_[planes_[k]];
    const double weight = simplex_.weights()[k] / part.size;
    if (!(weight > 0 && weight < intervals::infinity)) continue;
    ++terms;
    sum.constant = sum.constant + part.constant * weight;
    for (std::size_t j = 0; j < inputs_.size(); ++j) sum.slopes[j] = sum.slopes[j] + part.slopes[j] * weight;
  }
  work_ += simplex_.takeWork() + termWork * static_cast<double>(terms * inputs_.size());
  return terms == 0 || narrowBy(sum);
}

bool LinearRelaxation::boundObjective(const intervals::Enclosure& objective) {
  double reach = 0;
  double doubt = 0;
  for (std::size_t j = 0; j < inputs_.size(); ++j) {
    const Interval slope = objective.slope(inputs_[j]);
    coefficients_[j] = (slope.low + slope.high) / 2 * radii_[j];
    reach += std::abs(coefficients_[j]);
    doubt += slope.width() / 2 * radii_[j];
  }
  if (!std::isnormal(reach)) return true;
  for (double& coefficient : coefficients_) coefficient /= reach;
  if (!narrowAlong(coefficients_)) return false;
  const double least = objective.centre.low + reach * nonlinear::dot(coefficients_, simplex_.point()) - doubt;
  if (least > leastObjective_) leastObjective_ = least;
  return true;
}

bool LinearRelaxation::boundColumns() {
  std::array<Interval, mostDirections> reached;
  reached.fill(Interval::empty());
  for (std::size_t j = 0; j < inputs_.size(); ++j) {
    for (const double sign : {1.0, -1.0}) {
      const bool isReached = sign > 0 ? reached[j].low <= offsets_[j].low / radii_[j] + nearEnd
                                      : reached[j].high >= offsets_[j].high / radii_[j] - nearEnd;
      if (isReached) continue;
      std::ranges::fill(coefficients_, 0);
      coefficients_[j] = sign;
      if (!narrowAlong(coefficients_)) return false;
      for (std::size_t k = 0; k < inputs_.size(); ++k) reached[k].include(simplex_.point()[k]);
    }
  }
  return true;
}

bool LinearRelaxation::narrow(std::span<Interval> box, std::span<const EnclosedRow> rows, double& work) {
  leastObjective_ = rows[0].value.value.low;
  inputs_.clear();
  offsets_.clear();
  radii_.clear();
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (box[i].isPoint()) continue;
    inputs_.push_back(i);
    offsets_.push_back(box[i] - box[i].midpoint());
    radii_.push_back(offsets_.back().magnitude());
  }
  scaled_.resize(inputs_.size());
  coefficients_.resize(inputs_.size());
  gather(rows);

  bool possible = std::ranges::all_of(inequalities_, [this](const Inequality& each) { return narrowBy(each); });
  if (possible && inequalities_.size() > 1) {
    addPlanes();
    possible = planes_.empty() || (boundObjective(rows[0].value) && (planes_.size() < 2 || boundColumns()));
  }
  work += std::exchange(work_, 0);
  for (std::size_t j = 0; possible && j < inputs_.size(); ++j) {
    Interval& range = box[inputs_[j]];
    range = intersect(range, range.midpoint() + offsets_[j]);
    possible = !range.isEmpty();
  }
  return possible;
}

}  // namespace camc::optimize
