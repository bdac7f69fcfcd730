// A drawing as a file for CAD, CAM or a spreadsheet, in millimetres at full size.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "compiler/present/drawing/curve.h"

namespace camc::drawing {

// AutoCAD 2000, the oldest version that can state its unit: a polyline for each curve, on the layer OUTLINE or PITCH.
std::string toDxf(const Drawing& drawing);

// One row a vertex. Curves that are in step stand side by side, and others one below another.
std::string toCsv(const Drawing& drawing);

// With y upwards, as in the other two.
std::string toSvg(const Drawing& drawing);

// A table for inspection. The angles are in degrees, and the lifts in `unit`.
std::string liftsToCsv(std::span<const double> angles, std::span<const double> lifts, std::string_view unit);

}  // namespace camc::drawing
