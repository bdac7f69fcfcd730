// Temperatures on a scale, such as 20 °C. A point is held in kelvin, but has a base dimension of its own, so it meets a
// difference only where a rule here allows it. Whatever would scale one, or add two, must call `refusePoint`.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// What the library's unit of this name reads at 0 °C, if it is a scale.
std::optional<double> icePointOf(std::string_view unit);

inline bool isPoint(const state::Context& context, const state::Value& value) {
  return value.sort == state::Sort::Number && context.units.isPoint(value.dimension);
}

// That of the difference of two such values: the same one, except for points.
model::DimensionId differenceOf(state::Context& context, model::DimensionId dimension);

// Whether a number can stand for one of this dimension. `infinity` fits any, and a bare 0 any but a point's.
bool fitsDimension(state::Context& context, const state::Value& value, model::DimensionId dimension);

// Reports that a point cannot "be multiplied", or whatever `use` says, with the two things that may be meant.
state::Value refusePoint(state::Context& context, const state::Value& point, Span span, std::string_view use,
                         const char* furtherHint = nullptr);

// The hints for a mismatch in which `got` is a point, or a point is wanted.
void hintAtTemperature(state::Context& context, Diagnostic& diagnostic, Span span, const state::Value& got,
                       model::DimensionId wanted);

}  // namespace camc::typing
