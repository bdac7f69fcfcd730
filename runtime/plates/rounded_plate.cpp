#include "runtime/plates/rounded_plate.h"

#include <algorithm>
#include <utility>

#include "runtime/plates/boundary.h"

namespace camc::plates {
namespace {

double roundedSize(double value, double stepsPerOctave) {
  if (value == 0) return 0;
  return std::copysign(std::exp2(std::round(stepsPerOctave * std::log2(std::abs(value))) / stepsPerOctave), value);
}

void roundGaps(Plate& plate, double Point::* axis, double stepsPerOctave) {
  std::vector<double*> coordinates;
  coordinates.reserve(plate.corners.size() + plate.holes.size());
  for (Corner& corner : plate.corners) coordinates.push_back(&(corner.at.*axis));
  for (Disc& hole : plate.holes) coordinates.push_back(&(hole.centre.*axis));
  std::ranges::sort(coordinates, {}, [](const double* coordinate) { return *coordinate; });
  const double negligible = 1e-9 * (*coordinates.back() - *coordinates.front());
  double last = *coordinates.front();
  double rounded = 0;
  for (double* coordinate : coordinates) {
    if (*coordinate - last > negligible) rounded += roundedSize(*coordinate - last, stepsPerOctave);
    last = std::exchange(*coordinate, rounded);
  }
}

// Fillets that take a whole edge must take it in the rounded plate too, as at the end of a slot.
void keepEdgesTaken(const Plate& plate, Plate& rounded, double stepsPerOctave) {
  const std::size_t count = plate.corners.size();
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t next = (i + 1) % count;
    const double span = length(plate.corners[next].at - plate.corners[i].at);
    const auto shareOf = [&](std::size_t corner) {
      return plate.corners[corner].radius * setbackPerRadius(plate, corner) / span;
    };
    if (shareOf(i) + shareOf(next) < 1 - finestDetail) continue;
    const double roundedSpan = length(rounded.corners[next].at - rounded.corners[i].at);
    const double share = roundedSize(shareOf(i), stepsPerOctave);
    if (shareOf(i) > 0) rounded.corners[i].radius = share * roundedSpan / setbackPerRadius(rounded, i);
    if (shareOf(next) > 0) rounded.corners[next].radius = (1 - share) * roundedSpan / setbackPerRadius(rounded, next);
  }
}

}  // namespace

Plate roundedPlate(const Plate& plate, double stepsPerOctave) {
  Plate rounded = plate;
  roundGaps(rounded, &Point::x, stepsPerOctave);
  roundGaps(rounded, &Point::y, stepsPerOctave);
  for (Corner& corner : rounded.corners) {
    corner.radius = roundedSize(corner.radius, stepsPerOctave);
    corner.force = {roundedSize(corner.force.x, stepsPerOctave), roundedSize(corner.force.y, stepsPerOctave)};
  }
  for (Disc& hole : rounded.holes) hole.radius = roundedSize(hole.radius, stepsPerOctave);
  keepEdgesTaken(plate, rounded, stepsPerOctave);
  constexpr double poissonSteps = 10;
  rounded.poisson = std::max(std::round(poissonSteps * plate.poisson), 1 - poissonSteps) / poissonSteps;
  return rounded;
}

}  // namespace camc::plates
