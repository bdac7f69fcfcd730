// Feeds the table reader arbitrary files. Besides not crashing, it must give finite numbers or a message in valid
// UTF-8, and what it reads must not depend on what else was asked for.
//
// Mutation almost never gets past a zip archive's checksums, so an input that starts with `<` is packed into a
// workbook, as its sheet or as one of its other parts.
#include "runtime/tables/table.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "tests/unit/runtime/tables/workbook_writer.h"

namespace {

using namespace camc::tables;

void require(bool holds) {
  if (!holds) std::abort();
}

void requireUtf8(const std::string& text) {
  require(utf8proc_decompose(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                             static_cast<utf8proc_ssize_t>(text.size()), nullptr, 0, UTF8PROC_STABLE) >= 0);
}

void requireFinite(const std::vector<double>& values) {
  require(!values.empty() && std::ranges::all_of(values, [](double value) { return std::isfinite(value); }));
}

void checkMessage(const TableFault& fault) {
  require(!fault.message.empty());
  requireUtf8(fault.message + fault.hint);
  std::ranges::for_each(fault.columns, requireUtf8);
}

// Null for a fault.
template <typename Result>
const Result* checked(const std::variant<Result, TableFault>& outcome) {
  if (const auto* fault = std::get_if<TableFault>(&outcome)) checkMessage(*fault);
  const auto* result = std::get_if<Result>(&outcome);
  if (result != nullptr) std::ranges::for_each(result->warnings, checkMessage);
  return result;
}

std::vector<double> checkedValues(const std::variant<Column, TableFault>& outcome) {
  const Column* column = checked(outcome);
  if (column == nullptr) return {};
  requireUtf8(column->name + column->unit.written + column->unit.spelling);
  if (column->words) {
    std::ranges::for_each(*column->words, requireUtf8);
    return {};
  }
  requireFinite(*column->values);
  return *column->values;
}

void checkRecords(const std::variant<Records, TableFault>& outcome) {
  const Records* records = checked(outcome);
  if (records == nullptr) return;
  for (const std::optional<Field>& field : records->fields) {
    if (!field) continue;
    require(field->texts.size() == records->rows.size() && field->numbers.size() == records->rows.size());
    std::ranges::for_each(field->texts, requireUtf8);
    if (field->faultOfNumbers) checkMessage(*field->faultOfNumbers);
  }
}

void checkGrid(const std::variant<Grid, TableFault>& outcome) {
  const Grid* grid = checked(outcome);
  if (grid == nullptr) return;
  for (const auto* axis : {&grid->xs, &grid->ys}) {
    requireFinite(*axis);
    require(axis->size() > 1 && std::ranges::adjacent_find(*axis, std::greater_equal()) == axis->end());
  }
  require(grid->values.size() == grid->xs.size());
  for (const std::vector<double>& row : grid->values) {
    require(row.size() == grid->ys.size());
    requireFinite(row);
  }
}

void readEveryWay(std::string_view file, std::size_t variation) {
  const TableOptions options{.decimal = std::array{"", "", ".", ","}[variation % 4],
                             .encoding = variation % 23 == 0 ? "cp866" : "",
                             .isUnit =
                                 [](std::string_view unit) {
                                   return unit == "s" || unit == "N" || unit == "kN" || unit == "Н" || unit == "%";
                                 },
                             .gaps = std::array{Gaps::Refuse, Gaps::Skip, Gaps::Interpolate}[variation % 3],
                             .mostUnpacked = 1 << 16};  // small, so that each run is quick
  const std::array<ColumnKey, 4> keys{1U, 2U, "force", "сила"};
  Table together({file}, options), singly({file}, options);
  for (const ColumnKey& key : keys) together.expect(key);
  for (const ColumnKey& key : keys) {
    require(checkedValues(together.column(key)) == checkedValues(singly.column(key, Accept::NumbersOrWords)));
  }
  checkRecords(singly.records(std::array<std::string, 3>{"time", "force", "note"}));
  checkGrid(singly.grid());
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (!input.starts_with('<')) {
    readEveryWay(input, size);
    return 0;
  }
  Parts parts = partsWithSheet(
      R"(<a><sheetData><row><c t="s"><v>1</v></c></row><row><c s="2"><v>5</v></c></row></sheetData></a>)");
  parts[input.starts_with("<sst")        ? "xl/sharedStrings.xml"
        : input.starts_with("<style")    ? "xl/styles.xml"
        : input.starts_with("<workbook") ? "xl/workbook.xml"
        : input.starts_with("<Rel")      ? "xl/_rels/workbook.xml.rels"
                                         : "xl/worksheets/sheet1.xml"] = input;
  readEveryWay(zipOf(parts), size);
  return 0;
}
