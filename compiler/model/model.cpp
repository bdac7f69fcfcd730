#include "compiler/model/model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace camc::model {

double Axis::at(std::uint64_t position) const {
  if (!values.empty()) return values[position];
  // Rounding must not make a row just miss the end of the range, or zero. This is a fraction of a step.
  constexpr double sameStep = 1e-9;
  double value = from + static_cast<double>(position) * step;
  if (std::abs(value - to) <= sameStep * std::abs(step)) return to;
  return position > 0 && std::abs(value) <= sameStep * std::abs(step) ? 0 : value;
}

DefinitionId Model::find(std::string_view path) const {
  for (DefinitionId id : order) {
    if (definitions[id].path == path) return id;
  }
  return none;
}

const Choice* Model::choiceOf(DefinitionId id) const {
  const auto found = std::ranges::find(choices, id, &Choice::definition);
  return found != choices.end() ? &*found : nullptr;
}

std::string Model::showChoice(const Choice& choice, std::uint32_t position, double value) const {
  constexpr int digits = 9;  // enough to tell any two sizes apart
  const Variable& variable = variables[choice.variable];
  return variable.path + " = " + (choice.names.empty() ? show(value, variable.unit, digits) : choice.names[position]);
}

std::string listNames(const std::vector<std::string>& names, const char* conjunction) {
  constexpr std::size_t mostListed = 16;
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i == mostListed) return fmt::format("{} {} {} more", text, conjunction, names.size() - i);
    if (i > 0) text += i + 1 == names.size() ? fmt::format(" {} ", conjunction) : ", ";
    text += "`" + names[i] + "`";
  }
  return text;
}

std::string showNumber(double value, int digits) {
  if (std::isinf(value)) return value > 0 ? "infinity" : "-infinity";
  constexpr double largestWithoutExponent = 1e7;
  if (std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < largestWithoutExponent) {
    return fmt::format("{:.0f}", value);
  }
  std::string text = fmt::format("{:.{}g}", value + 0.0, digits);
  std::size_t exponent = text.find('e');
  if (exponent == std::string::npos) return text;
  return fmt::format("{}e{}", text.substr(0, exponent), std::stoi(text.substr(exponent + 1)));
}

std::string Model::show(double value, UnitId unit, int digits) const {
  const DisplayUnit& display = units[unit];
  double shown = value / display.scale;
  std::string number = showNumber(shown, digits);
  // A probability of 99.99999 % must not be rounded to 100 %, which would read as certain.
  constexpr int mostDigits = 12;
  while (display.text == "%" && number == "100" && shown < 100 && digits < mostDigits)
    number = showNumber(shown, ++digits);
  return display.text.empty() || display.text == "°" ? number + display.text : number + " " + display.text;
}

}  // namespace camc::model
