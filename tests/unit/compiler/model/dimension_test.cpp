#include "compiler/model/dimension.h"

#include <doctest/doctest.h>

#include <numbers>

#include "compiler/model/model.h"

using namespace camc::model;

TEST_CASE("fractional exponents are exact") {
  Dimensions dimensions;
  DimensionId length = dimensions.newBase();
  DimensionId third = dimensions.power(length, *asRational(1.0 / 3));
  CHECK(dimensions.multiply(third, dimensions.multiply(third, third)) == length);
  CHECK(dimensions.divide(length, length) == plainNumber);
  CHECK(third != dimensions.power(length, *asRational(0.333)));
}

TEST_CASE("only a simple fraction can be an exponent") {
  CHECK(asRational(-5.0 / 3) == Rational{-5, 3});
  CHECK(asRational(0) == Rational{0, 1});
  CHECK_FALSE(asRational(std::numbers::pi));
}

TEST_CASE("exponents do not overflow") {
  Dimensions dimensions;
  DimensionId huge = dimensions.power(dimensions.newBase(), {1'000'000});
  CHECK_THROWS_AS(dimensions.multiply(huge, huge), ExponentTooLarge);
}

TEST_CASE("numbers are shown as a designer writes them") {
  CHECK(showNumber(34.440459) == "34.44");
  CHECK(showNumber(158400000) == "1.584e8");
  CHECK(showNumber(134651.4) == "134651");
  CHECK(showNumber(99999.7) == "100000");
  CHECK(showNumber(0.00001234) == "1.234e-5");
  CHECK(showNumber(-0.0) == "0");
  Model model;
  model.units.push_back({"%", 0.01});
  CHECK(model.show(0.99999991, 1) == "99.99999 %");
}
