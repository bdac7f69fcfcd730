#include "runtime/tables/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runtime/tables/sheet.h"
#include "runtime/tables/workbook.h"

namespace camc::tables {
namespace {

// Layouts are tried many ways, and each asks about the same few cells.
IsUnit remembering(IsUnit isUnit) {
  return
      [isUnit = std::move(isUnit), known = std::map<std::string, bool, std::less<>>()](std::string_view text) mutable {
        const auto found = known.find(text);
        return found != known.end() ? found->second : known.emplace(text, isUnit && isUnit(text)).first->second;
      };
}

bool lacksTable(const TableFault& fault) { return fault.cause != TableFault::Cause::Other; }

}  // namespace

// The texts in which a table may be: a workbook's sheets, or a text file in each code page that it might have.
class Table::Sheets {
 public:
  Sheets(Bytes bytes, TableOptions options) : options_(std::move(options)) {
    options_.isUnit = remembering(std::move(options_.isUnit));
    if (!options_.decimal.empty() && options_.decimal != "." && options_.decimal != ",") {
      fault_ = {fmt::format("{} is not a decimal mark", quotation(options_.decimal)),
                R"(write `decimal = "."` or `decimal = ","`)"};
    } else if (isWorkbook(bytes.view)) {
      openWorkbook(std::move(bytes));
    } else {
      openText(std::move(bytes));
    }
  }

  std::vector<ColumnKey> expected;

  // `find` looks for something in a sheet, and `read` reads it from the one sheet that has it.
  template <typename Result, typename Find, typename Read>
  std::variant<Result, TableFault> take(Find find, Read read) {
    if (fault_) return *fault_;
    const auto chosen = workbook_ ? sheetWith(find) : codePageWith(find);
    if (const auto* fault = std::get_if<TableFault>(&chosen)) return *fault;
    const std::size_t index = std::get<std::size_t>(chosen);
    Sheet& sheet = sheets_.at(index);
    auto found = find(sheet);
    if (auto* fault = std::get_if<TableFault>(&found)) return inSheet(std::move(*fault), index);
    std::variant<Result, TableFault> outcome = read(sheet, std::get<0>(found));
    if (auto* fault = std::get_if<TableFault>(&outcome)) return inSheet(std::move(*fault), index);
    label(std::get<Result>(outcome), index);
    return outcome;
  }

 private:
  using Chosen = std::variant<std::size_t, TableFault>;

  void openText(Bytes bytes) {
    auto opened = Text::open(std::move(bytes), options_.encoding);
    if (auto* fault = std::get_if<TableFault>(&opened)) {
      fault_ = std::move(*fault);
    } else if (options_.sheet) {
      fault_ = {"it is a text file, which has no sheets", "leave `sheet` out"};
    } else {
      const Text& text = std::get<Text>(opened);
      sheets_.try_emplace(0, text, options_);
      if (auto other = text.inOtherCodePage()) sheets_.try_emplace(1, std::move(*other), options_);
    }
  }

  void openWorkbook(Bytes bytes) {
    auto opened = Workbook::open(std::move(bytes), options_.mostUnpacked);
    if (auto* fault = std::get_if<TableFault>(&opened)) {
      fault_ = std::move(*fault);
      return;
    }
    workbook_ = std::get<0>(std::move(opened));
    const std::vector<std::string>& names = workbook_->sheetNames();
    const auto wanted = options_.sheet ? indexOfSheet(*options_.sheet) : std::nullopt;
    for (std::size_t i = 0; i < names.size() && !fault_; ++i) {
      if (wanted && i != *wanted) continue;
      auto text = workbook_->textOf(i);
      if (auto* fault = std::get_if<TableFault>(&text)) {
        fault_ = inSheet(std::move(*fault), i);
      } else {
        sheets_.try_emplace(i, Text::ofWorkbook(std::get<std::string>(std::move(text))), options_);
      }
    }
  }

