#include "compiler/model/dimension.h"

#include <cmath>
#include <numeric>

namespace camc::model {
namespace {

// Of an exponent's numerator and denominator, so that their products cannot overflow.
constexpr std::int64_t largestPart = 1'000'000;

Rational reduced(std::int64_t numerator, std::int64_t denominator) {
  std::int64_t common = std::gcd(numerator, denominator);
  Rational fraction{numerator / common, denominator / common};
  if (std::abs(fraction.numerator) > largestPart || fraction.denominator > largestPart) throw ExponentTooLarge();
  return fraction;
}

}  // namespace

std::optional<Rational> asRational(double value) {
  constexpr std::int64_t largestDenominator = 1000;
  constexpr double largestExponent = 1000;
  constexpr double roundingError = 1e-13;  // relative; what computing a fraction such as `1 - 1 / 3` can add up to
  if (!(std::abs(value) <= largestExponent)) return std::nullopt;
  for (std::int64_t denominator = 1; denominator <= largestDenominator; ++denominator) {
    double scaled = value * static_cast<double>(denominator);
    if (std::abs(scaled - std::round(scaled)) <= roundingError * std::abs(scaled))
      return Rational{std::llround(scaled), denominator};
  }
  return std::nullopt;
}

DimensionId Dimensions::intern(Powers powers) {
  std::erase_if(powers, [](const auto& entry) { return entry.second.numerator == 0; });
  auto [entry, added] = ids_.try_emplace(powers, static_cast<DimensionId>(powers_.size()));
  if (added) powers_.push_back(std::move(powers));
  return entry->second;
}

DimensionId Dimensions::newBase() {
  bases_.push_back(intern({{static_cast<std::uint32_t>(bases_.size()), {1}}}));
  return bases_.back();
}

DimensionId Dimensions::multiply(DimensionId a, DimensionId b) {
  if (a == plainNumber || b == plainNumber) return a == plainNumber ? b : a;
  Powers product = powers_[a];
  for (const auto& [base, more] : powers_[b]) {
    Rational& sum = product[base];
    sum = reduced(sum.numerator * more.denominator + more.numerator * sum.denominator,
                  sum.denominator * more.denominator);
  }
  return intern(std::move(product));
}

DimensionId Dimensions::power(DimensionId base, Rational exponent) {
  Powers raised = powers_[base];
  for (auto& [number, part] : raised) {
    part = reduced(part.numerator * exponent.numerator, part.denominator * exponent.denominator);
  }
  return intern(std::move(raised));
}

}  // namespace camc::model
