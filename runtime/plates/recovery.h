// Superconvergent patch recovery (Zienkiewicz and Zhu): round each vertex, a quadratic is fitted to the stresses at the
// Gauss points. The result is continuous, and more accurate than the elements' own stress, so their difference
// estimates the error.
#pragma once

#include "runtime/plates/element.h"

namespace camc::plates {

// By node.
Indexed<Stress> recoverStresses(const Triangulation& mesh, const Elements& elements, const Indexed<Point>& moves,
                                double poisson);

}  // namespace camc::plates
