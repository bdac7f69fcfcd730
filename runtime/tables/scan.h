// One pass over a file's data rows, for any number of its columns.
//
// A long file is read as two halves on two threads. The second half starts at a guess and knows nothing of the first,
// so its result is used only if nothing was amiss; otherwise the first reader carries on to the end. Faults therefore
// never depend on where the file was divided.
#pragma once

#include <span>
#include <variant>
#include <vector>

#include "runtime/tables/layout.h"
#include "runtime/tables/number.h"
#include "runtime/tables/table.h"
#include "runtime/tables/text.h"

namespace camc::tables {

using Scanned = std::variant<std::shared_ptr<const std::vector<double>>, TableFault>;

// One result for each index.
std::vector<Scanned> scanColumns(const Text& text, const Layout& layout, std::span<const std::size_t> indices,
                                 Mark mark);

}  // namespace camc::tables
