// The nearest of a discrete set of plates. All plates that round to the same one share its mesh, each moved onto its
// own boundary. So results change smoothly with the dimensions, between rare small steps, and yet depend on nothing
// that was solved before.
#pragma once

#include "runtime/plates/plate.h"

namespace camc::plates {

// Rounds the gaps between coordinates, the radii and the forces, each to a power of 2^(1 / stepsPerOctave). What was in
// line along x or y stays so. The result may not be a valid plate.
Plate roundedPlate(const Plate& plate, double stepsPerOctave);

}  // namespace camc::plates
