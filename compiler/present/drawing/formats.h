// An outline as a file for CAD, CAM or a spreadsheet, in millimetres at full size.
#pragma once

#include <string>

#include "compiler/present/drawing/profile.h"

namespace camc::drawing {

// AutoCAD 2000, the oldest version that can state its unit: one polyline on the layer OUTLINE, and one on PITCH.
std::string toDxf(const Outline& outline);

// One row a vertex.
std::string toCsv(const Outline& outline);

// With y upwards, as in the other two.
std::string toSvg(const Outline& outline);

}  // namespace camc::drawing
