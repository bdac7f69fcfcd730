// The rows that loggers and oscilloscopes write around the names of the columns: units in words, settings, and
// descriptions. A row of bad data can look much the same, and skipping one would lose a sample silently, so each test
// here asks for positive evidence.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "runtime/tables/layout.h"

namespace camc::tables {

// A label such as "Range" or "Sample rate", in the first cell of a row that is no sample.
bool namesSetting(std::string_view label);

// A label such as "Y_Unit_Label", which is followed by the columns' units.
bool namesUnitSetting(std::string_view label);

// A label that heads a row of units instead of being the first column's unit: "Unit", or Rigol's "Sequence".
bool labelsUnits(std::string_view cell);

// How many cells of a row must be units for it to count as a row of units.
enum class Quorum { One, Most };

// Whether cells hold units, as symbols or words, or nothing but the dashes that stand for no unit.
bool holdsUnits(const std::vector<std::string>& cells, Quorum quorum, const IsUnit& isUnit);

// Whether cells describe their columns, as a Campbell logger's "Avg" and "Smp" do.
bool holdsStatistics(const std::vector<std::string>& cells);
bool holdsDescriptions(const std::vector<std::string>& cells);

// The header that pandas writes for columns without names: `,0,1,2`.
bool isNumberedHeader(const Row& row);

// A warning if the first row of a file without a header is taken for data, but may be a header of numbers.
std::optional<TableFault> doubtAboutFirstRow(const Layout& layout);

// The columns' names, for a message. If a row of units in words was taken for the header, the row above it is included.
std::vector<std::string> namesAboveUnits(const Layout& layout, const IsUnit& isUnit);

// The unit of a column whose header states none, from the settings and other rows nearby. Empty if they give none.
std::string unitNearby(const Layout& layout, std::size_t column, const IsUnit& isUnit);

}  // namespace camc::tables
