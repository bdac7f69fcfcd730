#include "runtime/kernels/frame.h"

#include <fmt/core.h>

#include <Eigen/Core>
#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>

#include "runtime/kernels/fault.h"

namespace camc::kernels {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector2d;
using Eigen::Vector3d;

constexpr double shearFactor = 5.0 / 6;     // Timoshenko's shear coefficient for a rectangle
constexpr std::size_t drawnStations = 120;  // enough for the bent shape to look smooth

struct Beam {
  Vector2d middle, along;
  double length, area, sectionModulus;
  double axialRigidity, shearRigidity, bendingRigidity;
  Vector3d forces = Vector3d::Zero();  // axial force, shear force, and the bending moment at the middle

  // Taken about the middle, an element's flexibility matrix is diagonal.
  [[nodiscard]] Vector3d flexibility() const {
    return {length / axialRigidity, length / shearRigidity + length * length * length / (12 * bendingRigidity),
            length / bendingRigidity};
  }

  // Turns (Fx, Fy, M), acting at a point further along the strip, into this element's forces.
  [[nodiscard]] Matrix3d transferFrom(const Vector2d& point) const {
    const Vector2d arm = point - middle;
    return Matrix3d{{along.x(), along.y(), 0}, {-along.y(), along.x(), 0}, {-arm.y(), arm.x(), 1}};
  }

  [[nodiscard]] double stress() const {
    return (std::abs(forces[2]) + std::abs(forces[1]) * length / 2) / sectionModulus + std::abs(forces[0]) / area;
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

Vector2d pointOf(const Frame& frame, std::size_t index) { return {frame.x[index], frame.y[index]}; }

Beam beamOf(const Frame& frame, std::size_t index) {
  const Vector2d start = pointOf(frame, index);
  const Vector2d chord = pointOf(frame, index + 1) - start;
  const double length = chord.norm();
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
  const double area = frame.width * thickness;
  return {.middle = start + chord / 2,
          .along = chord / length,
          .length = length,
          .area = area,
          .sectionModulus = area * thickness / 6,
          .axialRigidity = frame.modulus * area,
          .shearRigidity = shearFactor * frame.shearModulus * area,
          .bendingRigidity = frame.modulus * area * thickness * thickness / 12};
}

// Minimising the complementary energy is a least-squares problem, with three rows for each element. It is solved by QR
// with Givens rotations, a row at a time, since the normal equations would square a thin strip's condition number.
Vector3d clampReactions(const std::vector<Beam>& beams, const Vector2d& clamp) {
  Eigen::Matrix<double, 4, 4, Eigen::RowMajor> triangle = Eigen::Matrix4d::Zero();
  for (const Beam& beam : beams) {
    const Vector3d weights = beam.flexibility().cwiseSqrt();
    const Matrix3d transfer = beam.transferFrom(clamp);
    for (int force = 0; force < 3; ++force) {
      triangle.row(3) << weights[force] * transfer.row(force), -weights[force] * beam.forces[force];
      for (int pivot = 0; pivot < 3; ++pivot) {
        if (triangle(3, pivot) == 0) continue;
        Eigen::JacobiRotation<double> rotation;
        rotation.makeGivens(triangle(pivot, pivot), triangle(3, pivot));
        triangle.applyOnTheLeft(pivot, 3, rotation.adjoint());
      }
    }
  }
  return triangle.topLeftCorner<3, 3>().triangularView<Eigen::Upper>().solve(triangle.topRightCorner<3, 1>());
}

std::vector<Beam> loadedBeams(const Frame& frame) {
  checkCounts(frame);
  checkLoadPoint(frame);
  const std::size_t last = frame.x.size() - 1;
  const std::size_t loaded = static_cast<std::size_t>(frame.loadAt) - 1;
  std::vector<Beam> beams;
  beams.reserve(last);
  for (std::size_t i = 0; i < last; ++i) beams.push_back(beamOf(frame, i));
  for (std::size_t i = 0; i < loaded; ++i) beams[i].forces = -beams[i].transferFrom(pointOf(frame, loaded)).col(1);
  if (frame.farEndClamped) {
    const Vector2d clamp = pointOf(frame, last);
    const Vector3d reactions = clampReactions(beams, clamp);
    for (Beam& beam : beams) beam.forces += beam.transferFrom(clamp) * reactions;
  }
  return beams;
}

// How a cross-section has moved and turned.
struct Pose {
  Vector2d move = Vector2d::Zero();
  double turn = 0;
};

Pose poseAlong(const Beam& beam, const Pose& start, double distance) {
  const double shear = beam.forces[1];
  const double moment = beam.forces[2] + shear * beam.length / 2;
  const double stretch = beam.forces[0] * distance / beam.axialRigidity;
  const double sag = distance * (start.turn + shear / beam.shearRigidity +
                                 distance * (moment / 2 - shear * distance / 6) / beam.bendingRigidity);
  return {start.move + stretch * beam.along + sag * Vector2d(-beam.along.y(), beam.along.x()),
          start.turn + distance * (moment - shear * distance / 2) / beam.bendingRigidity};
}

}  // namespace

FrameResponse solveFrame(const Frame& frame) {
  const std::vector<Beam> beams = loadedBeams(frame);
  FrameResponse response;
  response.stresses.reserve(beams.size());
  for (const Beam& beam : beams) {
    response.deflection += beam.flexibility().dot(beam.forces.cwiseAbs2());  // Castigliano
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
      const Vector2d station = beam.middle + (distance - beam.length / 2) * beam.along;
      pose = poseAlong(beam, start, distance);
      shape.x.push_back(station.x());
      shape.y.push_back(station.y());
      shape.moveX.push_back(pose.move.x());
      shape.moveY.push_back(pose.move.y());
    }
  }
  return shape;
}

}  // namespace camc::kernels
