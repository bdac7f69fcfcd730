// A value over a region, drawn as bands of colour with a key.
#pragma once

#include <span>
#include <string>

#include "compiler/present/report/canvas.h"
#include "compiler/present/report/thinning.h"

namespace camc::report {

// Each three corners in a row make a triangle, over which the value runs linearly. They are places on the canvas, which
// must have left ColourKey::room at its right.
void paintField(Canvas& canvas, std::span<const Point> corners, std::span<const double> values,
                const std::string& label);

}  // namespace camc::report
