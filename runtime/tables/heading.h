// Splits a column's heading into its name and its unit, and matches it against the name that a design asks for.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/tables/cells.h"
#include "runtime/tables/table.h"

namespace camc::tables {

constexpr std::size_t longestUnit = 40;  // bytes; anything longer is a remark, and not worth parsing

struct Heading {
  std::string text;  // the whole cell
  std::string name;  // without its unit
  std::string unit;
  // For a heading whose suffix is no known unit. "Force (left)" cannot be told from "Force (kgs)", so in both the name
  // is the whole text, the stem is "Force" and the suffix is what the brackets hold.
  std::string stem, suffix;
};

Heading headingOf(std::string_view cell, const IsUnit& isUnit);

// How closely a heading fits a name, from best to worst.
enum class Match { Exact, ButForUnit, ButForCase, ByStem, None };

Match matchOf(const Heading& heading, const Heading& asked);

// For the name of an input, which has `_` where the heading may have a space.
Match matchOfField(const Heading& heading, std::string_view name);

// "N m", "N.m" and "N·m" become N*m, and "N / mm2" becomes N/mm^2.
std::string withOperators(std::string_view unit);

// The language's spelling of a unit such as "KN", "N·m" or "N/mm2". Null if it is no unit, or could be several.
std::optional<std::string> spellingOf(std::string_view unit, const IsUnit& isUnit);

// A cell in a row of units, with or without brackets. Empty for "-" and the other ways to write no unit.
std::string unitInCell(std::string_view cell, const IsUnit& isUnit);
bool looksLikeUnits(const std::vector<std::string>& cells, const IsUnit& isUnit);

// The ways to cut a header into cells, the likeliest first. Headings may hold the blanks or commas that cut the data.
std::vector<std::vector<std::string>> splitsOfHeader(std::string_view row, char delimiter, const IsUnit& isUnit);

}  // namespace camc::tables
