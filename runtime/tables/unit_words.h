// Units as files write them and the language does not: in words, in the plural, or in a trade's shorthand. They are
// translated here rather than declared in the library, so that a design stays free to use names like `cycles`.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/tables/table.h"

namespace camc::tables {

// "Volts" is V, "in-lbs" is in*lb, and "cycles" is 1. Null unless the text has such a word, and is a unit.
std::optional<std::string> translateUnit(std::string_view text, const IsUnit& isUnit);

// Symbols such as "°C" and "gal", which IsUnit must deny, so that they are translated as words are. Designs exist that
// take "T (°C)" for plain numbers, or read "rise [°C]" with `unit = "K"`, and they must keep their results.
bool isWordLike(std::string_view symbol);

// Whether the text is a unit, as a symbol or in words.
bool namesUnit(std::string_view text, const IsUnit& isUnit);

// The unit that a file states, translated if need be.
FileUnit statedUnit(const std::string& text, const IsUnit& isUnit);

// A suggestion counts as stated where no design can depend on its being ignored: in a workbook or a catalogue.
void trustSuggestion(FileUnit& unit, const IsUnit& isUnit);

// The unit with its pounds and ounces taken as forces, as in "lb*ft". Null if it has none.
std::optional<std::string> withPoundsAsForce(std::string_view spelling);

// What `g` or `mg` is in m/s^2, where it stands for gravity. Null for any other unit.
std::optional<double> asAcceleration(std::string_view spelling);

}  // namespace camc::tables
