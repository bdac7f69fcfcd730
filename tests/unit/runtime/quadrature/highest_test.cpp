#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "runtime/quadrature/range.h"

using camc::quadrature::highest;
using std::numbers::pi;

namespace {

doctest::Approx exactly(double value) { return doctest::Approx(value).epsilon(1e-14).scale(0); }

double bell(double x, double centre, double width) { return std::exp(-std::pow((x - centre) / width, 2)); }

}  // namespace

TEST_CASE("a smooth peak is found to full precision in few evaluations") {
  int calls = 0;
  const auto result = highest([&](double x) { return ++calls, x * std::exp(-x); }, 0, 5);
  CHECK(result.value == exactly(std::exp(-1)));
  CHECK(result.at == doctest::Approx(1));
  CHECK(calls < 250);
}

TEST_CASE("the highest value may be at an end, just inside one, or everywhere") {
  CHECK(highest([](double x) { return x; }, -1, 2).value == 2);
  CHECK(highest([](double x) { return -x; }, 2, -1).value == 1);
  CHECK(highest([](double x) { return std::cos(x); }, -1e-4, 3).value == exactly(1));
  CHECK(highest([](double x) { return -std::sqrt(x); }, 0, 1).value == 0);
  CHECK(highest([](double) { return 7; }, 0, 1).value == 7);
  CHECK(highest([](double x) { return x * x; }, 3, 3).value == 9);
}

TEST_CASE("kinks, jumps and narrow peaks are found wherever they are") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const double at = std::uniform_real_distribution(0.02, 0.98)(random);
    CAPTURE(at);
    CHECK(highest([&](double x) { return 1 - std::abs(x - at); }, 0, 1).value == exactly(1));
    CHECK(highest([&](double x) { return x < at ? 1 + x - at : 0; }, 0, 1).value == exactly(1));
    CHECK(highest([&](double x) { return x < at ? 2 + x - at : 1.9999 - (x - at) / 99; }, 0, 1).value == exactly(2));
    const auto spikeOnSlope = [&](double x) { return std::cos(x - at) * (x + 3 * bell(x, at, 2e-3)); };
    CHECK(highest(spikeOnSlope, 0, 1).value == doctest::Approx(3 + at).epsilon(1e-6));
  }
}

TEST_CASE("of two peaks that nearly tie, the higher wins") {
  for (const double lead : {1e-12, -1e-12}) {
    const auto result = highest([&](double x) { return bell(x, 0.2, 0.05) + (1 + lead) * bell(x, 0.8, 0.01); }, 0, 1);
    CHECK(result.at == doctest::Approx(lead > 0 ? 0.8 : 0.2));
  }
}

TEST_CASE("many peaks, whatever their period") {
  for (const int waves : {16, 64, 127, 128, 129, 256, 1000, 5000}) {
    const double top = (std::floor(0.7 * waves) + 0.25) / waves;
    const auto function = [&](double x) { return std::sin(2 * pi * waves * x) - std::pow(x - top, 2) / 100; };
    CAPTURE(waves);
    CHECK(highest(function, 0, 1).value == exactly(1));
  }
  CHECK(highest([](double x) { return x * std::sin(1e7 * x); }, 0, 1).fault.find("too often") != std::string::npos);
}

TEST_CASE("scale does not matter to the highest value") {
  CHECK(highest([](double x) { return 1e-30 * std::sin(x * 1e9); }, 0, 3e-9).value == exactly(1e-30));
  CHECK(highest([](double x) { return 1e30 * std::cos(x - 1e6); }, 1e6 - 1, 1e6 + 2).value == exactly(1e30));
  CHECK(highest([](double x) { return x / (x * x + 1e-12); }, 0, 1e3).value == exactly(5e5));
}

TEST_CASE("a pole is a fault, and a tall peak is not") {
  const auto isFault = [](const camc::quadrature::RangeResult& result) { return std::isnan(result.value); };
  const auto inverse = [](double x) { return x == 0 ? NAN : 1 / x; };
  CHECK(highest([](double x) { return std::tan(x); }, 0, 2).fault == "the value grows without bound");
  CHECK(isFault(highest([](double x) { return std::tan(x); }, 0, pi / 2)));
  CHECK(isFault(highest(inverse, -1, 1)));
  CHECK(isFault(highest([&](double x) { return inverse(x * x - 2); }, 0, 3)));
  CHECK(isFault(highest([&](double x) { return 1e-5 * inverse(x * x - 2) + x; }, 0, 3)));
  CHECK(isFault(highest([](double x) { return -std::log(std::abs(x * x - 2)); }, 0, 3)));
  CHECK(highest([](double x) { return 1 / (std::pow(x - 0.3, 2) + 1e-16); }, 0, 1).value == doctest::Approx(1e16));
  CHECK(highest(inverse, 1e-20, 1).value == exactly(1e20));
}

TEST_CASE("where the function has no value, the place is given") {
  const auto result = highest([](double x) { return std::sqrt(0.5 - x); }, 0, 1);
  CHECK(std::isnan(result.value));
  CHECK(result.at > 0.5);
  CHECK(result.fault.empty());
  CHECK(highest([](double x) { return x; }, 0, INFINITY).fault == "the ends of the range must be finite");
}

TEST_CASE("infinity and rounding noise are values like any other") {
  CHECK(highest([](double x) { return x > 0.5 ? INFINITY : x; }, 0, 1).value == INFINITY);
  CHECK(highest([](double x) { return x > 0.5 ? -INFINITY : x; }, 0, 1).value == exactly(0.5));
  const auto noise = [](double x) { return std::abs(std::pow(std::sin(x), 2) + std::pow(std::cos(x), 2) - 1); };
  CHECK(highest(noise, 0, 3).value < 1e-15);
}
