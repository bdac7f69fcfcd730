// A bent strip as a plane frame of Timoshenko beam elements, one to each straight segment.
//
// The elements are force-based: the unknowns are the reactions of the far clamp, not the movements of the points. An
// unbranched frame has three of them however long it is, and they minimise the complementary energy. The answer is the
// one that assembled stiffness matrices give, but in linear time, and without their loss of digits on thin strips and
// short segments.
#pragma once

#include <span>
#include <vector>

namespace camc::kernels {

struct Frame {
  std::span<const double> x, y;
  std::span<const double> thickness;  // one, or one a segment
  double width = 0;
  double modulus = 0;
  double shearModulus = 0;
  bool farEndClamped = true;  // the first point always is
  double loadAt = 0;          // the point, from 1, that a unit force pushes along -y
};

// Both are for a unit load.
struct FrameResponse {
  double deflection = 0;
  std::vector<double> stresses;  // the largest |M|/W + |N|/A of each segment
};

// Stations along the centre line, close enough to draw it, and how a unit load moves them.
struct FrameShape {
  std::vector<double> x, y, moveX, moveY;
};

// Both throw KernelFault for a frame that cannot be solved.
FrameResponse solveFrame(const Frame& frame);
FrameShape bendFrame(const Frame& frame);

}  // namespace camc::kernels
