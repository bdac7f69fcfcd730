// Writes a workbook's number as text. A workbook stores dates and percentages as plain numbers too, and only the cell's
// format tells them apart.
#pragma once

#include <string>
#include <string_view>

namespace camc::tables {

enum class CellFormat : char { Number, Percent, Date, Time };

CellFormat builtInFormat(std::size_t id);
CellFormat formatOfCode(std::string_view code);  // such as "dd.mm.yyyy" or "0.0%"

// A date is written as 2026-01-31 12:00:00, so that it is never taken for a number. A fraction is written as 1625e-3,
// which reads the same whatever decimal mark the sheet's text cells use.
std::string cellText(double value, CellFormat format, bool daysFrom1904);

}  // namespace camc::tables
