#include "compiler/elaborate/typing/temperatures.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/hint_text.h"

namespace camc::typing {

using namespace state;

namespace {

// A literal's text up to its unit, such as "40 ". Nothing for any other expression.
std::optional<std::string> numberOfLiteral(Context& context, const Value& value, Span span) {
  if (value.written == none) return std::nullopt;
  std::string text = context.oneLine(span);
  const std::string& unit = context.model.units[value.written].text;
  if (!text.ends_with(unit)) return std::nullopt;
  text.resize(text.size() - unit.size());
  if (text.find_first_not_of("0123456789._eE+-[], ") != std::string::npos) return std::nullopt;
  return text.ends_with(' ') ? text : text + ' ';
}

void hintAtDifference(Context& context, Diagnostic& diagnostic, Span span, const Value& point) {
  if (context.inLibrary(span)) {
    diagnostic.hint("give it a difference of temperatures, or `absolute(…)` of a point");
    return;
  }
  const std::string text = context.quote(span);
  const std::string inKelvin = whichIs(context, point, 1, context.units.intern("K", 1));
  if (const std::optional<std::string> number = numberOfLiteral(context, point, span)) {
    const bool fahrenheit = context.model.units[point.written].scale != 1;
    const std::string difference = *number + (fahrenheit ? "°R" : "K");
    diagnostic
        .hint(fmt::format("for a difference of so many degrees write `{}`{}", difference,
                          fahrenheit ? "; a degree Rankine is as large as a degree Fahrenheit" : ""))
        .fix(span, difference)
        .fix(span, fmt::format("absolute({})", context.sources.text(span)));
  } else {
    diagnostic.hint(
        fmt::format("for a difference, subtract the point that it is counted from: `({} - reference)`", text));
  }
  diagnostic.hint(fmt::format("for the absolute temperature write `absolute({})`{}", text, inKelvin));
}

void hintAtPoint(Context& context, Diagnostic& diagnostic, Span span, const Value& got) {
  if (context.inLibrary(span)) return hintAtDifference(context, diagnostic, span, got);
  const std::string text = context.quote(span);
  if (got.dimension == libraryDimension(context, "Temperature")) {
    diagnostic
        .hint(fmt::format("if it is an absolute temperature write `temperature_point({})`{}", text,
                          whichIs(context, got, 1, context.units.intern("°C", 1, icePointOf("°C")))))
        .hint(fmt::format("if it is a difference, add it to the point that it is counted from: `reference + {}`",
                          asFactor(context, span)));
  } else if (text.find_first_not_of("0123456789._eE-[], ") == std::string::npos) {
    diagnostic.hint(fmt::format("say which scale it is on: `{0} °C` or `{0} °F`", text));
  } else if (got.dimension == plainNumber) {
    diagnostic.hint(fmt::format("if it counts degrees Celsius write `0 °C + {} * 1 K`", asFactor(context, span)));
  }
}

}  // namespace

std::optional<double> icePointOf(std::string_view unit) {
  constexpr double fahrenheit = 32;
  if (unit == "°C" || unit == "degC" || unit == "°С") return 0;  // the last has a Cyrillic letter
  return unit == "°F" || unit == "degF" ? std::optional(fahrenheit) : std::nullopt;
}

DimensionId differenceOf(Context& context, DimensionId dimension) {
  return context.units.isPoint(dimension) ? libraryDimension(context, "Temperature") : dimension;
}

bool fitsDimension(Context& context, const Value& value, DimensionId dimension) {
  if (value.dimension == dimension) return true;
  if (!value.anyDimension || !context.units.isPoint(dimension)) return value.anyDimension;
  return std::ranges::all_of(
      value.nodes, [&](NodeId node) { return node != noNode && std::isinf(context.builder.known(node).value_or(0)); });
}

Value refusePoint(Context& context, const Value& point, Span span, std::string_view use, const char* furtherHint) {
  const std::string subject = context.inLibrary(span) ? "a value given here" : "`" + context.quote(span) + "`";
  Diagnostic refusal =
      error("offset-unit", span,
            fmt::format("{} is a point on a temperature scale, not a difference, so it cannot {}", subject, use));
  refusal.note("the result would depend on where the scale starts: twice 20 °C is not 40 °C");
  hintAtDifference(context, refusal, span, point);
  if (furtherHint != nullptr && point.written == none) refusal.hint(furtherHint);
  return context.fail(refusal);
}

void hintAtTemperature(Context& context, Diagnostic& diagnostic, Span span, const Value& got, DimensionId wanted) {
  if (!isPoint(context, got)) {
    if (got.dimension == libraryDimension(context, "Temperature"))
      diagnostic.note(
          "a value in K is a difference or an absolute temperature, and one in °C or °F a point on a scale");
    return hintAtPoint(context, diagnostic, span, got);
  }
  if (exponentOf(context, wanted, "Temperature") != 0) {
    diagnostic.note("a value in °C or °F is a point on a scale, not a difference");
    hintAtDifference(context, diagnostic, span, got);
  } else if (wanted == plainNumber && !context.inLibrary(span)) {
    diagnostic.hint(fmt::format("for the number of degrees Celsius write `({} - 0 °C) / 1 K`", context.quote(span)));
  }
}

}  // namespace camc::typing
