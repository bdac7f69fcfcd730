#include <doctest/doctest.h>

#include "tests/unit/runtime/plates/plates.h"

using namespace camc::plates;

TEST_CASE("the area counts fillets and holes, in either direction") {
  Plate plate = polygon({{0, 0}, {4, 0}, {4, 2}, {0, 2}});
  for (Corner& corner : plate.corners) corner.radius = 1;
  plate.holes = {{{1, 1}, 0.5}};
  for (int direction = 0; direction < 2; ++direction) {
    CHECK(16 * Boundary(plate).area() == doctest::Approx(4 + pi - pi / 4).epsilon(1e-12));
    std::ranges::reverse(plate.corners);
  }
}

TEST_CASE("a hole between a fillet and its chord is inside, and one beyond the fillet is not") {
  Plate plate = polygon({{0, 0}, {4, 0}, {4, 4}, {0, 4}});
  plate.corners[0].radius = 2;
  plate.holes = {{{0.8, 0.8}, 0.1}};
  CHECK_NOTHROW(Boundary{plate});
  plate.holes = {{{0.2, 0.2}, 0.1}};
  CHECK_THROWS_WITH(Boundary{plate}, "hole 1 lies outside the outline: move it inside");
}

TEST_CASE("the elements of a random outline fill it once, none of them turned over") {
  int meshed = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    try {
      const Boundary boundary(randomPlate(seed, seed % 2 == 0));
      const Elements elements(Mesh(boundary), boundary);
      double area = 0;
      double least = 1;
      for (int element = 0; element < elements.count(); ++element) {
        for (const Point place : gaussPlaces) {
          const double part = Gradients(elements.gather(elements.nodes, element), place).area / 3;
          least = std::min(least, part);
          area += part;
        }
      }
      CHECK(least > 0);
      CHECK(std::abs(area / boundary.area() - 1) < 1e-3);
      ++meshed;
    } catch (const PlateFault&) {
      CHECK(seed % 2 == 0);
    }
  }
  CHECK(meshed > 110);
}

TEST_CASE("a comb, whose edges are not those of its corners' Delaunay triangles, is meshed") {
  Plate plate = polygon({{0, -1}});
  constexpr int teeth = 12;
  for (int i = 0; i < teeth; ++i) {
    const double height = 3 + i * 7 % 5;
    for (const Point corner : {Point{0, 0}, {0, height}, {0.1, height}, {0.1, 0}})
      plate.corners.push_back({corner + Point{0.2 + 0.2 * i, 0}});
  }
  plate.corners.push_back({{3, -1}});
  const Boundary boundary(plate);
  const Mesh mesh(boundary);
  double area = 0;
  for (int i = 0; i < mesh.triangulation().triangles.count(); ++i) area += mesh.triangulation().area(i);
  CHECK(area == doctest::Approx(boundary.area()).epsilon(1e-12));
}
