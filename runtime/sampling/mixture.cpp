#include "runtime/sampling/mixture.h"

#include <algorithm>

namespace camc::sampling {
namespace {

// A term whose logarithm is this far below the largest is lost in a single-precision sum.
constexpr double negligibleLog = -20;

// sums += factor (x - origin)
[[gnu::target_clones("avx2", "default")]] void addScaled(double* sums, const double* x, std::size_t count,
                                                         double origin, double factor) {
  for (std::size_t i = 0; i < count; ++i) sums[i] += factor * (x[i] - origin);
}

// sums += factor (x - origin)^2
[[gnu::target_clones("avx2", "default")]] void addSquared(double* sums, const double* x, std::size_t count,
                                                          double origin, double factor) {
  for (std::size_t i = 0; i < count; ++i) sums[i] += factor * square(x[i] - origin);
}

// out -= half the squared distance from the mean, in standard deviations
void subtractHalfSquaredDistance(const Gaussian& shape, Columns points, double* out) {
  for (std::size_t k = 0; k < shape.mean.size(); ++k) {
    addSquared(out, points.variable(k), points.count, shape.mean[k], -0.5 / square(shape.scale[k]));
  }
  std::vector<double> along;
  for (const Axis& axis : shape.axes) {
    along.assign(points.count, 0);
    for (std::size_t k = 0; k < shape.mean.size(); ++k) {
      addScaled(along.data(), points.variable(k), points.count, shape.mean[k], axis.direction[k] / shape.scale[k]);
    }
    addSquared(out, along.data(), points.count, 0, 0.5 - 0.5 / square(axis.stretch));
  }
}

}  // namespace

double Gaussian::logVolume() const {
  // Multiplying is cheaper than summing logarithms, so take a logarithm only when the product nears overflow or
  // underflow.
  double logarithm = 0;
  double product = 1;
  for (const Axis& axis : axes) product *= axis.stretch;
  for (const double factor : scale) {
    product *= factor;
    if (product > 1e-100 && product < 1e100) continue;
    logarithm += std::log(product);
    product = 1;
  }
  return logarithm + std::log(product);
}

void Gaussian::transform(Columns points) const {
  std::vector<double> along;
  for (const Axis& axis : axes) {
    along.assign(points.count, 0);
    for (std::size_t k = 0; k < mean.size(); ++k) {
      addScaled(along.data(), points.variable(k), points.count, 0, axis.direction[k]);
    }
    for (std::size_t k = 0; k < mean.size(); ++k) {
      addScaled(points.variable(k), along.data(), points.count, 0, (axis.stretch - 1) * axis.direction[k]);
    }
  }
  for (std::size_t k = 0; k < mean.size(); ++k) {
    double* x = points.variable(k);
    std::transform(x, x + points.count, x,
                   [shift = mean[k], factor = scale[k]](double z) { return shift + factor * z; });
  }
}

void Gaussian::logDensity(Columns points, double* out) const {
  std::fill_n(out, points.count, -logVolume());
  subtractHalfSquaredDistance(*this, points, out);
}

double Gaussian::deviationsTo(Point point) const {
  double energy = 0;
  subtractHalfSquaredDistance(*this, {point.data(), 1, 1}, &energy);
  return std::sqrt(std::max(0.0, -2 * energy));
}

void Mixture::add(Gaussian shape, double share) {
  if (share > 0) parts_.push_back({std::move(shape), share});
}

double Mixture::cost() const {
  double total = 0;
  for (const Part& part : parts_) {
    total += 2 + 0.1 * static_cast<double>(part.shape.mean.size() * (1 + part.shape.axes.size()));
  }
  return total;
}

void Mixture::transform(Columns points, double offset) const {
  double cumulative = 0;
  std::size_t first = 0;
  for (const Part& part : parts_) {
    cumulative += part.share;
    const auto reach = static_cast<std::size_t>(cumulative * static_cast<double>(points.count) + offset);
    const std::size_t end = &part == &parts_.back() ? points.count : std::min(reach, points.count);
    if (end > first) part.shape.transform({points.data + first, end - first, points.stride});
    first = end;
  }
}

void Mixture::logWeights(Columns points, std::span<double> out) const {
  std::fill_n(out.begin(), points.count, 0);
  if (crude() || points.count == 0) return;

  const std::size_t count = points.count;
  std::vector<double> terms(parts_.size() * count);
  std::vector<double> largest(count, -infinity);
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    double* term = &terms[p * count];
    std::fill_n(term, count, std::log(parts_[p].share) - parts_[p].shape.logVolume());
    subtractHalfSquaredDistance(parts_[p].shape, points, term);
    for (std::size_t i = 0; i < count; ++i) largest[i] = std::max(largest[i], term[i]);
  }
  std::vector<float> sums(count);
  for (std::size_t p = 0; p < parts_.size(); ++p) {
    for (std::size_t i = 0; i < count; ++i) {
      const double relative = terms[p * count + i] - largest[i];
      if (relative > negligibleLog) sums[i] += std::exp(static_cast<float>(relative));
    }
  }
  for (std::size_t i = 0; i < count; ++i) out[i] = -largest[i] - std::log(sums[i]);
  for (std::size_t k = 0; k < parts_.front().shape.mean.size(); ++k) {
    addSquared(out.data(), points.variable(k), count, 0, -0.5);
  }
}

}  // namespace camc::sampling
