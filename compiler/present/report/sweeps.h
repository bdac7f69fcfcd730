// A sweep as curves or a map. Only as many of its rows are solved as a picture can show.
#pragma once

#include "compiler/present/explain/working.h"
#include "compiler/present/report/content.h"
#include "compiler/solve/sweep.h"

namespace camc::report {

// `sweep` must be compiled from the same design as `working`, and not yet run.
Blocks sweepSection(const explain::Working& working, const model::Sweep& declared, solve::Sweep& sweep);

}  // namespace camc::report
