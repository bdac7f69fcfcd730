// Assembles and solves the stiffness equations.
#pragma once

#include "runtime/plates/element.h"
#include "runtime/plates/problem.h"

namespace camc::plates {

struct Displacements {
  Indexed<Point> moves;  // by node
  double work = 0;       // of the loads along them: twice the strain energy
};

// Throws a PlateFault if the equations are singular to within rounding.
Displacements solveDisplacements(const Problem& problem, const Elements& elements);

}  // namespace camc::plates
