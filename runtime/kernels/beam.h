// A straight, stepped Euler-Bernoulli beam on rigid simple supports: the two things about it that have no closed form.
//
// Neither method has a mesh, so both are exact, are smooth in their inputs, and lose no digits where a load lies a hair
// from a step.
#pragma once

#include <span>
#include <vector>

namespace camc::kernels {

// Places count from the start of the first step. Supports and points may come in any order.
struct SteppedBeam {
  std::span<const double> ends;        // of each step, rising
  std::span<const double> rigidities;  // E I of each step
  std::span<const double> supports;
  std::span<const double> points;  // where the forces or the masses are
};

// The force of each support on the beam, by the three-moment equation. Only the ratios of the rigidities matter.
// Throws KernelFault for a beam that cannot be solved, as does the next.
std::vector<double> supportReactions(const SteppedBeam& beam, std::span<const double> forces);

// The lowest natural frequency in bending, in rad/s, by transfer matrices.
double lowestFrequency(const SteppedBeam& beam, std::span<const double> massesPerLength,
                       std::span<const double> pointMasses);

}  // namespace camc::kernels
