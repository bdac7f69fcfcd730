// Calls a kernel as compiled code does.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "runtime/kernels/kernel.h"

using List = std::vector<double>;

inline camc::kernels::KernelResults attempt(std::string_view name, const std::vector<List>& arguments) {
  const std::vector<std::span<const double>> spans(arguments.begin(), arguments.end());
  return camc::kernels::findKernel(name)(spans);
}

inline std::vector<List> call(std::string_view name, const std::vector<List>& arguments) {
  auto results = attempt(name, arguments);
  REQUIRE(results.fault == "");  // NOLINT(readability-container-size-empty): so that a failure shows the fault
  return std::move(results.values);
}

inline doctest::String faultOf(std::string_view name, const std::vector<List>& arguments) {
  return attempt(name, arguments).fault.c_str();
}

inline doctest::Approx about(double value, double relative = 1e-10) {
  return doctest::Approx(value).epsilon(relative).scale(0);
}
