// Margins written one sample at a time, as the sampling code's batch functions.
#pragma once

#include <cmath>
#include <numbers>

#include "runtime/sampling/estimate.h"

namespace camc::sampling::test {

struct Sample {
  const double* first;
  std::size_t stride;

  double operator[](std::size_t k) const { return first[k * stride]; }

  // The sum of the first few variables, scaled to be standard normal too.
  double slanted(std::size_t count) const {
    double sum = 0;
    for (std::size_t k = 0; k < count; ++k) sum += (*this)[k];
    return sum / std::sqrt(static_cast<double>(count));
  }

  double squares(std::size_t count) const {
    double sum = 0;
    for (std::size_t k = 0; k < count; ++k) sum += (*this)[k] * (*this)[k];
    return sum;
  }
};

inline Sampling problem(std::size_t variables, const std::function<double(Sample)>& margin) {
  auto batch = [margin](const double* u, std::size_t count, double* out) {
    for (std::size_t i = 0; i < count; ++i) out[i] = margin({u != nullptr ? u + i : u, count});
  };
  return {.variables = variables, .makeFunction = [batch] { return batch; }, .cost = 300};
}

inline Sampling byMonteCarlo(Sampling sampling, std::uint64_t samples) {
  sampling.method = Method::MonteCarlo;
  sampling.samples = samples;
  return sampling;
}

inline Sampling byForm(Sampling sampling) {
  sampling.method = Method::Form;
  return sampling;
}

// The chance that a standard normal variable exceeds x.
inline double tail(double x) { return std::erfc(x / std::numbers::sqrt2) / 2; }

// The chance that the squares of an even number of them sum to more than x.
inline double chiSquareTail(int count, double x) {
  double term = std::exp(-x / 2);
  double sum = 0;
  for (int k = 1; k <= count / 2; ++k) {
    sum += term;
    term *= x / 2 / k;
  }
  return sum;
}

inline bool mentions(const std::string& text, const char* words) { return text.find(words) != std::string::npos; }

}  // namespace camc::sampling::test
