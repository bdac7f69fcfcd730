// The stress and stiffness of a plate by adaptive finite elements: this folder's interface.
#pragma once

#include <memory>

#include "runtime/plates/solution.h"

namespace camc::plates {

// What the manual promises, and what refinement aims for.
inline constexpr Accuracy promisedAccuracy{.work = 3e-3, .stress = 1e-2, .move = 1e-2};
inline constexpr Accuracy usualAccuracy{.work = 2e-3, .stress = 7e-3, .move = 9e-3};

// Lengths and stresses are those of the problem's scaled boundary.
struct Analysis {
  Problem problem;
  Solution solution;
};

// Refines until the solution is as accurate as wanted, or can get no better. Throws a PlateFault if there is none.
Analysis analyse(const Plate& plate, Accuracy wanted);

// The same at the usual accuracy. Each thread remembers its last few plates and meshes, which changes no digit.
std::shared_ptr<const Analysis> analyse(const Plate& plate);

}  // namespace camc::plates
