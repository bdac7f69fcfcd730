// Systems written as C++ formulas, with the scale and the sides that the compiler would give them.
#pragma once

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <limits>
#include <memory>
#include <random>
#include <vector>

#include "runtime/nonlinear/system.h"

namespace formulas {

using camc::nonlinear::Range;
using camc::nonlinear::Residual;
using camc::nonlinear::System;
using Rows = std::vector<Residual>;
using X = std::span<const double>;

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr double pi = 3.141592653589793;
constexpr Range anywhere = {};
constexpr Range positive = {0, inf};

inline Range near(double x) { return {-inf, inf, x}; }

inline Residual sumOf(const std::vector<double>& terms) {
  Residual row;
  for (const double term : terms) {
    row.value += term;
    row.scale = std::max(row.scale, std::abs(term));
    (term > 0 ? row.plus : row.minus) += std::abs(term);
  }
  return row;
}

// As in a design, division by zero and overflow are outside the domain.
inline Residual sum(std::initializer_list<double> terms) {
  Residual row = sumOf(terms);
  if (std::isinf(row.value)) row.value = NAN;
  return row;
}

// An estimate of `value` against `target` that is rough at a third of its stated error.
inline Residual estimate(double value, double target, double relativeError, double where) {
  Residual row = sum({value * (1 + relativeError / 3 * std::sin(1e7 * where)), -target});
  row.noise = relativeError * std::abs(value);
  return row;
}

struct Counted : System {
  std::shared_ptr<long> evaluations = std::make_shared<long>(0);
};

inline Counted systemOf(std::vector<Range> unknowns, const std::function<Rows(X)>& formula, double cost = 100) {
  Counted system;
  system.rows = formula(std::vector<double>(unknowns.size(), 1.0)).size();
  system.unknowns = std::move(unknowns);
  system.cost = cost;
  system.evaluate = [formula, count = system.evaluations](X x, std::span<Residual> rows) {
    ++*count;
    std::ranges::copy(formula(x), rows.begin());
  };
  return system;
}

inline Counted equation(const Range& range, const std::function<Residual(double)>& formula, double cost = 100) {
  return systemOf({range}, [formula](X x) { return Rows{formula(x[0])}; }, cost);
}

inline bool isClose(double value, double expected, double share = 1e-11) {
  return std::abs(value - expected) <= share * std::abs(expected);
}

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  double between(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
  double decades(double low, double high) { return std::pow(10.0, between(low, high)); }
  std::size_t below(std::size_t count) { return engine_() % count; }

 private:
  std::mt19937 engine_;
};

}  // namespace formulas
