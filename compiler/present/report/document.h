// A solved design as one HTML page, with no scripts and nothing to fetch. It holds no date and no folder's name, so
// one design gives the same bytes each time.
#pragma once

#include "compiler/solve/calculation.h"

namespace camc::report {

// `calculation` is solved, with Options::plots and Options::working. Its sweeps are compiled again from `bytes`.
std::string asHtml(const solve::Calculation& calculation, std::string_view bytes,
                   const std::vector<std::string>& settings, graph::RunSettings run);

}  // namespace camc::report
