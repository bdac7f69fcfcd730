#include "runtime/optimize/simplex.h"

#include <numeric>

namespace camc::optimize {
namespace {

// Of the box, which is about one wide: a smaller violation or pivot is rounding.
constexpr double simplexTolerance = 1e-9;
// A cost of exactly zero would leave ties, on which the method can cycle.
constexpr double tieBreakingCost = 1e-12;
constexpr std::size_t pivotsPerColumn = 4;

double innerProduct(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

void Simplex::reset(std::size_t columns) {
  if (columns != columns_) edges_ = {columns, columns};
  columns_ = columns;
  entries_.clear();
  limits_.clear();
  point_.resize(columns);
  meeting_.resize(columns);
  multipliers_.resize(columns);
  rates_.resize(columns);
}

void Simplex::addRow(std::span<const double> coefficients, double limit) {
  entries_.insert(entries_.end(), coefficients.begin(), coefficients.end());
  limits_.push_back(limit);
}

Simplex::Violation Simplex::worstViolation(std::span<const intervals::Interval> box) const {
  Violation worst;
  auto consider = [&worst](std::size_t constraint, double excess) {
    if (excess > worst.excess) worst = {constraint, excess};
  };
  for (std::size_t i = 0; i < rows(); ++i) consider(i, innerProduct(row(i), point_) - limits_[i]);
  for (std::size_t j = 0; j < columns_; ++j) {
    consider(rows() + 2 * j, point_[j] - box[j].high);
    consider(rows() + 2 * j + 1, box[j].low - point_[j]);
  }
  return worst;
}

double Simplex::rateAlong(std::size_t constraint, std::span<const double> edge) const {
  if (constraint < rows()) return innerProduct(row(constraint), edge);
  const std::size_t end = constraint - rows();
  return end % 2 == 0 ? edge[end / 2] : -edge[end / 2];
}

void Simplex::pivot(const Violation& entering, std::size_t leaving) {
  const std::span<double> edge = edges_.row(leaving);
  const double scale = -1 / rates_[leaving];
  for (std::size_t j = 0; j < columns_; ++j) {
    edge[j] *= scale;
    point_[j] += entering.excess * edge[j];
  }
  multipliers_[leaving] *= scale;
  meeting_[leaving] = entering.constraint;
  for (std::size_t k = 0; k < columns_; ++k) {
    if (k == leaving || rates_[k] == 0) continue;
    for (std::size_t j = 0; j < columns_; ++j) edges_(k, j) += rates_[k] * edge[j];
    multipliers_[k] = std::max(0.0, multipliers_[k] + rates_[k] * multipliers_[leaving]);
  }
}

void Simplex::weighRows(const nonlinear::Vector& byVertexConstraint) {
  weights_.assign(rows(), 0);
  for (std::size_t k = 0; k < columns_; ++k) {
    if (meeting_[k] < rows() && byVertexConstraint[k] > 0) weights_[meeting_[k]] = byVertexConstraint[k];
  }
}

bool Simplex::minimise(std::span<const double> cost, std::span<const intervals::Interval> box) {
  // The cheapest corner of the box is optimal until a row cuts it off.
  std::ranges::fill(edges_.entries, 0);
  for (std::size_t j = 0; j < columns_; ++j) {
    const bool atLow = cost[j] >= 0;
    point_[j] = atLow ? box[j].low : box[j].high;
    meeting_[j] = rows() + 2 * j + (atLow ? 1 : 0);
    edges_(j, j) = atLow ? 1 : -1;
    multipliers_[j] = std::abs(cost[j]) + tieBreakingCost * static_cast<double>(j + 1);
  }
  for (std::size_t pivots = 0; pivots < pivotsPerColumn * columns_; ++pivots) {
    work_ += static_cast<double>(columns_ * (2 * rows() + 4 * columns_ + 20));
    const Violation entering = worstViolation(box);
    if (entering.excess <= simplexTolerance) break;
    std::size_t leaving = columns_;
    for (std::size_t k = 0; k < columns_; ++k) {
      rates_[k] = rateAlong(entering.constraint, edges_.row(k));
      if (rates_[k] < -simplexTolerance &&
          (leaving == columns_ || multipliers_[k] * rates_[leaving] > multipliers_[leaving] * rates_[k]))
        leaving = k;
    }
    if (leaving == columns_) {
      weighRows(rates_);
      if (entering.constraint < rows()) weights_[entering.constraint] = 1;
      return false;
    }
    pivot(entering, leaving);
  }
  weighRows(multipliers_);
  return true;
}

}  // namespace camc::optimize
