#include "compiler/elaborate/typing/frequencies.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/hint_text.h"

namespace camc::typing {

using namespace state;

namespace {

constexpr double turn = 2 * std::numbers::pi;
constexpr int mostLengths = 2;  // more would say no more

bool is(Context& context, DimensionId dimension, const char* name) {
  return dimension != plainNumber && dimension == libraryDimension(context, name);
}

// The exponent of `base` if `dimension` is a power of that alone, and otherwise 0.
double purePower(Context& context, DimensionId dimension, const char* base) {
  return context.dimensions.powers(dimension).size() == 1 ? exponentOf(context, dimension, base) : 0;
}

int lengthsIn(Context& context, const Value& factor) {
  const double power = purePower(context, factor.dimension, "Length");
  return power >= mostLengths ? mostLengths : power >= 1 ? 1 : factor.turning.lengths;
}

bool isHertz(Context& context, UnitId unit) {
  const std::string& text = context.model.units[unit].text;
  return text.ends_with("Hz") || text.ends_with("Гц");
}

Counts countsInUnit(Context& context, UnitId unit) {
  if (isHertz(context, unit)) return Counts::Cycles;
  return context.model.units[unit].scale == 1 ? Counts::Either : Counts::Unsaid;
}

// `1 rad` or `1 rev`, perhaps with plain factors.
bool isConversion(Context& context, const Value& value) {
  return value.turning.counts != Counts::Unsaid && is(context, value.dimension, "Angle");
}

// An angle, or an angle in radians. What is divided by one has a `pi` for another reason than to count turns, as the
// speed of a harmonic cam has: pi * lift * ω / (2 * span).
bool isSpan(Context& context, const Value& value) {
  if (value.dimension == plainNumber) return value.turning.counts == Counts::RadiansOfAngle;
  return value.turning.counts == Counts::Unsaid && is(context, value.dimension, "Angle");
}

Counts countsOfProduct(Context& context, DimensionId dimension, const Value& left, const Value& right) {
  if (left.turning.counts == Counts::Unsaid && right.turning.counts == Counts::Unsaid) return Counts::Unsaid;
  const bool hasAngle = exponentOf(context, dimension, "Angle") != 0;
  for (const auto& [one, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (isConversion(context, *one) && (!hasAngle || other->dimension == plainNumber))
      return other->dimension == plainNumber && one->turning.counts == Counts::Cycles ? Counts::Unsaid
                                                                                      : one->turning.counts;
  }
  if (left.dimension == plainNumber && right.dimension == plainNumber)
    return isSpan(context, left) != isSpan(context, right) ? Counts::RadiansOfAngle : Counts::Unsaid;
  if (hasAngle || exponentOf(context, dimension, "Time") == 0) return Counts::Unsaid;
  auto ofRate = [&](const Value& factor) {
    return exponentOf(context, factor.dimension, "Time") != 0 ? factor.turning.counts : Counts::Unsaid;
  };
  const Counts counts = std::max(ofRate(left), ofRate(right));
  // That a factor of a speed or a force was in hertz says nothing of the rates that follow from those.
  const bool lasts = counts >= Counts::Radians || purePower(context, dimension, "Time") != 0;
  return lasts ? counts : Counts::Unsaid;
}

// In a 1/time or a time, a factor of pi turns cycles into radians, or back.
Turning withPiAbsorbed(Context& context, DimensionId dimension, Turning turning) {
  const double power = turning.pi != 0 ? purePower(context, dimension, "Time") : 0;
  if (std::abs(power) != 1) return turning;
  if (turning.pi * power > 0) return {Counts::Cycles};
  if (turning.counts == Counts::RadiansOfAngle) return turning;
  return {turning.hasPiOfTurn() ? Counts::Radians : turning.counts};
}

bool isInHertz(const Value& value, Meeting meeting) {
  if (value.anyDimension || value.turning.inRadians()) return false;
  return meeting == Meeting::Compared ? value.turning.counts != Counts::Either : value.turning.counts == Counts::Cycles;
}

Diagnostic& hintAtCycles(Context& context, Diagnostic& diagnostic, const Value& circular, Span span) {
  if (context.inLibrary(span)) return diagnostic;
  return diagnostic
      .hint(fmt::format("for cycles a second write `{} / (2 * pi)`{}", asFactor(context, span),
                        whichIs(context, circular, 1 / turn, context.units.intern("Hz", 1))))
      .hint("if its formula gives cycles as it stands, say so with a type: `f: Frequency = …`");
}

}  // namespace

bool isCircular(Context& context, const Value& value) {
  return value.turning.inRadians() && is(context, value.dimension, "Frequency");
}

Turning turningOfLiteral(Context& context, const Value& literal, Span span) {
  if (literal.written == none || context.inLibrary(span)) return {};
  if (is(context, literal.dimension, "Frequency")) return {countsInUnit(context, literal.written)};
  if (literal.isList() || !is(context, literal.dimension, "Angle")) return {};
  const double scale = context.model.units[literal.written].scale;
  if (context.builder.known(literal.node()) != scale) return {};
  return {scale == 1 ? Counts::RadiansOfAngle : scale == turn ? Counts::Cycles : Counts::Unsaid};
}

Turning turningOfProduct(Context& context, const Value& product, const Value& left, const Value& right, bool divides,
                         Span span) {
  if (context.inLibrary(span)) return {};
  Turning turning{.counts = countsOfProduct(context, product.dimension, left, right)};
  const bool unitsCancel = product.dimension == plainNumber && left.dimension != plainNumber;
  if (unitsCancel || (divides && isSpan(context, right))) return turning;
  turning.pi = std::clamp(left.turning.pi + (divides ? -right.turning.pi : right.turning.pi), -1, 1);
  turning.lengths = divides ? lengthsIn(context, right.turning.pi != 0 ? right : left)
                            : std::min(lengthsIn(context, left) + lengthsIn(context, right), mostLengths);
  turning.doubled = left.turning.doubled.known() ? left.turning.doubled : right.turning.doubled;
  if (turning.pi == 0 && divides) turning.doubled = {};
  if (turning.pi > 0 && turning.lengths == 1 && turning.counts == Counts::RadiansOfAngle &&
      is(context, product.dimension, "Speed"))
    turning.doubled = span;
  return withPiAbsorbed(context, product.dimension, turning);
}

Turning turningOfPower(Context& context, const Value& power, const Value& base, double exponent, Span span) {
  if (context.inLibrary(span) || std::isnan(exponent) || exponent == 0) return {};
  Turning turning = base.turning;
  if (exponent == std::floor(exponent)) {
    if (exponent < 0) turning.pi = -turning.pi;
    if (std::abs(exponent) > 1 && turning.lengths > 0) turning.lengths = mostLengths;
    return turning;
  }
  // The root of an equation of motion is an ω. That of a sum of squares counts what its terms do, and a speed of sound
  // or of fall counts nothing.
  const bool ofRate = std::abs(exponentOf(context, power.dimension, "Time")) == 1 &&
                      exponentOf(context, power.dimension, "Angle") == 0 && !is(context, power.dimension, "Speed");
  const bool said = turning.counts != Counts::Unsaid && turning.pi == 0;
  return {.counts = !ofRate ? Counts::Unsaid : said ? turning.counts : Counts::Radians, .doubled = turning.doubled};
}

Turning turningOfAny(Context& context, const Value& result, std::span<const Value> values) {
  std::optional<Turning> any;
  for (const Value& value : values) {
    warnOfDoubledTurn(context, value);
    if (value.anyDimension) continue;
    const Turning& own = value.turning;
    if (!any) any = own;
    if (own.pi != any->pi) any->pi = 0;
    any->lengths = std::max(any->lengths, own.lengths);
    if (own.counts == any->counts) continue;
    // One ω makes a sum of rates an ω, but one root does not make a sum of times the inverse of an ω.
    const bool ofRates = purePower(context, result.dimension, "Time") < 0;
    any->counts = ofRates ? std::max(any->counts, own.counts) : Counts::Unsaid;
  }
  if (any) any->doubled = {};
  return any.value_or(Turning());
}

Turning turningOfNamed(Context& context, const Value& value, UnitId unit) {
  warnOfDoubledTurn(context, value);
  Turning turning{.counts = value.turning.counts, .pi = value.turning.hasPiOfTurn() ? value.turning.pi : 0};
  if (turning.counts == Counts::Unsaid && unit != none && is(context, value.dimension, "Frequency"))
    turning.counts = countsInUnit(context, unit);
  if (value.dimension == plainNumber || (turning.counts == Counts::Unsaid && turning.pi == 0)) return turning;
  if (purePower(context, value.dimension, "Time") != 0 || is(context, value.dimension, "Angle")) return turning;
  // A named mass, force or speed is just that, however it was found. A circumference keeps its `pi`.
  if (is(context, value.dimension, "Length") || is(context, value.dimension, "AngularSpeed")) return {.pi = turning.pi};
  const bool perAngle = exponentOf(context, value.dimension, "Angle") != 0;
  return perAngle ? Turning{.pi = turning.pi} : hasName(context, value.dimension) ? Turning() : Turning{turning.counts};
}

void showFrequencyIn(Context& context, Value& value, UnitId unit, Span span) {
  if (!isCircular(context, value) || !isHertz(context, unit)) return;
  Diagnostic shown = warning("circular-frequency", span,
                             "this is a circular frequency, so shown in hertz it is too high by the factor 2π");
  context.fail(hintAtCycles(context, shown, value, span));
  value.turning = {Counts::Declared};
}

void warnOfMixedFrequencies(Context& context, std::span<const Value> values, std::span<const Span> spans,
                            Meeting meeting) {
  auto circular = std::ranges::find_if(values, [&](const Value& value) { return isCircular(context, value); });
  if (circular == values.end()) return;
  auto hertz = std::ranges::find_if(
      values, [&](const Value& value) { return value.dimension == circular->dimension && isInHertz(value, meeting); });
  if (hertz == values.end()) return;
  auto spanOf = [&](auto value) {
    return spans[std::min(static_cast<std::size_t>(value - values.begin()), spans.size() - 1)];
  };
  Diagnostic mixed =
      warning("circular-frequency", spanOf(circular),
              fmt::format("a circular frequency is {} with one in Hz, but the two differ by the factor 2π",
                          meeting == Meeting::Compared ? "compared" : "combined"));
  if (spanOf(circular) != spanOf(hertz)) {
    mixed.label(spanOf(circular), "radians a second").label(spanOf(hertz), "cycles a second");
    hintAtCycles(context, mixed, *circular, spanOf(circular));
  }
  if (!context.inLibrary(spanOf(hertz)) && hertz->turning.counts != Counts::Cycles)
    mixed.hint("if both count radians, define the other with `-> 1/s`, and without the type `Frequency`");
  context.fail(mixed);
}

void warnOfDoubledTurn(Context& context, const Value& value) {
  if (!value.turning.doubled.known()) return;
  context.fail(warning("pi-with-radians", value.turning.doubled,
                       "this speed has both a `pi` and a `/ 1 rad`, so it is too high by the factor 2π")
                   .hint("π · diameter is the way in one turn: write `/ 1 rev` in place of `/ 1 rad`")
                   .hint("radians go with a radius and no `pi`, as in `radius * speed / 1 rad`"));
}

}  // namespace camc::typing
