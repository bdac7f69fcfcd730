#pragma once

#include "runtime/intervals/enclosure.h"
#include "runtime/intervals/proof.h"
#include "runtime/quadrature/range.h"

namespace camc::quadrature {

// Shows that `result` is within 1e-6 of the area under the function's magnitude, after replacing it if its samples had
// missed something. Even a proof that cannot finish may correct it.
intervals::Proof proveIntegral(const std::function<double(double)>& function, const intervals::BoxFunction& enclose,
                               double from, double to, RangeResult& result);

}  // namespace camc::quadrature
