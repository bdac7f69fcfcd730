// Numerical kernels: the algorithms that the language cannot express, which the library declares with `native fn`. They
// all have one signature, lists of numbers in and out, so that the compiler needs to know none of them. All numbers are
// in SI.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace camc::kernels {

// One entry for each parameter or result, in declared order. A number or a boolean is a list of one.
using KernelArguments = std::span<const std::span<const double>>;

struct KernelResults {
  std::vector<std::vector<double>> values;
  std::string fault;   // in a designer's words; if set, there are no values
  std::string caveat;  // why the values are less accurate than usual
};

// Arguments hold no NaN. A kernel's results depend on them alone, and it may run on several threads at once.
using Kernel = KernelResults (*)(KernelArguments);

// By the name in its `native fn`; null if there is none.
Kernel findKernel(std::string_view name);

// Such a kernel takes milliseconds, and its first two results are an estimate and its error.
bool estimatesOnMesh(Kernel kernel);

}  // namespace camc::kernels
