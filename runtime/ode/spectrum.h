// What the eigenvalues of the Jacobian say about the length of a step.
#pragma once

#include "runtime/ode/jacobian.h"

namespace camc::ode {

struct Spectrum {
  double radius = 0;          // the pace of the fastest mode, in 1/s
  double fastestGrowing = 0;  // the same, among the modes that would grow noticeably within the run
};

Spectrum spectrumOf(const Jacobian& jacobian, double until);

}  // namespace camc::ode
