#include "runtime/tables/unit_words.h"

#include <algorithm>
#include <array>
#include <utility>

#include "runtime/tables/heading.h"

namespace camc::tables {
namespace {

constexpr double standardGravity = 9.80665;

// Each symbol, and its words as folded() gives them. A plural in -s need not be listed. "rn" is a record number. Words
// with two meanings are left out: "ton", and "kgs", which may be kilograms or kilograms-force.
constexpr auto symbolsAndWords = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"1", "cycle cyc count sample strain цикл цикли циклів циклы циклов zyklen rn"},
    {"%", "percent pct"},
    {"µm/m", "microstrain ustrain μstrain με uε ue μe"},
    {"mm/m", "millistrain mstrain mε"},
    {"s", "second sec сек sekunde sekunden"},
    {"ms", "millisecond msec"},
    {"µs", "microsecond usec μsec"},
    {"ns", "nanosecond nsec"},
    {"min", "minute min minuten"},
    {"h", "hour hr stunden годин години часов часы"},
    {"day", "day"},
    {"week", "week"},
    {"year", "year yr"},
    {"m", "metre meter"},
    {"cm", "centimetre centimeter"},
    {"mm", "millimetre millimeter"},
    {"µm", "micrometre micrometer micron"},
    {"km", "kilometre kilometer"},
    {"in", "inch inches"},
    {"ft", "foot feet"},
    {"kg", "kilogram"},
    {"g", "gram g's"},
    {"t", "tonne"},
    {"lb", "pound lb"},
    {"oz", "ounce"},
    {"N", "newton"},
    {"kN", "kilonewton"},
    {"lbf", "lbf"},
    {"kip", "kip klbf"},
    {"Pa", "pascal"},
    {"kPa", "kilopascal"},
    {"MPa", "megapascal"},
    {"bar", "bar"},
    {"deg", "degree deg"},
    {"rad", "radian"},
    {"rev", "revolution rev"},
    {"Hz", "hertz"},
    {"J", "joule"},
    {"W", "watt"},
    {"kW", "kilowatt"},
    {"K", "kelvin"},
    {"°C", "°c ℃ ºc degc degreec degreesc celsius degreecelsius degreescelsius"},
    {"°F", "°f ℉ ºf degf degreef degreesf fahrenheit degreefahrenheit degreesfahrenheit"},
    {"mil", "mil"},
    {"BTU", "btu"},
    {"gpm", "gpm"},
    {"cfm", "cfm"},
    {"fpm", "fpm"},
    {"V", "volt vdc"},
    {"mV", "millivolt mvolt"},
    {"A", "ampere amp"},
    {"mA", "milliampere milliamp"},
    {"ohm", "ohm"},
});

bool lists(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    const std::size_t length = std::min(words.find(' '), words.size());
    if (words.substr(0, length) == word) return true;
    words.remove_prefix(std::min(length + 1, words.size()));
  }
  return false;
}

std::optional<std::string_view> symbolFor(std::string_view word) {
  std::string plain = folded(word);
  if (plain.ends_with('.')) plain.pop_back();
  const std::string singular = plain.ends_with('s') ? plain.substr(0, plain.size() - 1) : plain;
  for (const auto& [symbol, words] : symbolsAndWords) {
    if (lists(words, plain) || lists(words, singular)) return symbol;
  }
  return std::nullopt;
}

// Rewrites each name between the operators of a unit.
template <typename Rewrite>
std::string withNames(std::string_view unit, Rewrite rewrite) {
  std::string result;
  while (!unit.empty()) {
    const std::size_t length = std::min(unit.find_first_of("*/^()"), unit.size());
    result += rewrite(unit.substr(0, length));
    result += unit.substr(length, 1);
    unit.remove_prefix(std::min(length + 1, unit.size()));
  }
  return result;
}

}  // namespace

bool isWordLike(std::string_view symbol) {
  return lists("°C °С degC °F degF °R degR mil µin μin uin gal fpm gpm cfm BTU Btu cP cSt mmHg", symbol);
}

std::optional<std::string> translateUnit(std::string_view text, const IsUnit& isUnit) {
  if (text.empty() || text.size() > longestUnit) return std::nullopt;
  std::string closed(text);
  std::erase_if(closed, [](char character) { return character == ' ' || character == '.'; });
  if (const auto scale = symbolFor(closed); scale && scale->starts_with("°") && !isUnit(text))
    return std::string(*scale);
  std::string spaced(text);
  if (const std::size_t per = spaced.find(" per "); per != std::string::npos) spaced.replace(per, 5, "/");
  bool translated = false;
  std::string unit = withNames(withOperators(spaced), [&](std::string_view name) {
    const auto symbol = isUnit(name) ? std::nullopt : isWordLike(name) ? std::optional(name) : symbolFor(name);
    translated = translated || symbol.has_value();
    return symbol.value_or(name);
  });
  if (unit.ends_with("/1")) unit.resize(unit.size() - 2);  // "mm/cycle"
  const std::string shape = withNames(unit, [](std::string_view name) { return isWordLike(name) ? "m" : name; });
  // "Degrees K" is no product.
  if (!translated || unit.starts_with("deg*") || (unit != "1" && !isUnit(shape))) return std::nullopt;
  return unit;
}

bool namesUnit(std::string_view text, const IsUnit& isUnit) {
  return !text.empty() && text.size() <= longestUnit && (isUnit(text) || translateUnit(text, isUnit));
}

FileUnit statedUnit(const std::string& text, const IsUnit& isUnit) {
  const auto translation = text.empty() || isUnit(text) ? std::nullopt : translateUnit(text, isUnit);
  return {text, translation.value_or(text), translation ? FileUnit::Basis::Words : FileUnit::Basis::Symbol};
}

void trustSuggestion(FileUnit& unit, const IsUnit& isUnit) {
  if (unit.basis == FileUnit::Basis::Suggestion) unit = statedUnit(unit.written, isUnit);
}

std::optional<std::string> withPoundsAsForce(std::string_view spelling) {
  std::string force = withNames(
      spelling, [](std::string_view name) { return std::string(name) + (name == "lb" || name == "oz" ? "f" : ""); });
  return force != spelling ? std::optional(std::move(force)) : std::nullopt;
}

std::optional<double> asAcceleration(std::string_view spelling) {
  if (spelling == "g") return standardGravity;
  return spelling == "mg" ? std::optional(standardGravity / 1000) : std::nullopt;
}

}  // namespace camc::tables
