#include "runtime/sampling/correlation.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <map>

#include "runtime/sampling/point.h"

namespace camc::sampling {
namespace {

using Variables = std::vector<std::size_t>;

// An eigenvalue within this of zero is zero, as one is for a correlation of 1.
constexpr double negligibleEigenvalue = 1e-8;

Eigen::Index placeIn(const Variables& variables, std::size_t variable) {
  return std::ranges::find(variables, variable) - variables.begin();
}

// The sets of variables that chains of correlations join.
std::vector<Variables> correlatedSets(std::span<const Correlation> correlations) {
  std::map<std::size_t, std::size_t> labels;
  for (const Correlation& pair : correlations) {
    if (pair.ofDeviates == 0) continue;
    const std::size_t kept = labels.try_emplace(pair.first, pair.first).first->second;
    const std::size_t dropped = labels.try_emplace(pair.second, pair.second).first->second;
    for (auto& [variable, label] : labels) label = label == dropped ? kept : label;
  }
  std::map<std::size_t, Variables> byLabel;
  for (const auto& [variable, label] : labels) byLabel[label].push_back(variable);
  std::vector<Variables> sets;
  sets.reserve(byLabel.size());
  for (auto& [label, set] : byLabel) sets.push_back(std::move(set));
  return sets;
}

Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> decompose(std::span<const Correlation> correlations,
                                                         const Variables& variables) {
  const Eigen::Index size = std::ssize(variables);
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(size, size);
  for (const Correlation& pair : correlations) {
    const Eigen::Index i = placeIn(variables, pair.first);
    const Eigen::Index j = placeIn(variables, pair.second);
    if (i < size && j < size) matrix(i, j) = matrix(j, i) = pair.ofDeviates;
  }
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(matrix);
}

// One set's correlated deviates are the symmetric square root of its matrix times its independent ones. Unlike
// Cholesky's factor, that treats all variables alike, and exists for a correlation of 1.
class Mixer {
 public:
  Mixer(std::span<const Correlation> correlations, Variables variables)
      : variables_(std::move(variables)), root_(size() * size()), inverse_(root_) {
    const auto solver = decompose(correlations, variables_);
    for (Eigen::Index mode = 0; mode < solver.eigenvalues().size(); ++mode) {
      if (solver.eigenvalues()[mode] < negligibleEigenvalue) continue;
      const double spread = std::sqrt(solver.eigenvalues()[mode]);
      const double* vector = solver.eigenvectors().col(mode).data();
      for (std::size_t entry = 0; entry < root_.size(); ++entry) {
        root_[entry] += vector[entry / size()] * vector[entry % size()] * spread;
        inverse_[entry] += vector[entry / size()] * vector[entry % size()] / spread;
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return variables_.size(); }

  // In the layout of BatchFunction.
  void mix(const double* independent, std::size_t count, double* mixed) const {
    multiply(root_, independent, count, mixed);
  }

  // The set keeps its total, which is divided by how steeply the limit depends on each variable's own deviate.
  void divideShares(Estimate& estimate) const {
    Point slopes(estimate.shifts.size());
    multiply(inverse_, estimate.shifts.data(), 1, slopes.data());
    double total = 0;
    for (const std::size_t k : variables_) total += square(estimate.shifts[k]);
    slopes = withLength(slopes, std::sqrt(total));
    if (length(slopes) == 0) return;
    for (const std::size_t k : variables_) {
      estimate.shares[k] = std::max(0.0, estimate.shares[k] - square(estimate.shifts[k])) + square(slopes[k]);
      estimate.shifts[k] = slopes[k];
    }
  }

 private:
  void multiply(const Point& matrix, const double* in, std::size_t count, double* out) const {
    for (std::size_t i = 0; i < size(); ++i) {
      double* row = out + variables_[i] * count;
      std::fill_n(row, count, 0.0);
      for (std::size_t j = 0; j < size(); ++j) {
        const double weight = matrix[i * size() + j];
        const double* column = in + variables_[j] * count;
        for (std::size_t sample = 0; sample < count; ++sample) row[sample] += weight * column[sample];
      }
    }
  }

  Variables variables_;
  Point root_;
  Point inverse_;  // of the root, within the directions that scatter
};

}  // namespace

std::vector<std::size_t> findContradiction(std::span<const Correlation> correlations) {
  const auto contradicts = [&](const Variables& variables) {
    return decompose(correlations, variables).eigenvalues()[0] < -negligibleEigenvalue;
  };
  for (Variables& set : correlatedSets(correlations)) {
    if (!contradicts(set)) continue;
    for (auto place = std::ssize(set); place-- > 0;) {
      Variables fewer = set;
      fewer.erase(fewer.begin() + place);
      if (contradicts(fewer)) set = std::move(fewer);
    }
    return std::move(set);
  }
  return {};
}

std::string describeContradiction(std::span<const Correlation> correlations, std::span<const std::size_t> variables,
                                  std::span<const std::string> names) {
  std::vector<std::string> stated;
  for (const Correlation& pair : correlations) {
    if (std::ranges::count(variables, pair.first) > 0 && std::ranges::count(variables, pair.second) > 0)
      stated.push_back(fmt::format("{:g} of `{}` and `{}`", pair.ofVariables, names[pair.first], names[pair.second]));
  }
  const bool isComplete = 2 * stated.size() == variables.size() * (variables.size() - 1);
  return fmt::format("these correlations cannot hold together: {}{}", fmt::join(stated, ", "),
                     isComplete ? "" : ", and 0 of each pair of these that is not stated");
}

Estimate withCorrelations(const Sampling& sampling, std::vector<Correlation> correlations,
                          std::span<const std::string> names, const std::function<Estimate(const Sampling&)>& method) {
  if (correlations.empty()) return method(sampling);
  if (const Variables contradicting = findContradiction(correlations); !contradicting.empty())
    return {.value = notANumber, .fault = describeContradiction(correlations, contradicting, names)};

  std::vector<Mixer> mixers;
  Sampling mixing = sampling;
  for (Variables& set : correlatedSets(correlations)) {
    mixers.emplace_back(correlations, std::move(set));
    mixing.cost += square(static_cast<double>(mixers.back().size())) / 2;
  }
  const auto mix = [&](const double* u, std::size_t count, Point& mixed) {
    mixed.assign(u, u + count * sampling.variables);
    for (const Mixer& mixer : mixers) mixer.mix(u, count, mixed.data());
  };
  mixing.makeFunction = [&]() -> BatchFunction {
    return [&mix, function = sampling.makeFunction(), mixed = Point()](const double* u, std::size_t count,
                                                                       double* out) mutable {
      mix(u, count, mixed);
      function(mixed.data(), count, out);
    };
  };
  Estimate estimate = method(mixing);
  if (const Point outside = estimate.outsidePoint; !outside.empty()) mix(outside.data(), 1, estimate.outsidePoint);
  for (const Mixer& mixer : mixers) {
    if (!estimate.shares.empty()) mixer.divideShares(estimate);
  }
  estimate.correlations = std::move(correlations);
  return estimate;
}

}  // namespace camc::sampling
