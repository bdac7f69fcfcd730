// The kernels of stdlib/structures/plate.cam, which run on runtime/plates.
#pragma once

#include "runtime/kernels/kernel.h"

namespace camc::kernels {

// Null if the name is not one of them.
Kernel findPlateKernel(std::string_view name);

}  // namespace camc::kernels
