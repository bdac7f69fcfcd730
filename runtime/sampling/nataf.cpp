// By Mehler's formula, the covariance of two functions of correlated deviates is a power series in their correlation.
// Its terms are the products of the functions' coefficients in Hermite polynomials.
#include <algorithm>
#include <utility>

#include "runtime/sampling/correlation.h"
#include "runtime/sampling/point.h"

namespace camc::sampling {
namespace {

// The trapezoidal rule on a normal density is exact to rounding at this spacing, and reaches far enough into the tails
// for a lognormal variable with a coefficient of variation of 100.
constexpr double deviateSpacing = 0.25;
constexpr int deviatesEachSide = 52;
constexpr std::size_t hermiteTerms = 40;
// A correlation this far beyond the limit is taken as at it.
constexpr double correlationSlack = 1e-9;
constexpr int correlationHalvings = 60;

// Of length 1, and without the mean. They are all zero for a variable that does not scatter.
Point hermiteCoefficients(std::span<const double> values) {
  const double middle = values[values.size() / 2];
  Point coefficients(hermiteTerms);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double z = natafDeviates()[i];
    const double weighted = (values[i] - middle) * std::exp(-square(z) / 2);
    double earlier = 1;
    double polynomial = z;
    for (std::size_t k = 0; k < hermiteTerms; ++k) {
      coefficients[k] += weighted * polynomial;
      const auto degree = static_cast<double>(k + 1);
      earlier = std::exchange(polynomial, (z * polynomial - std::sqrt(degree) * earlier) / std::sqrt(degree + 1));
    }
  }
  return withLength(coefficients, 1);
}

}  // namespace

const std::vector<double>& natafDeviates() {
  static const std::vector<double> deviates = [] {
    std::vector<double> all(2 * deviatesEachSide + 1);
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = (static_cast<double>(i) - deviatesEachSide) * deviateSpacing;
    return all;
  }();
  return deviates;
}

DeviateCorrelation correlationOfDeviates(std::span<const double> first, std::span<const double> second,
                                         double pearson) {
  const Point a = hermiteCoefficients(first);
  const Point b = hermiteCoefficients(second);
  if (length(a) == 0 || length(b) == 0) return {.value = std::abs(pearson) <= 1 ? 0 : notANumber};
  const auto pearsonAt = [&](double ofDeviates) {
    double sum = 0;
    for (std::size_t k = hermiteTerms; k-- > 0;) sum = (sum + a[k] * b[k]) * ofDeviates;
    return sum;
  };
  double low = -1;
  double high = 1;
  const auto [least, most] = std::minmax({pearsonAt(low), pearsonAt(high)});
  if (!(pearson >= least - correlationSlack && pearson <= most + correlationSlack)) return {notANumber, least, most};
  if (pearson == 0) return {0, least, most};
  if (pearsonAt(low) > pearsonAt(high)) std::swap(low, high);  // one of them falls as its deviate rises
  for (int halving = 0; halving < correlationHalvings; ++halving) {
    const double middle = (low + high) / 2;
    (pearsonAt(middle) < pearson ? low : high) = middle;
  }
  return {high, least, most};
}

}  // namespace camc::sampling
