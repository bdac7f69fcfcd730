// How a kernel gives up. The entry points in kernel.cpp turn this into KernelResults::fault, so that no exception
// passes through compiled code.
#pragma once

#include <stdexcept>

namespace camc::kernels {

struct KernelFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace camc::kernels
