#include "runtime/kernels/frame.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "runtime/kernels/fault.h"

namespace camc::kernels {
namespace {

constexpr double shearFactor = 5.0 / 6;     // Timoshenko's shear coefficient for a rectangle
constexpr std::size_t drawnStations = 120;  // enough for the bent shape to look smooth

struct Planar {
  double x = 0, y = 0;

  Planar operator+(Planar other) const { return {x + other.x, y + other.y}; }
  Planar operator-(Planar other) const { return {x - other.x, y - other.y}; }
  Planar operator*(double factor) const { return {x * factor, y * factor}; }
};

// At the middle of an element, where its flexibility matrix is diagonal.
struct Forces {
  double axial = 0, shear = 0, moment = 0;

  void add(const Forces& other, double factor) {
    axial += factor * other.axial, shear += factor * other.shear, moment += factor * other.moment;
  }
};

struct Beam {
  Planar middle, along;
  double length, perArea, perSectionModulus;
  double axialCompliance, shearCompliance, bendingCompliance;  // for a unit of length
  Forces flexibility;
  Forces forces;

  // Of a force that acts at a point further along the strip.
  [[nodiscard]] Forces forcesFrom(Planar force, Planar point) const {
    const Planar arm = point - middle;
    return {along.x * force.x + along.y * force.y, along.x * force.y - along.y * force.x,
            arm.x * force.y - arm.y * force.x};
  }

  // The work that one set of forces does on the deformation that the other causes.
  [[nodiscard]] double work(const Forces& a, const Forces& b) const {
    return flexibility.axial * a.axial * b.axial + flexibility.shear * a.shear * b.shear +
           flexibility.moment * a.moment * b.moment;
  }

