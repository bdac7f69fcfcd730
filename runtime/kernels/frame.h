// The deflection and stresses of a bent strip, modelled as a plane frame with one Timoshenko beam element for each
// straight segment.
//
// It is solved by the force method: the unknowns are the three reactions at the far clamp, which minimise the
// complementary energy. The stiffness method gives the same answer, but has three unknowns for every point, and loses
// digits on thin strips and short segments.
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
