// The factor 2π between cycles and radians, which no dimension shows: sqrt(k / m) and 50 Hz are both a 1/time.
// These rules follow a value's state::Turning through its formula. Only the user's text gives rise to one, so the
// library's frequencies are all in Hz.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// Whether it is a 1/time that counts radians: an ω.
bool isCircular(state::Context& context, const state::Value& value);

// Each of these gives the Turning of a result, whose dimension must be set already.
state::Turning turningOfLiteral(state::Context& context, const state::Value& literal, Span span);
state::Turning turningOfProduct(state::Context& context, const state::Value& product, const state::Value& left,
                                const state::Value& right, bool divides, Span span);
state::Turning turningOfPower(state::Context& context, const state::Value& power, const state::Value& base,
                              double exponent, Span span);
// Of a sum, a `max` or an `if`: the result is any of `values`, or lies between them.
state::Turning turningOfAny(state::Context& context, const state::Value& result, std::span<const state::Value> values);
// Of a value that is given a name, and is shown in `unit` unless that is `none`.
state::Turning turningOfNamed(state::Context& context, const state::Value& value, model::UnitId unit);

// For `-> unit`. Warns if that shows a circular frequency as hertz.
void showFrequencyIn(state::Context& context, state::Value& value, model::UnitId unit, Span span);

enum class Meeting {
  Compared,
  Combined,  // in a sum or a ratio, where a 1/time that says nothing of cycles may be a rate of decay
};

// Warns if one of `values` is circular and another is in hertz. `spans` has one for each value, or one for all.
void warnOfMixedFrequencies(state::Context& context, std::span<const state::Value> values, std::span<const Span> spans,
                            Meeting meeting);

// Warns of `pi * d * n / 1 rad`. It is called once the product is complete, since a later factor can clear it.
void warnOfDoubledTurn(state::Context& context, const state::Value& value);

}  // namespace camc::typing
