#include "compiler/present/drawing/profile.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compiler/present/drawing/formats.h"

using namespace camc::drawing;

namespace {

Point onCircle(double radius, double at) {
  return {radius * std::cos(2 * std::numbers::pi * at), radius * std::sin(2 * std::numbers::pi * at)};
}

double largestSag(const Curve& circle, double radius) {
  double sag = 0;
  for (std::size_t i = 1; i < circle.vertices.size(); ++i) {
    const Point from = circle.vertices[i - 1];
    const Point to = circle.vertices[i];
    sag = std::max(sag, radius - std::hypot(from.x + to.x, from.y + to.y) / 2);
  }
  return sag;
}

TraceFault faultOf(const OutlineFunction& function) { return std::get<TraceFault>(trace(function, {1e-3})); }

}  // namespace

TEST_CASE("both curves keep to the tolerance, without needless vertices") {
  for (const double tolerance : {1.0, 1e-2, 1e-4}) {
    const auto circles = [](double at) { return Station{onCircle(20, at), onCircle(50, at)}; };
    const auto outline = std::get<Drawing>(trace(circles, {tolerance, true}));
    CHECK(outline.outlines[0].closed);
    CHECK(largestSag(outline.outlines[0], 20) <= tolerance);
    CHECK(largestSag(*outline.pitch, 50) <= tolerance);
    CHECK(largestSag(*outline.pitch, 50) > tolerance / 8);
  }
}

TEST_CASE("a corner is kept, and a straight edge is one chord") {
  const auto roof = [](double at) { return Station{{100 * at, 10 - 300 * std::abs(at - 0.3)}}; };
  const Curve curve = std::get<Drawing>(trace(roof, {1e-4})).outlines[0];
  CHECK_FALSE(curve.closed);
  CHECK(curve.vertices.size() <= 4);
  CHECK(std::ranges::max(curve.vertices, {}, &Point::y).y == doctest::Approx(10).epsilon(1e-5));
}

TEST_CASE("a jump becomes a straight edge") {
  const auto step = [](double at) { return Station{{100 * at, at < 0.3 ? 0.0 : 5.0}}; };
  const Curve curve = std::get<Drawing>(trace(step, {1e-4})).outlines[0];
  REQUIRE(curve.vertices.size() == 4);
  CHECK(curve.vertices[1].x == doctest::Approx(30).epsilon(1e-5));
  CHECK(curve.vertices[2].x == doctest::Approx(30).epsilon(1e-5));
}

TEST_CASE("an outline that cannot be traced says why") {
  const TraceFault gap = faultOf([](double at) { return at < 0.5 ? std::optional(Station{{at, 0}}) : std::nullopt; });
  CHECK(gap.cause == TraceFault::Cause::Undefined);
  CHECK(gap.at == doctest::Approx(0.5).epsilon(1e-2));
  CHECK(faultOf([](double at) { return Station{{at, 1 / (at * at - 0.5)}}; }).cause == TraceFault::Cause::TooIntricate);
  CHECK(faultOf([](double) { return Station{{1, 2}}; }).cause == TraceFault::Cause::NoExtent);
}

TEST_CASE("numbers are written as plain decimals") {
  const Drawing outline{{Curve{{{-1e-12, 100}, {1.5e-6, -2.25}}}}, std::nullopt, 1e-3, true};
  CHECK(toCsv(outline) == "x [mm],y [mm]\n0,100\n0.0000015,-2.25\n");
}