  std::optional<std::size_t> indexOfSheet(const SheetKey& key) {
    const std::vector<std::string>& names = workbook_->sheetNames();
    const auto* name = std::get_if<std::string>(&key);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (name != nullptr ? folded(names[i]) == folded(*name) : i + 1 == std::get<std::size_t>(key)) return i;
    }
    fault_ = {name != nullptr ? fmt::format("no sheet is called {}", quotation(*name))
                              : fmt::format("there is no sheet {}", std::get<std::size_t>(key)),
              fmt::format("its sheets are `{}`", fmt::join(names, "`, `"))};
    return std::nullopt;
  }

  // A name that is there in the other code page corrects the guess.
  template <typename Find>
  Chosen codePageWith(Find find) {
    if (sheets_.size() == 1) return std::size_t{0};
    auto outcome = find(sheets_.at(0));
    auto* fault = std::get_if<TableFault>(&outcome);
    if (fault == nullptr) return std::size_t{0};
    if (find(sheets_.at(1)).index() == 0) return std::size_t{1};
    if (!fault->columns.empty()) {
      fault->hint = R"(if the names look garbled, say how the file is encoded: `encoding = "cp866"`)";
    }
    return std::move(*fault);
  }

  template <typename Find>
  Chosen sheetWith(Find find) {
    if (sheets_.size() == 1) return sheets_.begin()->first;
    std::vector<std::string> having;
    std::size_t chosen = 0;
    std::optional<TableFault> absence;
    for (auto& [index, sheet] : sheets_) {
      auto outcome = find(sheet);
      auto* fault = std::get_if<TableFault>(&outcome);
      if (fault == nullptr || !lacksTable(*fault)) {
        having.push_back(workbook_->sheetNames()[index]);
        chosen = index;
      } else if (absence && absence->cause == TableFault::Cause::NoSuchColumn) {
        for (std::string& name : fault->columns) {
          if (std::ranges::count(absence->columns, name) == 0) absence->columns.push_back(std::move(name));
        }
      } else if (!absence || fault->cause == TableFault::Cause::NoSuchColumn) {
        absence = std::move(*fault);
      }
    }
    if (having.size() == 1) return chosen;
    if (having.empty() && absence) return std::move(*absence);
    return TableFault{fmt::format("it could be in any of the sheets `{}`", fmt::join(having, "`, `")),
                      fmt::format(R"(say which, as in `sheet = "{}"`)", having.at(0))};
  }

  [[nodiscard]] TableFault inSheet(TableFault fault, std::size_t index) const {
    if (workbook_) fault.message = fmt::format("in sheet `{}`, {}", workbook_->sheetNames()[index], fault.message);
    return fault;
  }

  template <typename Result>
  void label(Result& result, std::size_t index) const {
    for (TableFault& warning : result.warnings) warning = inSheet(std::move(warning), index);
    if constexpr (std::is_same_v<Result, Records>) {
      if (workbook_) result.sheet = workbook_->sheetNames()[index];
      for (std::optional<Field>& field : result.fields) {
        if (field && field->faultOfNumbers) field->faultOfNumbers = inSheet(*field->faultOfNumbers, index);
      }
    }
  }

  TableOptions options_;
  std::optional<TableFault> fault_;
  std::unique_ptr<Workbook> workbook_;
  std::map<std::size_t, Sheet> sheets_;
};

Table::Table(Bytes bytes, TableOptions options)
    : sheets_(std::make_unique<Sheets>(std::move(bytes), std::move(options))) {}

Table::~Table() = default;

void Table::expect(const ColumnKey& key) { sheets_->expected.push_back(key); }

std::variant<Column, TableFault> Table::column(const ColumnKey& key, Accept accept) {
  return sheets_->take<Column>(
      [&](Sheet& sheet) { return sheet.find(key); },
      [&](Sheet& sheet, const FoundColumn& found) { return sheet.read(found, accept, sheets_->expected); });
}

std::variant<Records, TableFault> Table::records(std::span<const std::string> names) {
  return sheets_->take<Records>([&](Sheet& sheet) { return sheet.findRecords(names); },
                                [](Sheet& sheet, const FoundRecords& found) { return sheet.read(found); });
}

std::variant<Grid, TableFault> Table::grid() {
  return sheets_->take<Grid>([](Sheet& sheet) { return sheet.grid(); },
                             [](Sheet&, Grid& grid) { return std::move(grid); });
}

}  // namespace camc::tables
