#include "compiler/model/model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace camc::model {
namespace {

std::string numberOf(const Model& model, double value, int digits) {
  return model.display.digits ? showNumber(value, Display{.digits = digits}) : showNumber(value, digits);
}

}  // namespace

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
  constexpr int exact = 9;  // enough digits to tell any two sizes apart
  const Variable& variable = variables[choice.variable];
  return variable.path + " = " + (choice.names.empty() ? show(value, variable.unit, exact) : choice.names[position]);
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

std::string Model::showIn(double value, const DisplayUnit& unit, int digits) const {
  const double shown = unit.fromSi(value);
  std::string number = numberOf(*this, shown, digits);
  // A probability of 99.99999 % must not be rounded to 100 %, which would read as certain.
  constexpr int mostDigits = 12;
  while (unit.text == "%" && number == "100" && shown < 100 && digits < mostDigits)
    number = numberOf(*this, shown, ++digits);
  return unit.text.empty() || unit.text == "°" ? number + unit.text : number + " " + unit.text;
}

// That the two texts differ is not enough: 1200.352 and 1200.35 would be 1200.4 and 1200.3, fifty times too far apart.
int Model::digitsToTellApart(double a, double b, const DisplayUnit& unit) const {
  a = unit.fromSi(a);
  b = unit.fromSi(b);
  int count = digits();
  auto rounded = [&](double value) { return std::strtod(numberOf(*this, value, count).c_str(), nullptr); };
  if (a == b || !std::isfinite(a - b)) return count;
  while (count < allDigits && std::abs(rounded(a) - rounded(b) - (a - b)) > std::abs(a - b) / 2) ++count;
  return count;
}

}  // namespace camc::model
