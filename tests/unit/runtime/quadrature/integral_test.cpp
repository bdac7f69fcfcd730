#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "runtime/quadrature/range.h"

using camc::quadrature::integral;
using std::numbers::pi;

namespace {

doctest::Approx about(double value, double error = 1e-12) { return doctest::Approx(value).epsilon(error).scale(0); }

}  // namespace

TEST_CASE("a smooth integral takes few evaluations") {
  int calls = 0;
  CHECK(integral([&](double x) { return ++calls, std::exp(x); }, 0, 1).value == about(std::numbers::e - 1, 1e-15));
  CHECK(calls < 200);
}

TEST_CASE("reversed ends, an empty range and a zero result") {
  CHECK(integral([](double x) { return x; }, 2, 0).value == about(-2));
  CHECK(integral([](double x) { return x; }, 2, 2).value == 0);
  CHECK(integral([](double x) { return std::sin(x); }, 0, 2 * pi).value == 0);
  CHECK(integral([](double) { return 0; }, 0, 1).value == 0);
}

TEST_CASE("kinks, jumps and narrow peaks are integrated wherever they are") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const double at = std::uniform_real_distribution(0.02, 0.98)(random);
    CAPTURE(at);
    CHECK(integral([&](double x) { return std::abs(x - at); }, 0, 1).value == about(at * at - at + 0.5, 1e-11));
    CHECK(integral([&](double x) { return x < at ? 1 : 0; }, 0, 1).value == about(at));
    const auto spike = [&](double x) { return 1 + std::exp(-std::pow((x - at) / 2e-3, 2)); };
    CHECK(integral(spike, 0, 1).value == about(1 + 2e-3 * std::sqrt(pi)));
  }
  CHECK(integral([](double x) { return x < 1e-6 ? 1 : 0; }, 0, 1).value == about(1e-6));
  CHECK(integral([](double x) { return std::abs(std::sin(x)); }, 0, 500 * pi).value == about(1000, 1e-8));
}

TEST_CASE("singular points with a finite area") {
  CHECK(integral([](double x) { return 1 / std::sqrt(x); }, 0, 1).value == about(2));
  CHECK(integral([](double x) { return std::pow(x, -0.9); }, 0, 1).value == about(10, 1e-10));
  CHECK(integral([](double x) { return std::log(1 - x); }, 0, 1).value == about(-1, 1e-10));
  CHECK(integral([](double x) { return 1 / std::sqrt(1 - x * x); }, -1, 1).value == about(pi, 1e-9));
  CHECK(integral([](double x) { return std::sqrt(1 - x * x); }, -1, 1).value == about(pi / 2));
  CHECK(integral([](double x) { return std::sqrt(std::tan(x)); }, 0, pi / 2).value == about(pi / std::sqrt(2), 1e-9));
  CHECK(integral([](double x) { return 1 / std::sqrt(std::abs(x)); }, -1, 4).value == about(6, 1e-9));
  CHECK(integral([](double x) { return 1 / std::sqrt(std::abs(x - 1)); }, 0, 5).value == about(6, 1e-8));
  CHECK(integral([](double x) { return std::sin(x) / x; }, 0, pi).value == about(1.851937051982466));  // Si(pi)
  CHECK(integral([](double x) { return 1 / std::sqrt(x + 1e-10); }, 0, 1).value ==
        about(2 * std::sqrt(1 + 1e-10) - 2e-5));
}

TEST_CASE("a divergent integral is a fault") {
  const auto diverges = [](double (*function)(double), double from, double to) {
    const auto result = integral(function, from, to);
    return std::isnan(result.value) && !result.fault.empty();
  };
  CHECK(diverges([](double x) { return 1 / x; }, 0, 1));
  CHECK(diverges([](double x) { return 1 / x; }, -1, 1));
  CHECK(diverges([](double x) { return 1 / (x * x - 2); }, 0, 2));
  CHECK(diverges([](double x) { return std::pow(x - 0.3, -2); }, 0, 1));
  CHECK(diverges([](double x) { return std::tan(x); }, 0, pi / 2));
  CHECK(diverges([](double x) { return 1 / (x * std::log(x)); }, 0, 0.5));
  CHECK(diverges([](double x) { return std::exp(-x); }, 0, INFINITY));
}

TEST_CASE("a stretch outside the domain gives its place") {
  for (const double to : {0.500001, 0.6, 5.0}) {
    const auto result = integral([](double x) { return std::sqrt(0.5 - x); }, 0, to);
    CHECK(std::isnan(result.value));
    CHECK(result.at > 0.5);
    CHECK(result.fault.empty());
  }
}
