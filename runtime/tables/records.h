// Reads the columns that may hold words: a column of words alone, or the fields of a catalogue.
#pragma once

#include "runtime/tables/column_finder.h"
#include "runtime/tables/text.h"

namespace camc::tables {

// Null if the column is not one of words: if it has a plain number, or nothing but numbers with one unit and gaps.
std::optional<std::variant<Column, TableFault>> readWords(const Text& text, const FoundColumn& found, Gaps gaps);

std::variant<Records, TableFault> readRecords(const Text& text, const FoundRecords& found, Mark mark);

}  // namespace camc::tables
