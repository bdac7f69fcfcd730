// Reads any number of a file's columns in one pass over its data rows.
//
// A long file is read as two halves on two threads. The second thread starts at a line in the middle, which might be
// inside a quoted cell, and knows nothing of the first half. So its result is used only if it met no fault and agrees
// with the first; otherwise the first thread reads on to the end. The result never depends on where the file was
// divided.
#pragma once

#include <span>
#include <variant>
#include <vector>

#include "runtime/tables/column_reader.h"
#include "runtime/tables/layout.h"
#include "runtime/tables/number.h"
#include "runtime/tables/table.h"
#include "runtime/tables/text.h"

namespace camc::tables {

// The column has its values and warnings, but no name or unit yet.
using Scanned = std::variant<Column, TableFault>;

// One result for each column.
std::vector<Scanned> scanColumns(const Text& text, const Layout& layout, std::span<const WantedColumn> columns,
                                 Mark mark, Gaps gaps);

}  // namespace camc::tables