  [[nodiscard]] double stress() const {
    return (std::abs(forces.moment) + std::abs(forces.shear) * length / 2) * perSectionModulus +
           std::abs(forces.axial) * perArea;
  }
};

void checkCounts(const Frame& frame) {
  const std::size_t points = frame.x.size();
  if (frame.y.size() != points) {
    throw KernelFault(fmt::format("x has {} values and y has {}: every point needs both", points, frame.y.size()));
  }
  if (points < 2) throw KernelFault("a centre line needs at least two points");
  if (frame.thickness.size() != 1 && frame.thickness.size() != points - 1) {
    throw KernelFault(fmt::format("thickness has {} values: give one, or one for each of the {} segments",
                                  frame.thickness.size(), points - 1));
  }
}

void checkLoadPoint(const Frame& frame) {
  const auto points = static_cast<double>(frame.x.size());
  if (frame.loadAt != std::round(frame.loadAt) || frame.loadAt < 1 || frame.loadAt > points) {
    throw KernelFault(fmt::format("load_at is {}, but the points are numbered 1 to {}", frame.loadAt, points));
  }
  if (frame.loadAt == 1 || (frame.farEndClamped && frame.loadAt == points)) {
    throw KernelFault(fmt::format("load_at is {}, a clamped end, which cannot move: load a free point", frame.loadAt));
  }
}

Planar pointOf(const Frame& frame, std::size_t index) { return {frame.x[index], frame.y[index]}; }

Beam beamOf(const Frame& frame, std::size_t index) {
  const Planar start = pointOf(frame, index);
  const Planar chord = pointOf(frame, index + 1) - start;
  const double length = std::sqrt(chord.x * chord.x + chord.y * chord.y);
  if (length == 0) {
    throw KernelFault(fmt::format("points {} and {} coincide, so a segment has zero length", index + 1, index + 2));
  }
  const double thickness = frame.thickness[frame.thickness.size() == 1 ? 0 : index];
  if (std::min({thickness, frame.width, frame.modulus, frame.shearModulus}) <= 0) {
    throw KernelFault(
        fmt::format("the frame is a mechanism: segment {} has no stiffness, since its thickness, width or modulus is "
                    "not above zero",
                    index + 1));
  }
  const double perThickness = 1 / thickness;
  const double perArea = perThickness / frame.width;
  const double axial = perArea / frame.modulus;
  const double shear = perArea / (shearFactor * frame.shearModulus);
  const double bending = 12 * axial * perThickness * perThickness;
  return {.middle = start + chord * 0.5,
          .along = chord * (1 / length),
          .length = length,
          .perArea = perArea,
          .perSectionModulus = 6 * perArea * perThickness,
          .axialCompliance = axial,
          .shearCompliance = shear,
          .bendingCompliance = bending,
          .flexibility = {length * axial, length * (shear + bending * length * length * (1.0 / 12)), length * bending}};
}

// The clamp's reactions minimise the complementary energy, which is a least-squares problem. So the forces that remain
// are those of the load, less their projections on the forces of each reaction. The reactions are made orthogonal
// first, as in Gram-Schmidt, since the normal equations would square a thin strip's condition number: forces that act
// at the elastic centre do no work on a moment's deformation.
void clampFarEnd(std::vector<Beam>& beams) {
  Planar centre;
  double turning = 0;
  for (const Beam& beam : beams)
    centre = centre + beam.middle * beam.flexibility.moment, turning += beam.flexibility.moment;
  centre = centre * (1 / turning);
  auto shareOf = [&](auto forcesOf, auto reactionOf) {
    double shared = 0, own = 0;
    for (const Beam& beam : beams) {
      const Forces reaction = reactionOf(beam);
      shared += beam.work(forcesOf(beam), reaction), own += beam.work(reaction, reaction);
    }
    return shared / own;
  };
  auto relieve = [&](auto reactionOf) {
    const double share = shareOf([](const Beam& beam) { return beam.forces; }, reactionOf);
    for (Beam& beam : beams) beam.forces.add(reactionOf(beam), -share);
  };
  auto reactionAlong = [centre](Planar force) {
    return [=](const Beam& beam) { return beam.forcesFrom(force, centre); };
  };
  relieve([](const Beam&) { return Forces{.moment = 1}; });
  relieve(reactionAlong({1, 0}));
  relieve(reactionAlong({-shareOf(reactionAlong({0, 1}), reactionAlong({1, 0})), 1}));
}

std::vector<Beam> loadedBeams(const Frame& frame) {
  checkCounts(frame);
  checkLoadPoint(frame);
  const std::size_t last = frame.x.size() - 1;
  const std::size_t loaded = static_cast<std::size_t>(frame.loadAt) - 1;
  std::vector<Beam> beams;
  beams.reserve(last);
  for (std::size_t i = 0; i < last; ++i) beams.push_back(beamOf(frame, i));
  for (std::size_t i = 0; i < loaded; ++i) beams[i].forces = beams[i].forcesFrom({0, -1}, pointOf(frame, loaded));
  if (frame.farEndClamped) clampFarEnd(beams);
  return beams;
}

// How a cross-section has moved and turned.
struct Pose {
  Planar move;
  double turn = 0;
};

Pose poseAlong(const Beam& beam, const Pose& start, double distance) {
  const double shear = beam.forces.shear;
  const double moment = beam.forces.moment + shear * beam.length / 2;
  const double stretch = beam.forces.axial * distance * beam.axialCompliance;
  const double sag = distance * (start.turn + shear * beam.shearCompliance +
                                 distance * (moment / 2 - shear * distance / 6) * beam.bendingCompliance);
  return {start.move + beam.along * stretch + Planar{-beam.along.y, beam.along.x} * sag,
          start.turn + distance * (moment - shear * distance / 2) * beam.bendingCompliance};
}

}  // namespace

FrameResponse solveFrame(const Frame& frame) {
  const std::vector<Beam> beams = loadedBeams(frame);
  FrameResponse response;
  response.stresses.reserve(beams.size());
  for (const Beam& beam : beams) {
    response.deflection += beam.work(beam.forces, beam.forces);  // Castigliano
    response.stresses.push_back(beam.stress());
  }
  return response;
}

FrameShape bendFrame(const Frame& frame) {
  const std::vector<Beam> beams = loadedBeams(frame);
  const std::size_t steps = std::max<std::size_t>(1, drawnStations / beams.size());
  FrameShape shape{{frame.x[0]}, {frame.y[0]}, {0}, {0}};
  Pose pose;
  for (const Beam& beam : beams) {
    const Pose start = pose;
    for (std::size_t step = 1; step <= steps; ++step) {
      const double distance = beam.length * static_cast<double>(step) / static_cast<double>(steps);
      const Planar station = beam.middle + beam.along * (distance - beam.length / 2);
      pose = poseAlong(beam, start, distance);
      shape.x.push_back(station.x);
      shape.y.push_back(station.y);
      shape.moveX.push_back(pose.move.x);
      shape.moveY.push_back(pose.move.y);
    }
  }
  return shape;
}

}  // namespace camc::kernels
