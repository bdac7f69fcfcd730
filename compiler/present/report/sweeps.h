// A sweep as curves or a map. Only as many of its rows are solved as a picture can show.
#pragma once

#include "compiler/present/explain/working.h"
#include "compiler/solve/sweep.h"

namespace camc::report {

// `sweep` has just been compiled from the design that `working` is of.
std::string sweepSection(const explain::Working& working, const model::Sweep& declared, solve::Sweep& sweep);

}  // namespace camc::report
