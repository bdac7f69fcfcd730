// Follows an instance's `outline_x` and `outline_y`, with `pitch_…` and `wall_…` if it has them, as `outline_at` runs
// from 0 to 1.
#pragma once

#include "compiler/present/drawing/curve.h"
#include "compiler/solve/calculation.h"

namespace camc::cli {

inline constexpr double millimetresPerMetre = 1000;

bool canTrace(const model::Model& model, const std::string& instance);

// The design must be compiled with this as its elaborate::Options::probe.
std::string tracingProbe(const model::Model& model, const std::string& instance);

// Nothing after an error, which is added to the design's.
std::optional<drawing::Drawing> traceOutline(solve::Calculation& design, solve::Solver& solver,
                                             const std::string& instance, double tolerance, bool arcs);

Diagnostic describeCrossing(drawing::Point place);

}  // namespace camc::cli
