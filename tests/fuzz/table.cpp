// Feeds the table reader arbitrary files. Besides not crashing, it must give finite numbers or a message in valid
// UTF-8, and what it reads must not depend on what else was asked for.
#include "runtime/tables/table.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

namespace {

using namespace camc::tables;

void require(bool holds) {
  if (!holds) std::abort();
}

void requireUtf8(const std::string& text) {
  require(utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                             static_cast<utf8proc_ssize_t>(text.size()), nullptr, 0, UTF8PROC_STABLE) >= 0);
}

std::vector<double> checkedValues(const std::variant<Column, TableFault>& outcome) {
  if (const auto* fault = std::get_if<TableFault>(&outcome)) {
    require(!fault->message.empty());
    requireUtf8(fault->message + fault->hint);
    std::ranges::for_each(fault->columns, requireUtf8);
    return {};
  }
  const auto& column = std::get<Column>(outcome);
  requireUtf8(column.name + column.unit);
  require(!column.values->empty() && std::ranges::all_of(*column.values, [](double v) { return std::isfinite(v); }));
  return *column.values;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const Bytes bytes{{reinterpret_cast<const char*>(data), size}};
  const TableOptions options{
      std::array{"", "", ".", ","}[size % 4], size % 23 == 0 ? "cp866" : "",
      [](std::string_view unit) { return unit == "s" || unit == "N" || unit == "kN" || unit == "Н"; }};
  const std::array<ColumnKey, 4> keys{1U, 2U, "force", "сила"};
  Table together(bytes, options), singly(bytes, options);
  for (const ColumnKey& key : keys) together.expect(key);
  for (const ColumnKey& key : keys) require(checkedValues(together.column(key)) == checkedValues(singly.column(key)));
  return 0;
}
