#include <doctest/doctest.h>

#include <thread>

#include "tests/unit/runtime/plates/plates.h"

using namespace camc::plates;

namespace {

bool isWithin(double value, double wanted, double share) { return std::abs(value / wanted - 1) <= share; }

// A quarter of a square of side 2 with a hole of radius 0.01, whose rim is a fillet that takes both of its edges.
Plate quarterWithHole(double alongX, double alongY) {
  Plate plate = polygon({{0.01, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0.01}, {0.01, 0.01}});
  plate.corners[5].radius = 0.01;
  plate.corners[0].support = plate.corners[3].support = Support::Sliding;
  plate.corners[1].force = {alongX, 0};
  plate.corners[2].force = {0, alongY};
  return plate;
}

}  // namespace

TEST_CASE("the patch test: a uniform stress is exact on an irregular mesh, however the plate is turned") {
  constexpr double xx = 3, yy = -1;
  for (const double angle : {0.0, 0.5, 2.0}) {
    Plate plate = polygon({{0, 0}, {5, 0}, {5, 1}, {3.7, 2.9}, {1.1, 3.3}, {0, 3.3}});
    plate.corners[0].support = plate.corners[5].support = Support::Sliding;
    for (std::size_t i = 1; i < 5; ++i) {
      const Point edge = plate.corners[i + 1].at - plate.corners[i].at;
      plate.corners[i].force = turned({xx * edge.y, -yy * edge.x}, angle);
    }
    constexpr double area = 5 * 1 + (5 + 3.7) / 2 * 1.9 + (3.7 + 1.1) / 2 * 0.4;
    for (Corner& corner : plate.corners) corner.at = turned(corner.at, angle);
    const auto found = analyse(plate);
    CHECK(isWithin(found->solution.work, area * (xx * xx - 2 * 0.3 * xx * yy + yy * yy), 1e-10));
    for (const Stress stress : found->solution.stresses)
      REQUIRE(isWithin(vonMises(stress) / found->problem.boundary.size(), std::sqrt(13.0), 1e-9));
  }
}

TEST_CASE("the patch test: a curved element gives a uniform strain exactly") {
  const AtNodes<Point> nodes{{{0, 0}, {2, 0.1}, {0.3, 1.5}, {1, -0.1}, {1.3, 0.9}, {0.15, 0.75}}};
  AtNodes<Point> moves;
  for (std::size_t i = 0; i < nodes.size(); ++i) moves[i] = {2 * nodes[i].x + 5 * nodes[i].y + 1, -0.6 * nodes[i].y};
  for (const Point place : gaussPlaces)
    CHECK(vonMises(Gradients(nodes, place).stress(moves, 0.3) - Stress{2, 0, 5 / 2.6}) < 1e-12);
}

TEST_CASE("Kirsch: a small hole raises the stress 3 times in tension, 2 times all round, and 4 times in shear") {
  CHECK(isWithin(stressOf(*analyse(quarterWithHole(1, 0))), 3, 0.005));
  CHECK(isWithin(stressOf(*analyse(quarterWithHole(1, 1))), 2, 0.005));
  CHECK(isWithin(stressOf(*analyse(quarterWithHole(1, -1))), 4, 0.005));
}

TEST_CASE("Kirsch: a hole far smaller than the first elements is found, with its peak at the side") {
  Plate plate = polygon({{0, 0}, {2, 0}, {2, 1}, {0, 1}});
  plate.corners[0].support = plate.corners[3].support = Support::Sliding;
  plate.corners[1].force = {1, 0};
  plate.holes = {{{0.9, 0.4}, 1e-5}};
  const auto found = analyse(plate);
  CHECK(isWithin(stressOf(*found), 3, 0.005));
  const Point offset = found->problem.boundary.unscaled(found->solution.peak.at) - plate.holes[0].centre;
  CHECK(isWithin(std::abs(offset.y), 1e-5, 0.01));
}

TEST_CASE("a slender cantilever is a beam, until rounding spoils it, which the error then says") {
  const auto cantilever = [](double span) {
    Plate plate = polygon({{0, 0}, {span, 0}, {span, 1}, {0, 1}});
    plate.corners[3].support = Support::Fixed;
    plate.corners[1].force = {0, 1};
    return analyse(plate);
  };
  for (const double span : {100.0, 500.0}) {
    const auto found = cantilever(span);
    CHECK(isWithin(found->solution.work, 4 * span * span * span, 0.003));
    CHECK(isWithin(found->solution.largestMove.value, 4 * span * span * span, 0.003));
    CHECK(isWithin(stressOf(*found), 6 * span, 0.01));
  }
  CHECK(cantilever(5000)->solution.accuracy.work > promisedAccuracy.work);
}

TEST_CASE("the stated errors cover the difference from a far finer mesh") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const Plate plate = randomPlate(seed, false);
    const auto usual = analyse(plate);
    const Analysis fine = analyse(plate, {.work = 1e-4, .stress = 1e-3, .move = 1e-3});
    const Accuracy stated = usual->solution.accuracy;
    CHECK(stated.meets(promisedAccuracy));
    CHECK(isWithin(usual->solution.work, fine.solution.work, stated.work));
    CHECK(isWithin(stressOf(*usual), stressOf(fine), stated.stress));
    CHECK(isWithin(usual->solution.largestMove.value, fine.solution.largestMove.value, stated.move));
  }
}

TEST_CASE("slivers, tiny fillets and holes that nearly touch are solved, or refused with a remedy") {
  int solved = 0;
  for (unsigned seed = 100; seed < 140; ++seed) {
    CAPTURE(seed);
    try {
      const auto found = analyse(randomPlate(seed, true));
      CHECK(std::isfinite(found->solution.work * found->solution.peak.value * found->solution.accuracy.stress));
      solved += found->solution.accuracy.meets(promisedAccuracy) ? 1 : 0;
    } catch (const PlateFault& fault) {
      CHECK(std::string(fault.what()).find(": ") != std::string::npos);
    }
  }
  CHECK(solved >= 32);
}

TEST_CASE("the mesh moves with a fillet, so the stress is smooth enough for differences") {
  const auto slope = [](double step) {
    return (stressOf(*analyse(selector(0.41 + step))) - stressOf(*analyse(selector(0.41 - step)))) / (2 * step);
  };
  CHECK(slope(1e-7) < 0);
  CHECK(isWithin(slope(1e-7), slope(1e-4), 1e-3));
  CHECK(isWithin(slope(1e-7), slope(0.02), 0.05));
}

TEST_CASE("the digits depend neither on what was solved before, nor on the thread") {
  analyse(selector(0.69));
  const double afterAnother = stressOf(*analyse(selector(0.7)));
  double alone = 0;
  std::thread([&] { alone = stressOf(*analyse(selector(0.7))); }).join();
  CHECK(alone == afterAnother);
}
