// Plates for the tests.
#pragma once

#include <algorithm>
#include <random>

#include "runtime/plates/analysis.h"

namespace camc::plates {

inline Plate polygon(std::initializer_list<Point> points) {
  Plate plate{.poisson = 0.3};
  for (const Point point : points) plate.corners.push_back({point});
  return plate;
}

// Held on edge 0, and pushed on the flank of its butt.
inline Plate selector(double fillet) {
  Plate plate = polygon({{0, 0}, {30, 0}, {30, 2.5}, {16, 2.5}, {16, 5.5}, {13, 5.5}, {13, 2.5}, {0, 2.5}});
  plate.corners[3].radius = plate.corners[6].radius = fillet;
  plate.corners[0].support = Support::Fixed;
  plate.corners[3].force = {-1, 0};
  return plate;
}

inline double stressOf(const Analysis& found) { return found.solution.peak.value / found.problem.boundary.size(); }

// A star-shaped outline with fillets and holes. A nasty one may be a sliver, or cross itself, and has tiny fillets, and
// holes that nearly touch. It uses no standard distribution, since those differ between libraries.
inline Plate randomPlate(unsigned seed, bool isNasty) {
  std::mt19937 random(seed);
  const auto uniform = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / 0x1p32;
  };
  const auto decades = [&](double low, double high) { return std::pow(10, uniform(low, high)); };
  const std::size_t count = 3 + random() % 8;
  const double squash = isNasty && random() % 3 == 0 ? decades(-3, 0) : uniform(0.3, 1);
  const double sense = random() % 2 == 0 ? 2 * pi : -2 * pi;
  Plate plate{.poisson = uniform(0, 0.5)};
  for (std::size_t i = 0; i < count; ++i) {
    const double jitter = isNasty ? uniform(-0.55, 0.55) : uniform(-0.2, 0.2);
    const Point at = turned({isNasty ? decades(-1.5, 0) : uniform(0.35, 1), 0},
                            sense * (static_cast<double>(i) + jitter) / static_cast<double>(count));
    plate.corners.push_back({{at.x, squash * at.y}});
  }
  for (std::size_t i = 0; i < count; ++i) {
    Corner& corner = plate.corners[i];
    const Point in = corner.at - plate.corners[(i + count - 1) % count].at;
    const Point out = plate.corners[(i + 1) % count].at - corner.at;
    const double largest = std::min(length(in), length(out)) / 2 / setbackPerRadius(plate, i);
    if (sense * cross(in, out) < 0 || random() % 3 == 0) corner.radius = largest * decades(isNasty ? -4 : -1.5, 0);
  }
  plate.corners[0].support = Support::Fixed;
  plate.corners[1 + random() % (count - 1)].force = turned({1, 0}, uniform(0, 2 * pi));
  for (std::size_t holes = random() % 4; holes > 0; --holes) {
    const Point centre = uniform(0, 0.7) * plate.corners[random() % count].at;
    try {
      const Boundary boundary(plate);
      const Point scaled = (1 / boundary.size()) * (centre - boundary.unscaled({}));
      double room = 1;
      for (const Piece& piece : boundary.pieces()) room = std::min(room, distance(piece, scaled));
      Plate holed = plate;
      holed.holes.push_back({centre, boundary.size() * room * (isNasty ? 1 - decades(-5, 0) : uniform(0.05, 0.8))});
      if (Boundary(holed).area() > 0) plate = holed;
    } catch (const PlateFault&) {
      break;
    }
  }
  return plate;
}

}  // namespace camc::plates
