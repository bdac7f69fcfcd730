#include "compiler/model/display.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace camc::model {
namespace {

constexpr double largestWithoutExponent = 1e7;

}  // namespace

// Taking the offset off leaves its rounding error behind, which would show 0 °C as 5.7e-14 °C.
double DisplayUnit::readingAt(double kelvin) const {
  constexpr double places = 1e10;
  constexpr double rounding = 1e-15;
  const double reading = (kelvin - icePointInSi) / scale + icePoint.value_or(0);
  const double tidy = std::round(reading * places) / places;
  return std::abs(tidy - reading) * scale <= rounding * std::max(std::abs(kelvin), icePointInSi) ? tidy : reading;
}

DisplayUnit DisplayUnit::ofDifferences() const { return {icePoint && scale == 1 ? "K" : text, scale}; }

std::string showNumber(double value, int digits) {
  if (std::isinf(value)) return value > 0 ? "infinity" : "-infinity";
  if (std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < largestWithoutExponent) {
    return fmt::format("{:.0f}", value);
  }
  std::string text = fmt::format("{:.{}g}", value + 0.0, digits);
  std::size_t exponent = text.find('e');
  if (exponent == std::string::npos) return text;
  return fmt::format("{}e{}", text.substr(0, exponent), std::stoi(text.substr(exponent + 1)));
}

std::string showNumber(double value, const Display& display, int otherwise) {
  if (!display.digits) return showNumber(value, otherwise);
  if (std::abs(value) < largestWithoutExponent)
    value = std::strtod(fmt::format("{:.{}g}", value, *display.digits).c_str(), nullptr);
  return showNumber(value, *display.digits);
}

}  // namespace camc::model
